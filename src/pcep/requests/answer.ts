// Answers a batch of requests with the path engine, on one snapshot. It books nothing.
import type { Path, PathAnswer } from '../../paths/answer.js';
import type { Bookings } from '../../paths/constraints.js';
import { excluding, type Exclusions, isDiverse } from '../../paths/diverse/exclusions.js';
import type { DiverseAnswer } from '../../paths/diverse/set.js';
import type { PathRequest } from '../../paths/request.js';
import { followLists } from '../../paths/segments/reported.js';
import type { PathService } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { dataPlaneOf, OBJECTIVE_FUNCTION } from '../capabilities.js';
import type { ClientSession } from '../client.js';
import { PcepError } from '../codec/errors.js';
import { type Diversity, firstOf, objectsOf, type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import { attemptsFor, bandwidthOf, type Constraints, constraintsOf } from './constraints.js';
import { search, searchDiverse, withBooking } from './search.js';
import { eroOf, sidsOf } from './ero.js';
import type { Request, Vector } from '../codec/grammar.js';
import { noPathReply, pathReply } from './replies.js';
import type { Batch } from './svec.js';
import { destinationAt, routerAt } from './addresses.js';
import { traceRoute } from '../lsps/trace.js';

export interface Setting {
  paths: PathService;
  snapshot: Snapshot;
  bookings: Bookings | undefined;
  client: Pick<ClientSession, 'address' | 'capabilities' | 'router'>;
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
    bookings = withoutOldPath(request, all[index]!.request, bookings, setting);
  if (vector && requests.length > 1 && isDiverse(vector.head.diversity)) {
    return solveDiverse(requests, all, vector.head.diversity, { ...setting, bookings });
  }
  const responses: PcepObject[][] = [];
  for (const [index, request] of requests.entries()) {
    const [asked, answer] = await solveOne(all[index]!, { ...setting, bookings });
    const path = answer?.paths[0];
    responses.push(respond(request, asked, path, setting, answer));
    // Requests that are synchronised are not given the same last bandwidth (RFC 5440 section 7.13.1).
    if (path) bookings = withBooking(bookings, path, bandwidthOf(request.objects));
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
  const { snapshot, client } = setting;
  const { source, destination } = firstOf(objects, 'endPoints')!;
  const { setupType = SETUP_TYPE.rsvpTe, bidirectional } = head;
  const { msd } = dataPlaneOf(client.capabilities, setupType);
  // A router may name itself by the address of its session, which the topology need not have.
  const from = (source === client.address ? client.router() : routerAt(snapshot, source)?.id) ?? source;
  // The destination stays an address: its family decides that of the ERO.
  const { request, wished = [], ...rest } = constraintsOf(snapshot, { from, to: destination, setupType, msd, objects });
  const taken = setting.takenByGroup(objects, [from, destinationAt(snapshot, destination)?.id ?? destination]);
  const strict = taken.must.length > 0 ? excluding(request, ...taken.must) : request;
  return {
    ...rest,
    request: { ...strict, bidirectional, ecmp: bidirectional ? undefined : strict.ecmp },
    wished: [...wished, ...taken.wished],
  };
}

/** The new path may use what the old one holds (RFC 5440 section 7.4.2, RFC 5521 section 2.1.1). */
function withoutOldPath(
  { head, objects }: Request,
  { from, to }: PathRequest,
  bookings: Bookings | undefined,
  { snapshot }: Setting,
): Bookings | undefined {
  const [rro, end] = [firstOf(objects, 'rro'), destinationAt(snapshot, to)];
  if (!rro || !end || !(head.reoptimization ?? objectsOf(objects, 'xro')[0]?.failed)) return bookings;
  const { shares } = followLists(snapshot, from, to, [{ sids: sidsOf(rro.hops), weight: 1 }]) ?? {};
  const links = shares ? [] : traceRoute(snapshot, from, end.id, rro.hops);
  return withBooking(bookings, { links, shares }, -bandwidthOf(objects, true));
}

/** The answer, with the attempt that it is for. */
async function solveOne(
  constraints: Constraints,
  { paths, snapshot, bookings, signal }: Setting,
): Promise<[PathRequest, PathAnswer | undefined]> {
  const options = { bookings, cancellation: () => signal };
  for (const asked of attemptsFor(constraints).slice(0, -1)) {
    const answer = await search(paths, snapshot, asked, options);
    if (answer?.status === 'found') return [asked, answer];
  }
  return [constraints.request, await search(paths, snapshot, constraints.request, { ...options, relaxations: true })];
}

async function solveDiverse(
  requests: Request[],
  all: Constraints[],
  diversity: Diversity,
  setting: Setting,
): Promise<PcepObject[][]> {
  const { paths, snapshot, bookings, signal } = setting;
  const attempts = all.map(attemptsFor);
  const attempt = async (asked: PathRequest[]): Promise<[PathRequest[], DiverseAnswer | undefined]> => [
    asked,
    await searchDiverse(paths, snapshot, { requests: asked, diversity }, { bookings, cancellation: () => signal }),
  ];
  let [asked, answer] = await attempt(attempts.map(([best]) => best!));
  if (answer?.status !== 'found' && attempts.some(({ length }) => length > 1))
    [asked, answer] = await attempt(all.map(({ request }) => request));
  const found = answer?.paths.filter(({ isReturn }) => !isReturn);
  return requests.map((request, index) => respond(request, asked[index]!, found?.[index], setting, answer));
}

function respond(
  request: Request,
  asked: PathRequest,
  path: Path | undefined,
  { snapshot, client }: Setting,
  answer?: Pick<PathAnswer, 'status' | 'reason'>,
): PcepObject[] {
  const hops = path && eroOf(snapshot, path, asked, client.capabilities);
  if (hops) return pathReply(request, asked, path, hops);
  const reasons = {
    unknownSource: !routerAt(snapshot, asked.from),
    unknownDestination: !destinationAt(snapshot, asked.to),
    unavailable: answer?.status === 'undecided',
  };
  return noPathReply(request, Object.values(reasons).includes(true) ? reasons : undefined, answer?.reason);
}
