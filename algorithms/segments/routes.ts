// Each router's next hops towards a prefix SID.
import { Distances, type Hop, nextHops } from '../forwarding.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { ownersOf, type SidTable } from './problem.js';

export interface Routes {
  nextHops(router: number): Hop[];
  /** False where the arc is surely no next hop of its router. It leads to `node`, whose next hops have been asked for. */
  mayTake(arc: number, node: number): boolean;
  /** True where that is known already, without any more work. */
  rulesOut(arc: number, node: number): boolean;
}

/** RFC 8660 section 2.10.1: a next hop that has no label for the SID is left out. */
function labelled(sids: SidTable, sid: number, router: number, hops: Hop[]): Hop[] {
  const hasLabel = (node: number): boolean =>
    ownersOf(sids, sid).includes(node)
      ? !sids.unlabelled.has(sid * sids.plane.graph.nodeCount + node)
      : sids.index[sid]! < sids.srgbSize[node]!;
  return hasLabel(router) ? hops.filter(({ node }) => hasLabel(node)) : [];
}

/** Shortest paths to one router in one scope, worked out no further from it than they are asked for. */
class FlatRoutes implements Routes {
  private owner = -1;
  private readonly distance: Float64Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly heap = new Heap();
  /** By arc: 1 once it is seen not to be the shortest way even between its own ends. */
  private readonly isDetour: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly sids: SidTable,
  ) {
    this.distance = new Float64Array(graph.nodeCount).fill(Infinity);
    this.touched = new Int32Array(graph.nodeCount);
    this.isDetour = new Uint8Array(graph.arcCount);
  }

  aimAt(owner: number): this {
    if (owner === this.owner) return this;
    const { distance, touched, heap } = this;
    if (this.owner >= 0) this.noteDetours();
    while (this.touchedCount > 0) distance[touched[--this.touchedCount]!] = Infinity;
    heap.size = 0;
    heap.push((distance[owner] = 0), owner);
    touched[this.touchedCount++] = this.owner = owner;
    return this;
  }

  rulesOut(arc: number, node: number): boolean {
    const { distance } = this;
    return (
      this.isDetour[arc] === 1 || !(distance[node]! + this.sids.flat!.weight[arc]! <= distance[this.graph.tail[arc]!]!)
    );
  }

  mayTake(arc: number, node: number): boolean {
    const router = this.graph.tail[arc]!;
    const length = this.distance[node]! + this.sids.flat!.weight[arc]!;
    this.settle(router, length);
    const isShortest = this.distance[router] === length;
    return isShortest;
  }

  nextHops(router: number): Hop[] {
    const { graph, sids } = this;
    const { firstOut, head } = graph;
    const hops: Hop[] = [];
    this.settle(router, 0);
    if (this.distance[router] === Infinity) return hops;
    for (let arc = firstOut[router]!; arc < firstOut[router + 1]!; arc++) {
      const next = head[arc]!;
      if (!this.isShortest(router, arc)) continue;
      if (!sids.plane.isLan[next]) hops.push({ arc, lanArc: undefined, node: next });
      else
        for (let lanArc = firstOut[next]!; lanArc < firstOut[next + 1]!; lanArc++)
          if (this.isShortest(next, lanArc)) hops.push({ arc, lanArc, node: head[lanArc]! });
    }
    return sids.isUniform ? hops : labelled(sids, this.owner, router, hops);
  }

  private noteDetours(): void {
    const { firstIn, inArc, tail } = this.graph;
    for (let at = firstIn[this.owner]!; at < firstIn[this.owner + 1]!; at++) {
      const arc = inArc[at]!;
      if (this.distance[tail[arc]!]! < this.sids.flat!.weight[arc]!) this.isDetour[arc] = 1;
    }
  }

  private isShortest(node: number, arc: number): boolean {
    const { weight, noTransit } = this.sids.flat!;
    const next = this.graph.head[arc]!;
    return this.distance[next]! + weight[arc]! === this.distance[node] && (!noTransit[next] || next === this.owner);
  }

  /** Until every next hop of the router is final, or the router is known to be nearer than `enough`. */
  private settle(router: number, enough: number): void {
    const { distance, heap, touched, owner, isDetour } = this;
    const { firstIn, firstOut, inArc, tail } = this.graph;
    const { weight, noTransit } = this.sids.flat!;
    let shortestArc = Infinity;
    for (let arc = firstOut[router]!; arc < firstOut[router + 1]!; arc++)
      if (weight[arc]! < shortestArc) shortestArc = weight[arc]!;
    while (heap.size > 0 && heap.minKey + shortestArc <= distance[router]! && distance[router]! >= enough) {
      const here = heap.minKey;
      const node = heap.pop();
      if (here > distance[node]! || (noTransit[node] === 1 && node !== owner)) continue;
      for (let at = firstIn[node]!, end = firstIn[node + 1]!; at < end; at++) {
        const arc = inArc[at]!;
        const near = tail[arc]!;
        const there = here + weight[arc]!;
        if (!(there < distance[near]!) || isDetour[arc] === 1) continue;
        if (distance[near] === Infinity) touched[this.touchedCount++] = near;
        heap.push((distance[near] = there), near);
      }
    }
  }
}

interface Workings {
  flat?: FlatRoutes;
  distances: Distances;
}

const workings = new WeakMap<SidTable, Workings>();

/** Valid until the next call. */
export function routesTo(sids: SidTable, sid: number): Routes {
  const { plane } = sids;
  if (!workings.has(sids)) workings.set(sids, { distances: new Distances(plane) });
  const own = workings.get(sids)!;
  const offers = sids.offers.get(sid);
  if (!offers) return (own.flat ??= new FlatRoutes(plane.graph, sids)).aimAt(sid);
  return {
    nextHops: (router) => labelled(sids, sid, router, nextHops(plane, own.distances.toFew, router, offers)),
    mayTake: () => true,
    rulesOut: () => false,
  };
}
