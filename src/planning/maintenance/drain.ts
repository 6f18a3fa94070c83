// The topology as paths must see it during maintenance.
import { findLinks } from '../../ted/directory.js';
import type { Feed, FeedOpener, FeedOptions } from '../../ted/facts.js';
import type { Link, Node } from '../../ted/model.js';
import type { Snapshot, SnapshotSource } from '../../ted/snapshot.js';
import { endOf, startOf, stateOf, type Window } from './model.js';

/** What the windows cover, in both directions. What has left the topology, as it will during the work, is passed over. */
export function elementsOf(snapshot: Snapshot, windows: Window[]): { nodes: Node[]; links: Link[] } {
  const srlgs = new Set(windows.flatMap(({ srlgs }) => srlgs));
  const linkIds = windows.flatMap(({ links }) => links).filter((id) => snapshot.links.get(id));
  for (const link of srlgs.size > 0 ? snapshot.links : [])
    if (link.srlgs?.some((srlg) => srlgs.has(srlg))) linkIds.push(link.id);
  return {
    nodes: [...new Set(windows.flatMap(({ nodes }) => nodes))].flatMap((id) => snapshot.nodes.get(id) ?? []),
    links: [...new Set(linkIds.flatMap((id) => findLinks(snapshot, id)))],
  };
}

/**
 * Marks them as the routers would to discourage transit (RFC 6987, RFC 8379), so that they are a last resort and no LSP
 * is dropped for want of another way. No metric changes: the routers know nothing of it, and forward as before.
 */
export function drained(snapshot: Snapshot, windows: Window[]): Snapshot {
  if (windows.length === 0) return snapshot;
  const { nodes, links } = elementsOf(snapshot, windows);
  return snapshot.with({
    nodes: nodes.map((node) => ({ ...node, stubRouter: true })),
    links: links.map((link) => ({ ...link, shuttingDown: true })),
  });
}

/** Stands in for the TED, with the active windows drained. Each look consults the clock, so a window starts on the dot. */
export class DrainedTed implements FeedOpener, SnapshotSource {
  private windows: Window[] = [];
  private active: Window[] = [];
  /** For how long those stay the active ones. */
  private period = { fromMs: 0, untilMs: 0 };
  private current: { base: Snapshot; active: Window[]; snapshot: Snapshot } | undefined;
  private readonly listeners = new Set<() => void>();

  constructor(private readonly ted: FeedOpener & SnapshotSource) {}

  openFeed(options: FeedOptions): Feed {
    return this.ted.openFeed(options);
  }

  snapshot(): Snapshot {
    const base = this.ted.snapshot();
    if (this.windows.length === 0) return base;
    const active = this.activeWindows();
    if (this.current?.base !== base || this.current.active !== active)
      this.current = { base, active, snapshot: drained(base, active) };
    return this.current.snapshot;
  }

  subscribe(listener: (snapshot: Snapshot, previous: Snapshot) => void): () => void {
    let known = this.snapshot();
    const tell = (): void => {
      const previous = known;
      if ((known = this.snapshot()) !== previous) listener(known, previous);
    };
    const unsubscribe = this.ted.subscribe(tell);
    this.listeners.add(tell);
    return () => (this.listeners.delete(tell), unsubscribe());
  }

  /** Call it too when one of them starts or ends, so that the listeners hear of it. */
  setWindows(windows: Window[]): void {
    [this.windows, this.period] = [windows, { fromMs: 0, untilMs: 0 }];
    for (const tell of this.listeners) tell();
  }

  private activeWindows(): Window[] {
    const nowMs = Date.now();
    if (this.period.fromMs <= nowMs && nowMs < this.period.untilMs) return this.active;
    const ahead = this.windows.flatMap((window) => [startOf(window), endOf(window)]).filter((ms) => ms > nowMs);
    this.period = { fromMs: nowMs, untilMs: Math.min(...ahead) };
    const active = this.windows.filter((window) => stateOf(window, nowMs) === 'active');
    if (active.length !== this.active.length || active.some((window, at) => window !== this.active[at]))
      this.active = active;
    return this.active;
  }
}
