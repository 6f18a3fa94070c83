// The path engine, as PCEP uses it.
import { CairnError } from '../../base/errors.js';
import type { Path, PathAnswer } from '../../paths/answer.js';
import type { Bookings } from '../../paths/constraints.js';
import { type DiverseAnswer, type DiverseProblem, findDiverseSet } from '../../paths/diverse/set.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService, ServiceOptions } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';

/** Within the 30 s for which FRR waits for a reply. */
const SECOND_TRY_MS = 20_000;

export function search(
  paths: PathService,
  snapshot: Snapshot,
  request: PathRequest,
  options: ServiceOptions,
): Promise<PathAnswer | undefined> {
  return decide((limit) => paths.compute(snapshot, { ...request, ...limit }, { relaxations: false, ...options }));
}

export function searchDiverse(
  paths: PathService,
  snapshot: Snapshot,
  problem: DiverseProblem,
  options: ServiceOptions,
): Promise<DiverseAnswer | undefined> {
  return decide((limit) => findDiverseSet(paths, snapshot, { ...problem, ...limit }, options));
}

/** A router may never ask again after a no-path or a refusal, so a busy moment must cause neither. */
async function decide<Answer extends Pick<PathAnswer, 'status'>>(
  compute: (limit?: { timeoutMs: number }) => Promise<Answer>,
): Promise<Answer | undefined> {
  const answer = await unlessRefused(compute());
  return answer?.status === 'undecided' ? unlessRefused(compute({ timeoutMs: SECOND_TRY_MS })) : answer;
}

/** Undefined for a request that names what the TED lacks, or contradicts itself: to a router that is simply no path. */
async function unlessRefused<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof CairnError && !isTransient(error)) return undefined;
    throw error;
  }
}

/** Worth another try in a moment. */
export function isTransient(error: unknown): boolean {
  return error instanceof CairnError && (error.code === 'busy' || error.code === 'unavailable');
}

/** The bookings with `bandwidth` more on the path's links, or less where it is negative. */
export function withBooking(
  bookings: Bookings | undefined,
  path: Pick<Path, 'links' | 'shares'>,
  bandwidth: number,
): Bookings {
  const shares = new Map(path.shares ? Object.entries(path.shares) : path.links.map((id) => [id, 1]));
  return {
    booked: (link, priority) => (bookings?.booked(link, priority) ?? 0) + bandwidth * (shares.get(link.id) ?? 0),
  };
}
