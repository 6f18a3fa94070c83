// LSPs in the store: their present form, the log of their changes, and the keys that make a retry safe.
import { type Database, explaining, type Sql } from '../store/database.js';
import type { LspChange } from './model.js';

const KEY_LIFETIME_MS = 24 * 3_600_000;

export interface LogEntry {
  position: number;
  id: string;
  /** It tells other replicas to read the LSP again, and is no part of its history. */
  quiet: boolean;
  json: string;
}

/** One statement to a method, each on few rows. */
export class LspTables {
  constructor(private readonly sql: Sql) {}

  /** From a position on, each with its LSP as it is now. */
  async entries(from: number, limit: number): Promise<(LogEntry & { lsp: string | null })[]> {
    const rows = await this.sql
      .selectFrom('lsp_changes')
      .leftJoin('lsps', 'lsps.id', 'lsp_id')
      .select(['position', 'lsp_id as id', 'quiet', 'lsp_changes.json as json', 'lsps.json as lsp'])
      .where('position', '>=', from)
      .orderBy('position')
      .limit(limit)
      .execute();
    return rows.map((row) => ({ ...row, position: Number(row.position), quiet: row.quiet === 1 }));
  }

  async lastEntry(): Promise<Pick<LogEntry, 'position' | 'json'> | undefined> {
    const entries = this.sql.selectFrom('lsp_changes').select(['position', 'json']);
    const row = await entries.orderBy('position', 'desc').limit(1).executeTakeFirst();
    return row && { position: Number(row.position), json: row.json };
  }

  async addEntries(entries: LogEntry[]): Promise<void> {
    const rows = entries.map(({ position, id, quiet, json }) => ({ position, lsp_id: id, quiet: +quiet, json }));
    await this.sql.insertInto('lsp_changes').values(rows).execute();
  }

  async dropEntries(upTo: number): Promise<void> {
    await this.sql.deleteFrom('lsp_changes').where('position', '<=', upTo).execute();
  }

  /** One LSP's changes, backwards from a position in the log. */
  async history(id: string, from: number, limit: number): Promise<{ position: number; change: LspChange }[]> {
    const changes = this.sql.selectFrom('lsp_changes').selectAll().where('lsp_id', '=', id).where('quiet', '=', 0);
    const rows = await changes.where('position', '<=', from).orderBy('position', 'desc').limit(limit).execute();
    return rows.map(({ position, json }) => ({ position: Number(position), change: JSON.parse(json) as LspChange }));
  }

  lspsAfter(id: string, limit: number): Promise<{ id: string; json: string }[]> {
    return this.sql.selectFrom('lsps').selectAll().where('id', '>', id).orderBy('id').limit(limit).execute();
  }

  /** One without `json` is deleted. */
  async setLsps(lsps: { id: string; json?: string }[]): Promise<void> {
    const ids = lsps.map(({ id }) => id);
    const rows = lsps.flatMap(({ id, json }) => (json === undefined ? [] : { id, json }));
    await this.sql.deleteFrom('lsps').where('id', 'in', ids).execute();
    if (rows.length > 0) await this.sql.insertInto('lsps').values(rows).execute();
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
}

export class LspStore {
  constructor(private readonly database: Database) {}

  /** It waits for no write. */
  read<T>(work: (tables: LspTables) => Promise<T>): Promise<T> {
    return explaining(() => work(new LspTables(this.database.reader)));
  }

  /** No other replica writes meanwhile. */
  transaction<T>(work: (tables: LspTables) => Promise<T>): Promise<T> {
    return explaining(() =>
      this.database.sql.transaction().execute(async (transaction) => {
        await this.database.lock(transaction);
        return work(new LspTables(transaction));
      }),
    );
  }
}
