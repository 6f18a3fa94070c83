// One session's path requests, from PCReq to PCRep: a bounded queue that is served one batch at a time.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../base/errors.js';
import { PcepError } from '../codec/errors.js';
import { errorMessage, errorObject, type PcepMessage } from '../codec/message.js';
import { firstOf, objectsOf, type PcepObject, SETUP_TYPES } from '../codec/objects.js';
import { isTransient } from './search.js';
import { groupRequests, type Request } from '../codec/grammar.js';
import type { ClientSession } from '../client.js';
import { type Batch, SvecSets } from './svec.js';

export const MAX_PENDING_REQUESTS = 4096;
/** Objects and their subobjects. */
const MAX_REQUEST_ITEMS = 512;
const MAX_SYNCHRONIZED_REQUESTS = 64;

const WAIT_MS = 50;
/** RFC 5440 section 7.14. */
const NOTIFICATION = {
  clientCancels: { type: 1, value: 1 },
  weCancel: { type: 1, value: 2 },
  overloaded: { type: 2, value: 1 },
  relieved: { type: 2, value: 2 },
} as const;

export interface Solver {
  /** A client may never ask again after a no-path, so nothing is answered from a database that is not in sync. */
  isReady(): boolean;
  /** The objects of each request's response. */
  solve(batch: Batch, signal: AbortSignal): Promise<PcepObject[][]>;
}

export class Requests {
  private readonly synchronizer = new SvecSets();
  /** Each batch, under the id of each of its requests, until it is answered or cancelled. */
  private readonly pending = new Map<number, Batch>();
  /** The requests still to come of SVEC sets that were refused: answered alone, they would seem diverse. */
  private readonly doomed = new Map<number, PcepError>();
  private readonly stopped = new AbortController();
  private syncTimer: NodeJS.Timeout | undefined;
  private isServing = false;
  private isOverloaded = false;

  constructor(
    private readonly session: ClientSession,
    private readonly solver: Solver,
  ) {}

  receive(objects: PcepObject[]): void {
    const { vectors, requests, strays } = groupRequests(objects);
    if (strays.length > 0 || requests.length === 0)
      this.refuse([], new PcepError('rp-missing', 'a request lacks its RP object'));
    for (const vector of vectors) {
      const { requestIds } = vector.head;
      const fits = requestIds.length <= MAX_SYNCHRONIZED_REQUESTS && this.synchronizer.size < MAX_PENDING_REQUESTS;
      if (fits && this.synchronizer.expect(vector, performance.now())) {
        for (const id of requestIds) this.doomed.delete(id);
      } else this.doom(requestIds, new PcepError('capability-not-supported', 'SVEC sets overlap or are too large'));
    }
    const refused = new Set<number>();
    // Of those with one id the last counts, and must not slip out of its set.
    for (const request of new Map(requests.map((it) => [it.head.requestId, it])).values()) {
      const id = request.head.requestId;
      this.session.count('requests');
      const fault = this.doomed.get(id) ?? faultOf(request);
      this.doomed.delete(id);
      if (fault) {
        refused.add(id);
        this.refuse([request], fault);
      } else this.enqueue(this.synchronizer.add(request));
    }
    for (const id of refused) {
      const set = this.synchronizer.abandon(id);
      const toCome = set.missingIds.filter((missing) => !refused.has(missing));
      this.doom(toCome, new PcepError('synchronized-request-missing', 'another request of its SVEC set was refused'));
      this.giveUp(set);
    }
    this.watchSynchronizer();
  }

  /** A PCNtf from the client, which may cancel requests. */
  notified(objects: PcepObject[]): void {
    const { type, value } = NOTIFICATION.clientCancels;
    if (!objectsOf(objects, 'notification').some((it) => it.type === type && it.value === value)) return;
    for (const { requestId } of objectsOf(objects, 'rp')) {
      if (this.pending.delete(requestId)) this.session.count('cancelledRequests');
      const { requests } = this.synchronizer.abandon(requestId);
      this.giveUp({ requests: requests.filter(({ head }) => head.requestId !== requestId), missingIds: [requestId] });
    }
  }

  stop(): void {
    this.stopped.abort();
    this.pending.clear();
    clearTimeout(this.syncTimer);
  }

  private doom(ids: number[], fault: PcepError): void {
    for (const id of ids) this.doomed.set(id, fault);
    for (const id of this.doomed.keys()) {
      if (this.doomed.size <= MAX_PENDING_REQUESTS) break;
      this.doomed.delete(id);
    }
  }

  private enqueue(batch: Batch | undefined): void {
    if (!batch || this.stopped.signal.aborted) return;
    if (this.pending.size >= MAX_PENDING_REQUESTS) {
      this.isOverloaded = true;
      this.session.count('overloadedRequests', batch.requests.length);
      return this.notify('overloaded', batch.requests);
    }
    for (const { head } of batch.requests) this.pending.set(head.requestId, batch);
    if (!this.isServing) void this.serve();
  }

  private async serve(): Promise<void> {
    this.isServing = true;
    for (await nextTurn(); this.pending.size > 0; await nextTurn()) {
      const batch = this.pending.values().next().value!;
      if (this.session.outlet.congested || !this.solver.isReady() || !(await this.answer(batch))) await sleep(WAIT_MS);
      if (this.isOverloaded && this.pending.size < MAX_PENDING_REQUESTS / 2) {
        this.isOverloaded = false;
        this.notify('relieved', []);
      }
    }
    this.isServing = false;
  }

  /** False where the engine has no room for it yet. */
  private async answer(batch: Batch): Promise<boolean> {
    const settle = ({ head }: Request): boolean =>
      this.pending.get(head.requestId) === batch && this.pending.delete(head.requestId);
    const wanted = (): Request[] => batch.requests.filter(({ head }) => this.pending.get(head.requestId) === batch);
    try {
      const responses = await this.solver.solve(batch, this.stopped.signal);
      batch.requests.forEach((request, index) => {
        if (!wanted().includes(request)) return;
        this.session.outlet.send({ type: 'reply', objects: responses[index]! });
        this.session.count(firstOf(responses[index]!, 'noPath') ? 'noPathReplies' : 'pathReplies');
        settle(request);
      });
    } catch (error) {
      if (isTransient(error)) return false;
      const requests = batch.requests.filter(settle);
      if (requests.length === 0) return true;
      if (error instanceof PcepError) this.refuse(requests, error);
      else {
        this.session.warn(`cannot answer a request: ${messageOf(error)}`);
        this.notify('weCancel', requests);
      }
    }
    return true;
  }

  private watchSynchronizer(): void {
    clearTimeout(this.syncTimer);
    const waitMs = this.synchronizer.deadlineMs - performance.now();
    if (waitMs === Infinity || this.stopped.signal.aborted) return;
    const expire = (): void => {
      for (const set of this.synchronizer.expire(performance.now())) this.giveUp(set);
      this.watchSynchronizer();
    };
    this.syncTimer = setTimeout(expire, Math.max(1, waitMs));
  }

  /** Section 7.13.3: a set that cannot be completed is cancelled whole. */
  private giveUp({ requests, missingIds }: { requests: Request[]; missingIds: number[] }): void {
    if (requests.length === 0) return;
    const error = { ...errorObject('synchronized-request-missing'), missingRequestIds: missingIds };
    this.session.count('errorsSent');
    this.session.outlet.send({ type: 'error', objects: [...references(requests), error] });
  }

  private refuse(requests: Request[], fault: PcepError): void {
    this.session.refuse(fault, errorMessage(fault.error, references(requests)));
  }

  private notify(kind: keyof typeof NOTIFICATION, requests: Request[]): void {
    const message: PcepMessage = {
      type: 'notification',
      objects: [...references(requests), { kind: 'notification', ...NOTIFICATION[kind] }],
    };
    this.session.outlet.send(message);
  }
}

const references = (requests: Request[]): PcepObject<'rp'>[] =>
  requests.map(({ head }) => ({ ...head, mandatory: false }));

/** What is wrong with a request's form (RFC 5440 sections 7.2, 7.4 and 7.6, RFC 8408 section 5). */
function faultOf({ head, objects }: Request): PcepError | undefined {
  const endPoints = firstOf(objects, 'endPoints');
  const unreadable = objectsOf(objects, 'unreadable').find(
    ({ mandatory, error }) => mandatory || error === 'malformed-object',
  );
  const items = objects.reduce((sum, object) => sum + 1 + ('hops' in object ? object.hops.length : 0), 0);
  if (head.requestId === 0) return new PcepError('unknown-request', 'the request id is 0');
  if (!SETUP_TYPES.includes(head.setupType ?? 0))
    return new PcepError('unsupported-setup-type', `the setup type ${head.setupType}`, true);
  if (unreadable) return new PcepError(unreadable.error, unreadable.problem);
  if (!endPoints) return new PcepError('end-points-missing', 'a request lacks its END-POINTS object');
  if (!head.mandatory || !endPoints.mandatory)
    return new PcepError('p-flag-not-set', 'RP and END-POINTS need the P flag');
  if (items > MAX_REQUEST_ITEMS)
    return new PcepError('unsupported-parameter', `more than ${MAX_REQUEST_ITEMS} objects and hops`);
  const needsRoute = head.reoptimization && objectsOf(objects, 'bandwidth').some(({ bandwidth }) => bandwidth > 0);
  return needsRoute && !firstOf(objects, 'rro')
    ? new PcepError('rro-missing', 'a reoptimization lacks its RRO')
    : undefined;
}
