// LSPs in the store: their present form, the log of their changes, and the keys that make a retry safe.
import type { Lsp, LspChange } from './model.js';
import { type Database, explaining, type Sql } from '../store/database.js';

const PAGE_ROWS = 500;
const KEPT_CHANGES = 1_000_000;
const KEY_LIFETIME_MS = 24 * 3_600_000;

type Pause = () => Promise<void>;

export interface News {
  position: number;
  /** Undefined for one that was deleted. */
  lsps: Map<string, Lsp | undefined>;
  changes: LspChange[];
  /** The log did not reach back far enough, so `lsps` is all that there is. */
  isWhole: boolean;
}

function* pagesOf<T>(items: T[]): Iterable<T[]> {
  for (let start = 0; start < items.length; start += PAGE_ROWS) yield items.slice(start, start + PAGE_ROWS);
}

/** The statements of one transaction, during which no other replica writes. */
export class LspWriter {
  constructor(private readonly sql: Sql) {}

  /** What came after a position in the log. Outside a transaction a row may be newer still; later news repeats it. */
  async since(known: number, pause: Pause): Promise<News> {
    const news: News = { position: known, lsps: new Map(), changes: [], isWhole: false };
    for (;;) {
      const rows = await this.sql
        .selectFrom('lsp_changes')
        .leftJoin('lsps', 'lsps.id', 'lsp_id')
        .select(['position', 'lsp_id', 'lsp_changes.json as change', 'lsps.json as lsp'])
        .where('position', '>', news.position)
        .orderBy('position')
        .limit(PAGE_ROWS)
        .execute();
      if (rows.length === 0) return news;
      const isLong = known === 0 && rows.length === PAGE_ROWS;
      if (isLong || Number(rows[0]!.position) !== news.position + 1) return this.whole(pause);
      for (const { lsp_id: id, change, lsp } of rows) {
        news.changes.push(JSON.parse(change) as LspChange);
        news.lsps.set(id, lsp === null ? undefined : (JSON.parse(lsp) as Lsp));
      }
      news.position += rows.length;
      await pause();
    }
  }

  async append(position: number, changes: LspChange[], lsps: [string, Lsp | undefined][], pause: Pause): Promise<void> {
    if (changes.length === 0) return;
    for (const page of pagesOf(lsps)) {
      await this.sql
        .deleteFrom('lsps')
        .where(
          'id',
          'in',
          page.map(([id]) => id),
        )
        .execute();
      const rows = page.flatMap(([id, lsp]) => (lsp ? { id, json: JSON.stringify(lsp) } : []));
      if (rows.length > 0) await this.sql.insertInto('lsps').values(rows).execute();
      await pause();
    }
    for (const page of pagesOf(changes)) {
      const rows = page.map((change) => ({ position: ++position, lsp_id: change.id, json: JSON.stringify(change) }));
      await this.sql.insertInto('lsp_changes').values(rows).execute();
      await pause();
    }
    await this.sql
      .deleteFrom('lsp_changes')
      .where('position', '<=', position - KEPT_CHANGES)
      .execute();
  }

  recall(key: string): Promise<{ fingerprint: string; json: string } | undefined> {
    const keys = this.sql.selectFrom('idempotency_keys').select(['fingerprint', 'json']);
    return keys.where('key', '=', key).executeTakeFirst();
  }

  async remember(key: string, fingerprint: string, json: string): Promise<void> {
    await this.sql
      .deleteFrom('idempotency_keys')
      .where('time_ms', '<', Date.now() - KEY_LIFETIME_MS)
      .execute();
    await this.sql.insertInto('idempotency_keys').values({ key, fingerprint, json, time_ms: Date.now() }).execute();
  }

  private async whole(pause: Pause): Promise<News> {
    const last = await this.sql
      .selectFrom('lsp_changes')
      .select('position')
      .orderBy('position', 'desc')
      .limit(1)
      .executeTakeFirstOrThrow();
    const lsps: News['lsps'] = new Map();
    for (let after = ''; ; await pause()) {
      const rows = await this.sql
        .selectFrom('lsps')
        .selectAll()
        .where('id', '>', after)
        .orderBy('id')
        .limit(PAGE_ROWS)
        .execute();
      for (const { id, json } of rows) lsps.set((after = id), JSON.parse(json) as Lsp);
      if (rows.length < PAGE_ROWS) return { position: Number(last.position), lsps, changes: [], isWhole: true };
    }
  }
}

export class LspStore {
  constructor(private readonly database: Database) {}

  since(known: number, pause: Pause): Promise<News> {
    return explaining(() => new LspWriter(this.database.sql).since(known, pause));
  }

  transaction<T>(work: (writer: LspWriter) => Promise<T>): Promise<T> {
    return explaining(() =>
      this.database.sql.transaction().execute(async (transaction) => {
        await this.database.lock(transaction);
        return work(new LspWriter(transaction));
      }),
    );
  }

  /** One LSP's changes, backwards from a position in the log. */
  async history(id: string, from: number, limit: number): Promise<{ position: number; change: LspChange }[]> {
    const changes = this.database.sql.selectFrom('lsp_changes').selectAll().where('lsp_id', '=', id);
    const rows = await explaining(() =>
      changes.where('position', '<=', from).orderBy('position', 'desc').limit(limit).execute(),
    );
    return rows.map(({ position, json }) => ({ position: Number(position), change: JSON.parse(json) as LspChange }));
  }
}
