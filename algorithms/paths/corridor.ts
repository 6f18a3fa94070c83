// What a hard search knows before it starts: where a path can lie at all, and the least that is left from each node.
import { distances } from '../tree.js';
import { fitsSearch, MARGIN, type Search } from './problem.js';

export interface Corridor {
  /** Whether the arc can be on any path that meets the search. */
  fits: (arc: number) => boolean;
  /** By stage (the number of waypoints passed) and node: the least cost of the rest of the way. */
  restCost: Float64Array[];
  /** The same for each limit. */
  restOfLimit: Float64Array[][];
}

export function findCorridor(search: Search): Corridor {
  const { graph, from, to, via, cost, limits } = search;
  const { tail, head } = graph;
  // 0: not asked yet; 1: fits; 2: does not.
  const verdict = new Uint8Array(graph.arcCount);
  let fits = (arc: number): boolean =>
    (verdict[arc] ||= head[arc] !== from && tail[arc] !== to && fitsSearch(search, arc) ? 1 : 2) === 1;

  const restOfLimit = limits.map(({ weight, max: cutoff, landmarks }) => {
    if (via.length > 0) return restByStage(search, weight, fits);
    // Two sweeps that never leave the ellipse of nodes within the limit. The landmarks only spare the first some work.
    const rest = landmarks?.boundFrom(from, to) ?? (() => 0);
    const toEnd = distances(graph, { origin: to, backward: true, weight, fits, cutoff, rest });
    const fromStart = distances(graph, {
      origin: from,
      backward: false,
      weight,
      fits,
      cutoff,
      rest: (node) => toEnd[node]!,
    });
    const fitted = fits;
    fits = (arc) => fromStart[tail[arc]!]! + weight[arc]! + toEnd[head[arc]!]! <= cutoff && fitted(arc);
    return [toEnd];
  });
  return { fits, restOfLimit, restCost: restByStage(search, cost.weight, fits) };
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
  const fromStart = distances(graph, { origin: from, weight, fits, cutoff, rest: (node) => rest?.[node] ?? 0 });
  const toEnd = distances(graph, {
    origin: to,
    backward: true,
    weight,
    fits,
    cutoff,
    rest: (node) => fromStart[node]!,
  });
  return {
    toEnd,
    fits: (arc) => fromStart[graph.tail[arc]!]! + weight[arc]! + toEnd[graph.head[arc]!]! <= cutoff && fits(arc),
  };
}
