// Our copy of one OSPF instance's database, fed by all its adjacencies: which areas are current, and what the TED hears.
import type { FeedOpener } from '../../../ted/facts.js';
import { Lsdb, MAX_LSAS } from '../lsdb.js';
import { scopeOf } from '../lsa/header.js';
import type { OspfVersion } from '../packet/model.js';
import { LsdbFeed } from '../feed.js';
import { type Commons, type Peering, Flooding } from './flooding.js';

export interface ReplicaOptions {
  version: OspfVersion;
  instanceId: number;
  maxLsas?: number;
}

export class Areas {
  private readonly commons: Commons;
  private readonly publisher: LsdbFeed;
  private readonly synchronizations = new Set<Flooding>();
  /** By interface: its last adjacency that was in sync. */
  private readonly claims = new Map<string, Peering>();

  constructor(ted: FeedOpener, { version, instanceId, maxLsas = MAX_LSAS }: ReplicaOptions) {
    const database = new Lsdb({ version, instanceId }, maxLsas);
    this.publisher = new LsdbFeed(ted, database, 'live');
    this.commons = {
      version,
      database,
      installed: (lsa, former) => this.publisher.noteInstalled(lsa, former),
      maxLsas,
      synchronizations: this.synchronizations,
      completed: (synchronization) => this.claim(synchronization.peering),
      closed: (synchronization) => this.synchronizations.delete(synchronization),
    };
  }

  synchronize(peering: Peering): Flooding {
    const synchronization = new Flooding(peering, this.commons);
    this.synchronizations.add(synchronization);
    return synchronization;
  }

  /** An area that its last interface has left for another is forgotten, not stale. */
  private claim(peering: Peering): void {
    const formerAreaId = this.lastAreaOf(peering.link);
    this.claims.set(peering.link, peering);
    if (formerAreaId === undefined || [...this.claims.values()].some(({ areaId }) => areaId === formerAreaId)) return;
    const { database, version } = this.commons;
    for (const lsa of database)
      if (lsa.place.areaId === formerAreaId && scopeOf(lsa.header.type, version) !== 'as') database.remove(lsa);
  }

  lastAreaOf(link: string): number | undefined {
    return this.claims.get(link)?.areaId;
  }

  /** Whether the interface has been in sync, and its area is so now, through any interface. */
  isCovered(link: string): boolean {
    const areaId = this.lastAreaOf(link);
    return [...this.synchronizations].some(({ isInSync, peering }) => isInSync && peering.areaId === areaId);
  }

  /** An area with no adjacency in sync keeps its last topology: it does not age, and is marked stale. */
  publish(nowMs: number): void {
    // Half a database would give wrong paths.
    if (this.claims.size === 0) return;
    const all = [...this.synchronizations];
    const inSync = all.filter(({ isInSync }) => isInSync);
    const lost = [...this.claims].filter(([link]) => !this.isCovered(link)).map(([, peering]) => peering);
    this.commons.database.age(nowMs, ({ header, place }) => !inSync.some((each) => each.carries(header, place)));
    const heard = [...inSync.map(({ peering }) => peering), ...lost];
    this.publisher.publish(nowMs, {
      heard: heard.map(({ neighborId, areaId }) => ({ routerId: neighborId, areaId })),
      listeners: [...all.map(({ peering }) => peering), ...this.claims.values()].map(({ routerId }) => routerId),
      stale: lost.length > 0,
    });
  }
}
