// The cheapest pair of paths that share no risk: best-first branch and bound.
import { usablePath } from './fallback.js';
import { cheapestDoubleFlow, findSplit } from './flow.js';
import { Heap } from '../heap.js';
import { PathFinder } from './path-finder.js';
import { Interrupted, type OutOfTime, type Risks, type Search, type Solution } from './problem.js';
import { RiskIndex } from './risks.js';

/** A set of pairs: those whose first path, second path or both keep off some arcs, on top of the parent's bans. */
interface Branch {
  parent?: Branch;
  arcs: number[];
  sides: (0 | 1)[];
  /** Whether the two paths could still change places. */
  isSymmetric: boolean;
}

/** How many shared risks are tried, to find the one that raises the bound most. */
const LOOKAHEAD = 12;

export function cheapestPair(
  search: Search,
  partner: Search | undefined,
  risks: Risks,
  outOfTime: OutOfTime,
): Solution {
  return new PairSearch(search, partner, risks, outOfTime).run();
}

class PairSearch {
  private readonly finders: [PathFinder, PathFinder];
  /** Made when the first arc is barred, which most searches never come to. */
  private barred: [Int32Array, Int32Array] | undefined;
  private readonly index: RiskIndex;
  private readonly branches: Branch[] = [];
  private readonly open = new Heap();
  private best: number[][] = [];
  private bestCost = Infinity;

  constructor(
    private readonly search: Search,
    partner: Search | undefined,
    private readonly risks: Risks,
    private readonly outOfTime: OutOfTime,
  ) {
    const finder = new PathFinder(search, outOfTime);
    this.finders = [finder, partner ? new PathFinder(partner, outOfTime) : finder];
    this.index = new RiskIndex(search.graph, risks);
    this.add({ arcs: [], sides: [], isSymmetric: !partner }, 0);
  }

  run(): Solution {
    while (this.open.size > 0 && this.open.minKey < this.bestCost) {
      const lowerBound = this.open.minKey;
      const branch = this.branches[this.open.pop()]!;
      try {
        if (branch.parent && this.outOfTime()) throw new Interrupted(lowerBound);
        this.ban(branch, 1);
        this.explore(branch, lowerBound);
        this.ban(branch, -1);
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
        if (this.best.length === 0) this.offerAny();
        return { paths: this.best, proved: false, lowerBound };
      }
    }
    return { paths: this.best, proved: true };
  }

  private add(branch: Branch, bound: number): void {
    if (bound < this.bestCost) this.open.push(bound, this.branches.push(branch) - 1);
  }

  private ban(branch: Branch | undefined, change: 1 | -1): void {
    for (; branch; branch = branch.parent) for (const side of branch.sides) this.bar(side, branch.arcs, change);
  }

  private bar(side: 0 | 1, arcs: number[], change: 1 | -1): void {
    const { arcCount } = this.search.graph;
    this.barred ??= [new Int32Array(arcCount), new Int32Array(arcCount)];
    for (const arc of arcs) this.barred[side][arc]! += change;
  }

  /** The side's best path off these arcs, unless no better pair could come of it and one that costs `beside`. */
  private bestAvoiding(side: 0 | 1, arcs: number[], beside: number): number[] | undefined {
    this.bar(side, arcs, 1);
    const path = this.finders[side].best(this.barred![side], Math.min(this.bestCost - beside, Number.MAX_VALUE));
    this.bar(side, arcs, -1);
    return path;
  }

  /** When time has run out: a quick path for one side, and one around it for the other. */
  private offerAny(): void {
    const { finders, index } = this;
    for (const side of finders[0] === finders[1] ? [0] : [0, 1]) {
      const own = usablePath(finders[side]!);
      if (!own) return;
      const barred = new Int32Array(this.search.graph.arcCount);
      for (const arc of index.arcsAtRiskWith(own)) barred[arc] = 1;
      const other = usablePath(finders[1 - side]!, barred);
      if (side === 0) this.offer(own, other);
      else this.offer(other, own);
    }
  }

  private costOf(arcs: number[] | undefined): number {
    return arcs ? this.finders[0].costOf(arcs) : Infinity;
  }

  private offer(first: number[] | undefined, second: number[] | undefined): void {
    const cost = this.costOf(first) + this.costOf(second);
    if (cost < this.bestCost) [this.best, this.bestCost] = [[first!, second!], cost];
  }

  /** First the flow relaxation, which knows of shared links and nodes but not of limits, groups or whose path is whose. */
  private explore(branch: Branch, inherited: number): void {
    const { finders, barred, index } = this;
    const [first, second] = finders;
    const admits = (arc: number): boolean =>
      (!barred?.[0][arc] && first.fits(arc)) || (!barred?.[1][arc] && second.fits(arc));
    const isOpen = first === second && !barred && first.search.limits.length === 0;
    const search = isOpen ? first.search : { ...first.search, admits };
    const flow = cheapestDoubleFlow(
      search,
      second.search,
      this.risks,
      first === second ? first.exactRest() : undefined,
    );
    const bound = Math.max(inherited, this.costOf(flow));
    if (!flow || bound >= this.bestCost) return;

    const suits = (a: number[], b: number[]): boolean =>
      index.shared(a, b).length === 0 && first.accepts(a) && second.accepts(b);
    const split = findSplit(search.graph, flow, [first.search, second.search], suits);
    if (split) return this.offer(...split);
    const rivals = this.rivalsIn(flow);
    if (!rivals) return this.branchOnRisk(branch, bound);
    for (const arc of rivals)
      this.add({ parent: branch, arcs: [arc], sides: [0, 1], isSymmetric: branch.isSymmetric }, bound);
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

  /** Then the other relaxation: each path at its own best. If they share a risk, one of them must give it up. */
  private branchOnRisk(branch: Branch, inherited: number): void {
    const { index } = this;
    const first = this.bestAvoiding(0, [], 0);
    const second = branch.isSymmetric ? first : first && this.bestAvoiding(1, [], this.costOf(first));
    if (!first || !second) return;
    const shared = index.shared(first, second);
    if (shared.length === 0) return this.offer(first, second);

    const costs = [this.costOf(first), this.costOf(second)] as const;
    this.offer(first, this.bestAvoiding(1, index.arcsAtRiskWith(first), costs[0]));
    if (!branch.isSymmetric) this.offer(this.bestAvoiding(0, index.arcsAtRiskWith(second), costs[1]), second);

    const stride = Math.ceil(shared.length / LOOKAHEAD);
    let chosen = { arcs: [] as number[], bounds: [-1, -1] };
    for (const risk of shared.filter((_, position) => position % stride === 0)) {
      const arcs = index.arcsAtRisk(risk);
      const secondYields = costs[0] + this.costOf(this.bestAvoiding(1, arcs, costs[0]));
      const firstYields = branch.isSymmetric ? Infinity : this.costOf(this.bestAvoiding(0, arcs, costs[1])) + costs[1];
      if (Math.min(firstYields, secondYields) > Math.min(...chosen.bounds))
        chosen = { arcs, bounds: [firstYields, secondYields] };
      if (Math.min(...chosen.bounds) >= this.bestCost) return;
    }
    for (const side of [0, 1] as const) {
      this.add(
        { parent: branch, arcs: chosen.arcs, sides: [side], isSymmetric: false },
        Math.max(inherited, chosen.bounds[side]!),
      );
    }
  }
}
