// The two-way check (RFC 2328 section 16.1, step 2b), made link by link so that parallel links fail one at a time.
import { commonPrefixLength } from '../wire/address.js';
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

/** Whether the remote address that `a` gives is not `b`'s, and is more likely than `b`'s to be on its subnet. */
function namesAnother(a: LinkFact, b: LinkFact): boolean {
  if (!differ(a.remoteAddress, b.localAddress) || a.remoteAddress === a.localAddress) return false;
  return a.localAddress === undefined || commonPrefixLength(a.localAddress, a.remoteAddress!) > closeness(a, b);
}

/** Both ends name some other link. A TE attribute that is merely wrong is a finding: the IGP forwards there anyway. */
function contradict(a: LinkFact, b: LinkFact): boolean {
  return (namesAnother(a, b) && namesAnother(b, a)) || (differ(a.remoteId, b.localId) && differ(a.localId, b.remoteId));
}

function canPair(a: LinkFact, b: LinkFact): boolean {
  if (a.reason || b.reason) return namesItsPartner(a, b);
  const sameArea = !differ(a.area, b.area) || a.remoteAs !== undefined;
  const sameKind = !a.virtual === !b.virtual && a.outOfBand === b.outOfBand;
  return sameArea && sameKind && (a.remoteAs === undefined) === (b.remoteAs === undefined);
}

/** Tells apart unnumbered links that all borrow one address. */
const areAlike = (a: LinkFact, b: LinkFact): boolean =>
  a.maxBandwidth === b.maxBandwidth && (a.topologies?.[0]?.id ?? 0) === (b.topologies?.[0]?.id ?? 0);

/** Brings `peers` and `partners` up to date for the feed's reshaped speakers and their neighbours. */
export function pairLinks(feed: FeedState): void {
  for (const { peers, partners } of feed.reshaped) {
    peers.forEach((peer, index) => peer && (peer.peers[partners[index]!] = undefined));
  }
  for (const speaker of feed.reshaped) {
    speaker.peers = speaker.facts.links.map(() => undefined);
    speaker.partners = speaker.facts.links.map(() => -1);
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
}

function pairBetween(near: Speaker, far: Speaker): void {
  const [ours, theirs] = [near.facts.areaAddresses, far.facts.areaAddresses];
  // FRR goes on listing such a neighbour after its area has changed, and takes no LSP from it.
  if (ours?.length && theirs?.length && !ours.some((address) => theirs.includes(address))) return;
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

  for (const evidence of EVIDENCE) {
    pairWhere((a, b) => evidence(a, b) && areAlike(a, b));
    pairWhere(evidence);
  }
  if (Math.max(outward.length, inward.length) <= MAX_GUESSED) {
    // Without TE, the ends of a numbered link are still in one subnet: the closest addresses pair first.
    const lengths = unpaired(near, outward).flatMap((a) => unpaired(far, inward).map((b) => closeness(a, b)));
    for (const length of [...new Set(lengths)].sort((a, b) => b - a)) {
      pairWhere((a, b) => !contradict(a, b) && closeness(a, b) === length && areAlike(a, b));
      pairWhere((a, b) => !contradict(a, b) && closeness(a, b) === length);
    }
  }
  pairWhere((a, b) => !contradict(a, b));
}

/** Unpairs the inter-AS links whose ends are in different feeds, and returns the speakers that had any. */
export function unpairAcrossFeeds(paired: Set<Speaker>): Speaker[] {
  for (const { peers, feed } of paired)
    peers.forEach((peer, index) => peer?.feed !== feed && (peers[index] = undefined));
  return [...paired];
}

/** An inter-AS link names its far end by TE router ID (RFC 5392 section 3.3.2), which may be in another domain. */
export function pairAcrossFeeds(feeds: readonly FeedState[]): Set<Speaker> {
  const open = feeds.flatMap((feed) =>
    [...feed.borders]
      .sort((a, b) => (a.facts.key < b.facts.key ? -1 : 1))
      .flatMap((speaker) => speaker.facts.links.map((fact, index) => ({ speaker, fact, index })))
      .filter(({ speaker, fact, index }) => fact.remoteAs !== undefined && !fact.reason && !speaker.peers[index]),
  );
  type Open = (typeof open)[number];
  const names = ({ fact: { to } }: Open, { speaker: { facts } }: Open): boolean =>
    to === facts.key || facts.identities.includes(to);
  const paired = new Set<Speaker>();
  for (const near of open) {
    const fits = (far: Open): boolean =>
      far.speaker.feed !== near.speaker.feed && !far.speaker.peers[far.index] && names(near, far) && names(far, near);
    const candidates = near.speaker.peers[near.index]
      ? []
      : open.filter(fits).filter(({ fact }) => !contradict(near.fact, fact));
    const far = candidates.find(({ fact }) => addressesMeet(near.fact, fact)) ?? candidates[0];
    if (!far) continue;
    pair(near.speaker, near.index, far.speaker, far.index);
    paired.add(near.speaker).add(far.speaker);
  }
  return paired;
}

function closeness(a: LinkFact, b: LinkFact): number {
  return a.localAddress && b.localAddress ? commonPrefixLength(a.localAddress, b.localAddress) : 0;
}
