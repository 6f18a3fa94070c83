// The TLVs of opaque LSAs, in every vendor's words. A bare label, such as "Flags", belongs to the innermost open TLV.
import type { RouterLink, Sid, TeBody, TeLink } from '../../ospf/lsa/model.js';
import { BASE_MSD } from '../../te/depths.js';
import { addLocalAddress, addRemoteAddress, LINK_RULES } from '../attributes.js';
import { DEFINITION_RULES, prefixMetricRules } from '../flex-algorithms.js';
import type { Rule } from '../text/dialect.js';
import { algorithm, bitsFromLeft, flags, ipv4, mplsLabel, prefix, reject, unsigned } from '../text/values.js';
import { linkTypeNamed, type OspfCursor } from './cursor.js';

/** RFC 8665 sections 5 and 6.1, and RFC 7684 section 2.1. */
const [PREFIX_SID_FLAGS, ADJACENCY_SID_FLAGS, PREFIX_FLAGS] = ['-PMEVL', 'BVLGP', 'AN'];
const [PREFIX_SID_IS_LABEL, ADJACENCY_SID_IS_LABEL] = [0x08, 0x40];
/** RFC 7770 section 2.4, by bit number. */
const CAPABILITIES = [/restart(?![ -]helper)/i, /helper/i, /stub/i, /traffic/i, /lan/i, /experimental/i];
const ROUTE_TYPES: Record<string, number> = { unspe: 0, intra: 1, inter: 3, exter: 5, nssa: 7 };

const sidOf = ({ sid }: OspfCursor): Sid => sid ?? reject();
const teLinkOf = ({ teLink }: OspfCursor): TeLink => teLink ?? reject();
export const linkOf = ({ link }: OspfCursor): RouterLink => link ?? reject();

export function setFlags(into: OspfCursor, text: string): void {
  if (into.sid) into.sid.flags = flags(text, into.link ? ADJACENCY_SID_FLAGS : PREFIX_SID_FLAGS);
  else (into.prefix ?? reject()).options = flags(text, PREFIX_FLAGS);
}

/** Junos may leave out the heading of a prefix's SID. */
function setSid(into: OspfCursor, name: string, value: string): void {
  if (into.range) return void (into.range.start = mplsLabel(value));
  if (!into.sid && into.prefix) into.startSid();
  const sid = sidOf(into);
  const hasLabelFlag = (sid.flags & (into.link ? ADJACENCY_SID_IS_LABEL : PREFIX_SID_IS_LABEL)) !== 0;
  if (hasLabelFlag || /^label$/i.test(name)) sid.label ??= mplsLabel(value);
  else sid.index ??= unsigned(value);
}

function addAlgorithm(into: OspfCursor, text: string): void {
  if (into.sid) into.sid.algorithm = algorithm(text);
  else (into.information.algorithms ??= []).push(algorithm(text));
}

function addMsd(into: OspfCursor, type: number, value: string): void {
  ((into.link ?? into.information).msds ??= []).push({ type, value: unsigned(value, 8) });
}

export function addCapability({ information }: OspfCursor, name: string): void {
  const bit = CAPABILITIES.findIndex((words) => words.test(name));
  if (bit >= 0) information.capabilities = [...new Set([...(information.capabilities ?? []), bit])].sort();
}

function setPrefix(into: OspfCursor, text: string): void {
  const advertised = into.prefix ?? reject();
  // Junos prints the length first, and it waits in the place of the prefix.
  advertised.prefix = prefix(text.includes('/') ? text : text + advertised.prefix);
}

function setLinkType(into: OspfCursor, name: string): void {
  if (into.teLink) into.teLink.linkType = linkTypeNamed(name);
  else linkOf(into).type = linkTypeNamed(name);
}

const SUB_TLV_RULES: Rule<OspfCursor>[] = [
  [
    /(?:Sub-TLV Type: )?(LAN[- ])?Adj(?:acency)?(?:[- ]SID)?(?: Sub-TLV:.*|$)/,
    (into, lan) => into.startSid(lan !== ''),
  ],
  [/(?:Sub-TLV Type: )?(?:Prefix[- ])?SID(?:\/Label)?(?: sub-TLV:.*|$)/, (into) => into.range ?? into.startSid()],
  [
    /Sub-TLV Type: ASLA|Application[- ]Specific Link Attributes?(?: sub-TLV)?(?::.*|$)|ASLA sub-TLV:.*/,
    (into) => into.startApplication(),
  ],
  [/SABM(?: Value)?: <hex>/, (into, mask) => into.addApplications(bitsFromLeft(mask), [])],
  [/UDABM(?: Value)?: <hex>/, (into, mask) => into.addApplications([], bitsFromLeft(mask))],
  /Sub-Sub-TLV Type:.*|[\w/ -]*(?:Delay|Metric|Group)[\w ]* Sub-TLV:.*|(?:SABM|UDABM) Length: \d+/,
  [
    /Sub-TLV Type: (?:Remote Intf Addr|Local \/ Remote Intf ID|.*MSD)|(?:Local-ID Remote-ID|Remote (?:If|Interface) Address|Link MSD) sub-TLV:.*/,
    (into) => into.endSid(),
  ],
  [/Flags: <rest>/, setFlags],
  [/MT[- ]?ID: <n>/, (into, id) => (sidOf(into).topology = unsigned(id, 8) || undefined)],
  [/Weight: <n>/, (into, weight) => (sidOf(into).weight = unsigned(weight, 8))],
  [/Neighbor(?: ID)?: <ip>/, (into, id) => (sidOf(into).neighbor = ipv4(id))],
  [/(Label|Index|SID(?: Index| Label)?)(?::| =) ?<n>/, setSid],
  [/Algo(?:rithm)?(?: (\d+))?: <rest>/, (into, number, name) => addAlgorithm(into, number || name)],
];

const TE_RULES: Rule<OspfCursor>[] = [
  [
    /(?:MPLS TE router ID|Router-Address|RtrAddr|ROUTER-ID TLV[^:]*): <ip>/,
    (into, address) => (into.body<TeBody>('te').routerAddress ??= ipv4(address)),
  ],
  [/Link connected to (?!:)(.+) network/, (into, type) => into.startTeLink({ linkType: linkTypeNamed(type) })],
  [/Link: \d+ octets of data|Link$|LINK INFO TLV.*/, (into) => into.startTeLink()],
  [/Link[- _]?Type: <word>(?: \w+$)?/, setLinkType],
  [/Link[- _]?ID: <ip>/, (into, id) => ((into.teLink ?? linkOf(into)).linkId = ipv4(id))],
  [/Link Data: <ip>/, (into, data) => (linkOf(into).linkData = ipv4(data))],
  [
    /(Local|Remote) Interface IP Address\(es\): \d+$/,
    (into, side) =>
      (into.list = (address) => (/local/i.test(side) ? addLocalAddress : addRemoteAddress)(into, address)),
  ],
  [/#\d+: <ip>/, ({ list }, address) => (list ?? reject())(address, NaN)],
  [
    /LinkLocalRemoteIdentifier: Local <n>, Remote <n>/,
    (into, local, remote) => (teLinkOf(into).identifiers = { local: unsigned(local), remote: unsigned(remote) }),
  ],
  [/Inter-AS TE Remote AS number: <n>/, (into, number) => (teLinkOf(into).remoteAs = unsigned(number))],
  [/Inter-AS TE Remote ASBR IP address: <ip>/, (into, address) => (teLinkOf(into).remoteAsbr = ipv4(address))],
  [/IGP Metric: <n>/, (into, metric) => (teLinkOf(into).igpMetric = unsigned(metric, 16))],
  /Link Identifiers:|Fragment number: \d+|\(all bandwidths in bytes\/sec\)|Sub-TLV: \d+ Len: \d+/,
];

const EXTENDED_RULES: Rule<OspfCursor>[] = [
  /OSPFv2 Extended \w+ Opaque LSA TLV information:/,
  [/(?:TLV Type: |OSPFv2 )?Extended Link(?: TLV:.*|$)/, (into) => into.startLink()],
  [
    /(?:TLV Type: |OSPFv2 )?Extended Prefix( Range)?(?: TLV:.*|$)/,
    (into, range) => into.startPrefix(range ? 'ranges' : 'prefixes'),
  ],
  [
    /Route[- ]Type: <word>/,
    (into, type) =>
      ((into.prefix ?? reject()).routeType = ROUTE_TYPES[type.slice(0, 5).toLowerCase()] ?? unsigned(type, 8)),
  ],
  [/Prefix Length: <n>/, (into, length) => ((into.prefix ?? reject()).prefix = `/${length}`)],
  [/(?:Prefix|Address): ([\d./]+)/, (into, text) => (into.prefix ? setPrefix : addRemoteAddress)(into, text)],
  /(?:AF|Address Family): .*/,
];

const INFORMATION_RULES: Rule<OspfCursor>[] = [
  [
    /(?:TLV Type: )?(?:Segment Routing (?:Global )?Range|SID\/Label Range)(?: TLV:.*|$)/,
    (into) => into.startRange('srgb'),
  ],
  [/(?:TLV Type: )?(?:Segment Routing|SR) Local (?:Block|Range)(?: TLV:.*|$)/, (into) => into.startRange('srlb')],
  [
    /Range Size(?::| =) ?<n>/,
    ({ range, prefix }, size) =>
      range ? (range.size = unsigned(size, 24)) : ((prefix ?? reject()).rangeSize = unsigned(size, 16)),
  ],
  [
    /(?:Router Capabilities|All capability bits): <n>/,
    ({ information }, bits) => (information.capabilities = bitsFromLeft(unsigned(bits).toString(16).padStart(8, '0'))),
  ],
  [/((?:Graceful Restart(?: Helper)?|Stub Router|Traffic Engineering)(?: Capable| Support| enabled)?)$/, addCapability],
  [
    /(?:Node Maximum Stack Depth =|Sub-type: (?:Node|Link) Max Sid Depth, Value:) ?<n>/,
    (into, value) => addMsd(into, BASE_MSD, value),
  ],
  [/Type: <n>, Value:? <n>/, (into, type, value) => addMsd(into, unsigned(type, 8), value)],
  [/Hostname: <rest>/, ({ information }, name) => (information.hostname ??= name || undefined)],
  [
    /(?:TLV Type: )?(?:Router[- ]Information(?: LSA)?|(?:Segment Routing |SR-)Algorithm|(?:Segment Routing )?(?:Node )?MSD|(?:Dynamic )?Hostname)(?: TLV(?: information)?:.*|$)/,
    (into) => into.information,
  ],
  /Capabilities:$/,
];

export const OPAQUE_RULES: Rule<OspfCursor>[] = [
  ...LINK_RULES,
  ...TE_RULES,
  ...DEFINITION_RULES,
  ...SUB_TLV_RULES,
  ...EXTENDED_RULES,
  ...INFORMATION_RULES,
  ...prefixMetricRules<OspfCursor>(({ prefix }) => prefix),
];
