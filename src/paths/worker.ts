import type { Problem, Solution } from '../../algorithms/paths/problem.js';
import { solve } from '../../algorithms/paths/solve.js';

export interface Task {
  problem: Problem;
  /** On the clock of `Date.now()`, which threads share. Time in the queue counts. */
  deadlineMs: number;
  /** Set to 1 when nobody waits for the answer any more. */
  cancelled: Int32Array;
}

export default function run({ problem, deadlineMs, cancelled }: Task): Solution {
  return solve(problem, () => Atomics.load(cancelled, 0) === 1 || Date.now() > deadlineMs);
}
