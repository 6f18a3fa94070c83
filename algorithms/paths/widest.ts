// The widest paths: barring narrow arcs only ever removes solutions, so the best width is found by bisection.
import { Heap } from '../heap.js';
import { fitsSearch, isPlain, type Problem, type Search, type Solution } from './problem.js';

type WidthOf = (arc: number) => number;

export function widest(problem: Problem, solve: (problem: Problem) => Solution): Solution {
  const { search, pair, count, widths } = problem;
  const arcWidth = typeof widths === 'function' ? widths : (arc: number): number => widths![arc]!;
  const widthOf = (arcs: number[]): number => arcs.reduce((least, arc) => Math.min(least, arcWidth(arc)), Infinity);
  const atLeast = (width: number): Solution => {
    const narrowed = ({ admits, ...rest }: Search): Search => ({
      ...rest,
      admits: (arc) => arcWidth(arc) >= width && (!admits || admits(arc)),
    });
    return solve({
      search: narrowed(search),
      count,
      pair: pair && { ...pair, partner: pair.partner && narrowed(pair.partner) },
    });
  };

  const top = bottleneck(search, arcWidth);
  if (top === undefined) return { paths: [], proved: true };
  if (count === 1 && !pair && isPlain(search)) return atLeast(top);

  // `enough` holds the cheapest paths at the highest level known to have as many as are wanted.
  // `wider` holds every path at the lowest level known to have fewer.
  let enough = atLeast(-Infinity);
  let wider: number[][] = [];
  let { proved } = enough;
  const hasEnough = ({ paths }: Solution): boolean => paths.length >= count;
  const distinct = new Set<number>();
  if (proved && hasEnough(enough)) search.capacity.forEach((_, arc) => distinct.add(Math.min(arcWidth(arc), top)));
  const levels = Float64Array.from(distinct).sort();
  // The top is tried first: often it is the answer.
  for (let low = 0, high = levels.length, middle = high - 1; proved && high - low > 1; middle = (low + high) >> 1) {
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

/**
 * The greatest width at which the arcs that fit join the ends, if they do. A region grows from each end in turn, always by
 * its widest arc. Every path must leave both regions, so until they meet none is wider than any arc that was taken.
 */
function bottleneck(search: Search, arcWidth: WidthOf): number | undefined {
  const { graph, from, to } = search;
  const sides = [
    { first: graph.firstOut, far: graph.head, border: new Heap() },
    { first: graph.firstIn, far: graph.tail, border: new Heap() },
  ];
  /** By node: 1 + the side whose region it is in. */
  const region = new Uint8Array(graph.nodeCount);
  const enter = (turn: number, node: number): void => {
    const { first, far, border } = sides[turn]!;
    region[node] = 1 + turn;
    for (let at = first[node]!; at < first[node + 1]!; at++) {
      const arc = turn === 0 ? at : graph.inArc[at]!;
      if (region[far[arc]!] !== 1 + turn && fitsSearch(search, arc)) border.push(-arcWidth(arc), far[arc]!);
    }
  };
  enter(0, from);
  enter(1, to);
  for (let turn = 0, width = Infinity; ; turn ^= 1) {
    const { border } = sides[turn]!;
    if (border.size === 0) return undefined;
    width = Math.min(width, -border.minKey);
    const node = border.pop();
    if (region[node] === 0) enter(turn, node);
    else if (region[node] !== 1 + turn) return width;
  }
}
