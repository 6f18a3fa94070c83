import { sumOf } from '../graph.js';
import { type Corridor, findCorridor, reweighed } from './corridor.js';
import { cheapestWithinDepth } from './depth.js';
import { cheapestWalk } from './labels.js';
import { type Depths, fitsSearch, Interrupted, isPlain, type OutOfTime, type Search, without } from './problem.js';
import { inOrderOfCost } from './ranking.js';
import { SegmentAutomaton } from './segments.js';
import { shortestPath } from './shortest-path.js';
import { cheapestThrough } from './waypoints.js';

/** A sweep of the whole graph guides best, and costs about as much as this many searches do without it. */
const SEARCHES_PER_SWEEP = { hubs: 30, others: 4 };
/** With waypoints or segments, label setting goes first, for this many looks at the clock: enough in a small network. */
const POLLS_FOR_LABELS = { waypoints: 8, segments: 32 };
/** Where the best path through the waypoints may break other rules anyway, it is sought for this many rounds only. */
const ROUNDS_FOR_A_GUESS = 300;

/** Solves one search exactly, again and again with other arcs barred. What it learns serves every later call. */
export class PathFinder {
  private knownCorridor: Corridor | undefined;
  private firstCorridor: Corridor | undefined;
  private readonly automaton: SegmentAutomaton | undefined;
  private readonly watched: number[] = [];
  private searches = 0;
  private areLabelsSlow = false;

  constructor(
    readonly search: Search,
    private readonly outOfTime: OutOfTime,
  ) {
    this.automaton = search.segments && new SegmentAutomaton(search.graph, search.segments.rules);
  }

  get corridor(): Corridor {
    return (this.knownCorridor ??= findCorridor(this.search));
  }

  /** Changes the cost weights in place. `prices` has a good one for each limit, or 0. */
  reweigh(change: (weight: Float64Array) => void, prices: number[]): void {
    this.firstCorridor ??= this.corridor;
    change(this.search.cost.weight);
    this.knownCorridor = reweighed(this.search, this.firstCorridor, prices);
  }

  /** False only if no path that meets the search has the arc. */
  fits(arc: number): boolean {
    const { search } = this;
    if (search.limits.length > 0) return this.corridor.fits(arc);
    return search.graph.head[arc] !== search.from && search.graph.tail[arc] !== search.to && fitsSearch(search, arc);
  }

  /** The guide for one more A* search between the ends, once it pays. */
  exactRest(): Float64Array | undefined {
    const { via, limits, cost } = this.search;
    const pays =
      limits.length > 0 || this.firstCorridor || ++this.searches > SEARCHES_PER_SWEEP[cost.hubs ? 'hubs' : 'others'];
    return pays && via.length === 0 ? this.corridor.restCost[0] : undefined;
  }

  costOf(arcs: readonly number[]): number {
    return sumOf(this.search.cost.weight, arcs);
  }

  /** If the best path costs more than the ceiling, the result may be undefined. */
  best(barred?: Int32Array, ceiling?: number): number[] | undefined {
    const { search } = this;
    if (isPlain(search)) return shortestPath(without(search, barred), this.exactRest(), ceiling);
    return search.segments?.back ? this.ranked(barred).next().value : this.bestOneWay(barred, ceiling);
  }

  /** Every path that meets the search, cheapest first. */
  *ranked(barred?: Int32Array): Generator<number[], undefined> {
    const { graph, cost } = this.search;
    for (const arcs of inOrderOfCost(graph, cost.weight, (more) => this.bestOneWay(more), barred)) {
      if (this.returnFitsDepth(arcs)) yield arcs;
    }
  }

  /** Whether a walk from the search's start, found by other means, meets the search. */
  accepts(arcs: number[]): boolean {
    return this.acceptsOneWay(arcs) && this.returnFitsDepth(arcs);
  }

  private acceptsOneWay(arcs: number[]): boolean {
    const { graph, to, via, limits, segments } = this.search;
    let stage = 0;
    for (const arc of arcs) {
      const node = graph.head[arc]!;
      if (!this.fits(arc) || (via.includes(node) && via[stage++] !== node)) return false;
    }
    return (
      graph.head[arcs.at(-1)!] === to &&
      stage === via.length &&
      this.revisited(arcs).length === 0 &&
      limits.every(({ weight, max }) => sumOf(weight, arcs) <= max) &&
      (!segments || this.fitsDepth(arcs, segments.depths))
    );
  }

  private bestOneWay(barred?: Int32Array, ceiling?: number): number[] | undefined {
    const { search, corridor, outOfTime } = this;
    const byLabels = (isOver: OutOfTime): number[] | undefined => this.bestByLabels(isOver, barred, ceiling);
    const { via, limits, segments } = search;
    if (via.length === 0 && !segments) return byLabels(outOfTime);
    const polls = POLLS_FOR_LABELS[via.length > 0 ? 'waypoints' : 'segments'];
    const early = this.areLabelsSlow ? undefined : this.briefly(polls, byLabels);
    if (early) return early.found;
    this.areLabelsSlow = via.length > 0;

    // A far quicker method knows of the waypoints alone, or of the segments alone. If its best meets the rest, nothing is better.
    const fitting = without({ ...search, admits: corridor.fits }, barred);
    const byLegs = (isOver: OutOfTime): number[] | undefined => cheapestThrough(fitting, corridor, isOver);
    if (limits.length === 0 && !segments) return byLegs(outOfTime);
    const guess =
      via.length > 0
        ? this.briefly(ROUNDS_FOR_A_GUESS, byLegs)
        : { found: cheapestWithinDepth(fitting, corridor, outOfTime) };
    return guess && (!guess.found || this.acceptsOneWay(guess.found)) ? guess.found : byLabels(outOfTime);
  }

  /** What a search finds, if it ends within so many looks at the clock. Counting those, unlike time, repeats exactly. */
  private briefly<T>(polls: number, find: (isOver: OutOfTime) => T): { found: T } | undefined {
    try {
      return { found: find(() => --polls < 0 || this.outOfTime()) };
    } catch (error) {
      if (error instanceof Interrupted && polls < 0) return undefined;
      throw error;
    }
  }

  /** Loops are forbidden only at nodes where a best walk has made one; once the best walk has none, it is the best path. */
  private bestByLabels(outOfTime: OutOfTime, barred?: Int32Array, ceiling?: number): number[] | undefined {
    const { search, corridor, automaton, watched } = this;
    const problem = { search, corridor, barred, ceiling, watched, outOfTime };
    for (;;) {
      // Counting segments is dear, and often the best path is shallow enough anyway.
      const loose = cheapestWalk(problem);
      const isTooDeep =
        loose && automaton && this.revisited(loose).length === 0 && !this.fitsDepth(loose, search.segments!.depths);
      const arcs = isTooDeep ? cheapestWalk({ ...problem, automaton }) : loose;
      const revisited = this.revisited(arcs ?? []);
      if (revisited.length === 0) return arcs;
      watched.push(...new Set(revisited));
    }
  }

  private revisited(arcs: number[]): number[] {
    const { head } = this.search.graph;
    return arcs.map((arc) => head[arc]!).filter((node, at, nodes) => nodes.indexOf(node) < at);
  }

  private fitsDepth(arcs: number[], depths: Depths): boolean {
    return (this.automaton!.encode(arcs)?.length ?? NaN) <= depths.get(arcs[0]!)!;
  }

  private returnFitsDepth(arcs: number[]): boolean {
    const back = this.search.segments?.back;
    return !back || this.fitsDepth(arcs.map((arc) => back.reverse[arc]!).reverse(), back.depths);
  }
}
