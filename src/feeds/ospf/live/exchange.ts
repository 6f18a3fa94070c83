// One attempt at a database exchange with one router (RFC 2328 sections 10.6 to 10.9). Cairn describes no LSAs.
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
  counters: Counters;
  send(body: Outgoing): void;
  synchronize(): Flooding;
}

const { initial, more, master } = DESCRIPTION_FLAG;
const OPENING = initial | more | master;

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
  private readonly describing = new Retransmission();
  private readonly requesting = new Retransmission();

  /** Our first description waits a moment for the router's, which tells us the MTU to put in it. */
  constructor(
    readonly circuit: Circuit,
    private readonly neighborId: number,
    nowMs: number,
  ) {
    this.heardMs = nowMs;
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

  get deadlineMs(): number {
    return Math.min(this.describing.dueMs, this.requesting.dueMs);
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
    if (isDuplicate(description, this.lastReceived!)) return void (this.isMaster || this.describe());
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
    if (this.state === 'full') {
      // A router that has only just started describes nothing, and floods its first LSAs a moment later.
      if (!synchronization.isInSync) synchronization.complete();
      return;
    }
    // At most one request is outstanding (section 10.9).
    if (!synchronization.isAwaitingAnswer) {
      this.requesting.stop();
      if (synchronization.missing > 0) this.request(synchronization, nowMs);
    } else if (this.requesting.fires(nowMs)) {
      this.circuit.counters.retransmissions++;
      this.request(synchronization);
    }
    if (this.state === 'loading' && synchronization.missing === 0) {
      this.state = 'full';
      synchronization.complete();
    }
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
    // A master has more to say until it has cleared its own M bit.
    const isDone = !(description.flags & more) && !(this.isMaster && this.lastFlags & more);
    this.sequence = this.isMaster ? (this.sequence + 1) >>> 0 : description.sequence;
    this.lastFlags = this.isMaster ? master : 0;
    if (!this.isMaster || !isDone) this.describe();
    if (this.isMaster && !isDone) this.describing.start(nowMs);
    else this.describing.stop();
    if (isDone) this.state = 'loading';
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
      headers: [],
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
