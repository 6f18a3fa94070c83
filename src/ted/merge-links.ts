// The links that leave one node, from all its speakers: one for each wire, with every scope that the wire is in.
import { sameJson } from '../base/same-json.js';
import { isIpv6 } from '../wire/address.js';
import type { LinkFact } from './facts.js';
import { type Link, type Protocol, PROTOCOLS } from './model.js';
import { isReachable } from './reachability.js';
import { igpOf, type LinkScope, scopeKey, scopesOf } from './scope.js';
import type { Speaker } from './speaker.js';
import {
  type End,
  factOf,
  farEndOf,
  findWires,
  inCommonOrder,
  mayRepeatOtherShape,
  type Wire,
  wireRepeatedBy,
} from './wires.js';

/** A link, and the fact that it chiefly came from. Its `reverse` is set once the far end has its ids too. */
export interface MergedLink extends End {
  link: Link;
}

type SpeakersOf = (id: string) => Speaker[];

/** Shared by all links that one protocol alone describes. */
const ONLY = Object.fromEntries(PROTOCOLS.map((protocol) => [protocol, [protocol]])) as Record<Protocol, Protocol[]>;

/** With `towards`, only the links to those nodes. */
export function mergeLinks(from: string, speakersOf: SpeakersOf, towards?: Set<string>): MergedLink[] {
  const byNeighbor = new Map<string, MergedLink[]>();
  for (const speaker of speakersOf(from)) {
    speaker.linkIds = speaker.facts.links.map((fact, index) => {
      if (fact.virtual) return undefined;
      if (towards && !towards.has(speaker.farIdOf(index))) return speaker.linkIds[index];
      const advertised = { speaker, index, link: describeLink(from, speaker, fact, index) };
      if (!byNeighbor.get(advertised.link.to)?.push(advertised)) byNeighbor.set(advertised.link.to, [advertised]);
      return undefined;
    });
  }
  const merged: MergedLink[] = [];
  const ids = new Set<string>();
  for (const advertised of byNeighbor.values()) {
    for (const wire of wiresOf(advertised)) {
      const ends = wire.ends as MergedLink[];
      const { link } = ends[0]!;
      const isUp = link.reason === undefined;
      if (isUp) joinEnds(ends);
      if (isUp && (wire.isInDoubt || isOtherShapeInDoubt(ends[0]!, speakersOf))) link.reason = 'possible-duplicate';
      // A document's link keeps its id, even where another source describes it first.
      const base = ends.find((end) => factOf(end).given)?.link.id ?? link.id;
      link.id = base;
      for (let ordinal = 2; ids.has(link.id); ordinal++) link.id = `${base}_${ordinal}`;
      ids.add(link.id);
      for (const { speaker, index } of ends) speaker.linkIds[index] = link.id;
      merged.push(ends[0]!);
    }
  }
  return merged;
}

function wiresOf(advertised: MergedLink[]): Wire[] {
  if (advertised.length === 1) return findWires(advertised);
  const wires = findWires(advertised.filter(({ link }) => !link.reason));
  const down = inCommonOrder(advertised.filter(({ link }) => link.reason));
  for (const end of [...down.filter(farEndOf), ...down.filter((end) => !farEndOf(end))]) {
    if (!wireRepeatedBy(end, wires)?.ends.push(end)) wires.push({ ends: [end], isInDoubt: false });
  }
  return wires;
}

function isOtherShapeInDoubt(end: End, speakersOf: SpeakersOf): boolean {
  const { speaker, index } = end;
  const peer = speaker.peers[index];
  if (!peer || speaker.isLan || peer.isLan) return speaker.isInDoubt || (peer?.isInDoubt ?? false);
  if (!speaker.feed.mayOverlapLans) return false;
  return (
    mayRepeatOtherShape(end, [peer.nodeId], speakersOf(speaker.nodeId!)) &&
    mayRepeatOtherShape(farEndOf(end)!, [speaker.nodeId], speakersOf(peer.nodeId!))
  );
}

/** Gives the first end's link what the others add. */
function joinEnds(all: MergedLink[]): void {
  const { link, speaker, index } = all[0]!;
  const fact = speaker.facts.links[index]!;
  const isPlain = all.length === 1 && speaker.feed.isPlain && !fact.topologies && !speaker.isLan;
  if (isPlain || (all.length === 1 && fact.given && !speaker.feed.scope.domain)) return;

  const ends = all.filter((end) => !end.link.reason);
  // The routers say which scopes a link is in; a document does only where they are silent.
  const heard = ends.filter((end) => !factOf(end).given);
  const scopes = new Map<string, LinkScope>();
  for (const scope of (heard.length > 0 ? heard : ends.slice(0, 1)).flatMap(scopesAt))
    if (!scopes.has(scopeKey(scope))) scopes.set(scopeKey(scope), scope);
  for (const other of ends.slice(1)) fillIn(link, other.link);
  link.scopes = undefined;
  const plainly = (list: LinkScope[]): unknown => list.map((scope) => [scopeKey(scope), scope.igpMetric]);
  if (!sameJson(plainly([...scopes.values()]), plainly(scopesOf(link)))) link.scopes = [...scopes.values()];
}

function scopesAt(end: MergedLink): LinkScope[] {
  const { speaker, link } = end;
  const [fact, far] = [factOf(end), farEndOf(end)];
  if (fact.given)
    return scopesOf(link).map((scope) => ({ ...scope, domain: scope.domain ?? speaker.feed.scope.domain }));
  if (fact.remoteAs !== undefined) return [];
  const scope = { ...speaker.feed.scope, area: fact.area };
  // RFC 5120 sections 3 and 6: a LAN serves every topology; elsewhere both ends must list the link in it.
  const [own, theirs] = [fact, far ? factOf(far) : fact].map(
    ({ topologies, igpMetric }) => topologies ?? [{ id: 0, igpMetric }],
  );
  const shared = speaker.isLan
    ? theirs!.map(({ id }) => ({ id, igpMetric: undefined }))
    : own!.filter(({ id }) => far?.speaker.isLan || theirs!.some((other) => other.id === id));
  return shared.map(({ id, igpMetric }) => ({
    ...scope,
    protocol: igpOf(scope),
    topology: id || undefined,
    igpMetric,
  }));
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
  const forIpv6 = link.adjacencySids?.some(({ ipv6 }) => ipv6) ? [] : other.adjacencySids?.filter(({ ipv6 }) => ipv6);
  if (link.adjacencySids && forIpv6?.length) link.adjacencySids = [...link.adjacencySids, ...forIpv6];
  const fields = link as Record<string, unknown>;
  for (const [key, value] of Object.entries(other)) fields[key] ??= value;
}

const switchesPackets = ({ switchingCapabilities: all = [] }: LinkFact): boolean =>
  all.every(({ type }) => String(type).startsWith('psc'));

function whyInactive(
  speaker: Speaker,
  fact: LinkFact,
  back: LinkFact | undefined,
  far: Speaker | undefined,
): Link['reason'] {
  if (fact.reason || fact.given) return fact.reason;
  // RFC 4202 section 1: no adjacency can run on a link that does not carry packets. One that could has lost its own.
  if (fact.outOfBand && switchesPackets(fact) && (!back || switchesPackets(back))) return 'no-adjacency';
  if (!far) return 'unknown-neighbor';
  if (!back) return 'one-way';
  // An inter-AS link is in no area.
  if (fact.remoteAs !== undefined) return isReachable(speaker) && isReachable(far) ? undefined : 'unreachable';
  const isCutOff = (end: Speaker): boolean => fact.area !== undefined && end.cutOffAreas.includes(fact.area);
  return isCutOff(speaker) || isCutOff(far) ? 'unreachable' : undefined;
}

/** Built from what outlives a refresh, a restart and a change of designated router. */
function linkId(from: string, to: string, { localAddress, localId }: LinkFact): string {
  if (localAddress !== undefined)
    return [from, isIpv6(localAddress) ? localAddress.replaceAll(':', '-') : localAddress, to].join('_');
  return (localId === undefined ? [from, to] : [from, `if${localId}`, to]).join('_');
}

/** The far end knows its own address best. */
function remoteAddressOf({ remoteAddress: claimed, given }: LinkFact, back: LinkFact | undefined): string | undefined {
  const own = back?.localAddress;
  return claimed === undefined || (own !== undefined && !given && isIpv6(own) === isIpv6(claimed)) ? own : claimed;
}

function withNodeIds<T extends { neighbor?: string }>(sids: T[] | undefined, { feed }: Speaker): T[] | undefined {
  return sids?.map((sid) =>
    sid.neighbor === undefined ? sid : { ...sid, neighbor: feed.speakers.get(sid.neighbor)?.nodeId ?? sid.neighbor },
  );
}

/** Many routers measure delay for flexible algorithms alone. It is the wire's delay all the same. */
function flexAlgorithmDelay({ applicationAttributes = [] }: LinkFact): number | undefined {
  const sets = applicationAttributes.filter(({ applications }) => applications.includes('flex-algo'));
  return sets.map(({ delayUs, minDelayUs }) => delayUs ?? minDelayUs).find((delay) => delay !== undefined);
}

function describeLink(from: string, speaker: Speaker, fact: LinkFact, index: number): Link {
  const peer = speaker.peers[index];
  const far = peer ?? speaker.feed.speakers.get(fact.to);
  const to = speaker.farIdOf(index);
  const back = peer?.facts.links[speaker.partners[index]!];
  const intoLan = far?.isLan;
  const remoteAddress = intoLan ? undefined : remoteAddressOf(fact, back);
  const isContradicted = remoteAddress !== undefined && (fact.remoteAddress ?? remoteAddress) !== remoteAddress;
  // Every field is spelt out: links then share one shape, which keeps them small and quick to read.
  return {
    id: fact.given ? speaker.feed.qualify(fact.given.id) : linkId(from, to, fact),
    from,
    to,
    reverse: undefined,
    localAddress: fact.localAddress,
    remoteAddress,
    claimedRemoteAddress: isContradicted ? fact.remoteAddress : fact.claimedRemoteAddress,
    localIpv6Address: fact.localIpv6Address,
    remoteIpv6Address: intoLan ? undefined : (fact.remoteIpv6Address ?? back?.localIpv6Address),
    interface: fact.interface,
    localId: fact.localId,
    remoteId: intoLan ? undefined : (fact.remoteId ?? back?.localId),
    area: fact.area,
    protocols: fact.given?.protocols ?? ONLY[speaker.feed.options.protocol],
    igpMetric: fact.igpMetric,
    scopes: fact.scopes,
    teMetric: fact.teMetric,
    maxBandwidth: fact.maxBandwidth,
    reservableBandwidth: fact.reservableBandwidth,
    unreservedBandwidth: fact.unreservedBandwidth,
    residualBandwidth: fact.residualBandwidth,
    availableBandwidth: fact.availableBandwidth,
    utilizedBandwidth: fact.utilizedBandwidth,
    adminGroups: fact.adminGroups,
    srlgs: fact.srlgs,
    delayUs: fact.delayUs ?? (fact.applicationAttributes && flexAlgorithmDelay(fact)),
    minDelayUs: fact.minDelayUs,
    maxDelayUs: fact.maxDelayUs,
    jitterUs: fact.jitterUs,
    lossPercent: fact.lossPercent,
    anomalous: fact.anomalous,
    protection: fact.protection,
    switchingCapabilities: fact.switchingCapabilities,
    linkDescriptors: fact.linkDescriptors,
    applicationAttributes: fact.applicationAttributes,
    adjacencySids: withNodeIds(fact.adjacencySids, speaker),
    srv6Sids: withNodeIds(fact.srv6Sids, speaker),
    msd: fact.msd,
    shuttingDown: fact.shuttingDown,
    remoteAs: fact.remoteAs,
    reason: whyInactive(speaker, fact, back, far),
  } satisfies Record<keyof Link, unknown>;
}
