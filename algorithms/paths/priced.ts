// Searches in which an arc weighs its cost plus a price for what it uses of one limit.
import { Heap } from '../heap.js';
import type { Search } from './problem.js';

const heap = new Heap();
/** Kept between searches, since fresh memory costs more than a guided search does. */
let fromStart = new Float64Array(0);
let parent = new Int32Array(0);

export class PricedGraph {
  /** The weights of the forward search under way, which goes on where it stopped if they are asked for again. */
  private share = NaN;
  private price = NaN;

  /** The rests are the least cost and the least use from each node. Any blend of them guides A* at the same blend. */
  constructor(
    private readonly search: Search,
    private readonly use: Float64Array,
    private readonly fits: (arc: number) => boolean,
    private readonly restCost: Float64Array,
    private readonly restUse: Float64Array,
  ) {
    const { nodeCount } = search.graph;
    if (parent.length !== nodeCount) [fromStart, parent] = [new Float64Array(nodeCount), new Int32Array(nodeCount)];
  }

  /** By `share * cost + price * use`. */
  cheapestPath(share: number, price: number): number[] | undefined {
    const { graph, from, to } = this.search;
    this.advance(share, price);
    if (fromStart[to] === Infinity) return undefined;
    const arcs: number[] = [];
    for (let node = to; node !== from; node = graph.tail[parent[node]!]!) arcs.push(parent[node]!);
    return arcs.reverse();
  }

  /** The least weight from each node to the end; Infinity where no whole path through it weighs at most `cutoff`. */
  restWithin(price: number, cutoff: number): Float64Array {
    if (cutoff === Infinity) return this.restAmong(price, this.restCost);
    this.advance(1, price, cutoff);
    return this.sweepBack(price, fromStart, cutoff);
  }

  /** The same over the nodes at which `region` is finite. */
  restAmong(price: number, region: Float64Array): Float64Array {
    return this.sweepBack(price, region, Number.MAX_VALUE);
  }

  /** A* from the start, until the end is settled, or else until every node within `cutoff` is. */
  private advance(share: number, price: number, cutoff?: number): void {
    const { search, use, fits, restCost, restUse } = this;
    const { firstOut, head } = search.graph;
    const cost = search.cost.weight;
    const distance = fromStart;
    if (share !== this.share || price !== this.price) {
      [this.share, this.price] = [share, price];
      distance.fill(Infinity);
      heap.size = 0;
      heap.push((distance[search.from] = 0), search.from);
    }
    while (heap.size > 0 && (cutoff === undefined ? heap.minKey < distance[search.to]! : heap.minKey <= cutoff)) {
      const key = heap.minKey;
      const node = heap.pop();
      const here = distance[node]!;
      if (key > here + (share * restCost[node]! + price * restUse[node]!)) continue;
      for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
        if (!fits(arc)) continue;
        const next = head[arc]!;
        const there = here + share * cost[arc]! + price * use[arc]!;
        if (!(there < distance[next]!) || restCost[next] === Infinity) continue;
        distance[next] = there;
        parent[next] = arc;
        heap.push(there + (share * restCost[next]! + price * restUse[next]!), next);
      }
    }
  }

  /** Dijkstra's algorithm from the end, over the nodes whose distance plus `before` is at most `cutoff`. */
  private sweepBack(price: number, before: Float64Array, cutoff: number): Float64Array {
    const { search, use, fits } = this;
    const { firstIn, inArc, inTail, nodeCount } = search.graph;
    const cost = search.cost.weight;
    const rest = new Float64Array(nodeCount).fill(Infinity);
    this.price = NaN;
    heap.size = 0;
    heap.push((rest[search.to] = 0), search.to);
    while (heap.size > 0) {
      const here = heap.minKey;
      const node = heap.pop();
      if (here > rest[node]!) continue;
      for (let at = firstIn[node]!, end = firstIn[node + 1]!; at < end; at++) {
        const next = inTail[at]!;
        if (before[next] === Infinity) continue;
        const arc = inArc[at]!;
        const there = here + cost[arc]! + price * use[arc]!;
        if (there < rest[next]! && there + before[next]! <= cutoff && fits(arc)) heap.push((rest[next] = there), next);
      }
    }
    return rest;
  }
}
