// Long work, in threads of its own: queued, watched, cancelled, and kept for a while.
import { randomUUID } from 'node:crypto';
import type { Piscina } from 'piscina';
import { z } from 'zod';
import { CairnError, type ErrorCode, messageOf } from '../base/errors.js';
import { builtFile } from '../base/package.js';

export const jobSchema = z
  .strictObject({
    id: z.string(),
    state: z.enum(['queued', 'running', 'done', 'failed', 'cancelled']),
    progressPercent: z.number(),
    createdAt: z.iso.datetime(),
    finishedAt: z.iso.datetime().optional(),
    topologyVersion: z.int(),
    stale: z.boolean(),
    error: z.strictObject({ code: z.string(), message: z.string() }).optional().describe('Why it failed'),
  })
  .meta({ id: 'Job' });

export type JobStatus = z.infer<typeof jobSchema>;
export type JobKind = 'optimization' | 'simulation' | 'estimate';

export interface JobLimits {
  threads: number;
  maxQueued: number;
  memoryMb: number;
}

/** What a thread is sent. `progress` is shared: one share from 0 to 1. */
export interface Task {
  /** JSON, in pieces, so that neither writing nor sending it holds up the main thread. */
  input: Uint8Array[];
  progress: Float64Array;
}

/** The result as JSON, which the main thread passes on unread; or a refusal. */
export type Outcome = { json: string } | { refusal: { code: ErrorCode; message: string } };

export interface Job {
  kind: JobKind;
  status(): JobStatus;
  resultJson?: string;
  /** Settles when it ends in any way. */
  ended: Promise<void>;
  cancel(): void;
}

const MAX_KEPT_JOBS = 100;
const MAX_KEPT_CHARACTERS = 256 << 20;
const THREAD_IDLE_MS = 10_000;
const NOT_STARTED = -1;

export class Jobs {
  private readonly jobs = new Map<string, Job>();
  /** The pool does not replace a thread that was stopped, so whatever waited in its queue would wait for ever. */
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private pool: Promise<Piscina<Task, Outcome>> | undefined;

  constructor(
    private readonly limits: JobLimits,
    private readonly onEnd: (job: Job) => void = () => {},
  ) {}

  get unfinished(): Job[] {
    return [...this.jobs.values()].filter((job) => !job.status().finishedAt);
  }

  /** Throws when the queue is full, so that a caller can be turned away before any work is done for it. */
  requireRoom(): void {
    const { length } = this.unfinished;
    if (length < this.limits.threads + this.limits.maxQueued) return;
    throw new CairnError('busy', `${length} jobs are running or queued; wait for one, or cancel one`);
  }

  /** A job that is still running `killAfterMs` after it began is ended as failed. */
  start(
    kind: JobKind,
    basis: { version: number; stale: boolean },
    input: () => Promise<Uint8Array[]>,
    killAfterMs: number,
  ): Job {
    this.requireRoom();
    const progress = new Float64Array(new SharedArrayBuffer(8)).fill(NOT_STARTED);
    const abort = new AbortController();
    const created = {
      id: randomUUID(),
      createdAt: new Date().toISOString(),
      topologyVersion: basis.version,
      stale: basis.stale,
    };
    let end: Pick<JobStatus, 'state' | 'error' | 'finishedAt'> | undefined;

    const finish = (state: JobStatus['state'], error?: JobStatus['error']): void => {
      if (end) return;
      end = { state, error, finishedAt: new Date().toISOString() };
      clearInterval(watchdog);
      abort.abort();
      this.forgetOldest();
      this.onEnd(job);
    };
    let runningMs = 0;
    const watchdog = setInterval(() => {
      if (progress[0] !== NOT_STARTED && (runningMs += 500) > killAfterMs) {
        finish('failed', {
          code: 'too-large',
          message: 'it was stopped for running far past its time; raise timeoutMs',
        });
      }
    }, 500);

    const run = async (): Promise<void> => {
      const [pool, pieces] = await Promise.all([this.openPool(), input()]);
      const outcome = await this.inTurn(() => pool.run({ input: pieces, progress }, { signal: abort.signal }));
      if ('refusal' in outcome) return finish('failed', outcome.refusal);
      if (!end) job.resultJson = outcome.json;
      finish('done');
    };
    const job: Job = {
      kind,
      status: () => ({
        ...created,
        state: progress[0] === NOT_STARTED ? 'queued' : 'running',
        progressPercent: end?.state === 'done' ? 100 : Math.floor(100 * Math.max(0, progress[0]!)),
        ...end,
      }),
      ended: run().catch((error: unknown) => finish('failed', this.explain(error))),
      cancel: () => finish('cancelled'),
    };
    this.jobs.set(created.id, job);
    return job;
  }

  get(kind: JobKind, id: string): Job {
    const job = this.jobs.get(id);
    if (job?.kind === kind) return job;
    throw new CairnError('not-found', `there is no ${kind} "${id}"; a job is known only to the process that ran it`);
  }

  list(kind: JobKind): JobStatus[] {
    return [...this.jobs.values()].filter((job) => job.kind === kind).map((job) => job.status());
  }

  async stop(): Promise<void> {
    for (const job of this.unfinished) job.cancel();
    await (await this.pool)?.destroy();
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.running++ >= this.limits.threads) await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      this.running--;
      this.waiting.shift()?.();
    }
  }

  private openPool(): Promise<Piscina<Task, Outcome>> {
    return (this.pool ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina<Task, Outcome>({
          filename: builtFile('src/planning/worker.js'),
          minThreads: 0,
          maxThreads: this.limits.threads,
          idleTimeout: THREAD_IDLE_MS,
          resourceLimits: { maxOldGenerationSizeMb: this.limits.memoryMb },
        }),
    ));
  }

  private explain(error: unknown): JobStatus['error'] {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY')
      return { code: 'internal', message: messageOf(error) };
    return { code: 'too-large', message: `it needs more than the ${this.limits.memoryMb} MB of planning.memoryMb` };
  }

  private forgetOldest(): void {
    const finished = [...this.jobs].filter(([, job]) => job.status().finishedAt).reverse();
    let characters = 0;
    for (const [index, [id, job]] of finished.entries()) {
      characters += job.resultJson?.length ?? 0;
      if (index >= MAX_KEPT_JOBS || (index > 0 && characters > MAX_KEPT_CHARACTERS)) this.jobs.delete(id);
    }
  }
}
