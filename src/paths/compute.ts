import type { Snapshot } from '../ted/snapshot.js';
import type { Path, PathAnswer } from './answer.js';
import { type Bookings, resolveRequest } from './constraints.js';
import { describeSharing } from './describe.js';
import { explain } from './explain.js';
import { fromWeight } from './metrics.js';
import { DEFAULT_TIMEOUT_MS, type PathRequest } from './request.js';
import { findRoutes, pathsOf, type Steps } from './search.js';
import { type Outcome, perform, type Work } from './work.js';

export interface PathOptions {
  bookings?: Bookings;
  /** False leaves the relaxations of a no-path answer out, which spares several searches. */
  relaxations?: boolean;
}

/** Answers a request that has passed `pathRequestSchema`, on this thread. */
export function computePath(snapshot: Snapshot, request: PathRequest, options: PathOptions = {}): PathAnswer {
  const deadline = performance.now() + (request.timeoutMs ?? DEFAULT_TIMEOUT_MS);
  return runSteps(answerSteps(snapshot, request, options), (work) => perform(work, () => performance.now() > deadline));
}

function runSteps<T>(steps: Steps<T>, solveOne: (work: Work) => Outcome): T {
  let step = steps.next();
  while (!step.done) step = steps.next(solveOne(step.value));
  return step.value;
}

export function* answerSteps(snapshot: Snapshot, request: PathRequest, options: PathOptions): Steps<PathAnswer> {
  const { version: topologyVersion, stale } = snapshot;
  if (snapshot.nodes.size === 0) {
    const message = 'the TE database is empty; /v1/sources shows what feeds it';
    return {
      status: 'no-path',
      topologyVersion,
      stale,
      paths: [],
      reason: { code: 'empty-database', message, relaxations: [] },
    };
  }
  const constraints = resolveRequest(snapshot, request, options.bookings);
  const found = yield* findRoutes(constraints);
  const { routes, proved, lowerBound: boundWeight, isLastResort } = found;
  const { node, prefix } = constraints.destination;
  const destination = prefix && { node: found.spreads?.[0]?.nodes.at(-1) ?? node.id, route: prefix };
  const lowerBound = boundWeight === undefined ? undefined : fromWeight(constraints.objective, boundWeight);

  if (routes.length > 0) {
    return {
      status: 'found',
      optimal: proved,
      lowerBound,
      topologyVersion,
      stale,
      paths: ([] as Path[]).concat(...pathsOf(constraints, found)),
      destination,
      disjoint: request.disjoint && describeSharing(constraints, routes[0]!, routes[1]!),
      lastResort: isLastResort || undefined,
    };
  }
  if (proved) {
    const reason = yield* explain(constraints, options.relaxations ?? true);
    return { status: 'no-path', topologyVersion, stale, paths: [], destination, reason };
  }
  const message = 'the search reached its limit before it found a path or proved that there is none; raise timeoutMs';
  return {
    status: 'undecided',
    lowerBound,
    topologyVersion,
    stale,
    paths: [],
    destination,
    reason: { code: 'timeout', message, relaxations: [] },
  };
}
