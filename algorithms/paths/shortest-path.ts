// The common case, a cheapest path over the arcs that fit: A*, with whichever guide is at hand.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { Guide } from './guide.js';
import type { Search } from './problem.js';

/** What a search has reached. It is kept between searches, since fresh memory costs more than a guided search does. */
export class Reached {
  /** Infinity where not reached; the other fields mean nothing there. */
  readonly cost: Float64Array;
  readonly rest: Float64Array;
  readonly hops: Int32Array;
  readonly parent: Int32Array;
  readonly touched: Int32Array;
  touchedCount = 0;

  constructor(size: number) {
    this.cost = new Float64Array(size).fill(Infinity);
    this.rest = new Float64Array(size);
    this.hops = new Int32Array(size);
    this.parent = new Int32Array(size);
    this.touched = new Int32Array(size);
  }

  restart(origin: number): void {
    const { cost, touched, touchedCount } = this;
    for (let at = 0; at < touchedCount; at++) cost[touched[at]!] = Infinity;
    touched[0] = origin;
    this.touchedCount = 1;
    cost[origin] = this.hops[origin] = 0;
  }
}

const reachedIn = new WeakMap<Graph, Reached>();
const heap = new Heap();
/** Stays aimed at the end of the last search. */
export const lastGuide = new Guide();

/** What the last `shortestPath` in this graph reached. Costs are final wherever cost and rest come to no more than the path. */
export function lastReached(graph: Graph): Reached {
  let reached = reachedIn.get(graph);
  if (!reached) reachedIn.set(graph, (reached = new Reached(graph.nodeCount)));
  return reached;
}

/**
 * Of the cheapest paths, the one with the fewest arcs, and then with the lowest arcs from its end backwards. The search
 * goes on until every node that could lie on a cheapest path is settled, so the choice does not depend on the guide.
 * It ignores waypoints, limits and segments, and gives up on paths that cost more than the ceiling.
 */
export function shortestPath(
  search: Search,
  exactRest?: Float64Array,
  ceiling = Number.MAX_VALUE,
): number[] | undefined {
  const { graph, from, to, capacity, need, admits } = search;
  const { weight } = search.cost;
  const { firstOut, head, tail } = graph;
  const reached = lastReached(graph);
  const { cost, rest, hops, parent, touched } = reached;
  const guide = lastGuide;

  guide.aim(search.cost, from, to, exactRest);
  reached.restart(from);
  heap.size = 0;
  heap.push((rest[from] = 0), from);
  while (heap.size > 0 && heap.minKey <= ceiling) {
    const key = heap.minKey;
    const node = heap.pop();
    const here = cost[node]!;
    if (key > here + rest[node]!) continue;
    const nextHops = hops[node]! + 1;
    for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
      const next = head[arc]!;
      const there = here + weight[arc]!;
      const known = cost[next]!;
      if (!(there <= known) || capacity[arc]! < need) continue;
      const improves = there < known || nextHops < hops[next]!;
      if (!improves && (nextHops > hops[next]! || arc >= parent[next]!)) continue;
      const left = known === Infinity ? guide.restFrom(next) : rest[next]!;
      if (there + left > ceiling || (admits !== undefined && !admits(arc))) continue;
      if (known === Infinity) touched[reached.touchedCount++] = next;
      rest[next] = left;
      cost[next] = there;
      hops[next] = nextHops;
      parent[next] = arc;
      if (next === to) ceiling = there;
      else if (improves) heap.push(there + left, next);
    }
  }
  if (cost[to] === Infinity) return undefined;
  const arcs: number[] = [];
  for (let node = to; node !== from; node = tail[parent[node]!]!) arcs.push(parent[node]!);
  return arcs.reverse();
}
