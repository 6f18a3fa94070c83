// Segment lists whose segments spread over equal-cost routes.
import type { Hop, Offer, Scope } from '../forwarding.js';
import type { Graph } from '../graph.js';
import { type Depths, type Risks, tabulate } from '../paths/problem.js';
import type { SegmentRules } from '../paths/segments.js';

/** The SIDs of one algorithm and address family, and how routers forward them. */
export interface SidTable extends Pick<
  SegmentRules,
  'plane' | 'srgbSize' | 'hasAdjacencySid' | 'lanCrossings' | 'routesAdjacencies'
> {
  /** Prefix SIDs are numbered: first each node's own, then the anycast ones. By that number: its index, or -1 for none. */
  index: Float64Array;
  /** The routers that advertise each anycast SID. */
  anycast: number[][];
  /** By SID: the advertisements of its prefix. One that has none here follows the shortest paths of `flat`. */
  offers: Map<number, Offer[]>;
  flat?: Scope;
  /** Every node SID follows `flat`, and every router there has a label for every SID. */
  isUniform: boolean;
  /** By node: a number that those with the same SRGB share. */
  srgbKind: Int32Array;
  /** The owners that want to see their own label, and have none for it: sid * nodeCount + node. */
  unlabelled: Set<number>;
}

/** A prefix SID by its number, or an adjacency. */
export type Step = number | Hop;

/** The list whose dearest branch is cheapest, and then the shortest such list. No branch may visit a node twice. */
export interface ListSearch {
  graph: Graph;
  sids: SidTable;
  from: number;
  /** Each branch ends at one of these. */
  to: number[];
  /** The destination's own anycast SID, which wins a tie. */
  toSid?: number;
  via: number[];
  /** NaN bars an arc. So does `admits`, which is asked as rarely as can be. */
  cost: Float64Array;
  admits?: (arc: number) => boolean;
  limits: { weight: Float64Array; max: number }[];
  /** An arc can carry a share of the traffic when share * need <= free. */
  free: Float64Array;
  need: number;
  depths: Depths;
}

export interface ListProblem {
  lists: ListSearch;
  count: number;
  /** A shorter list may cost this much more than the best one: best * factor + extra. */
  margin?: { factor: number; extra: number };
  pair?: { partner?: ListSearch; risks: Risks };
  /** Puts first the lists that could carry the most, and lets cost decide among equals. */
  widest?: boolean;
}

export interface SegmentList {
  steps: Step[];
  /** In segments. With `routesAdjacencies`, two steps can be one. */
  length: number;
  /** Of the dearest branch. */
  cost: number;
  /** The same for lists that load the same arcs alike. */
  signature: number;
}

export interface ListSolution {
  lists: SegmentList[];
  proved: boolean;
  lowerBound?: number;
}

/** The same problem as plain data, which a worker thread can be sent. */
export function* detachLists(problem: ListProblem): Generator<void, ListProblem> {
  function* plain({ admits, ...search }: ListSearch): Generator<void, ListSearch> {
    const costOf = (arc: number): number => (search.cost[arc]! >= 0 && admits!(arc) ? search.cost[arc]! : NaN);
    return admits ? { ...search, cost: yield* tabulate(new Float64Array(search.cost.length), costOf) } : search;
  }
  const { lists, pair } = problem;
  return {
    ...problem,
    lists: yield* plain(lists),
    pair: pair && { ...pair, partner: pair.partner && (yield* plain(pair.partner)) },
  };
}

export function ownersOf({ anycast, plane: { isLan } }: SidTable, sid: number): number[] {
  return sid < isLan.length ? [sid] : anycast[sid - isLan.length]!;
}

/** Whether the step is a node SID that the next one, an adjacency of that node, makes needless. */
export function isImplied(sids: SidTable, step: Step | undefined, next: Step | undefined): boolean {
  return sids.routesAdjacencies === true && typeof next === 'object' && step === sids.plane.graph.tail[next.arc];
}

/** Sums of fractions differ in their last bits with the order of adding, which must not decide between lists. */
export const withSlack = (value: number): number => value * (1 + 1e-13);

export const isSameSignature = (a: number, b: number): boolean => Math.abs(a - b) < 1e-11;
