// Label setting: A* over partial paths, of which a node keeps all that no other beats in every respect.
import type { Corridor } from './corridor.js';
import { Heap } from '../heap.js';
import { Interrupted, type OutOfTime, type Search } from './problem.js';
import { BETWEEN_SEGMENTS, type SegmentAutomaton } from './segments.js';
import { tighten, type Tightening } from './tradeoffs.js';

/** Bounds the memory of one search, at about 200 MB. */
const MAX_CELLS = 1 << 24;

/** After this many, tighter bounds are worth their price. */
const STEPS_BEFORE_TRADEOFFS = 150;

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
export function cheapestWalk(problem: LabelSearch, tightening?: Tightening): number[] | undefined {
  const { search, corridor, automaton, barred, watched, outOfTime } = problem;
  const { graph, from, to, via, limits } = search;
  const { firstOut, head, nodeCount } = graph;
  const { fits, restCost, restOfLimit } = corridor;
  const { tradeoffs, ceiling } = tightening ?? { tradeoffs: [], ceiling: problem.ceiling ?? Infinity };
  const costOf = search.cost.weight;
  const segmentsAt = SPENT + limits.length;
  const visitsAt = segmentsAt + (automaton ? 1 : 0);
  const width = visitsAt + watched.length;
  let cells = keptCells.fill(0, 0, width);
  let used = width;
  const heap = new Heap();
  /** The first of the settled labels at each combination of node, stage and segment state. */
  const settled = new Map<number, number>();
  const placeOf = (label: number): number =>
    (cells[label + STATE]! * (via.length + 1) + cells[label + STAGE]!) * nodeCount + cells[label + NODE]!;

  const spendsNoMore = (a: number, b: number): boolean => {
    for (let field = COST; field < width; field++) if (cells[a + field]! > cells[b + field]!) return false;
    return true;
  };
  const isBeaten = (label: number): boolean => {
    for (let other = settled.get(placeOf(label)) ?? -1; other >= 0; other = cells[other + NEXT_SETTLED]!) {
      if (spendsNoMore(other, label)) return true;
    }
    return false;
  };
  const settle = (label: number): void => {
    let last = label;
    for (let other = settled.get(placeOf(label)) ?? -1; other >= 0; other = cells[other + NEXT_SETTLED]!) {
      if (!spendsNoMore(label, other)) last = cells[last + NEXT_SETTLED] = other;
    }
    cells[last + NEXT_SETTLED] = -1;
    settled.set(placeOf(label), label);
  };

  const extend = (label: number, arc: number, stage: number, state: number, segments: number): void => {
    if (used + width > cells.length) {
      const full = cells;
      (cells = new Float64Array(2 * full.length)).set(full);
    }
    const next = head[arc]!;
    for (let index = 0; index < limits.length; index++) {
      const spent = (cells[used + SPENT + index] = cells[label + SPENT + index]! + limits[index]!.weight[arc]!);
      if (spent + restOfLimit[index]![stage]![next]! > limits[index]!.max) return;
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
    const cost = (cells[used + COST] = cells[label + COST]! + costOf[arc]!);
    let rest = restCost[stage]![next]!;
    for (const { limit, price, rest: priced } of tradeoffs) {
      rest = Math.max(rest, priced[next]! - price * (limits[limit]!.max - cells[used + SPENT + limit]!));
    }
    if (cost + rest > ceiling || isBeaten(used)) return;
    heap.push(cost + rest, used);
    used += width;
  };

  cells[NODE] = from;
  cells[STATE] = BETWEEN_SEGMENTS;
  heap.push(restCost[0]![from]!, 0);
  for (let steps = 0; heap.size > 0; steps++) {
    if (used > MAX_CELLS || (steps % (automaton ? 8 : 128) === 0 && outOfTime())) throw new Interrupted(heap.minKey);
    if (steps === STEPS_BEFORE_TRADEOFFS && !tightening && via.length === 0) {
      const isOpen = barred ? (arc: number): boolean => !barred[arc] && fits(arc) : fits;
      const tighter = tighten(search, corridor, isOpen, automaton !== undefined, ceiling);
      if (tighter.tradeoffs.length > 0) return cheapestWalk(problem, tighter);
    }
    const label = heap.pop();
    if (isBeaten(label)) continue;
    const node = cells[label + NODE]!;
    const stage = cells[label + STAGE]!;
    const state = cells[label + STATE]!;
    if (node === to && (!automaton || automaton.canEnd(state, node))) {
      const arcs: number[] = [];
      for (let step = label; step > 0; step = cells[step + PARENT]!) arcs.push(cells[step + ARC]!);
      return arcs.reverse();
    }
    settle(label);
    for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) {
      const next = head[arc]!;
      const waypoint = next === to ? via.length : via.indexOf(next);
      if ((waypoint >= 0 && waypoint !== stage) || barred?.[arc]) continue;
      const nextStage = waypoint >= 0 && next !== to ? stage + 1 : stage;
      if (restCost[nextStage]![next] === Infinity || !fits(arc)) continue;
      if (!automaton) extend(label, arc, nextStage, state, 0);
      else automaton.step(state, arc, (nextState, segments) => extend(label, arc, nextStage, nextState, segments));
    }
  }
  return undefined;
}
