// Yen's algorithm in Lawler's form: the paths not yet listed fall into disjoint sets, each with a known best.
import { type Graph, sumOf } from '../graph.js';
import { Heap } from '../heap.js';
import { Interrupted } from './problem.js';

/** The paths that begin with the first `fixed` arcs of `arcs`, and do not go on by one of `avoided`. */
interface Subset {
  arcs: number[];
  fixed: number;
  avoided: number[];
}

/** Every path that `best` can find, cheapest first. A subset is expressed by barring arcs alone. */
export function* inOrderOfCost(
  graph: Graph,
  weight: Float64Array,
  best: (barred?: Int32Array) => number[] | undefined,
  alreadyBarred?: Int32Array,
): Generator<number[], undefined> {
  const first = best(alreadyBarred);
  if (!first) return;
  yield first;
  const barred = alreadyBarred?.slice() ?? new Int32Array(graph.arcCount);
  const subsets: Subset[] = [];
  const heap = new Heap();

  /** Makes the arc the only way out of its tail and the only way into its head, or undoes that. */
  const force = (arc: number, change: 1 | -1): void => {
    const [near, far] = [graph.tail[arc]!, graph.head[arc]!];
    for (let other = graph.firstOut[near]!; other < graph.firstOut[near + 1]!; other++) barred[other]! += change;
    for (let at = graph.firstIn[far]!; at < graph.firstIn[far + 1]!; at++) barred[graph.inArc[at]!]! += change;
    barred[arc]! -= 2 * change;
  };

  for (let subset: Subset | undefined = { arcs: first, fixed: 0, avoided: [] }; ; yield subset.arcs) {
    const { arcs, fixed }: Subset = subset;
    for (let index = 0; index < arcs.length; force(arcs[index++]!, 1)) {
      if (index < fixed) continue;
      const avoided = [...(index === fixed ? subset.avoided : []), arcs[index]!];
      for (const arc of avoided) barred[arc]!++;
      const found = bestOrBound(() => best(barred), sumOf(weight, arcs));
      for (const arc of avoided) barred[arc]!--;
      if (found) heap.push(sumOf(weight, found), subsets.push({ arcs: found, fixed: index, avoided }) - 1);
    }
    for (const arc of arcs) force(arc, -1);
    subset = heap.size > 0 ? subsets[heap.pop()] : undefined;
    if (!subset) return;
  }
}

/** A subset's own lower bound says nothing of the others; that none beats the last path listed is all that is known. */
function bestOrBound(find: () => number[] | undefined, lowerBound: number): number[] | undefined {
  try {
    return find();
  } catch (error) {
    throw error instanceof Interrupted ? new Interrupted(lowerBound) : error;
  }
}
