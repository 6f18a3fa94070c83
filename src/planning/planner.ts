// Checks a request on the main thread, so that its faults are refused at once, and hands the work to a job.
import { CairnError } from '../base/errors.js';
import { mapInTurns } from '../base/turns.js';
import type { LspService } from '../lsps/service.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import { applyChanges } from './changes.js';
import { resolveDemand } from './demands/resolve.js';
import type { SnapshotAt } from '../history/time.js';
import type { Job, JobKind, Jobs } from './jobs.js';
import { pack, type Work } from './job-input.js';
import { applyPlan } from './plans.js';
import { DEFAULT_TIMEOUT_MS, type OptimizationRequest, type SimulationRequest } from './requests.js';
import type { OptimizationResult } from './results.js';

const WEAKEST_PRIORITY = 7;
/** A job heeds its time between steps. This much longer, one is taken to be stuck. */
const GRACE_MS = 60_000;

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

export class Planner {
  /** For each plan of moves, the topology that it was made for. */
  private readonly plannedOn = new WeakMap<Job, Snapshot>();

  constructor(
    readonly jobs: Jobs,
    private readonly ted: SnapshotSource,
    private readonly snapshotAt: SnapshotAt,
    private readonly lsps?: LspService,
  ) {}

  async snapshot(at?: string): Promise<Snapshot> {
    return at === undefined ? this.ted.snapshot() : this.snapshotAt(at);
  }

  async optimize(request: OptimizationRequest): Promise<Job> {
    if (request.lsps) return this.replan(request);
    if (!request.demands) refuse('demands', 'required, unless lsps is true');
    if (request.maxMoves !== undefined) refuse('maxMoves', 'goes with lsps, not with demands');
    const { snapshot, common } = await this.prepare(request);
    return this.start('optimization', snapshot, { ...common, aim: 'place', overbook: request.overbook ?? false });
  }

  async simulate(request: SimulationRequest): Promise<Job> {
    const { snapshot, common } = await this.prepare(request);
    const weakest = common.demands.reduce((most, { priority }) => Math.max(most, priority), 0);
    const priority = request.demands ? weakest : (request.priority ?? WEAKEST_PRIORITY);
    return this.start('simulation', snapshot, { ...common, aim: 'simulate', priority, sweep: request.sweep ?? false });
  }

  /** Carries out the moves that an optimisation of the LSPs planned, and returns how many there were. */
  async apply(job: Job): Promise<number> {
    const snapshot = this.plannedOn.get(job);
    if (!snapshot) throw new CairnError('conflict', 'only an optimisation of the LSPs has moves to apply');
    if (!job.resultJson) throw new CairnError('conflict', `the optimisation is ${job.status().state}, not done`);
    const { moves } = JSON.parse(job.resultJson) as Required<OptimizationResult>;
    await applyPlan(this.lsps!, snapshot, moves);
    return moves.length;
  }

  private async replan(request: OptimizationRequest): Promise<Job> {
    const others = ['demands', 'priority', 'objective', 'overbook', 'changes', 'at'] as const;
    const other = others.find((field) => request[field] !== undefined);
    if (other) refuse(other, 'does not go with lsps');
    if (!this.lsps) refuse('lsps', 'only a server has LSPs');
    const { snapshot, common } = await this.prepare(request);
    const job = this.start('optimization', snapshot, { ...common, aim: 'replan', maxMoves: request.maxMoves });
    this.plannedOn.set(job, snapshot);
    return job;
  }

  private async prepare(request: OptimizationRequest | SimulationRequest) {
    const { changes, priority = WEAKEST_PRIORITY, timeoutMs = DEFAULT_TIMEOUT_MS } = request;
    this.jobs.requireRoom();
    const snapshot = await this.snapshot(request.at);
    if (changes) applyChanges(snapshot, changes);
    const demands = await mapInTurns(request.demands ?? [], (demand, index) => ({
      ...resolveDemand(snapshot, demand, `demands[${index}].`),
      priority: demand.priority ?? priority,
      objective: demand.objective ?? request.objective,
    }));
    return { snapshot, common: { demands, changes, timeoutMs, at: request.at } };
  }

  private start(kind: JobKind, snapshot: Snapshot, work: Work & { at?: string }): Job {
    // Today's LSPs say nothing about the past.
    const lsps = work.at === undefined ? (this.lsps?.all() ?? []) : [];
    return this.jobs.start(kind, snapshot, () => pack(snapshot, lsps, work), work.timeoutMs + GRACE_MS);
  }
}
