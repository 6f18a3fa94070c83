// Few metric changes for a low peak. The problem is NP-hard (Fortz and Thorup, 2000), so this anneals.
import type { Control } from '../placement/problem.js';
import { seededRandom } from '../random.js';
import { Annealing, type Climate } from './annealing.js';
import type { MetricProblem } from './metric-moves.js';
import { combineMoves } from './metric-pairs.js';
import type { Pace } from './pace.js';

/** The search ends after this much work or, on a small network, this many moves for each link. */
const [WORK, MOVES_PER_ARC] = [5e7, 1500];
/** Work counts nodes, which cost more to look at in a network with more links to a node than this. */
const USUAL_DEGREE = 4;
const [MOST_RUNS, ARCS_IN_ALL_RUNS] = [4, 500];
/** A change must lower the peak by this part of it. Less will do where a target or a limit is given. */
const [PRICE_OF_A_CHANGE, PRICE_WITHIN_LIMITS] = [2e-4, 5e-5];

/** Each figure goes from its first value to its second in the course of a round. */
type Round = Record<keyof Climate, [first: number, last: number]>;
const FIRST_ROUND: Round = { sharpness: [15, 300], temperature: [3e-3, 4e-4], price: [3e-3, 7e-4] };
/** A search freezes long before its time is up, so later rounds melt the best plan a little and cool it again. */
const LATER_ROUND: Round = { sharpness: [100, 1500], temperature: [2.5e-3, 1e-4], price: [1.2e-3, PRICE_OF_A_CHANGE] };
const [STEPS, FIRST_STEPS, LATER_STEPS] = [200, 50, 10];
/** A round ends by combining a sample of moves, as large as this part of those that it tried. */
const [SAMPLED, MOST_SAMPLES] = [0.4, 3000];
/** Sweeps of all failures take no more than about this part of the work. */
const SWEEPING = 0.25;

function climateIn(round: Round, share: number): Climate {
  const between = ([first, last]: [number, number]): number => first * (last / first) ** share;
  return { sharpness: between(round.sharpness), temperature: between(round.temperature), price: between(round.price) };
}

/** The new weights. `target` is a peak that is low enough, or 0. */
export function searchMetrics(problem: MetricProblem, target: number, pace: Pace, control: Control): Float64Array {
  const { arcCount } = problem.igp.graph;
  const price = target > 0 || problem.maxChanges < Infinity ? PRICE_WITHIN_LIMITS : PRICE_OF_A_CHANGE;
  // Any plan that meets the target scores below any that does not.
  const scoreOf = (peak: number, changes: number): number =>
    peak > target ? peak * Math.exp(price * changes) : changes - arcCount - 1 + peak / (2 * target || 1);
  const random = seededRandom();
  let best = { weight: problem.igp.weight, score: Infinity };
  // Where a run ends is largely settled early, so a small network is better served by several than by one long one.
  const runs = Math.max(1, Math.min(MOST_RUNS, Math.floor(ARCS_IN_ALL_RUNS / arcCount)));
  for (let run = 1; run <= runs && !control.isOutOfTime(); run++) {
    const search = new Annealing(problem, scoreOf, random);
    const progress = (share: number): void => control.progress((run - 1 + share) / runs);
    anneal(search, problem, target, pace.part(1 / runs, 1 / (runs - run + 1)), { ...control, progress });
    takeBackNeedless(problem, search, control);
    if (search.best.score < best.score) best = search.best;
  }
  return best.weight;
}

function anneal(search: Annealing, problem: MetricProblem, target: number, pace: Pace, control: Control): void {
  const { arcCount, nodeCount } = problem.igp.graph;
  const budget = WORK / Math.max(1, arcCount / nodeCount / USUAL_DEGREE);
  let [tried, rounds, sweeping, dearness] = [0, 0, 0, 1];
  const done = (): number => pace.done(Math.max(tried / MOVES_PER_ARC / (arcCount + 1), search.work / budget));
  for (let step = 0; step < STEPS; step = Math.max(step + 1, Math.floor(STEPS * done()))) {
    if (sweeping <= SWEEPING * search.work) {
      sweeping -= search.work;
      search.sweep(control);
      sweeping += search.work;
    }
    const needsNoChange = search.best.score < -arcCount;
    if (needsNoChange) break;
    const later = (step - FIRST_STEPS) / LATER_STEPS;
    if (later >= rounds) {
      rounds = Math.floor(later) + 1;
      // The moves are drawn in a milder climate, so that they also relieve links a little below the peak.
      search.setClimate(climateIn(LATER_ROUND, 0));
      combineMoves(search, Math.min(MOST_SAMPLES, (SAMPLED * tried * LATER_STEPS) / step));
      if (problem.failures.length > 0) search.sweep(control);
      search.goTo(search.best.weight);
    }
    const climate = later < 0 ? climateIn(FIRST_ROUND, step / FIRST_STEPS) : climateIn(LATER_ROUND, later % 1);
    // Below the target, changes grow dearer until the search gives some up.
    dearness = search.watchedPeak() <= target ? 1.5 * dearness : Math.max(1, dearness / 1.2);
    search.setClimate({ ...climate, price: dearness * climate.price, temperature: dearness * climate.temperature });
    for (; done() < (step + 1) / STEPS; tried++) search.step();
    control.progress(step / STEPS);
  }
  search.sweep(control);
}

function takeBackNeedless({ igp, twin }: MetricProblem, search: Annealing, control: Control): void {
  for (let before; before !== search.best;) {
    before = search.best;
    for (let arc = 0; arc < twin.length && !control.isOutOfTime(); arc++) {
      if (search.best.weight[arc] === igp.weight[arc]) continue;
      const weight = search.best.weight.slice();
      for (const each of twin[arc]! < 0 ? [arc] : [arc, twin[arc]!]) weight[each] = igp.weight[each]!;
      if (search.goTo(weight)) search.sweep(control);
    }
  }
}
