// The log by which replicas follow each other: a write appends to it, and a reader goes on from its bookmark.
import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { forEachInTurns } from '../base/turns.js';
import { Ledger } from './ledger.js';
import type { Lsp, LspChange } from './model.js';
import type { LogEntry, LspTables } from './queries.js';

const PAGE_ROWS = 500;
const KEPT_CHANGES = 1_000_000;

/** The last entry that a replica has read. A store that was restored gives out the same positions again. */
export type Bookmark = Pick<LogEntry, 'position' | 'json'>;

const BEGINNING: Bookmark = { position: 0, json: '' };

export interface News {
  bookmark: Bookmark;
  /** A draft on the reader's ledger, with the changes in order. */
  draft: Ledger;
}

/**
 * What came after the bookmark; undefined where the log no longer holds that. Outside a transaction an LSP may be newer
 * than its entry, and later news repeats it.
 */
export async function readNews(tables: LspTables, ledger: Ledger, bookmark: Bookmark): Promise<News | undefined> {
  const draft = new Ledger(ledger);
  for (; ; await setImmediate()) {
    const entries = await tables.entries(bookmark.position, PAGE_ROWS);
    const isFull = entries.length === PAGE_ROWS;
    const known = bookmark.position > 0 ? entries.shift() : BEGINNING;
    if (known?.position !== bookmark.position || known.json !== bookmark.json) return undefined;
    for (const { position, id, quiet, json, lsp } of entries) {
      if (position !== bookmark.position + 1) return undefined;
      bookmark = { position, json };
      draft.set(id, lsp === null ? undefined : (JSON.parse(lsp) as Lsp));
      if (!quiet) draft.changes.push(JSON.parse(json) as LspChange);
    }
    if (!isFull) return { bookmark, draft };
  }
}

export async function readAll(tables: LspTables): Promise<{ bookmark: Bookmark; ledger: Ledger }> {
  const bookmark = (await tables.lastEntry()) ?? BEGINNING;
  const ledger = new Ledger();
  for (let after = ''; ; await setImmediate()) {
    const rows = await tables.lspsAfter(after, PAGE_ROWS);
    for (const { id, json } of rows) ledger.set((after = id), JSON.parse(json) as Lsp);
    if (rows.length < PAGE_ROWS) return { bookmark, ledger };
  }
}

/** Stores a draft of the ledger, and returns the bookmark that follows it. */
export async function append(tables: LspTables, bookmark: Bookmark, ledger: Ledger, draft: Ledger): Promise<Bookmark> {
  const touched: [string, Lsp | undefined][] = [];
  const unexplained = new Set<string>();
  await forEachInTurns(draft.touched(), ([id, lsp]) => {
    if (lsp === ledger.get(id)) return;
    touched.push([id, lsp]);
    unexplained.add(id);
  });
  await forEachInTurns(draft.changes, ({ id }) => unexplained.delete(id));

  await inPages(touched, (page) => tables.setLsps(page.map(([id, lsp]) => ({ id, json: lsp && JSON.stringify(lsp) }))));
  const add = (id: string, quiet: boolean, json: string): LogEntry => {
    bookmark = { position: bookmark.position + 1, json };
    return { ...bookmark, id, quiet };
  };
  const addAll = <T>(items: T[], entryOf: (item: T) => LogEntry): Promise<void> =>
    inPages(items, async (page) => {
      await tables.addEntries(page.map(entryOf));
      if (bookmark.position > KEPT_CHANGES) await tables.dropEntries(bookmark.position - KEPT_CHANGES);
    });
  await addAll(draft.changes, (change) => add(change.id, false, JSON.stringify(change)));
  await addAll([...unexplained], (id) => add(id, true, JSON.stringify(randomUUID())));
  return bookmark;
}

async function inPages<T>(items: T[], write: (page: T[]) => Promise<void>): Promise<void> {
  for (let start = 0; start < items.length; start += PAGE_ROWS) {
    if (start > 0) await setImmediate();
    await write(items.slice(start, start + PAGE_ROWS));
  }
}
