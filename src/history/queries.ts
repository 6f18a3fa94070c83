// The topology's past, as rows that are each valid for a range of steps. Every statement here touches few rows.
import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from '../store/database.js';
import type { Tables } from '../store/schema.js';

/** One transaction's worth of changes. A large change takes several steps, and readers see it once it is complete. */
export interface Step {
  step: number;
  timeMs: number;
  version: number;
  stale: boolean;
  complete: boolean;
  /** How many changed in the whole moment. */
  nodes: number;
  links: number;
  /** The changes written by all steps so far, pruned ones included. */
  total: number;
  /** Their size, likewise. */
  bytes: number;
  /** The time that it had before a clock that was behind it moved it. */
  firstTimeMs?: number;
}

/** Of all states that are this old, or that follow this little writing, only the last is kept. */
export type Horizon = Pick<Step, 'timeMs' | 'total' | 'bytes'>;

export interface StoredRecord {
  key: string;
  /** Absent for a removal. */
  json?: string;
}

const PAGE_ROWS = 500;

export class HistoryStore {
  constructor(private readonly database: Pick<Database, 'sql' | 'reader'>) {}

  private get steps() {
    return this.database.reader.selectFrom('history_steps').selectAll();
  }

  async step(step: number): Promise<Step | undefined> {
    const row = await this.steps.where('step', '=', step).executeTakeFirst();
    return row && toStep(row);
  }

  async edge(which: 'oldest' | 'newest'): Promise<Step | undefined> {
    const order = which === 'oldest' ? 'asc' : 'desc';
    const row = await this.steps.orderBy('step', order).limit(1).executeTakeFirst();
    return row && toStep(row);
  }

  /** Backwards from a time. */
  async completeSteps(untilMs: number, limit: number): Promise<Step[]> {
    const query = this.steps.where('complete', '=', 1);
    return (await query.where('time_ms', '<=', untilMs).orderBy('time_ms', 'desc').limit(limit).execute()).map(toStep);
  }

  /** Fails, and writes nothing, if another replica has taken the step's number. */
  async append(
    { timeMs, stale, complete, ...counts }: Omit<Step, 'firstTimeMs'>,
    records: StoredRecord[],
  ): Promise<void> {
    const { step } = counts;
    const keys = records.map(({ key }) => key);
    const rows = records.flatMap(({ key, json }) => (json === undefined ? [] : [{ key, json, since: step }]));
    await this.database.sql.transaction().execute(async (db) => {
      await db
        .insertInto('history_steps')
        .values({ ...counts, time_ms: timeMs, stale: +stale, complete: +complete })
        .execute();
      if (keys.length > 0) {
        await db
          .updateTable('history_records')
          .set({ until: step })
          .where('until', 'is', null)
          .where('key', 'in', keys)
          .execute();
      }
      if (rows.length > 0) await db.insertInto('history_records').values(rows).execute();
    });
  }

  /** The edits, page by page and in order, that turn the state after one step into that after another. 0 is empty. */
  async *edits(from: number, to: number): AsyncGenerator<StoredRecord[]> {
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const [leaving, arriving] = from < to ? (['until', 'since'] as const) : (['since', 'until'] as const);
    if (from > 0) yield* this.rowsBounded(leaving, low, high, from, false);
    yield* this.rowsBounded(arriving, low, high, to, true);
  }

  /** The rows that hold at a step, among those whose one end lies in (low, high]. */
  private async *rowsBounded(end: 'since' | 'until', low: number, high: number, step: number, withJson: boolean) {
    const holds = sql<boolean>`since <= ${step} and (until is null or until > ${step})`;
    const json = sql<string | null>`case when ${holds} then ${withJson ? sql.ref('json') : sql.lit('')} end`;
    for (let after = [low + 1, '']; ;) {
      const rows = await this.database.reader
        .selectFrom('history_records')
        .select(['key', sql.ref<number>(end).as('position'), json.as('json')])
        .where(sql<boolean>`(${sql.ref(end)}, key) > (${after[0]}, ${after[1]})`)
        .where(end, '<=', high)
        .orderBy(end)
        .orderBy('key')
        .limit(PAGE_ROWS)
        .execute();
      yield rows.flatMap(({ key, json }) => (json === null ? [] : [{ key, json: withJson ? json : undefined }]));
      if (rows.length < PAGE_ROWS) return;
      after = [rows.at(-1)!.position, rows.at(-1)!.key];
    }
  }

  /** A record's versions, backwards from a step. A time is absent where its step was pruned or is yet to come. */
  async versions(
    key: string,
    step: number,
    limit: number,
  ): Promise<{ json: string; sinceMs?: number; untilMs?: number }[]> {
    const rows = await this.database.reader
      .selectFrom('history_records')
      .leftJoin('history_steps as first', 'first.step', 'since')
      .leftJoin('history_steps as last', (join) => join.onRef('last.step', '=', 'until').on('last.step', '<=', step))
      .select(['json', 'first.time_ms as sinceMs', 'last.time_ms as untilMs'])
      .where('key', '=', key)
      .where('since', '<=', step)
      .orderBy('since', 'desc')
      .limit(limit)
      .execute();
    const optional = (value: number | null): number | undefined => (value === null ? undefined : Number(value));
    return rows.map(({ json, sinceMs, untilMs }) => ({ json, sinceMs: optional(sinceMs), untilMs: optional(untilMs) }));
  }

  /** Every step from the first that is dated after this time, or that has been redated. */
  async doubtfulSteps(timeMs: number): Promise<Step[]> {
    const { first } = await this.database.reader
      .selectFrom('history_steps')
      .select(({ fn }) => fn.min('step').as('first'))
      .where((where) => where('time_ms', '>', timeMs).or('first_time_ms', 'is not', null))
      .executeTakeFirstOrThrow();
    const steps: Step[] = [];
    for (let from = Number(first ?? 0); from > 0; await setImmediate()) {
      const page = (await this.steps.where('step', '>=', from).orderBy('step').limit(PAGE_ROWS).execute()).map(toStep);
      steps.push(...page);
      from = (page[PAGE_ROWS - 1]?.step ?? -1) + 1;
    }
    return steps;
  }

  async setTimes(steps: Pick<Step, 'step' | 'timeMs' | 'firstTimeMs'>[]): Promise<void> {
    await this.database.sql.transaction().execute(async (db) => {
      for (const [index, { step, timeMs, firstTimeMs = null }] of steps.entries()) {
        const times = { time_ms: timeMs, first_time_ms: firstTimeMs };
        await db.updateTable('history_steps').set(times).where('step', '=', step).execute();
        if (index % 100 === 0) await setImmediate();
      }
    });
  }

  async forgetFirstTimes(untilMs: number): Promise<void> {
    const steps = this.database.sql.updateTable('history_steps');
    await steps.set({ first_time_ms: null }).where('first_time_ms', '<=', untilMs).execute();
  }

  /** Drops a page of what lies beyond the horizon. Returns whether there may be more to drop. */
  async prune(limit: Horizon): Promise<boolean> {
    const db = this.database.sql;
    const oldest = (await this.steps.where('complete', '=', 1).orderBy('step').limit(PAGE_ROWS).execute()).map(toStep);
    const isOld = ({ timeMs, firstTimeMs = timeMs, total, bytes }: Step): boolean =>
      firstTimeMs <= limit.timeMs || total <= limit.total || bytes <= limit.bytes;
    const horizon = oldest.findLast(isOld)?.step;
    if (horizon === undefined) return false;
    // Steps go first, so that no reader is offered a state whose rows are going.
    await db.deleteFrom('history_steps').where('step', '<', horizon).execute();
    const ended = db.selectFrom('history_records').select(['key', 'since']).where('until', '<=', horizon);
    const { numDeletedRows } = await db
      .deleteFrom('history_records')
      .where(sql<boolean>`(key, since) in ${ended.limit(PAGE_ROWS)}`)
      .executeTakeFirstOrThrow();
    return numDeletedRows > 0 || horizon > oldest[0]!.step;
  }
}

/** PostgreSQL gives 64-bit integers as text. */
function toStep(row: Tables['history_steps']): Step {
  return {
    step: Number(row.step),
    timeMs: Number(row.time_ms),
    version: Number(row.version),
    stale: Number(row.stale) === 1,
    complete: Number(row.complete) === 1,
    nodes: Number(row.nodes),
    links: Number(row.links),
    total: Number(row.total),
    bytes: Number(row.bytes),
    firstTimeMs: row.first_time_ms === null ? undefined : Number(row.first_time_ms),
  };
}
