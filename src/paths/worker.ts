import { type Outcome, perform, type Work } from './work.js';

export interface Task {
  problem: Work;
  /** On the clock of `Date.now()`, which threads share. Time in the queue counts. */
  deadlineMs: number;
  /** Set to 1 when nobody waits for the answer any more. */
  cancelled: Int32Array;
}

export default function run({ problem, deadlineMs, cancelled }: Task): Outcome {
  return perform(problem, () => Atomics.load(cancelled, 0) === 1 || Date.now() > deadlineMs);
}
