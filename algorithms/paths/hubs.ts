// Exact distances from two short lists for each node: pruned labelling (Akiba, Iwata and Yoshida).
import { distances } from '../tree.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { FAR, floorOf } from './landmarks.js';

const SAMPLE_TREES = 24;
/** About a millisecond of work. */
const NODES_PER_STEP = 3000;
/** A network with no hierarchy needs lists so long that landmarks serve it better. */
const MAX_MEAN_LIST = 150;

/** Pairs of a hub's rank and the distance. */
type List = number[];

/**
 * Every shortest path passes a hub that is in its start's `toHubs` and its end's `fromHubs`. The distances are those of the
 * whole network, so like landmarks they bound every request from below, and far more tightly.
 */
export class Hubs {
  isComplete = false;
  private readonly toHubs: List[];
  private readonly fromHubs: List[];
  private readonly floor: Float64Array;
  /** The nodes by rank, once they have been sampled. */
  private order: number[] = [];
  private entries = 0;
  private readonly steps = this.build();
  /** By rank: the distances of one list, spread out; FAR elsewhere. */
  private readonly spread: Int32Array;
  private spreadList: List = [];
  private readonly distance: Float64Array;
  private readonly heap = new Heap();
  /** `toHubs` again, packed, since a search reads hundreds of them and mostly waits for memory. */
  private packed = new Int32Array(0);
  private packedLength = 0;
  /** Where each node's list starts and ends. */
  private readonly extents: Int32Array;

  constructor(
    private readonly graph: Graph,
    weight: Float64Array,
  ) {
    const lists = (): List[] => Array.from({ length: graph.nodeCount }, () => []);
    [this.toHubs, this.fromHubs] = [lists(), lists()];
    this.floor = weight.map(floorOf);
    this.extents = new Int32Array(2 * graph.nodeCount);
    this.spread = new Int32Array(graph.nodeCount).fill(FAR);
    this.distance = new Float64Array(graph.nodeCount).fill(Infinity);
  }

  /** Does a little more of the work. The lists bound nothing until they are complete. */
  grow(): void {
    this.steps.next();
  }

  /** Sets the target of `distanceFrom`. */
  aimAt(target: number): void {
    this.spreadOut(this.fromHubs[target]!, Infinity);
  }

  distanceFrom(node: number): number {
    const { packed, spread, extents } = this;
    let least = FAR;
    for (let at = extents[2 * node]!, end = extents[2 * node + 1]!; at < end; at += 2) {
      // min(least, candidate) without a branch.
      const gain = (spread[packed[at]!]! + packed[at + 1]! - least) | 0;
      least = (least + (gain & (gain >> 31))) | 0;
    }
    return least;
  }

  /** Takes note of an arc's new weight. True if it is cheaper: each hub that reaches it then searches on from there. */
  lower(arc: number, weight: number): boolean {
    const floor = floorOf(weight);
    if (Number.isNaN(floor) || floor >= this.floor[arc]!) return false;
    this.floor[arc] = floor;
    const [tail, head] = [this.graph.tail[arc]!, this.graph.head[arc]!];
    const resumptions = (list: List, start: number, backward: boolean) =>
      list.flatMap((rank, at) => (at % 2 ? [] : [{ rank, start, backward, length: list[at + 1]! + floor }]));
    const all = [...resumptions(this.fromHubs[tail]!, head, false), ...resumptions(this.toHubs[head]!, tail, true)];
    for (const { rank, start, length, backward } of all.sort((a, b) => a.rank - b.rank))
      this.search(rank, start, length, backward);
    return true;
  }

  private *build(): Generator<void> {
    const { nodeCount } = this.graph;
    const importance = new Float64Array(nodeCount);
    for (let sample = 0; sample < SAMPLE_TREES; sample++) {
      yield this.weighTree(Math.floor(((sample + 0.5) * nodeCount) / SAMPLE_TREES), importance);
    }
    this.order = [...importance.keys()].sort((a, b) => importance[b]! - importance[a]!);
    for (let rank = 0, work = 0; rank < nodeCount; rank++) {
      work += this.search(rank, this.order[rank]!, 0, false) + this.search(rank, this.order[rank]!, 0, true);
      if (this.entries > 2 * MAX_MEAN_LIST * nodeCount) return;
      if (work < NODES_PER_STEP) continue;
      work = 0;
      yield;
    }
    for (let node = 0; node < nodeCount; node++) this.pack(node);
    this.isComplete = true;
  }

  private pack(node: number): void {
    const { packed, extents } = this;
    const list = this.toHubs[node]!;
    if (list.length !== extents[2 * node + 1]! - extents[2 * node]!) {
      extents[2 * node] = this.packedLength;
      extents[2 * node + 1] = this.packedLength += list.length;
      if (this.packedLength > packed.length) (this.packed = new Int32Array(2 * this.packedLength)).set(packed);
    }
    this.packed.set(list, extents[2 * node]);
  }

  /** A node matters more, the more shortest paths from the origin pass it. */
  private weighTree(origin: number, importance: Float64Array): void {
    const { graph, floor } = this;
    const distance = distances(graph, { origin, weight: floor, backward: false });
    const below = new Float64Array(graph.nodeCount).fill(1);
    const reached = Int32Array.from(distance.keys()).filter((node) => distance[node]! < Infinity);
    for (const node of reached.sort((a, b) => distance[b]! - distance[a]!)) {
      importance[node]! += Math.sqrt(below[node]!);
      for (let at = graph.firstIn[node]!; at < graph.firstIn[node + 1]!; at++) {
        const parent = graph.tail[graph.inArc[at]!]!;
        if (distance[parent]! + floor[graph.inArc[at]!]! !== distance[node]) continue;
        below[parent]! += below[node]!;
        break;
      }
    }
  }

  /** Dijkstra's algorithm for one hub. It stops wherever hubs of its rank or better give the distance already. */
  private search(rank: number, start: number, length: number, backward: boolean): number {
    const { graph, floor, distance, heap } = this;
    const [lists, first, far] = backward
      ? [this.toHubs, graph.firstIn, graph.tail]
      : [this.fromHubs, graph.firstOut, graph.head];
    this.spreadOut((backward ? this.fromHubs : this.toHubs)[this.order[rank]!]!, rank);
    const isResumed = start !== this.order[rank];
    const touched = [start];
    heap.push((distance[start] = length), start);
    while (heap.size > 0) {
      const here = heap.minKey;
      const node = heap.pop();
      const list = lists[node]!;
      if (here > distance[node]! || this.isCovered(list, here)) continue;
      const known = isResumed ? list.findIndex((value, at) => at % 2 === 0 && value === rank) : -1;
      if (known >= 0 && list[known + 1]! <= here) continue;
      if (known >= 0) list[known + 1] = here | 0;
      else list.push(rank, here | 0);
      this.entries++;
      if (backward && this.isComplete) this.pack(node);
      for (let at = first[node]!; at < first[node + 1]!; at++) {
        const arc = backward ? graph.inArc[at]! : at;
        const there = here + floor[arc]!;
        if (!(there < distance[far[arc]!]!)) continue;
        touched.push(far[arc]!);
        heap.push((distance[far[arc]!] = there), far[arc]!);
      }
    }
    for (const node of touched) distance[node] = Infinity;
    return touched.length;
  }

  private spreadOut(list: List, lastRank: number): void {
    const { spread, spreadList } = this;
    for (let at = 0; at < spreadList.length; at += 2) spread[spreadList[at]!] = FAR;
    for (let at = 0; at < list.length; at += 2) if (list[at]! <= lastRank) spread[list[at]!] = list[at + 1]!;
    this.spreadList = list;
  }

  /** Whether a hub of both this list and the one spread out gives a way that is no longer. */
  private isCovered(list: List, length: number): boolean {
    const { spread } = this;
    for (let at = 0; at < list.length; at += 2) if (spread[list[at]!]! + list[at + 1]! <= length) return true;
    return length >= FAR;
  }
}
