// OSPF as Junos prints it: a row for each LSA's header, and its content below.
import { Dialect } from '../text/dialect.js';
import { hexadecimal, ipv4, reject, unsigned } from '../text/values.js';
import { linkTypeNamed, lsTypeNamed, OspfCursor } from './cursor.js';
import { OPAQUE_RULES } from './opaque.js';
import { ageOf, LSA_RULES, NAME, setMetric } from './shared-rules.js';

/** The TLVs that hold others. Any other has its value behind it, or on the next line. */
const JUNOS_CONTAINERS =
  /^(?:Link|Extended .*|(?:Prefix|(?:LAN )?Adjacency) Sid|SR-Algorithm|SID\/Label(?: Range)?|UnRsvBW)$/i;

function startJunosTlv(into: OspfCursor, name: string, value: string): void {
  const line = value ? `${name}: ${value}` : name;
  if (name === 'Invalid') into.skipBlock();
  else if (!value && !JUNOS_CONTAINERS.test(name)) into.carry = `${name}:`;
  else if (JUNOS_OSPF.read(line, into) !== line.length) reject();
}

export const JUNOS_OSPF: Dialect = Dialect.of({
  name: NAME,
  vendors: [['Junos']],
  cursor: OspfCursor,
  openers: [
    [
      /OSPF(3)? (?:link state )?database, Area <ip>|OSPF(3)? (?:AS SCOPE|Link-Local) link state database.*/,
      (into, v3, area, alsoV3) => {
        if (v3 || alsoV3 || into.process.isOspfv3) into.startProcess({ isOspfv3: v3 + alsoV3 !== '' });
        into.startArea(area || '0');
      },
    ],
    [
      /(Router|Network|Summary|ASBRSum|Extern|NSSA|Opaq\w+) ?(\*?)<ip> <ip> (0x[\da-f]+) \*?(\d+) (?:0x[\da-f]+ )?(0x[\da-f]+) \d+$/,
      (into, type, own, id, router, sequence, age, checksum) => {
        into.startLsa({ type: lsTypeNamed(type), id, router, age: ageOf(age) });
        Object.assign(into.lsa, { sequence: hexadecimal(sequence) | 0, checksum: hexadecimal(checksum) });
        if (own) into.process.routerId = router;
      },
    ],
  ],
  rules: [
    [
      /id <ip>, data <ip>, Type \w+ \((\d)\)/,
      (into, id, data, type) => into.startLink({ type: linkTypeNamed(type), linkId: ipv4(id), linkData: ipv4(data) }),
    ],
    /(?:Topology|TOS) count: \d+|(?:Aging|Gen) timer.*|Installed .*|Last changed .*|Type ID Adv Rtr.*|(?:Area-)?Opaque (?:TE )?LSA$/,
    /Topology \S+ \(ID \d+\)(?: -> (?=Metric))?|Type: \w+, Node ID: .*|Metric: \d+, (?:Bi|Uni)directional/,
    [/bits <n>/, ({ lsa }, bits) => (lsa.flags = unsigned(bits, 8))],
    [/Type: ([12])(?=,)/, ({ lsa }, type) => (lsa.route.externalType = type === '1' ? 1 : 2)],
    [/TOS 0x0, metric:? <n>/, setMetric],
    [/([\w/ -]+) \(\d+\), length \d+: ?([^()]*)$/, startJunosTlv],
    ...LSA_RULES,
    ...OPAQUE_RULES,
  ],
});
