// IS-IS databases as JSON, put into the words of FRR's text.
import { YANG_LINK_KEYS } from '../attributes.js';
import { Dialect } from '../text/dialect.js';
import type { JsonTable } from '../text/json.js';
import { unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { FRR_HEADER, FRR_RULES } from './frr.js';
import { addAlgorithms } from './shared-rules.js';

function addJsonAlgorithm(into: IsisCursor, number: string): void {
  addAlgorithms(into, number);
  if (unsigned(number) > 1)
    into.remark("FRR's JSON leaves out the definitions of flexible algorithms; its text has them");
}

const wording = (vendor: string): Dialect =>
  Dialect.of({
    name: 'IS-IS database (JSON)',
    vendors: [[vendor]],
    cursor: IsisCursor,
    openers: [FRR_HEADER],
    rules: [
      [/Instance: <rest>/, (into, name) => into.startInstance(name)],
      [/Level: ([12])/, (into, level) => into.startLevel(level)],
      [
        /LSP: <lsp> <n> (.*?) ?\/ ?<rest>/,
        (into, id, sequence, lifetime, bits) => {
          const content = into.startLsp(id, {
            sequence: unsigned(sequence),
            lifetimeSeconds: unsigned(lifetime || '1', 16),
          });
          Object.assign(content, { overloaded: /overload/.test(bits), attached: /attached/.test(bits) });
        },
      ],
      [/Last LSP alone.*/, (into) => into.remark('FRR 8.4 prints only the last LSP, and its last neighbour, as JSON')],
      [
        /Down: (\S*) ?External: (\S*)$/,
        ({ prefix }, down, external) =>
          prefix &&
          Object.assign(prefix, {
            down: /1|yes/.test(down) || undefined,
            external: /1|yes/.test(external) || prefix.external,
          }),
      ],
      [/Prefix flags: <rest>/, (into, text) => into.setPrefixFlags(text)],
      [/^Algorithm: <rest>/, addAlgorithms],
      [/Algorithm number: <n>/, addJsonAlgorithm],
      ...FRR_RULES,
    ],
  });

const FRR_LSP = '{lsp.id} {lsp.own?} 0 {seqNumber} {chksum} {holdtime} {attPOl}';
const FRR_ADJACENCY_SID =
  'Adjacency-SID: {sid}, Weight: {weight}, Flags: F:{flagF} B:{flagB} V:{flagV} L:{flagL} S:{flagS} P:{flagP}';

const FRR_END_X_SID = 'End.X SID: {sid} {behavior} Algorithm: {algorithm} Weight: {weight} B:{flagB} S:{flagS}';

export const FRR_ISIS_JSON: JsonTable = {
  sign: /"(?:attPOl|att-p-ol)" ?:/,
  dialect: wording('FRR'),
  keys: {
    areas: 'Instance: {area.name}',
    levels: ['Level: {id}', FRR_LSP],
    'levels.lsp': 'Last LSP alone',
    lsps: FRR_LSP,
    count: '{} LSPs',
    'supportedProtocols.*': 'Protocols Supported: {}',
    'protocols-supported.*': 'Protocols Supported: {}',
    // Of several areas only the last is given, which would cut a router off from those in the others.
    areaAddr: [],
    hostname: 'Hostname: {}',
    teRouterId: 'TE Router ID: {}',
    ipv6TeRouterId: 'TE Router ID: {}',
    ipv4: 'IPv4 Interface Address: {}',
    globalIpv6: 'IPv6 Interface Address: {}',
    mt: 'MT Router Info: {mtid}',
    routerCapability: 'Router Capability: {id} D:{flagD} S:{flagS}',
    segmentRoutingGb: 'SRGB Base: {globalBlockBase} Range: {globalBlockRange}',
    'segmentRoutingGb.ipv4': [],
    segmentRoutingLb: 'SRLB Base: {globalBlockBase} Range: {globalBlockRange}',
    'segmentRoutingAlgorithm.*': 'Algorithm number: {*}',
    msd: 'Node Maximum SID Depth: {}',
    extReach: 'Extended Reachability: {id} (Metric: {metric}) {mtName?}',
    oldReachStyle: 'IS Reachability: {isReach} (Metric: {metric})',
    admGroup: 'Admin Group: {}',
    adminGroup: 'Admin Group: {}',
    extendedAdminGroup: 'Ext Admin Group:',
    'extendedAdminGroup.*': '{}',
    linkLocalId: 'Link Local ID: {}',
    linkRemoteId: 'Link Remote ID: {}',
    localIfaceIp: 'Interface IP Address: {}',
    localIfaceIpv6: 'Interface IP Address: {}',
    remoteIfaceIp: 'Neighbor IP Address: {}',
    remoteIfaceIpv6: 'Neighbor IP Address: {}',
    maxBandwithBytesSec: 'Maximum Bandwidth: {}',
    maxResBandwithBytesSec: 'Maximum Reservable Bandwidth: {}',
    unrsvBandwithBytesSec: 'Unreserved Bandwidth:',
    'unrsvBandwithBytesSec.*': '[{*}]: {}',
    teMetric: 'TE Metric: {}',
    avgDelay: '{delay} Delay: {microSec}',
    maxMinDelay: '{delay} Min/Max Delay: {microSec}',
    delayVariationMicroSec: 'Delay Variation: {}',
    linkPacketLoss: '{loss} Link Loss: {percentage?}{percentaje?} %',
    unidirResidualBandBytesSec: 'Residual Bandwidth: {}',
    unidirAvailableBandBytesSec: 'Available Bandwidth: {}',
    unidirUtilizedBandBytesSec: 'Utilized Bandwidth: {}',
    adjSid: FRR_ADJACENCY_SID,
    lanAdjSid: [FRR_ADJACENCY_SID, 'Neighbor-ID: {neighborID}'],
    srv6EndXSID: FRR_END_X_SID,
    srv6LanEndxSID: `${FRR_END_X_SID} Neighbor-ID: {neighborID}`,
    srv6SidStructure:
      'Block length: {locBlockLen} Node length: {locNodeLen} Function length: {funcLen} Argument length: {argLen}',
    srv6Locator: 'SRv6 Locator: {prefix} (Metric: {metric}) {MTName} Algorithm: {algorithm}',
    srv6EndSid: 'End SID: {sidValue} {endpointBehavior}',
    asla: 'Application Specific Link Attributes:',
    legacyFlag: 'L flag: {}',
    standardApp: 'Standard Applications: {}',
    extIpReach: ['IP Reachability: {ipReach} (Metric: {ipReachMetric}) {mtName?}', 'Down: {down?} External:'],
    oldIpReachStyle: 'IP Reachability: {prefix} (Metric: {metric})',
    ipv6Reach: ['IPv6 Reachability: {prefix} (Metric: {metric}) {mtName?}', 'Down: {down?} External: {external?}'],
    sr: [
      'SR Prefix-SID Index: {index?}{label?}, Algorithm: {alg}, Flags: R:{flags.readvertised} N:{flags.node} P:{flags.noPHP} E:{flags.explicitNull} V:{flags.value}',
      'Last LSP alone {php}',
    ],
  },
  unused: 'pduLen ownLSP mtId ipv6 local php mtDescription testAuth authHmacMd5 authPass',
};

const YANG_PREFIX = [
  'IP Reachability: {ip-prefix}/{prefix-len} (Metric: {metric?}{default-metric.metric?}) {mt-id?}',
  'Down: {up-down?} External: {external-prefix-flag?}',
  'Prefix flags: R:{readvertisement-flag} N:{node-flag}',
];
const YANG_RANGE = 'Base: {label-value} Range: {range-size}';
const YANG_ADJACENCY_SID =
  'Adjacency-SID: {label-value?}{index-value?}, Weight: {weight}, Flags: {adj-sid-flags.flag?}{lan-adj-sid-flags.flag?}';

/** RFC 9130, with its extension for segment routing. */
export const YANG_ISIS: JsonTable = {
  sign: /"ietf-isis:isis" ?:/,
  dialect: wording('IETF YANG'),
  keys: {
    isis: 'Instance: {name}',
    levels: 'Level: {level}',
    lsp: 'LSP: {lsp-id} 0{sequence?} {remaining-lifetime?} / {attributes.lsp-flags?}',
    'ipv4-addresses': 'IPv4 Interface Address: {}',
    'ipv6-addresses': 'IPv6 Interface Address: {}',
    'ipv4-te-routerid': 'TE Router ID: {}',
    'ipv6-te-routerid': 'TE Router ID: {}',
    'protocol-supported': 'Protocols Supported: {}',
    'dynamic-hostname': 'Hostname: {}',
    'area-addresses': 'Area Address: {}',
    topology: 'MT Router Info: {mt-id} {attributes.flags?}',
    instance: [
      'Extended Reachability: {neighbor-id} (Metric: {metric}) {mt-id?}',
      'IS Reachability: {neighbor-id} (Metric: {default-metric.metric})',
    ],
    ...YANG_LINK_KEYS,
    'adj-sid-sub-tlv': YANG_ADJACENCY_SID,
    'lan-adj-sid-sub-tlv': YANG_ADJACENCY_SID,
    'adj-sid-sub-tlv.neighbor-id': 'Neighbor-ID: {}',
    'lan-adj-sid-sub-tlv.neighbor-id': 'Neighbor-ID: {}',
    prefixes: YANG_PREFIX,
    'prefix-sid-sub-tlv':
      'SR Prefix-SID Index: {index-value?}{label-value?}, Algorithm: {algorithm}, Flags: {prefix-sid-flags.flag?}',
    'global-block': `SRGB ${YANG_RANGE}`,
    'local-block': `SRLB ${YANG_RANGE}`,
    'sr-algorithm': 'Algorithm: {}',
  },
  unused: `ospf type spf-control spf-log lsp-log hostnames local-rib interfaces system-counters lsp-count lsp-buffer-size checksum
    decoded-completed raw-data id i-e delay-metric expense-metric error-metric sr-capability-flag authentication`,
};
