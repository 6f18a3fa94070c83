// Answers requests without holding up the event loop: a search gets a moment here, and then moves to a worker thread.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { CairnError } from '../base/errors.js';
import { builtFile } from '../base/package.js';
import { inTurns, type Pausable } from '../base/turns.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { PathAnswer } from './answer.js';
import { answerSteps, type PathOptions } from './compute.js';
import { DEFAULT_TIMEOUT_MS, type PathRequest } from './request.js';
import { viewOf } from './view.js';
import { arcsBeforeClock, detachWork, type Outcome, perform, type Work } from './work.js';
import type { Task } from './worker.js';

const MAIN_THREAD_MS = 8;
/** In arcs that a search visits between two looks at the clock. The quick searches of a last try visit many times more. */
const MOST_ARCS = { firstTry: 400_000, lastTry: 10_000 };
/** This long after its deadline, a request starts no further large search, as for one more relaxation. */
const OVERTIME_MS = 500;
const FREE_POLLS = 8;
/** What a search gets in its worker, however long that took to start or to become free. */
const LEAST_WORKER_MS = 100;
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
      const work = step.value;
      let solution = tryHere(work, deadlineMs);
      if (!solution.proved && !solution.isFinal) {
        const longer = await this.solveInWorker(snapshot, work, deadlineMs, options.cancellation?.());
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

  private async solveInWorker(
    snapshot: Snapshot,
    work: Work,
    deadlineMs: number,
    signal?: AbortSignal,
  ): Promise<Outcome> {
    const gone = (): CairnError => new CairnError('unavailable', 'the search was cancelled');
    if (signal?.aborted) throw gone();
    if (this.longSearches >= MAX_LONG_SEARCHES)
      throw new CairnError('busy', `${MAX_LONG_SEARCHES} long searches are under way; try again shortly`);
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const cancel = (): unknown => Atomics.store(cancelled, 0, 1);
    signal?.addEventListener('abort', cancel);
    this.longSearches++;
    try {
      const leastMs = Math.min(LEAST_WORKER_MS, deadlineMs - Date.now());
      const task = { problem: await copyOf(snapshot, work), deadlineMs, leastMs, cancelled };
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

/** A moment on this thread. Unless that proves it or is final, it goes on in a worker. */
function tryHere(work: Work, deadlineMs: number): Outcome & { isFinal?: boolean } {
  const [leftMs, arcs] = [deadlineMs - Date.now(), arcsBeforeClock(work)];
  const isLate = leftMs <= MAIN_THREAD_MS;
  if (arcs > MOST_ARCS[isLate ? 'lastTry' : 'firstTry'])
    return { paths: [], proved: false, isFinal: leftMs < -OVERTIME_MS };
  const turnEnd = performance.now() + Math.min(MAIN_THREAD_MS, leftMs);
  // In a small network a few steps cost less than a worker does, even after a pause of the process has used the turn up.
  let freePolls = arcs <= MOST_ARCS.lastTry && !isLate ? FREE_POLLS : 0;
  const solution = perform(work, () => freePolls-- <= 0 && performance.now() > turnEnd, isLate);
  return isLate ? { ...solution, isFinal: true } : solution;
}

/** A copy, since the view's weights move on while the task waits. The graph itself is shared. */
function copyOf(snapshot: Snapshot, work: Work): Promise<Work> {
  function* copy(): Pausable<Work> {
    return structuredClone(yield* detachWork(work));
  }
  // The work reads this view, which other requests may move during a pause.
  const view = viewOf(snapshot);
  return inTurns(copy(), () => view.moveTo(snapshot));
}
