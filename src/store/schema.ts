// The tables, and the migrations that make them. A migration that has been released never changes.
import { type Kysely, sql } from 'kysely';
import { CairnError } from '../base/errors.js';

/** PostgreSQL gives a bigint as text, so readers pass those through `Number`. */
export interface Tables {
  cairn_schema: { version: number };
  lsps: { id: string; json: string };
  /** Numbered without gaps. It is each LSP's history, and the log from which replicas catch up. */
  lsp_changes: { position: number; lsp_id: string; quiet: number; json: string };
  idempotency_keys: { key: string; fingerprint: string; json: string; time_ms: number };
  /** Each write gives its row a new stamp. */
  maintenances: { id: string; stamp: string; json: string };
  history_steps: {
    step: number;
    time_ms: number;
    version: number;
    stale: number;
    complete: number;
    nodes: number;
    links: number;
    total: number;
    bytes: number;
    first_time_ms: number | null;
  };
  history_records: { key: string; since: number; until: number | null; json: string };
}

export type Sql = Kysely<Tables>;

/** In the SQL that both databases speak. */
const MIGRATIONS: string[][] = [
  [
    'create table lsps (id text primary key, json text not null)',
    'create table lsp_changes (position bigint primary key, lsp_id text not null, json text not null)',
    'create index lsp_changes_by_lsp on lsp_changes (lsp_id, position)',
    'create table idempotency_keys (key text primary key, fingerprint text not null, json text not null, time_ms bigint not null)',
    'create index idempotency_keys_by_time on idempotency_keys (time_ms)',
    `create table history_steps (step bigint primary key, time_ms bigint not null, version bigint not null,
       stale integer not null, complete integer not null, nodes integer not null, links integer not null, total bigint not null)`,
    'create index history_steps_by_time on history_steps (time_ms)',
    'create table history_records (key text not null, since bigint not null, until bigint, json text not null, primary key (key, since))',
    'create index history_records_by_since on history_records (since, key)',
    'create index history_records_by_until on history_records (until, key)',
  ],
  [
    'alter table history_steps add column bytes bigint not null default 0',
    `update history_steps set bytes = written.bytes from (
       select step, sum(coalesce(size, 0)) over (order by step) as bytes from history_steps left join (
         select since, sum(length(key) + length(json)) as size from history_records group by since
       ) as sizes on since = step
     ) as written where written.step = history_steps.step`,
    'alter table history_steps add column first_time_ms bigint',
    'create index history_steps_redated on history_steps (first_time_ms) where first_time_ms is not null',
    'alter table lsp_changes add column quiet integer not null default 0',
    'create table maintenances (id text primary key, stamp text not null, json text not null)',
  ],
];

/** Brings the schema up to date, in one transaction. A schema from a later release is refused and left as it is. */
export async function migrate(database: { sql: Sql; lock(transaction: Sql): Promise<void> }): Promise<void> {
  const versionIn = async (db: Sql): Promise<number> =>
    (await db.selectFrom('cairn_schema').selectAll().execute()).length;
  // With nothing to do, it need not wait for another replica's write.
  if ((await versionIn(database.sql).catch(() => 0)) === MIGRATIONS.length) return;
  await database.sql.transaction().execute(async (transaction) => {
    await database.lock(transaction);
    await sql`create table if not exists cairn_schema (version integer primary key)`.execute(transaction);
    const version = await versionIn(transaction);
    if (version > MIGRATIONS.length) {
      const message = `its schema is version ${version}, and this Cairn knows only ${MIGRATIONS.length}; upgrade Cairn`;
      throw new CairnError('invalid-config', message);
    }
    for (const [index, statements] of MIGRATIONS.entries()) {
      if (index < version) continue;
      for (const statement of statements) await sql.raw(statement).execute(transaction);
      await transaction
        .insertInto('cairn_schema')
        .values({ version: index + 1 })
        .execute();
    }
  });
}
