import { type Outcome, perform, type Work } from './work.js';

export interface Task {
  problem: Work;
  /** On the clock of `Date.now()`, which threads share. Time in the queue counts. */
  deadlineMs: number;
  /** From when it starts, even if that ends after the deadline. */
  leastMs: number;
  /** Set to 1 when nobody waits for the answer any more. */
  cancelled: Int32Array;
}

export default function run({ problem, deadlineMs, leastMs, cancelled }: Task): Outcome {
  const endMs = Math.max(deadlineMs, Date.now() + leastMs);
  return perform(problem, () => Atomics.load(cancelled, 0) === 1 || Date.now() > endMs);
}
