// Unsplittable multi-commodity flow: one path for each demand, with the least peak utilisation and then the least cost.
import type { Graph } from '../graph.js';

/** Link numbers, from the source to the target. */
export type Route = readonly number[];

/** The arrays are by arc, which is a link here. */
export interface Network extends Graph {
  /** A link's utilisation is (reserved + placed) / capacity. It has none where the capacity is 0. */
  capacity: Float64Array;
  reserved: Float64Array;
  /** By level, strongest first: what the demands of that level and all stronger ones may place together. */
  room: Float64Array[];
}

/** Demands with the same constraints share one object, which lets them share shortest-path trees. */
export interface Rules {
  /** Infinity where the link is forbidden. */
  cost: Float64Array;
  /** The largest single demand that each link takes. */
  largest: Float64Array;
  /** By node: 1 where a path may begin or end, but not pass through. */
  noTransit: Uint8Array;
}

/** Constraints on a path as a whole, such as a delay bound. */
export interface PathLimits {
  allow(route: Route): boolean;
  /** The lightest allowed route; `exact` is false where that was not proved. A weight of Infinity forbids a link. */
  lightest(weights: Float64Array): { route: Route; exact: boolean } | undefined;
}

export interface Demand {
  source: number;
  target: number;
  bandwidth: number;
  /** An index into the network's `room`. */
  level: number;
  rules: Rules;
  limits?: PathLimits;
  /** A route that meets its constraints, to start from. */
  route: Route;
}

export interface Control {
  /** Called often, with the share of the work that is done. */
  progress(share: number): void;
  /** Once this is true, the best result so far is returned. */
  isOutOfTime(): boolean;
}

export const UNLIMITED: Control = { progress: () => {}, isOutOfTime: () => false };

export function sameRoute(a: Route, b: Route): boolean {
  return a.length === b.length && a.every((link, hop) => link === b[hop]);
}

/** The indexes of the demands, grouped so that one shortest-path tree serves each group. */
export function groupBySource(demands: readonly Pick<Demand, 'rules' | 'source'>[]): number[][] {
  const byRules = new Map<Rules, Map<number, number[]>>();
  demands.forEach(({ rules, source }, index) => {
    const bySource = byRules.get(rules) ?? byRules.set(rules, new Map()).get(rules)!;
    (bySource.get(source) ?? bySource.set(source, []).get(source)!).push(index);
  });
  return [...byRules.values()].flatMap((bySource) => [...bySource.values()]);
}
