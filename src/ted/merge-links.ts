// The links that leave one node, from all its speakers. One fibre must never look like two.
import { isIpv6 } from '../wire/address.js';
import type { LinkFact } from './facts.js';
import { adjacentInPreferredFeeds } from './identity.js';
import { type Link, type Protocol, PROTOCOLS } from './model.js';
import { isReachable } from './reachability.js';
import type { Speaker } from './speaker.js';
import { sameInterface } from './two-way.js';

/** A link, and the fact that it chiefly came from. Its `reverse` is set once the far end has its ids too. */
export interface MergedLink {
  link: Link;
  speaker: Speaker;
  index: number;
}

/** Shared by all links that one protocol alone describes. */
const ONLY = Object.fromEntries(PROTOCOLS.map((protocol) => [protocol, [protocol]])) as Record<Protocol, Protocol[]>;

export function mergeLinks(from: string, speakers: Speaker[]): MergedLink[] {
  const merged = new Map<string, MergedLink>();
  const inactive: MergedLink[] = [];
  const givenIds = new Map<string, string>();
  speakers.forEach((speaker, rank) => {
    const preferred = speakers.slice(0, rank).map(({ feed }) => feed);
    const adjacent = rank > 0 ? adjacentInPreferredFeeds(speakers, preferred) : undefined;
    speaker.linkIds = speaker.facts.links.map((fact, index) => {
      const link = describeLink(from, speaker, fact, index);
      if (!link) return undefined;
      if (link.reason) return void inactive.push({ link, speaker, index });
      const known = rank > 0 ? describedByOthers(merged, link, speaker) : [];
      if (known.length === 0 && !adjacent?.has(link.to)) return add(merged, { link, speaker, index });
      const sole = known.length === 1 && (speaker.isLan || speaker.peers[index]?.isLan) ? known[0] : undefined;
      const same = known.find((other) => sameInterface(other, link)) ?? sole;
      if (same) fillIn(same, link);
      const isHeardFirst = same && merged.get(same.id)!.speaker.feed.options.protocol !== 'document';
      if (isHeardFirst && fact.given && !givenIds.has(same.id)) givenIds.set(same.id, link.id);
      return same?.id;
    });
  });
  for (const candidate of inactive) {
    const { link, speaker, index } = candidate;
    if (describedByOthers(merged, link, speaker).length === 0) speaker.linkIds[index] = add(merged, candidate);
  }
  // A document's link keeps its id, even where another source describes it first.
  for (const [id, givenId] of givenIds) {
    if (merged.has(givenId)) continue;
    merged.get(id)!.link.id = givenId;
    for (const speaker of speakers) speaker.linkIds = speaker.linkIds.map((other) => (other === id ? givenId : other));
  }
  return [...merged.values()];
}

function describedByOthers(merged: Map<string, MergedLink>, link: Link, speaker: Speaker): Link[] {
  const links: Link[] = [];
  for (const other of merged.values())
    if (other.speaker !== speaker && other.link.to === link.to) links.push(other.link);
  return links;
}

function add(merged: Map<string, MergedLink>, candidate: MergedLink): string {
  const { link } = candidate;
  const base = link.id;
  for (let ordinal = 2; merged.has(link.id); ordinal++) link.id = `${base}_${ordinal}`;
  merged.set(link.id, candidate);
  return link.id;
}

/** Adds what a less preferred source knows of the same link, and the preferred one does not. */
function fillIn(link: Link, other: Link): void {
  link.protocols = [...new Set([...link.protocols!, ...other.protocols!])];
  for (const [main, second] of [
    ['localAddress', 'localIpv6Address'],
    ['remoteAddress', 'remoteIpv6Address'],
  ] as const) {
    const all = [link[main], link[second], other[main], other[second]].filter((address) => address !== undefined);
    const [v4, v6] = [all.find((address) => !isIpv6(address)), all.find(isIpv6)];
    [link[main], link[second]] = v4 ? [v4, v6] : [v6, undefined];
    other[second] = undefined;
  }
  const fields = link as Record<string, unknown>;
  for (const [key, value] of Object.entries(other)) fields[key] ??= value;
}

function whyInactive(speaker: Speaker, fact: LinkFact, index: number, far: Speaker | undefined): Link['reason'] {
  if (fact.reason || fact.given) return fact.reason;
  if (!far) return 'unknown-neighbor';
  if (!speaker.peers[index]) return 'one-way';
  // An inter-AS link is in no area.
  if (fact.remoteAs !== undefined && !(isReachable(speaker) && isReachable(far))) return 'unreachable';
  return fact.area !== undefined && speaker.cutOffAreas.includes(fact.area) ? 'unreachable' : undefined;
}

/** Built from what outlives a refresh, a restart and a change of designated router. */
function linkId(from: string, to: string, { localAddress, localId }: LinkFact): string {
  if (localAddress !== undefined)
    return [from, isIpv6(localAddress) ? localAddress.replaceAll(':', '-') : localAddress, to].join('_');
  return (localId === undefined ? [from, to] : [from, `if${localId}`, to]).join('_');
}

function describeLink(from: string, speaker: Speaker, fact: LinkFact, index: number): Link | undefined {
  const peer = speaker.peers[index];
  const far = peer ?? speaker.feed.speakers.get(fact.to);
  const to = peer ? peer.nodeId : (far?.nodeId ?? fact.to);
  if (fact.virtual || to === undefined || (peer && speaker.repeats?.has(index))) return undefined;
  const back = peer?.facts.links[speaker.partners[index]!];
  const intoLan = far?.isLan;
  // Every field is spelt out: links then share one shape, which keeps them small and quick to read.
  return {
    id: fact.given?.id ?? linkId(from, to, fact),
    from,
    to,
    reverse: undefined,
    localAddress: fact.localAddress,
    remoteAddress: intoLan ? undefined : (fact.remoteAddress ?? back?.localAddress),
    localIpv6Address: fact.localIpv6Address,
    remoteIpv6Address: intoLan ? undefined : (fact.remoteIpv6Address ?? back?.localIpv6Address),
    localId: fact.localId,
    remoteId: intoLan ? undefined : (fact.remoteId ?? back?.localId),
    area: fact.area,
    protocols: fact.given?.protocols ?? ONLY[speaker.feed.options.protocol],
    igpMetric: fact.igpMetric,
    teMetric: fact.teMetric,
    maxBandwidth: fact.maxBandwidth,
    reservableBandwidth: fact.reservableBandwidth,
    unreservedBandwidth: fact.unreservedBandwidth,
    residualBandwidth: fact.residualBandwidth,
    availableBandwidth: fact.availableBandwidth,
    utilizedBandwidth: fact.utilizedBandwidth,
    adminGroups: fact.adminGroups,
    srlgs: fact.srlgs,
    delayUs: fact.delayUs,
    minDelayUs: fact.minDelayUs,
    maxDelayUs: fact.maxDelayUs,
    jitterUs: fact.jitterUs,
    lossPercent: fact.lossPercent,
    anomalous: fact.anomalous,
    protection: fact.protection,
    switchingCapabilities: fact.switchingCapabilities,
    linkDescriptors: fact.linkDescriptors,
    applicationAttributes: fact.applicationAttributes,
    adjacencySids: fact.adjacencySids?.map((sid) =>
      sid.neighbor === undefined
        ? sid
        : { ...sid, neighbor: speaker.feed.speakers.get(sid.neighbor)?.nodeId ?? sid.neighbor },
    ),
    msd: fact.msd,
    shuttingDown: fact.shuttingDown,
    remoteAs: fact.remoteAs,
    reason: whyInactive(speaker, fact, index, far),
  } satisfies Record<keyof Link, unknown>;
}
