import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Kysely, SqliteDialect, SqliteDriver } from 'kysely';
import Sqlite from 'libsql';
import AsyncSqlite from 'libsql/promise';
import { CairnError, messageOf } from '../base/errors.js';
import type { Database } from './database.js';
import { migrate, type Sql, type Tables } from './schema.js';

const STORE_FILE = 'cairn.db';
/** A process that is stopping may hold the store for a moment longer. */
const LOCK_WAIT_MS = 500;
const KEPT_STATEMENTS = 100;

const isBusy = (error: unknown): boolean => (error as { code?: string }).code === 'SQLITE_BUSY';

/** Opens the store in a folder, for this process alone to write; without a folder, a throwaway one. */
export async function openSqlite(folder?: string): Promise<Database> {
  const file = folder === undefined ? ':memory:' : join(folder, STORE_FILE);
  const connections: Sqlite.Database[] = [];
  const connect = (path: string, setUp: string): Sqlite.Database => {
    // SQLite would not say why a file cannot be made.
    if (folder !== undefined && !existsSync(path)) closeSync(openSync(path, 'a'));
    const connection = new Sqlite(path, { timeout: LOCK_WAIT_MS });
    connections.push(connection);
    connection.exec(setUp);
    return connection;
  };
  const disconnect = (): void => {
    while (connections.length > 0) connections.pop()!.close();
  };

  try {
    if (folder !== undefined) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      // The lock is on a file of its own, so that readers and backups can open the store. It ends with the process.
      connect(join(folder, 'cairn.lock'), 'pragma journal_mode = MEMORY; begin exclusive');
    }
    // With FULL, a commit has reached the disk when it returns.
    const writer = connect(file, 'pragma journal_mode = WAL; pragma synchronous = FULL');
    const sql = sqlOn(writer);
    const database: Database = {
      sql,
      reader: sqlOn(folder === undefined ? writer : connect(file, 'pragma query_only = 1')),
      lock: () => Promise.resolve(),
      isShared: () => false,
      isLeader: () => true,
      onNews: () => {},
      close: async () => {
        await sql.destroy();
        try {
          // libsql would leave this until its statements are collected.
          if (writer.open) writer.exec('pragma wal_checkpoint(TRUNCATE)');
        } catch {
          // On a full disk the log stays, and is read at the next start.
        }
        disconnect();
      },
    };
    await migrate(database);
    return database;
  } catch (cause) {
    disconnect();
    const why = isBusy(cause) ? 'another Cairn is using it; give each its own --data' : messageOf(cause);
    throw new CairnError('invalid-config', `cannot open ${file}: ${why}`, { cause });
  }
}

/** Copies the store as it is at one instant, whether or not a Cairn is using it. Returns how many LSPs the copy holds. */
export function backUpSqlite(folder: string, target: string): number {
  const file = join(folder, STORE_FILE);
  const partial = `${target}.${process.pid}.partial`;
  if (existsSync(target)) throw new CairnError('invalid-file', `${target} exists already; choose a new name`);
  let source: Sqlite.Database | undefined;
  try {
    closeSync(openSync(file, 'r'));
    const descriptor = openSync(partial, 'wx', 0o600);
    source = new Sqlite(file, { timeout: LOCK_WAIT_MS });
    source.prepare('vacuum into ?').run([partial]);
    source.prepare('attach ? as copy').run([partial]);
    const [{ count }] = source.prepare('select count(*) as count from copy.lsps').all() as [{ count: number }];
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(partial, target);
    return count;
  } catch (cause) {
    rmSync(partial, { force: true });
    const why = isBusy(cause) ? 'the Cairn that is using it is too old to allow that; stop it first' : messageOf(cause);
    throw new CairnError('invalid-file', `cannot copy ${file} to ${target}: ${why}`, { cause });
  } finally {
    source?.close();
  }
}

function sqlOn(connection: Sqlite.Database): Sql {
  const statements = new Map<string, Sqlite.Statement>();
  const prepare = (text: string): Sqlite.Statement => {
    // On a full disk SQLite rolls back by itself. Kysely's own rollback would then fail, and hide the cause.
    if (text === 'rollback' && !connection.inTransaction) text = 'select 1';
    if (statements.size >= KEPT_STATEMENTS) statements.clear();
    if (!statements.has(text)) statements.set(text, connection.prepare(text));
    return statements.get(text)!;
  };
  const settings = { database: { prepare, close: () => {} } };
  const [dialect, driver] = [new SqliteDialect(settings), new SqliteDriver(settings)];
  // A commit waits for the disk, after a large import for seconds. libsql's other API does it on another thread.
  if (!connection.memory)
    driver.commitTransaction = () => AsyncSqlite.prototype.exec.call(connection, 'commit') as Promise<void>;
  dialect.createDriver = () => driver;
  return new Kysely<Tables>({ dialect });
}
