import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';

export interface Sweep {
  origin: number;
  /** Distances to the origin, rather than from it. */
  backward: boolean;
  weight: Float64Array;
  fits?: (arc: number) => boolean;
  /** Leaves out the nodes whose distance, plus `rest`, is above this. */
  cutoff?: number;
  /** A consistent lower bound on the part of a path that lies beyond the node. */
  rest?: (node: number) => number;
}

const heap = new Heap();

/** Dijkstra's algorithm. A node that is not reached, or is left out, is at Infinity. */
export function distances(graph: Graph, sweep: Sweep): Float64Array {
  const { origin, backward, weight, fits, rest, cutoff = Infinity } = sweep;
  const { inArc } = graph;
  const first = backward ? graph.firstIn : graph.firstOut;
  const far = backward ? graph.tail : graph.head;
  const distance = new Float64Array(graph.nodeCount).fill(Infinity);
  heap.size = 0;
  heap.push((distance[origin] = 0), origin);
  while (heap.size > 0) {
    const here = heap.minKey;
    const node = heap.pop();
    if (here > distance[node]!) continue;
    for (let at = first[node]!, end = first[node + 1]!; at < end; at++) {
      const arc = backward ? inArc[at]! : at;
      const next = far[arc]!;
      const there = here + weight[arc]!;
      if (!(there < distance[next]!) || (rest && there + rest(next) > cutoff) || (fits && !fits(arc))) continue;
      heap.push((distance[next] = there), next);
    }
  }
  return distance;
}
