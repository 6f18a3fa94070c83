// Takes one peer's routes into the TED: whole once the peer has sent them all, and change by change from then on.
import type { Log } from '../../base/log.js';
import type { Outlet } from '../../wire/session/connection.js';
import { Counters } from '../../wire/session/counters.js';
import type { Source } from '../../base/sources.js';
import { PathSelector } from './add-path.js';
import { BgpError } from './codec/errors.js';
import type { BgpMessage } from './codec/message.js';
import { isLinkNlri } from './codec/nlri.js';
import type { Open } from './codec/open.js';
import type { Update } from './codec/update.js';
import type { LinkStateDatabase, UpdateReport } from './lsdb.js';
import type { Exchange, Peer } from './peer.js';

/** Without End-of-RIB, a peer is in sync once it has sent routes, and then no new one for this long. */
const QUIET_MS = {
  whole: 3000,
  /** Routes of its last session are still missing. */
  lacking: 10_000,
  /** It has promised End-of-RIB, or it has lost all its links, as a router does that has just restarted. */
  unfinished: 120_000,
};
const MAX_WARNINGS = 20;

export class Import implements Exchange, Source {
  readonly advertises = false;
  private state: 'starting' | 'ready' | 'down' = 'starting';
  private holdsStaleRoutes = false;
  private outlet: Outlet<BgpMessage> | undefined;
  private selector = new PathSelector();
  private hasSentEndOfRib = false;
  private awaitsEndOfRib = false;
  /** Whether the peer has ever described a link, and whether it has in this session. */
  private readonly hasLinks = { ever: false, now: false };
  private quiet: { timer: NodeJS.Timeout; ms: number } | undefined;
  /** The first of each kind in this session. */
  private readonly warnings = new Map<string, string>();
  private publication: NodeJS.Immediate | undefined;
  private readonly counters = new Counters(['sessions', 'updates', 'announcements', 'withdrawals']);
  private readonly report: UpdateReport;

  /** `all` are the imports from every peer, this one included. */
  constructor(
    private readonly peer: Peer,
    private readonly database: LinkStateDatabase,
    private readonly all: readonly Import[],
    log: Log,
  ) {
    this.report = {
      count: (counter) => this.counters.count(counter),
      warn: (kind, message) => {
        if (this.warnings.has(kind) || this.warnings.size >= MAX_WARNINGS) return;
        this.warnings.set(kind, message);
        log.warn({ peer: peer.name }, message);
      },
    };
  }

  status(): ReturnType<Source['status']> {
    const { state, peer } = this;
    const neighbor = peer.status();
    const problem = state === 'ready' ? undefined : (neighbor.problem ?? 'the peer has not yet sent all its routes');
    const warnings = this.warnings.size > 0 ? [...this.warnings.values()] : undefined;
    return {
      kind: 'bgp-ls',
      name: peer.name,
      state,
      problem,
      warnings,
      neighbors: [neighbor],
      counters: this.counters.read(),
    };
  }

  /** A redundant peer that is away holds nothing up. */
  blocksReadiness(): boolean {
    if (this.state === 'ready') return false;
    return this.holdsStaleRoutes || !this.all.some(({ state }) => state === 'ready');
  }

  up(outlet: Outlet<BgpMessage>, { peerOpen }: { peerOpen: Open }): void {
    this.outlet = outlet;
    this.selector = new PathSelector(this.peer.settings.maxRoutes);
    this.awaitsEndOfRib = this.hasSentEndOfRib || peerOpen.gracefulRestart !== undefined;
    this.hasLinks.now = false;
    this.warnings.clear();
    this.counters.count('sessions');
    this.database.beginSync();
  }

  update(update: Update): void {
    const { database } = this;
    const known = database.syncedRoutes;
    this.counters.count('updates');
    try {
      for (const selected of this.selector.select(update)) database.apply(selected, this.report);
    } catch (fault) {
      if (!(fault instanceof BgpError)) throw fault;
      this.outlet!.send(fault.notification);
      return this.outlet!.close(fault.message);
    }
    if (update.announced.some(isLinkNlri)) this.hasLinks.ever = this.hasLinks.now = true;
    if (update.endOfRib) [this.hasSentEndOfRib, this.awaitsEndOfRib] = [true, false];
    if (this.state === 'ready') {
      this.publication ??= setImmediate(() => this.publish());
    } else if (update.endOfRib && database.syncedRoutes > 0 && !this.isCutOff) {
      // An empty table is no topology: the peer's own IGP may still be starting.
      this.finishSync();
    } else if (database.syncedRoutes > known) {
      this.awaitQuiet();
    }
  }

  down(): void {
    clearTimeout(this.quiet?.timer);
    this.quiet = this.outlet = undefined;
    if (this.state !== 'ready') return;
    this.publish();
    this.state = 'down';
    this.holdsStaleRoutes = true;
    this.database.setStale(true);
    this.dropRedundantRoutes();
  }

  private publish(): void {
    clearImmediate(this.publication);
    this.publication = undefined;
    this.database.publish();
  }

  private get isCutOff(): boolean {
    return this.hasLinks.ever && !this.hasLinks.now;
  }

  private awaitQuiet(): void {
    const { syncedRoutes, size } = this.database;
    const ms =
      QUIET_MS[this.awaitsEndOfRib || this.isCutOff ? 'unfinished' : syncedRoutes < size ? 'lacking' : 'whole'];
    if (this.quiet?.ms === ms) return void this.quiet.timer.refresh();
    clearTimeout(this.quiet?.timer);
    this.quiet = { ms, timer: setTimeout(() => this.checkQuiet(), ms) };
  }

  /** Bytes that arrived while the process was busy are read first: they would show that the peer is not done. */
  private checkQuiet(): void {
    const known = this.database.syncedRoutes;
    setImmediate(() => this.quiet && this.database.syncedRoutes === known && this.finishSync());
  }

  private finishSync(): void {
    clearTimeout(this.quiet?.timer);
    this.quiet = undefined;
    this.state = 'ready';
    this.holdsStaleRoutes = false;
    this.database.endSync();
    this.dropRedundantRoutes();
  }

  /** The last routes of a lost peer stay, as stale, until peers that are in sync describe the same nodes. */
  private dropRedundantRoutes(): void {
    const current = this.all.filter(({ state }) => state === 'ready').map(({ database }) => database);
    for (const lost of this.all) {
      if (!lost.holdsStaleRoutes || lost.outlet || current.length === 0 || !lost.database.isCoveredBy(current))
        continue;
      lost.holdsStaleRoutes = false;
      lost.database.clear();
    }
  }
}
