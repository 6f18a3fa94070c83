// Label setting: A* over partial paths, of which a node keeps all that no other beats in every respect.
import type { Corridor } from './corridor.js';
import { Heap } from '../heap.js';
import { Interrupted, type OutOfTime, type Search } from './problem.js';
import { BETWEEN_SEGMENTS, type SegmentAutomaton } from './segments.js';
import { tighten, type Tightening } from './tradeoffs.js';

/** Bounds the memory of one search, at about 200 MB. */
const MAX_CELLS = 1 << 24;

/** After this many, tighter bounds are worth their price; later, if the corridor came with some. */
const STEPS_BEFORE_TRADEOFFS = { none: 150, some: 1500 };

/** Most searches fit here. Fresh memory for each would cost more than the search does. */
const keptCells = new Float64Array(1 << 20);

// A label is a row: these fields, then what it has spent of each limit, its segments, and its visits to each watched node.
const [NODE, STAGE, STATE, ARC, PARENT, NEXT_SETTLED, COST, SPENT] = [0, 1, 2, 3, 4, 5, 6, 7];

export interface LabelSearch {
  search: Search;
  corridor: Corridor;
  automaton?: SegmentAutomaton;
  /** Non-zero for an arc that may not be used. */
  barred?: Int32Array;
  /** Walks that cost more are of no interest. */
  ceiling?: number;
  /** Nodes that may be visited once only. Waypoints and segment depth can make a second visit to another pay off. */
  watched: number[];
  outOfTime: OutOfTime;
}

/** The cheapest walk that meets the search, as arcs. */
export function cheapestWalk(problem: LabelSearch): number[] | undefined {
  const { corridor, ceiling = Infinity } = problem;
  const { tradeoffs = [] } = corridor;
  return new Labels(problem, { tradeoffs, ceiling }).run(
    STEPS_BEFORE_TRADEOFFS[tradeoffs.length > 0 ? 'some' : 'none'],
  );
}

class Labels {
  private cells = keptCells;
  private used: number;
  private readonly width: number;
  private readonly segmentsAt: number;
  private readonly visitsAt: number;
  private readonly heap = new Heap();
  /** The first of the settled labels at each combination of node, stage and segment state. */
  private readonly settled = new Map<number, number>();

  constructor(
    private readonly problem: LabelSearch,
    private readonly tightening: Tightening,
  ) {
    this.segmentsAt = SPENT + problem.search.limits.length;
    this.visitsAt = this.segmentsAt + (problem.automaton ? 1 : 0);
    this.used = this.width = this.visitsAt + problem.watched.length;
  }

  run(stepsBeforeTightening: number): number[] | undefined {
    const { heap, problem, tightening } = this;
    const { search, corridor, automaton, barred, outOfTime } = problem;
    const { from, to, via } = search;
    this.cells.fill(0, 0, this.width);
    this.cells[NODE] = from;
    this.cells[STATE] = BETWEEN_SEGMENTS;
    heap.push(corridor.restCost[0]![from]!, 0);
    for (let steps = 0; heap.size > 0; steps++) {
      if (this.used > MAX_CELLS || (steps % (automaton ? 8 : 128) === 0 && outOfTime()))
        throw new Interrupted(heap.minKey);
      if (steps === stepsBeforeTightening && via.length === 0) {
        const isOpen = barred ? (arc: number): boolean => !barred[arc] && corridor.fits(arc) : corridor.fits;
        const tighter = tighten(search, corridor, isOpen, automaton !== undefined, tightening.ceiling);
        if (tighter.tradeoffs.length > 0) return new Labels(problem, tighter).run(-1);
      }
      const label = heap.pop();
      if (this.isBeaten(label)) continue;
      if (this.cells[label + NODE] === to && (!automaton || automaton.canEnd(this.cells[label + STATE]!, to)))
        return this.arcsOf(label);
      this.settle(label);
      this.branchOut(label);
    }
    return undefined;
  }

  private branchOut(label: number): void {
    const { search, corridor, automaton, barred } = this.problem;
    const { graph, to, via } = search;
    const node = this.cells[label + NODE]! | 0;
    const stage = this.cells[label + STAGE]! | 0;
    const state = this.cells[label + STATE]! | 0;
    for (let arc = graph.firstOut[node]!, end = graph.firstOut[node + 1]!; arc < end; arc++) {
      const next = graph.head[arc]!;
      const waypoint = next === to ? via.length : via.length === 0 ? -1 : via.indexOf(next);
      if ((waypoint >= 0 && waypoint !== stage) || barred?.[arc]) continue;
      const nextStage = waypoint >= 0 && next !== to ? stage + 1 : stage;
      if (corridor.restCost[nextStage]![next] === Infinity || !corridor.fits(arc)) continue;
      if (automaton) this.extendBySegments(label, arc, nextStage, state);
      else this.extend(label, arc, nextStage, state, 0);
    }
  }

  private extendBySegments(label: number, arc: number, stage: number, state: number): void {
    this.problem.automaton!.step(state, arc, (next, segments) => this.extend(label, arc, stage, next, segments));
  }

  private extend(label: number, arc: number, stage: number, state: number, segments: number): void {
    const { used, width, segmentsAt, visitsAt } = this;
    if (used + width > this.cells.length) {
      const full = this.cells;
      (this.cells = new Float64Array(2 * full.length)).set(full);
    }
    const { cells } = this;
    const { search, corridor, automaton, watched } = this.problem;
    const { limits } = search;
    const { tradeoffs, ceiling } = this.tightening;
    const next = search.graph.head[arc]!;
    for (let index = 0; index < limits.length; index++) {
      const spent = (cells[used + SPENT + index] = cells[label + SPENT + index]! + limits[index]!.weight[arc]!);
      if (spent + corridor.restOfLimit[index]![stage]![next]! > limits[index]!.max) return;
    }
    // The count starts at minus the depth that the first arc allows.
    if (automaton) {
      const before = label === 0 ? -search.segments!.depths.get(arc)! : cells[label + segmentsAt]!;
      if ((cells[used + segmentsAt] = before + segments) > 0) return;
    }
    for (let index = 0; index < watched.length; index++) {
      if ((cells[used + visitsAt + index] = cells[label + visitsAt + index]! + +(watched[index] === next)) > 1) return;
    }
    cells[used + NODE] = next;
    cells[used + STAGE] = stage;
    cells[used + STATE] = state;
    cells[used + ARC] = arc;
    cells[used + PARENT] = label;
    const cost = (cells[used + COST] = cells[label + COST]! + search.cost.weight[arc]!);
    let rest = corridor.restCost[stage]![next]!;
    for (let index = 0; index < tradeoffs.length; index++) {
      const { limit, price, rest: priced } = tradeoffs[index]!;
      rest = Math.max(rest, priced[next]! - price * (limits[limit]!.max - cells[used + SPENT + limit]!));
    }
    if (cost + rest > ceiling || this.isBeaten(used)) return;
    this.heap.push(cost + rest, used);
    this.used += width;
  }

  private placeOf(label: number): number {
    const { cells } = this;
    const { via, graph } = this.problem.search;
    const layer = (cells[label + STATE]! | 0) * (via.length + 1) + (cells[label + STAGE]! | 0);
    return layer * graph.nodeCount + (cells[label + NODE]! | 0);
  }

  private spendsNoMore(a: number, b: number): boolean {
    const { cells, width } = this;
    for (let field = COST; field < width; field++) if (cells[a + field]! > cells[b + field]!) return false;
    return true;
  }

  private isBeaten(label: number): boolean {
    const first = this.settled.get(this.placeOf(label)) ?? -1;
    for (let other = first; other >= 0; other = this.cells[other + NEXT_SETTLED]! | 0)
      if (this.spendsNoMore(other, label)) return true;
    return false;
  }

  private settle(label: number): void {
    const { cells, settled } = this;
    const place = this.placeOf(label);
    let last = label;
    for (let other = settled.get(place) ?? -1; other >= 0; other = cells[other + NEXT_SETTLED]! | 0)
      if (!this.spendsNoMore(label, other)) last = cells[last + NEXT_SETTLED] = other;
    cells[last + NEXT_SETTLED] = -1;
    settled.set(place, label);
  }

  private arcsOf(label: number): number[] {
    const arcs: number[] = [];
    for (let step = label; step > 0; step = this.cells[step + PARENT]!) arcs.push(this.cells[step + ARC]! | 0);
    return arcs.reverse();
  }
}
