// The common case, a cheapest path over the arcs that fit: A*, guided by hub labels or, until those are ready, by landmarks.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { COLUMNS } from './landmarks.js';
import type { Search } from './problem.js';

const ACTIVE_COLUMNS = 12;

/** Kept between searches. `cost` is all Infinity again when a search ends. */
class Scratch {
  readonly cost: Float64Array;
  readonly rest: Int32Array;
  readonly hops: Int32Array;
  readonly parent: Int32Array;
  readonly touched: Int32Array;

  constructor({ nodeCount }: Graph) {
    this.cost = new Float64Array(nodeCount).fill(Infinity);
    this.rest = new Int32Array(nodeCount);
    this.hops = new Int32Array(nodeCount);
    this.parent = new Int32Array(nodeCount);
    this.touched = new Int32Array(nodeCount);
  }
}

const scratches = new WeakMap<Graph, Scratch>();
const heap = new Heap();
const columns = new Int32Array(ACTIVE_COLUMNS);
const atTarget = new Int32Array(ACTIVE_COLUMNS);

/**
 * Of the cheapest paths, the one with the fewest arcs, and then with the lowest arcs from its end backwards. The search
 * goes on until every node that could lie on a cheapest path is settled, so the choice does not depend on the guide.
 */
export function shortestPath(search: Search): number[] | undefined {
  const { graph, from, to, capacity, need, admits } = search;
  const { weight, landmarks, hubs } = search.cost;
  const { firstOut, head, tail } = graph;
  let scratch = scratches.get(graph);
  if (!scratch) scratches.set(graph, (scratch = new Scratch(graph)));
  const { cost, rest, hops, parent, touched } = scratch;

  hubs?.aimAt(to);
  const table = hubs ? undefined : landmarks?.table;
  if (table) {
    landmarks!.choose(from, to, columns);
    for (let at = 0; at < ACTIVE_COLUMNS; at++) atTarget[at] = table[to * COLUMNS + columns[at]!]!;
  }

  let touchedCount = 0;
  touched[touchedCount++] = from;
  cost[from] = rest[from] = hops[from] = 0;
  heap.size = 0;
  heap.push(0, from);
  try {
    while (heap.size > 0 && heap.minKey <= cost[to]!) {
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
        if (admits !== undefined && !admits(arc)) continue;
        if (known === Infinity) {
          touched[touchedCount++] = next;
          rest[next] = hubs ? hubs.distanceFrom(next) : table ? boundToTarget(table, next * COLUMNS) : 0;
        }
        cost[next] = there;
        hops[next] = nextHops;
        parent[next] = arc;
        if (improves) heap.push(there + rest[next]!, next);
      }
    }
    if (cost[to] === Infinity) return undefined;
    const arcs: number[] = [];
    for (let node = to; node !== from; node = tail[parent[node]!]!) arcs.push(parent[node]!);
    return arcs.reverse();
  } finally {
    for (let at = 0; at < touchedCount; at++) cost[touched[at]!] = Infinity;
  }
}

function boundToTarget(table: Int32Array, row: number): number {
  let bound = 0;
  for (let at = 0; at < ACTIVE_COLUMNS; at++) {
    // max(bound, candidate) without a branch.
    const gain = (table[row + columns[at]!]! - atTarget[at]! - bound) | 0;
    bound = (bound + (gain & ~(gain >> 31))) | 0;
  }
  return bound;
}
