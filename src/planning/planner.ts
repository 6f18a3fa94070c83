// Checks a request on the main thread, so that its faults are refused at once, and hands the work to a job.
import { CairnError } from '../errors.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import { applyChanges } from './changes.js';
import { mapInSlices, resolveDemand } from './demands/resolve.js';
import type { SnapshotAt } from './history/time.js';
import type { Job, JobKind, Jobs } from './jobs.js';
import { pack, type Work } from './parcel.js';
import { DEFAULT_TIMEOUT_MS, type OptimizationRequest, type SimulationRequest } from './requests.js';

const WEAKEST_PRIORITY = 7;
/** A job heeds its time between steps. This much longer, one is taken to be stuck. */
const GRACE_MS = 60_000;

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

export class Planner {
  constructor(
    readonly jobs: Jobs,
    private readonly ted: SnapshotSource,
    private readonly snapshotAt: SnapshotAt,
  ) {}

  async snapshot(at?: string): Promise<Snapshot> {
    return at === undefined ? this.ted.snapshot() : this.snapshotAt(at);
  }

  async optimize(request: OptimizationRequest): Promise<Job> {
    if (request.lsps) refuse('lsps', 'there are no LSPs to move');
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

  private async prepare(request: OptimizationRequest | SimulationRequest) {
    const { changes, priority = WEAKEST_PRIORITY, timeoutMs = DEFAULT_TIMEOUT_MS } = request;
    this.jobs.requireRoom();
    const snapshot = await this.snapshot(request.at);
    if (changes) applyChanges(snapshot, changes);
    const demands = await mapInSlices(request.demands ?? [], (demand, index) => ({
      ...resolveDemand(snapshot, demand, `demands[${index}].`),
      priority: demand.priority ?? priority,
      objective: demand.objective ?? request.objective,
    }));
    return { snapshot, common: { demands, changes, timeoutMs } };
  }

  private start(kind: JobKind, snapshot: Snapshot, work: Work): Job {
    return this.jobs.start(kind, snapshot, () => pack(snapshot, work), work.timeoutMs + GRACE_MS);
  }
}
