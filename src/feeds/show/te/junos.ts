// Junos's TE database, as text and as JSON.
import type { SwitchingCapability } from '../../../ted/model.js';
import type { EndSid } from '../../../ted/segment-routing.js';
import { BASE_MSD } from '../../te/depths.js';
import { DEFINITION_RULES, setDefinitionFlags } from '../flex-algorithms.js';
import { behaviorNamed } from '../isis/srv6.js';
import { addLocalAddress, addRemoteAddress, expectRates, LINK_RULES } from '../attributes.js';
import { Dialect, type Rule } from '../text/dialect.js';
import type { JsonTable } from '../text/json.js';
import { address, algorithm, flags, prefix, reject, unsigned } from '../text/values.js';
import { inIsisLevel, inOspfArea, isPseudonodeId, keyOf, TeCursor } from './cursor.js';
import { addAlgorithms, addSrgb, setIgpMetric } from './shared-rules.js';

class JunosCursor extends TeCursor {
  key = '';
  srv6Sid: EndSid | undefined;
}

/** "mx1.00(10.0.0.1)", "mx1.02", "10.0.0.1", or "10.0.5.1-1" for a LAN in OSPF. */
function junosNode(text: string): { key: string; name?: string; teRouterId?: string; isLan: boolean } {
  const [, id = '', routerId] = /^([^()]+)(?:\((.+)\))?$/.exec(text) ?? reject();
  if (/^[\d.]+-\d+$/.test(id) || isPseudonodeId(id)) return { key: keyOf(id.replace(/-1$/, ''), true), isLan: true };
  const name = id.endsWith('.00') ? keyOf(id) : undefined;
  const teRouterId = routerId === undefined && name ? undefined : address(routerId ?? id);
  return { key: teRouterId ?? name!, name, teRouterId, isLan: false };
}

const JUNOS_SWITCHING: Record<string, SwitchingCapability['type']> = {
  packet: 'psc-1',
  tdm: 'tdm',
  lambda: 'lsc',
  fiber: 'fsc',
};

/** Junos makes up a descriptor for a link that advertises none: packet switching, up to the unreserved bandwidth. */
function startSwitchingCapability(into: TeCursor, name: string): void {
  const type = JUNOS_SWITCHING[name.toLowerCase()] ?? reject();
  const { openLink } = into;
  expectRates(into, (maxLspBandwidth) => {
    if (type !== 'psc-1')
      (openLink.switchingCapabilities ??= []).push({
        type,
        encoding: type === 'tdm' ? 'sdh' : type === 'lsc' ? 'lambda' : 'fiber',
        maxLspBandwidth,
      });
  });
}

const JUNOS_OPENERS: Rule<JunosCursor>[] = [
  /TED database: \d+ ISIS nodes.*/,
  [
    /NodeID: (\S+)$/,
    (into, text) => {
      into.select(undefined);
      const { key, ...identity } = junosNode(text);
      into.key = key;
      into.startNode(identity);
    },
  ],
];

function addMsd({ link, node }: TeCursor, type: string, value: string): void {
  if (!link) (node.msds ??= []).push({ type: unsigned(type, 8), value: unsigned(value, 8) });
  else if (unsigned(type) === BASE_MSD) link.msd = unsigned(value, 8);
}

const SRV6_RULES: Rule<JunosCursor>[] = [
  [
    /P2P SRV6 END-X-SID: SID: <ip>, Flags: (\S+), Weight: <n>, Algorithm: <n>(?:, Flavor:(.*))?/,
    (into, sid, letters, weight, number, flavors) => {
      const [backup, group] = ['B', 'S'].map((letter) => letters.includes(letter) || undefined);
      const adjacency = {
        algorithm: algorithm(number) || undefined,
        backup,
        group,
        weight: unsigned(weight, 8) || undefined,
      };
      into.srv6Sid = { sid: address(sid), behavior: behaviorNamed(`End.X ${flavors}`), ...adjacency };
      (into.openLink.srv6Sids ??= []).push(into.srv6Sid);
    },
  ],
  [
    /^<prefix>, Metric: \d+, Flags: \S+ Algorithm: <n>/,
    ({ node }, text, number) =>
      (node.locators ??= []).push({ prefix: prefix(text), algorithm: algorithm(number) || undefined }),
  ],
  [
    /^([\da-f]*:[\da-f:]+), 0x\w+,<rest>/,
    (into, sid, flavors) => {
      into.srv6Sid = { sid: address(sid), behavior: behaviorNamed(`End ${flavors}`) };
      ((into.node.locators?.at(-1) ?? reject()).sids ??= []).push(into.srv6Sid);
    },
  ],
  [
    /SID Structure: LB Length - <n>, LN Length - <n>, Function Length - <n>, Argument Length - <n>/,
    ({ srv6Sid }, ...lengths) => {
      const [block = 0, node = 0, func = 0, argument = 0] = lengths.map((bits) => unsigned(bits, 8));
      (srv6Sid ?? reject()).structure = { block, node, function: func, argument };
    },
  ],
  /SRV6 (?:END\.X SID|Locators|Capable):.*/,
];

const JUNOS_RULES: Rule<JunosCursor>[] = [
  [
    /Protocol: (?:IS-IS\(|(?:Exported )?ISIS-L)([12]).*/,
    ({ node, key }, level) => node.memberships.push(inIsisLevel(level, key)),
  ],
  [/Protocol: (?:Exported )?OSPF\(([\d.]+)\).*/, ({ node, key }, area) => node.memberships.push(inOspfArea(area, key))],
  [/(?:Node MSD|SPRING[ -][\w-]+):$/, (into) => into.select(into.node)],
  [/- Type: <n>, Value: <n>/, addMsd],
  ...SRV6_RULES,
  ...DEFINITION_RULES,
  [/To: <word>/, (into, text) => into.startLink({ to: junosNode(text).key })],
  [/Local: <ip>/, addLocalAddress],
  [/Remote: <ip>/, addRemoteAddress],
  [/IGP metric: <n>/, setIgpMetric],
  [
    /Metric: <n>/,
    (into, metric) =>
      into.prefix ? (into.prefix.metric = unsigned(metric)) : (into.openLink.teMetric = unsigned(metric)),
  ],
  [/Switching type: <word>/, startSwitchingCapability],
  [
    /IPV[46], SID: <n>, Flags: <n>, Weight: <n>(?:, Neighbor: <word>)?/,
    (into, label, bits, weight) => into.addAdjacencySid(label, bits, weight),
  ],
  [/^<prefix>$/, (into, text) => into.startPrefix(text)],
  [
    /SID: <n>, Flags: <n>, Algo: <n>/,
    (into, index, bits, number) => into.addPrefixSid({ index: unsigned(index) }, algorithm(number), bits),
  ],
  [
    /Flags: <n>/,
    (into, bits) =>
      into.prefix ? (into.prefix.isNode = (flags(bits, 'AN') & 0x40) !== 0) : setDefinitionFlags(into, bits),
  ],
  [/SRGB block \[Start: <n>, Range: <n>.*/, addSrgb],
  [/Algo: <n>/, addAlgorithms],
  ...LINK_RULES,
  [/(?<=^|, )<ip>(?=,|$)/, ({ node }, text) => node.addresses.push(address(text))],
  /Type: \S+ Age:.*|Interface Switching Capability.*|Encoding type:.*|Maximum LSP BW.*|(?:Minimum LSP BW|Interface MTU):.*/,
  /(?:(?:P2P|LAN) Adjacency-SID|Prefixes|Prefix-SID|Link MSD):$/,
];

const junos = (name: string): Dialect =>
  Dialect.of({ name, vendors: [['Junos']], cursor: JunosCursor, openers: JUNOS_OPENERS, rules: JUNOS_RULES });

export const JUNOS_TED = junos('TE database');

const BY_PRIORITY = [0, 1, 2, 3, 4, 5, 6, 7];

export const JUNOS_TED_JSON: JsonTable = {
  sign: /"ted-database-information" ?:/,
  dialect: junos('TE database (JSON)'),
  keys: {
    'ted-database': 'NodeID: {ted-database-id}',
    'ted-database-protocol': 'Protocol: {}',
    'ted-lcl-addr': '{}',
    'ted-link': ['Protocol: {ted-link-protocol}', 'To: {ted-link-to}'],
    'ted-link-local-address': 'Local: {}',
    'ted-link-remote-address': 'Remote: {}',
    'ted-link-local-ifindex': 'Local interface index: {}',
    'ted-link-remote-ifindex': 'Remote interface index: {}',
    color: 'Color: {}',
    'ted-link-metric': 'Metric: {}',
    'ted-link-igp-metric': 'IGP metric: {}',
    'ted-link-static-bandwidth': 'Static BW: {}',
    'ted-link-reservable-bandwidth': 'Reservable BW: {}',
    'ted-link-unreserved-bw-tlv-meaning': 'Unreserved Bandwidth:',
    ...Object.fromEntries(BY_PRIORITY.map((priority) => [`ted-link-avail-bw${priority}`, '{}'])),
    'switching-capability-descriptor': [
      'Switching type: {switching-type}',
      ...BY_PRIORITY.map((priority) => `{maximum-lsp-bw${priority}}`),
    ],
    'ted-link-p2p-adj-sid':
      '{ted-link-p2p-adj-sid-af}, SID: {ted-link-p2p-adj-sid-label}, Flags: {ted-link-p2p-adj-sid-flags}, Weight: {ted-link-p2p-adj-sid-weight}',
    'ted-prefix': [
      'Protocol: {ted-prefix-protocol}',
      '{ted-prefix-address}/{ted-prefix-length}',
      'Metric: {ted-prefix-igp-metric}',
      'Flags: {ted-prefix-igp-flags}',
    ],
    'ted-prefix-sid': 'SID: {ted-prefix-sid-index}, Flags: {ted-prefix-sid-flags}, Algo: {ted-prefix-sid-algo}',
    'ted-spring-srgb-block': 'SRGB block [Start: {ted-spring-srgb-block-start}, Range: {ted-spring-srgb-block-range}]',
    'ted-spring-algorithm-type': 'Algo: {}',
  },
  unused: `attributes ted-database-summary ted-database-type ted-database-age ted-database-link-in ted-database-link-out no-group-flag
    admin-group-name encoding-type ted-prefixes-header ted-spring-srgb-block-flags`,
};
