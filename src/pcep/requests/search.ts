// The path engine, as PCEP uses it.
import { CairnError } from '../../base/errors.js';
import type { PathAnswer } from '../../paths/answer.js';
import type { Bookings } from '../../paths/constraints.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService, ServiceOptions } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { IgpRoute } from '../lsps/trace.js';

/** Undefined for a request that names what the TED lacks, or contradicts itself: to a router that is simply no path. */
export async function search(
  paths: PathService,
  snapshot: Snapshot,
  request: PathRequest,
  options: ServiceOptions,
): Promise<PathAnswer | undefined> {
  try {
    return await paths.compute(snapshot, request, { relaxations: false, ...options });
  } catch (error) {
    if (error instanceof CairnError && !isTransient(error)) return undefined;
    throw error;
  }
}

/** Worth another try in a moment. */
export function isTransient(error: unknown): boolean {
  return error instanceof CairnError && (error.code === 'busy' || error.code === 'unavailable');
}

export function igpRoutes(paths: PathService, snapshot: Snapshot): IgpRoute {
  return async (from, to) => (await search(paths, snapshot, { from, to, objective: 'igp' }, {}))?.paths[0]?.links;
}

/** The bookings with `bandwidth` more on these links, or less where it is negative. */
export function withBooking(bookings: Bookings | undefined, links: string[], bandwidth: number): Bookings {
  const ids = new Set(links);
  return { booked: (link, priority) => (bookings?.booked(link, priority) ?? 0) + (ids.has(link.id) ? bandwidth : 0) };
}
