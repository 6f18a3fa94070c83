import { sumOf } from '../graph.js';
import type { Assignment } from './assignment.js';
import { type Demand, type Route, type Rules } from './problem.js';
import { lightestRoute } from './lightest.js';
import type { Tree } from '../tree.js';

export interface Shape {
  /** The higher, the more the fullest links alone count. */
  steepness: number;
  /** The utilisation at which a link's term is 1. */
  reference: number;
  /** What one unit of bandwidth times cost counts for. */
  costWeight: number;
}

/** Keeps sums of terms finite. */
const MAX_EXPONENT = 600;

/**
 * A smooth stand-in for the peak, which the searches lower:
 * the sum over links of exp(steepness * (utilisation - reference)), plus costWeight * the assignment's cost.
 */
export class Potential {
  /** Each link's term. Change routes through `assign`, which keeps them current. */
  readonly terms: Float64Array;
  private readonly weights: Float64Array;
  /** The growth of each link's exponent for one bit/s. */
  private readonly rates: Float64Array;

  constructor(
    readonly assignment: Assignment,
    readonly tree: Tree,
    readonly shape: Shape,
  ) {
    const { capacity } = assignment.network;
    this.rates = capacity.map((bits) => (bits > 0 ? shape.steepness / bits : 0));
    this.terms = capacity.map((_, link) => this.termWith(link, 0));
    this.weights = new Float64Array(capacity.length);
  }

  assign(index: number, route: Route | undefined): void {
    const before = this.assignment.routes[index];
    this.assignment.assign(index, route);
    if (before) for (const link of before) this.terms[link] = this.termWith(link, 0);
    if (route) for (const link of route) this.terms[link] = this.termWith(link, 0);
  }

  /** What each link would add for one more bit/s. The array is reused. */
  slopes({ cost }: Rules): Float64Array {
    const { weights, terms, rates } = this;
    const { costWeight } = this.shape;
    for (let link = 0; link < weights.length; link++) {
      weights[link] = cost[link] === Infinity ? Infinity : terms[link]! * rates[link]! + costWeight * cost[link]!;
    }
    return weights;
  }

  /** What the route would add, for a demand that is not placed. */
  rise(demand: Demand, route: Route): number {
    let sum = this.shape.costWeight * demand.bandwidth * sumOf(demand.rules.cost, route);
    for (const link of route) sum += this.termRise(link, demand.bandwidth);
    return sum;
  }

  fits(demand: Demand, route: Route): boolean {
    return route.every((link) => this.assignment.takes(link, demand)) && demand.limits?.allow(route) !== false;
  }

  /** The route that fits and adds least, for a demand that is not placed. */
  bestRoute(demand: Demand, avoidedLink = -1): Route | undefined {
    const { weights, assignment } = this;
    const { bandwidth, rules } = demand;
    for (let link = 0; link < weights.length; link++) {
      const cost = rules.cost[link]!;
      if (cost === Infinity || link === avoidedLink || !assignment.takes(link, demand)) weights[link] = Infinity;
      else if (bandwidth === 0) weights[link] = cost;
      else weights[link] = this.termRise(link, bandwidth) + this.shape.costWeight * bandwidth * cost;
    }
    return lightestRoute(this.tree, demand, weights);
  }

  private termRise(link: number, bandwidth: number): number {
    const step = this.rates[link]! * bandwidth;
    // Most demands are small, and the series for exp(step) - 1 is several times quicker.
    if (step < 0.02) return this.terms[link]! * step * (1 + step * (1 / 2 + step / 6));
    return this.termWith(link, bandwidth) - this.terms[link]!;
  }

  private termWith(link: number, extra: number): number {
    if (this.rates[link] === 0) return 0;
    const exponent = this.shape.steepness * (this.assignment.utilization(link, extra) - this.shape.reference);
    return exponent < MAX_EXPONENT ? Math.exp(exponent) : Math.exp(MAX_EXPONENT) * (1 + exponent - MAX_EXPONENT);
  }
}
