import { cheapestPair } from './disjoint.js';
import { usablePath } from './fallback.js';
import { sumOf } from '../graph.js';
import { PathFinder } from './path-finder.js';
import { Interrupted, isPlain, type OutOfTime, type Problem, type Search, type Solution } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { widest } from './widest.js';

/** Whether one A* search answers it. Such a problem ignores the clock. */
export function isEasy({ search, count, pair, widths }: Problem): boolean {
  return count === 1 && !pair && !widths && isPlain(search);
}

/** If time runs out on the last try, a few quick searches more look for a path to offer. */
export function solve(problem: Problem, outOfTime: OutOfTime, isLastTry = true): Solution {
  const { search, count, pair, widths } = problem;
  if (isEasy(problem)) {
    const arcs = shortestPath(search);
    return { paths: arcs ? [arcs] : [], proved: true };
  }
  if (widths) return widest(problem, (narrowed) => solve(narrowed, outOfTime, isLastTry));
  if (!pair) return cheapestPaths(search, count, outOfTime, isLastTry);
  const solution = cheapestPair(search, pair.partner, pair.risks, outOfTime, isLastTry);
  if (!pair.partner) solution.paths.sort((a, b) => sumOf(search.cost.weight, a) - sumOf(search.cost.weight, b));
  return solution;
}

function cheapestPaths(search: Search, count: number, outOfTime: OutOfTime, isLastTry: boolean): Solution {
  const paths: number[][] = [];
  const finder = new PathFinder(search, outOfTime);
  try {
    for (const arcs of finder.ranked()) if (paths.push(arcs) === count) break;
    return { paths, proved: true };
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    const usable = paths.length === 0 && isLastTry && usablePath(finder, undefined, error.inHand);
    return { paths: usable ? [usable] : paths, proved: false, lowerBound: error.lowerBound };
  }
}
