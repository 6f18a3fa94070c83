// IS-IS as SR OS prints it: each field of an entry on a line of its own.
import { addLocalAddress, expectSrlgs } from '../attributes.js';
import { setDefinitionFlags } from '../flex-algorithms.js';
import { Dialect } from '../text/dialect.js';
import { algorithm, flags, maskLength, reject, unsigned } from '../text/values.js';
import { IsisCursor } from './cursor.js';
import { addTopology, expectLsps, NAME, SHARED_RULES, topologyNamed } from './shared-rules.js';

function startNokiaLsp(into: IsisCursor, id: string, level: string): void {
  into.startLevel(level);
  into.startLsp(id);
}

function startNokiaPrefix(into: IsisCursor, text: string): void {
  const { metric, length, down, external, algorithm: number } = into.coming;
  const words = `${down ? 'down' : ''} ${external ? 'external' : ''}`;
  into.coming = {};
  if (number) into.startLocator(text, String(metric), algorithm(number), down ?? false, into.topology);
  else into.startPrefix(text.includes('/') ? text : `${text}/${length}`, String(metric), words, into.topology);
}

export const NOKIA_ISIS = Dialect.of({
  name: NAME,
  vendors: [['Nokia SR OS']],
  cursor: IsisCursor,
  openers: [
    [/LSP ID: <lsp> Level: L([12])$/, startNokiaLsp],
    [/TE IS Nbrs:$/, (into) => into.startTlv()],
  ],
  rules: [
    [/Sequence: <n>/, ({ lsp }, sequence) => (lsp.sequence = unsigned(sequence))],
    [/Checksum: <n>/, ({ lsp }, checksum) => (lsp.checksum = unsigned(checksum))],
    [/Lifetime: <n>/, ({ lsp }, seconds) => (lsp.lifetimeSeconds = unsigned(seconds))],
    [/SYS ID: ([\da-f.]{14})/, ({ lsp }, id) => (lsp.systemId = id.toLowerCase())],
    [
      /Attributes: (.*?)(?= Max Area|$)/,
      ({ top }, bits) => Object.assign(top, { overloaded: /OV/.test(bits), attached: /ATT/.test(bits) }),
    ],
    [
      /(?:MT IS Nbrs|(?:TE |MT )?IP(?:v[46])? Reach\.?|IS Neighbors|Internal Reach|External Reach|SRv6 Locator):$/,
      (into) => into.startTlv(),
    ],
    [/MT ID: <n>$/, (into, id) => (into.topology = topologyNamed(id))],
    [
      /MT ID: <n> <rest>/,
      (into, id, bits) => addTopology(into, id, /overload|\bO\b/i.test(bits), /att|\bA\b/i.test(bits)),
    ],
    // The metric follows a neighbour, and comes before a prefix.
    [/Nbr: <node>$/, (into, node) => (into.carry = `Nbr: ${node}`)],
    [
      /Nbr: <node> Default Metric: <n>/,
      (into, node, metric) => into.startNeighbor(node, metric, { topology: into.topology }),
    ],
    [
      /(?:Default )?Metric: (?:\(([^)]*)\) )?<n>/,
      (into, bits, metric) =>
        (into.coming = {
          metric: unsigned(metric),
          down: /D/.test(bits) || undefined,
          external: /E/.test(bits) || undefined,
        }),
    ],
    [
      /Control Info:([^,]*), prefLen <n>/,
      ({ coming }, bits, length) => Object.assign(coming, { length, down: /D/.test(bits) }),
    ],
    [/Algo: <n>$/, ({ coming }, number) => (coming.algorithm = number)],
    [/Flags: (M?)$/, setDefinitionFlags],
    [/Prefix: ([\da-f:./]+)/, startNokiaPrefix],
    [/Neighbor: <node>/, (into, node) => into.startNeighbor(node, String(into.coming.metric), { narrow: true })],
    [/IP Mask: <ip>/, (into, mask) => startNokiaPrefix(into, `${into.content.addresses.pop()}/${maskLength(mask)}`)],
    [
      /Prefix-SID (?:Index|Label): <n>, Algo: <n>, Flags:<rest>/,
      (into, value, number, text) => into.addPrefixSid(value, algorithm(number), text),
    ],
    [/AttrFlags: <rest>/, (into, text) => into.setPrefixFlags(text)],
    [
      /(?:LAN-)?Adj-SID: Flags: (\S*) Weight: <n> (?:(?:Sys|Nbr)\w*: <word> )?Label: <n>/,
      (into, text, weight, neighbor, value) => into.addAdjacencySid(value, text, weight, neighbor),
    ],
    [/TE APP LINK ATTR:$/, (into) => into.startApplication()],
    [
      /SABML-flag: (Non-)?Legacy SABM-flags:<rest>/,
      (into, not, letters) => {
        into.mask.legacy = not === '';
        into.addApplications(
          [0, 1, 2, 3].filter((bit) => flags(letters, 'RSFX') & (0x80 >> bit)),
          [],
        );
      },
    ],
    [/IPv6 Addr: <ip>/, addLocalAddress],
    [/TE SRLGs:$/, (into) => into.startTlv()],
    [/SRLGs: <node>$/, (into, node) => into.startSrlgs(node, '')],
    [/Num SRLGs: \d+/, expectSrlgs],
    [/^(\d+)$/, ({ list }, value) => (list ?? reject())(value, NaN)],
    [/(?:Node|Link) MSD(?: Cap)?: BMI: <n>/, (into, depth) => into.setMsd(depth)],
    [/Level \(\d\) LSP Count: <n>/, expectLsps],
    ...SHARED_RULES,
    /(?:Version|Pkt Type|Pkt Ver|Max Area|SysID Len|Used Len|Alloc Len|Sub TLV Len|Instance Id|ITID|Virtual Flag): \d+/,
    /(?:TLVs|Supp Protocols|MT Topology|Router ID|I\/F Addresses(?: IPv6)?|Sub TLV|TE Router ID v6):$|(?:TE Node|SR) Cap:.*|ERLD: \d+|AdminTag.*|(?:Delay|Expense|Error) Metric:.*/,
    /(?:[\w -]+: )?[\w/]+ = .*/,
  ],
});
