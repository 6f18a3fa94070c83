// IS-IS as Junos prints it: first a digest of each LSP, then its TLVs.
import { addLocalAddress } from '../attributes.js';
import { Dialect } from '../text/dialect.js';
import { algorithm, unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { addAlgorithms, addSrgb, addTopology, NAME, startLsp, SHARED_RULES, topologyNamed } from './shared-rules.js';

/** ISO 10589 section 9.9. */
const [OVERLOAD_BIT, ATTACHED_BITS] = [0x04, 0x78];

export const JUNOS_ISIS = Dialect.of({
  name: NAME,
  vendors: [['Junos']],
  cursor: IsisCursor,
  openers: [
    [
      /<lsp> Sequence: <n>, Checksum: <n>, Lifetime: <n> secs/,
      (into, id, sequence, checksum, lifetime) => startLsp(into, id, '', sequence, checksum, lifetime, '0', '0'),
    ],
    [
      /<lsp> (0x[\da-f]+) (0x[\da-f]+) (\d+) L[12].*/,
      (into, id, ...header) => startLsp(into, id, '', ...header, '0', '0'),
    ],
  ],
  rules: [
    // The neighbours and prefixes above the TLVs are a digest of them, and all that "detail" prints.
    [/TLVs:$/, ({ top }) => Object.assign(top, { neighbors: [], prefixes: [], capabilities: [], protocols: [] })],
    [
      /(IPV[46] \w+cast )?IS (extended )?neighbor: <node>,? (Internal, |External, )?Metric: (?:default )?<n>(?: SubTLV len: \d+)?/,
      (into, topology, _, node, narrow, metric) =>
        into.startNeighbor(node, metric, narrow ? { narrow: true } : { topology: topologyNamed(topology) }),
    ],
    [
      /(IPV[46] \w+cast ?)?(?:IP|V6|IPv6) (?:extended |(external) )?prefix: <prefix>,? (?:(\w+), )?Metric:? (?:default )?<n><rest>/,
      (into, topology, external, text, origin, metric, words) =>
        into.startPrefix(text, metric, external + origin + words, topologyNamed(topology)),
    ],
    [/IP(?:v6)? address: <ip>/, addLocalAddress],
    [
      /(?:P2P|LAN) IPV[46] Adj-SID -,? Flags: (0x\w+)(?:\([^)]*\))?, Weight: <n>,? (?:Neighbor: <word>, )?(?:Label|Index): <n>/,
      (into, text, weight, neighbor, value) => into.addAdjacencySid(value, text, weight, neighbor),
    ],
    [
      /(?:P2P|LAN) IPv[46] Adj-SID: <n>, Weight: <n>, (?:Neighbor: <word>, )?Flags: <word>/,
      (into, value, weight, neighbor, text) => into.addAdjacencySid(value, text, weight, neighbor),
    ],
    [
      /(?:Node|Prefix) SID, Flags: (0x\w+)(?:\([^)]*\))?, Algo: ([^,]+), Value: <n>/,
      (into, text, name, value) => into.addPrefixSid(value, algorithm(name), text),
    ],
    [
      /Router Capability: Router ID <ip>, Flags: <n>/,
      (into, id, bits) => into.startCapability(id, unsigned(bits) % 2 === 1),
    ],
    [/SPRING Capability - Flags: \S+ Range: <n>, SID-Label: <n>/, (into, size, start) => addSrgb(into, start, size)],
    [/Start Index: \d+, Size: <n>, Label-Range: \[ ?<n>.*/, (into, size, start) => addSrgb(into, start, size)],
    [/SPRING Algorithms? - Algo: <n>/, addAlgorithms],
    [/Base MPLS Imposition MSD: Type: 1, Value: <n>/, (into, depth) => into.setMsd(depth)],
    [/Topology: <rest>/, (into, name) => addTopology(into, name, /overload/i.test(name), /attach/i.test(name))],
    [
      /Checksum: \S+ Sequence: \S+ Attributes: <n>.*/,
      ({ top }, bits) =>
        Object.assign(top, {
          overloaded: (unsigned(bits) & OVERLOAD_BIT) !== 0,
          attached: (unsigned(bits) & ATTACHED_BITS) !== 0,
        }),
    ],
    [/Remaining lifetime: .*Interface: <n>/, ({ lsp }, index) => (lsp.isOwn = index === '0')],
    /(?:Header|Packet): LSP ID.*|Allocated length.*|Estimated free.*|Aging timer.*|NLPID: 0x83.*|Packet type:.*|Two-way fragment.*/,
    ...SHARED_RULES,
    /LSP Buffer Size.*|[\w -]+ TLV, Type.*|\d+ bytes of subtlvs|No queued transmissions|(?:Node|Link) MSD Advertisement.*|[\w ]+ MSD: Type.*/,
    /IPV[46] Index: \d+|Node Segment Blocks Advertised:|LSP ID Sequence Checksum.*|\d+ LSPs$|Administrative tag.*|Bier-Sub-Domain.*|Max-SI:.*/,
  ],
});
