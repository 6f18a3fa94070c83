// Which stretches of a path one segment can force (RFC 8402 section 3), and the fewest segments for a whole path.
import { Distances, nextHops, type Offer, type Plane, type Scope } from '../forwarding.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';

export interface SegmentRules {
  plane: Plane;
  /** The family of the SIDs; absent where the routers have one only. */
  family?: 4 | 6;
  /** SRv6: an adjacency's SID is routed to its router, so it does the work of that router's node SID too. */
  routesAdjacencies?: boolean;
  hasAdjacencySid: Uint8Array;
  /** inArc * arcCount + outArc, for each crossing of a LAN that has an adjacency SID. */
  lanCrossings: Set<number>;
  /** By node: its node SID's index, or -1; the one scope that routes it, or -1. */
  sidIndex: Float64Array;
  sidScope: Int32Array;
  /** By node, where several advertisements compete for its SID's prefix, so that each router on the way must be asked. */
  contested: Map<number, Offer[]>;
  /** By node: how many indexes it can forward. Infinity for a LAN. */
  srgbSize: Float64Array;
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
  /** The smallest SRGB on the way. */
  room: number;
  /** For a contested SID: whether every router on the way agrees. */
  isFollowed?: boolean;
}

/** The routes from one router in one scope, worked out no further than they are asked for. */
class RouteTree {
  private readonly distance = new Map<number, number>();
  private readonly routes = new Map<number, Route>();
  private readonly heap = new Heap();

  constructor(
    private readonly graph: Graph,
    private readonly rules: SegmentRules,
    private readonly scope: Scope,
    private readonly anchor: number,
  ) {
    this.distance.set(anchor, 0);
    this.routes.set(anchor, { arc: -1, room: Infinity });
    this.heap.push(0, anchor);
  }

  routeTo(node: number): Route | undefined {
    return this.routes.get(node);
  }

  /** Whether the only shortest route to the arc's head is the one to its tail, then the arc. */
  follows(arc: number): boolean {
    const { graph, rules } = this;
    const [near, far] = [graph.tail[arc]!, graph.head[arc]!];
    if (this.routes.has(far)) return this.routes.get(far)!.arc === arc;
    const { room } = this.routes.get(near)!;
    const length = this.lengthThrough(arc);
    if (Number.isNaN(length) || rules.srgbSize[near] === 0) return false;
    this.settleUpTo(length);
    for (let at = graph.firstIn[far]!; at < graph.firstIn[far + 1]!; at++) {
      const rival = graph.inArc[at]!;
      if (rival !== arc && graph.tail[rival] !== far && this.lengthThrough(rival) <= length) return false;
    }
    this.routes.set(far, { arc, room: Math.min(room, rules.srgbSize[near]!) });
    return true;
  }

  private lengthThrough(arc: number): number {
    const near = this.graph.tail[arc]!;
    if (near !== this.anchor && this.scope.noTransit[near]) return NaN;
    return (this.distance.get(near) ?? Infinity) + this.scope.weight[arc]!;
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

/** The state of a packet: this; or 1 + the tree that its node segment follows; or minus 1 - the arc on which it entered a LAN. */
export const BETWEEN_SEGMENTS = 0;

/** Reads a path arc by arc, and offers every way in which segments could force it. */
export class SegmentAutomaton {
  /** By scope * nodeCount + the router where the segment began. */
  private readonly trees = new Map<number, RouteTree>();
  private distances: Distances | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly rules: SegmentRules,
  ) {}

  /** Whether the current segment can end at this node. */
  canEnd(state: number, node: number): boolean {
    if (state <= 0) return state === BETWEEN_SEGMENTS;
    const { sidIndex, sidScope, contested } = this.rules;
    const tree = this.treeOf(state - 1);
    const route = tree.routeTo(node)!;
    if (!(sidIndex[node]! >= 0 && sidIndex[node]! < route.room)) return false;
    const scope = Math.floor((state - 1) / this.graph.nodeCount);
    if (sidScope[node]! >= 0) return sidScope[node] === scope;
    return (route.isFollowed ??= this.isFollowed(tree, scope, node, contested.get(node)!));
  }

  /** Whether each router on the tree's route has that route's next hop, and no other, for the node's SID. */
  private isFollowed(tree: RouteTree, scope: number, node: number, offers: Offer[]): boolean {
    const { plane } = this.rules;
    const own = offers.find((offer) => offer.node === node && offer.scope === scope);
    if (!own || offers.every((other) => other === own || other.rank > own.rank)) return own !== undefined;
    const measure = (this.distances ??= new Distances(plane)).toFew;
    for (let { arc } = tree.routeTo(node)!, later = -1; arc >= 0;) {
      const near = this.graph.tail[arc]!;
      const [only, other] = plane.isLan[near] ? [{ arc }] : nextHops(plane, measure, near, offers);
      if (other || only?.arc !== arc || ('lanArc' in only && only.lanArc !== later)) return false;
      [later, arc] = [arc, tree.routeTo(near)!.arc];
    }
    return true;
  }

  /** Offers each state that the arc can lead to, with the number of segments that it begins: 0 or 1. */
  step(state: number, arc: number, offer: (state: number, segments: number) => void): void {
    const { graph, rules } = this;
    if (state < 0)
      return void (rules.lanCrossings.has((-1 - state) * graph.arcCount + arc) && offer(BETWEEN_SEGMENTS, 0));
    if (state > 0 && this.treeOf(state - 1).follows(arc)) offer(state, 0);
    const near = graph.tail[arc]!;
    if (!this.canEnd(state, near)) return;
    const { scopes } = rules.plane;
    for (let scope = 0; scope < scopes.length; scope++) {
      const tree = scope * graph.nodeCount + near;
      if (scopes[scope]!.weight[arc]! >= 0 && this.treeOf(tree).follows(arc)) offer(1 + tree, 1);
    }
    if (rules.hasAdjacencySid[arc])
      offer(
        rules.srgbSize[graph.head[arc]!] === Infinity ? -1 - arc : BETWEEN_SEGMENTS,
        state > 0 && rules.routesAdjacencies ? 0 : 1,
      );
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
          const kind = nextState > 0 ? 'node' : 'adjacency';
          const longer: Segment[] = begun
            ? [...list, { kind, start: index, end: index + 1 }]
            : [...list.slice(0, -1), { ...list.at(-1)!, kind, end: index + 1 }];
          if (!next.has(nextState) || rank(longer) < rank(next.get(nextState)!)) next.set(nextState, longer);
        });
      }
      lists = next;
    });
    const end = this.graph.head[arcs.at(-1)!]!;
    const complete = [...lists].filter(([state]) => this.canEnd(state, end)).map(([, list]) => list);
    return complete.sort((a, b) => rank(a) - rank(b))[0];
  }

  private treeOf(key: number): RouteTree {
    const { graph, rules, trees } = this;
    if (!trees.has(key)) {
      const scope = rules.plane.scopes[Math.floor(key / graph.nodeCount)]!;
      trees.set(key, new RouteTree(graph, rules, scope, key % graph.nodeCount));
    }
    return trees.get(key)!;
  }
}
