// Sends the TED to one peer, in slices of time and only while the socket takes it, so that keepalives never wait.
import type { Log } from '../../base/log.js';
import type { Outlet } from '../../wire/session/connection.js';
import { Counters } from '../../wire/session/counters.js';
import type { Source, Sources } from '../../base/sources.js';
import type { SnapshotSource } from '../../ted/snapshot.js';
import { Advertiser } from './advertiser.js';
import type { BgpMessage } from './codec/message.js';
import type { Exchange, Peer } from './peer.js';

const SLICE_MS = 5;
const LOADING_POLL_MS = 100;
const DEFAULT_LOCAL_PREFERENCE = 100;

export interface ExportContext {
  ted: SnapshotSource;
  sources: Sources;
  log: Log;
  instanceId: number;
}

export class Export implements Exchange, Source {
  readonly advertises = true;
  private state: 'starting' | 'ready' | 'down' = 'starting';
  private session: { outlet: Outlet<BgpMessage>; advertiser: Advertiser; unsubscribe(): void } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly counters = new Counters(['sessions', 'announcements', 'withdrawals', 'unfitRoutes']);

  constructor(
    private readonly peer: Peer,
    private readonly context: ExportContext,
  ) {}

  status(): ReturnType<Source['status']> {
    const { state, peer } = this;
    const neighbor = peer.status();
    const problem = state === 'ready' ? undefined : (neighbor.problem ?? 'the first routes are not yet all sent');
    const counters = this.counters.read();
    return { kind: 'bgp-ls-export', name: peer.name, state, problem, neighbors: [neighbor], counters };
  }

  blocksReadiness(): boolean {
    return false;
  }

  up(outlet: Outlet<BgpMessage>, { localAddress: nextHop }: { localAddress: string }): void {
    const { ted, log, instanceId } = this.context;
    const { asn, peerAsn } = this.peer.settings;
    const path = asn === peerAsn ? { asPath: [], localPreference: DEFAULT_LOCAL_PREFERENCE } : { asPath: [asn] };
    const advertiser = new Advertiser({ asn, instanceId }, { nextHop, ...path }, (node) => {
      this.counters.count('unfitRoutes');
      log.warn(
        { peer: this.peer.name, node },
        'a route is left out: it, or one of its values, is too large for BGP-LS',
      );
    });
    this.session = { outlet, advertiser, unsubscribe: ted.subscribe(() => this.schedule()) };
    this.counters.count('sessions');
    this.schedule();
  }

  drained(): void {
    this.schedule();
  }

  down(): void {
    clearTimeout(this.timer);
    this.session?.unsubscribe();
    this.session = this.timer = undefined;
    if (this.state === 'ready') this.state = 'down';
  }

  private schedule(delayMs = 0): void {
    if (this.session) this.timer ??= setTimeout(() => this.sendSlice(), delayMs);
  }

  private sendSlice(): void {
    this.timer = undefined;
    const { outlet, advertiser } = this.session!;
    if (this.state !== 'ready' && this.isLoading()) return this.schedule(LOADING_POLL_MS);
    advertiser.follow(this.context.ted.snapshot());
    for (const endMs = performance.now() + SLICE_MS; !outlet.congested;) {
      const next = advertiser.next();
      if (next === 'level') return;
      if (next !== 'working') {
        outlet.send(next);
        this.counters.count('announcements', next.announced.length);
        this.counters.count('withdrawals', next.withdrawn.length);
        if (next.endOfRib) this.state = 'ready';
      }
      if (performance.now() > endMs) return this.schedule();
    }
  }

  /** The peer would take half a database for the whole. Imports do not count: two Cairns would wait for each other. */
  private isLoading(): boolean {
    return this.context.sources.pending().some(({ kind, state }) => kind !== 'bgp-ls' && state === 'starting');
  }
}
