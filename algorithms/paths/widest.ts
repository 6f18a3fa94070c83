// The widest paths: barring narrow arcs only ever removes solutions, so the best width is found by bisection.
import type { Problem, Search, Solution } from './problem.js';

export function widest(problem: Problem, widths: Float64Array, solve: (problem: Problem) => Solution): Solution {
  const { search, pair, count } = problem;
  const levels = Float64Array.from(new Set(widths)).sort();
  const widthOf = (arcs: number[]): number => arcs.reduce((least, arc) => Math.min(least, widths[arc]!), Infinity);
  const atLeast = (width: number): Solution => {
    const narrowed = ({ admits, ...rest }: Search): Search => ({
      ...rest,
      admits: (arc) => widths[arc]! >= width && (!admits || admits(arc)),
    });
    return solve({
      search: narrowed(search),
      count,
      pair: pair && { ...pair, partner: pair.partner && narrowed(pair.partner) },
    });
  };

  // `enough` holds the cheapest paths at the highest level known to have as many as are wanted.
  // `wider` holds every path at the lowest level known to have fewer.
  let enough = atLeast(-Infinity);
  let wider: number[][] = [];
  let { proved } = enough;
  const hasEnough = ({ paths }: Solution): boolean => paths.length >= count;
  for (let low = 0, high = hasEnough(enough) ? levels.length : 0; proved && high - low > 1;) {
    const middle = (low + high) >> 1;
    const solution = atLeast(levels[middle]!);
    proved = solution.proved;
    if (hasEnough(solution)) [enough, low] = [solution, middle];
    else [wider, high] = [solution.paths, middle];
  }
  if (pair) return { paths: enough.paths, proved };

  const isListed = (arcs: number[]): boolean => wider.some((other) => other.join() === arcs.join());
  const paths = [...wider, ...enough.paths.filter((arcs) => !isListed(arcs))].sort((a, b) => widthOf(b) - widthOf(a));
  return { paths: paths.slice(0, count), proved };
}
