// What the live listeners of OSPF and IS-IS share: which neighbour's database is the truth, and when.
//
// Each interface keeps a mirror of its neighbour's database. An uplink (uplink.ts) judges from the mirror's graph whether
// that neighbour is joined to the network. This file weighs the uplinks against each other, and merge.ts makes one
// database of those that count. All of it runs, with the adjacencies, in a thread of its own (thread.ts).
//
// Freshness belongs to a part of the network: it is fresh while some joined uplink reaches it.
import type { Vertex } from './graph.js';
import { Merge } from './merge.js';
import type { Uplink } from './uplink.js';

/** An interface that has never been in sync. */
export interface Wait {
  /** Empty where neither the settings nor a router have told. */
  areas: string[];
  /** The routers whose hellos come, acceptable or not. */
  heard: Vertex[];
  waitedMs: number;
  helloSeconds?: number;
  rejoinSeconds: number;
}

/** Routers send a hello every 10 s, unless they are told otherwise. */
const USUAL_HELLO_SECONDS = 10;
/** Two mirrors of one network differ while an advertisement is on its way. */
const DISAGREEMENT_MS = 3000;

export class Uplinks<Entry> {
  readonly all: Uplink<Entry>[] = [];
  readonly merge: Merge<Entry>;
  /** Router IDs that two separate parts use, each with the time since when. */
  private suspects = new Map<Vertex, number>();
  private suspectsFrom: unknown[] = [];

  /** `compare` is positive where its first argument is the newer instance. */
  constructor(compare: (a: Entry, b: Entry) => number) {
    this.merge = new Merge(this.all, compare);
  }

  get isStale(): boolean {
    return this.all.some(({ standing }) => standing === 'stale');
  }

  /** Those from whose neighbours the network is seen. */
  get inUse(): Uplink<Entry>[] {
    return this.all.filter(({ standing }) => standing !== 'unused');
  }

  judge(nowMs: number): void {
    const { all, merge } = this;
    for (const uplink of all) {
      const { reach } = uplink;
      uplink.follow(all, nowMs);
      if (all.length > 1 && uplink.reach !== reach) merge.touchDifference(reach, uplink.reach);
    }
    for (const uplink of all) {
      if (all.some((other) => uplink.hasSplitFrom(other))) uplink.join();
      const { isJoined, synchronization, standing } = uplink;
      const isCovered = !isJoined && all.some((other) => other.covers(uplink));
      if (isCovered && !synchronization) uplink.part = undefined;
      uplink.standing = isJoined || (isCovered && synchronization) ? 'current' : uplink.part ? 'stale' : 'unused';
      if (uplink.standing === 'current') uplink.vantages = synchronization!.neighbors;
      if (uplink.standing !== standing && uplink.standing !== 'stale') merge.touchAll(uplink);
    }
  }

  isSettling(uplink: Uplink<Entry>, nowMs: number): boolean {
    const seesMore = (other: Uplink): boolean => other.isJoined && other.isIn(uplink.areas) && !other.isSettling(nowMs);
    return uplink.isSettling(nowMs) && !this.all.some(seesMore);
  }

  /**
   * Whether an interface can be taken for a spare. It may instead lead to a part that nothing else reaches, so it gets
   * the time to hear a router, and then to form an adjacency.
   */
  canSpare({ areas, heard, waitedMs, helloSeconds = 0, rejoinSeconds }: Wait): boolean {
    const joined = this.all.filter((uplink) => uplink.isJoined && (areas.length === 0 || uplink.isIn(areas)));
    if (areas.length > 0 && joined.some(({ reach }) => heard.some((router) => reach.has(router)))) return true;
    const patienceSeconds = heard.length > 0 ? rejoinSeconds : 1.5 * Math.max(helloSeconds, USUAL_HELLO_SECONDS);
    return joined.length > 0 && waitedMs >= 1000 * patienceSeconds;
  }

  /** No router tells of these, since neither of the two ever sees the other's advertisement. */
  duplicates(nowMs: number): Vertex[] {
    const joined = this.all.filter(({ isJoined }) => isJoined);
    const reaches = joined.map(({ reach }) => reach);
    if (reaches.length !== this.suspectsFrom.length || reaches.some((reach, at) => reach !== this.suspectsFrom[at])) {
      const found = joined.flatMap((a, at) => joined.slice(at + 1).flatMap((b) => sharedIds(a, b)));
      this.suspects = new Map(found.map((router) => [router, this.suspects.get(router) ?? nowMs]));
      this.suspectsFrom = reaches;
    }
    return [...this.suspects].flatMap(([router, sinceMs]) => (nowMs - sinceMs >= DISAGREEMENT_MS ? router : []));
  }
}

/** The routers that both reach in one area, with quite other neighbours, while neither reaches the other's vantage. */
function sharedIds(a: Uplink, b: Uplink): Vertex[] {
  const sees = (one: Uplink, other: Uplink): boolean =>
    other.vantages.some((router) => one.reach.has(router) && !one.vantages.includes(router));
  if (!a.isIn(b.areas) || sees(a, b) || sees(b, a)) return [];
  const isOneRouter = a.vantages.some((router) => b.vantages.includes(router));
  return (isOneRouter ? a.vantages : [...a.reach]).filter((router) => {
    if (!b.reach.has(router)) return false;
    const [here, there] = [a.mirror.graph.routersBeside(router), b.mirror.graph.routersBeside(router)];
    return here.length > 0 && there.length > 0 && !here.some((other) => there.includes(other));
  });
}
