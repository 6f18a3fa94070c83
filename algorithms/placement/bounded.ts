// The lightest route under bounds on sums, such as delay, for weights that differ from one search to the next.
import { Heap } from '../heap.js';
import { type Demand, type Graph, type PathLimits, type Route, sumOver } from './problem.js';
import { Tree } from './tree.js';

export interface Bound {
  /** By link, and never negative. */
  values: Float64Array;
  most: number;
}

type Ends = Pick<Demand, 'source' | 'target' | 'rules'>;

/** A route from the source. */
interface Label {
  node: number;
  weight: number;
  sums: number[];
  link?: number;
  previous?: Label;
}

const MAX_LABELS = 100_000;

export class BoundedSearch {
  private readonly forward: Tree;
  private readonly backward: Tree;
  private readonly heap = new Heap();

  constructor(private readonly graph: Graph) {
    this.forward = new Tree(graph);
    this.backward = new Tree({ nodeCount: graph.nodeCount, from: graph.to, to: graph.from });
  }

  limits(ends: Ends, bounds: Bound[]): PathLimits {
    const allow = (route: Route): boolean => bounds.every(({ values, most }) => sumOver(route, values) <= most);
    return { allow, lightest: (weights) => this.search(ends, bounds, weights, allow) };
  }

  /**
   * Label setting, in the order of weight plus the least weight still to come, so the first route to arrive is the
   * lightest. A label goes when it cannot meet a bound any more, or when a lighter one at its node has no greater sum.
   */
  private search({ source, target, rules }: Ends, bounds: Bound[], weights: Float64Array, allow: PathLimits['allow']) {
    const toTarget = (values: Float64Array): Float64Array => {
      this.backward.grow(
        target,
        values.map((value, link) => (weights[link] === Infinity ? Infinity : value)),
        rules.noTransit,
      );
      return this.backward.distance.slice();
    };
    const [weightToCome, ...sumsToCome] = [weights, ...bounds.map(({ values }) => values)].map(toTarget);
    const labels: Label[] = [{ node: source, weight: 0, sums: bounds.map(() => 0) }];
    const settled = new Map<number, number[][]>();
    const isBeaten = (node: number, sums: number[]): boolean =>
      settled.get(node)?.some((other) => other.every((sum, at) => sum <= sums[at]!)) ?? false;

    const { heap } = this;
    heap.size = 0;
    heap.push(0, 0);
    while (heap.size > 0) {
      const label = labels[heap.pop()]!;
      if (label.node === target) return { route: routeOf(label), exact: true };
      if (isBeaten(label.node, label.sums) || (rules.noTransit[label.node] && label.previous)) continue;
      (settled.get(label.node) ?? settled.set(label.node, []).get(label.node)!).push(label.sums);
      for (const link of this.forward.linksFrom(label.node)) {
        const node = this.graph.to[link]!;
        const weight = label.weight + weights[link]!;
        const sums = label.sums.map((sum, at) => sum + bounds[at]!.values[link]!);
        const mayArrive = sums.every((sum, at) => sum + sumsToCome[at]![node]! <= bounds[at]!.most);
        if (!mayArrive || weight + weightToCome![node]! === Infinity || isBeaten(node, sums)) continue;
        if (labels.length === MAX_LABELS) return this.anyRoute({ source, target, rules }, bounds, weights, allow);
        heap.push(weight + weightToCome![node]!, labels.push({ node, weight, sums, link, previous: label }) - 1);
      }
    }
    return undefined;
  }

  /** The route that uses least of its bounds. With one bound, this finds a route whenever there is one. */
  private anyRoute(
    { source, target, rules }: Ends,
    bounds: Bound[],
    weights: Float64Array,
    allow: PathLimits['allow'],
  ) {
    const shareOf = (link: number): number =>
      bounds.reduce((sum, { values, most }) => sum + values[link]! / (most || 1), 0);
    const shares = weights.map((weight, link) => (weight === Infinity ? Infinity : shareOf(link)));
    this.forward.grow(source, shares, rules.noTransit, target);
    const route = this.forward.routeTo(target);
    return route && allow(route) ? { route, exact: false } : undefined;
  }
}

function routeOf(last: Label): Route {
  const route: number[] = [];
  for (let label = last; label.previous; label = label.previous) route.push(label.link!);
  return route.reverse();
}
