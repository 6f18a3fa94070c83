import type { Node, Position } from './model.js';
import { areasOf, isReachable } from './reachability.js';
import type { Speaker } from './speaker.js';

/** What the operator knows and the routers do not say. */
export interface Inventory {
  /** By router id, address, system ID or advertised hostname. */
  routers?: Record<string, { name?: string; position?: Position }>;
  /** Names for admin groups, with their bit numbers. */
  adminGroups?: Record<string, number>;
}

/** One node from its speakers: lists are united, and for anything else the preferred speaker that has it counts. */
export function mergeNode(id: string, speakers: Speaker[], { routers }: Inventory): Node {
  const claims = speakers.map(({ facts }) => facts.node);
  const first = <K extends keyof Node>(key: K): Node[K] | undefined =>
    claims.find((claim) => claim[key] !== undefined)?.[key] as Node[K] | undefined;
  const node = {
    id,
    kind: claims[0]!.kind,
    name: first('name'),
    addresses: unite(claims.map((claim) => claim.addresses)),
    reachable: speakers.some(isReachable),
    position: first('position'),
    protocols: unite(speakers.map(({ facts, feed }) => facts.node.protocols ?? [feed.options.protocol])),
    areas: unite(speakers.map(areasOf))?.sort(),
    systemId: first('systemId'),
    capabilities: unite(claims.map((claim) => claim.capabilities)),
    overloaded: first('overloaded'),
    stubRouter: first('stubRouter'),
    restarting: first('restarting'),
    segmentRouting: claims.find((claim) => claim.segmentRouting?.srgb)?.segmentRouting ?? first('segmentRouting'),
    prefixes: unite(
      claims.map((claim) => claim.prefixes),
      ({ prefix, kind }) => `${prefix} ${kind}`,
    ),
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
    }
  }
  return node;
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
