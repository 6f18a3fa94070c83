// Link loads under plain shortest paths, kept current as weights change. A change costs as much as it moves.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { distances } from '../tree.js';
import type { Flow } from './bound.js';

export interface FlatIgp {
  graph: Graph;
  /** Whole numbers: 0 out of a LAN, above 0 out of a router, and Infinity for an arc that no route takes. */
  weight: Float64Array;
  noTransit: Uint8Array;
  isLan: Uint8Array;
  /** By arc: 1 where no route to the target goes, as outside an area. Targets that agree should get the same array. */
  barredFor?: (target: number) => Uint8Array;
}

/** In bit/s: what rounding leaves behind when a flow is added and taken off again. */
const DUST = 1e-3;

/** The weights, as the targets with the same barred arcs see them. */
interface View {
  barred?: Uint8Array;
  weight: Float64Array;
  kept: Float64Array;
  /** Of the arc that is being changed. */
  old: number;
}

export class EcmpLoads {
  readonly targets: number[];
  /** The nodes looked at so far: a measure of effort that, unlike time, repeats exactly. */
  work = 0;
  /** The weights that the target in hand sees. */
  private weight: Float64Array;
  private readonly views: View[];
  private readonly viewOfSlot: View[];
  readonly load: Float64Array;
  private readonly keptLoad: Float64Array;
  /** For each target: each node's distance, then the traffic through each node, then the traffic on each arc. */
  private readonly state: Float64Array;
  /** By target: its position in `targets`. */
  private readonly slots: Int32Array;
  private readonly stride: number;
  private readonly journal = { at: [] as number[], value: [] as number[], length: 0 };
  /** Where the state of the target in hand begins. */
  private base = 0;
  private target = 0;
  private readonly nearest = new Heap();
  private readonly farthest = new Heap();
  private readonly isQueued: Uint8Array;
  private readonly orphans: Int32Array;

  /** `fixed` is the load that no weight moves. */
  constructor(
    private readonly igp: FlatIgp,
    flows: readonly Flow[],
    fixed: Float64Array,
  ) {
    const { graph, noTransit } = igp;
    const { nodeCount, arcCount } = graph;
    this.targets = [...new Set(flows.map(({ target }) => target))];
    this.weight = igp.weight;
    const views = new Map<Uint8Array | undefined, View>();
    this.viewOfSlot = this.targets.map((target) => {
      const barred = igp.barredFor?.(target);
      if (views.has(barred)) return views.get(barred)!;
      const weight = igp.weight.map((value, arc) => (barred?.[arc] ? Infinity : value));
      return views.set(barred, { barred, weight, kept: weight.slice(), old: 0 }).get(barred)!;
    });
    this.views = [...views.values()];
    this.load = fixed.slice();
    this.stride = 2 * nodeCount + arcCount;
    this.state = new Float64Array(this.targets.length * this.stride);
    this.isQueued = new Uint8Array(nodeCount);
    this.orphans = new Int32Array(nodeCount);
    this.slots = new Int32Array(nodeCount);
    this.targets.forEach((target, slot) => (this.slots[target] = slot));
    for (const { source, target, bandwidth } of flows) {
      this.state[this.slots[target]! * this.stride + nodeCount + source]! += bandwidth;
    }
    this.targets.forEach((origin, slot) => {
      this.turnTo(slot);
      this.state.set(distances(graph, { origin, backward: true, weight: this.weight, noTransit }), this.base);
      for (let node = 0; node < nodeCount; node++) this.queue(node);
      this.respread();
      this.journal.length = 0;
    });
    this.keptLoad = this.load.slice();
  }

  arrives({ source, target }: Flow): boolean {
    return this.distance(this.slots[target]!, source) < Infinity;
  }

  distance(slot: number, node: number): number {
    return this.state[slot * this.stride + node]!;
  }

  /** How long the way to that target is over the arc. */
  distanceOver(slot: number, arc: number): number {
    return this.viewOfSlot[slot]!.weight[arc]! + this.distance(slot, this.igp.graph.head[arc]!);
  }

  /** What the arc carries for the target with this position in `targets`. */
  flow(slot: number, arc: number): number {
    return this.state[slot * this.stride + 2 * this.igp.graph.nodeCount + arc]!;
  }

  setWeight(arc: number, weight: number): void {
    const { state } = this;
    const [near, far] = [this.igp.graph.tail[arc]!, this.igp.graph.head[arc]!];
    for (const view of this.views) {
      view.old = view.weight[arc]!;
      if (!view.barred?.[arc]) view.weight[arc] = weight;
    }
    for (let slot = 0; slot < this.targets.length; slot++) {
      const { old, weight: seen } = this.viewOfSlot[slot]!;
      if (seen[arc] === old) continue;
      this.turnTo(slot);
      const [here, there] = [state[this.base + near]!, state[this.base + far]!];
      if (there + Math.min(old, weight) > here || there === Infinity || !this.passes(far)) continue;
      if (weight > old) this.orphan(near);
      else this.offer(near, there + weight);
      this.settle();
      this.respread();
    }
  }

  /** Makes the changes since the last `keep` or `undo` final. */
  keep(): void {
    this.journal.length = 0;
    for (const { weight, kept } of this.views) kept.set(weight);
    this.keptLoad.set(this.load);
  }

  undo(): void {
    const { journal, state } = this;
    for (let entry = journal.length - 1; entry >= 0; entry--) state[journal.at[entry]!] = journal.value[entry]!;
    journal.length = 0;
    for (const { weight, kept } of this.views) weight.set(kept);
    this.load.set(this.keptLoad);
  }

  private turnTo(slot: number): void {
    this.base = slot * this.stride;
    this.target = this.targets[slot]!;
    this.weight = this.viewOfSlot[slot]!.weight;
  }

  private write(at: number, value: number): void {
    const { journal } = this;
    journal.at[journal.length] = at;
    journal.value[journal.length++] = this.state[at]!;
    this.state[at] = value;
  }

  private passes(node: number): boolean {
    return this.igp.noTransit[node] === 0 || node === this.target;
  }

  /** How many next hops the node has. Each router beyond a LAN counts as one. */
  private fanOf(node: number): number {
    const { state, base, weight } = this;
    const { firstOut, head } = this.igp.graph;
    const here = state[base + node]!;
    let fan = 0;
    if (here === Infinity) return 0;
    for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
      const next = head[arc]!;
      if (state[base + next]! + weight[arc]! === here && this.passes(next))
        fan += this.igp.isLan[next] ? this.fanOf(next) : 1;
    }
    return fan;
  }

  /**
   * After Ramalingam and Reps: a node that has lost a next hop keeps its distance if it has another. Those that have
   * none are cut loose, with all that hung on them alone, and then take the best that their neighbours offer.
   */
  private orphan(first: number): void {
    const { state, base, weight, orphans } = this;
    const { firstIn, firstOut, inArc, tail, head } = this.igp.graph;
    this.queue(first);
    if (this.fanOf(first) > 0) return;
    let count = 0;
    const waiting = [first];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      const was = state[base + node]!;
      if (was === Infinity || this.fanOf(node) > 0) continue;
      this.write(base + node, Infinity);
      orphans[count++] = node;
      for (let at = firstIn[node]!, end = this.passes(node) ? firstIn[node + 1]! : at; at < end; at++) {
        const arc = inArc[at]!;
        if (was + weight[arc]! !== state[base + tail[arc]!]) continue;
        this.queue(tail[arc]!);
        waiting.push(tail[arc]!);
      }
    }
    for (let at = 0; at < count; at++) {
      const node = orphans[at]!;
      let best = Infinity;
      for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
        if (this.passes(head[arc]!)) best = Math.min(best, state[base + head[arc]!]! + weight[arc]!);
      }
      if (best < Infinity) this.offer(node, best);
    }
  }

  private offer(node: number, distance: number): void {
    if (distance < this.state[this.base + node]!) {
      this.write(this.base + node, distance);
      this.nearest.push(distance, node);
    }
    this.queue(node);
  }

  /** Dijkstra's algorithm, from the nodes that have come nearer. */
  private settle(): void {
    const { state, base, weight, nearest } = this;
    const { firstIn, inArc, tail } = this.igp.graph;
    while (nearest.size > 0) {
      const here = nearest.minKey;
      const node = nearest.pop();
      if (here > state[base + node]! || !this.passes(node)) continue;
      this.work++;
      for (let at = firstIn[node]!, end = firstIn[node + 1]!; at < end; at++) {
        const arc = inArc[at]!;
        const there = here + weight[arc]!;
        if (there <= state[base + tail[arc]!]! && there < Infinity) this.offer(tail[arc]!, there);
      }
    }
  }

  /** Marks a node whose next hops or traffic may have changed. A LAN's next hops are also those of its routers. */
  private queue(node: number): void {
    if (this.isQueued[node]) return;
    this.isQueued[node] = 1;
    this.farthest.push(-this.state[this.base + node]!, node);
    if (!this.igp.isLan[node]) return;
    const { firstIn, inArc, tail } = this.igp.graph;
    for (let at = firstIn[node]!; at < firstIn[node + 1]!; at++) this.queue(tail[inArc[at]!]!);
  }

  /** Splits each marked node's traffic afresh. Any order ends at the same loads; farthest first ends soonest. */
  private respread(): void {
    const { state, base, weight, load, farthest, isQueued } = this;
    const { nodeCount, firstOut, head } = this.igp.graph;
    const [through, carried] = [base + nodeCount, base + 2 * nodeCount];
    while (farthest.size > 0) {
      const node = farthest.pop();
      isQueued[node] = 0;
      this.work++;
      const here = state[base + node]!;
      const fan = this.fanOf(node);
      const each = fan > 0 ? state[through + node]! / fan : 0;
      for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
        const next = head[arc]!;
        const isNextHop = state[base + next]! + weight[arc]! === here && this.passes(next);
        const bits = !isNextHop ? 0 : this.igp.isLan[next] ? each * this.fanOf(next) : each;
        const change = bits - state[carried + arc]!;
        if (change < DUST && change > -DUST) continue;
        this.write(carried + arc, bits);
        this.write(through + next, state[through + next]! + change);
        load[arc]! += change;
        if (isQueued[next] || next === this.target) continue;
        isQueued[next] = 1;
        farthest.push(-state[base + next]!, next);
      }
    }
  }
}
