// Answers requests without holding up the event loop: a search gets a moment here, and then moves to a worker thread.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { CairnError } from '../base/errors.js';
import { builtFile } from '../base/package.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { PathAnswer } from './answer.js';
import { answerSteps, type PathOptions } from './compute.js';
import { DEFAULT_TIMEOUT_MS, type PathRequest } from './request.js';
import { detachWork, type Outcome, perform, type Work } from './work.js';
import type { Task } from './worker.js';

const MAIN_THREAD_MS = 8;
const THREADS = Math.max(1, Math.min(8, availableParallelism() - 1));
/** Running or waiting. */
export const MAX_LONG_SEARCHES = 16 * THREADS;

export interface ServiceOptions extends PathOptions {
  /** Called only when the search turns out long. Its signal stops the search. */
  cancellation?: () => AbortSignal;
}

export class PathService {
  longSearches = 0;
  private pool: Promise<Piscina<Task, Outcome>> | undefined;

  constructor(readonly onAnswer: (answer: PathAnswer) => void = () => {}) {}

  async compute(snapshot: Snapshot, request: PathRequest, options: ServiceOptions = {}): Promise<PathAnswer> {
    const timeoutMs = request.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    const deadlineMs = Date.now() + timeoutMs;
    const steps = answerSteps(snapshot, request, options);
    let turnStart = performance.now();
    let step = steps.next();
    while (!step.done) {
      const leftMs = deadlineMs - Date.now();
      const isLastTry = leftMs <= MAIN_THREAD_MS;
      const turnEnd = performance.now() + Math.min(MAIN_THREAD_MS, leftMs);
      let solution = perform(step.value, () => performance.now() > turnEnd, isLastTry);
      if (!solution.proved && !isLastTry) {
        const longer = await this.solveInWorker(step.value, deadlineMs, options.cancellation?.());
        if (longer.proved || longer.paths.length >= solution.paths.length) solution = longer;
      }
      if (performance.now() - turnStart > MAIN_THREAD_MS) {
        await setImmediate();
        turnStart = performance.now();
      }
      step = steps.next(solution);
    }
    this.onAnswer(step.value);
    return step.value;
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private async solveInWorker(problem: Work, deadlineMs: number, signal?: AbortSignal): Promise<Outcome> {
    const gone = (): CairnError => new CairnError('unavailable', 'the search was cancelled');
    if (signal?.aborted) throw gone();
    if (this.longSearches >= MAX_LONG_SEARCHES)
      throw new CairnError('busy', `${MAX_LONG_SEARCHES} long searches are under way; try again shortly`);
    // Copied now, since the view's weights move on while the task waits. The graph itself is shared, not copied.
    const task = {
      problem: structuredClone(detachWork(problem)),
      deadlineMs,
      cancelled: new Int32Array(new SharedArrayBuffer(4)),
    };
    const cancel = (): unknown => Atomics.store(task.cancelled, 0, 1);
    signal?.addEventListener('abort', cancel);
    this.longSearches++;
    try {
      this.pool ??= import('piscina').then(
        ({ Piscina }) =>
          new Piscina<Task, Outcome>({
            filename: builtFile('src/paths/worker.js'),
            minThreads: 0,
            maxThreads: THREADS,
            idleTimeout: 60_000,
          }),
      );
      const solution = await (await this.pool).run(task);
      if (signal?.aborted) throw gone();
      return solution;
    } finally {
      this.longSearches--;
      signal?.removeEventListener('abort', cancel);
    }
  }
}
