// Which speakers, across feeds, are one node. Feeds come in order of preference, and their speakers in order of key,
// so the outcome does not depend on the order of arrival.
import { compareText } from './snapshot.js';
import type { FeedState, Speaker } from './speaker.js';
import { compareEnds, type End, factOf, farEndOf, mayRepeatOtherShape } from './wires.js';

/** The speakers behind each node id, the preferred one first. Two speakers of one feed are never one node. */
export type Groups = Map<string, Speaker[]>;

const byKey = (a: Speaker, b: Speaker): number => compareText(a.facts.key, b.facts.key);
const lacks = (group: Speaker[], feed: FeedState): boolean => group.every((member) => member.feed !== feed);

function freeId({ facts, feed }: Speaker, taken: (id: string) => boolean): string {
  if (!taken(feed.qualify(facts.node.id))) return feed.qualify(facts.node.id);
  const fallback = facts.key.replace(/[^\w.-]/g, '-');
  const base = facts.node.kind === 'network' && !fallback.startsWith('lan') ? `lan-${fallback}` : fallback;
  let id = feed.qualify(base);
  for (let ordinal = 2; taken(id); ordinal++) id = feed.qualify(`${base}-${ordinal}`);
  return id;
}

/** Whether one ID in two feeds means one router. In BGP-LS, each AS and each instance gives out its own. */
function sharesIds(a: Speaker, b: Speaker, identity: string): boolean {
  const [ours, theirs] = [a.feed.options, b.feed.options];
  if (ours.protocol !== 'bgp-ls' || theirs.protocol !== 'bgp-ls') return true;
  const [as, otherAs] = [a.facts.as ?? ours.as, b.facts.as ?? theirs.as];
  if (as !== undefined && otherAs !== undefined && as !== otherAs) return false;
  if (ours.scope?.instance === theirs.scope?.instance) return true;
  // A border router runs both instances, under one name and one TE router ID.
  const [name, otherName] = [a.facts.node.name, b.facts.node.name];
  return identity !== a.facts.node.systemId && (name === undefined || otherName === undefined || name === otherName);
}

/** Within a domain, routers are the same when their router ID, TE router address or system ID is. */
export function groupRouters(feeds: readonly FeedState[], sameRouters: string[][] = []): Groups {
  const groups: Groups = new Map();
  const byIdentity = new Map<string, Speaker[][]>();
  const aliases = new Map(sameRouters.flatMap((ids) => ids.map((id) => [id, ids[0]!])));
  for (const feed of feeds) {
    const keyOf = (identity: string): string => aliases.get(feed.qualify(identity)) ?? feed.qualify(identity);
    const routers = [...feed.speakers.values()].filter((speaker) => !speaker.isLan).sort(byKey);
    const placed = new Map<Speaker, Speaker[]>();
    const join = (router: Speaker, identities: string[]): void => {
      for (const identity of identities) {
        const fits = (known: Speaker[]): boolean =>
          lacks(known, feed) &&
          (aliases.has(feed.qualify(identity)) || known.every((member) => sharesIds(router, member, identity)));
        const group = placed.has(router) ? undefined : byIdentity.get(keyOf(identity))?.find(fits);
        if (group?.push(router)) placed.set(router, group);
      }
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
    const claim = (identity: string, router: Speaker): unknown =>
      byIdentity.get(keyOf(identity))?.push(placed.get(router)!) ??
      byIdentity.set(keyOf(identity), [placed.get(router)!]);
    for (const router of routers) claim(router.facts.node.id, router);
    for (const router of routers) for (const other of otherIdentities(router)) claim(other, router);
  }
  return groups;
}

function otherIdentities({ facts }: Speaker): string[] {
  return facts.node.systemId === undefined ? facts.identities : [...facts.identities, facts.node.systemId];
}

interface Lan {
  speaker: Speaker;
  /** The routers' links into it. */
  attachments: End[];
  /** The ids of the attached routers, sorted. */
  members: string[];
}

function describeLan(speaker: Speaker): Lan {
  const attachments = speaker.peers.flatMap((peer, index) =>
    peer && !peer.isLan ? farEndOf({ speaker, index })! : [],
  );
  return { speaker, attachments, members: [...new Set(attachments.map((end) => end.speaker.nodeId!))].sort() };
}

const interfacesOf = ({ attachments }: Lan): string[] =>
  attachments.flatMap((end) => (factOf(end).localAddress ? `${end.speaker.nodeId} ${factOf(end).localAddress}` : []));

/** Whether some router shows that it is on the two by different interfaces. */
function areApart(a: Lan, b: Lan): boolean {
  return a.attachments.some((ours) =>
    b.attachments.some((theirs) => ours.speaker.nodeId === theirs.speaker.nodeId && compareEnds(ours, theirs) < 0),
  );
}

/**
 * LANs are the same when an interface on them is, or else when their members are and no interface differs. One that
 * matches none, and may yet be a wire that a preferred feed shows, is in doubt. Routers must have their ids.
 */
export function groupLans(feeds: readonly FeedState[], routers: Groups): Groups {
  const groups: Groups = new Map();
  const byInterface = new Map<string, Speaker[]>();
  const byMembers = new Map<string, { lan: Lan; group: Speaker[] }[]>();
  for (const feed of feeds) {
    const lans = [...feed.speakers.values()].filter((speaker) => speaker.isLan).map(describeLan);
    feed.mayOverlapLans = groups.size + lans.length > 0;
    // After a change of designated router two LANs want one id; the one that the routers use gets it.
    lans.sort((a, b) => liveliness(b) - liveliness(a) || byKey(a.speaker, b.speaker));
    const withSameMembers = (lan: Lan): Speaker[][] =>
      (byMembers.get(lan.members.join()) ?? []).flatMap((known) => (areApart(known.lan, lan) ? [] : [known.group]));
    const unmatched = lans
      .filter(
        (lan) =>
          !joinFirst(
            lan,
            interfacesOf(lan).map((key) => byInterface.get(key)),
          ),
      )
      .filter((lan) => !joinFirst(lan, withSameMembers(lan)));
    for (const lan of unmatched) {
      const { speaker, attachments, members } = lan;
      const inDoubt = attachments.filter((end) => mayRepeatOtherShape(end, members, routers.get(end.speaker.nodeId!)!));
      // A wire has two ends, and one that shows another interface settles it.
      speaker.isInDoubt = inDoubt.length > 1;
      const group = [speaker];
      groups.set(
        freeId(speaker, (id) => groups.has(id) || routers.has(id)),
        group,
      );
      for (const key of interfacesOf(lan)) if (!byInterface.has(key)) byInterface.set(key, group);
      if (members.length > 0) byMembers.set(members.join(), [...(byMembers.get(members.join()) ?? []), { lan, group }]);
    }
  }
  return groups;
}

function liveliness({ speaker, members }: Lan): number {
  return speaker.cutOffAreas.length > 0 ? -1 : members.length;
}

function joinFirst({ speaker }: Lan, candidates: (Speaker[] | undefined)[]): boolean {
  const group = candidates.find((known) => known && lacks(known, speaker.feed));
  if (group?.push(speaker)) speaker.isInDoubt = group[0]!.isInDoubt;
  return group !== undefined;
}
