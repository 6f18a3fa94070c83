import { cheapestPair } from './disjoint.js';
import { sumOf } from '../graph.js';
import { PathFinder } from './path-finder.js';
import { Interrupted, type OutOfTime, type Problem, type Search, type Solution } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { widest } from './widest.js';

/** Whether one A* search answers it. Such a problem ignores the clock. */
function isEasy({ search, count, pair, widths }: Problem): boolean {
  return count === 1 && !pair && !widths && search.limits.length === 0 && search.via.length === 0 && !search.segments;
}

export function solve(problem: Problem, outOfTime: OutOfTime): Solution {
  const { search, count, pair, widths } = problem;
  if (isEasy(problem)) {
    const arcs = shortestPath(search);
    return { paths: arcs ? [arcs] : [], proved: true };
  }
  if (widths) return widest(problem, widths, (narrowed) => solve(narrowed, outOfTime));
  if (!pair) return cheapestPaths(search, count, outOfTime);
  const solution = cheapestPair(search, pair.partner, pair.risks, outOfTime);
  if (!pair.partner) solution.paths.sort((a, b) => sumOf(search.cost.weight, a) - sumOf(search.cost.weight, b));
  return solution;
}

function cheapestPaths(search: Search, count: number, outOfTime: OutOfTime): Solution {
  const paths: number[][] = [];
  const finder = new PathFinder(search, outOfTime);
  try {
    for (const arcs of finder.ranked()) if (paths.push(arcs) === count) break;
    return { paths, proved: true };
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    return { paths: paths.length > 0 ? paths : anyPath(finder), proved: false, lowerBound: error.lowerBound };
  }
}

/** Something to offer when time has run out: the path that is thriftiest by one of the limits, if it meets them all. */
function anyPath(finder: PathFinder): number[][] {
  const { search, corridor } = finder;
  return search.limits
    .map((cost) => shortestPath({ ...search, cost, admits: corridor.fits }))
    .filter((arcs): arcs is number[] => arcs !== undefined && finder.accepts(arcs))
    .sort((a, b) => finder.costOf(a) - finder.costOf(b))
    .slice(0, 1);
}
