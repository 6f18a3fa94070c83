// The cheapest two lists that share no risk on any branch: best-first branch and bound.
import { sumOf } from '../graph.js';
import { Heap } from '../heap.js';
import type { OutOfTime, Risks, Search } from '../paths/problem.js';
import { RiskIndex } from '../paths/risks.js';
import { solve } from '../paths/solve.js';
import { ListFinder } from './list-finder.js';
import { type ListSearch, type ListSolution, type SegmentList, withSlack } from './problem.js';

type Side = 0 | 1;

/** The pairs whose lists keep off some risks, with the best list for each side by itself. */
interface Branch {
  avoided: [number[], number[]];
  lists: [SegmentList, SegmentList];
}

/** The bound from plain paths is a help, and must leave time for the search itself. */
const POLLS_FOR_PLAIN_PAIR = 2000;

export class ListPairSearch {
  private readonly finders: [ListFinder, ListFinder];
  private readonly index: RiskIndex;
  private best: SegmentList[] = [];
  private bestCost = Infinity;
  private isCutShort = false;

  constructor(
    search: ListSearch,
    partner: ListSearch | undefined,
    private readonly risks: Risks,
    private readonly outOfTime: OutOfTime,
  ) {
    const finder = new ListFinder(search, outOfTime);
    this.finders = [finder, partner ? new ListFinder(partner, outOfTime) : finder];
    this.index = new RiskIndex(search.graph, risks);
  }

  run(): ListSolution {
    const isSymmetric = this.finders[0] === this.finders[1];
    const first = this.bestAvoiding(0, []);
    const second = isSymmetric ? first : first && this.bestAvoiding(1, []);
    if (!first || !second) return { lists: [], proved: !this.isCutShort };
    let lowerBound = this.isCutShort ? 0 : Math.max(first.cost + second.cost, this.boundByPlainPaths());

    const branches: Branch[] = [{ avoided: [[], []], lists: [first, second] }];
    const open = new Heap();
    open.push(first.cost + second.cost, 0);
    const mayImprove = (cost: number): boolean => withSlack(Math.max(cost, lowerBound)) < this.bestCost;
    while (!this.isCutShort && open.size > 0 && mayImprove(open.minKey)) {
      lowerBound = Math.max(lowerBound, open.minKey);
      const branch = branches[open.pop()]!;
      for (const next of this.split(branch, isSymmetric && branch === branches[0]))
        open.push(next.lists[0].cost + next.lists[1].cost, branches.push(next) - 1);
    }
    const lists = isSymmetric ? this.best.toSorted((a, b) => a.cost - b.cost) : this.best;
    return this.isCutShort && mayImprove(lowerBound) ? { lists, proved: false, lowerBound } : { lists, proved: true };
  }

  /** Gives each list in turn the fewest segments that keep the pair apart, and its cost within the ceiling. */
  shorten(pair: SegmentList[], ceiling: number): ListSolution {
    const lists = [...pair];
    let proved = true;
    for (const side of [0, 1] as const) {
      const other = lists[1 - side]!;
      const finder = this.avoiding(side, this.risksOf((1 - side) as Side, other));
      const solution = finder.shortest([lists[side]!], ceiling - other.cost);
      lists[side] = solution.lists[0]!;
      proved &&= solution.proved;
    }
    return { lists, proved };
  }

  /** If the two lists share a risk, one of them must give it up. */
  private split({ avoided, lists }: Branch, isSymmetric: boolean): Branch[] {
    const [ofFirst, ofSecond] = [this.risksOf(0, lists[0]), new Set(this.risksOf(1, lists[1]))];
    const shared = ofFirst.filter((risk) => ofSecond.has(risk));
    if (shared.length === 0) return (this.offer(...lists), []);
    this.offer(lists[0], this.bestAvoiding(1, ofFirst, this.bestCost - lists[0].cost));
    // Lists part most easily in the middle, so a risk there moves the most.
    const risk = shared[shared.length >> 1]!;
    return (isSymmetric ? ([1] as const) : ([0, 1] as const)).flatMap((side) => {
      const next: Branch = { avoided: [...avoided], lists: [...lists] };
      next.avoided[side] = [...avoided[side], risk];
      const list = this.bestAvoiding(side, next.avoided[side], this.bestCost - lists[1 - side]!.cost);
      if (!list) return [];
      next.lists[side] = list;
      return [next];
    });
  }

  /** Any one branch of each list makes a pair of plain paths. The best such pair also shows where two lists have room. */
  private boundByPlainPaths(): number {
    const [first, second] = this.finders;
    if (first.search.to.length > 1 || second.search.to.length > 1) return 0;
    // The two searches of a plain pair have one cost, and differ in the arcs that they admit.
    const weight = first.search.cost.map((cost, arc) => (cost >= 0 ? cost : second.search.cost[arc]!));
    const capacity = new Float32Array(weight.length);
    const plain = ({ graph, from, to, via, cost, limits, admits: own }: ListSearch): Search => {
      const admits = (arc: number): boolean => cost[arc]! >= 0 && (!own || own(arc));
      return { graph, from, to: to[0]!, via, cost: { weight }, limits, capacity, need: 0, admits };
    };
    const pair = { partner: first === second ? undefined : plain(second.search), risks: this.risks };
    let polls = POLLS_FOR_PLAIN_PAIR;
    const { paths, proved, lowerBound } = solve(
      { search: plain(first.search), count: 1, pair },
      () => --polls < 0 || this.outOfTime(),
    );
    if (paths.length === 0) return proved ? Infinity : (lowerBound ?? 0);
    for (const path of first === second ? paths : paths.slice(1)) {
      const list = this.bestAvoiding(0, [...this.index.ofPath(path)]);
      if (list) this.offer(list, this.bestAvoiding(1, this.risksOf(0, list)));
    }
    return proved ? sumOf(first.search.cost, paths[0]!) + sumOf(second.search.cost, paths[1]!) : (lowerBound ?? 0);
  }

  private offer(first: SegmentList, second: SegmentList | undefined): void {
    if (second && first.cost + second.cost < this.bestCost)
      [this.best, this.bestCost] = [[first, second], first.cost + second.cost];
  }

  private risksOf(side: Side, list: SegmentList): number[] {
    return [...this.index.ofPath([...this.finders[side].spreadOf(list).shares.keys()])];
  }

  private avoiding(side: Side, risks: number[]): ListFinder {
    const cost = this.finders[side].search.cost.slice();
    for (const risk of risks) for (const arc of this.index.arcsAtRisk(risk)) cost[arc] = NaN;
    return this.finders[side].with({ cost });
  }

  private bestAvoiding(side: Side, risks: number[], ceiling = Infinity): SegmentList | undefined {
    const { lists, proved } = this.avoiding(side, risks).best(1, ceiling);
    this.isCutShort ||= !proved;
    return lists[0];
  }
}
