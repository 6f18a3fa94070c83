// Few segment-routing policies for a low peak, by the exponential method of multipliers: a link above the aim gains
// weight until moving flows off it is worth a policy each, and a link below it loses weight until they return.
import { part } from '../placement/place.js';
import type { Control } from '../placement/problem.js';
import { seededRandom } from '../random.js';
import type { Pace } from './pace.js';
import { type Policies, type PolicyProblem, Steering } from './steering.js';

/** Where no target is given, this much of the peak is given up for fewer policies. The last of it takes most. */
const TOLERANCE = 0.005;
/** From the first pass of an attempt to its last. A gentle penalty lets large flows move, and a sharp one fits small ones. */
const SHARPNESS = [6, 200] as const;
/** The work of one attempt, and the passes that it takes if they cost less than that. */
const [WORK, PASSES] = [1.5e8, 50];
/** The most by which the logarithm of a link's weight moves in one pass. */
const [MOST_RISE, MOST_FALL] = [0.5, 0.2];
const GAIN = 0.7;
/** In the exponent. Aiming a little low leaves the last wobbles below the aim. */
const AIM_LOW = 0.15;
/** A plan this small may be the best within a small limit, so each is noted as it passes. */
const FEW_POLICIES = 32;
/** No link weighs less than this part of the heaviest, or flows would flood it unseen. */
const LEAST_WEIGHT = 0.02;
const MOST_WEIGHT = 1e9;
/** The work of each attempt, beside that of the first. Later ones follow only where an aim was missed. */
const ATTEMPTS = [1, 0.5, 0.4, 0.3, 0.3, 0.3, 0.3];

interface Plan {
  policies: Policies;
  peak: number;
  count: number;
}

/** `target` is a peak that is low enough, or 0; no peak can be below `bound`. */
export function searchPolicies(
  problem: PolicyProblem,
  { target, bound }: { target: number; bound: number },
  pace: Pace,
  control: Control,
): Policies {
  const steering = new Steering(problem, seededRandom());
  const start = planOf(steering);
  const frontier = new Frontier(start, target);
  let missed = Math.max(target, bound);
  let aim = target >= bound ? target : bound * (1 + TOLERANCE);
  for (const [number, share] of ATTEMPTS.entries()) {
    if (start.peak <= aim || control.isOutOfTime()) break;
    steering.restore(start.policies);
    attempt(
      problem,
      steering,
      aim,
      frontier,
      pace.part(share, number === 0 ? 0.6 : 0.4),
      part(control, 1 - 0.3 ** number, 1 - 0.3 ** (number + 1)),
    );
    const { peak } = frontier.least();
    if (peak > aim) missed = aim;
    else if (peak <= missed * (1 + 2 * TOLERANCE)) break;
    aim = peak > missed * (1 + 2 * TOLERANCE) ? (missed + peak) / 2 : peak * (1 + TOLERANCE);
  }
  return frontier.chosen().policies;
}

const planOf = (steering: Steering): Plan => ({
  policies: [...steering.policies],
  peak: steering.peak(),
  count: steering.count,
});

/** The plans that no other beats in both peak and count, as far as they could still be chosen. */
class Frontier {
  private plans: Plan[];

  constructor(
    start: Plan,
    private readonly target: number,
  ) {
    this.plans = [start];
  }

  note(steering: Steering): void {
    const [peak, { count }] = [steering.peak(), steering];
    if (peak > this.goodEnough() || this.plans.some((plan) => plan.peak <= peak && plan.count <= count)) return;
    this.plans = [...this.plans.filter((plan) => plan.peak < peak || plan.count < count), planOf(steering)];
    this.plans.sort((a, b) => a.peak - b.peak);
    const limit = this.goodEnough();
    this.plans = this.plans.filter((plan) => plan.peak <= limit);
  }

  least(): Plan {
    return this.plans[0]!;
  }

  chosen(): Plan {
    return this.plans.at(-1)!;
  }

  goodEnough(): number {
    const { peak } = this.least();
    return peak <= this.target ? this.target : peak * (1 + TOLERANCE);
  }
}

function attempt(
  problem: PolicyProblem,
  steering: Steering,
  aim: number,
  frontier: Frontier,
  pace: Pace,
  control: Control,
) {
  const { capacity } = problem;
  const weights = capacity.map((bits) => (bits > 0 ? 1 : 0));
  const firstWork = steering.work;
  const onMove = (): void => void (steering.count <= FEW_POLICIES && frontier.note(steering));
  for (let pass = 0, done = 0; done < 1; pass++) {
    const sharpness = SHARPNESS[0] * (SHARPNESS[1] / SHARPNESS[0]) ** done;
    steering.pass(weights, aim, sharpness, onMove, () => control.isOutOfTime());
    frontier.note(steering);
    if (steering.peak() <= frontier.goodEnough()) {
      const { policies } = planOf(steering);
      steering.prune(steering.peak() <= aim ? aim : steering.peak());
      frontier.note(steering);
      steering.restore(policies);
    }
    const least = LEAST_WEIGHT * weights.reduce((most, weight) => Math.max(most, weight), 0);
    weights.forEach((weight, arc) => {
      if (weight === 0) return;
      const excess = sharpness * (steering.load[arc]! / capacity[arc]! / aim - 1) + AIM_LOW;
      const moved = weight * Math.exp(Math.max(-MOST_FALL, Math.min(MOST_RISE, GAIN * excess)));
      weights[arc] = Math.min(MOST_WEIGHT, Math.max(least, moved));
    });
    done = pace.done(Math.max((pass + 1) / PASSES, (steering.work - firstWork) / WORK));
    control.progress(Math.min(1, done));
  }
}
