import { Buckets } from './buckets.js';
import type { Graph } from './graph.js';
import { Heap } from './heap.js';

export interface Sweep {
  origin: number;
  /** Distances to the origin, rather than from it. */
  backward?: boolean;
  /** NaN or Infinity bars an arc. */
  weight: Float64Array;
  fits?: (arc: number) => boolean;
  /** By node: 1 where a path may begin or end, but not pass through. */
  noTransit?: Uint8Array;
  /** Stops once this node's distance is final. Others may not be by then. */
  target?: number;
  /** Leaves out the nodes whose distance, plus `rest`, is above this. */
  cutoff?: number;
  /** A consistent lower bound on the part of a path that lies beyond the node. */
  rest?: Float64Array | ((node: number) => number);
}

const heap = new Heap();
const buckets = new Buckets();

/** Dijkstra's algorithm. A node that is not reached, or is left out, is at Infinity. */
function sweepInto(graph: Graph, sweep: Sweep, distance: Float64Array, parent?: Int32Array): Float64Array {
  const { origin, backward, weight, fits, noTransit, target = -1, rest, cutoff = Infinity } = sweep;
  const { inArc } = graph;
  const first = backward ? graph.firstIn : graph.firstOut;
  const far = backward ? graph.inTail : graph.head;
  const queue = parent || target >= 0 ? heap : buckets;
  distance.fill(Infinity);
  if (queue === buckets) buckets.restart(weight);
  else heap.size = 0;
  queue.push((distance[origin] = 0), origin);
  while (queue.size > 0) {
    const here = queue.minKey;
    const node = queue.pop();
    if (node === target) break;
    if (here > distance[node]! || (noTransit && noTransit[node] === 1 && node !== origin)) continue;
    for (let at = first[node]!, end = first[node + 1]!; at < end; at++) {
      const next = far[at]!;
      const arc = backward ? inArc[at]! : at;
      const there = here + weight[arc]!;
      if (!(there < distance[next]!)) continue;
      const beyond = rest === undefined ? 0 : typeof rest === 'function' ? rest(next) : rest[next]!;
      if (there + beyond > cutoff || (fits && !fits(arc))) continue;
      if (parent) parent[next] = arc;
      queue.push((distance[next] = there), next);
    }
  }
  return distance;
}

export function distances(graph: Graph, sweep: Sweep): Float64Array {
  return sweepInto(graph, sweep, new Float64Array(graph.nodeCount));
}

/** A shortest-path tree that is grown again and again in the same memory. */
export class Tree {
  readonly distance: Float64Array;
  /** The arcs offered so far: a measure of effort that, unlike time, repeats exactly. */
  work = 0;
  private readonly parent: Int32Array;
  private backward = false;

  constructor(readonly graph: Graph) {
    this.distance = new Float64Array(graph.nodeCount);
    this.parent = new Int32Array(graph.nodeCount);
  }

  grow(sweep: Sweep): void {
    this.work += this.graph.arcCount;
    this.backward = sweep.backward ?? false;
    this.parent[sweep.origin] = -1;
    sweepInto(this.graph, sweep, this.distance, this.parent);
  }

  /** The arcs between the origin and the node, in the order in which they are travelled. */
  pathTo(node: number): number[] | undefined {
    if (this.distance[node] === Infinity) return undefined;
    const nearer = this.backward ? this.graph.head : this.graph.tail;
    const arcs: number[] = [];
    for (let arc = this.parent[node]!; arc >= 0; arc = this.parent[nearer[arc]!]!) arcs.push(arc);
    return this.backward ? arcs : arcs.reverse();
  }
}
