// Turns a request into work: what does not go together is refused, and every name is resolved.
import { CairnError } from '../base/errors.js';
import { inTurns, mapInTurns } from '../base/turns.js';
import { routingOf } from '../routing/routing.js';
import type { Snapshot } from '../ted/snapshot.js';
import { type Changes, changing } from './changes.js';
import { type PlannedDemand, resolveDemand } from './demands/resolve.js';
import { type ResolvedMeasurements, resolveMeasurements } from './igp/measurements.js';
import {
  DEFAULT_TIMEOUT_MS,
  type EstimateRequest,
  type MetricOptions,
  type OptimizationRequest,
  type PolicyOptions,
  type SimulationRequest,
} from './requests.js';

const WEAKEST_PRIORITY = 7;

interface Common {
  demands: PlannedDemand[];
  /** For the demands that have none. */
  priority: number;
  /** Set where the demands are to be completed by an estimate. */
  measurements?: ResolvedMeasurements;
  changes?: Changes;
  timeoutMs: number;
}

export type Work = Common &
  (
    | { aim: 'place'; overbook: boolean }
    | { aim: 'replan'; maxMoves?: number }
    | ({ aim: 'policies' | 'metrics'; effort?: number } & PolicyOptions & MetricOptions)
    | ({ aim: 'simulate' } & Pick<SimulationRequest, 'routing' | 'sweep'>)
    | { aim: 'estimate' }
  );

const DEMAND_FIELDS = ['demands', 'priority', 'changes', 'at', 'by'] as const;
const SEARCH_FIELDS = [...DEMAND_FIELDS, 'estimate', 'targetPercent', 'effort'] as const;

/** The fields that each kind of optimisation takes, beside `timeoutMs`. */
const FIELDS = {
  lsps: ['lsps', 'maxMoves'],
  paths: [...DEMAND_FIELDS, 'objective', 'overbook'],
  policies: [...SEARCH_FIELDS, 'maxPolicies', 'msd'],
  metrics: [...SEARCH_FIELDS, 'maxChanges', 'symmetric', 'survive'],
} satisfies Record<string, (keyof OptimizationRequest)[]>;

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

export async function prepareOptimization(snapshot: Snapshot, request: OptimizationRequest): Promise<Work> {
  const kind = request.lsps ? 'lsps' : (request.by ?? 'paths');
  const nameOf = (each: string): string => (each === 'lsps' ? each : `"by": "${each}"`);
  const takes = (fields: string[], field: string): boolean => field === 'timeoutMs' || fields.includes(field);
  for (const [field, value] of Object.entries(request)) {
    if (value === undefined || takes(FIELDS[kind], field)) continue;
    const others = Object.entries(FIELDS).filter(([, fields]) => takes(fields, field));
    refuse(
      field,
      kind === 'lsps' ? 'does not go with lsps' : `goes with ${others.map(([each]) => nameOf(each)).join(' or ')}`,
    );
  }
  if (kind === 'paths' && !request.demands) refuse('demands', 'required, unless lsps is true');
  const common = await prepare(snapshot, request, kind === 'policies' || kind === 'metrics');
  if (kind === 'lsps') return { ...common, aim: 'replan', maxMoves: request.maxMoves };
  if (kind === 'paths') return { ...common, aim: 'place', overbook: request.overbook ?? false };
  const { targetPercent, effort, maxPolicies, msd, maxChanges, symmetric, survive } = request;
  return { ...common, aim: kind, targetPercent, effort, maxPolicies, msd, maxChanges, symmetric, survive };
}

export async function prepareSimulation(snapshot: Snapshot, request: SimulationRequest): Promise<Work> {
  const { routing, sweep } = request;
  if (routing !== 'igp' && request.estimate) refuse('estimate', 'goes with "routing": "igp"');
  if (routing === 'igp' && request.objective) refuse('objective', 'the IGP routes by its own metric alone');
  const common = await prepare(snapshot, request, routing === 'igp');
  const weakest = common.demands.reduce((most, { priority }) => Math.max(most, priority), 0);
  const priority = request.demands ? weakest : (request.priority ?? WEAKEST_PRIORITY);
  return { ...common, aim: 'simulate', priority, routing, sweep };
}

export async function prepareEstimate(snapshot: Snapshot, request: EstimateRequest): Promise<Work> {
  const measurements = await resolveMeasurements(snapshot, request, '');
  return {
    ...(await prepare(snapshot, { ...request, demands: request.demands ?? [] }, true)),
    measurements,
    aim: 'estimate',
  };
}

async function prepare(
  snapshot: Snapshot,
  request: Omit<SimulationRequest, 'sweep' | 'routing'>,
  isIgp: boolean,
): Promise<Common> {
  const { changes, estimate, priority = WEAKEST_PRIORITY, timeoutMs = DEFAULT_TIMEOUT_MS } = request;
  if (changes) await inTurns(changing(snapshot, changes));
  const algorithms = new Set<number | undefined>([undefined]);
  const demands = await mapInTurns(request.demands ?? [], (demand, index) => {
    if (!algorithms.has(demand.algorithm)) {
      const field = `demands[${index}].algorithm`;
      if (!isIgp) refuse(field, 'only the IGP follows an algorithm; simulate with "routing": "igp"');
      routingOf(snapshot).requireAlgorithm(demand.algorithm!, field);
      algorithms.add(demand.algorithm);
    }
    return {
      ...resolveDemand(snapshot, demand, `demands[${index}].`),
      priority: demand.priority ?? priority,
      objective: demand.objective ?? request.objective,
    };
  });
  const isEstimated = isIgp && (estimate !== undefined || !request.demands);
  const measurements = isEstimated ? await resolveMeasurements(snapshot, estimate ?? {}, 'estimate.') : undefined;
  return { demands, priority, measurements, changes, timeoutMs };
}
