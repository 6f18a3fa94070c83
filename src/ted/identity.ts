// Which speakers, across feeds, are one node. Feeds come in order of preference, and their speakers in order of key,
// so the outcome does not depend on the order of arrival.
import { compareText } from './snapshot.js';
import type { FeedState, Speaker } from './speaker.js';

/** The speakers behind each node id, the preferred one first. Two speakers of one feed are never one node. */
export type Groups = Map<string, Speaker[]>;

const byKey = (a: Speaker, b: Speaker): number => compareText(a.facts.key, b.facts.key);
const lacks = (group: Speaker[], feed: FeedState): boolean => group.every((member) => member.feed !== feed);

function freeId({ facts }: Speaker, taken: (id: string) => boolean): string {
  if (!taken(facts.node.id)) return facts.node.id;
  const fallback = facts.key.replace(/[^\w.-]/g, '-');
  const base = facts.node.kind === 'network' && !fallback.startsWith('lan') ? `lan-${fallback}` : fallback;
  let id = base;
  for (let ordinal = 2; taken(id); ordinal++) id = `${base}-${ordinal}`;
  return id;
}

/** Routers are the same when their router ID, TE router address or system ID is. */
export function groupRouters(feeds: readonly FeedState[]): Groups {
  const groups: Groups = new Map();
  const byIdentity = new Map<string, Speaker[]>();
  for (const feed of feeds) {
    const routers = [...feed.speakers.values()].filter((speaker) => !speaker.isLan).sort(byKey);
    const placed = new Map<Speaker, Speaker[]>();
    const join = (router: Speaker, identities: string[]): void => {
      const group = identities.map((identity) => byIdentity.get(identity)).find((known) => known && lacks(known, feed));
      if (!group || placed.has(router)) return;
      group.push(router);
      placed.set(router, group);
    };
    // A router's own id outranks another router's claim to it as a TE address.
    if (byIdentity.size > 0) {
      for (const router of routers) join(router, [router.facts.node.id]);
      for (const router of routers) join(router, otherIdentities(router));
    }
    for (const router of routers) {
      if (placed.has(router)) continue;
      const group = [router];
      groups.set(
        freeId(router, (id) => groups.has(id)),
        group,
      );
      placed.set(router, group);
    }
    if (feed === feeds.at(-1)) break;
    const claim = (identity: string, group: Speaker[]): unknown =>
      byIdentity.has(identity) || byIdentity.set(identity, group);
    for (const router of routers) claim(router.facts.node.id, placed.get(router)!);
    for (const router of routers) for (const other of otherIdentities(router)) claim(other, placed.get(router)!);
  }
  return groups;
}

function otherIdentities({ facts }: Speaker): string[] {
  return facts.node.systemId === undefined ? facts.identities : [...facts.identities, facts.node.systemId];
}

interface Lan {
  speaker: Speaker;
  /** The ids of the attached routers, sorted. */
  members: string[];
  interfaceAddresses: string[];
}

function describeLan(speaker: Speaker): Lan {
  const attached = speaker.peers.flatMap((peer, index) => (peer ? [{ peer, at: speaker.partners[index]! }] : []));
  return {
    speaker,
    members: [...new Set(attached.flatMap(({ peer }) => (peer.isLan ? [] : [peer.nodeId!])))].sort(),
    interfaceAddresses: attached.flatMap(({ peer, at }) => peer.facts.links[at]!.localAddress ?? []),
  };
}

/**
 * LANs are the same when an interface on them is, or else when their members are. A LAN that matches none, but joins
 * two routers that a preferred feed already joins, is left out: it may be the same wire. Routers must have their ids.
 */
export function groupLans(feeds: readonly FeedState[], routers: Groups): Groups {
  const groups: Groups = new Map();
  const byAddress = new Map<string, Speaker[]>();
  const byMembers = new Map<string, Speaker[][]>();
  for (const feed of feeds) {
    const lans = [...feed.speakers.values()].filter((speaker) => speaker.isLan).map(describeLan);
    // After a change of designated router two LANs want one id; the one that the routers use gets it.
    lans.sort((a, b) => liveliness(b) - liveliness(a) || byKey(a.speaker, b.speaker));
    const unmatched = lans
      .filter(
        (lan) =>
          !joinFirst(
            lan,
            lan.interfaceAddresses.map((address) => byAddress.get(address)),
          ),
      )
      .filter((lan) => !joinFirst(lan, byMembers.get(lan.members.join()) ?? []));
    for (const { speaker, members, interfaceAddresses } of unmatched) {
      const joinedAlready = (id: string): boolean => {
        const adjacent = adjacentInPreferredFeeds(routers.get(id)!, feeds.slice(0, feeds.indexOf(feed)));
        return members.some((other) => other !== id && adjacent.has(other));
      };
      if (feed !== feeds[0] && members.some(joinedAlready)) continue;
      const group = [speaker];
      groups.set(
        freeId(speaker, (id) => groups.has(id) || routers.has(id)),
        group,
      );
      for (const address of interfaceAddresses) if (!byAddress.has(address)) byAddress.set(address, group);
      if (members.length > 0) byMembers.set(members.join(), [...(byMembers.get(members.join()) ?? []), group]);
    }
  }
  return groups;
}

function liveliness({ speaker, members }: Lan): number {
  return speaker.cutOffAreas.length > 0 ? -1 : members.length;
}

function joinFirst({ speaker }: Lan, candidates: (Speaker[] | undefined)[]): boolean {
  const group = candidates.find((known) => known && lacks(known, speaker.feed));
  group?.push(speaker);
  return group !== undefined;
}

/** The routers that usable links of these feeds join to the given one, directly or across a LAN. */
export function adjacentInPreferredFeeds(router: Speaker[], preferred: readonly FeedState[]): Set<string | undefined> {
  const adjacent = new Set<string | undefined>();
  for (const speaker of router) {
    if (!preferred.includes(speaker.feed)) continue;
    speaker.facts.links.forEach(({ area, virtual, reason }, index) => {
      const peer = speaker.peers[index];
      if (!peer || virtual || reason || (area !== undefined && speaker.cutOffAreas.includes(area))) return;
      for (const router of peer.isLan ? peer.peers : [peer]) if (router) adjacent.add(router.nodeId);
    });
  }
  return adjacent;
}
