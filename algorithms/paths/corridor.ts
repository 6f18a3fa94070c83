// What a hard search knows before it starts: where a path can lie at all, and the least that is left from each node.
import type { Graph } from '../graph.js';
import { distances } from '../tree.js';
import { fitsSearch, MARGIN, type Search } from './problem.js';

export interface Corridor {
  /** Whether the arc can be on any path that meets the search. */
  fits: (arc: number) => boolean;
  /** By stage (the number of waypoints passed) and node: the least cost of the rest of the way. */
  restCost: Float64Array[];
  /** The same for each limit. */
  restOfLimit: Float64Array[][];
  /** Where good prices for the limits are known from the start. */
  tradeoffs?: Tradeoff[];
}

/** For any price >= 0, the rest from node v costs at least `rest[v] - price * (what is left of the limit)`. */
export interface Tradeoff {
  limit: number;
  price: number;
  rest: Float64Array;
}

/** Partial paths that have spent more or less than the best one are bounded better by other prices. */
export const OTHER_PRICES = [0.5, 2];
/** An arc's verdict is 0 until it is asked for. */
const [ADMITTED, REFUSED] = [1, 2];

export function findCorridor(search: Search): Corridor {
  const { graph, from, to, via, cost, limits } = search;
  const { firstIn, firstOut, inArc } = graph;
  const verdict = new Uint8Array(graph.arcCount).fill(REFUSED, firstOut[to], firstOut[to + 1]);
  for (let at = firstIn[from]!; at < firstIn[from + 1]!; at++) verdict[inArc[at]!] = REFUSED;
  let fits = (arc: number): boolean => (verdict[arc] ||= fitsSearch(search, arc) ? ADMITTED : REFUSED) === ADMITTED;

  const restOfLimit = limits.map(({ weight, max: cutoff, landmarks }) => {
    if (via.length > 0) return restByStage(search, weight, fits);
    // Two sweeps that never leave the ellipse of nodes within the limit. The landmarks only spare the first some work.
    const rest = landmarks?.boundFrom(from, to);
    const toEnd = distances(graph, { origin: to, backward: true, weight, fits, cutoff, rest });
    const fromStart = distances(graph, { origin: from, weight, fits, cutoff, rest: toEnd });
    fits = arcsWithin(graph, { fromStart, weight, toEnd, cutoff }, fits);
    return [toEnd];
  });
  return { fits, restOfLimit, restCost: restByStage(search, cost.weight, fits) };
}

/** The corridor of the same search after its costs have changed, some perhaps to NaN. What the limits allow still holds. */
export function reweighed(search: Search, { fits: fitted, restOfLimit }: Corridor, prices: number[]): Corridor {
  const { graph, to, via, limits } = search;
  const cost = search.cost.weight;
  const fits = (arc: number): boolean => cost[arc]! >= 0 && fitted(arc);
  const tradeoffs: Tradeoff[] = [];
  const weight = new Float64Array(cost.length);
  for (const [limit, good] of prices.entries()) {
    const use = limits[limit]!.weight;
    for (const price of good > 0 && via.length === 0 ? [1, ...OTHER_PRICES].map((factor) => factor * good) : []) {
      for (let arc = 0; arc < cost.length; arc++) weight[arc] = cost[arc]! + price * use[arc]!;
      tradeoffs.push({ limit, price, rest: distances(graph, { origin: to, backward: true, weight }) });
    }
  }
  return { fits, restOfLimit, restCost: restByStage(search, cost, fits), tradeoffs };
}

/** Tells the arcs that fit and lie on a path of at most the cutoff. Decided at once, while memory is read in order. */
function arcsWithin(
  { nodeCount, arcCount, firstOut, head }: Graph,
  { fromStart, weight, toEnd, cutoff }: Record<'fromStart' | 'weight' | 'toEnd', Float64Array> & { cutoff: number },
  fits: (arc: number) => boolean,
): (arc: number) => boolean {
  const isWithin = new Uint8Array(arcCount);
  for (let node = 0; node < nodeCount; node++) {
    const before = fromStart[node]!;
    if (before === Infinity) continue;
    for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++)
      if (before + weight[arc]! + toEnd[head[arc]!]! <= cutoff && fits(arc)) isWithin[arc] = 1;
  }
  return (arc) => isWithin[arc] === 1;
}

function restByStage({ graph, to, via }: Search, weight: Float64Array, fits: (arc: number) => boolean): Float64Array[] {
  const rests: Float64Array[] = [];
  for (const origin of [...via, to].reverse()) {
    // No stage passes through a waypoint.
    const fitsStage =
      via.length === 0
        ? fits
        : (arc: number): boolean => (graph.head[arc] === origin || !via.includes(graph.head[arc]!)) && fits(arc);
    const beyond = rests[0]?.[origin] ?? 0;
    const rest = distances(graph, { origin, backward: true, weight, fits: fitsStage });
    rests.unshift(beyond === 0 ? rest : rest.map((distance) => distance + beyond));
  }
  return rests;
}

/** Where a path can lie that weighs at most some cutoff. */
export interface Strip {
  fits: (arc: number) => boolean;
  /** By node; Infinity outside. */
  toEnd: Float64Array;
}

/** It ignores waypoints. `rest` is a consistent lower bound on the weight to the end, and keeps the sweeps near the strip. */
export function stripWithin(search: Search, weight: Float64Array, cutoff: number, rest?: Float64Array): Strip {
  const { graph, from, to } = search;
  const fits = (arc: number): boolean => fitsSearch(search, arc);
  cutoff = Math.min(MARGIN * cutoff, Number.MAX_VALUE);
  const fromStart = distances(graph, { origin: from, weight, fits, cutoff, rest });
  const toEnd = distances(graph, { origin: to, backward: true, weight, fits, cutoff, rest: fromStart });
  return { toEnd, fits: arcsWithin(graph, { fromStart, weight, toEnd, cutoff }, fits) };
}
