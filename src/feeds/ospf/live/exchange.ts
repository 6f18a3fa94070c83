// One attempt at a database exchange with one router (RFC 2328 sections 10.6 to 10.9).
//
// A router in graceful restart gives it up, and drops routes, when an adjacency comes up without its own router LSA, or
// with a neighbour that it lists and that has no router LSA (RFC 3623 section 2.2). Cairn has neither to send. So it keeps
// its M bit set, and thus the router short of Full, until the router holds a router LSA of its own that does not list
// Cairn. It then describes that one header back, which the router has no need to ask for. Requests and flooding work
// from Exchange on, so Cairn is in sync meanwhile.
import { DESCRIPTION_FLAG, type Description, OPTION, type OspfVersion, REQUEST_SIZE } from '../packet/model.js';
import { type Counters, itemsPerPacket, type Outgoing } from './output.js';
import type { Flooding } from './flooding.js';

/** What an adjacency needs from its interface. */
export interface Circuit {
  version: OspfVersion;
  routerId: number;
  options: number;
  /** The largest datagram that we can receive. */
  mtu: number;
  helloPeriodMs: number;
  counters: Counters;
  send(body: Outgoing): void;
  synchronize(): Flooding;
}

const { initial, more, master } = DESCRIPTION_FLAG;
const OPENING = initial | more | master;
/** The pace of an exchange that is only kept open. */
const IDLE_ANSWER_MS = 1000;
/** How long it is kept open where no grace LSA says more: the default grace period (RFC 3623 appendix B.1). */
const USUAL_GRACE_SECONDS = 120;

export class Adjacency {
  state: 'exstart' | 'exchange' | 'loading' | 'full' = 'exstart';
  /** From Exchange on. */
  synchronization: Flooding | undefined;
  /** As the router's descriptions give it. */
  routerMtu: number | undefined;
  lastReceived: Description | undefined;
  /** When the router last sent a description, or else when the attempt began. */
  heardMs: number;
  private isMaster = true;
  private sequence: number;
  private lastFlags = OPENING;
  private lastHeaders: Uint8Array[] = [];
  /** While our answer to the router's last description is held back. */
  private answerDueMs = Infinity;
  private readonly beganMs: number;
  private readonly describing = new Retransmission();
  private readonly requesting = new Retransmission();

  /** Our first description waits a moment for the router's, which tells us the MTU to put in it. */
  constructor(
    readonly circuit: Circuit,
    private readonly neighborId: number,
    nowMs: number,
  ) {
    this.heardMs = this.beganMs = nowMs;
    this.sequence = Math.floor(nowMs) % 2 ** 31;
    this.describing.start(nowMs);
  }

  get mtu(): number {
    return Math.min(this.circuit.mtu, this.routerMtu || Infinity);
  }

  get hasMtuMismatch(): boolean {
    return (this.routerMtu ?? 0) > this.circuit.mtu;
  }

  get isStalled(): boolean {
    return this.describing.isStalled || this.requesting.isStalled;
  }

  /** Whether the router has described all that it has. */
  get isDescribed(): boolean {
    return this.lastReceived !== undefined && !(this.lastReceived.flags & more);
  }

  get deadlineMs(): number {
    return Math.min(this.describing.dueMs, this.requesting.dueMs, this.answerDueMs);
  }

  /** Returns the reason for a SeqNumberMismatch, if there is one (section 10.6). */
  receiveDescription(description: Description, nowMs: number): string | undefined {
    this.heardMs = nowMs;
    this.routerMtu = description.mtu;
    if (this.hasMtuMismatch) {
      this.describing.stop();
      return this.state === 'exstart' ? undefined : 'its MTU has grown';
    }
    if (this.state === 'exstart') return void this.negotiate(description, nowMs);
    if (isDuplicate(description, this.lastReceived!))
      return void (this.isMaster || this.answerDueMs < Infinity || this.describe());
    if (this.answerDueMs < Infinity && !(description.flags & initial)) return 'it did not wait for our description';
    const fault = this.findFault(description);
    if (!fault) this.accept(description, nowMs);
    return fault;
  }

  /** Sends what is due, and finishes Loading. */
  advance(nowMs: number): void {
    if (this.describing.fires(nowMs)) {
      if (this.state === 'exchange') this.circuit.counters.retransmissions++;
      this.describe();
    }
    if (this.state === 'exstart') return;
    const synchronization = this.synchronization!;
    if (this.answerDueMs < Infinity && (nowMs >= this.answerDueMs || !this.mustWait(nowMs))) this.answer(nowMs);
    if (!synchronization.isInSync && this.isDescribed && synchronization.missing === 0) synchronization.complete();
    // At most one request is outstanding (section 10.9).
    if (!synchronization.isAwaitingAnswer) {
      this.requesting.stop();
      if (synchronization.missing > 0) this.request(synchronization, nowMs);
    } else if (this.requesting.fires(nowMs)) {
      this.circuit.counters.retransmissions++;
      this.request(synchronization);
    }
    if (this.state === 'loading' && synchronization.missing === 0) this.state = 'full';
  }

  private negotiate(description: Description, nowMs: number): void {
    const { flags, headers, sequence } = description;
    const outranksUs = this.neighborId > this.circuit.routerId;
    const opens = (flags & OPENING) === OPENING && headers.length === 0;
    const answers = (flags & (initial | master)) === 0 && sequence === this.sequence;
    if (outranksUs ? opens : answers) {
      this.isMaster = !outranksUs;
      this.state = 'exchange';
      this.synchronization = this.circuit.synchronize();
      this.accept(description, nowMs);
    } else if (opens) {
      this.describe();
      this.describing.start(nowMs);
    }
  }

  private findFault({ flags, options, sequence }: Description): string | undefined {
    if (flags & initial) return 'it started the database exchange again';
    if (this.state !== 'exchange') return 'it sent a database description after the exchange';
    if (Boolean(flags & master) === this.isMaster) return 'it changed the master bit during the database exchange';
    if (options !== this.lastReceived!.options) return 'it changed its options during the database exchange';
    const expected = this.isMaster ? this.sequence : (this.sequence + 1) >>> 0;
    return sequence === expected ? undefined : 'it sent a database description out of sequence';
  }

  private accept(description: Description, nowMs: number): void {
    this.lastReceived = { ...description, headers: [] };
    for (const header of description.headers) this.synchronization!.describe(header, nowMs);
    this.sequence = this.isMaster ? (this.sequence + 1) >>> 0 : description.sequence;
    this.describing.stop();
    // A master has more to say until it has cleared its own M bit.
    if (this.isMaster && !((description.flags | this.lastFlags) & more)) this.state = 'loading';
    else if (!(description.flags & more) && this.mustWait(nowMs)) this.answerDueMs = nowMs + IDLE_ANSWER_MS;
    else this.answer(nowMs);
  }

  private mustWait(nowMs: number): boolean {
    const synchronization = this.synchronization!;
    const { graceSeconds, ownRouterLsa } = synchronization;
    // FRR makes its first router LSA only once it is Full, so without a grace LSA, helpers get just a hello to answer.
    const isInDoubt = graceSeconds === 0 && !ownRouterLsa && this.isDescribed;
    const patienceMs = isInDoubt
      ? 1.5 * this.circuit.helloPeriodMs
      : 1000 * Math.max(USUAL_GRACE_SECONDS, graceSeconds);
    if (!(this.lastFlags & more) || nowMs - this.beganMs >= patienceMs) return false;
    return !this.isDescribed || synchronization.missing > 0 || synchronization.mayBeRestarting;
  }

  private answer(nowMs: number): void {
    const { ownRouterLsa } = this.synchronization!;
    this.answerDueMs = Infinity;
    const mustWait = this.mustWait(nowMs);
    this.lastHeaders = ownRouterLsa && !mustWait && this.lastFlags & more ? [ownRouterLsa] : [];
    this.lastFlags = (this.isMaster ? master : 0) | (mustWait ? more : 0);
    this.describe();
    if (this.isMaster) this.describing.start(nowMs);
    else if (!((this.lastReceived!.flags | this.lastFlags) & more)) this.state = 'loading';
  }

  private describe(): void {
    const { version, options } = this.circuit;
    this.circuit.send({
      type: 'description',
      mtu: this.mtu,
      // The O bit asks for opaque LSAs, and belongs in this packet alone (RFC 5250 section 3.1).
      options: version === 2 ? options | OPTION.opaque : options,
      flags: this.lastFlags,
      sequence: this.sequence,
      headers: this.lastHeaders,
    });
  }

  private request(synchronization: Flooding, firstSentMs?: number): void {
    this.circuit.send({ type: 'request', requests: synchronization.request(itemsPerPacket(this.mtu, REQUEST_SIZE)) });
    if (firstSentMs !== undefined) this.requesting.start(firstSentMs);
  }
}

function isDuplicate(a: Description, b: Description): boolean {
  return a.sequence === b.sequence && a.options === b.options && (a.flags & OPENING) === (b.flags & OPENING);
}

const FIRST_WAIT_MS = 1000;
/** RxmtInterval (RFC 2328 appendix C.3). */
const LONGEST_WAIT_MS = 5000;

/** When to send again: soon at first, since one packet is cheap, and then at the standard's pace. */
export class Retransmission {
  dueMs = Infinity;
  private waitMs = FIRST_WAIT_MS;

  /** Whether several tries in a row have gone unanswered. */
  get isStalled(): boolean {
    return this.dueMs < Infinity && this.waitMs === LONGEST_WAIT_MS;
  }

  start(nowMs: number): void {
    this.waitMs = FIRST_WAIT_MS;
    this.dueMs = nowMs + this.waitMs;
  }

  stop(): void {
    this.dueMs = Infinity;
  }

  /** Whether it is time. If so, the next wait begins. */
  fires(nowMs: number): boolean {
    if (nowMs < this.dueMs) return false;
    this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
    this.dueMs = nowMs + this.waitMs;
    return true;
  }
}
