// Lower bounds on the peak utilisation of every possible placement.
import { sumOf } from '../graph.js';
import { type Control, type Demand, groupBySource, type Network } from './problem.js';
import type { Tree } from '../tree.js';

/** Taken off each bound, so that rounding in the sums cannot lift it above the optimum. */
const ROUNDING = 1e-10;

/**
 * Weak duality. The peak is at least any weighted mean of the links' utilisations. A demand adds to that mean its
 * bandwidth times the length of its route, where a link's length is its weight over its capacity; and no route is
 * shorter than the shortest. So this holds for any weights, whatever produced them, and for any subset of the demands.
 */
export function boundFromWeights(
  network: Network,
  demands: readonly Demand[],
  tree: Tree,
  linkWeights: Float64Array,
  control: Control,
): number {
  const { capacity, reserved } = network;
  const total = linkWeights.reduce((sum, weight, link) => (capacity[link]! > 0 ? sum + weight : sum), 0);
  if (!(total > 0)) return 0;
  const lengths = linkWeights.map((weight, link) => (capacity[link]! > 0 ? weight / total / capacity[link]! : 0));
  let mean = lengths.reduce((sum, length, link) => sum + length * reserved[link]!, 0);

  const allowed = new Float64Array(lengths.length);
  for (const group of groupBySource(demands)) {
    if (control.isOutOfTime()) break;
    const { source, rules } = demands[group[0]!]!;
    const smallest = Math.fround(group.reduce((least, at) => Math.min(least, demands[at]!.bandwidth), Infinity));
    for (let link = 0; link < allowed.length; link++) {
      const isClosed = rules.cost[link] === Infinity || (smallest > 0 && smallest > rules.largest[link]!);
      allowed[link] = isClosed ? Infinity : lengths[link]!;
    }
    tree.grow({ origin: source, weight: allowed, noTransit: rules.noTransit });
    for (const index of group) mean += demands[index]!.bandwidth * leastLength(demands[index]!, tree, allowed);
  }
  return mean * (1 - ROUNDING);
}

function leastLength({ target, limits }: Demand, tree: Tree, lengths: Float64Array): number {
  const unlimited = tree.distance[target]!;
  if (unlimited === Infinity) return 0;
  if (!limits || limits.allow(tree.pathTo(target)!)) return unlimited;
  const found = limits.lightest(lengths);
  return found?.exact ? sumOf(lengths, found.route) : unlimited;
}

/** A demand cannot be split, so some link of its route is at least as full as the best route for it alone allows. */
export function boundFromOneDemand(network: Network, demand: Demand, tree: Tree): number {
  const { capacity, reserved } = network;
  const { source, target, bandwidth, rules } = demand;
  const filled = capacity.map((bits, link) => (bits > 0 ? (reserved[link]! + bandwidth) / bits : 0));
  const candidates = filled.toSorted();
  let [low, high] = [0, candidates.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const open = filled.map((share, link) =>
      share <= candidates[middle]! && rules.cost[link]! < Infinity ? 0 : Infinity,
    );
    tree.grow({ origin: source, weight: open, noTransit: rules.noTransit, target });
    if (tree.distance[target] === 0) high = middle;
    else low = middle + 1;
  }
  return (candidates[low] ?? 0) * (1 - ROUNDING);
}
