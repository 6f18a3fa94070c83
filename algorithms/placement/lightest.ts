// A demand's lightest route, under weights that differ from one search to the next and so rule out preprocessing.
import { type Graph, sumOf } from '../graph.js';
import type { Limit } from '../paths/problem.js';
import { solve } from '../paths/solve.js';
import type { Tree } from '../tree.js';
import type { Demand, PathLimits, Route } from './problem.js';

/** A search is cut off by its effort, not by the clock, so that the same input always gives the same placement. */
const MAX_POLLS = 800;

export function lightestRoute(
  tree: Tree,
  { source, target, rules, limits }: Omit<Demand, 'route' | 'level'>,
  weight: Float64Array,
): Route | undefined {
  tree.grow({ origin: source, weight, noTransit: rules.noTransit, target });
  const route = tree.pathTo(target);
  return route && limits?.allow(route) === false ? limits.lightest(weight)?.route : route;
}

/** Bounds on sums, such as delay. */
export function boundedBy(
  graph: Graph,
  { source: from, target: to, rules }: Pick<Demand, 'source' | 'target' | 'rules'>,
  limits: Limit[],
): PathLimits {
  return {
    allow: (route) => limits.every(({ weight, max }) => sumOf(weight, route) <= max),
    lightest(weight) {
      const admits = (arc: number): boolean =>
        weight[arc]! < Infinity && (graph.tail[arc] === from || !rules.noTransit[graph.tail[arc]!]);
      const capacity = new Float32Array(graph.arcCount);
      const search = { graph, from, to, via: [], cost: { weight }, limits, capacity, need: 0, admits };
      let polls = 0;
      const { paths, proved } = solve({ search, count: 1 }, () => ++polls > MAX_POLLS);
      return paths[0] && { route: paths[0], exact: proved };
    },
  };
}
