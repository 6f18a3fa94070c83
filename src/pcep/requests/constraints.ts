// The objects of a request or a report, as a request to the path engine. Nothing mandatory is ever ignored.
import { excluding, type Exclusions } from '../../paths/diverse/exclusions.js';
import type { PathRequest } from '../../paths/request.js';
import { FIRST_FLEX_ALGORITHM } from '../../routing/flex-algorithm.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { OBJECTIVE_FUNCTION } from '../capabilities.js';
import { type ErrorName, PcepError } from '../codec/errors.js';
import { firstOf, objectsOf, type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import { exclusionsOf, isHost } from './xro.js';
import { routerAt } from './addresses.js';

/** By METRIC type (RFC 5440 section 7.8, RFC 8233 section 3.1): our names for it as an objective and as a quantity. */
export const METRICS = new Map<number, Metric>([
  [1, { objective: 'igp', field: 'igp' }],
  [2, { objective: 'te', field: 'te' }],
  [3, { objective: 'hops', field: 'hops' }],
  [12, { objective: 'delay', field: 'delayUs' }],
  [13, { objective: 'jitter', field: 'jitterUs' }],
  [14, { objective: 'loss', field: 'lossPercent' }],
]);

const MAX_WAYPOINTS = 32;
const STRICT_SPF = 1;
/** RFC 8664 section 4.5. */
export const SID_DEPTH_METRIC = 11;
/** RFC 8233 section 3.2.3: of the maximum bandwidth, not of the reservable. */
const LINK_UTILIZATION = 1;

interface Metric {
  objective: NonNullable<PathRequest['objective']>;
  field: 'igp' | 'te' | 'hops' | 'delayUs' | 'jitterUs' | 'lossPercent';
}

export interface Demand {
  from: string;
  to: string;
  setupType: number;
  /** The session's limit. */
  msd: number | undefined;
  objects: PcepObject[];
}

export interface Constraints {
  request: PathRequest;
  holdPriority: number;
  /** The exclusions that the client only wishes for. */
  wished?: Exclusions[];
  /** The SR algorithm that it only wishes for. */
  wishedAlgorithm?: number;
}

/** What to ask for, in turn: the request with all that the client wishes for first, and with none of it last. */
export function attemptsFor({ request, wished = [], wishedAlgorithm }: Constraints): PathRequest[] {
  const inAlgorithms = wishedAlgorithm === undefined ? [request] : [inAlgorithm(request, wishedAlgorithm), request];
  return inAlgorithms.flatMap((asked) => (wished.length > 0 ? [excluding(asked, ...wished), asked] : [asked]));
}

/** A flexible algorithm brings its own metric (RFC 9933 section 5.2.2). */
export function inAlgorithm(request: PathRequest, algorithm: number): PathRequest {
  return { ...request, algorithm, objective: algorithm < FIRST_FLEX_ALGORITHM ? request.objective : undefined };
}

function unlessOptional(object: PcepObject, error: ErrorName, what: string): void {
  if (object.mandatory) throw new PcepError(error, `${what} is not supported`);
}

const bitNumbers = (mask: number): number[] =>
  Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (mask >>> bit) & 1);

export function bandwidthOf(objects: PcepObject[], existing = false): number {
  const all = objectsOf(objects, 'bandwidth');
  return (all.find((it) => (it.existing ?? false) === existing) ?? all[0])?.bandwidth ?? 0;
}

/** RFC 9488 section 5. With neither flag, unprotected SIDs are preferred, as they are by default. */
function protectionOf(lspa: PcepObject<'lspa'> | undefined): PathRequest['sidProtection'] {
  if (lspa?.localProtection) return lspa.enforced ? 'required' : 'preferred';
  return lspa?.enforced ? 'forbidden' : undefined;
}

/** The ends, the bandwidth, the priorities and the colours, which are never refused. */
export function basicConstraints({ from, to, setupType, objects }: Demand): Constraints {
  // Without an LSPA both priorities are 0 (RFC 5440 section 7.11).
  const {
    setupPriority = 0,
    holdPriority = 0,
    includeAny = 0,
    includeAll = 0,
    excludeAny = 0,
  } = firstOf(objects, 'lspa') ?? {};
  const request: PathRequest = { from, to, bandwidth: bandwidthOf(objects), priority: setupPriority };
  if (setupType !== SETUP_TYPE.rsvpTe) {
    const setup = setupType === SETUP_TYPE.srv6 ? 'srv6' : 'sr';
    Object.assign(request, { setup, ecmp: true, sidProtection: protectionOf(firstOf(objects, 'lspa')) });
  }
  for (const [rule, mask] of Object.entries({ includeAny, includeAll, excludeAny })) {
    if (mask !== 0) request.affinity = { ...request.affinity, [rule]: bitNumbers(mask) };
  }
  // An LSP that held less firmly than it was set up could be preempted by its like for ever (RFC 3209 section 4.7.1).
  return { request, holdPriority: Math.min(holdPriority, setupPriority) };
}

/** Throws the PcepError that refuses a mandatory object. */
export function constraintsOf(snapshot: Snapshot, demand: Demand): Constraints {
  const { objects } = demand;
  const constraints = basicConstraints(demand);
  const { request } = constraints;
  for (const object of objectsOf(objects, 'unreadable')) unlessOptional(object, object.error, object.problem);
  const algorithm = request.setup && firstOf(objects, 'lspa')?.algorithm;
  const isFlexible = algorithm !== undefined && algorithm.number >= FIRST_FLEX_ALGORITHM;
  if (algorithm && !isFlexible && algorithm.number > STRICT_SPF)
    throw new PcepError('unsupported-constraints', `the SR algorithm ${algorithm.number} is not supported`);
  request.objective = objectiveOf(isFlexible ? objects.map((object) => ({ ...object, mandatory: false })) : objects);
  request.bounds = boundsOf(objects);
  request.via = waypointsOf(snapshot, demand);
  if (request.setup) request.msd = msdOf(snapshot, demand);

  const hops = firstOf(objects, 'xro')?.hops ?? [];
  if (hops.some(({ loose }) => !loose))
    request.exclude = exclusionsOf(
      snapshot,
      hops.filter(({ loose }) => !loose),
    );
  if (hops.some(({ loose }) => loose))
    constraints.wished = [
      exclusionsOf(
        snapshot,
        hops.filter(({ loose }) => loose),
      ),
    ];
  if (algorithm?.strict) return { ...constraints, request: inAlgorithm(request, algorithm.number) };
  return { ...constraints, wishedAlgorithm: algorithm?.number };
}

function objectiveOf(objects: PcepObject[]): PathRequest['objective'] {
  const objectiveFunction = firstOf(objects, 'objectiveFunction');
  if (objectiveFunction?.code === OBJECTIVE_FUNCTION.widest) return 'bandwidth';
  if (objectiveFunction?.code === OBJECTIVE_FUNCTION.minimumLoss) return 'loss';
  if (objectiveFunction && objectiveFunction.code !== OBJECTIVE_FUNCTION.minimumCost) {
    unlessOptional(objectiveFunction, 'unsupported-parameter', `the objective function ${objectiveFunction.code}`);
  }
  const metrics = objectsOf(objects, 'metric').filter(({ bound }) => !bound);
  // In a report, a metric with a value may only say what the path costs (RFC 8231 section 6.1).
  const known = metrics.filter(({ type }) => METRICS.has(type));
  const chosen = known.find(({ value }) => value === 0) ?? known[0];
  for (const metric of metrics) {
    const asksForValue = metric.computed && (METRICS.has(metric.type) || metric.type === SID_DEPTH_METRIC);
    if (metric.type !== chosen?.type && !asksForValue)
      unlessOptional(metric, 'unsupported-parameter', `minimising metric ${metric.type} too`);
  }
  return chosen && METRICS.get(chosen.type)!.objective;
}

/** Of two bounds on one quantity, the first counts (RFC 5440 section 7.8). */
function boundsOf(objects: PcepObject[]): PathRequest['bounds'] {
  const bounds: NonNullable<PathRequest['bounds']> = {};
  for (const object of objects) {
    if (object.kind === 'metric' && object.bound && object.type !== SID_DEPTH_METRIC) {
      const field = METRICS.get(object.type)?.field;
      if (field) bounds[field] ??= field === 'lossPercent' ? Math.min(100, object.value) : object.value;
      else unlessOptional(object, 'unsupported-parameter', `a bound on metric ${object.type}`);
    } else if (object.kind === 'utilization') {
      if (object.type === LINK_UTILIZATION) bounds.utilizationPercent ??= object.percent;
      else unlessOptional(object, 'unsupported-performance-constraint', `the utilisation type ${object.type}`);
    }
  }
  return Object.keys(bounds).length > 0 ? bounds : undefined;
}

/** The least of the request's, the session's and the advertised depth (RFC 8664 sections 4.5 and 5.1). */
function msdOf(snapshot: Snapshot, { from, objects, msd, setupType }: Demand): number | undefined {
  const head = snapshot.nodes.get(from);
  const advertised = setupType === SETUP_TYPE.srv6 ? head?.srv6?.msd?.encapsulation : head?.segmentRouting?.msd;
  const asked = objectsOf(objects, 'metric').find(({ type, bound }) => type === SID_DEPTH_METRIC && bound)?.value;
  if (asked === undefined && msd === undefined) return undefined;
  if (asked !== undefined && msd !== undefined && asked > msd)
    throw new PcepError('msd-exceeds-session', `a SID depth of ${asked} is over the session's ${msd}`);
  if (asked !== undefined && asked < 1) throw new PcepError('msd-is-zero', 'a SID depth of less than 1');
  return Math.floor(Math.min(asked ?? 255, msd ?? 255, advertised || 255));
}

/** An IRO's addresses name routers, in order (RFC 5440 section 7.12). One that is not in the TED stays, and has no path. */
function waypointsOf(snapshot: Snapshot, { from, to, objects }: Demand): string[] | undefined {
  const iro = firstOf(objects, 'iro');
  const via = new Set<string>();
  for (const hop of iro?.hops ?? []) {
    const address =
      hop.kind === 'prefix' && isHost(hop) ? hop.address : hop.kind === 'unnumbered' ? hop.routerId : undefined;
    if (address === undefined) unlessOptional(iro!, 'unsupported-parameter', 'an IRO hop that names no single router');
    else via.add(routerAt(snapshot, address)?.id ?? address);
  }
  for (const end of [from, to]) via.delete(routerAt(snapshot, end)?.id ?? end);
  if (via.size > MAX_WAYPOINTS)
    throw new PcepError('unsupported-parameter', `an IRO with more than ${MAX_WAYPOINTS} routers`);
  return via.size > 0 ? [...via] : undefined;
}
