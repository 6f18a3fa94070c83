import type { Node, Position, Prefix, SegmentRouting } from './model.js';
import { areasOf, isReachable } from './reachability.js';
import { igpOf, type NodeScope, scopeKey } from './scope.js';
import type { Srv6 } from './segment-routing.js';
import type { Speaker } from './speaker.js';

/** What the operator knows and the routers do not say. */
export interface Inventory {
  /** By router id, address, system ID or advertised hostname. */
  routers?: Record<string, { name?: string; position?: Position; site?: string }>;
  /** Names for admin groups, with their bit numbers. */
  adminGroups?: Record<string, number>;
  /** Each list has the ids that one router has in different domains. */
  sameRouters?: string[][];
}

/** One node from its speakers: lists are united, and for anything else the preferred speaker that has it counts. */
export function mergeNode(id: string, speakers: Speaker[], { routers }: Inventory): Node {
  const claims = speakers.map(({ facts }) => facts.node);
  const first = <K extends keyof Node>(key: K): Node[K] | undefined =>
    claims.find((claim) => claim[key] !== undefined)?.[key] as Node[K] | undefined;
  const overloaded = isOverloadedEverywhere(speakers) || (first('overloaded') === false ? false : undefined);
  const node = {
    id,
    kind: claims[0]!.kind,
    name: first('name'),
    domain: speakers[0]!.feed.scope.domain ?? first('domain'),
    addresses: unite(claims.map((claim) => claim.addresses)),
    reachable: speakers.some(isReachable),
    position: first('position'),
    site: first('site'),
    protocols: unite(speakers.map(({ facts, feed }) => facts.node.protocols ?? [feed.options.protocol])),
    areas: unite(speakers.map(areasOf))?.sort(),
    systemId: first('systemId'),
    capabilities: unite(claims.map((claim) => claim.capabilities)),
    overloaded,
    scopes: unite(
      speakers.map((speaker) => scopesOf(speaker, overloaded === true)),
      scopeKey,
    ),
    stubRouter: first('stubRouter'),
    restarting: first('restarting'),
    segmentRouting: mergeSegmentRouting(claims.flatMap((claim) => claim.segmentRouting ?? [])),
    srv6: mergeSrv6(claims.flatMap((claim) => claim.srv6 ?? [])),
    faults: unite(
      claims.map((claim) => claim.faults),
      ({ message }) => message,
    ),
  } satisfies Record<keyof Node, unknown>;

  if (routers) {
    const names = [id, ...(node.addresses ?? []), node.systemId, node.name];
    const listed = names.find((name) => name !== undefined && Object.hasOwn(routers, name));
    if (listed !== undefined) {
      node.name = routers[listed]!.name ?? node.name;
      node.position = routers[listed]!.position ?? node.position;
      node.site = routers[listed]!.site ?? node.site;
    }
  }
  return node;
}

/** A document that adds to what the routers say has no word on this, unless it sets it. */
function isOverloadedEverywhere(speakers: Speaker[]): boolean {
  const isSet = ({ facts }: Speaker): boolean => facts.node.overloaded === true;
  const heard = speakers.filter(({ feed }) => feed.options.protocol !== 'document');
  return speakers.some((speaker) => isSet(speaker) && (!heard.includes(speaker) || heard.every(isSet)));
}

function scopesOf(speaker: Speaker, isOverloadedEverywhere: boolean): NodeScope[] | undefined {
  const { facts, feed, peers } = speaker;
  const entries = [...(facts.node.scopes ?? [])];
  facts.links.forEach(({ area, virtual, topologies }, index) => {
    if (virtual && peers[index]) entries.push({ area, virtualLinks: [peers[index].nodeId!] });
    if (!facts.node.overloaded || isOverloadedEverywhere) return;
    for (const { id } of topologies ?? [{ id: 0 }]) entries.push({ area, topology: id || undefined, overloaded: true });
  });
  if (entries.length === 0) return undefined;
  const scopes = new Map<string, NodeScope>();
  for (const entry of entries) {
    const scope = { ...feed.scope, ...entry };
    const known = scopes.get(scopeKey(scope));
    const virtualLinks = unite([known?.virtualLinks, scope.virtualLinks]);
    scopes.set(scopeKey(scope), { ...known, ...scope, protocol: igpOf(scope), virtualLinks });
  }
  return [...scopes.values()];
}

/** A router has one set of label blocks, and each level or protocol may add SIDs and algorithms of its own. */
function mergeSegmentRouting(claims: SegmentRouting[]): SegmentRouting | undefined {
  if (claims.length < 2) return claims[0];
  const ranked = [...claims.filter(({ srgb }) => srgb), ...claims.filter(({ srgb }) => !srgb)];
  const all = <K extends keyof SegmentRouting>(key: K): SegmentRouting[K][] => ranked.map((claim) => claim[key]);
  return {
    ...ranked[0],
    algorithms: unite(all('algorithms')),
    prefixSids: unite(all('prefixSids'), ({ prefix, algorithm }) => `${prefix} ${algorithm}`),
    definitions: unite(all('definitions'), ({ algorithm, protocol, area }) => `${algorithm} ${protocol} ${area}`),
  };
}

function mergeSrv6(claims: Srv6[]): Srv6 | undefined {
  if (claims.length < 2) return claims[0];
  return {
    locators: unite(
      claims.map(({ locators }) => locators),
      ({ prefix }) => prefix,
    ),
    msd: claims.find(({ msd }) => msd)?.msd,
  };
}

/** Each with as much of its scope as its area does not tell. */
export function mergePrefixes(speakers: Speaker[]): Prefix[] | undefined {
  const lists = speakers.map(({ facts: { node }, feed: { scope, isPlain } }) =>
    isPlain && scope.protocol !== 'ospfv3' ? node.prefixes : node.prefixes?.map((prefix) => ({ ...prefix, ...scope })),
  );
  return unite(lists, (prefix) => `${prefix.prefix} ${prefix.kind} ${prefix.asBoundary} ${scopeKey(prefix)}`);
}

/** The first list whole, then what the later ones add to it; absent when that is nothing. */
function unite<T>(lists: (T[] | undefined)[], keyOf: (item: T) => unknown = (item) => item): T[] | undefined {
  let united = lists[0] ?? [];
  for (const list of lists.slice(1)) {
    const known = new Set(united.map(keyOf));
    united = [...united, ...(list ?? []).filter((item) => !known.has(keyOf(item)))];
  }
  return united.length > 0 ? united : undefined;
}
