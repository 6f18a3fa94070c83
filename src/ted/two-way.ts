// The two-way check (RFC 2328 section 16.1, step 2b), made link by link so that parallel links fail one at a time.
import { commonPrefixLength, isIpv6 } from '../wire/address.js';
import type { LinkFact } from './facts.js';
import type { FeedState, Speaker } from './speaker.js';

/** Past this many parallel links with nothing to match on, they pair in order. */
const MAX_GUESSED = 64;

const equal = (a: unknown, b: unknown): boolean => a !== undefined && a === b;
const differ = (a: unknown, b: unknown): boolean => a !== undefined && b !== undefined && a !== b;

const namesItsPartner = (a: LinkFact, b: LinkFact): boolean => equal(a.given?.reverse, b.given?.id);
const addressesMeet = (a: LinkFact, b: LinkFact): boolean =>
  equal(a.remoteAddress, b.localAddress) || equal(a.localAddress, b.remoteAddress);
const identifiersMeet = (a: LinkFact, b: LinkFact): boolean =>
  equal(a.remoteId, b.localId) || equal(a.localId, b.remoteId);

/** Strongest first. Unnumbered links can all borrow one address, so identifiers come before addresses. */
const EVIDENCE = [
  namesItsPartner,
  (a: LinkFact, b: LinkFact) => identifiersMeet(a, b) && !contradict(a, b),
  addressesMeet,
];

/** Both ends name some other link. One end alone may simply be misconfigured, and the IGP forwards there anyway. */
function contradict(a: LinkFact, b: LinkFact): boolean {
  return (
    (differ(a.remoteAddress, b.localAddress) && differ(a.localAddress, b.remoteAddress)) ||
    (differ(a.remoteId, b.localId) && differ(a.localId, b.remoteId))
  );
}

function canPair(a: LinkFact, b: LinkFact): boolean {
  if (a.reason || b.reason) return namesItsPartner(a, b);
  const sameArea = !differ(a.area, b.area) || a.remoteAs !== undefined;
  return sameArea && !a.virtual === !b.virtual && (a.remoteAs === undefined) === (b.remoteAs === undefined);
}

/** Brings `peers` and `partners` up to date for the feed's reshaped speakers and their neighbours. */
export function pairLinks(feed: FeedState): void {
  for (const { peers, partners } of feed.reshaped) {
    peers.forEach((peer, index) => peer && (peer.peers[partners[index]!] = undefined));
  }
  for (const speaker of feed.reshaped) {
    speaker.peers = speaker.facts.links.map(() => undefined);
    speaker.partners = speaker.facts.links.map(() => -1);
    speaker.repeats = undefined;
  }
  for (const speaker of feed.reshaped) {
    if (!feed.holds(speaker)) continue;
    const { key, links } = speaker.facts;
    const seen = new Set<Speaker>();
    for (let index = 0; index < links.length; index++) {
      if (speaker.peers[index]) continue;
      const neighbor = feed.speakers.get(links[index]!.to);
      if (!neighbor || neighbor === speaker || seen.has(neighbor)) continue;
      seen.add(neighbor);
      // Always from the lower key, so that the outcome does not depend on which end changed last.
      if (key < neighbor.facts.key) pairBetween(speaker, neighbor);
      else pairBetween(neighbor, speaker);
    }
  }
}

function linksTowards({ facts }: Speaker, { facts: { key } }: Speaker): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < facts.links.length; index++) {
    const link = facts.links[index]!;
    if (link.to === key && (link.reason === undefined || link.given)) indexes.push(index);
  }
  return indexes;
}

function pair(near: Speaker, out: number, far: Speaker, back: number): void {
  near.peers[out] = far;
  near.partners[out] = back;
  far.peers[back] = near;
  far.partners[back] = out;
  near.repeats?.delete(out);
  far.repeats?.delete(back);
}

function pairBetween(near: Speaker, far: Speaker): void {
  const outward = linksTowards(near, far);
  const inward = linksTowards(far, near);
  if (outward.length + inward.length > 2) return pairParallel(near, outward, far, inward);
  if (outward.length !== 1 || inward.length !== 1) return;
  const a = near.facts.links[outward[0]!]!;
  const b = far.facts.links[inward[0]!]!;
  if (canPair(a, b) && (!contradict(a, b) || EVIDENCE.some((shows) => shows(a, b))))
    pair(near, outward[0]!, far, inward[0]!);
}

function pairParallel(near: Speaker, outward: number[], far: Speaker, inward: number[]): void {
  const pairWhere = (belongTogether: (a: LinkFact, b: LinkFact) => boolean): void => {
    for (const out of outward) {
      if (near.peers[out]) continue;
      const a = near.facts.links[out]!;
      const fits = (b: LinkFact): boolean => canPair(a, b) && belongTogether(a, b);
      const back = inward.find((index) => !far.peers[index] && fits(far.facts.links[index]!));
      if (back !== undefined) pair(near, out, far, back);
    }
  };
  const unpaired = (speaker: Speaker, indexes: number[]): LinkFact[] =>
    indexes.filter((index) => !speaker.peers[index]).map((index) => speaker.facts.links[index]!);

  for (const evidence of EVIDENCE) pairWhere(evidence);
  if (Math.max(outward.length, inward.length) <= MAX_GUESSED) {
    // Without TE, the ends of a numbered link are still in one subnet: the closest addresses pair first.
    const lengths = unpaired(near, outward).flatMap((a) => unpaired(far, inward).map((b) => closeness(a, b)));
    for (const length of [...new Set(lengths)].sort((a, b) => b - a)) {
      pairWhere((a, b) => !contradict(a, b) && closeness(a, b) === length);
    }
  }
  pairWhere((a, b) => !contradict(a, b));
  markRepeats(
    near,
    far,
    outward.filter((out) => near.peers[out]),
  );
}

/** One interface can be in two areas (RFC 5185), and is still one link. The word of either end is enough. */
function markRepeats(near: Speaker, far: Speaker, paired: number[]): void {
  const pairs = paired.map((out) => ({ out, a: near.facts.links[out]!, b: far.facts.links[near.partners[out]!]! }));
  for (const { out, a, b } of pairs) {
    const first = pairs.find((other) => other.out === out || sameInterface(other.a, a) || sameInterface(other.b, b))!;
    if (first.out === out || a.given || first.a.virtual) continue;
    (near.repeats ??= new Set()).add(out);
    (far.repeats ??= new Set()).add(near.partners[out]!);
  }
}

type Interface = Pick<LinkFact, 'localId' | 'localAddress' | 'localIpv6Address'>;

const ipv4Of = ({ localAddress }: Interface): string | undefined =>
  localAddress && !isIpv6(localAddress) ? localAddress : undefined;
const ipv6Of = (link: Interface): string | undefined => (ipv4Of(link) ? link.localIpv6Address : link.localAddress);

/** Whether two links of one router leave by the same interface: something says so, and nothing says otherwise. */
export function sameInterface(a: Interface, b: Interface): boolean {
  if (differ(a.localId, b.localId) || differ(ipv4Of(a), ipv4Of(b)) || differ(ipv6Of(a), ipv6Of(b))) return false;
  return equal(a.localId, b.localId) || equal(ipv4Of(a), ipv4Of(b)) || equal(ipv6Of(a), ipv6Of(b));
}

function closeness(a: LinkFact, b: LinkFact): number {
  return a.localAddress && b.localAddress ? commonPrefixLength(a.localAddress, b.localAddress) : 0;
}
