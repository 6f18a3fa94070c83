import { setTimeout as sleep } from 'node:timers/promises';
import { CompiledQuery, Kysely, PostgresDialect, sql as statement } from 'kysely';
import pg from 'pg';
import { CairnError, messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { Database } from './database.js';
import { Candidacy, requireOwnSessions } from './election.js';
import { migrate, type Tables } from './schema.js';

const WRITE_LOCK = 3630_0001;
const CHANNEL = 'cairn_lsps';
const ELECTION_MS = 500;
const CONNECT_MS = 3000;
/** How long a replica that has fallen silent may stay the leader. */
const SILENCE_MS = 10_000;
/** How long it may keep the write lock; a large import needs much of this. */
const WRITE_MS = 120_000;

/**
 * As statements, since poolers refuse them as start-up parameters. A writer must see what was committed while it waited
 * for the lock, and a commit must be on disk when it returns, whatever the server's defaults are.
 */
const SESSION_SETTINGS = `set default_transaction_isolation = 'read committed';
  set idle_in_transaction_session_timeout = ${WRITE_MS};
  select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') = 'off'`;

/** The URL may hold a password, so it is never repeated. */
const causeOf = (error: unknown): string => messageOf(error) || String((error as { code?: string }).code);

/** Whether waiting may mend it: no connection, or a server that is full, starting, stopping or still a standby. */
function isPassing(error: unknown): boolean {
  if (error instanceof pg.DatabaseError)
    return /^(08|53300|57P|25006)/.test(error.code ?? '') && !/auth|not allowed|no such/.test(error.message);
  const { syscall, errors } = error as { syscall?: string; errors?: unknown[] };
  return errors?.some(isPassing) ?? (syscall ? syscall !== 'open' : /timeout|terminated/.test(messageOf(error)));
}

/** Waits for a database that is away. `isInSync` says whether this replica knows the network well enough to lead. */
export async function openPostgres(connectionString: string, log: Log, isInSync = () => true): Promise<Database> {
  const settings = {
    connectionString,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    application_name: 'cairn',
  };
  // A lost connection also fails the next query, which is where it is dealt with.
  const ignore = (): void => {};
  const pool = new pg.Pool({ ...settings, max: 6, query_timeout: WRITE_MS });
  const pooled = new Set<pg.Client>();
  pool.on('error', ignore).on('connect', (client) => pooled.add(client.on('error', ignore)));
  pool.on('remove', (client) => pooled.delete(client));
  const sql = new Kysely<Tables>({
    dialect: new PostgresDialect({
      pool,
      onCreateConnection: async (connection) =>
        void (await connection.executeQuery(CompiledQuery.raw(SESSION_SETTINGS))),
    }),
  });

  const stopping = new AbortController();
  const pause = (): Promise<unknown> => sleep(ELECTION_MS, null, { signal: stopping.signal }).catch(ignore);
  let isConnected = true;
  let candidacy: Candidacy | undefined;
  const listeners: (() => void)[] = [];
  const tell = (): void => listeners.forEach((listener) => listener());

  /** What answers may have been restored, or put behind a pooler, since the last time: each connection checks anew. */
  async function connect(): Promise<pg.Client> {
    const newClient = (): pg.Client =>
      new pg.Client({ ...settings, query_timeout: SILENCE_MS / 2 }).on('error', ignore);
    const [client, witness] = [newClient(), newClient()];
    try {
      await Promise.all([client.connect(), witness.connect()]);
      await requireOwnSessions(client, witness);
      await migrate(database);
      return client;
    } catch (error) {
      void client.end().catch(ignore);
      throw error;
    } finally {
      void witness.end().catch(ignore);
    }
  }

  /** One connection listens for notices and stands for election. */
  async function watch(client: pg.Client): Promise<void> {
    try {
      client.on('error', () => (candidacy = undefined)).on('notification', tell);
      await client.query(`set idle_session_timeout = ${SILENCE_MS}; listen ${CHANNEL}`);
      if (!isConnected) log.info({}, 'the database is back');
      isConnected = true;
      const own = (candidacy = new Candidacy(client));
      for (; !stopping.signal.aborted; await pause()) {
        // A restore sends no notice.
        tell();
        const wasLeader = own.isLeader;
        await own.renew(isInSync());
        if (own.isLeader && !wasLeader) log.info({}, 'elected to repair LSPs and record history');
        if (wasLeader && !own.isLeader) log.warn({}, 'out of sync with the network, so another replica takes the lead');
      }
    } finally {
      candidacy = undefined;
      void client.end().catch(ignore);
    }
  }

  function noteAbsence(error: unknown, consequence: string): void {
    if (isConnected) log.warn({}, `the database is away, ${consequence}: ${causeOf(error)}`);
    isConnected = false;
    // They may be as silent as this one was, and a query on one would hold up every other.
    for (const other of pooled) void other.end().catch(ignore);
  }

  let watching = Promise.resolve();
  const database: Database = {
    sql,
    reader: sql,
    lock: async (transaction) =>
      void (await statement`select pg_advisory_xact_lock(${WRITE_LOCK}), pg_notify(${CHANNEL}, '')`.execute(
        transaction,
      )),
    isShared: () => isConnected,
    isLeader: () => candidacy?.isLeader ?? false,
    onNews: (listener) => listeners.push(listener),
    close: async () => {
      stopping.abort();
      await Promise.all([watching, sql.destroy()]);
    },
  };

  let first: pg.Client | undefined;
  while (!first) {
    try {
      first = await connect();
    } catch (cause) {
      if (!isPassing(cause)) {
        await database.close();
        throw new CairnError('invalid-config', `cannot open the database: ${causeOf(cause)}`, { cause });
      }
      noteAbsence(cause, 'and Cairn waits for it');
      await pause();
    }
  }
  watching = (async () => {
    for (; !stopping.signal.aborted; first = undefined, await pause()) {
      try {
        await watch(first ?? (await connect()));
      } catch (error) {
        noteAbsence(error, 'and LSPs cannot change');
      }
    }
  })();
  return database;
}
