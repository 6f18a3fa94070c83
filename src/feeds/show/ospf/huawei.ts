// OSPF as Huawei prints it. The body of a TE LSA comes as hexadecimal bytes.
import { Dialect } from '../text/dialect.js';
import { ipv4 } from '../text/values.js';
import { LS_TYPE, lsTypeNamed, OspfCursor } from './cursor.js';
import { OPAQUE_RULES } from './opaque.js';
import { ageOf, LSA_RULES, NAME, setLinkData, setLinkId, setRoles } from './shared-rules.js';

export const HUAWEI_OSPF = Dialect.of({
  name: NAME,
  vendors: [['Huawei']],
  cursor: OspfCursor,
  openers: [
    [/OSPF Process (\S+) with Router ID <ip>/, (into, name, routerId) => into.startProcess({ name, routerId })],
    [
      /Type: (Router|Network|Sum-Net|Sum-Asbr|External|NSSA|Opq-\w+)$/,
      (into, name) => into.startLsa({ type: lsTypeNamed(name) }),
    ],
  ],
  rules: [
    [/Area: <ip>/, (into, area) => into.startArea(area)],
    [/Ls age: <n>/, ({ lsa }, age) => (lsa.age = ageOf(age))],
    [/Options: <rest>/, setRoles],
    [
      /(?:\* )?Link ID: <ip>/,
      (into, id) => (into.lsa.type === LS_TYPE.router ? into.startLink({ linkId: ipv4(id) }) : setLinkId(into, id)),
    ],
    [/Data: <ip>/, setLinkData],
    /Link State Database$|Priority: [a-z]+|AS External Database|Type LinkState ID.*/,
    [/(?:Router|Network|Sum-Net|Sum-Asbr|External|NSSA|Opq-\w+) <ip> <ip> .*/, (into) => into.startLsa()],
    ...LSA_RULES,
    ...OPAQUE_RULES,
  ],
});
