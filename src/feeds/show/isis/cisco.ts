// IS-IS as IOS, IOS XR and NX-OS print it.
import { Dialect, type Rule } from '../text/dialect.js';
import { algorithm, maskLength, reject } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { addAlgorithms, addTopology, expectLsps, NAME, startLsp, SHARED_RULES, topologyNamed } from './shared-rules.js';

/** IOS marks each line of an application's attributes, and has no block for them. */
function readForApplication(into: IsisCursor, text: string): void {
  into.selectApplication(true);
  const understood = CISCO_ISIS.read(text, into);
  into.selectApplication(false);
  if (understood !== text.length) reject();
}

const CISCO_RULES: Rule<IsisCursor>[] = [
  [
    /Metric: <n> (?:MT \(([^)]*)\) )?IS(-Extended)? (?:\(MT-([^)]*)\) )?<node>$/,
    (into, metric, xr, wide, ios, node) =>
      into.startNeighbor(node, metric, wide || xr || ios ? { topology: topologyNamed(xr || ios) } : { narrow: true }),
  ],
  [
    /Metric: <n> (?:MT \(([^)]*)\) )?(IP[\w-]*) (?:\(MT-([^)]*)\) )?<ip>(?:\/(\d+)| ([\d.]+))$/,
    (into, metric, xr, words, ios, network, length, mask) =>
      into.startPrefix(`${network}/${length || maskLength(mask)}`, metric, words, topologyNamed(xr || ios)),
  ],
  [
    /SRv6 Locator: (?:(?:MT )?\(([^)]*)\) )?<prefix> (?:D: (\d) )?Metric: <n> Algorithm: <n>/,
    (into, topology, text, down, metric, number) =>
      into.startLocator(text, metric, algorithm(number), down === '1', topologyNamed(topology)),
  ],
  [/(?:Prefix-attr|Prefix Attribute Flags): <rest>/, (into, text) => into.setPrefixFlags(text)],
  [
    /Prefix-SID (?:Index|Label|Value): <n>, Algorithm: ([^,]+), <rest>/,
    (into, value, name, text) => into.addPrefixSid(value, algorithm(name), text),
  ],
  [
    /(?:Adjacency )?SID Value: <n>,? (?:(\S+?),? )??(F:.*?) Weight: <n>/,
    (into, value, neighbor, text, weight) => into.addAdjacencySid(value, text, weight, neighbor),
  ],
  [
    /(?:LAN-)?ADJ-SID: (F:.*?) weight: <n> Adjacency-sid: <n>(?: System ID: <word>)?/,
    (into, text, weight, value, neighbor) => into.addAdjacencySid(value, text, weight, neighbor),
  ],
  [/Uni Link Delay\(Avg\.\) (A-bit: \d) Value: <n>/, (into, bit, delay) => readAs(into, `${bit} Delay: ${delay}`)],
  [
    /Uni Link Delay\(Min\/Max\) (A-bit: \d) (Min: \d+ Max: \d+)/,
    (into, bit, range) => readAs(into, `${bit} Delay ${range}`),
  ],
  [/Uni Link Delay\(Var\.\) Value: <n>/, (into, jitter) => readAs(into, `Delay Variation: ${jitter}`)],
  [/ASLA:(?= L flag)/, (into) => (into.startApplication(), into.selectApplication(false))],
  [/Appl spec <rest>/, readForApplication],
  [/(MPLS|IPv6|Application Specific) SRLG: <node>$/, (into, kind, node) => into.startSrlgs(node, kind)],
  [/(?:MSD|Label Imposition|Subtype: 1, Value): <n>/, (into, depth) => into.setMsd(depth)],
  [/Algorithm: (\d+)$/, addAlgorithms],
  [
    /(?:Topology: )?(IPv[46]) \(0x[\da-f]+([^)]*)\)$/,
    (into, name, bits) => addTopology(into, name, /OL/.test(bits), /ATT/.test(bits)),
  ],
  [
    /MT: (.+?)(?: (\d)\/\d\/(\d))?$/,
    (into, name, attached, overloaded) => addTopology(into, name, overloaded === '1', attached === '1'),
  ],
  [/Total Level-\d LSP count: <n>.*/, expectLsps],
  [/(?:L2 Bundle|SID Binding|MT \(.*\) SID Binding).*/, (into) => into.skipBlock()],
  ...SHARED_RULES,
  /Node-MSD$|(?:Node|Link) Maximum SID Depth:$|Link-MSD$|LAN Adjacency SID:$|Bit mask: .*|Flags: 0x\w+$|Metric: \d+ ES .*/,
  /Source Router ID: .*|(?:Route )?Admin\.? Tag: .*|(?:Sub)?TLV code:.*|Sub-TLV Length: \d+|LSP MTU: \d+|Entropy .*/,
];

function readAs(into: IsisCursor, text: string): void {
  if (CISCO_ISIS.read(text, into) !== text.length) reject();
}

export const CISCO_ISIS: Dialect = Dialect.of({
  name: NAME,
  vendors: [['IOS XR', /CPU0:|\(Level-\d\)|IP-Extended/], ['IOS']],
  cursor: IsisCursor,
  openers: [
    [
      /<lsp> ?(\*?) ?(0x[\da-f]+) (0x[\da-f]+) (\d+)(?: ?\(\d+\))?(?: ?\/ ?\S+)? (\d)\/\d\/(\d)(?: \(\d+\))?$/,
      startLsp,
    ],
    /TLV code: \d+ length: \d+$/,
  ],
  rules: CISCO_RULES,
});

export const NX_OS_ISIS = Dialect.of({
  name: NAME,
  vendors: [['NX-OS']],
  cursor: IsisCursor,
  openers: [[/<lsp> ?(\*?) ?(0x[\da-f]+) (0x[\da-f]+) (?:(\d+)|\(\d+\)) (\d)\/\d\/(\d)\/\d$/, startLsp]],
  rules: [
    [
      /(?:MT TopoId: )?TopoId: <n> Att: (\d) Ol: (\d)/,
      (into, id, attached, overloaded) => addTopology(into, id, overloaded === '1', attached === '1'),
    ],
    [/(?:MT-IPv6 Prefx: )?TopoId: <n>$/, (into, id) => (into.topology = topologyNamed(id))],
    [/(?:Extended I[SP]|IPv6 Prefix):/, (into) => (into.topology = undefined)],
    [
      /(?:MtExtend IS: )?<node> Metric: <n>/,
      (into, node, metric) => into.startNeighbor(node, metric, { topology: into.topology }),
    ],
    [
      /<prefix> Metric: <n>(?: \((\w)(?:\/(\w))?\))?/,
      (into, text, metric, way, origin) =>
        into.startPrefix(
          text,
          metric,
          `${way === 'D' ? 'down' : ''} ${origin === 'E' ? 'external' : ''}`,
          into.topology,
        ),
    ],
    ...SHARED_RULES,
    /Instance: 0x.*|Digest Offset:.*|Unknown (?:Sub-)?TLV:.*/,
  ],
});
