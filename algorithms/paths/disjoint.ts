// The cheapest pair of paths that share no risk. A flow of two units finds most; the rest go to the search with tolls.
import { sumOf } from '../graph.js';
import { Heap } from '../heap.js';
import { stripWithin } from './corridor.js';
import { excerptOf } from './excerpt.js';
import { usablePath } from './fallback.js';
import { cheapestDoubleFlow, findSplit } from './flow.js';
import { PairRivals } from './pair-rivals.js';
import { PathFinder } from './path-finder.js';
import { MARGIN, type OutOfTime, type Risks, type Search, type Solution } from './problem.js';
import { RiskIndex } from './risks.js';
import { shortestPath } from './shortest-path.js';
import { type Tolls, TollSearch } from './tolls.js';
import { findPrice } from './tradeoffs.js';

/** Beyond this many, the flows differ in many places at once, which tolls handle better. */
const MAX_FLOWS = 200;
/** How far above the bound the best pair is first sought, in links of mean cost, and for how many looks at the clock. */
const [FIRST_SLACK, POLLS_FOR_FIRST_STRIP] = [1.5, 2000];

const open = new Heap();

export function cheapestPair(
  search: Search,
  partner: Search | undefined,
  risks: Risks,
  outOfTime: OutOfTime,
  isLastTry: boolean,
): Solution {
  const pair = new PairSearch(search, partner, risks, outOfTime);
  const byFlow = pair.byFlow();
  if (byFlow.proved) return byFlow;
  const solution = outOfTime() ? byFlow : pair.byTolls(byFlow.lowerBound!);
  return solution.proved || solution.paths.length > 0 || !isLastTry ? solution : { ...solution, paths: pair.usable() };
}

class PairSearch {
  private readonly finders: [PathFinder, PathFinder];
  private readonly index: RiskIndex;
  /** A search for the flow: it has the first path's ends, and admits what either path may use. */
  private readonly either: Search;
  private best: number[][] = [];
  private bestCost = Infinity;

  constructor(
    private readonly search: Search,
    private readonly partner: Search | undefined,
    private readonly risks: Risks,
    private readonly outOfTime: OutOfTime,
  ) {
    const first = new PathFinder(search, outOfTime);
    const second = partner ? new PathFinder(partner, outOfTime) : first;
    this.finders = [first, second];
    this.index = new RiskIndex(search.graph, risks);
    const admits = (arc: number): boolean => first.fits(arc) || (first !== second && second.fits(arc));
    this.either = partner || search.limits.length > 0 ? { ...search, admits } : search;
  }

  /**
   * A flow knows of shared links and nodes, but not of limits, groups or whose path is whose. Where it has two arcs that no
   * pair can both use, one branch bans each. It gives up at a flow that is no pair for any other reason.
   */
  byFlow(): Solution {
    const { either, partner, risks } = this;
    const { cost, admits, limits } = either;
    open.size = 0;
    const bansOf: number[][] = [];
    for (open.push(0, bansOf.push([]) - 1); open.size > 0 && open.minKey < this.bestCost;) {
      const lowerBound = open.minKey;
      const bans = bansOf[open.pop()]!;
      if (bans.length > 0 && this.outOfTime()) return { paths: this.best, proved: false, lowerBound };
      const allowed = (arc: number): boolean => !bans.includes(arc) && (!admits || admits(arc));
      const search = bans.length > 0 ? { ...either, admits: allowed } : either;
      const flow = cheapestDoubleFlow(
        search,
        partner ?? search,
        risks,
        partner ? undefined : this.finders[0].exactRest(),
      );
      const bound = flow ? sumOf(cost.weight, flow) : Infinity;
      if (bound >= this.bestCost || this.offerSplit(flow!)) continue;
      const rivals = limits.length === 0 && bansOf.length < MAX_FLOWS && this.rivalsIn(flow!);
      if (!rivals)
        return { paths: this.best, proved: false, lowerBound: Math.min(bound, open.size > 0 ? open.minKey : bound) };
      for (const arc of rivals) open.push(bound, bansOf.push([...bans, arc]) - 1);
    }
    return { paths: this.best, proved: true };
  }

  /**
   * The tolls start as the priced flow's. They give a bound, and a pair that costs little more lies in a thin strip. That is
   * searched first. Unless its best pair is as near the bound as that, a strip that is surely wide enough comes next.
   */
  byTolls(lowerBound: number): Solution {
    const { search, partner, index, outOfTime } = this;
    const priced = this.pricedFlow();
    if (!priced) return { paths: [], proved: true };
    const { weight, prices, tolls, step } = priced;
    for (const [risk, toll] of tolls) for (const arc of index.tollgatesOf(risk)) weight[arc]! += toll;
    const sides = this.finders.slice(0, partner ? 2 : 1).map((finder) => {
      const own = { ...finder.search, cost: { weight }, admits: (arc: number) => finder.fits(arc) };
      const rest = this.pricedRest(finder, prices);
      const path = shortestPath(own, rest);
      return { own, rest, least: path ? sumOf(weight, path) : Infinity };
    });
    let bound = (sides[0]!.least + sides.at(-1)!.least) / MARGIN;
    if (bound === Infinity) return { paths: [], proved: true };
    for (const toll of tolls.values()) bound -= toll;
    search.limits.forEach(({ max }, limit) => (bound -= prices[limit]! * max * 2));

    const within = (slack: number, isOver: OutOfTime): Solution => {
      const excerpts = sides.map(({ own, rest, least }) =>
        excerptOf({ ...own, cost: search.cost }, stripWithin(own, weight, least + slack, rest).fits),
      );
      const rivals = new PairRivals(excerpts, search.cost.weight, index, prices, isOver);
      const solution = new TollSearch(rivals, search.cost.weight, isOver).run(
        this.best,
        tolls,
        Math.max(lowerBound, bound),
      );
      if (solution.paths.length > 0) this.offer(solution.paths);
      return solution;
    };
    const guess = FIRST_SLACK * step;
    if (search.via.length === 0 && !search.segments && this.bestCost > bound + guess) {
      let polls = POLLS_FOR_FIRST_STRIP;
      const { proved } = within(guess, () => --polls < 0 || outOfTime());
      if (proved && this.bestCost <= bound + guess) return { paths: this.best, proved };
    }
    return within(this.bestCost - bound, outOfTime);
  }

  /**
   * The flow in which each limit has the price that makes both paths together meet it; undefined if no flow can. `step` is
   * its mean arc's cost.
   */
  private pricedFlow(): { weight: Float64Array; prices: number[]; tolls: Tolls; step: number } | undefined {
    const { search, partner, risks, finders } = this;
    let weight: Float64Array = search.cost.weight.slice();
    const prices = search.limits.map(() => 0);
    const tolls: Tolls = new Map();
    let step = 0;
    let canMeetLimits = true;
    const flowBy = (weight: Float64Array, rest: Float64Array | undefined): number[] | undefined => {
      tolls.clear();
      const own = { ...this.either, cost: { weight } };
      const flow = cheapestDoubleFlow(own, partner ?? search, risks, partner ? undefined : rest, tolls);
      if (!flow) return undefined;
      this.offerSplit(flow);
      step = sumOf(search.cost.weight, flow) / flow.length;
      return flow;
    };
    search.limits.forEach(({ weight: use, max }, limit) => {
      const rest = this.pricedRest(finders[0], prices);
      const restUse = finders[0].corridor.restOfLimit[limit]![0]!;
      prices[limit] = findPrice(2 * max, (share, price) => {
        const flow = flowBy(blend(share, weight, price, use), rest && blend(share, rest, price, restUse));
        if (flow && share === 0 && sumOf(use, flow) > MARGIN * 2 * max) canMeetLimits = false;
        return flow && { cost: sumOf(weight, flow), use: sumOf(use, flow) };
      });
      weight = blend(1, weight, prices[limit], use);
    });
    if (!canMeetLimits) return undefined;
    // A search for a price ends with the flow at that price.
    if (!prices.at(-1)) flowBy(weight, this.pricedRest(finders[0], prices));
    return { weight, prices, tolls, step };
  }

  /** A guide for the finder's search at these prices. A corridor through waypoints gives none. */
  private pricedRest(finder: PathFinder, prices: number[]): Float64Array | undefined {
    if (finder.search.via.length > 0) return undefined;
    const { restCost, restOfLimit } = finder.corridor;
    return prices.reduce((rest, price, limit) => blend(1, rest, price, restOfLimit[limit]![0]!), restCost[0]!);
  }

  /** When time has run out: a quick path for one side, and one around it for the other. */
  usable(): number[][] {
    const { finders, index } = this;
    for (const side of this.partner ? [0, 1] : [0]) {
      const own = usablePath(finders[side]!);
      if (!own) break;
      const barred = new Int32Array(this.search.graph.arcCount);
      for (const arc of index.arcsAtRiskWith(own)) barred[arc] = 1;
      const other = usablePath(finders[1 - side]!, barred);
      if (other) return side === 0 ? [own, other] : [other, own];
    }
    return [];
  }

  /** Whether the flow splits into a pair that meets every rule. */
  private offerSplit(flow: number[]): boolean {
    const [first, second] = this.finders;
    const suits = (a: number[], b: number[]): boolean =>
      this.index.shared(a, b).length === 0 && first.accepts(a) && second.accepts(b);
    const split = findSplit(this.search.graph, flow, [first.search, second.search], suits);
    if (split) this.offer(split);
    return split !== undefined;
  }

  private offer(pair: number[][]): void {
    const cost = sumOf(this.search.cost.weight, pair[0]!) + sumOf(this.search.cost.weight, pair[1]!);
    if (cost < this.bestCost) [this.best, this.bestCost] = [pair, cost];
  }

  /** Two arcs that no pair can both use: one path cannot, as they leave or enter one node; two cannot, as they share a risk. */
  private rivalsIn(flow: number[]): number[] | undefined {
    const { tail, head } = this.search.graph;
    for (const a of flow) {
      const meets = (b: number): boolean => a < b && (tail[a] === tail[b] || head[a] === head[b]);
      const rival = flow.find((b) => meets(b) && this.index.shared([a], [b]).length > 0);
      if (rival !== undefined) return [a, rival];
    }
    return undefined;
  }
}

/** `share * a + price * b`, and Infinity wherever `a` is. */
function blend(share: number, a: Float64Array, price: number, b: Float64Array): Float64Array {
  const blended = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) blended[at] = a[at] === Infinity ? Infinity : share * a[at]! + price * b[at]!;
  return blended;
}
