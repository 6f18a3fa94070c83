// FRR's TE database: all vertices, then all edges, then all subnets.
import { formatIpv4 } from '../../../wire/address.js';
import { FRR_UNRESERVED, LINK_RULES } from '../attributes.js';
import { Dialect, type Rule } from '../text/dialect.js';
import type { JsonTable } from '../text/json.js';
import { address, algorithm, labelRange, labelsBetween, unsigned } from '../text/values.js';
import { inIsisLevel, inOspfArea, type PrintedNode, TeCursor } from './cursor.js';

class FrrCursor extends TeCursor {
  private readonly vertices = new Map<string, PrintedNode>();
  /** The TE router ID at the far end of each local address: text names it only in the list under a vertex. */
  readonly farEnds = new Map<string, string>();

  /** A vertex's number is its system ID or its router ID. */
  keyOf(number: string, isIsis: boolean): string {
    if (!isIsis) return formatIpv4(unsigned(number));
    const digits = unsigned(number, 48).toString(16).padStart(12, '0');
    return digits.match(/.{4}/g)!.join('.');
  }

  /** It does not print the OSPF area, and holds one alone. */
  startVertex(number: string, name: string, routerId: string, origin: string): void {
    const level = /ISIS_L([12])/i.exec(origin)?.[1];
    const key = this.keyOf(number, level !== undefined);
    const teRouterId = routerId && routerId !== '0.0.0.0' ? address(routerId) : undefined;
    const memberships = [level ? inIsisLevel(level, key) : inOspfArea('0', key)];
    this.startNode({ name: name && name !== key && name !== routerId ? name : undefined, teRouterId, memberships });
    this.vertices.set(key, this.node);
  }

  selectVertex(key: string): void {
    this.select(this.vertices.get(key));
  }
}

const OPENERS: Rule<FrrCursor>[] = [
  /Traffic Engineering Database: .*/,
  [
    /Vertex \((\d+)\): (.*?) ?Router Id: ([\d.]*) ?Origin: <word>/,
    (into, number, name, routerId, origin) => (
      into.select(undefined),
      into.startVertex(number, name, routerId, origin)
    ),
  ],
];

const RULES: Rule<FrrCursor>[] = [
  [
    /Edge \(\S+\): (\S*) ?Adv\. Vertex: <word>(?: Metric: <n>)?/,
    (into, local, key, metric) => {
      into.selectVertex(key);
      into.startLink({ to: into.farEnds.get(local), igpMetric: unsigned(metric || '0') || undefined });
    },
  ],
  [/To: .*?\(<ip>\) Local: <ip>.*/, ({ farEnds }, id, local) => id === '0.0.0.0' || farEnds.set(local, id)],
  [
    /Remote vertex: (\d+)/,
    (into, number) => (into.openLink.to = into.keyOf(number, into.openLink.protocol === 'isis')),
  ],
  [/Remote AS(?: number)?: <n>/, ({ openLink }, number) => (openLink.remoteAs = unsigned(number))],
  [/Remote ASBR IPv[46] address: <ip>/, ({ openLink }, id) => (openLink.to = address(id))],
  [
    /IPv[46] (?:Bck\. )?Adjacency-SID: <n> Flags: <n> Weight: <n>/,
    (into, label, bits, weight) => into.addAdjacencySid(label, bits, weight),
  ],
  [
    /Subnet: <prefix> Adv\. Vertex: <word>(?: Metric: <n>)?/,
    (into, text, key, metric) => {
      into.selectVertex(key);
      into.startPrefix(text);
      into.prefix!.metric = unsigned(metric || '0');
    },
  ],
  [
    /SID: <n> Algorithm: <n> Flags: <n>/,
    (into, index, number, bits) => into.addPrefixSid({ index: unsigned(index) }, algorithm(number), bits),
  ],
  [
    /SR(G|L)B: \[<n>\/<n>\]/,
    ({ node }, kind, first, last) =>
      (node.segmentRouting[/G/i.test(kind) ? 'srgb' : 'srlb'] = [labelsBetween(first, last)]),
  ],
  [
    /SR(G|L)B Base: <n> Range: <n>/,
    ({ node }, kind, start, size) =>
      (node.segmentRouting[/G/i.test(kind) ? 'srgb' : 'srlb'] = [labelRange(start, size)]),
  ],
  [
    /Algo:((?: (?!MSD)\S+)*)/,
    ({ node: { segmentRouting } }, names) =>
      (segmentRouting.algorithms ??= []).push(...names.split(' ').slice(1).map(algorithm)),
  ],
  [/MSD: <n>/, ({ node }, depth) => (node.segmentRouting.msd = unsigned(depth, 8) || undefined)],
  [/IPv6 Router Id: <ip>/, ({ node }, id) => node.addresses.push(address(id))],
  [
    /IPv6 Adjacency-SRV6-SID: .*|SIDv6: .*|IPv4 Adjacency-SID: [\da-f]+:.*/,
    (into) =>
      into.remark('the SRv6 SIDs here lack their locators, and were left out; "show isis database detail" has both'),
  ],
  [/Hostname: <rest>/, ({ node }, name) => (node.name = name)],
  ...LINK_RULES,
  /(?:Status|Origin|Type|ASN): .*|Segment Routing Capabilities:|(?:Outgoing Edges|Incoming Edges|Subnets|From|Prefix|Total): .*/,
];

const frr = (name: string, isHighWordFirst: boolean): Dialect =>
  Dialect.of({ name, vendors: [['FRR']], isHighWordFirst, cursor: FrrCursor, openers: OPENERS, rules: RULES });

export const FRR_TED = frr('TE database', true);

export const FRR_TED_JSON: JsonTable = {
  sign: /"verticesCount" ?:/,
  dialect: frr('TE database (JSON)', false),
  keys: {
    vertices: 'Vertex ({vertex-id}): Router Id: {router-id?} Origin: {origin}',
    'vertices.name': 'Hostname: {}',
    'router-id-v6': 'IPv6 Router Id: {}',
    'vertices.segment-routing': [
      'SRGB Base: {srgb-lower} Range: {srgb-size}',
      'SRLB Base: {srlb-lower} Range: {srlb-size}',
      'MSD: {msd}',
    ],
    'algorithms.*': 'Algo: {*}',
    edges: ['Edge (0): Adv. Vertex: {advertised-router} Metric: 0{metric?}', 'Remote vertex: {remote-vertex-id}'],
    'te-metric': 'TE Metric: {}',
    'admin-group': 'Admin Group: {}',
    extAdminGroup: 'Ext Admin Group: {words}',
    'local-address': 'Local IPv4 address: {}',
    'local-address-v6': 'Local IPv6 address: {}',
    'remote-address': 'Remote IPv4 address: {}',
    'remote-address-v6': 'Remote IPv6 address: {}',
    'local-identifier': 'Link Local ID: {}',
    'remote-identifier': 'Link Remote ID: {}',
    'max-link-bandwidth': 'Maximum Bandwidth: {}',
    'max-resv-link-bandwidth': 'Maximum Reservable Bandwidth: {}',
    'unreserved-bandwidth': FRR_UNRESERVED,
    delay: 'Delay: {}',
    'min-delay': 'Min Delay: {}',
    'max-delay': 'Max Delay: {}',
    jitter: 'Delay Variation: {}',
    loss: 'Link Loss: {} %',
    'residual-bandwidth': 'Residual Bandwidth: {}',
    'available-bandwidth': 'Available Bandwidth: {}',
    'utilized-bandwidth': 'Utilized Bandwidth: {}',
    srlg: 'SRLGs: {}',
    'remote-asn': 'Remote AS: {}',
    'remote-as-address': 'Remote ASBR IPv4 address: {}',
    'edges.segment-routing': ['IPv4 Adjacency-SID: {adj-sid} Flags: {flags} Weight: {weight}', 'Status: {status}'],
    subnets: 'Subnet: {subnet-id} Adv. Vertex: {advertised-router} Metric: 0{metric?}',
    'subnets.segment-routing': 'SID: {pref-sid} Algorithm: {algo} Flags: {flags}',
  },
  unused:
    'ted.name key verticesCount edgesCount subnetsCount status edge-id local-vertex-id vertex-type asn bitPositions endpoint-behavior segment-routing-ipv6',
};
