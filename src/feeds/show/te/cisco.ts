// Cisco's two TE databases: that of RSVP-TE, and that of segment routing.
import { isIpv6 } from '../../../wire/address.js';
import {
  addLocalAddress,
  addRate,
  addRemoteAddress,
  expectGroupWords,
  expectUnreserved,
  LINK_RULES,
} from '../attributes.js';
import { Dialect } from '../text/dialect.js';
import { address, algorithm, mplsLabel, rate, unsigned } from '../text/values.js';
import { inIsisLevel, inOspfArea, keyOf, type Membership, TeCursor } from './cursor.js';
import { addAlgorithms, addSrgb, setIgpMetric } from './shared-rules.js';

/** From "ospf 1 area 0" or "IS-IS 1 level-2". Older releases print neither, and the form of the ID tells the protocol. */
function ciscoMembership(id: string, isLan: boolean, scope: string): Membership {
  const key = keyOf(id, isLan);
  if (/^[\d.]{7,15}$/.test(id)) return inOspfArea(/area ([\d.]+)/i.exec(scope)?.[1] ?? '0', key);
  return inIsisLevel(/level-([12])/i.exec(scope)?.[1] ?? '2', key);
}

/** IOS XR writes the mask like an IPv6 address, with group 0 last. */
function setGroupsFromMask(into: TeCursor, text: string): void {
  const [head = [], tail] = text.split('::').map((part) => part.split(':').filter(Boolean));
  const zeros = Array<string>(tail ? Math.max(0, 16 - head.length - tail.length) : 0).fill('0');
  const digits = [...head, ...zeros, ...(tail ?? [])].map((group) => group.padStart(4, '0')).join('');
  const words = digits.padStart(8 * Math.ceil(digits.length / 8), '0').match(/.{8}/g) ?? [];
  expectGroupWords(into, words.reverse().join(' '), into.attributes);
}

/** The columns are what is allocated, and what is left of the global pool and of the sub-pool. */
function addGlobalPool(into: TeCursor, priority: string, kbps: string): void {
  if (priority === '0') expectUnreserved(into);
  addRate(into, priority, `${kbps} kbps`);
}

export const CISCO_RSVP = Dialect.of({
  name: 'TE topology',
  vendors: [['IOS XR', /CPU0:|My_BC_Model|Physical BW/], ['IOS']],
  cursor: TeCursor,
  openers: [
    /My_System_id:.*/,
    [
      /IGP Id: <word>,(?: MPLS TE Id: <ip>)?(?: (Router|Network) Node)?<rest>/,
      (into, id, teRouterId, kind, scope) => {
        const isLan = /network/i.test(kind);
        into.select(undefined);
        const memberships = [ciscoMembership(id, isLan, scope)];
        into.startNode({ isLan, memberships, teRouterId: teRouterId ? address(teRouterId) : undefined });
      },
    ],
  ],
  rules: [
    [
      /link\[ ?\d+ ?\]: (?:[\w-]+, )?(DR|Nbr IGP Id): <word>.*/,
      (into, kind, id) => into.startLink({ to: keyOf(id, /DR/i.test(kind) && !into.node.isLan) }),
    ],
    [/IGP metric: <n>/, setIgpMetric],
    [/(Nbr )?Intf Id: <n>/, (into, far, id) => into.setIdentifier(far ? 'remote' : 'local', unsigned(id))],
    [/(?:bw|TE-class)\[(\d)\]: \d+ (\d+)(?: \d+)?$/, addGlobalPool],
    [/Ext Admin Group:$/, () => {}],
    [/Value: 0x([\da-f:]+)$/, setGroupsFromMask],
    [
      /Adjacency-SID\[\d+\]: <n>, Flags: (.*?)(?: to Nbr.*)?$/,
      (into, label, text) => into.addAdjacencySid(label, text, '0'),
    ],
    [/SRGB Info: Start <n>, Size <n>/, addSrgb],
    [
      /TE Node-SID Index: <n>/,
      (into, index) => {
        into.startPrefix(`${into.node.teRouterId}/32`);
        into.addPrefixSid({ index: unsigned(index) }, 0, 'N');
      },
    ],
    ...LINK_RULES,
    /frag[_ ]id:? ?\d+|My_BC_Model.*|Signalling error.*|Global Pool.*|Total Allocated.*|BW \(kbps\).*|BC Model ID.*|BC\d.*/,
    /[\w ()]+: Not present|Length: \d+ bits|Attribute Names:.*|Switching Capability:.*|Segment-Routing(?: Adjacency-SIDs)?:.*/,
  ],
});

class PceCursor extends TeCursor {
  /** Whose IDs these are: the node's own, or those of one end of its link. */
  end: 'node' | 'local' | 'remote' = 'node';

  setMembership(membership: Membership): void {
    const { protocol, area, key } = membership;
    if (this.end !== 'node')
      return void Object.assign(this.openLink, this.end === 'local' ? { protocol, area } : { to: key });
    this.node.memberships.push(membership);
    this.node.isLan = key.startsWith('lan-');
  }
}

function addPcePrefixSid(into: PceCursor, host: string, label: string, kind: string, letters: string): void {
  into.startPrefix(`${host}/${isIpv6(host) ? 128 : 32}`);
  into.prefix!.isNode = /N/.test(letters);
  into.addPrefixSid({ label: mplsLabel(label) }, algorithm(kind), letters);
}

/** The topology of a segment routing head end, and of Cisco's PCE. */
export const CISCO_SR = Dialect.of({
  name: 'SR-TE topology',
  vendors: [['IOS XR', /CPU0:|topology database/], ['IOS']],
  cursor: PceCursor,
  openers: [
    /(?:PCE's|SR-TE) topology database.*/,
    [/Node \d+:?$/, (into) => ((into.end = 'node'), into.startNode({}))],
  ],
  rules: [
    [/Link\[\d+\]:/, (into) => ((into.end = 'local'), into.startLink({}))],
    [/local address <ip>/, addLocalAddress],
    [/remote address <ip>/, addRemoteAddress],
    [
      /(local|remote) (?:index|ID) <n>/,
      (into, side, id) => into.setIdentifier(/local/i.test(side) ? 'local' : 'remote', unsigned(id)),
    ],
    [/(Local|Remote) node:$/, (into, end) => (into.end = /local/i.test(end) ? 'local' : 'remote')],
    [/TE router ID: <ip>/, ({ end, node }, id) => end === 'node' && (node.teRouterId = address(id))],
    [/IPv6 router ID: <ip>/, ({ end, node }, id) => end === 'node' && node.addresses.push(address(id))],
    [/Host name: <rest>/, ({ end, node }, name) => end === 'node' && (node.name = name)],
    [
      /OSPF router ID: <ip>.*? area ID: ([\d.]+).*/,
      (into, id, area) => into.setMembership(inOspfArea(area, address(id))),
    ],
    [/ISIS system ID: <word> level-([12]).*/, (into, id, level) => into.setMembership(inIsisLevel(level, keyOf(id)))],
    [/Prefix <ip>, label <n> \(([^)]*)\)(?:.*?flags:(.*)|.*)/, addPcePrefixSid],
    [/SRGB Start: <n> Size: <n>/, addSrgb],
    [/^(\d+(?:, \d+)*)$/, addAlgorithms],
    [/Metric: IGP <n>/, setIgpMetric],
    [/TE <n>/, ({ openLink }, metric) => (openLink.teMetric = unsigned(metric))],
    [/(?:Delay|Latency) <n>/, ({ openLink }, delay) => (openLink.delayUs = unsigned(delay, 24))],
    [/Bandwidth: Total <rate>/, ({ openLink }, total) => (openLink.maxBandwidth = rate(total))],
    [/Reservable <rate>/, ({ openLink }, reservable) => (openLink.reservableBandwidth = rate(reservable))],
    [/Admin-groups: <rest>/, (into, words) => expectGroupWords(into, words, into.attributes)],
    [/(?:Adj SID: )?<n> \((un)?protected\)/, (into, label, not) => into.addAdjacencySid(label, not ? '' : 'B', '0')],
    ...LINK_RULES,
    /(?:Prefix SID|SRGB INFO|SR Algo INFO|SR Algo Participation):$|Num (?:Anycast|Prefix).*/,
  ],
});
