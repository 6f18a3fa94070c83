// OSPF databases as JSON, put into the words of Cisco's form.
import { FRR_UNRESERVED, YANG_LINK_KEYS } from '../attributes.js';
import { Dialect } from '../text/dialect.js';
import type { JsonTable } from '../text/json.js';
import { labelsBetween } from '../text/values.js';
import { OspfCursor } from './cursor.js';
import { CISCO_OPENERS, CISCO_RULES } from './cisco.js';
import { ageOf, setRoles } from './shared-rules.js';
import { addCapability } from './opaque.js';

const wording = (vendor: string): Dialect =>
  Dialect.of({
    name: 'OSPF database (JSON)',
    vendors: [[vendor]],
    cursor: OspfCursor,
    openers: CISCO_OPENERS,
    rules: [
      [/Area: <word>/, (into, area) => into.startArea(area)],
      [/Age: <n>/, ({ lsa }, age) => (lsa.age = ageOf(age))],
      [/Roles: <rest>/, setRoles],
      [/Capability: <rest>/, addCapability],
      [/LS Sequence: <n>/, ({ lsa }, sequence) => (lsa.sequence = Number(sequence) | 0)],
      [/Route flags: <rest>/, ({ lsa }, flags) => (lsa.route.externalType = /\bE\b|e-bit/i.test(flags) ? 2 : 1)],
      [
        /(srgb|srlb): <n> to <n>/,
        (into, block, first, last) => into.startRange(/gb/i.test(block) ? 'srgb' : 'srlb', labelsBetween(first, last)),
      ],
      ...CISCO_RULES,
    ],
  });

const FRR_LSA = [
  'LS age: {lsaAge}',
  'LS Type: {lsaType}',
  'Link State ID: {linkStateId} Advertising Router: {advertisingRouter}',
  'LS Seq Number: {lsaSeqNumber} Checksum: {checksum} Length: {length}',
];
const SID = ['Flags: {flags}', 'MTID: {mtID}', 'Weight: {weight}', 'Algo: {algorithm}', 'Neighbor ID: {neighborID}'];

export const FRR_OSPF_JSON: JsonTable = {
  sign: /"\w+(?:LinkStates|OpaqueLsa)" ?:/,
  dialect: wording('FRR'),
  keys: {
    routerId: 'OSPF Router with ID ({})',
    vrfName: 'VRF Name: {}',
    summaryLinkStates: 'Summary Link States',
    asbrSummaryLinkStates: 'ASBR-Summary Link States',
    nssaExternalLinkStates: 'NSSA-external Link States',
    asExternalLinkStates: ['AS External Link States', ...FRR_LSA],
    asExternalOpaqueLsa: FRR_LSA,
    'areas.*': ['Area: {*}', ...FRR_LSA],
    abr: 'Area Border Router',
    asbr: 'AS Boundary Router',
    numOfLinks: 'Number of Links: {}',
    'routerLinks.*': [
      'Link connected to: {linkType}',
      ...['neighborRouterId', 'designatedRouterAddress', 'networkAddress'].map((key) => `(Link ID): {${key}}`),
      ...['routerInterfaceAddress', 'networkMask'].map((key) => `(Link Data): {${key}}`),
    ],
    networkMask: 'Network Mask: {}',
    attachedRouterId: 'Attached Router: {}',
    tos0Metric: 'Metric: {}',
    metric: 'Metric: {}',
    metricType: 'Metric Type: {}',
    forwardAddress: 'Forward Address: {}',
    nssaForwardAddress: 'Forward Address: {}',
    externalRouteTag: 'External Route Tag: {}',
    opaqueData: 'Opaque data: {}',
    routerAddress: 'Router-Address: {}',
    teLink: ['Link', 'Link-Type: {accessType}', 'Link-ID: {linkID}'],
    'localIPAddresses.*': 'Interface Address: {}',
    'remoteIPAddresses.*': 'Neighbor Address: {}',
    teDefaultMetric: 'TE Metric: {}',
    maxLinkBandwidth: 'Maximum Bandwidth: {}',
    maxResvLinkBandwidth: 'Maximum Reservable Bandwidth: {}',
    unreservedBandwidth: FRR_UNRESERVED,
    administrativeGroup: 'Admin Group: {}',
    oneWayDelay: '{oneWayDelayNormality?} Delay: {}',
    oneWayMinDelay: '{oneWayMinDelayNormality?} Min Delay: {}',
    oneWayMaxDelay: '{oneWayMaxDelayNormality?} Max Delay: {}',
    oneWayDelayVariation: 'Delay Variation: {}',
    oneWayPacketLoss: '{oneWayPacketLossNormality?} Link Loss: {} %',
    oneWayResidualBandwidth: 'Residual Bandwidth: {}',
    oneWayAvailableBandwidth: 'Available Bandwidth: {}',
    oneWayUtilizedBandwidth: 'Utilized Bandwidth: {}',
    routerCapabilities: 'Router Capabilities: {}',
    'algorithms.*': 'Algorithm: {}',
    srgb: 'SRGB: {lowerBound} to {upperBound}',
    srlb: 'SRLB: {lowerBound} to {upperBound}',
    nodeMsd: 'Node Maximum Stack Depth = {}',
    extendedPrefix: [
      'Extended Prefix',
      'Route Type: {routeType}',
      'Flags: {flags}',
      'Prefix: {address}/{prefixLength}',
    ],
    prefixSID: ['Prefix SID', ...SID, 'Index: {index}', 'Label: {label}'],
    extendedLink: ['Extended Link', 'Link Type: {linkType}', 'Link ID: {linkID}', 'Link Data: {linkData}'],
    adjacencySID: ['Adj SID', ...SID, 'Index: {index}', 'Label: {label}'],
    remoteInterfaceAddress: 'Neighbor Address: {}',
  },
  unused: `options lsaFlags numOfTosMetrics tos vrfId opaqueType opaqueId opaqueDataLength opaqueDataLengthValid opaqueLength
    opaqueLengthValid teLinkDataLength addressFamily nt`,
};

const YANG_LSA = [
  'LS age: 0',
  'LS Type: {ospfv2.header.type}',
  'Link State ID: {lsa-id} Advertising Router: {adv-router}',
  'LS Sequence: {ospfv2.header.seq-num}',
];
const yangSid = (heading: string, flags: string): string[] => [
  heading,
  `Flags: {${flags}.bits?} {${flags}.flag?}`,
  'MTID: {mt-id}',
  'Weight: {weight}',
  'Algo: {algorithm}',
  'Neighbor ID: {neighbor-router-id}',
  'SID: {sid}',
  'Label: {label-value}',
  'Index: {index-value}',
];
const YANG_RANGE = ['Range Size: {range-size}', 'Label: {sid-sub-tlv.sid}', 'Label: {label-value}'];

/** RFC 9129, with its extension for segment routing. */
export const YANG_OSPF: JsonTable = {
  sign: /"ietf-ospf:ospf" ?:/,
  dialect: wording('IETF YANG'),
  keys: {
    ospf: 'OSPF Router with ID ({router-id}) (Process ID {name})',
    ospfv3: 'OSPFv3 Router with ID (0.0.0.0)',
    area: 'Area: {area-id}',
    'area-scope-lsa': YANG_LSA,
    'as-scope-lsa': YANG_LSA,
    'header.age': 'Age: {}',
    'rtr-lsa-bits': 'Roles: {}',
    'num-of-links': 'Number of Links: {}',
    link: ['Link connected to: {type}', '(Link ID): {link-id}', '(Link Data): {link-data}'],
    topology: 'MTID: {mt-id} Metric: {metric}',
    'external.topologies': 'Route flags: {topology.flags?}',
    'forwarding-address': 'Forward Address: {}',
    'external-route-tag': 'External Route Tag: {}',
    'network-mask': 'Network Mask: {}',
    'attached-router': 'Attached Router: {}',
    'router-address': 'Router-Address: {}',
    'link-tlv': ['Link', 'Link-Type: {link-type}', 'Link-ID: {link-id}'],
    ...YANG_LINK_KEYS,
    'informational-capabilities': 'Capability: {}',
    hostname: 'Hostname: {}',
    'sr-algorithm': 'Algorithm: {}',
    'sid-range-tlv': ['Segment Routing Range', ...YANG_RANGE],
    'local-block-tlv': ['Segment Routing Local Block', ...YANG_RANGE],
    'extended-prefix-tlv': [
      'Extended Prefix',
      'Route Type: {route-type}',
      'Flags: {flags.extended-prefix-flags}',
      'Prefix: {prefix}',
    ],
    'prefix-sid-sub-tlv': yangSid('Prefix SID', 'prefix-sid-flags'),
    'extended-link-tlv': ['Extended Link', 'Link Type: {type}', 'Link ID: {link-id}', 'Link Data: {link-data}'],
    'adj-sid-sub-tlv': yangSid('Adj SID', 'adj-sid-flags'),
    'lan-adj-sid-sub-tlv': yangSid('LAN Adj SID', 'lan-adj-sid-flags'),
  },
  unused: `isis spf-control spf-log local-rib statistics interfaces hostnames decode-completed raw-data lsa-type lsa-options length
    checksum opaque-type opaque-id informational-capabilities-flags`,
};
