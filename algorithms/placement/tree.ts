import { Heap } from '../heap.js';
import type { Demand, Graph, Route } from './problem.js';

/** Dijkstra's algorithm under weights that differ from one run to the next, which rules out any preprocessing. */
export class Tree {
  /** By node. After a run that stopped at a target, only the target's is final. */
  readonly distance: Float64Array;
  /** The links looked at so far: a measure of effort that, unlike time, repeats exactly. */
  work = 0;
  private readonly parent: Int32Array;
  private readonly firstOut: Int32Array;
  private readonly outLinks: Int32Array;
  private readonly heap = new Heap();

  constructor(private readonly network: Graph) {
    const { nodeCount, from } = network;
    this.distance = new Float64Array(nodeCount);
    this.parent = new Int32Array(nodeCount);
    this.outLinks = Int32Array.from(from.keys()).sort((a, b) => from[a]! - from[b]! || a - b);
    this.firstOut = new Int32Array(nodeCount + 1);
    for (const node of from) this.firstOut[node + 1]!++;
    for (let node = 0; node < nodeCount; node++) this.firstOut[node + 1]! += this.firstOut[node]!;
  }

  /** The lightest route that the demand's limits allow. */
  lightest(demand: Omit<Demand, 'route' | 'level'>, weights: Float64Array): Route | undefined {
    this.grow(demand.source, weights, demand.rules.noTransit, demand.target);
    const route = this.routeTo(demand.target);
    return route && demand.limits?.allow(route) === false ? demand.limits.lightest(weights)?.route : route;
  }

  grow(source: number, weights: Float64Array, noTransit: Uint8Array, target = -1): void {
    const { distance, parent, firstOut, outLinks, heap } = this;
    const { to } = this.network;
    this.work += weights.length;
    distance.fill(Infinity);
    distance[source] = 0;
    parent[source] = -1;
    heap.size = 0;
    heap.push(0, source);
    while (heap.size > 0) {
      const key = heap.minKey;
      const node = heap.pop();
      if (node === target) return;
      if (key > distance[node]! || (noTransit[node] === 1 && node !== source)) continue;
      for (let at = firstOut[node]!; at < firstOut[node + 1]!; at++) {
        const link = outLinks[at]!;
        const next = to[link]!;
        const reached = key + weights[link]!;
        if (reached < distance[next]!) {
          distance[next] = reached;
          parent[next] = link;
          heap.push(reached, next);
        }
      }
    }
  }

  linksFrom(node: number): Int32Array {
    return this.outLinks.subarray(this.firstOut[node], this.firstOut[node + 1]);
  }

  routeTo(target: number): Route | undefined {
    if (this.distance[target] === Infinity) return undefined;
    const route: number[] = [];
    for (let link = this.parent[target]!; link >= 0; link = this.parent[this.network.from[link]!]!) route.push(link);
    return route.reverse();
  }
}
