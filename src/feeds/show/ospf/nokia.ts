// OSPF as SR OS prints it: two labels to a line, and a number behind those of each link.
import { Dialect } from '../text/dialect.js';
import { linkTypeNamed, OspfCursor } from './cursor.js';
import { OPAQUE_RULES } from './opaque.js';
import { ageOf, LSA_RULES, NAME, setLinkData, setLinkId, setRoles } from './shared-rules.js';

export const NOKIA_OSPF = Dialect.of({
  name: NAME,
  vendors: [['Nokia SR OS']],
  cursor: OspfCursor,
  openers: [
    [
      /(?:Rtr (\S+) )?OSPF(?:v(\d))? (?:\(|Instance )?(\d+)?\)? ?(?:Opaque )?Link State Database \(Type.*/,
      (into, router, version, name) =>
        into.startProcess({
          name: name || undefined,
          vrf: /^(?:Base)?$/i.test(router) ? undefined : router,
          isOspfv3: version === '3',
        }),
    ],
    [
      /Area Id: (\S+)(?= Adv Router Id)/,
      (into, area) => {
        into.startArea(/^N\/A$/i.test(area) ? '0' : area);
        into.startLsa();
      },
    ],
  ],
  rules: [
    [/LSA Type: <rest>/, (into, name) => into.setType(name)],
    [/Age: <n>/, ({ lsa }, age) => (lsa.age = ageOf(age))],
    [/Flags: ([a-z ]*?)(?= ?Link Count)/, setRoles],
    [/Link Type \(\d+\): <rest>/, (into, name) => into.startLink({ type: linkTypeNamed(name) })],
    [/(?:(?:DR|Nbr) Rtr Id|Network) \(\d+\): <ip>/, setLinkId],
    [/(?:I\/F (?:Address|Index)|Mask) \(\d+\): ([\d.]+)/, setLinkData],
    /No of (?:TOS \(\d+\)|Adj Rtrs): \d+|Options:.*|Network Mask: N\/A|[\w ]+ LSA(?: for .*)?$|Advertisement:|No\. of .*/,
    ...LSA_RULES,
    ...OPAQUE_RULES,
  ],
});
