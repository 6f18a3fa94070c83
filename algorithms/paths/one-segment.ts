// Everywhere that one segment can lead from a router, or from where it can lead there, and at what cost.
//
// It never misses a segment that `SegmentAutomaton` allows, but may allow more: it does not ask who else advertises a SID.
import type { Scope } from '../forwarding.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import { distances } from '../tree.js';
import type { Search } from './problem.js';

/** Is told of each router at the segment's other end, with the total cost. `arcs` works only during the call. */
export type Visitor = (node: number, cost: number, arcs: (node: number) => number[]) => void;

/** How hard the IGP's search is pulled towards the far end. At 1 it would run all the way there, and at 0 all around. */
const PULL = 0.5;

interface ScopeNotes {
  /** By node: a consistent potential. */
  pull: Float64Array;
  /** By arc: 0 until asked; 2 if `isDetour`, else 1. */
  detours: Uint8Array;
}

export class OneSegment {
  /** Only segments are of interest by which a whole path could cost less than this. */
  ceiling = Infinity;
  /** By node: the cost at which fewer segments get there. A segment that passes at no less might as well begin there. */
  readonly withFewer: Float64Array;
  private readonly heap = new Heap();
  private readonly notes: ScopeNotes[] = [];
  private readonly leastRoom: number;
  /** By node, in the scope's metric; Infinity between searches, and -1 once settled. */
  private readonly distance: Float64Array;
  /** By node, while it has one shortest route only and that is of interest; else Infinity. */
  private readonly cost: Float64Array;
  private readonly parent: Int32Array;
  /** By node: the smallest SRGB of the routers that forward on its route. */
  private readonly room: Float64Array;
  private readonly touched: Int32Array;

  /** `rest` is by node: the least cost to the far end, which is the search's start if this goes backward. */
  constructor(
    private readonly search: Search,
    private readonly fits: (arc: number) => boolean,
    readonly rest: Float64Array,
    private readonly backward: boolean,
  ) {
    const { nodeCount } = search.graph;
    this.leastRoom = search.segments!.rules.srgbSize.reduce((least, size) => Math.min(least, size || least), Infinity);
    this.distance = new Float64Array(nodeCount).fill(Infinity);
    this.cost = new Float64Array(nodeCount).fill(Infinity);
    this.withFewer = new Float64Array(nodeCount).fill(Infinity);
    this.parent = new Int32Array(nodeCount);
    this.room = new Float64Array(nodeCount);
    this.touched = new Int32Array(nodeCount);
  }

  byNodeSids(anchor: number, spent: number, visit: Visitor): void {
    const { scopes } = this.search.segments!.rules.plane;
    for (let scope = 0; scope < scopes.length; scope++)
      if (!this.backward || this.hasSid(anchor, scope, Infinity)) this.followRoutes(anchor, spent, scope, visit);
  }

  byAdjacencySids(anchor: number, spent: number, visit: Visitor): void {
    const { backward, fits, search } = this;
    const { graph, cost } = search;
    const { hasAdjacencySid, lanCrossings, plane } = search.segments!.rules;
    const far = backward ? graph.tail : graph.head;
    const arcsAt = (node: number): number[] => {
      const first = backward ? graph.firstIn : graph.firstOut;
      const arcs: number[] = [];
      for (let at = first[node]!; at < first[node + 1]!; at++) arcs.push(backward ? graph.inArc[at]! : at);
      return arcs.filter(fits);
    };
    for (const arc of arcsAt(anchor)) {
      const [next, total] = [far[arc]!, spent + cost.weight[arc]!];
      if (!plane.isLan[next]) {
        if (hasAdjacencySid[arc]) visit(next, total, () => [arc]);
        continue;
      }
      for (const beyond of arcsAt(next)) {
        const [into, out] = backward ? [beyond, arc] : [arc, beyond];
        if (lanCrossings.has(into * graph.arcCount + out))
          visit(far[beyond]!, total + cost.weight[beyond]!, () => [into, out]);
      }
    }
  }

  /** The IGP's own search, for as long as some node in its queue has one shortest route only, and one of interest. */
  private followRoutes(anchor: number, spent: number, scopeIndex: number, visit: Visitor): void {
    const { backward, fits, rest, heap, distance, cost, parent, room, touched, search } = this;
    const { plane, srgbSize } = search.segments!.rules;
    const scope = plane.scopes[scopeIndex]!;
    const { weight, noTransit } = scope;
    const { graph } = search;
    const { inArc } = graph;
    const [first, far] = backward ? [graph.firstIn, graph.inTail] : [graph.firstOut, graph.head];
    const costOf = search.cost.weight;
    const { pull, detours } = (this.notes[scopeIndex] ??= this.notesOn(scope));

    let [touchedCount, promising] = [1, 1];
    touched[0] = anchor;
    [distance[anchor], cost[anchor], parent[anchor], room[anchor]] = [0, spent, -1, Infinity];
    heap.size = 0;
    heap.push(0, anchor);
    while (promising > 0) {
      const node = heap.pop();
      const here = distance[node]!;
      if (here < 0) continue;
      distance[node] = -1;
      const isPromising = cost[node]! < Infinity;
      if (isPromising) promising--;
      if (node !== anchor) {
        if (isPromising && !plane.isLan[node] && this.hasSid(backward ? anchor : node, scopeIndex, room[node]!))
          visit(node, cost[node]!, this.routeOf);
        if (noTransit[node]) continue;
      }
      for (let at = first[node]!, last = first[node + 1]!; at < last; at++) {
        const arc = backward ? inArc[at]! : at;
        const next = far[at]!;
        const there = here + weight[arc]!;
        const known = distance[next]!;
        if (!(there <= known)) continue;
        if (known === Infinity) touched[touchedCount++] = next;
        else if (cost[next]! < Infinity) promising--;
        cost[next] = Infinity;
        if (there === known) continue;
        heap.push((distance[next] = there) + pull[next]!, next);
        if (!isPromising) continue;
        const total = cost[node]! + costOf[arc]!;
        if (!(total + rest[next]! < this.ceiling)) continue;
        if (total >= this.withFewer[next]! && (!backward || this.hasSid(next, scopeIndex, this.leastRoom))) continue;
        room[next] = Math.min(room[node]!, srgbSize[backward ? next : node]!);
        if (room[next] === 0 || (detours[arc] ||= isDetour(graph, scope, arc) ? 2 : 1) === 2 || !fits(arc)) continue;
        promising++;
        cost[next] = total;
        parent[next] = arc;
      }
    }
    for (let at = 0; at < touchedCount; at++) distance[touched[at]!] = Infinity;
  }

  /** Whether the scope may route the node's SID, and an SRGB of this size holds it. */
  private hasSid(node: number, scope: number, room: number): boolean {
    const { sidIndex, sidScope } = this.search.segments!.rules;
    return sidIndex[node]! >= 0 && sidIndex[node]! < room && (sidScope[node]! < 0 || sidScope[node] === scope);
  }

  private readonly routeOf = (node: number): number[] => {
    const nearer = this.backward ? this.search.graph.head : this.search.graph.tail;
    const arcs: number[] = [];
    for (let arc = this.parent[node]!; arc >= 0; arc = this.parent[nearer[arc]!]!) arcs.push(arc);
    return this.backward ? arcs : arcs.reverse();
  };

  private notesOn(scope: Scope): ScopeNotes {
    const { backward } = this;
    const { graph, from, to, segments } = this.search;
    const pull = distances(graph, { origin: backward ? from : to, backward: !backward, weight: scope.weight });
    const farthest = pull.reduce((most, length) => (length < Infinity && length > most ? length : most), 0);
    for (let node = 0; node < pull.length; node++) {
      // Leaving a LAN weighs nothing. Metrics are whole numbers, so a fraction only puts that arc's nearer end first.
      const lanBias = !segments!.rules.plane.isLan[node] ? 0 : backward ? 0.125 : -0.125;
      pull[node] = PULL * Math.min(pull[node]!, farthest) + lanBias;
    }
    return { pull, detours: new Uint8Array(graph.arcCount) };
  }
}

/** Whether a way of one or two other arcs is as short. To learn that later, the IGP's search would have to go much further. */
function isDetour({ firstOut, head, tail }: Graph, { weight, noTransit }: Scope, arc: number): boolean {
  const [near, far] = [tail[arc]!, head[arc]!];
  for (let other = firstOut[near]!; other < firstOut[near + 1]!; other++) {
    const middle = head[other]!;
    if (other === arc || middle === near || !(weight[other]! <= weight[arc]!)) continue;
    if (middle === far) return true;
    if (noTransit[middle]) continue;
    for (let second = firstOut[middle]!; second < firstOut[middle + 1]!; second++)
      if (head[second] === far && weight[other]! + weight[second]! <= weight[arc]!) return true;
  }
  return false;
}
