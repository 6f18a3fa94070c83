import type { Reason } from './answer.js';
import type { Constraints } from './constraints.js';
import { arcRefusal } from './problem.js';
import { viewOf } from './view.js';

/**
 * The refused links that part the ends, around whichever end has fewer; empty where no link at all joins them.
 * Undefined if the links that the request admits do join the ends, so that something else is in the way.
 */
export function findCut(constraints: Constraints, { from, to }: Constraints['legs'][number]): Reason['blockingLinks'] {
  const view = viewOf(constraints.snapshot);
  const { graph, nodeIndex } = view.layout;
  const lenient = { ...constraints, isLastResort: true };
  const refusal = (arc: number): string | undefined => arcRefusal(view, lenient, from, arc);

  const explore = (backward: boolean, passes: (arc: number) => boolean): { reached: Set<number>; border: number[] } => {
    const [first, far] = backward ? [graph.firstIn, graph.tail] : [graph.firstOut, graph.head];
    const reached = new Set([nodeIndex.get(backward ? to.id : from.id)!]);
    const refused: number[] = [];
    for (const node of reached) {
      for (let at = first[node]!; at < first[node + 1]!; at++) {
        const arc = backward ? graph.inArc[at]! : at;
        if (!view.links[arc] || reached.has(far[arc]!)) continue;
        if (passes(arc)) reached.add(far[arc]!);
        else refused.push(arc);
      }
    }
    return { reached, border: refused.filter((arc) => !reached.has(far[arc]!)) };
  };

  const target = nodeIndex.get(to.id)!;
  const admitted = (arc: number): boolean => refusal(arc) === undefined;
  const forward = explore(false, admitted);
  if (forward.reached.has(target)) return undefined;
  if (!explore(false, () => true).reached.has(target)) return [];
  const backward = explore(true, admitted);
  const { border } = backward.border.length < forward.border.length ? backward : forward;
  return border.map((arc) => ({ id: view.links[arc]!.id, field: refusal(arc)! }));
}
