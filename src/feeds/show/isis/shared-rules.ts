// What several vendors print alike of an IS-IS database: its headings, its hostnames and an LSP's simple TLVs.
import { isIpv6 } from '../../../wire/address.js';
import { IPV6_TOPOLOGY } from '../../../ted/scope.js';
import { LINK_RULES } from '../attributes.js';
import { DEFINITION_RULES, prefixMetricRules } from '../flex-algorithms.js';
import { Dialect, type Rule } from '../text/dialect.js';
import { address, algorithm, hexadecimal, labelRange, reject, unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { SRV6_RULES } from './srv6.js';

const NLPIDS: [RegExp, number][] = [
  [/0xcc|\bIP(?:v4)?\b|^204$/i, 0xcc],
  [/0x8e|IPv6|^142$/i, 0x8e],
];
/** RFC 5120 section 7.5. */
const TOPOLOGIES: [RegExp, number][] = [
  [/v6.*(?:management|mgmt)/i, 5],
  [/management|mgmt/i, 1],
  [/v6.*multicast/i, 4],
  [/multicast/i, 3],
  [/dstsrc/i, 3996],
  [/v6/i, IPV6_TOPOLOGY],
];

export const NAME = 'IS-IS database';

/** The columns of an LSP's header. A purge has no lifetime, and the time that it is kept in brackets. */
export function startLsp(
  into: IsisCursor,
  ...[id, own, sequence, checksum, lifetime, attached, overloaded]: string[]
): void {
  into.endLsp();
  const content = into.startLsp(id!, {
    isOwn: own !== '',
    sequence: hexadecimal(sequence!),
    checksum: hexadecimal(checksum!),
    lifetimeSeconds: unsigned(lifetime || '0', 16),
  });
  Object.assign(content, { attached: attached !== '0', overloaded: overloaded !== '0' });
}

export const expectLsps = (into: IsisCursor, count: string): void => into.expectLsps(unsigned(count));

/** By number or by name; undefined for the standard topology. */
export function topologyNamed(text: string): number | undefined {
  return /^\d+$/.test(text) ? unsigned(text, 12) || undefined : TOPOLOGIES.find(([name]) => name.test(text))?.[1];
}

export function addTopology(into: IsisCursor, name: string, overloaded: boolean, attached: boolean): void {
  into.top.topologies.push({ id: topologyNamed(name) ?? 0, overloaded, attached: attached || undefined });
}

export function addAlgorithms({ capability }: IsisCursor, list: string): void {
  (capability.algorithms ??= []).push(...list.split(',').map(algorithm));
}

export const addSrgb = ({ capability }: IsisCursor, start: string, size: string): unknown =>
  (capability.srgb ??= []).push(labelRange(start, size));

function setRouterId(into: IsisCursor, text: string): void {
  into.top[isIpv6(text) ? 'ipv6TeRouterId' : 'teRouterId'] ??= address(text);
}

export const SHARED_RULES: Rule<IsisCursor>[] = [
  ...LINK_RULES,
  ...DEFINITION_RULES,
  ...prefixMetricRules<IsisCursor>(({ prefix }) => prefix),
  ...SRV6_RULES,
  [/(?:IS-)?Hostname: (.+?)(?: Length: \d+)?$/, ({ top }, name) => (top.hostname ??= name)],
  [/(?:TE |IP |IPv6 TE |TE IPv[46] |IPv6 )?Router ID: <ip>/, setRouterId],
  [/(?:IP(?:v6)?|I\/F) Address: <ip>/, ({ top }, text) => top.addresses.push(address(text))],
  [
    /Area Address(?:es)?: (?:\(\d+\) )?([\da-f. ]*[\da-f])|^([\da-f]{2}(?:\.[\da-f]{2,4})*)$/,
    ({ top }, list, alone) => top.areas.push(...(list || alone).toLowerCase().split(' ')),
  ],
  [
    /(?:NLPID|Speaks|Protocols(?: Supported)?): <rest>/,
    ({ top }, list) => top.protocols.push(...NLPIDS.flatMap(([name, id]) => (name.test(list) ? id : []))),
  ],
  [/Router Cap(?:ability)?: <ip> ?,? D: \d,? S: (\d)/, (into, id, s) => into.startCapability(id, s === '1')],
  [/(?:Segment Routing: I:\d V:\d, )?(?:SRGB|Global Block) Base: <n>,? Range: <n>/, addSrgb],
  [
    /(?:(?:Segment Routing|SR) Local Block:? )?(?:SRLB )?Base: <n>,? Range: <n>/,
    ({ capability }, start, size) => (capability.srlb ??= []).push(labelRange(start, size)),
  ],
  [/(?:Segment Routing Algorithms|SR Alg|Algorithms): (.+)/, addAlgorithms],
  [/Application[- ]Specific Link Attributes?:?$/, (into) => into.startApplication()],
  [/L flag: (\d).*/, ({ mask }, flag) => (mask.legacy = flag === '1')],
  /SR (?:Algorithm|Local Block):$|Area Addresses:$|Auth(?:entication(?: data)?)?:.*|(?:Clear ?text )?Password:.*|HMAC-MD5:.*/,
];

/** A heading stands above any vendor's LSPs, and a table of hostnames looks much the same everywhere. */
export const HEADINGS = Dialect.of({
  cursor: IsisCursor,
  openers: [
    [
      /(?:IS-IS|Displaying) Level[- ]([12]) (?:Link[- ]State Database|database|LSP \S+):?$/,
      (into, level) => into.startLevel(level),
    ],
    [
      /IS-IS (\S+) \(Level-([12])\) Link State Database$/,
      (into, instance, level) => (into.startInstance(instance), into.startLevel(level)),
    ],
    [/(?:Tag|Area) (\S+):$/, (into, instance) => into.startInstance(instance)],
    [
      /IS-IS (?:Instance|Process): (\S+) (?:LSP database )?VRF: (\S+)$/,
      (into, instance, vrf) => into.startInstance(instance, vrf),
    ],
    [/R(?:outer|tr) (\S+) ISIS Instance (\d+) Database.*/, (into, vrf, instance) => into.startInstance(instance, vrf)],
    /Legend:$|Level System ID Dynamic Hostname|System Id (?:Level )?Hostname.*|IS-IS (?:\S+ )?hostname.*|vrf: \S+$/,
    [
      /(?:\*|L?[12](?:,2)? ?\*?)? ?([\da-f]{4}\.[\da-f]{4}\.[\da-f]{4})\*? (?:L[12] )?(\S+)(?: Dynamic| Static)?$/,
      (into, systemId, hostname) => into.hostnames.push([systemId.toLowerCase(), hostname]),
    ],
    // A long ID stands on a line of its own.
    [/<lsp>(?: \\)?$/, (into, id) => (into.carry = id)],
  ],
  rules: [/LSP ?ID .*(?:Seq|PduLen).*|[A-Z] - [a-z ]+$|Level \(\d\) LSP Count.*|\d+ LSPs$/],
});

/** After a header that no dialect can read, no line may be taken for the LSP before it. */
export const BROKEN_HEADER = Dialect.of({
  cursor: IsisCursor,
  openers: [[/(?:LSP ID: )?<lsp> .*/, (into) => (into.endLsp(), reject())]],
  rules: [],
});
