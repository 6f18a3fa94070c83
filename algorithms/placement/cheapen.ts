// The second aim: the least cost that the peak allows.
import { descend } from './descent.js';
import type { Assignment } from './assignment.js';
import { Potential } from './potential.js';
import { type Control, groupBySource } from './problem.js';
import { shake } from './shake.js';
import { seededRandom } from '../random.js';
import type { Tree } from '../tree.js';

/** As in `balance`. Here the potential is a toll on full links, which leaves them to the demands that save most. */
const STAGES = [16, 64, 256, 1024];
const MOST_PASSES = 12;
/** A stage ends when a pass saves less than this share of the cost. */
const SETTLED = 1e-4;
const WORTH_A_SEARCH = 2e-5;
/** The toll on a link at the peak, in mean path costs. */
const TOLL = 2;
const SHAKE_WORK = 5e5;
const MOST_SHAKES = 1500;

/** Lowers the cost without raising the peak. At the end no demand can move, alone, to a cheaper route. */
export function cheapen(assignment: Assignment, tree: Tree, control: Control): void {
  const peak = (assignment.ceiling = assignment.peak());
  const groups = groupBySource(assignment.demands);
  const costAlone = (): Potential => new Potential(assignment, tree, { steepness: 0, reference: 0, costWeight: 1 });
  let best = { cost: assignment.cost(), routes: [...assignment.routes] };
  const keepIfBest = (): void => {
    const cost = assignment.cost();
    if (cost < best.cost) best = { cost, routes: [...assignment.routes] };
  };

  for (const [stage, sharpness] of best.cost > 0 && peak > 0 ? STAGES.entries() : []) {
    const steepness = sharpness / peak;
    const costWeight = (steepness * placedBandwidth(assignment)) / (typicalCapacity(assignment) * TOLL * best.cost);
    const potential = new Potential(assignment, tree, { steepness, reference: peak, costWeight });
    const scale = costWeight * best.cost;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      control.progress((stage + pass / MOST_PASSES) / (STAGES.length + 1));
      if (descend(potential, groups, WORTH_A_SEARCH * scale, control) < SETTLED * scale) break;
    }
    keepIfBest();
  }

  assignment.restore(best.routes);
  const potential = costAlone();
  const random = seededRandom();
  const workLimit = tree.work + SHAKE_WORK;
  for (let count = 0; count < MOST_SHAKES && tree.work < workLimit && !control.isOutOfTime(); count++) {
    shake(potential, random(assignment.load.length), 0, random);
  }
  while (descend(potential, groups, 0, control) > 0);
  assignment.ceiling = Infinity;
}

function placedBandwidth({ demands, routes }: Assignment): number {
  return demands.reduce((sum, { bandwidth }, index) => (routes[index] ? sum + bandwidth : sum), 0);
}

function typicalCapacity(assignment: Assignment): number {
  return assignment.network.capacity[assignment.peakLink()]!;
}
