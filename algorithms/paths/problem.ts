// What the searches are asked, and what they answer. Nodes and arcs are indexes into a Graph.
import type { Graph } from '../graph.js';
import type { Hubs } from './hubs.js';
import type { Landmarks } from './landmarks.js';
import type { SegmentRules } from './segments.js';

/** An additive measure of arcs: never negative, and NaN where it is unknown, which bars the arc. */
export interface Metric {
  weight: Float64Array;
  /** They speed a search up, and never change its result. */
  landmarks?: Landmarks;
  hubs?: Hubs;
}

export interface Limit extends Metric {
  /** Inclusive. */
  max: number;
}

/** The most segments that a path may need, by the arc on which it leaves its head end. */
export type Depths = Map<number, number>;

/** The cheapest loop-free path that meets all of this. */
export interface Search {
  graph: Graph;
  from: number;
  to: number;
  via: number[];
  cost: Metric;
  limits: Limit[];
  /** An arc may be used when its capacity is at least `need`, and `admits`, which is asked as rarely as can be, agrees. */
  capacity: Float32Array;
  need: number;
  admits?: (arc: number) => boolean;
  segments?: {
    rules: SegmentRules;
    depths: Depths;
    /** For a path that is used both ways. */
    back?: { reverse: Int32Array; depths: Depths };
  };
}

/** What the two paths of a pair may not share. */
export interface Risks {
  /** The same number for both directions of a link; -1 where it may be shared. */
  link: Int32Array;
  node: Uint8Array;
  groups?: RiskGroups;
}

/** The groups of arc a are ids[first[a]] up to ids[first[a + 1]]. They never change. */
export interface RiskGroups {
  first: Int32Array;
  ids: Uint32Array;
}

export interface Problem {
  search: Search;
  /** How many of the best paths are wanted. */
  count: number;
  /** Asks instead for one path for each search, at least total cost. A partner that is absent is `search` again. */
  pair?: { partner?: Search; risks: Risks };
  /** Puts the widest first, by these widths of the arcs, and lets cost decide among equals. */
  widths?: Float64Array | ((arc: number) => number);
}

export interface Solution {
  /** Lists of arcs. */
  paths: number[][];
  /** Whether these are proved the best, or, if there are none, whether that is proved. */
  proved: boolean;
  /** Where not proved: no solution, and no further path, costs less. */
  lowerBound?: number;
}

/** Far above the rounding of any sum: a cutoff is widened by it, so that rounding never cuts the best path off. */
export const MARGIN = 1 + 1e-9;

/** Polled by long searches. Once it is true, it stays true. */
export type OutOfTime = () => boolean;

/** Unwinds a search that has run out of time. */
export class Interrupted extends Error {
  constructor(
    readonly lowerBound: number,
    /** The best that it had found, which may break rules that it did not know of. */
    readonly inHand?: number[],
  ) {
    super('out of time');
  }
}

/** Whether the arcs that fit are all there is to it, so that one A* search finds the best path. */
export function isPlain({ limits, via, segments }: Search): boolean {
  return limits.length === 0 && via.length === 0 && !segments;
}

export function fitsSearch({ capacity, need, admits, cost, limits }: Search, arc: number): boolean {
  if (!(capacity[arc]! >= need && cost.weight[arc]! >= 0)) return false;
  for (let index = 0; index < limits.length; index++) if (!(limits[index]!.weight[arc]! >= 0)) return false;
  return admits === undefined || admits(arc);
}

/** The same search, off the arcs at which `barred` is not zero. */
export function without(search: Search, barred: Int32Array | undefined): Search {
  const { admits } = search;
  return barred ? { ...search, admits: (arc) => !barred[arc] && (!admits || admits(arc)) } : search;
}

const ARCS_PER_STEP = 2048;

/** Fills a table by arc. It yields now and then, since asking about every arc of a large network takes long. */
export function* tabulate<T extends Float32Array | Float64Array>(
  table: T,
  valueOf: (arc: number) => number,
): Generator<void, T> {
  for (let arc = 0; arc < table.length; arc++) {
    if (arc % ARCS_PER_STEP === ARCS_PER_STEP - 1) yield;
    table[arc] = valueOf(arc);
  }
  return table;
}

/** The same problem as plain data, which a worker thread can be sent. */
export function* detach(problem: Problem): Generator<void, Problem> {
  const { search, pair, widths } = problem;
  const { arcCount } = search.graph;
  function* plain(search: Search): Generator<void, Search> {
    return {
      ...search,
      cost: { weight: search.cost.weight },
      limits: search.limits.map(({ weight, max }) => ({ weight, max })),
      capacity: yield* tabulate(new Float32Array(arcCount), (arc) => (fitsSearch(search, arc) ? 0 : -1)),
      need: 0,
      admits: undefined,
    };
  }
  return {
    ...problem,
    search: yield* plain(search),
    pair: pair && { ...pair, partner: pair.partner && (yield* plain(pair.partner)) },
    widths: typeof widths === 'function' ? yield* tabulate(new Float64Array(arcCount), widths) : widths,
  };
}
