// The first aim: the least peak.
import { boundFromOneDemand, boundFromWeights } from './bound.js';
import { descend } from './descent.js';
import type { Assignment } from './assignment.js';
import { Potential } from './potential.js';
import { type Control, groupBySource } from './problem.js';
import { shake } from './shake.js';
import { seededRandom } from '../random.js';
import type { Tree } from '../tree.js';

/** Steepness times peak, stage by stage. A gentle potential converges quickly, and a steep one is close to the peak. */
const STAGES = [4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
const MOST_PASSES = 40;
/** A stage ends when a pass lowers the potential by less than a peak lower by this share would. */
const SETTLED = 2e-5;
/** A demand gets its own search when it could gain this much, in the same measure. */
const WORTH_A_SEARCH = 1e-4;
/** What the whole cost counts for, beside a term of 1 at the peak. It keeps demands off needless detours. */
const COST_PULL = 4;
/** The pull while shaking, where one large demand's detour may be all that lowers the peak. */
const TIE_BREAK = 1e-3;
/** The work ends when the peak is this close to the bound. */
const CLOSE_ENOUGH = 5e-4;
const IN_THE_CUT = 0.1;
const LARGEST_DEMANDS_TRIED = 4;
const SHAKE_WORK = 4e6;
const SHAKES_IN_ROUND = 50;
const MOST_ROUNDS = 60;

/** Leaves the assignment with the lowest peak found, and returns a bound below which no placement of its demands can be. */
export function balance(assignment: Assignment, tree: Tree, control: Control): number {
  const { network } = assignment;
  const placed = assignment.demands.filter((_, index) => assignment.routes[index]);
  const groups = groupBySource(assignment.demands);
  let best = { peak: assignment.peak(), routes: [...assignment.routes] };
  const keepIfBest = (): void => {
    if (assignment.peak() < best.peak) best = { peak: assignment.peak(), routes: [...assignment.routes] };
  };

  const largest = placed.toSorted((a, b) => b.bandwidth - a.bandwidth).slice(0, LARGEST_DEMANDS_TRIED);
  let bound = Math.max(
    network.capacity.reduce(
      (most, bits, link) => (bits > 0 ? Math.max(most, network.reserved[link]! / bits) : most),
      0,
    ),
    ...largest.map((demand) => boundFromOneDemand(network, demand, tree)),
  );
  const isDone = (): boolean => best.peak <= bound * (1 + CLOSE_ENOUGH) || control.isOutOfTime();

  for (const [stage, sharpness] of STAGES.entries()) {
    if (isDone()) break;
    // Routes flip between near-equal links from pass to pass, so the mean of the terms makes a better bound.
    const meanTerms = new Float64Array(network.arcCount);
    for (let pass = 0; pass < MOST_PASSES && !isDone(); pass++) {
      const potential = potentialFor(assignment, tree, sharpness, Math.min(COST_PULL, sharpness / 10));
      const scale = sharpness * sum(potential.terms);
      const fall = descend(potential, groups, WORTH_A_SEARCH * scale, control);
      keepIfBest();
      const total = sum(potential.terms);
      potential.terms.forEach((term, link) => (meanTerms[link] = meanTerms[link]! / 2 + term / total));
      control.progress((stage + pass / MOST_PASSES) / STAGES.length);
      if (fall < SETTLED * scale) break;
    }
    for (const weights of [meanTerms, cutOf(meanTerms, network.capacity)]) {
      bound = Math.max(bound, boundFromWeights(network, placed, tree, weights, control));
    }
  }

  const random = seededRandom();
  const workLimit = tree.work + SHAKE_WORK;
  for (let round = 0; round < MOST_ROUNDS && tree.work < workLimit && !isDone(); round++) {
    if (round % 10 === 0) assignment.restore(best.routes);
    const potential = potentialFor(assignment, tree, STAGES[2 + random(STAGES.length - 2)]!, TIE_BREAK);
    for (let count = 0; count < SHAKES_IN_ROUND && !isDone(); count++) {
      shake(potential, assignment.peakLink(), random(4) === 0 ? sum(potential.terms) : 0, random);
      keepIfBest();
    }
  }
  assignment.restore(best.routes);
  return Math.min(bound, best.peak);
}

function potentialFor(assignment: Assignment, tree: Tree, sharpness: number, costPull: number): Potential {
  const peak = assignment.peak();
  const costWeight = costPull / (assignment.cost() || 1);
  return new Potential(assignment, tree, { steepness: sharpness / peak, reference: peak, costWeight });
}

/** The bottleneck is often a cut, whose links are all equally long in the best weights. This guesses it from the terms. */
function cutOf(terms: Float64Array, capacity: Float64Array): Float64Array {
  const highest = terms.reduce((most, term) => Math.max(most, term), 0);
  return terms.map((term, link) => (term > IN_THE_CUT * highest ? capacity[link]! : 0));
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
