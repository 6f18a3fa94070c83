// How low the peak could be if traffic could split in any way at all. No choice of metrics or policies does better.
import type { Graph } from '../graph.js';
import type { Control } from '../placement/problem.js';
import { Tree } from '../tree.js';
import { peakOf } from './hops.js';

export interface Flow {
  source: number;
  target: number;
  bandwidth: number;
}

/** Steepness times peak, stage by stage, as in placement/balance.ts. */
const STAGES = [4, 8, 16, 32, 64, 128, 256];
const PASSES = 10;
const MOST_WORK = 2e7;
const CLOSE_ENOUGH = 2e-3;
/** Links whose terms are above these parts of the highest are each tried as the bottleneck cut. */
const CUTS = [0.3, 0.03];
const ROUNDING = 1e-10;

/**
 * The proof is that of placement/bound.ts, and holds for any link prices. Good prices come from the Frank-Wolfe method:
 * one target's traffic at a time moves part of the way to its cheapest tree.
 */
export function splittableBound(
  graph: Graph,
  capacity: Float64Array,
  flows: readonly Flow[],
  control: Control,
): number {
  const tree = new Tree(graph);
  const byTarget = new Map<number, Flow[]>();
  for (const flow of flows) (byTarget.get(flow.target) ?? byTarget.set(flow.target, []).get(flow.target)!).push(flow);
  const groups = [...byTarget.values()];
  const inverse = capacity.map((bits) => (bits > 0 ? 1 / bits : 0));
  const lengthsOf = (terms: Float64Array) => terms.map((term, arc) => term * inverse[arc]!);

  const cheapest = (group: Flow[], weight: Float64Array): Float64Array => {
    const load = new Float64Array(graph.arcCount);
    tree.grow({ origin: group[0]!.target, backward: true, weight });
    for (const { source, bandwidth } of group) for (const arc of tree.pathTo(source) ?? []) load[arc]! += bandwidth;
    return load;
  };
  const proved = (terms: Float64Array): number => {
    const weight = lengthsOf(terms);
    let sum = 0;
    for (const group of groups) {
      tree.grow({ origin: group[0]!.target, backward: true, weight });
      for (const { source, bandwidth } of group)
        if (tree.distance[source]! < Infinity) sum += bandwidth * tree.distance[source]!;
    }
    return (sum / terms.reduce((total, term) => total + term, 0)) * (1 - ROUNDING) || 0;
  };

  const flat = lengthsOf(inverse.map(Math.sign));
  const loads = groups.map((group) => cheapest(group, flat));
  const total = new Float64Array(graph.arcCount);
  for (const load of loads) load.forEach((bits, arc) => (total[arc]! += bits));

  let bound = 0;
  const passes = Math.max(1, Math.min(PASSES, Math.floor(MOST_WORK / STAGES.length / (tree.work || 1))));
  for (const sharpness of STAGES) {
    const peak = peakOf(total, capacity);
    if (peak <= bound * (1 + CLOSE_ENOUGH) || (bound > 0 && control.isOutOfTime())) break;
    const rates = inverse.map((value) => (value * sharpness) / peak);
    const termOf = (bits: number, arc: number) => (rates[arc]! > 0 ? Math.exp(bits * rates[arc]! - sharpness) : 0);
    const terms = total.map(termOf);
    const weight = lengthsOf(terms);
    for (let pass = 0; pass < passes; pass++) {
      groups.forEach((group, at) => {
        const [load, wanted] = [loads[at]!, cheapest(group, weight)];
        const step = newtonStep(load, wanted, terms, rates);
        for (let arc = 0; step > 0 && arc < load.length; arc++) {
          const change = step * (wanted[arc]! - load[arc]!);
          if (change === 0) continue;
          load[arc]! += change;
          terms[arc] = termOf((total[arc]! += change), arc);
          weight[arc] = terms[arc]! * inverse[arc]!;
        }
      });
    }
    const highest = terms.reduce((most, term) => Math.max(most, term), 0);
    const cuts = CUTS.map((part) => terms.map((term, arc) => (term > part * highest ? capacity[arc]! : 0)));
    bound = Math.max(bound, ...[terms, ...cuts].map(proved));
  }
  return bound;
}

/** How far to move from one load to the other. No exponent grows by more than 1, so the step cannot overshoot much. */
function newtonStep(load: Float64Array, wanted: Float64Array, terms: Float64Array, rates: Float64Array): number {
  let [slope, curvature, steepest] = [0, 0, 1];
  for (let arc = 0; arc < load.length; arc++) {
    const growth = (wanted[arc]! - load[arc]!) * rates[arc]!;
    slope += terms[arc]! * growth;
    curvature += terms[arc]! * growth * growth;
    if (growth > steepest) steepest = growth;
  }
  return slope < 0 ? Math.min(-slope / curvature, 1 / steepest) : 0;
}
