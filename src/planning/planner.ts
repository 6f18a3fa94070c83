// Planning: what-if changes, placement, and in igp/ all that concerns traffic which the IGP routes. Start here.
//
// A request is checked on the main thread (prepare.ts), so that its faults are refused at once. A job (jobs.ts) then
// carries the work out (work.ts) on a copy of the network and its LSPs. Only plans.ts changes anything real.
import { CairnError } from '../base/errors.js';
import type { SnapshotAt } from '../history/time.js';
import type { LspService } from '../lsps/service.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import { pack } from './job-input.js';
import type { Job, JobKind, Jobs } from './jobs.js';
import { bookPolicies, makeMoves } from './plans.js';
import { prepareEstimate, prepareOptimization, prepareSimulation, type Work } from './prepare.js';
import type { ApplyOptions, EstimateRequest, OptimizationRequest, SimulationRequest } from './requests.js';
import type { OptimizationResult } from './results.js';

/** A job heeds its time between steps. This much longer, one is taken to be stuck. */
const GRACE_MS = 60_000;

export class Planner {
  /** For each plan that can be applied, what it was made from. */
  private readonly bases = new WeakMap<Job, { snapshot: Snapshot; work: Work }>();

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
    if (request.lsps && !this.lsps)
      throw new CairnError('invalid-request', 'lsps: only a server has LSPs', { field: 'lsps' });
    return this.start('optimization', request, prepareOptimization);
  }

  simulate(request: SimulationRequest): Promise<Job> {
    return this.start('simulation', request, prepareSimulation);
  }

  estimate(request: EstimateRequest): Promise<Job> {
    return this.start('estimate', request, prepareEstimate);
  }

  /** Makes a plan's moves, or books its policies. */
  async apply(job: Job, options: ApplyOptions = {}): Promise<{ moved: number; booked?: number }> {
    const basis = this.bases.get(job);
    if (!basis || !this.lsps) {
      throw new CairnError(
        'conflict',
        "only a server's plan of LSP moves or of policies, for the network as it is, can be applied",
      );
    }
    if (!job.resultJson) throw new CairnError('conflict', `the optimisation is ${job.status().state}, not done`);
    const { moves, policies, assumesSids } = JSON.parse(job.resultJson) as OptimizationResult;
    if (assumesSids) throw new CairnError('conflict', 'no router advertises a SID, so the policies cannot be booked');
    if (policies) {
      await bookPolicies(this.lsps, basis.snapshot, policies, basis.work, options);
      return { moved: 0, booked: policies.length };
    }
    if (options.install || options.color)
      throw new CairnError('invalid-request', 'install and color go with a plan of policies');
    await makeMoves(this.lsps, basis.snapshot, moves!);
    return { moved: moves!.length };
  }

  private async start<Request extends { at?: string }>(
    kind: JobKind,
    request: Request,
    prepare: (snapshot: Snapshot, request: Request) => Promise<Work>,
  ): Promise<Job> {
    this.jobs.requireRoom();
    const snapshot = await this.snapshot(request.at);
    const work = await prepare(snapshot, request);
    // Today's LSPs say nothing about the past.
    const lsps = request.at === undefined ? (this.lsps?.all() ?? []) : [];
    const job = this.jobs.start(kind, snapshot, () => pack(snapshot, lsps, work), work.timeoutMs + GRACE_MS);
    const isOfTheNetwork = request.at === undefined && !work.changes;
    if (isOfTheNetwork && (work.aim === 'replan' || work.aim === 'policies')) this.bases.set(job, { snapshot, work });
    return job;
  }
}
