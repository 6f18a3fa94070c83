// Maintenance windows. This schedule stores them and tells when they start and end. drain.ts turns the active ones into
// a topology, on which the LSPs' ordinary upkeep moves them off; impact.ts tries the same on a draft, for a preview.
import { randomUUID } from 'node:crypto';
import { CairnError } from '../../base/errors.js';
import { queue } from '../../base/turns.js';
import { type Database, explaining, type Sql } from '../../store/database.js';
import { requireLinks, requireNode } from '../../ted/directory.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { linksInGroups } from '../changes.js';
import { endOf, type Maintenance, type MaintenanceChange, type MaintenancePatch } from './model.js';
import { startOf, type Window, withState } from './model.js';

const MAX_WINDOWS = 1000;
const KEPT_AFTER_END_MS = 30 * 86_400_000;

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

/** The window that the fields describe, with ids for their names, in place of `old` or as a new one. */
export function describeWindow(snapshot: Snapshot, fields: MaintenancePatch, old?: Window): Window {
  const id = old?.id ?? randomUUID();
  const utc = (time?: string | null): string | undefined => (time ? new Date(time).toISOString() : undefined);
  // What it had already need not be in the topology: the work itself may have taken it out.
  const nodes = fields.nodes?.map((name, at) =>
    old?.nodes.includes(name) ? name : requireNode(snapshot, name, `nodes[${at}]`).id,
  );
  const links = new Set<string | undefined>();
  fields.links?.forEach((name, at) => {
    if (old?.links.includes(name)) return void links.add(name);
    for (const link of requireLinks(snapshot, name, `links[${at}]`)) if (!links.has(link.reverse)) links.add(link.id);
  });
  if (fields.srlgs?.some((srlg) => !old?.srlgs.includes(srlg))) linksInGroups(snapshot, fields.srlgs, 'srlgs');

  const window = {
    id,
    name: fields.name ?? old?.name ?? id,
    nodes: [...new Set(nodes ?? old?.nodes)],
    links: fields.links ? ([...links] as string[]) : (old?.links ?? []),
    srlgs: [...new Set(fields.srlgs ?? old?.srlgs)],
    start: utc(fields.start) ?? old?.start ?? new Date().toISOString(),
    end: fields.end === undefined ? old?.end : utc(fields.end),
  };
  if (window.nodes.length + window.links.length + window.srlgs.length === 0)
    refuse('nodes', 'a window needs at least one of nodes, links and srlgs');
  if (!old && endOf(window) <= Date.now()) refuse('end', `${window.end} has passed`);
  if (endOf(window) <= startOf(window)) refuse('end', `${window.end} is not after the start, ${window.start}`);
  return window;
}

/** By id or by name. */
export function requireWindow(windows: Window[], key: string): Window {
  const window = windows.find(({ id }) => id === key) ?? windows.find(({ name }) => name === key);
  if (window) return window;
  throw new CairnError('not-found', `there is no maintenance window with the id or name "${key}"`);
}

export function requireRoomFor(windows: Window[], { id, name }: Window): void {
  const others = windows.filter((other) => other.id !== id);
  if (others.some((other) => other.name === name || other.id === name))
    throw new CairnError('conflict', `name: a maintenance window is called "${name}" already`, { field: 'name' });
  if (others.length >= MAX_WINDOWS)
    throw new CairnError('too-large', `there are ${MAX_WINDOWS} maintenance windows already, which is the limit`);
}

export class Schedule {
  /** Told of what any replica has stored, and of starts and ends. */
  onChange: (change: MaintenanceChange) => void = () => {};
  windows: Window[] = [];
  /** By the stamp that each write gives its row, so that a replica reads only the rows that it lacks. */
  private byStamp = new Map<string, Window>();
  private announced = new Map<string, { window: Window; state: Maintenance['state'] }>();
  private refreshing: Promise<void> | undefined;
  private readonly inTurn = queue();

  /** In place of a store, the refusal says why there is none. */
  constructor(private readonly database: Database | CairnError) {}

  refresh(): Promise<void> {
    const { database } = this;
    return (this.refreshing ??= this.inTurn(async () => {
      this.refreshing = undefined;
      if (database instanceof CairnError) return;
      this.byStamp = await explaining(() => this.read(database.reader));
      this.windows = [...this.byStamp.values()];
      this.announce();
    }));
  }

  /** Stores what `decide` makes of the windows as they are while no other replica writes. */
  save(decide: (windows: Window[]) => Window): Promise<Window> {
    return this.write(async (sql, windows) => {
      const window = decide(windows);
      const expired = windows.filter((other) => endOf(other) < Date.now() - KEPT_AFTER_END_MS);
      requireRoomFor(
        windows.filter((other) => !expired.includes(other)),
        window,
      );
      const ids = [window, ...expired].map(({ id }) => id);
      const row = { id: window.id, stamp: randomUUID(), json: JSON.stringify(window) };
      await sql.deleteFrom('maintenances').where('id', 'in', ids).execute();
      await sql.insertInto('maintenances').values(row).execute();
      return window;
    });
  }

  async delete(key: string): Promise<void> {
    await this.write((sql, windows) =>
      sql.deleteFrom('maintenances').where('id', '=', requireWindow(windows, key).id).execute(),
    );
  }

  /** Tells what has happened since it last did. Call it often, for the starts and ends. */
  announce(): void {
    const before = this.announced;
    const changes: MaintenanceChange[] = [];
    this.announced = new Map();
    for (const window of this.windows) {
      const [maintenance, old] = [withState(window), before.get(window.id)];
      const { state } = maintenance;
      this.announced.set(window.id, { window, state });
      if (old?.window !== window) changes.push({ cause: old ? 'changed' : 'created', maintenance });
      if ((state === 'active') !== (old?.state === 'active'))
        changes.push({ cause: state === 'active' ? 'started' : 'ended', maintenance });
    }
    for (const [id, { window, state }] of before)
      if (!this.announced.has(id)) changes.push({ cause: 'deleted', maintenance: { ...window, state } });
    for (const change of changes) this.onChange(change);
  }

  private async write<T>(work: (sql: Sql, windows: Window[]) => Promise<T>): Promise<T> {
    const { database } = this;
    if (database instanceof CairnError) throw database;
    const result = await explaining(() =>
      database.sql.transaction().execute(async (sql) => {
        await database.lock(sql);
        return work(sql, [...(await this.read(sql)).values()]);
      }),
    );
    // It is stored, whether or not this replica can read it back just now.
    await this.refresh().catch(() => {});
    return result;
  }

  private async read(sql: Sql): Promise<Map<string, Window>> {
    const [known, rows] = [this.byStamp, sql.selectFrom('maintenances').select('stamp').orderBy('id')];
    const stamps = (await rows.execute()).map(({ stamp }) => stamp);
    if (stamps.every((stamp) => known.has(stamp))) return new Map(stamps.map((stamp) => [stamp, known.get(stamp)!]));
    const all = await rows.select('json').execute();
    return new Map(all.map(({ stamp, json }) => [stamp, known.get(stamp) ?? (JSON.parse(json) as Window)]));
  }
}
