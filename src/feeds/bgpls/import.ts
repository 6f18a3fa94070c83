// Takes one peer's routes into the TED: whole once the peer has sent them all, and change by change from then on.
import type { Log } from '../../base/log.js';
import type { Outlet } from '../../wire/session/connection.js';
import { Counters } from '../../wire/session/counters.js';
import type { Source } from '../../base/sources.js';
import { BgpError } from './codec/errors.js';
import type { BgpMessage } from './codec/message.js';
import type { Update } from './codec/update.js';
import type { LinkStateDatabase, UpdateReport } from './lsdb.js';
import type { Exchange, Peer } from './peer.js';

/** A peer that sends no End-of-RIB is in sync once it has sent routes, and then no new one for this long. */
const QUIET_MS = 3000;

export class Import implements Exchange, Source {
  private state: 'starting' | 'ready' | 'down' = 'starting';
  private holdsStaleRoutes = false;
  private outlet: Outlet<BgpMessage> | undefined;
  private quiet: NodeJS.Timeout | undefined;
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
      warn: (_, message) => log.warn({ peer: peer.name }, message),
    };
  }

  status(): ReturnType<Source['status']> {
    const { state, peer } = this;
    const neighbor = peer.status();
    const problem = state === 'ready' ? undefined : (neighbor.problem ?? 'the peer has not yet sent all its routes');
    return { kind: 'bgp-ls', name: peer.name, state, problem, neighbors: [neighbor], counters: this.counters.read() };
  }

  /** A redundant peer that is away holds nothing up. */
  blocksReadiness(): boolean {
    if (this.state === 'ready') return false;
    return this.holdsStaleRoutes || !this.all.some(({ state }) => state === 'ready');
  }

  up(outlet: Outlet<BgpMessage>): void {
    this.outlet = outlet;
    this.counters.count('sessions');
    this.database.beginSync();
  }

  update(update: Update): void {
    const { database } = this;
    const known = database.syncedRoutes;
    this.counters.count('updates');
    try {
      database.apply(update, this.report);
    } catch (fault) {
      if (!(fault instanceof BgpError)) throw fault;
      this.outlet!.send(fault.notification);
      return this.outlet!.close(fault.message);
    }
    if (this.state === 'ready') {
      this.publication ??= setImmediate(() => this.publish());
    } else if (update.endOfRib && database.syncedRoutes > 0) {
      // An empty table is no topology: the peer's own IGP may still be starting.
      this.finishSync();
    } else if (database.syncedRoutes > known) {
      this.quiet = this.quiet?.refresh() ?? setTimeout(() => this.checkQuiet(), QUIET_MS);
    }
  }

  down(): void {
    clearTimeout(this.quiet);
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

  /** Bytes that arrived while the process was busy are read first: they would show that the peer is not done. */
  private checkQuiet(): void {
    const known = this.database.syncedRoutes;
    setImmediate(() => this.quiet && this.database.syncedRoutes === known && this.finishSync());
  }

  private finishSync(): void {
    clearTimeout(this.quiet);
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
