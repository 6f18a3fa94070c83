// The two paths of a pair, each solved alone under all its rules, as rivals for the risks.
import { sumOf } from '../graph.js';
import { stripWithin } from './corridor.js';
import { type Excerpt, excerptOf } from './excerpt.js';
import { PathFinder } from './path-finder.js';
import { MARGIN, type OutOfTime } from './problem.js';
import type { RiskIndex } from './risks.js';
import type { Apart, Rivals } from './tolls.js';

/** One path's search, in the part of the graph that is left to it. Arcs come and go by their numbers in the whole. */
class Side {
  private readonly finder: PathFinder;
  private readonly arcs: number[];

  constructor(
    { search, arcs }: Excerpt,
    private readonly prices: number[],
    private readonly outOfTime: OutOfTime,
  ) {
    this.arcs = arcs;
    this.finder = new PathFinder(search, outOfTime);
  }

  best(weight: Float64Array, barred: Int32Array, ceiling: number): number[] | undefined {
    const { arcs, finder } = this;
    finder.reweigh((own) => {
      for (let arc = 0; arc < arcs.length; arc++) own[arc] = barred[arcs[arc]!] ? NaN : weight[arcs[arc]!]!;
    }, this.prices);
    return finder.best(undefined, Math.min(MARGIN * ceiling, Number.MAX_VALUE))?.map((arc) => arcs[arc]!);
  }

  /** The part in which a path can meet the limits and weigh at most `max`. */
  within(weight: Float64Array, max: number, cost: Float64Array): Side {
    const { arcs, finder, prices } = this;
    const { search } = finder;
    const priced = new Float64Array(arcs.length);
    for (let arc = 0; arc < arcs.length; arc++) {
      priced[arc] = weight[arcs[arc]!]!;
      search.cost.weight[arc] = cost[arcs[arc]!]!;
    }
    search.limits.forEach((limit, index) => {
      for (let arc = 0; arc < arcs.length; arc++) priced[arc]! += prices[index]! * limit.weight[arc]!;
      max += prices[index]! * limit.max;
    });
    const part = excerptOf(search, stripWithin(search, priced, max).fits);
    return new Side({ ...part, arcs: part.arcs.map((arc) => arcs[arc]!) }, prices, this.outOfTime);
  }
}

export class PairRivals implements Rivals {
  readonly count = 2;
  readonly areTwins: boolean;
  /** Short, since the tolls start from a flow's, which are near the best. */
  readonly pace = { root: 6, branch: 5, beforeNarrowing: 0, perRepair: 5, aim: 1.02 };
  private sides: Side[];
  private readonly tolled: Float64Array;
  private readonly tolls = new Map<number, number>();
  private readonly barred: Int32Array[];
  private bans = 0;
  /** The side that keeps its route in the next repair. */
  private keeper = 0;

  /** Twins have one excerpt between them. `prices` has one for each limit. */
  constructor(
    excerpts: Excerpt[],
    private readonly cost: Float64Array,
    private readonly index: RiskIndex,
    prices: number[],
    outOfTime: OutOfTime,
  ) {
    this.areTwins = excerpts.length === 1;
    this.tolled = cost.slice();
    this.barred = [new Int32Array(cost.length), new Int32Array(cost.length)];
    this.sides = this.both((side) => new Side(excerpts[side]!, prices, outOfTime));
  }

  itemsOf(route: number[]): number[] {
    return [...new Set(this.index.ofPath(route))];
  }

  canToll(risk: number): boolean {
    return this.index.tollgatesOf(risk).length > 0;
  }

  setToll(risk: number, toll: number): void {
    const { index, tolls } = this;
    if ((tolls.get(risk) ?? 0) === toll) return;
    tolls.set(risk, toll);
    // Summed afresh, so that rounding never builds up.
    for (const arc of index.tollgatesOf(risk)) {
      this.tolled[arc] = this.cost[arc]!;
      for (const other of new Set(index.ofPath([arc])))
        if (tolls.get(other) && index.tollgatesOf(other).includes(arc)) this.tolled[arc] += tolls.get(other)!;
    }
  }

  ban(side: number, risk: number): () => void {
    const lift = this.bar(side, this.index.arcsAtRisk(risk));
    this.bans++;
    return () => {
      lift();
      this.bans--;
    };
  }

  routeApart(ceiling: number): Apart | undefined {
    const { sides, tolled, barred } = this;
    const areAlike = this.areTwins && this.bans === 0;
    const first = sides[0]!.best(tolled, barred[0]!, areAlike ? ceiling / 2 : ceiling);
    if (!first) return undefined;
    const second = areAlike ? first : sides[1]!.best(tolled, barred[1]!, MARGIN * ceiling - sumOf(tolled, first));
    return second && { routes: [first, second], paid: [sumOf(tolled, first), sumOf(tolled, second)] };
  }

  /** One path goes round the other, and then the other way about. */
  repair(routes: number[][], ceiling: number): number[][] | undefined {
    const keeper = (this.keeper ^= 1);
    const other = this.around(1 - keeper, routes[keeper]!, ceiling);
    if (!other) return undefined;
    const own = this.around(keeper, other, sumOf(this.cost, [...routes[keeper]!, ...other])) ?? routes[keeper]!;
    return keeper === 0 ? [own, other] : [other, own];
  }

  narrow({ paid }: Apart, slack: number): void {
    this.sides = this.both((side) => this.sides[side]!.within(this.tolled, paid[side]! + slack, this.cost));
  }

  private around(side: number, route: number[], ceiling: number): number[] | undefined {
    const lift = this.bar(side, this.index.arcsAtRiskWith(route));
    const found = this.sides[side]!.best(this.cost, this.barred[side]!, ceiling - sumOf(this.cost, route));
    lift();
    return found;
  }

  private bar(side: number, arcs: number[]): () => void {
    const barred = this.barred[side]!;
    for (const arc of arcs) barred[arc]!++;
    return () => {
      for (const arc of arcs) barred[arc]!--;
    };
  }

  private both(make: (side: number) => Side): Side[] {
    const first = make(0);
    return [first, this.areTwins ? first : make(1)];
  }
}
