// The legs between a search's waypoints, each routed apart from the others, with a toll on the nodes that several want.
import { sumOf } from '../graph.js';
import { distances } from '../tree.js';
import { fitsSearch, type Search } from './problem.js';
import { shortestPath } from './shortest-path.js';

/** Far above the rounding of any sum, so that rounding never cuts the best path off. */
const MARGIN = 1 + 1e-9;

/** A search for each leg. None passes a waypoint or an end of the whole path. */
function legsOf(search: Search): Search[] {
  const { graph, from, to, via, admits } = search;
  const stops = [from, ...via, to];
  const isStop = new Uint8Array(graph.nodeCount);
  for (const stop of stops) isStop[stop] = 1;
  return stops.slice(1).map((end, leg) => ({
    ...search,
    from: stops[leg]!,
    to: end,
    admits: (arc) => (!isStop[graph.head[arc]!] || graph.head[arc] === end) && (!admits || admits(arc)),
  }));
}

export class TolledLegs {
  /** By node. */
  readonly toll: Float64Array;
  /** By leg and node: the least cost to the leg's end, without tolls; Infinity where the leg may not go. */
  readonly rests: Float64Array[];
  private readonly legs: Search[];
  private readonly tolled: Search[];
  private readonly weight: Float64Array;
  /** By node: 1 while some leg of a path under repair holds it. */
  private readonly taken: Uint8Array;
  /** The order of repair. A leg that finds no way goes first from then on. */
  private order: number[];

  /** `restCost` is a corridor's. */
  constructor(search: Search, restCost: Float64Array[]) {
    const { graph, cost } = search;
    const legs = (this.legs = legsOf(search));
    this.toll = new Float64Array(graph.nodeCount);
    this.taken = new Uint8Array(graph.nodeCount);
    this.weight = cost.weight.slice();
    this.tolled = legs.map((leg) => ({ ...leg, cost: { weight: this.weight } }));
    this.rests = legs.map(({ to }, leg) => {
      const rest = restCost[leg]!.slice();
      const beyond = rest[to]!;
      if (beyond < Infinity) for (let node = 0; node < rest.length; node++) rest[node]! -= beyond;
      return rest;
    });
    this.order = [...legs.keys()];
  }

  /** It is paid on the way in. */
  setToll(node: number, toll: number): void {
    const { graph, cost } = this.legs[0]!;
    this.toll[node] = toll;
    for (let at = graph.firstIn[node]!; at < graph.firstIn[node + 1]!; at++)
      this.weight[graph.inArc[at]!] = cost.weight[graph.inArc[at]!]! + toll;
  }

  /** Each leg's cheapest route, tolls included, and their total. Undefined if a leg has none. */
  routeApart(): { routes: number[][]; total: number } | undefined {
    const routes: number[][] = [];
    let total = 0;
    for (const [leg, search] of this.tolled.entries()) {
      const route = shortestPath(search, this.rests[leg]);
      if (!route) return undefined;
      routes.push(route);
      total += sumOf(this.weight, route);
    }
    return { routes, total };
  }

  /** A loop-free path, if this finds one: each leg in turn gives way to those before it, then all shed needless detours. */
  repair(routes: number[][]): number[] | undefined {
    const { legs, taken, rests } = this;
    const { head } = legs[0]!.graph;
    const placed = legs.map((): number[] => []);
    const hold = (route: number[], mark: 0 | 1): number[] => {
      for (const arc of route) taken[head[arc]!] = mark;
      return route;
    };
    const around = (search: Search, leg: number): number[] | undefined =>
      shortestPath({ ...search, admits: (arc) => !taken[head[arc]!] && search.admits!(arc) }, rests[leg]);

    const stuck = this.order.find((leg) => {
      const route = routes[leg]!.some((arc) => taken[head[arc]!]) ? around(this.tolled[leg]!, leg) : routes[leg];
      if (route) placed[leg] = hold(route, 1);
      return !route;
    });
    if (stuck === undefined) {
      for (const leg of this.order) {
        hold(placed[leg]!, 0);
        placed[leg] = hold(around(legs[leg]!, leg)!, 1);
      }
    }
    for (const route of placed) hold(route, 0);
    const first = stuck ?? this.order.at(-1)!;
    this.order = [first, ...this.order.filter((leg) => leg !== first)];
    return stuck === undefined ? placed.flat() : undefined;
  }

  /** Keeps each leg for good to the nodes that it can pass for at most `slack` more than its route, tolls included. */
  narrow(routes: number[][], slack: number): void {
    const { weight, rests } = this;
    this.legs.forEach((search, leg) => {
      const { graph, from, to, cost } = search;
      const fits = (arc: number): boolean => fitsSearch(search, arc);
      const cutoff = MARGIN * (sumOf(weight, routes[leg]!) + slack);
      const before = rests[leg]!;
      const fromStart = distances(graph, { origin: from, weight, fits, cutoff, rest: (node) => before[node]! });
      const back = { origin: to, backward: true, fits };
      const toEnd = distances(graph, { ...back, weight, cutoff, rest: (node) => fromStart[node]! });
      rests[leg] = distances(graph, {
        ...back,
        weight: cost.weight,
        cutoff: Number.MAX_VALUE,
        rest: (node) => (toEnd[node]! < Infinity ? 0 : Infinity),
      });
    });
  }
}
