// OSPF in Cisco's form, which FRR and Arista have kept.
import { Dialect, type Rule } from '../text/dialect.js';
import { unsigned } from '../text/values.js';
import { linkTypeNamed, LS_TYPE, lsTypeNamed, OspfCursor } from './cursor.js';
import { linkOf, OPAQUE_RULES, setFlags } from './opaque.js';
import { ageOf, LSA_RULES, NAME, setLinkData, setLinkId, setRoles } from './shared-rules.js';

const vrfOf = (name: string): string | undefined => (/^(?:default|)$/i.test(name) ? undefined : name);

export const CISCO_RULES: Rule<OspfCursor>[] = [
  [/LS Type: <rest>/, (into, name) => into.setType(name)],
  [
    /Link connected to: <rest>/,
    (into, name) =>
      into.lsa.type === LS_TYPE.router
        ? into.startLink({ type: linkTypeNamed(name) })
        : (linkOf(into).type = linkTypeNamed(name)),
  ],
  [/\(Link ID\)[^:]*: <ip>/, setLinkId],
  [/\(Link Data\)[^:]*: <ip>/, setLinkData],
  /Number of (?:TOS|MTID) metrics: \d+|(?:Options|LS Flags):.*|Opaque-Info:.*/,
  [/(Area Border Router|AS Bo(?:undary|rder) Router)$/, setRoles],
  ...LSA_RULES,
  [
    /Flags: <n>(?:: [a-z ]+)?$/,
    (into, byte) => (into.lsa.opaque ? setFlags(into, byte) : (into.lsa.flags = unsigned(byte, 8))),
  ],
  [/MTID: <n>$/, ({ sid }, id) => sid && (sid.topology = unsigned(id, 8) || undefined)],
  ...OPAQUE_RULES,
  /(?:TOS|MTID):? \d+(?: Metrics?: \d+)?$|Routing Bit Set.*|Adv Router is not-reachable.*|Delete flag is set.*|Virtual Link End ?point|Unconditional NSSA translator/,
  /Unknown Sub-?TLV.*|Link ID ADV Router.*|Opaque-Type\/Id ADV.*/,
  [
    /Wrong (?:Lan-)?Adjacency SID TLV size.*/,
    (into) => into.remark('FRR 8.4 prints no adjacency SIDs here; "show ip ospf mpls-te database verbose" has them'),
  ],
  [/<ip> \S+ \d+(?: \(DNA\))? 0x[\da-f]{8} 0x.*/, (into) => into.startLsa()],
];

export const CISCO_OPENERS: Rule<OspfCursor>[] = [
  [
    /OSPF(v3)?(?: \S+ address-family \w+| Router with ID) ?\((?:router-id )?<ip>\)(?: ?\((?:Process|Instance) ID ([^\s,)]+)\)?)?,?(?: ?\(?VRF ([^\s)]+))?\)?/,
    (into, v3, routerId, name, vrf) =>
      into.startProcess({ routerId, name: name || undefined, vrf: vrfOf(vrf) ?? into.vrf, isOspfv3: v3 !== '' }),
  ],
  [/VRF Name: <word>$/, (into, vrf) => (into.vrf = vrfOf(vrf))],
  [
    /([\w -]{0,40}(?:Link States|Opaque-LSA))(?: \(Area ([\d.]+)[^)]*\))?$/,
    (into, kind, area) => {
      into.endLsa();
      into.headingType = lsTypeNamed(kind);
      if (area) into.startArea(area);
    },
  ],
  [/LS age: (MAXAGE|\d+)(?=$| ?\()/, (into, age) => into.startLsa({ age: ageOf(age) })],
];

export const CISCO_OSPF = Dialect.of({
  name: NAME,
  vendors: [
    ['FRR', /LS Flags: 0x|Opaque-LSA|Seq# +CkSum/],
    ['NX-OS', /Process ID [^\s,]+ VRF /],
    ['IOS XR', /CPU0:|Opaque Link Area|, VRF |in bytes\/sec|\d\.\d{3} [A-Z]{3,4}$/m],
    ['Arista', /Instance ID/],
    ['IOS'],
  ],
  cursor: OspfCursor,
  openers: CISCO_OPENERS,
  rules: CISCO_RULES,
});
