// Lagrangian bounds: what the rest of a path must cost, given how little of a limit is left for it.
import { type Corridor, OTHER_PRICES, type Tradeoff } from './corridor.js';
import { sumOf } from '../graph.js';
import { PricedGraph } from './priced.js';
import { MARGIN, type Search } from './problem.js';

export interface Tightening {
  /** They hold for the paths that cost no more than the ceiling. */
  tradeoffs: Tradeoff[];
  /** The best path costs no more than this. */
  ceiling: number;
}

const MAX_ROUNDS = 4;

/**
 * For a search with no waypoints. A limit that the cheapest path meets anyway gets no bounds. Where the limits are all
 * that a path must meet, any path within them gives a ceiling, and only the few nodes that can undercut it are swept.
 */
export function tighten(
  search: Search,
  corridor: Corridor,
  fits: (arc: number) => boolean,
  hasOtherRules: boolean,
  ceiling: number,
): Tightening {
  const { limits } = search;
  const tradeoffs = limits.flatMap(({ weight: use, max }, limit) => {
    const priced = new PricedGraph(search, use, fits, corridor.restCost[0]!, corridor.restOfLimit[limit]![0]!);
    const price = findPrice(max, (share, price) => {
      const path = priced.cheapestPath(share, price);
      if (!path) return undefined;
      const cost = sumOf(search.cost.weight, path);
      const isAnswer = !hasOtherRules && limits.every((each) => sumOf(each.weight, path) <= each.max);
      if (isAnswer) ceiling = Math.min(ceiling, cost);
      return { cost, use: sumOf(use, path) };
    });
    if (price === 0) return [];

    const rest = priced.restWithin(price, MARGIN * (ceiling + price * max));
    const others = OTHER_PRICES.map((factor) => ({
      limit,
      price: factor * price,
      rest: priced.restAmong(factor * price, rest),
    }));
    return [{ limit, price, rest }, ...others];
  });
  const dearestLimit = Math.max(0, ...tradeoffs.map(({ limit, price }) => price * limits[limit]!.max));
  return { tradeoffs, ceiling: Math.min(MARGIN * (ceiling + dearestLimit) - dearestLimit, Number.MAX_VALUE) };
}

/**
 * The price at which a cheap solution over the limit and a dear one within it are equally good (LARAC); 0 if there is no
 * such pair. `bestAt` gives the solution with the least `share * cost + price * use`.
 */
export function findPrice(
  max: number,
  bestAt: (share: number, price: number) => { cost: number; use: number } | undefined,
): number {
  let over = bestAt(1, 0);
  if (!over || over.use <= max) return 0;
  let within = bestAt(0, 1);
  let price = 0;
  for (let round = 0; round < MAX_ROUNDS && within && within.use <= max; round++) {
    price = (within.cost - over.cost) / (over.use - within.use);
    const best = bestAt(1, price);
    if (!best || best.use === over.use || best.use === within.use) break;
    if (best.use <= max) within = best;
    else over = best;
  }
  return price > 0 && price < Infinity ? price : 0;
}
