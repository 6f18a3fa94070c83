import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { CairnError, messageOf } from '../base/errors.js';
import type { Database } from './database.js';
import { migrate, type Tables } from './schema.js';

/** A process that is stopping may hold the file for a moment longer. */
const LOCK_WAIT_MS = 500;

/** Opens the store in a folder, for this process alone; without a folder, a throwaway one. */
export async function openSqlite(folder?: string): Promise<Database> {
  const file = folder === undefined ? ':memory:' : join(folder, 'cairn.db');
  let connection: Sqlite.Database | undefined;
  try {
    if (folder !== undefined) mkdirSync(folder, { recursive: true, mode: 0o700 });
    connection = new Sqlite(file, { timeout: LOCK_WAIT_MS });
    // With FULL, a commit has reached the disk when it returns.
    for (const pragma of ['locking_mode = EXCLUSIVE', 'journal_mode = WAL', 'synchronous = FULL'])
      connection.pragma(pragma);
    const sql = new Kysely<Tables>({ dialect: new SqliteDialect({ database: tolerant(connection) }) });
    const database: Database = {
      sql,
      lock: () => Promise.resolve(),
      isShared: () => false,
      isLeader: () => true,
      onNews: () => {},
      close: () => sql.destroy(),
    };
    await migrate(database);
    return database;
  } catch (cause) {
    connection?.close();
    const isTaken = (cause as { code?: string }).code === 'SQLITE_BUSY';
    const why = isTaken ? 'another Cairn is using it; give each its own --data' : messageOf(cause);
    throw new CairnError('invalid-config', `cannot open ${file}: ${why}`, { cause });
  }
}

/** On a full disk SQLite rolls back by itself. Kysely's own rollback would then fail, and hide the cause. */
function tolerant(connection: Sqlite.Database) {
  return {
    close: () => connection.close(),
    prepare: (text: string) => connection.prepare(text === 'rollback' && !connection.inTransaction ? 'select 1' : text),
  };
}
