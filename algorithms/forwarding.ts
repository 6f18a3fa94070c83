// How routers choose among the advertisements of one destination, hop by hop. All is plain data, so that a search in a
// worker thread follows the very rules that make the route tables.
import type { Graph } from './graph.js';
import { distances } from './tree.js';

/** One graph on which routers run SPF. */
export interface Scope {
  /** By arc; NaN where the arc is not in the scope. */
  weight: Float64Array;
  /** By node: 1 where a route may begin or end, but not pass through. */
  noTransit: Uint8Array;
}

/** All the scopes of one algorithm. */
export interface Plane<S extends Scope = Scope> {
  graph: Graph;
  isLan: Uint8Array;
  scopes: S[];
}

/** A node's advertisement of a destination in one scope. The least rank wins, and then the least distance plus metric. */
export interface Offer {
  scope: number;
  node: number;
  rank: number;
  metric: number;
  /** The destination is at the node. Otherwise the node passes on a route, and does not heed its own word. */
  isOrigin: boolean;
  /** By node: 1 for the routers that pay it no heed. */
  ignoredBy?: Uint8Array;
}

/** From one router to the next: one arc, or two across a LAN. */
export interface Hop {
  arc: number;
  lanArc?: number;
  node: number;
}

/** The distance within a scope; Infinity where there is no way. */
export type Measure = (scope: number, from: number, to: number) => number;

/** 64 MB of distances. */
const MAX_CELLS = 1 << 23;

/** Shortest-path trees, each grown when first needed. Both measures give the same figures, at different prices. */
export class Distances {
  private readonly trees = new Map<number, Float64Array>();

  constructor(private readonly plane: Plane) {}

  /** Cheap for few sources. */
  readonly fromFew: Measure = (scope, from, to) => this.tree(scope, from, false)[to]!;
  /** Cheap for few destinations. */
  readonly toFew: Measure = (scope, from, to) => this.tree(scope, to, true)[from]!;

  private tree(scope: number, origin: number, backward: boolean): Float64Array {
    const { graph, scopes } = this.plane;
    const key = 2 * (scope * graph.nodeCount + origin) + +backward;
    let tree = this.trees.get(key);
    if (tree) return tree;
    if (this.trees.size * graph.nodeCount > MAX_CELLS) this.trees.delete(this.trees.keys().next().value!);
    const { weight, noTransit } = scopes[scope]!;
    this.trees.set(key, (tree = distances(graph, { origin, backward, weight, noTransit })));
    return tree;
  }
}

export function hopsFrom({ graph: { firstOut, head }, isLan }: Plane, router: number): Hop[] {
  const hops: Hop[] = [];
  for (let arc = firstOut[router]!; arc < firstOut[router + 1]!; arc++) {
    const next = head[arc]!;
    if (!isLan[next]) hops.push({ arc, node: next });
    else {
      for (let lanArc = firstOut[next]!; lanArc < firstOut[next + 1]!; lanArc++)
        if (head[lanArc] !== router) hops.push({ arc, lanArc, node: head[lanArc]! });
    }
  }
  return hops;
}

/** The offers that the router takes, all of one rank and cost. */
export function bestOffers<T extends Offer>(
  measure: Measure,
  router: number,
  offers: readonly T[],
): { best: T[]; cost: number } {
  let [best, cost]: [T[], number] = [[], Infinity];
  for (const offer of offers) {
    const order = offer.rank - (best[0]?.rank ?? Infinity);
    if (order > 0 || offer.ignoredBy?.[router] || (offer.node === router && !offer.isOrigin)) continue;
    const total = measure(offer.scope, router, offer.node) + offer.metric;
    if (total === Infinity) continue;
    if (order < 0 || total < cost) [best, cost] = [[offer], total];
    else if (total === cost) best.push(offer);
  }
  return { best, cost };
}

/** The router's hops that lie on a shortest route to the node of any of these offers. */
export function hopsTowards(plane: Plane, measure: Measure, router: number, offers: readonly Offer[]): Hop[] {
  return hopsFrom(plane, router).filter(({ arc, lanArc, node: next }) =>
    offers.some(({ scope, node }) => {
      const { weight, noTransit } = plane.scopes[scope]!;
      const length = weight[arc]! + (lanArc === undefined ? 0 : weight[lanArc]!);
      if (Number.isNaN(length) || (noTransit[next] && next !== node)) return false;
      return length + measure(scope, next, node) === measure(scope, router, node);
    }),
  );
}

/** All of the router's equal-cost next hops; none where it has no route, or is itself an origin. */
export function nextHops(plane: Plane, measure: Measure, router: number, offers: readonly Offer[]): Hop[] {
  if (offers.some(({ node, isOrigin }) => isOrigin && node === router)) return [];
  return hopsTowards(plane, measure, router, bestOffers(measure, router, offers).best);
}
