import type { Demand, Network, Route } from './problem.js';

/** Dijkstra's algorithm under weights that differ from one run to the next, which rules out any preprocessing. */
export class Tree {
  /** By node. After a run that stopped at a target, only the target's is final. */
  readonly distance: Float64Array;
  /** The links looked at so far: a measure of effort that, unlike time, repeats exactly. */
  work = 0;
  private readonly parent: Int32Array;
  private readonly firstOut: Int32Array;
  private readonly outLinks: Int32Array;
  private readonly heapKeys: Float64Array;
  private readonly heapNodes: Int32Array;

  constructor(private readonly network: Pick<Network, 'nodeCount' | 'from' | 'to'>) {
    const { nodeCount, from } = network;
    this.distance = new Float64Array(nodeCount);
    this.parent = new Int32Array(nodeCount);
    this.outLinks = Int32Array.from(from.keys()).sort((a, b) => from[a]! - from[b]! || a - b);
    this.firstOut = new Int32Array(nodeCount + 1);
    for (const node of from) this.firstOut[node + 1]!++;
    for (let node = 0; node < nodeCount; node++) this.firstOut[node + 1]! += this.firstOut[node]!;
    this.heapKeys = new Float64Array(from.length + 1);
    this.heapNodes = new Int32Array(from.length + 1);
  }

  /** The lightest route that the demand's limits allow. */
  lightest(demand: Demand, weights: Float64Array): Route | undefined {
    this.grow(demand.source, weights, demand.rules.noTransit, demand.target);
    const route = this.routeTo(demand.target);
    return route && demand.limits?.allow(route) === false ? demand.limits.lightest(weights)?.route : route;
  }

  grow(source: number, weights: Float64Array, noTransit: Uint8Array, target = -1): void {
    const { distance, parent, firstOut, outLinks } = this;
    const { to } = this.network;
    this.work += weights.length;
    distance.fill(Infinity);
    distance[source] = 0;
    parent[source] = -1;
    let size = 0;
    this.push(size++, 0, source);
    while (size > 0) {
      const key = this.heapKeys[0]!;
      const node = this.heapNodes[0]!;
      this.pop(--size);
      if (node === target) return;
      if (key > distance[node]! || (noTransit[node] === 1 && node !== source)) continue;
      for (let at = firstOut[node]!; at < firstOut[node + 1]!; at++) {
        const link = outLinks[at]!;
        const next = to[link]!;
        const reached = key + weights[link]!;
        if (reached < distance[next]!) {
          distance[next] = reached;
          parent[next] = link;
          this.push(size++, reached, next);
        }
      }
    }
  }

  routeTo(target: number): Route | undefined {
    if (this.distance[target] === Infinity) return undefined;
    const route: number[] = [];
    for (let link = this.parent[target]!; link >= 0; link = this.parent[this.network.from[link]!]!) route.push(link);
    return route.reverse();
  }

  private push(at: number, key: number, node: number): void {
    const { heapKeys, heapNodes } = this;
    for (let above = (at - 1) >> 1; at > 0 && heapKeys[above]! > key; at = above, above = (at - 1) >> 1) {
      heapKeys[at] = heapKeys[above]!;
      heapNodes[at] = heapNodes[above]!;
    }
    heapKeys[at] = key;
    heapNodes[at] = node;
  }

  /** Drops the top, by sifting the last entry down from it. */
  private pop(last: number): void {
    const { heapKeys, heapNodes } = this;
    const key = heapKeys[last]!;
    let at = 0;
    for (let below = 1; below < last; at = below, below = 2 * at + 1) {
      if (below + 1 < last && heapKeys[below + 1]! < heapKeys[below]!) below++;
      if (heapKeys[below]! >= key) break;
      heapKeys[at] = heapKeys[below]!;
      heapNodes[at] = heapNodes[below]!;
    }
    heapKeys[at] = key;
    heapNodes[at] = heapNodes[last]!;
  }
}
