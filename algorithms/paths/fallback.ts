// What to offer when time has run out: the best that a few quick searches find.
import { sumOf } from '../graph.js';
import { findCorridor } from './corridor.js';
import { cheapestWithinDepth } from './depth.js';
import type { PathFinder } from './path-finder.js';
import { Interrupted, type OutOfTime, type Search, without } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { cheapestThrough } from './waypoints.js';

const MAX_BLENDS = 6;
/** Rounds of tolls on the legs between waypoints, for a first try and a second. */
const ROUNDS = [1, 20];
/** Routers from which segments are followed. */
const MAX_ANCHORS = 100;

/** A path that meets the finder's search, if one is found. `inHand` is a candidate that the caller has. */
export function usablePath(finder: PathFinder, barred?: Int32Array, inHand?: number[]): number[] | undefined {
  const search = without({ ...finder.search, admits: (arc) => finder.fits(arc) }, barred);
  const suits = (arcs: number[] | undefined): boolean => arcs !== undefined && finder.accepts(arcs);
  if (suits(inHand)) return inHand;
  const cheapest = quickPath(search);
  if (!cheapest || suits(cheapest)) return cheapest;
  for (const variant of variantsOf(search)) {
    const arcs = variant === search ? undefined : quickPath(variant);
    if (suits(arcs)) return arcs;
    const shallow = search.segments && search.via.length === 0 ? shallowPath(variant) : undefined;
    if (suits(shallow)) return shallow;
  }
  return undefined;
}

/** The search, and the same with other costs that favour what it asks for. */
function* variantsOf(search: Search): Generator<Search> {
  yield search;
  // A limit that the best path for one blend breaks weighs more in the next.
  const { limits, segments } = search;
  const shares = limits.map(({ max }) => 1 / (max || 1));
  for (let round = 0; round < (limits.length > 1 ? MAX_BLENDS : limits.length); round++) {
    const weight = new Float64Array(search.graph.arcCount);
    limits.forEach((limit, index) => limit.weight.forEach((use, arc) => (weight[arc]! += shares[index]! * use)));
    yield { ...search, cost: { weight } };
    const arcs = quickPath({ ...search, cost: { weight } }) ?? [];
    limits.forEach((limit, index) => (shares[index]! *= sumOf(limit.weight, arcs) > limit.max ? 1 + 2 / (round + 1) : 1));
  }
  // The IGP's own routes take the fewest segments.
  for (const { weight } of segments?.rules.plane.scopes.slice(0, MAX_BLENDS) ?? []) yield { ...search, cost: { weight } };
}

/** Loop-free and through the waypoints, whatever it spends. */
function quickPath(search: Search): number[] | undefined {
  if (search.via.length === 0) return shortestPath(search);
  const corridor = findCorridor({ ...search, limits: [] });
  let found: number[] | undefined;
  for (const rounds of ROUNDS) found ??= bestWithin(rounds, (isOver) => cheapestThrough(search, corridor, isOver));
  return found;
}

function shallowPath(search: Search): number[] | undefined {
  const corridor = findCorridor({ ...search, limits: [] });
  return bestWithin(MAX_ANCHORS, (isOver) => cheapestWithinDepth(search, corridor, isOver, true));
}

/** What a search has in hand after so many looks at the clock. */
function bestWithin(polls: number, find: (isOver: OutOfTime) => number[] | undefined): number[] | undefined {
  try {
    return find(() => --polls < 0);
  } catch (error) {
    if (error instanceof Interrupted) return error.inHand;
    throw error;
  }
}
