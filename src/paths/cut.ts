import { shortestPath } from '../../algorithms/paths/shortest-path.js';
import type { Reason } from './answer.js';
import type { Constraints } from './constraints.js';
import { arcRefusal, buildSearch } from './problem.js';
import { isSegmentRouted } from './request.js';
import { viewOf } from './view.js';

/**
 * The refused links that part the ends, around whichever end reaches fewer nodes; empty where no link at all joins them.
 * Undefined if the links that the request admits do join the ends, so that something else is in the way.
 */
export function findCut(constraints: Constraints, leg: Constraints['legs'][number]): Reason['blockingLinks'] {
  const { from, to } = leg;
  const view = viewOf(constraints.snapshot);
  const { graph, nodeIndex } = view.numbering;
  const lenient = { ...constraints, isLastResort: true };
  const refusal = (arc: number): string | undefined => arcRefusal(view, lenient, from, arc);
  const ends = { from: nodeIndex.get(from.id)!, to: nodeIndex.get(to.id)! };
  // Where a pair was asked for, one path is likely, and a guided search finds it far sooner than what follows.
  const { request, bounded } = constraints;
  const asksOnlyForPair = request.disjoint && bounded.length === 0 && !isSegmentRouted(request);
  if (asksOnlyForPair && shortestPath(buildSearch(view, lenient, leg))) return undefined;

  // Both sides grow in turn, so a small one is found without walking the large one.
  const sides = [false, true].map((backward) => {
    const reached = new Set([backward ? ends.to : ends.from]);
    return { backward, reached, waiting: reached.values(), refused: [] as number[] };
  });
  for (let turn = 0; ; turn ^= 1) {
    const { backward, reached, waiting, refused } = sides[turn]!;
    const [first, far] = backward ? [graph.firstIn, graph.tail] : [graph.firstOut, graph.head];
    const node = waiting.next().value;
    if (node === undefined) {
      const [cost, capacity] = [view.metric('hops'), view.capacity(constraints.priority)];
      const areJoined = shortestPath({ graph, ...ends, via: [], cost, limits: [], capacity, need: 0 });
      const border = areJoined ? refused.filter((arc) => !reached.has(far[arc]!)) : [];
      return border.map((arc) => ({ id: view.links[arc]!.id, field: refusal(arc)! }));
    }
    if (sides[1 - turn]!.reached.has(node)) return undefined;
    for (let at = first[node]!; at < first[node + 1]!; at++) {
      const arc = backward ? graph.inArc[at]! : at;
      if (!view.links[arc] || reached.has(far[arc]!)) continue;
      if (refusal(arc) === undefined) reached.add(far[arc]!);
      else refused.push(arc);
    }
  }
}
