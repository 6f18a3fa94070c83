// Lagrangian bounds: what the rest of a path must cost, given how little of a limit is left for it.
import { distances } from './distances.js';
import { sumOf } from './graph.js';
import type { Search } from './problem.js';
import { shortestPath } from './shortest-path.js';

/** For any price >= 0, the rest from node v costs at least `rest[v] - price * (what is left of the limit)`. */
export interface Tradeoff {
  limit: number;
  price: number;
  rest: Float64Array;
}

/** Kept between searches, since fresh memory of this size costs more than they do. */
let blended = new Float64Array(0);

const MAX_ROUNDS = 2;
/** Partial paths that have spent more or less than the best one are bounded better by other prices. */
const PRICE_SPREAD = [0.7, 1.4];

/** For a search with no waypoints. A limit that the cheapest path meets anyway gets no bounds. */
export function findTradeoffs(search: Search, fits: (arc: number) => boolean, restCost: Float64Array): Tradeoff[] {
  const { graph, to, cost, limits } = search;
  const arcs: number[] = [];
  for (let node = 0; node < graph.nodeCount; node++) {
    if (restCost[node] === Infinity) continue;
    for (let arc = graph.firstOut[node]!; arc < graph.firstOut[node + 1]!; arc++) if (fits(arc)) arcs.push(arc);
  }
  const costs = cost.weight;
  if (blended.length !== graph.arcCount) blended = new Float64Array(graph.arcCount);
  const weight = blended.fill(NaN);
  return limits.flatMap(({ weight: use, max }, limit) => {
    const blend = (share: number, price: number): Float64Array => {
      for (let at = 0; at < arcs.length; at++) weight[arcs[at]!] = share * costs[arcs[at]!]! + price * use[arcs[at]!]!;
      return weight;
    };
    const bestAt = (share: number, price: number): { cost: number; use: number } => {
      const path = shortestPath({ ...search, admits: undefined, cost: { weight: blend(share, price) } }) ?? [];
      return { cost: sumOf(cost.weight, path), use: sumOf(use, path) };
    };

    // The price at which a cheap path over the limit and a dear one within it are equally good (LARAC).
    let over = bestAt(1, 0);
    if (over.use <= max) return [];
    let within = bestAt(0, 1);
    let price = 0;
    for (let round = 0; round < MAX_ROUNDS && within.use <= max; round++) {
      price = (within.cost - over.cost) / (over.use - within.use);
      const best = bestAt(1, price);
      if (best.use === over.use || best.use === within.use) break;
      if (best.use <= max) within = best;
      else over = best;
    }
    if (!(price > 0 && price < Infinity)) return [];
    return PRICE_SPREAD.map((factor) => ({
      limit,
      price: factor * price,
      rest: distances(graph, { origin: to, backward: true, weight: blend(1, factor * price) }),
    }));
  });
}
