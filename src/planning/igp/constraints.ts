// Whether every branch of a demand's traffic keeps its constraints.
import type { Shares } from '../../../algorithms/traffic/hops.js';
import { limitOf, METRICS } from '../../paths/metrics.js';
import type { ResolvedDemand } from '../demands/resolve.js';
import type { NumberedNetwork } from '../network.js';
import type { Reason } from '../results.js';
import { RuleBook } from '../rules.js';

export const isConstrained = ({ affinity, exclude, bounds }: ResolvedDemand): boolean =>
  !!(affinity ?? exclude ?? bounds);

export class ConstraintCheck {
  private readonly book: RuleBook;

  constructor(private readonly network: NumberedNetwork) {
    this.book = new RuleBook(network);
  }

  /** Returns the function that says which of the demand's constraints a route breaks. */
  for(demand: ResolvedDemand): (shares: Shares) => Reason | undefined {
    const { affinity, exclude, unknownMetrics, bounds = {} } = demand;
    const bounded = METRICS.filter((metric) => bounds[metric] !== undefined);
    const { utilizationPercent } = bounds;
    const { cost } = this.book.rules({
      objective: 'hops',
      affinity,
      exclude,
      unknownMetrics,
      bounded,
      utilizationPercent,
      isLastResort: true,
    });
    return ({ arcs }) => {
      const barred = arcs.find((arc) => cost[arc] === Infinity);
      if (barred !== undefined)
        return {
          code: 'excluded',
          message: `it crosses ${this.network.labelOf(barred)}, which its constraints forbid`,
        };
      const broken = bounded.find(
        (metric) => this.heaviest(arcs, this.book.valuesOf(metric)) > limitOf(metric, bounds[metric]!),
      );
      return (
        broken && {
          code: 'bounds',
          message: `a branch of its route is over its bound of ${bounds[broken]} on ${broken}`,
        }
      );
    };
  }

  /** The greatest sum along any branch. Arcs mostly come in the order travelled, and then the second round ends it. */
  private heaviest(arcs: number[], weight: Float64Array): number {
    const { tail, head } = this.network.graph;
    const sums = new Map<number, number>();
    for (let [round, hasGrown] = [0, true]; hasGrown && round < arcs.length; round++) {
      hasGrown = false;
      for (const arc of arcs) {
        const sum = (sums.get(tail[arc]!) ?? 0) + weight[arc]!;
        if (sum <= (sums.get(head[arc]!) ?? 0)) continue;
        sums.set(head[arc]!, sum);
        hasGrown = true;
      }
    }
    return Math.max(0, ...sums.values());
  }
}
