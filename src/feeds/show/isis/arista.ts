// IS-IS as Arista EOS prints it.
import { standardApplications } from '../attributes.js';
import { setDefinitionFlags } from '../flex-algorithms.js';
import { Dialect } from '../text/dialect.js';
import { algorithm, unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { addTopology, NAME, SHARED_RULES, topologyNamed } from './shared-rules.js';

export const ARISTA_ISIS = Dialect.of({
  name: NAME,
  vendors: [['Arista']],
  cursor: IsisCursor,
  openers: [
    [
      /(?:[HU] ?){0,2}(?<![HU])<lsp> (\d+) (\d+) (\d+) (?:\d+ )?L[12L]+ (?:([\da-f.]{14})\.\S+ )?<([^>]*)>$/,
      (into, id, sequence, checksum, lifetime, systemId, bits) => {
        into.endLsp();
        const header = {
          sequence: unsigned(sequence),
          checksum: unsigned(checksum),
          lifetimeSeconds: unsigned(lifetime),
        };
        const content = into.startLsp(id, { ...header, systemId: systemId.toLowerCase() || undefined });
        Object.assign(content, { attached: /att/i.test(bits), overloaded: /overload/i.test(bits) });
      },
    ],
  ],
  rules: [
    [
      /IS Neighbor(?: \(([^)]*)\))?: <node> Metric: <n>/,
      (into, kind, node, metric) =>
        into.startNeighbor(node, metric, /narrow/i.test(kind) ? { narrow: true } : { topology: topologyNamed(kind) }),
    ],
    [
      /Reachability(?: \(([^)]*)\))?: <prefix> Metric: <n><rest>/,
      (into, kind, text, metric, words) => into.startPrefix(text, metric, words, topologyNamed(kind)),
    ],
    [
      /(?:LAN-)?Adj-sid: <n> flags: \[([^\]]*)\] weight: <n>(?: system ID: <word>)?/,
      (into, value, text, weight, neighbor) => into.addAdjacencySid(value, text, weight, neighbor),
    ],
    [
      /SR Prefix-SID: <n> Flags: \[([^\]]*)\] Algorithm: <n>/,
      (into, value, text, number) => into.addPrefixSid(value, algorithm(number), text),
    ],
    [
      /Standard applications: \[L\]<rest>/,
      (into, names) => ((into.mask.legacy = true), into.addApplications(standardApplications(names), [])),
    ],
    [/(.*)Shared Risk Link Group: Neighbor <node>/, (into, kind, node) => into.startSrlgs(node, kind)],
    [
      /Router Capabilities: Router Id: <ip> Flags: \[([^\]]*)\]/,
      (into, id, text) => into.startCapability(id, /S/.test(text)),
    ],
    [/Base MPLS imposition \(MSD type 1\): <n>/, (into, depth) => into.setMsd(depth)],
    [
      /Topology: <n>(?: \([^)]*\))?<rest>/,
      (into, id, bits) => addTopology(into, id, /overload/i.test(bits), /att/i.test(bits)),
    ],
    [/(SRv6 Locator: \S+ Topology: \d+)$/, (into, line) => (into.carry = line)],
    [
      /SRv6 Locator: <prefix> Topology: <n> Metric: <n> Algorithm: <n> Flags: \[([^\]]*)\]/,
      (into, text, topology, metric, number, letters) =>
        into.startLocator(text, metric, algorithm(number), letters.includes('D'), topologyNamed(topology)),
    ],
    [/Flags: <rest>/, setDefinitionFlags],
    [/Time remaining until refresh.*/, ({ lsp }) => (lsp.isOwn = true)],
    ...SHARED_RULES,
    /Remaining lifetime received.*|LSP (?:generation|received) .*|Maximum SID depth:$|[\w .-]+ \(MSD type \d+\):.*|SR Capability:.*/,
    /Unsupported (?:sub-)?TLV:.*|Area leader .*|Authentication mode:.*/,
  ],
});
