// One level as the TED sees it: the newest LSPs of one or more databases, published as one feed.
import { ANY_LAN, DuplicateDetector } from '../duplicates.js';
import type { Advertisement, Feed, FeedOpener, LinkFact } from '../../ted/facts.js';
import { compareInstances, isPurge, Lsdb, type StoredLsp } from './lsdb.js';
import { keyOf } from './facts/keys.js';
import { systemFacts } from './facts/system.js';
import { isDefaultSystemId } from './system-id.js';
import { isFirstFragment, isPseudonode, nodeIdOf, systemIdOf } from './packet/ids.js';
import type { Level } from './packet/model.js';

export class LsdbFeed {
  private readonly area: string;
  private readonly feed: Feed;
  private readonly databases: Lsdb[] = [];
  private readonly duplicates = new DuplicateDetector();
  private readonly changedSystems = new Set<string>();
  private readonly publishedKeys = new Map<string, string[]>();
  private nowMs = 0;

  /** `origin` tells this feed from others of its level. `isListener` knows Cairn's own system IDs. */
  constructor(
    ted: FeedOpener,
    readonly level: Level,
    origin: string,
    private readonly isListener: (systemId: string) => boolean = isDefaultSystemId,
  ) {
    this.area = `level-${level}`;
    this.feed = ted.openFeed({
      protocol: 'isis',
      name: `isis ${this.area} ${origin}`,
      advertisements: (behind) => this.advertisements(behind),
    });
  }

  addDatabase(): Lsdb {
    const name = `database ${this.databases.length}`;
    const database = new Lsdb({
      changed: (systemId) => this.changedSystems.add(systemId),
      replaced: (before, after) => {
        if (!isFirstFragment(after.id) || isPseudonode(after.id)) return;
        this.duplicates.note(systemIdOf(after.id), name, neighborsIn(before), neighborsIn(after), after.receivedMs);
      },
    });
    this.databases.push(database);
    return database;
  }

  setVantages(systemIds: Iterable<string>): void {
    this.feed.setVantages([...new Set(systemIds)].sort().map((key) => ({ key, area: this.area })));
  }

  setStale(stale: boolean): void {
    this.feed.setStale(stale);
  }

  /** Gives the TED the facts of the systems that changed. `duplicates` are system IDs known to be used twice. */
  publish(nowMs: number, duplicates: string[] = []): void {
    this.nowMs = nowMs;
    for (const systemId of this.duplicates.review(nowMs, duplicates)) this.changedSystems.add(systemId);
    for (const systemId of this.changedSystems) this.publishSystem(systemId);
    this.changedSystems.clear();
  }

  private publishSystem(systemId: string): void {
    const { area, isListener } = this;
    const live = this.lspsOf(systemId).filter((lsp) => !isPurge(lsp));
    const nodes = systemFacts(systemId, live, { area, isListener, isDuplicate: this.duplicates.has(systemId) });
    const keys = nodes.map(({ key }) => key);
    for (const key of this.publishedKeys.get(systemId) ?? []) if (!keys.includes(key)) this.feed.delete(key);
    for (const node of nodes) this.feed.set(node);
    if (keys.length > 0) this.publishedKeys.set(systemId, keys);
    else this.publishedKeys.delete(systemId);
  }

  /** The newest instance of each of its LSPs, in the order of their IDs. */
  private lspsOf(systemId: string): StoredLsp[] {
    return this.databases
      .flatMap((database) => database.ofSystem(systemId))
      .sort((a, b) => (a.id === b.id ? compareInstances(b, a) : a.id < b.id ? -1 : 1))
      .filter((lsp, index, sorted) => lsp.id !== sorted[index - 1]?.id);
  }

  private *advertisements(behind?: { key: string; link?: LinkFact }): Iterable<Advertisement> {
    const systemIds = behind ? [systemIdOf(behind.key)] : this.databases.flatMap((database) => [...database.systems()]);
    for (const systemId of new Set(systemIds.sort())) {
      for (const lsp of this.lspsOf(systemId)) if (!behind || isBehind(lsp, behind)) yield this.describe(lsp);
    }
  }

  private describe(lsp: StoredLsp): Advertisement {
    const { id, sequence, checksum, content, expiresMs, lifetimeSeconds } = lsp;
    const isCountingDown = expiresMs !== Infinity && !isPurge(lsp);
    const remaining = isCountingDown ? Math.max(0, Math.ceil((expiresMs - this.nowMs) / 1000)) : lifetimeSeconds;
    const body = { remainingLifetimeSeconds: remaining, ...content };
    return {
      id,
      protocol: 'isis',
      area: this.area,
      type: 'lsp',
      advertisingRouter: systemIdOf(id),
      sequence,
      checksum,
      body,
    };
  }
}

const neighborsIn = ({ content }: StoredLsp): string[] =>
  content.neighbors.map(({ neighbor }) => (isPseudonode(neighbor) ? ANY_LAN : neighbor));

function isBehind({ id, content }: StoredLsp, { key, link }: { key: string; link?: LinkFact }): boolean {
  if (keyOf(nodeIdOf(id)) !== key) return false;
  return !link || [...content.neighbors, ...content.linkDetails].some(({ neighbor }) => keyOf(neighbor) === link.to);
}
