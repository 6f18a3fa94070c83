import { boundedBy, lightestRoute } from '../../algorithms/placement/lightest.js';
import type { Demand, Route, Rules } from '../../algorithms/placement/problem.js';
import { Tree } from '../../algorithms/tree.js';
import { limitOf, METRIC_OF_OBJECTIVE, METRICS } from '../paths/metrics.js';
import { compareText } from '../ted/snapshot.js';
import { formatBandwidth } from '../base/units.js';
import type { ResolvedDemand } from './demands/resolve.js';
import type { NumberedNetwork } from './network.js';
import type { Reason } from './results.js';
import { RuleBook } from './rules.js';

export type RoutedDemand = Omit<Demand, 'level'>;

/** Finds each demand's cheapest route on one network, as if it were alone. Links may be failed at little cost. */
export class Cspf {
  private readonly tree: Tree;
  private readonly book: RuleBook;
  private readonly weights: Float64Array;
  private failedLinks: Iterable<number> = [];
  /** What `tree` holds. Demands mostly come sorted by their source, and then share it. */
  private grown: { source: number; rules: Rules } | undefined;

  /** Without `heedsBandwidth`, traffic takes its best route whether or not there is room. */
  constructor(
    readonly network: NumberedNetwork,
    private readonly heedsBandwidth: boolean,
  ) {
    this.tree = new Tree(network.graph);
    this.book = new RuleBook(network);
    this.weights = new Float64Array(network.links.length);
  }

  /** Replaces the links that count as failed. */
  fail(links: Iterable<number>): void {
    this.failedLinks = links;
    this.grown = undefined;
  }

  route(demand: ResolvedDemand): RoutedDemand | undefined {
    return this.attempt(demand, false) ?? (this.network.hasLastResorts ? this.attempt(demand, true) : undefined);
  }

  /** Why `route` found nothing: the first constraint without which there is still no route. */
  explain(demand: ResolvedDemand): Reason {
    const { from, to, bandwidth, priority, bounds } = demand;
    const ends = `from ${this.network.nameOf(from)} to ${this.network.nameOf(to)}`;
    const anySize = { ...demand, bandwidth: 0 };
    if (this.heedsBandwidth && this.route(anySize)) {
      return {
        code: 'bandwidth',
        message: `no allowed path ${ends} has ${formatBandwidth(bandwidth)} unreserved at priority ${priority}`,
      };
    }
    if (!this.route({ from, to, bandwidth: 0, objective: 'hops' }))
      return { code: 'disconnected', message: `nothing leads ${ends}` };
    if (!this.route({ ...anySize, bounds: undefined, unknownMetrics: 'zero' })) {
      return { code: 'excluded', message: `its affinities and exclusions leave no path ${ends}` };
    }
    if (this.route({ ...anySize, unknownMetrics: 'zero' })) {
      return {
        code: 'unknown-metrics',
        message: `every path ${ends} has a link that lacks a metric which the demand needs`,
      };
    }
    return { code: 'bounds', message: `no path ${ends} was found within ${JSON.stringify(bounds)}` };
  }

  private attempt(demand: ResolvedDemand, isLastResort: boolean): RoutedDemand | undefined {
    const { bandwidth, objective = 'te', affinity, exclude, unknownMetrics } = demand;
    const bounded = METRICS.filter((metric) => demand.bounds?.[metric] !== undefined);
    const rules = this.book.rules({
      objective: METRIC_OF_OBJECTIVE[objective],
      affinity,
      exclude,
      unknownMetrics,
      bounded,
      utilizationPercent: demand.bounds?.utilizationPercent,
      priority: this.heedsBandwidth ? demand.priority : undefined,
      isLastResort,
    });
    const source = this.network.nodeNumbers.get(demand.from)!;
    const target = this.network.nodeNumbers.get(demand.to)!;
    const sums = bounded.map((metric) => ({
      weight: this.book.valuesOf(metric),
      max: limitOf(metric, demand.bounds![metric]!),
    }));
    const limits = sums.length > 0 ? boundedBy(this.network.graph, { source, target, rules }, sums) : undefined;
    const prepared = { source, target, bandwidth, rules, limits };
    const route = this.cheapest(prepared);
    return route && { ...prepared, route };
  }

  private cheapest(demand: Omit<RoutedDemand, 'route'>): Route | undefined {
    const { source, target, rules, limits } = demand;
    const size = Math.fround(demand.bandwidth);
    if (this.grown?.source !== source || this.grown.rules !== rules) {
      this.tree.grow({ origin: source, weight: this.weightsFor(rules, 0), noTransit: rules.noTransit });
      this.grown = { source, rules };
    }
    const route = this.tree.pathTo(target);
    if (!route || (route.every((link) => size <= rules.largest[link]!) && limits?.allow(route) !== false)) return route;
    this.grown = undefined;
    return lightestRoute(this.tree, demand, this.weightsFor(rules, size));
  }

  private weightsFor({ cost, largest }: Rules, size: number): Float64Array {
    const { weights } = this;
    for (let link = 0; link < weights.length; link++) weights[link] = size > largest[link]! ? Infinity : cost[link]!;
    for (const link of this.failedLinks) weights[link] = Infinity;
    return weights;
  }
}

/** The positions of the demands, in the order in which a `Cspf` serves them quickest. */
export function bySource(demands: ResolvedDemand[]): number[] {
  return [...demands.keys()].sort((a, b) => compareText(demands[a]!.from, demands[b]!.from));
}
