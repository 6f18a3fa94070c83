import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely, PostgresDialect, sql as statement } from 'kysely';
import pg from 'pg';
import { CairnError, messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { Database } from './database.js';
import { migrate, type Tables } from './schema.js';

/** Advisory locks, which PostgreSQL releases when their holder's connection ends. */
const WRITE_LOCK = 3630_0001;
const LEADER_LOCK = 3630_0002;
const CHANNEL = 'cairn_lsps';
const ELECTION_MS = 500;
const CONNECT_MS = 3000;
/** How long a replica that has fallen silent may stay the leader. */
const SILENCE_MS = 10_000;
/** How long it may keep the write lock; a large import needs much of this. */
const WRITE_MS = 120_000;

export async function openPostgres(connectionString: string, log: Log): Promise<Database> {
  const settings = {
    connectionString,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    application_name: 'cairn',
  };
  const pool = new pg.Pool({
    ...settings,
    max: 4,
    query_timeout: WRITE_MS,
    idle_in_transaction_session_timeout: WRITE_MS,
  });
  // A lost connection also fails the next query, which is where it is dealt with.
  const ignore = (): void => {};
  const pooled = new Set<pg.Client>();
  pool.on('error', ignore).on('connect', (client) => pooled.add(client.on('error', ignore)));
  pool.on('remove', (client) => pooled.delete(client));
  const sql = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });

  const stopping = new AbortController();
  const pause = (): Promise<unknown> => sleep(ELECTION_MS, null, { signal: stopping.signal }).catch(ignore);
  let [isConnected, isLeader] = [true, false];
  let tell = ignore;

  /** One connection listens for notices and stands for election. Its queries double as its heartbeat. */
  async function watch(): Promise<void> {
    const client = new pg.Client({ ...settings, query_timeout: SILENCE_MS / 2 });
    client.on('error', () => (isLeader = false)).on('notification', () => tell());
    try {
      await client.connect();
      await client.query(`set idle_session_timeout = ${SILENCE_MS}; listen ${CHANNEL}`);
      if (!isConnected) log.info({}, 'the database is back');
      isConnected = true;
      tell();
      for (; !stopping.signal.aborted; await pause()) {
        const { rows } = await client.query<{ won: boolean }>(
          isLeader ? 'select true as won' : `select pg_try_advisory_lock(${LEADER_LOCK}) as won`,
        );
        if (rows[0]!.won && !isLeader) log.info({}, 'elected to repair LSPs and record history');
        isLeader = rows[0]!.won;
      }
    } catch (error) {
      if (isConnected) log.warn({}, `the database is away, and LSPs cannot change: ${messageOf(error)}`);
      isConnected = false;
      // They may be as silent as this one was, and a query on one would hold up every other.
      for (const other of pooled) void other.end().catch(ignore);
    } finally {
      isLeader = false;
      void client.end().catch(ignore);
    }
  }

  let watching = Promise.resolve();
  const database: Database = {
    sql,
    lock: async (transaction) =>
      void (await statement`select pg_advisory_xact_lock(${WRITE_LOCK}), pg_notify(${CHANNEL}, '')`.execute(
        transaction,
      )),
    isShared: () => isConnected,
    isLeader: () => isLeader,
    onNews: (listener) => (tell = listener),
    close: async () => {
      stopping.abort();
      await Promise.all([watching, sql.destroy()]);
    },
  };
  try {
    await migrate(database);
  } catch (cause) {
    await database.close();
    // The URL may hold a password, so it is not repeated.
    throw new CairnError(
      'invalid-config',
      `cannot open the database: ${messageOf(cause) || (cause as { code?: string }).code}`,
      { cause },
    );
  }
  watching = (async () => {
    for (; !stopping.signal.aborted; await pause()) await watch();
  })();
  return database;
}
