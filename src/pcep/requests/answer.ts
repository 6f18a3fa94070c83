// Answers a batch of requests with the path engine, on one snapshot. It books nothing.
import type { Path, PathAnswer } from '../../paths/answer.js';
import type { Bookings } from '../../paths/constraints.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { OBJECTIVE_FUNCTION } from '../capabilities.js';
import { PcepError } from '../codec/errors.js';
import { type Diversity, firstOf, objectsOf, type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import { bandwidthOf, type Constraints, constraintsOf } from './constraints.js';
import { diversePaths, excluding, isDiverse } from './diversity.js';
import { igpRoutes, search, withBooking } from './search.js';
import { eroOf } from './ero.js';
import type { Exclusions } from './xro.js';
import type { Request, Vector } from '../codec/grammar.js';
import { noPathReply, pathReply } from './replies.js';
import type { Batch } from './svec.js';
import { destinationAt, routerAt } from './addresses.js';
import { traceRoute } from '../lsps/trace.js';

export interface Setting {
  paths: PathService;
  snapshot: Snapshot;
  bookings: Bookings | undefined;
  /** The session's limit. */
  msd: number | undefined;
  /** A router may name itself by the address of its session, which the topology need not have. */
  client: { address: string; router: string | undefined };
  signal: AbortSignal;
  /** What a request's disjoint association rules out. Throws what refuses the association. */
  takenByGroup(objects: PcepObject[], ends: string[]): { must: Exclusions[]; wished: Exclusions[] };
}

/** The objects of each request's response. Throws the PcepError that refuses the batch. */
export async function solveBatch({ vector, requests }: Batch, setting: Setting): Promise<PcepObject[][]> {
  if (vector) checkVector(vector);
  const all = requests.map((request) => constraintsFor(request, setting));
  let { bookings } = setting;
  for (const [index, request] of requests.entries())
    bookings = await withoutOldPath(request, all[index]!.request, bookings, setting);
  if (vector && requests.length > 1 && isDiverse(vector.head.diversity)) {
    return solveDiverse(requests, all, vector.head.diversity, { ...setting, bookings });
  }
  const responses: PcepObject[][] = [];
  for (const [index, request] of requests.entries()) {
    const constraints = all[index]!;
    const answer = await solveOne(constraints, { ...setting, bookings });
    const path = answer?.paths[0];
    responses.push(respond(request, constraints.request, path, setting.snapshot, answer));
    // Requests that are synchronised are not given the same last bandwidth (RFC 5440 section 7.13.1).
    if (path) bookings = withBooking(bookings, path.links, bandwidthOf(request.objects));
  }
  return responses;
}

/** A set's own objective and bounds (RFC 5541 section 3.2). */
function checkVector({ objects }: Vector): void {
  const isWhatWeDo = (object: PcepObject): boolean =>
    object.kind === 'objectiveFunction' && object.code === OBJECTIVE_FUNCTION.minimumCost;
  const unreadable = objectsOf(objects, 'unreadable').find(({ mandatory }) => mandatory);
  if (unreadable) throw new PcepError(unreadable.error, unreadable.problem);
  if (objects.some((object) => object.mandatory && !isWhatWeDo(object))) {
    throw new PcepError('unsupported-parameter', 'an objective or a bound for a whole SVEC set is not supported');
  }
}

function constraintsFor({ head, objects }: Request, setting: Setting): Constraints {
  const { snapshot, msd, client } = setting;
  const { source, destination } = firstOf(objects, 'endPoints')!;
  const { setupType = SETUP_TYPE.rsvpTe, bidirectional } = head;
  const from = (source === client.address ? client.router : routerAt(snapshot, source)?.id) ?? source;
  // The destination stays an address: its family decides that of the ERO.
  const { request, wished = [], ...rest } = constraintsOf(snapshot, { from, to: destination, setupType, msd, objects });
  const taken = setting.takenByGroup(objects, [from, destinationAt(snapshot, destination)?.id ?? destination]);
  const strict = taken.must.length > 0 ? excluding(request, ...taken.must) : request;
  return { ...rest, request: { ...strict, bidirectional }, wished: [...wished, ...taken.wished] };
}

/** The new path may use what the old one holds (RFC 5440 section 7.4.2, RFC 5521 section 2.1.1). */
async function withoutOldPath(
  { head, objects }: Request,
  { from, to }: PathRequest,
  bookings: Bookings | undefined,
  { paths, snapshot }: Setting,
): Promise<Bookings | undefined> {
  const [rro, end] = [firstOf(objects, 'rro'), destinationAt(snapshot, to)];
  if (!rro || !end || !(head.reoptimization ?? objectsOf(objects, 'xro')[0]?.failed)) return bookings;
  const links = await traceRoute(snapshot, from, end.id, rro.hops, igpRoutes(paths, snapshot));
  return withBooking(bookings, links, -bandwidthOf(objects, true));
}

async function solveOne(
  { request, wished = [] }: Constraints,
  { paths, snapshot, bookings, signal }: Setting,
): Promise<PathAnswer | undefined> {
  const options = { bookings, cancellation: () => signal };
  const better = wished.length > 0 ? await search(paths, snapshot, excluding(request, ...wished), options) : undefined;
  return better?.status === 'found' ? better : search(paths, snapshot, request, { ...options, relaxations: true });
}

async function solveDiverse(
  requests: Request[],
  all: Constraints[],
  diversity: Diversity,
  setting: Setting,
): Promise<PcepObject[][]> {
  const { paths, snapshot, bookings, signal } = setting;
  const pathsFor = async (request: PathRequest): Promise<Path[]> =>
    (await search(paths, snapshot, request, { bookings, cancellation: () => signal }))?.paths.filter(
      ({ isReturn }) => !isReturn,
    ) ?? [];
  const attempt = (asked: PathRequest[]): Promise<Path[] | undefined> =>
    diversePaths(snapshot, asked, diversity, pathsFor);
  const hasWishes = all.some(({ wished }) => wished?.length);
  const found =
    (hasWishes ? await attempt(all.map(({ request, wished = [] }) => excluding(request, ...wished))) : undefined) ??
    (await attempt(all.map(({ request }) => request)));
  return requests.map((request, index) => respond(request, all[index]!.request, found?.[index], snapshot));
}

function respond(
  request: Request,
  asked: PathRequest,
  path: Path | undefined,
  snapshot: Snapshot,
  answer?: PathAnswer,
): PcepObject[] {
  const hops = path && eroOf(snapshot, path, request.head.setupType ?? SETUP_TYPE.rsvpTe);
  if (hops) return pathReply(request, asked, path, hops);
  const reasons = {
    unknownSource: !routerAt(snapshot, asked.from),
    unknownDestination: !destinationAt(snapshot, asked.to),
    unavailable: answer?.status === 'undecided',
  };
  return noPathReply(request, Object.values(reasons).includes(true) ? reasons : undefined, answer?.reason);
}
