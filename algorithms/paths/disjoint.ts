// The cheapest pair of paths that share no risk: best-first branch and bound.
import { cheapestDoubleFlow, splits } from './flow.js';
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
  private readonly barred: [Int32Array, Int32Array];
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
    this.barred = [new Int32Array(search.graph.arcCount), new Int32Array(search.graph.arcCount)];
    this.index = new RiskIndex(search.graph, risks);
    this.add({ arcs: [], sides: [], isSymmetric: !partner }, 0);
  }

  run(): Solution {
    while (this.open.size > 0 && this.open.minKey < this.bestCost) {
      const lowerBound = this.open.minKey;
      const branch = this.branches[this.open.pop()]!;
      try {
        if (this.outOfTime()) throw new Interrupted(lowerBound);
        this.ban(branch, 1);
        this.explore(branch, lowerBound);
        this.ban(branch, -1);
      } catch (error) {
        if (error instanceof Interrupted) return { paths: this.best, proved: false, lowerBound };
        throw error;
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
    for (const arc of arcs) this.barred[side][arc]! += change;
  }

  private bestAvoiding(side: 0 | 1, arcs: number[]): number[] | undefined {
    this.bar(side, arcs, 1);
    const path = this.finders[side].best(this.barred[side]);
    this.bar(side, arcs, -1);
    return path;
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
    const { graph, cost } = this.search;
    const ends = finders.map(({ search }) => search);
    const fits = (arc: number): boolean =>
      (!barred[0][arc] && finders[0].corridor.fits(arc)) || (!barred[1][arc] && finders[1].corridor.fits(arc));
    const flow = cheapestDoubleFlow(graph, cost.weight, fits, this.risks, ends);
    const bound = Math.max(inherited, this.costOf(flow));
    if (!flow || bound >= this.bestCost) return;

    for (const [first, second] of splits(graph, flow, ends)) {
      if (index.shared(first!, second!).length > 0 || !finders[0].accepts(first!) || !finders[1].accepts(second!))
        continue;
      return this.offer(first, second);
    }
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
    const first = this.bestAvoiding(0, []);
    const second = branch.isSymmetric ? first : first && this.bestAvoiding(1, []);
    if (!first || !second) return;
    const shared = index.shared(first, second);
    if (shared.length === 0) return this.offer(first, second);

    const allRisksOf = (path: number[]): number[] => [...index.ofPath(path)].flatMap((risk) => index.arcsAtRisk(risk));
    this.offer(first, this.bestAvoiding(1, allRisksOf(first)));
    if (!branch.isSymmetric) this.offer(this.bestAvoiding(0, allRisksOf(second)), second);

    const stride = Math.ceil(shared.length / LOOKAHEAD);
    let chosen = { arcs: [] as number[], bounds: [-1, -1] };
    for (const risk of shared.filter((_, position) => position % stride === 0)) {
      const arcs = index.arcsAtRisk(risk);
      const secondYields = this.costOf(first) + this.costOf(this.bestAvoiding(1, arcs));
      const firstYields = branch.isSymmetric ? Infinity : this.costOf(this.bestAvoiding(0, arcs)) + this.costOf(second);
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
