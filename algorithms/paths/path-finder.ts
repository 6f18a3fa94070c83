import { type Corridor, findCorridor } from './corridor.js';
import { sumOf } from '../graph.js';
import { cheapestWalk } from './labels.js';
import type { Depths, OutOfTime, Search } from './problem.js';
import { inOrderOfCost } from './ranking.js';
import { SegmentAutomaton } from './segments.js';

/** Solves one search exactly, again and again with other arcs barred. What it learns serves every later call. */
export class PathFinder {
  readonly corridor: Corridor;
  private readonly automaton: SegmentAutomaton | undefined;
  private readonly watched: number[] = [];

  constructor(
    readonly search: Search,
    private readonly outOfTime: OutOfTime,
  ) {
    this.corridor = findCorridor(search);
    this.automaton = search.segments && new SegmentAutomaton(search.graph, search.segments.rules);
  }

  costOf(arcs: readonly number[]): number {
    return sumOf(this.search.cost.weight, arcs);
  }

  best(barred?: Int32Array): number[] | undefined {
    return this.search.segments?.back ? this.ranked(barred).next().value : this.bestOneWay(barred);
  }

  /** Every path that meets the search, cheapest first. */
  *ranked(barred?: Int32Array): Generator<number[], undefined> {
    const { graph, cost } = this.search;
    for (const arcs of inOrderOfCost(graph, cost.weight, (more) => this.bestOneWay(more), barred)) {
      if (this.returnFitsDepth(arcs)) yield arcs;
    }
  }

  /** Whether a walk from the search's start, found by other means, meets the search. */
  accepts(arcs: number[], barred?: Int32Array): boolean {
    const { graph, to, via, limits, segments } = this.search;
    const nodes = arcs.map((arc) => graph.head[arc]!);
    return (
      nodes.at(-1) === to &&
      this.revisited(arcs).length === 0 &&
      arcs.every((arc) => !barred?.[arc] && this.corridor.fits(arc)) &&
      nodes.filter((node) => via.includes(node)).join() === via.join() &&
      limits.every(({ weight, max }) => sumOf(weight, arcs) <= max) &&
      (!segments || this.fitsDepth(arcs, segments.depths)) &&
      this.returnFitsDepth(arcs)
    );
  }

  /** Loops are forbidden only at nodes where a best walk has made one; once the best walk has none, it is the best path. */
  private bestOneWay(barred?: Int32Array): number[] | undefined {
    const { search, corridor, automaton, watched, outOfTime } = this;
    for (;;) {
      // Counting segments is dear, and often the best path is shallow enough anyway.
      const loose = cheapestWalk({ search, corridor, barred, watched, outOfTime });
      const isTooDeep =
        loose && automaton && this.revisited(loose).length === 0 && !this.fitsDepth(loose, search.segments!.depths);
      const arcs = isTooDeep ? cheapestWalk({ search, corridor, automaton, barred, watched, outOfTime }) : loose;
      const revisited = this.revisited(arcs ?? []);
      if (revisited.length === 0) return arcs;
      watched.push(...revisited);
    }
  }

  private revisited(arcs: number[]): number[] {
    const seen = new Set<number>();
    const nodes = arcs.map((arc) => this.search.graph.head[arc]!);
    return [...new Set(nodes.filter((node) => seen.has(node) || !seen.add(node)))];
  }

  private fitsDepth(arcs: number[], depths: Depths): boolean {
    return (this.automaton!.encode(arcs)?.length ?? NaN) <= depths.get(arcs[0]!)!;
  }

  private returnFitsDepth(arcs: number[]): boolean {
    const back = this.search.segments?.back;
    return !back || this.fitsDepth(arcs.map((arc) => back.reverse[arc]!).reverse(), back.depths);
  }
}
