// What to offer when time has run out: the best that a few quick searches find.
import { sumOf } from '../graph.js';
import { findCorridor } from './corridor.js';
import { cheapestWithinDepth } from './depth.js';
import type { PathFinder } from './path-finder.js';
import { Interrupted, type OutOfTime, type Search, without } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { cheapestThrough } from './waypoints.js';

const MAX_BLENDS = 6;
const MAX_SCOPES = 4;
/** Rounds of tolls on the legs between waypoints. */
const MAX_ROUNDS = 20;
/** Routers from which segments are followed. */
const MAX_ANCHORS = 100;

/** A path that meets the finder's search, if one is found. `inHand` is a candidate that the caller has. */
export function usablePath(finder: PathFinder, barred?: Int32Array, inHand?: number[]): number[] | undefined {
  const search = without({ ...finder.search, admits: (arc) => finder.fits(arc) }, barred);
  const { limits, segments, via } = search;
  const checked = (arcs: number[] | undefined): number[] | undefined =>
    arcs && finder.accepts(arcs) ? arcs : undefined;
  const orShallow = (arcs: number[] | undefined, variant: Search): number[] | undefined =>
    checked(arcs) ?? (segments && via.length === 0 ? checked(shallowPath(variant)) : undefined);
  let found = checked(inHand) ?? orShallow(quickPath(search), search);

  // The paths that spend the least of a blend of the limits. A limit that one of them breaks weighs more in the next.
  const shares = limits.map(({ max }) => 1 / (max || 1));
  for (let round = 0; !found && round < (limits.length > 1 ? MAX_BLENDS : limits.length); round++) {
    const weight = new Float64Array(search.graph.arcCount);
    limits.forEach((limit, index) => limit.weight.forEach((use, arc) => (weight[arc]! += shares[index]! * use)));
    const thrifty = { ...search, cost: { weight } };
    const arcs = quickPath(thrifty);
    if (!arcs) return undefined;
    found = orShallow(arcs, thrifty);
    limits.forEach(
      (limit, index) => (shares[index]! *= sumOf(limit.weight, arcs) > limit.max ? 1 + 2 / (round + 1) : 1),
    );
  }
  // The IGP's own routes take few segments.
  for (const { weight } of segments?.rules.plane.scopes.slice(0, MAX_SCOPES) ?? [])
    found ??= checked(quickPath({ ...search, cost: { weight } }));
  return found;
}

/** Loop-free and through the waypoints, whatever it spends. */
function quickPath(search: Search): number[] | undefined {
  if (search.via.length === 0) return shortestPath(search);
  const corridor = findCorridor({ ...search, limits: [] });
  return bestWithin(MAX_ROUNDS, (isOver) => cheapestThrough(search, corridor, isOver));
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
