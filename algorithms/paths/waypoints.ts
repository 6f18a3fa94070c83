// The cheapest loop-free path through waypoints. Its legs are routed apart, as rivals for the nodes.
import { sumOf } from '../graph.js';
import { type Corridor, stripWithin } from './corridor.js';
import { Interrupted, type OutOfTime, type Search } from './problem.js';
import { shortestPath } from './shortest-path.js';
import { type Apart, type Rivals, TollSearch } from './tolls.js';

/** It ignores limits and segments. When time runs out, the best path so far is in the `Interrupted`. */
export function cheapestThrough(search: Search, corridor: Corridor, outOfTime: OutOfTime): number[] | undefined {
  const { paths, proved, lowerBound } = new TollSearch(new Legs(search, corridor), search.cost.weight, outOfTime).run();
  const path = paths.length > 0 ? paths.flat() : undefined;
  if (!proved) throw new Interrupted(lowerBound!, path);
  return path;
}

class Legs implements Rivals {
  readonly count: number;
  readonly areTwins = false;
  readonly pace = { root: 200, branch: 20, beforeNarrowing: 20, perRepair: 5, aim: 1.1 };
  private readonly legs: Search[];
  private readonly tolled: Search[];
  private readonly weight: Float64Array;
  /** By leg and node: the least cost to the leg's end, without tolls; Infinity where the leg may not go. */
  private readonly rests: Float64Array[];
  /** By node: 1 while some leg of a path under repair holds it. */
  private readonly taken: Uint8Array;
  /** The order of repair. A leg that finds no way goes first from then on. */
  private order: number[];

  constructor(
    private readonly search: Search,
    { restCost }: Corridor,
  ) {
    const { graph, from, to, via, cost } = search;
    const stops = [from, ...via, to];
    this.legs = stops.slice(1).map((end, leg) => ({ ...search, from: stops[leg]!, to: end }));
    this.count = this.legs.length;
    this.weight = cost.weight.slice();
    this.tolled = this.legs.map((leg) => ({ ...leg, cost: { weight: this.weight } }));
    this.rests = this.legs.map((leg, index) => {
      const rest = restCost[index]!.slice();
      const beyond = rest[leg.to]!;
      if (beyond < Infinity) for (let node = 0; node < rest.length; node++) rest[node]! -= beyond;
      for (const stop of stops) if (stop !== leg.from && stop !== leg.to) rest[stop] = Infinity;
      return rest;
    });
    this.taken = new Uint8Array(graph.nodeCount);
    this.order = [...this.legs.keys()];
  }

  itemsOf(route: number[]): number[] {
    return route.map((arc) => this.search.graph.head[arc]!);
  }

  canToll(): boolean {
    return true;
  }

  /** It is paid on the way in. */
  setToll(node: number, toll: number): void {
    const { graph, cost } = this.search;
    for (let at = graph.firstIn[node]!; at < graph.firstIn[node + 1]!; at++)
      this.weight[graph.inArc[at]!] = cost.weight[graph.inArc[at]!]! + toll;
  }

  ban(leg: number, node: number): () => void {
    const rest = this.rests[leg]!;
    const before = rest[node]!;
    rest[node] = Infinity;
    return () => (rest[node] = before);
  }

  routeApart(): Apart | undefined {
    const routes: number[][] = [];
    for (const [leg, search] of this.tolled.entries()) {
      const route = shortestPath(search, this.rests[leg]);
      if (!route) return undefined;
      routes.push(route);
    }
    return { routes, paid: routes.map((route) => sumOf(this.weight, route)) };
  }

  /** Each leg in turn gives way to those before it. Then all shed the detours that only the tolls asked for. */
  repair(routes: number[][]): number[][] | undefined {
    const { legs, taken, rests } = this;
    const { graph, admits } = this.search;
    const placed = legs.map((): number[] => []);
    const hold = (route: number[], mark: 0 | 1): number[] => {
      for (const arc of route) taken[graph.head[arc]!] = mark;
      return route;
    };
    const isFree = (arc: number): boolean => !taken[graph.head[arc]!] && (!admits || admits(arc));
    const around = (searches: Search[], leg: number): number[] | undefined =>
      shortestPath({ ...searches[leg]!, admits: isFree }, rests[leg]);

    const stuck = this.order.find((leg) => {
      const route = routes[leg]!.every(isFree) ? routes[leg] : around(this.tolled, leg);
      if (route) placed[leg] = hold(route, 1);
      return !route;
    });
    for (const leg of stuck === undefined ? this.order : []) {
      hold(placed[leg]!, 0);
      placed[leg] = hold(around(legs, leg)!, 1);
    }
    for (const route of placed) hold(route, 0);
    const first = stuck ?? this.order.at(-1)!;
    this.order = [first, ...this.order.filter((leg) => leg !== first)];
    return stuck === undefined ? placed : undefined;
  }

  narrow({ paid }: Apart, slack: number): void {
    const { weight, rests } = this;
    this.legs.forEach((search, leg) => {
      const rest = rests[leg]!;
      const { toEnd } = stripWithin(search, weight, paid[leg]! + slack, rest);
      for (let node = 0; node < rest.length; node++) if (toEnd[node] === Infinity) rest[node] = Infinity;
    });
  }
}
