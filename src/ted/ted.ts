// The TE database. Feeds give it facts (facts.ts); the builder pairs links, finds who can be reached, and sorts speakers
// into nodes and adjacencies into wires; readers get immutable snapshots.
import { GraphBuilder } from './builder.js';
import type { Advertisement, Feed, FeedOpener, FeedOptions } from './facts.js';
import type { Inventory } from './merge-node.js';
import { type Protocol, PROTOCOLS } from './model.js';
import { compareText, Snapshot, type SnapshotSource } from './snapshot.js';
import { FeedState } from './speaker.js';

export interface TedOptions {
  inventory?: Inventory;
  /** The protocols that count first where sources disagree; the others follow in the default order. */
  prefer?: Protocol[];
}

type Listener = (snapshot: Snapshot, previous: Snapshot) => void;

/** Listeners hear of a burst of changes once: after this long, or longer where taking them in is slow. */
const MIN_NOTICE_MS = 10;
const MAX_NOTICE_MS = 500;

/** The traffic-engineering database: a function of its feeds' facts, worked out when someone looks. */
export class Ted implements FeedOpener, SnapshotSource {
  private readonly feeds: FeedState[] = [];
  private readonly builder: GraphBuilder;
  private readonly preference: Protocol[];
  private readonly listeners = new Set<Listener>();
  private current: Snapshot;
  private announced: Snapshot;
  private isBehind = false;
  private lastCommitMs = 0;
  private notice: NodeJS.Timeout | undefined;

  constructor({ inventory = {}, prefer = [] }: TedOptions = {}) {
    this.builder = new GraphBuilder(inventory);
    this.preference = [...prefer, ...PROTOCOLS];
    const adminGroupNames = new Map(Object.entries(inventory.adminGroups ?? {}));
    this.current = this.announced = Snapshot.of().with({ adminGroupNames });
  }

  openFeed(options: FeedOptions): Feed {
    const feed = new FeedState(options, () => this.noteChange());
    const rank = ({ options }: FeedState): number => this.preference.indexOf(options.protocol);
    this.feeds.push(feed);
    this.feeds.sort((a, b) => rank(a) - rank(b) || compareText(a.options.name, b.options.name));
    this.feeds.forEach((each, place) => (each.rank = place));
    return feed;
  }

  snapshot(): Snapshot {
    if (this.isBehind) this.commit();
    return this.current;
  }

  subscribe(listener: Listener): () => void {
    // A first listener hears of what happens from now on.
    if (this.listeners.size === 0) this.announced = this.snapshot();
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** The LSAs, LSPs and NLRIs of every feed, or those behind one node, or behind one link that leaves it. */
  *advertisements(behind?: { node: string; link?: string }): Iterable<Advertisement & { database: string }> {
    this.snapshot();
    for (const feed of this.feeds) {
      const { advertisements: list, name: database } = feed.options;
      const speaker = behind && this.builder.speakersOf(behind.node).find((candidate) => candidate.feed === feed);
      const link = behind?.link === undefined ? undefined : speaker?.facts.links[speaker.linkIds.indexOf(behind.link)];
      if (!list || (behind && !speaker) || (behind?.link !== undefined && !link)) continue;
      for (const advertisement of list(speaker && { key: speaker.facts.key, link }))
        yield { database, ...advertisement };
    }
  }

  private noteChange(): void {
    this.isBehind = true;
    if (this.notice || this.listeners.size === 0) return;
    const delayMs = Math.min(MAX_NOTICE_MS, Math.max(MIN_NOTICE_MS, 4 * this.lastCommitMs));
    this.notice = setTimeout(() => this.announce(), delayMs).unref();
  }

  private announce(): void {
    this.notice = undefined;
    const [snapshot, previous] = [this.snapshot(), this.announced];
    this.announced = snapshot;
    if (snapshot !== previous) for (const listener of this.listeners) listener(snapshot, previous);
  }

  private commit(): void {
    const start = performance.now();
    const before = this.current;
    this.isBehind = false;
    const edit = this.builder.update(this.feeds.filter((feed) => feed.speakers.size > 0 || feed.changed.size > 0));
    const nodes = before.nodes.with(edit.nodes, edit.removedNodes);
    const links = before.links.with(edit.links, edit.removedLinks);
    const prefixes = before.prefixes.with(edit.prefixes, edit.removedPrefixes);
    const stale = this.feeds.some((feed) => feed.stale);
    if (nodes !== before.nodes || links !== before.links || prefixes !== before.prefixes || stale !== before.stale) {
      this.current = new Snapshot(
        before.version + 1,
        stale,
        nodes.compacted(),
        links.compacted(),
        before.adminGroupNames,
        prefixes.compacted(),
      );
    }
    this.lastCommitMs = performance.now() - start;
  }
}
