// The main thread's end of the IS-IS listeners: it keeps the merged database of each level, and feeds the TED.
import type { Log } from '../../../base/log.js';
import { builtFile } from '../../../base/package.js';
import type { FeedOpener } from '../../../ted/facts.js';
import { bytesOf } from '../../../wire/octets.js';
import { type Fault, type ListenerThread, startThread } from '../../live/thread.js';
import { LsdbFeed } from '../feed.js';
import type { Lsdb, StoredLsp } from '../lsdb.js';
import { decodeLspContent } from '../lsp/decode.js';
import type { DecodeOptions } from '../lsp/decoding.js';
import type { Level } from '../packet/model.js';
import { isDefaultSystemId } from '../system-id.js';
import type { InterfaceSettings } from './settings.js';

export interface Update {
  level: Level;
  /** Undecoded, each with the interface that it came from. */
  installed: (StoredLsp<string> & { link: string })[];
  withdrawn: string[];
  /** Absent while more LSPs follow. */
  viewpoint?: { vantages: string[]; listeners: string[]; stale: boolean; duplicates: string[] };
}

export function startListeners(
  interfaces: InterfaceSettings[],
  decoding: DecodeOptions,
  { ted, log }: { ted: FeedOpener; log: Log },
): Promise<ListenerThread<InterfaceSettings>> {
  const publisher = new Publisher(ted, decoding);
  const entry = builtFile('src/feeds/isis/live/worker.js');
  return startThread(entry, interfaces, log, (update: Update, nowMs) => publisher.publish(update, nowMs));
}

export class Publisher {
  /** `octets` has each LSP's undecoded content, by its ID. */
  private readonly levels: { feed: LsdbFeed; database: Lsdb; octets: Map<string, string> }[];
  private listeners: string[] = [];

  constructor(
    ted: FeedOpener,
    private readonly decoding: DecodeOptions = {},
  ) {
    const isListener = (systemId: string): boolean => this.listeners.includes(systemId) || isDefaultSystemId(systemId);
    this.levels = ([1, 2] as const).map((level) => {
      const feed = new LsdbFeed(ted, level, 'live', isListener);
      return { feed, database: feed.addDatabase(), octets: new Map() };
    });
  }

  publish({ level, installed, withdrawn, viewpoint }: Update, nowMs: number): Fault[] {
    const { feed, database, octets } = this.levels[level - 1]!;
    const faults: Fault[] = [];
    for (const id of withdrawn) {
      database.delete(id);
      octets.delete(id);
    }
    for (const lsp of installed) {
      const { id, link } = lsp;
      // A refresh is not decoded again.
      const isRefresh = octets.get(id) === lsp.content;
      const content = isRefresh
        ? database.get(id)!.content
        : decodeLspContent({ bytes: bytesOf(lsp.content) }, this.decoding);
      database.install(lsp, content, lsp.receivedMs);
      if (isRefresh) continue;
      octets.set(id, lsp.content);
      for (const problem of content.malformed) faults.push({ link, message: `LSP ${id}: skipped ${problem}` });
    }
    if (!viewpoint) return faults;
    this.listeners = viewpoint.listeners;
    feed.setVantages(viewpoint.vantages);
    feed.setStale(viewpoint.stale);
    feed.publish(nowMs, viewpoint.duplicates);
    return faults;
  }
}
