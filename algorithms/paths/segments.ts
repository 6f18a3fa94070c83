// Which stretches of a path one segment can force (RFC 8402 section 3), and the fewest segments for a whole path.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';

export interface SegmentRules {
  /** The IGP's own weights; NaN where it does not route. */
  igp: Float64Array;
  area: Int32Array;
  hasAdjacencySid: Uint8Array;
  /** inArc * arcCount + outArc, for each crossing of a LAN that has an adjacency SID. */
  lanCrossings: Set<number>;
  /** By node: its node SID's index, or -1; the area that the SID is known in, or -1 for any. */
  sidIndex: Float64Array;
  sidArea: Int32Array;
  /** By node: how many indexes it can forward. Infinity for a LAN. */
  srgbSize: Float64Array;
  noTransit: Uint8Array;
}

/** Covers the arcs of a path from `start` up to, and not including, `end`. */
export interface Segment {
  kind: 'node' | 'adjacency';
  start: number;
  end: number;
}

/** The only shortest IGP route from an anchor to a node. */
interface Route {
  arc: number;
  area: number;
  /** The smallest SRGB on the way. */
  room: number;
}

/** The IGP's routes from one router, worked out no further than they are asked for. */
class RouteTree {
  private readonly distance = new Map<number, number>();
  private readonly routes = new Map<number, Route>();
  private readonly heap = new Heap();

  constructor(
    private readonly graph: Graph,
    private readonly rules: SegmentRules,
    private readonly anchor: number,
  ) {
    this.distance.set(anchor, 0);
    this.routes.set(anchor, { arc: -1, area: -1, room: Infinity });
    this.heap.push(0, anchor);
  }

  routeTo(node: number): Route | undefined {
    return this.routes.get(node);
  }

  /** Whether the only shortest route to the arc's head is the one to its tail, then the arc, all in one area. */
  follows(arc: number): boolean {
    const { graph, rules } = this;
    const [near, far] = [graph.tail[arc]!, graph.head[arc]!];
    if (this.routes.has(far)) return this.routes.get(far)!.arc === arc;
    const { area, room } = this.routes.get(near)!;
    const length = this.lengthThrough(arc);
    if (Number.isNaN(length) || (area >= 0 && area !== rules.area[arc]) || rules.srgbSize[near] === 0) return false;
    this.settleUpTo(length);
    for (let at = graph.firstIn[far]!; at < graph.firstIn[far + 1]!; at++) {
      const rival = graph.inArc[at]!;
      if (rival !== arc && graph.tail[rival] !== far && this.lengthThrough(rival) <= length) return false;
    }
    this.routes.set(far, { arc, area: rules.area[arc]!, room: Math.min(room, rules.srgbSize[near]!) });
    return true;
  }

  private lengthThrough(arc: number): number {
    const near = this.graph.tail[arc]!;
    if (near !== this.anchor && this.rules.noTransit[near]) return NaN;
    return (this.distance.get(near) ?? Infinity) + this.rules.igp[arc]!;
  }

  private settleUpTo(radius: number): void {
    const { graph, heap, distance } = this;
    while (heap.size > 0 && heap.minKey <= radius) {
      const here = heap.minKey;
      const node = heap.pop();
      if (here > distance.get(node)!) continue;
      for (let arc = graph.firstOut[node]!; arc < graph.firstOut[node + 1]!; arc++) {
        const there = this.lengthThrough(arc);
        if (!(there < (distance.get(graph.head[arc]!) ?? Infinity))) continue;
        distance.set(graph.head[arc]!, there);
        heap.push(there, graph.head[arc]!);
      }
    }
  }
}

/** The state of a packet: this; or 1 + the router where its node segment began; or minus 1 - the arc on which it entered a LAN. */
export const BETWEEN_SEGMENTS = 0;

/** Reads a path arc by arc, and offers every way in which segments could force it. */
export class SegmentAutomaton {
  private readonly trees = new Map<number, RouteTree>();

  constructor(
    private readonly graph: Graph,
    private readonly rules: SegmentRules,
  ) {}

  /** Whether the current segment can end at this node. */
  canEnd(state: number, node: number): boolean {
    if (state <= 0) return state === BETWEEN_SEGMENTS;
    const { sidIndex, sidArea } = this.rules;
    const { area, room } = this.treeOf(state - 1).routeTo(node)!;
    return sidIndex[node]! >= 0 && sidIndex[node]! < room && (sidArea[node]! < 0 || sidArea[node] === area);
  }

  /** Offers each state that the arc can lead to, with the number of segments that it begins: 0 or 1. */
  step(state: number, arc: number, offer: (state: number, segments: number) => void): void {
    const { graph, rules } = this;
    if (state < 0)
      return void (rules.lanCrossings.has((-1 - state) * graph.arcCount + arc) && offer(BETWEEN_SEGMENTS, 0));
    if (state > 0 && this.treeOf(state - 1).follows(arc)) offer(state, 0);
    const near = graph.tail[arc]!;
    if (!this.canEnd(state, near)) return;
    if (this.treeOf(near).follows(arc)) offer(1 + near, 1);
    if (rules.hasAdjacencySid[arc])
      offer(rules.srgbSize[graph.head[arc]!] === Infinity ? -1 - arc : BETWEEN_SEGMENTS, 1);
  }

  /** The shortest list of segments that forces the path, if there is any. Node segments win a tie: they outlive a flap. */
  encode(arcs: readonly number[]): Segment[] | undefined {
    const rank = (list: Segment[]): number =>
      list.length * (arcs.length + 1) + list.filter(({ kind }) => kind === 'adjacency').length;
    let lists = new Map<number, Segment[]>([[BETWEEN_SEGMENTS, []]]);
    arcs.forEach((arc, index) => {
      const next = new Map<number, Segment[]>();
      for (const [state, list] of lists) {
        this.step(state, arc, (nextState, begun) => {
          const longer: Segment[] = begun
            ? [...list, { kind: nextState > 0 ? 'node' : 'adjacency', start: index, end: index + 1 }]
            : [...list.slice(0, -1), { ...list.at(-1)!, end: index + 1 }];
          if (!next.has(nextState) || rank(longer) < rank(next.get(nextState)!)) next.set(nextState, longer);
        });
      }
      lists = next;
    });
    const end = this.graph.head[arcs.at(-1)!]!;
    const complete = [...lists].filter(([state]) => this.canEnd(state, end)).map(([, list]) => list);
    return complete.sort((a, b) => rank(a) - rank(b))[0];
  }

  private treeOf(anchor: number): RouteTree {
    if (!this.trees.has(anchor)) this.trees.set(anchor, new RouteTree(this.graph, this.rules, anchor));
    return this.trees.get(anchor)!;
  }
}
