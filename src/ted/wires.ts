// Which advertised links are one wire. One fibre must never look like two, or disjoint paths would be a lie; nor two
// like one, or a link would be lost. Every judgement reads both ends alike, so that the two directions agree.
import { isIpv6 } from '../wire/address.js';
import type { LinkFact } from './facts.js';
import { igpOf } from './scope.js';
import type { Speaker } from './speaker.js';

/** One advertised link: a position among a speaker's facts. */
export interface End {
  speaker: Speaker;
  index: number;
}

export const factOf = ({ speaker, index }: End): LinkFact => speaker.facts.links[index]!;

export function farEndOf({ speaker, index }: End): End | undefined {
  const peer = speaker.peers[index];
  return peer && { speaker: peer, index: speaker.partners[index]! };
}

/** Above 0 for the same interface, below for another, and 0 where it cannot be told. The larger, the surer. */
export const EVIDENCE = { sameAddress: 4, otherInterface: -3, sameIdentifier: 2, otherIdentifier: -1 } as const;

type Interface = Pick<LinkFact, 'localId' | 'localAddress' | 'localIpv6Address' | 'maxBandwidth'>;

const ipv4Of = ({ localAddress }: Interface): string | undefined =>
  localAddress && !isIpv6(localAddress) ? localAddress : undefined;

/** One link-local address may serve every interface. */
function ipv6Of(link: Interface): string | undefined {
  const address = ipv4Of(link) ? link.localIpv6Address : (link.localAddress ?? link.localIpv6Address);
  return address?.startsWith('fe80:') ? undefined : address;
}

const differ = (a: unknown, b: unknown): boolean => a !== undefined && b !== undefined && a !== b;

/** Of two links of one router. Protocols number interfaces in their own ways, so there an address outranks a number. */
export function compareInterfaces(
  a: Interface,
  b: Interface,
  isOneProtocol: boolean,
  isBorrowed: (address: string) => boolean = () => false,
): number {
  if (isOneProtocol && differ(a.localId, b.localId)) return EVIDENCE.otherInterface;
  for (const addressOf of [ipv4Of, ipv6Of]) {
    const address = addressOf(a);
    if (differ(address, addressOf(b))) return EVIDENCE.otherInterface;
    if (address !== undefined && address === addressOf(b) && !isBorrowed(address)) return EVIDENCE.sameAddress;
  }
  if (differ(a.localId, b.localId)) return EVIDENCE.otherIdentifier;
  if (a.localId !== undefined && b.localId !== undefined) return EVIDENCE.sameIdentifier;
  return isOneProtocol && differ(a.maxBandwidth, b.maxBandwidth) ? EVIDENCE.otherIdentifier : 0;
}

/** Unnumbered links show the router's own address, or one address on several links of an area. */
function borrows(end: End, address: string): boolean {
  const { node, identities, links } = end.speaker.facts;
  const own = factOf(end);
  const sharesIt = (link: LinkFact): boolean =>
    link !== own && link.to === own.to && link.localAddress === address && link.area === own.area && !link.reason;
  return address === node.id || identities.includes(address) || links.some(sharesIt);
}

const protocolOf = (end: End): string =>
  factOf(end).given ? 'document' : igpOf({ ...end.speaker.feed.scope, area: factOf(end).area });

export function compareEnds(a: End, b: End): number {
  const isBorrowed = (address: string): boolean => borrows(a, address) || borrows(b, address);
  return compareInterfaces(factOf(a), factOf(b), protocolOf(a) === protocolOf(b), isBorrowed);
}

const surest = (verdicts: number[]): number => verdicts.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);

/** Of two links between the same nodes. */
function compareLinks(a: End, b: End): number {
  const [near, other, farA, farB] = [factOf(a), factOf(b), farEndOf(a), farEndOf(b)];
  if (near.given && other.given && a.speaker === b.speaker) return EVIDENCE.otherInterface;
  if (near.given && near.given.id === other.given?.id) return EVIDENCE.sameAddress;
  // RFC 5185 section 2.7: a multi-area adjacency gives the neighbour's address where others give their own.
  const namesFarEnd = ({ localAddress }: LinkFact, far: End | undefined): boolean =>
    localAddress !== undefined && far !== undefined && localAddress === factOf(far).localAddress;
  const isMultiArea = a.speaker === b.speaker && near.area !== other.area;
  if (isMultiArea && (namesFarEnd(near, farB) || namesFarEnd(other, farA))) return EVIDENCE.sameAddress;
  const verdict = surest([compareEnds(a, b), farA && farB ? compareEnds(farA, farB) : 0]);
  return verdict === 0 && near.outOfBand !== other.outOfBand ? EVIDENCE.otherInterface : verdict;
}

export interface Wire {
  /** The preferred one first. */
  ends: End[];
  /** It may be one of the other wires, and nothing tells. */
  isInDoubt: boolean;
}

const graphOf = (end: End): string => `${factOf(end).area} ${factOf(end).topologies?.[0]?.id ?? 0}`;
const isListedWith = (a: End, b: End): boolean => a.speaker === b.speaker && graphOf(a) === graphOf(b);
const compareWith = (wire: Wire, end: End): number => surest(wire.ends.map((known) => compareLinks(known, end)));

/** Sorts the usable links from one node to one neighbour into wires. */
export function findWires(ends: End[]): Wire[] {
  if (ends.length === 1) return [{ ends, isInDoubt: false }];
  const wires: Wire[] = [];
  for (let waiting = inCommonOrder(ends); waiting.length > 0;) {
    // One speaker's entries in one graph are different wires, unless they repeat an identifier.
    const first = waiting[0]!;
    const batch = waiting.filter((end) => isListedWith(end, first));
    waiting = waiting.filter((end) => !isListedWith(end, first));
    const free = new Set(wires);
    const join = (wire: Wire | undefined, end: End): boolean =>
      wire !== undefined && wire.ends.push(end) > 0 && free.delete(wire);
    const open = batch.filter(
      (end) =>
        !join(
          [...free].find((wire) => compareWith(wire, end) > 0),
          end,
        ),
    );
    const doubts = open.map((end) => [...free].filter((wire) => compareWith(wire, end) === 0));
    open.forEach((end, at) => {
      const rivals = doubts[at]!;
      const claimants = doubts.filter((others) => others.includes(rivals[0]!)).length;
      const twin = rivals.find((wire) => free.has(wire) && isEvidentTwin(wire, end, claimants === rivals.length));
      const repeated = wires.find((wire) =>
        wire.ends.some((known) => isListedWith(known, end) && compareLinks(known, end) > 0),
      );
      if (twin) join(twin, end);
      else if (repeated) repeated.ends.push(end);
      else wires.push({ ends: [end], isInDoubt: rivals.some((wire) => free.has(wire) && !wire.isInDoubt) });
    });
  }
  return wires;
}

/**
 * With nothing to match on, two reports of one graph still list the same adjacencies. So do two graphs of one protocol,
 * such as both levels, where each has as many as the other.
 */
function isEvidentTwin({ ends }: Wire, end: End, areAsMany: boolean): boolean {
  // A router has one link into a LAN, whichever protocol tells of it.
  if (areAsMany && (end.speaker.isLan || end.speaker.peers[end.index]?.isLan)) return true;
  return ends.some((known) => protocolOf(known) === protocolOf(end) && (areAsMany || graphOf(known) === graphOf(end)));
}

/** The wire that a link which cannot be used merely tells of again, if any. */
export function wireRepeatedBy(end: End, wires: Wire[]): Wire | undefined {
  const isSame = (wire: Wire): boolean => {
    if (wire.ends.some((known) => isListedWith(known, end))) return false;
    const verdict = compareWith(wire, end);
    return verdict > 0 || (verdict === 0 && !farEndOf(end) && isEvidentTwin(wire, end, false));
  };
  return wires.find(isSame);
}

/** By feed, then as the end with the lower id lists them. */
export function inCommonOrder(ends: End[]): End[] {
  const keyed = ends.map((end) => {
    const far = farEndOf(end);
    return { end, by: far && far.speaker.nodeId! < end.speaker.nodeId! ? far : end };
  });
  // TE links come first: of a wire in two areas, the one that has them shows the true addresses.
  const lacksTe = ({ end, by }: (typeof keyed)[number]): number =>
    +(factOf(by).maxBandwidth === undefined && factOf(by).remoteAddress === undefined && !factOf(end).given);
  keyed.sort(
    (a, b) => a.by.speaker.feed.rank - b.by.speaker.feed.rank || lacksTe(a) - lacksTe(b) || a.by.index - b.by.index,
  );
  return keyed.map(({ end }) => end);
}

/**
 * Whether a router's link towards these routers may be the same wire as one of another shape, a LAN against a direct
 * link or against another LAN, that a preferred feed shows. Within one feed, only its address can say so.
 */
export function mayRepeatOtherShape(end: End, towards: (string | undefined)[], siblings: Speaker[]): boolean {
  const own = end.speaker.peers[end.index]!;
  return siblings.some((speaker) => {
    const isPreferred = speaker.feed.rank < end.speaker.feed.rank;
    if (!isPreferred && (speaker !== end.speaker || own.isLan)) return false;
    return speaker.peers.some((peer, index) => {
      if (!peer || !(peer.isLan || own.isLan) || peer.isInDoubt || !speaker.isUp(index)) return false;
      const leadsThere = (router: Speaker | undefined): boolean =>
        router !== undefined && router !== speaker && towards.includes(router.nodeId);
      if (!(peer.isLan ? peer.peers.some(leadsThere) : leadsThere(peer))) return false;
      const verdict = compareEnds({ speaker, index }, end);
      return isPreferred ? verdict >= 0 && !factOf(end).outOfBand : verdict === EVIDENCE.sameAddress;
    });
  });
}
