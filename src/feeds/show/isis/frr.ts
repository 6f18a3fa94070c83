// IS-IS as FRR prints it.
import { setDefinitionFlags } from '../flex-algorithms.js';
import { Dialect, type Rule } from '../text/dialect.js';
import { address, algorithm, reject, unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { addAlgorithms, addTopology, expectLsps, NAME, startLsp, SHARED_RULES, topologyNamed } from './shared-rules.js';

const setLanNeighbor = (into: IsisCursor, name: string): unknown =>
  ((into.neighbor?.adjacencySids?.at(-1) ?? reject()).neighbor = name);

export const FRR_HEADER: Rule<IsisCursor> = [
  /<lsp> ?(\*?) \d+ (0x[\da-f]+) (0x[\da-f]+) (?:(\d+)|\(\d+\)) (\d)\/\d\/(\d)$/,
  startLsp,
];

export const FRR_RULES: Rule<IsisCursor>[] = [
  [
    /(Extended|MT|IS) Reachability: <node> \(Metric: <n>\)<rest>/,
    (into, kind, node, metric, topology) =>
      into.startNeighbor(node, metric, kind === 'IS' ? { narrow: true } : { topology: topologyNamed(topology.trim()) }),
  ],
  [
    /(?:Extended |MT )?IP(?:v6)? Reachability: <prefix> \(Metric: <n>\)<rest>/,
    (into, text, metric, words) =>
      into.startPrefix(text, metric, words, topologyNamed(words.trim().split(' ').at(-1)!)),
  ],
  // FRR has locators for algorithm 0 alone, and does not print it.
  [
    /SRv6 Locator: <prefix> \(Metric: <n>\)( D-flag)? ?(\S*)(?: Algorithm: <n>)?/,
    (into, text, metric, down, topology, number) =>
      into.startLocator(text, metric, algorithm(number || '0'), down !== '', topologyNamed(topology)),
  ],
  [/Flags: (0x[\da-f]+)$/, setDefinitionFlags],
  [/IPv[46] Interface Address: <ip>/, ({ top }, text) => top.addresses.push(address(text))],
  [
    /(?:Lan-)?Adjacency-SID: <n>, Weight: <n>, Flags: <rest>/,
    (into, value, weight, text) => into.addAdjacencySid(value, text, weight),
  ],
  [/Neighbor-ID: <word>/, setLanNeighbor],
  [
    /SR Prefix-SID (?:Index|Label): <n>, Algorithm: <word>, Flags:<rest>/,
    (into, value, number, text) => into.addPrefixSid(value, algorithm(number), text),
  ],
  [/(\d+): (?:SPF|Strict SPF|Flex-Algo|Unknown.*)$/, addAlgorithms],
  [/Node Maximum SID Depth: <n>/, ({ capability }, depth) => (capability.msd ??= unsigned(depth, 8))],
  [
    /MT Router Info: (\S+)<rest>/,
    (into, name, bits) => addTopology(into, name, /overload/i.test(bits), /attached/i.test(bits)),
  ],
  [/<n> LSPs$/, expectLsps],
  ...SHARED_RULES,
  /Sub-?(?:Sub-)?TLVs:$|Purge originator.*|Generator: .*|Received-From: .*/,
];

export const FRR_ISIS = Dialect.of({
  name: NAME,
  vendors: [['FRR']],
  isHighWordFirst: true,
  cursor: IsisCursor,
  openers: [FRR_HEADER],
  rules: FRR_RULES,
});
