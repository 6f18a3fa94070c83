// What to offer when time has run out: the best that a few quick searches find.
import { sumOf } from '../graph.js';
import { findCorridor } from './corridor.js';
import type { PathFinder } from './path-finder.js';
import { Interrupted, type Search, without } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { cheapestThrough } from './waypoints.js';

const MAX_BLENDS = 6;

/** A path that meets the finder's search, if one is found. `inHand` is a candidate that the caller has. */
export function usablePath(finder: PathFinder, barred?: Int32Array, inHand?: number[]): number[] | undefined {
  const search = without({ ...finder.search, admits: (arc) => finder.fits(arc) }, barred);
  const suits = (arcs: number[] | undefined): boolean => arcs !== undefined && finder.accepts(arcs);
  if (suits(inHand)) return inHand;
  const cheapest = quickPath(search);
  if (!cheapest || suits(cheapest)) return cheapest;
  for (const arcs of thriftyPaths(search)) if (suits(arcs)) return arcs;
  return undefined;
}

/** Paths that spend the least of a blend of the limits. A limit that one path breaks weighs more in the next. */
function* thriftyPaths(search: Search): Generator<number[]> {
  const { limits } = search;
  const shares = limits.map(({ max }) => 1 / (max || 1));
  for (let round = 0; round < (limits.length > 1 ? MAX_BLENDS : limits.length); round++) {
    const weight = new Float64Array(search.graph.arcCount);
    limits.forEach((limit, index) => limit.weight.forEach((use, arc) => (weight[arc]! += shares[index]! * use)));
    const arcs = quickPath({ ...search, cost: { weight } });
    if (!arcs) return;
    yield arcs;
    limits.forEach(
      (limit, index) => (shares[index]! *= sumOf(limit.weight, arcs) > limit.max ? 1 + 2 / (round + 1) : 1),
    );
  }
}

/** Loop-free and through the waypoints, whatever it spends. */
function quickPath(search: Search): number[] | undefined {
  try {
    return search.via.length === 0
      ? shortestPath(search)
      : cheapestThrough(search, findCorridor({ ...search, limits: [] }), () => true);
  } catch (error) {
    if (error instanceof Interrupted) return error.inHand;
    throw error;
  }
}
