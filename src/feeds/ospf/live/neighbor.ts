// The neighbour state machine (RFC 2328 section 10.3). A neighbour that is Down does not exist.
import { parseIpv4 } from '../../../wire/address.js';
import type { ReplayState } from '../auth/authenticator.js';
import type { Description, Hello } from '../packet/model.js';
import { Adjacency, type Circuit } from './exchange.js';

export type NeighborState = 'init' | '2-way' | Adjacency['state'];

/** Long enough for one hello to go out without the neighbour. */
const BRIEF_PAUSE_MS = 250;
export const LONG_PAUSE_MS = 60_000;
/** An exchange in which the router says nothing for this long starts again from the hellos. */
const SILENCE_MS = 20_000;
/** Restarts that may follow each other without a pause. */
const FREE_RESTARTS = 3;

export class Neighbor {
  adjacency: Adjacency | undefined;
  deadAtMs = Infinity;
  /** Whether any of its hellos came by multicast. If not, ours go by unicast too. */
  usesMulticast = false;
  /** Why the last attempt at an adjacency ended. */
  setback: string | undefined;
  /** Until then our hellos leave it out, which is how a router is told to drop its side (1-WayReceived). */
  pausedUntilMs: number | undefined;
  /** The reason for a pause that is more than brief. */
  penalty: string | undefined;
  /** Its hellos in a row that should have listed us, and did not. */
  oneWayHellos = 0;
  private isTwoWay = false;
  private restarts = 0;
  private restartedMs = -Infinity;

  constructor(
    readonly routerId: number,
    readonly address: string,
    public hello: Hello,
    readonly replay: ReplayState,
    private readonly openCircuit: (neighbor: Neighbor) => Circuit,
  ) {}

  get state(): NeighborState {
    return this.adjacency?.state ?? (this.isTwoWay ? '2-way' : 'init');
  }

  get isInSync(): boolean {
    return this.adjacency?.synchronization?.isInSync ?? false;
  }

  /** How hellos name it as designated router. */
  get identity(): number {
    return this.hello.networkMask === undefined ? this.routerId : parseIpv4(this.address);
  }

  get isDesignated(): boolean {
    return this.hello.designatedRouter === this.identity;
  }

  get isBackup(): boolean {
    return this.hello.backupRouter === this.identity && !this.isDesignated;
  }

  get deadlineMs(): number {
    return Math.min(this.deadAtMs, this.pausedUntilMs ?? Infinity, this.adjacency?.deadlineMs ?? Infinity);
  }

  /** 2-WayReceived or 1-WayReceived. */
  setTwoWay(listsUs: boolean): void {
    if (this.pausedUntilMs !== undefined) return;
    this.isTwoWay = listsUs;
    this.oneWayHellos = listsUs ? 0 : this.oneWayHellos + 1;
    if (!listsUs) this.endAdjacency('its hellos no longer list Cairn');
  }

  /**
   * AdjOK? (section 10.4). With priority 0 we need no election: a router wants the adjacency exactly when it holds
   * itself to be the designated router or its backup, and its own hellos say so.
   */
  reviewAdjacency(isLan: boolean, nowMs: number): void {
    if (isLan && !this.isDesignated && !this.isBackup) this.endAdjacency('it is neither designated router nor backup');
    else if (this.isTwoWay) this.adjacency ??= new Adjacency(this.openCircuit(this), this.routerId, nowMs);
  }

  receiveDescription(description: Description, isLan: boolean, nowMs: number): void {
    this.setTwoWay(true);
    this.reviewAdjacency(isLan, nowMs);
    const fault = this.adjacency?.receiveDescription(description, nowMs);
    const overflow = this.adjacency?.synchronization?.overflow;
    if (overflow) return this.pause(overflow, nowMs, LONG_PAUSE_MS);
    if (!fault) return;
    this.restart(fault, isLan, nowMs);
    // If this packet opens the router's new attempt, answering it saves a retransmission interval.
    this.adjacency?.receiveDescription(description, nowMs);
  }

  /** SeqNumberMismatch or BadLSReq. Each full adjacency makes the router flood, so a run of restarts is slowed down. */
  restart(reason: string, isLan: boolean, nowMs: number): void {
    this.restarts = nowMs - this.restartedMs > 2 * LONG_PAUSE_MS ? 1 : this.restarts + 1;
    this.restartedMs = nowMs;
    const excess = this.restarts - FREE_RESTARTS;
    if (excess > 0) return this.pause(reason, nowMs, Math.min(LONG_PAUSE_MS, 500 * 2 ** excess));
    this.endAdjacency(reason);
    this.reviewAdjacency(isLan, nowMs);
  }

  pause(reason: string, nowMs: number, durationMs = BRIEF_PAUSE_MS): void {
    this.endAdjacency(reason);
    this.isTwoWay = false;
    this.pausedUntilMs = nowMs + durationMs;
    this.penalty = durationMs > BRIEF_PAUSE_MS ? reason : undefined;
  }

  advance(nowMs: number): void {
    if (nowMs >= (this.pausedUntilMs ?? Infinity)) this.pausedUntilMs = this.penalty = undefined;
    const { adjacency, state } = this;
    if ((state === 'exstart' || state === 'exchange') && nowMs - adjacency!.heardMs >= SILENCE_MS) {
      this.pause('it does not answer database descriptions', nowMs);
    }
    this.adjacency?.advance(nowMs);
  }

  endAdjacency(reason: string): void {
    if (!this.adjacency) return;
    this.adjacency.synchronization?.close();
    this.adjacency = undefined;
    this.setback = reason;
  }
}
