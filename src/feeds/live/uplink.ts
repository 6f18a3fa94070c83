// One interface's way into one area or level, and whether the router at its end is joined to the network.
import type { Graph, Vertex } from './graph.js';

/** As long as the usual grace period (RFC 3623 appendix B.1), and three of a LAN's default wait timers. */
export const DEFAULT_REJOIN_SECONDS = 120;
/** A database that has not grown for this long has been flooded whole. */
const QUIET_MS = 2000;
/** The same where routers are still missing, which may take a retransmission or two. */
const QUIET_WITH_LOSSES_MS = 10_000;

/** A copy of the neighbour's database. Its entries are LSAs or LSPs. */
export interface Mirror<Entry> {
  readonly graph: Graph;
  readonly size: number;
  routers(): Iterable<Vertex>;
  entriesOf(router: Vertex): ReadonlyMap<Vertex, Entry> | undefined;
  /** Undefined unless the copy is complete, and flooding keeps it so. */
  synchronization(nowMs: number): Synchronization | undefined;
}

export interface Synchronization {
  /** Another one for each database exchange that starts from no adjacency. */
  epoch: number;
  /** An OSPF area, IS-IS's level 2, or the addresses of a level-1 area. */
  areas: string[];
  neighbors: Vertex[];
}

/** current: its copy counts. stale: what it last gave stays. unused: it has given nothing, or others stand in for it. */
export type Standing = 'current' | 'stale' | 'unused';

export class Uplink<Entry = unknown> {
  standing: Standing = 'unused';
  /** Absent while it is out of sync. */
  synchronization: Synchronization | undefined;
  /** Those of its last synchronization. */
  areas: string[] = [];
  /** The routers that its neighbours reach now. */
  reach: ReadonlySet<Vertex> = new Set();
  /** Its part of the network: what it reached when it was last joined. */
  part: ReadonlySet<Vertex> | undefined;
  isJoined = false;
  /** Its neighbours when it was last current. */
  vantages: Vertex[] = [];
  /** The routers beside its neighbours when it was last joined. */
  private firstHops: Vertex[] = [];
  private surveyed = '';
  private synchronizedMs = 0;
  /** Since when it has been in sync without being joined. */
  private apartSinceMs: number | undefined;
  private isRejoining = false;
  private hasSeenNetwork = false;
  private largest = { size: 0, atMs: -Infinity };

  constructor(
    readonly mirror: Mirror<Entry>,
    readonly rejoinSeconds = DEFAULT_REJOIN_SECONDS,
  ) {}

  /** Looks at the mirror. `others` tell what to expect of a neighbour that is new to this interface. */
  follow(others: readonly Uplink[], nowMs: number): void {
    const { graph, size } = this.mirror;
    const before = this.synchronization;
    const now = (this.synchronization = this.mirror.synchronization(nowMs));
    if (!now) return void (this.isJoined = false);
    if (now.epoch !== before?.epoch) this.begin(now, others, nowMs);
    this.areas = now.areas;
    if (size > this.largest.size) this.largest = { size, atMs: nowMs };
    const survey = `${graph.version} ${now.neighbors.join()}`;
    if (survey !== this.surveyed) this.reach = graph.reach(now.neighbors);
    this.surveyed = survey;

    const hasWaited = nowMs - (this.apartSinceMs ?? nowMs) >= 1000 * this.rejoinSeconds;
    this.isJoined = false;
    if (hasWaited || (this.isRejoining ? this.hasRejoined(nowMs) : !this.isCutOff())) this.join();
    else this.apartSinceMs ??= nowMs;
  }

  /** What it reaches now is its part. */
  join(): void {
    const { reach } = this;
    const { graph } = this.mirror;
    if (this.part !== reach) this.firstHops = this.synchronization!.neighbors.flatMap((id) => graph.routersBeside(id));
    this.part = reach;
    this.isJoined = true;
    this.apartSinceMs = undefined;
    this.isRejoining = false;
    this.hasSeenNetwork ||= reach.size > 1 && 2 * reach.size >= graph.routerCount;
  }

  /** Whether the network has split, and the other sees the rest of it. A router that is left alone is no part. */
  hasSplitFrom(other: Uplink): boolean {
    if (!this.synchronization || this.isJoined || this.isRejoining || this.reach.size < 2) return false;
    return other.covers(this) && !this.synchronization.neighbors.some((router) => other.reach.has(router));
  }

  /** With no earlier topology to go by, a neighbour that reaches next to nothing may just have restarted too. */
  isSettling(nowMs: number): boolean {
    return this.isJoined && !this.hasSeenNetwork && nowMs - this.synchronizedMs < 1000 * this.rejoinSeconds;
  }

  isIn(areas: readonly string[]): boolean {
    return this.areas.some((area) => areas.includes(area));
  }

  /** Whether it sees the other's part. One router in common is not enough: two domains may use one ID. */
  covers({ part, areas }: Uplink): boolean {
    if (!this.isJoined || !part || !this.isIn(areas)) return false;
    const isInside = this.synchronization!.neighbors.some((router) => part.has(router));
    return part.size <= 1 || isInside || 2 * countMissing(part, this.reach) < part.size;
  }

  /** Why its copy is in sync and yet does not count. */
  get problem(): string | undefined {
    if (!this.synchronization || this.standing !== 'stale') return undefined;
    const cause = this.isRejoining ? 'has not rejoined the network' : 'is cut off from most of the network';
    return `the router ${cause}, so the last topology stays, for ${this.rejoinSeconds} s at most`;
  }

  private begin({ areas, neighbors }: Synchronization, others: readonly Uplink[], nowMs: number): void {
    if (!this.part || !this.isIn(areas)) {
      this.part = others.find((other) => other.isIn(areas) && neighbors.some((id) => other.part?.has(id)))?.part;
      this.firstHops = [];
    }
    this.synchronizedMs = nowMs;
    this.apartSinceMs = undefined;
    this.isRejoining = true;
    this.largest = { size: 0, atMs: nowMs };
  }

  private isCutOff(): boolean {
    const { part, reach } = this;
    return !!part && part !== reach && part.size > 1 && 2 * countMissing(part, reach) > part.size;
  }

  /** Routers that are still missing have failed, once the neighbour has all its own neighbours back. */
  private hasRejoined(nowMs: number): boolean {
    const { part, reach, firstHops } = this;
    if (!part || part.size <= 1) return true;
    const missing = countMissing(part, reach);
    const quietMs = nowMs - this.largest.atMs;
    if (missing === 0) return this.apartSinceMs === undefined || quietMs >= QUIET_MS;
    const isBack = missing === 1 || firstHops.every((router) => reach.has(router));
    return isBack && 2 * missing < part.size && quietMs >= QUIET_WITH_LOSSES_MS;
  }
}

function countMissing(expected: ReadonlySet<Vertex>, found: ReadonlySet<Vertex>): number {
  let count = 0;
  for (const router of expected) if (!found.has(router)) count++;
  return count;
}
