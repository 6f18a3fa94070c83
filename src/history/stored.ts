import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { queue } from '../base/turns.js';
import { explaining } from '../store/database.js';
import { CLOCK_TOLERANCE_MS, redate } from './clock.js';
import type { HistoryStore, Step, StoredRecord } from './queries.js';
import type { Link, Node } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import { nodeOfGroup, type PrefixGroup } from '../ted/prefixes.js';
import { Snapshot, type SnapshotEdit } from '../ted/snapshot.js';
import type { Archive, LinkVersion, Moment } from './archive.js';

const RECORDS_IN_STEP = 250;
const COMPARED_IN_SLICE = 2000;
/** After each step of a large change, writing rests for this many times as long as the step took. */
const REST = 3;

type Kind = 'node' | 'link' | 'prefixes';
type Edit = { kind: Kind; id: string; record?: Node | Link | PrefixGroup };

/** As JSON, since PostgreSQL's text cannot hold every character that an id may. */
const keyOf = (kind: Kind, id: string): string => JSON.stringify([kind, id]);

interface State {
  /** Absent for the empty state, before the first step. */
  step?: Pick<Step, 'step' | 'timeMs' | 'bytes'>;
  snapshot: Snapshot;
}

export interface Bounds {
  keepFromMs: number;
  maxChanges: number;
  maxBytes: number;
}

const emptyState = (): State => ({ snapshot: Snapshot.of() });

/** By more than the number, which a database that was restored gives out again. */
const isSameStep = (a: State['step'], b: State['step']): boolean =>
  a?.step === b?.step && a?.timeMs === b?.timeMs && a?.bytes === b?.bytes;

/** The history in the store. Any replica may read it while one of them records, and no read waits for a write. */
export class StoredArchive implements Archive {
  /** The store's newest state, when this process last recorded. */
  private mirror = emptyState();
  /** The same, as the TED gave it: while no one else has written since, the next change is found cheaply. */
  private recorded: State | undefined;
  /** Other states are reached from a known one, by the rows that differ. */
  private lastAsked: State | undefined;
  private readonly inTurn = queue();

  constructor(
    private readonly store: HistoryStore,
    private readonly adminGroupNames: ReadonlyMap<string, number> = new Map(),
  ) {}

  /** Stores what differs from the newest stored state, and returns how many nodes and links did. One call at a time. */
  async record(timeMs: number, snapshot: Snapshot, signal?: AbortSignal): Promise<number> {
    const newest = await this.store.edge('newest');
    this.mirror = await this.reach(newest, this.mirror, signal);
    const known = this.recorded && isSameStep(this.recorded.step, newest) ? this.recorded : this.mirror;
    const edits = await editsBetween(known.snapshot, snapshot);
    const isNews = edits.length > 0 || (newest !== undefined && (!newest.complete || newest.stale !== snapshot.stale));
    // Clocks differ a little between replicas.
    if (isNews) await this.write(Math.max(timeMs, (newest?.timeMs ?? 0) + 1), snapshot, edits, newest, signal);
    this.recorded = { step: this.mirror.step, snapshot };
    return edits.length;
  }

  /** Brings the stored times in line with a clock that may have been set since they were written. */
  async adoptClock(nowMs: number): Promise<void> {
    await this.store.setTimes(redate(await this.store.doubtfulSteps(nowMs + CLOCK_TOLERANCE_MS), nowMs));
  }

  /** The clock has run up to this time, so no moment that it found too late can have its first time back. */
  confirmClock(nowMs: number): Promise<void> {
    return this.store.forgetFirstTimes(nowMs);
  }

  async prune({ keepFromMs, maxChanges, maxBytes }: Bounds, signal?: AbortSignal): Promise<void> {
    const { total = 0, bytes = 0 } = (await this.store.edge('newest')) ?? {};
    const horizon = { timeMs: keepFromMs, total: total - maxChanges, bytes: bytes - maxBytes };
    while (await this.store.prune(horizon)) await sleep(5, null, { signal });
  }

  async beginningMs(): Promise<number | undefined> {
    return (await explaining(() => this.store.edge('oldest')))?.timeMs;
  }

  snapshotAt(timeMs: number): Promise<Snapshot | undefined> {
    const travel = async (): Promise<Snapshot | undefined> => {
      const [wanted] = await this.store.completeSteps(timeMs, 1);
      if (!wanted) return undefined;
      const { lastAsked, mirror } = this;
      if (lastAsked && isSameStep(lastAsked.step, wanted)) return lastAsked.snapshot.withPrefixesApart();
      const distance = ({ step }: State): number => Math.abs((step?.step ?? Infinity) - wanted.step);
      const reached = await this.reach(
        wanted,
        lastAsked && distance(lastAsked) < distance(mirror) ? lastAsked : mirror,
      );
      if (!(await this.isStored(wanted))) return undefined;
      const { version, stale } = wanted;
      const snapshot = reached.snapshot.with({ version, stale, adminGroupNames: this.adminGroupNames });
      this.lastAsked = { step: wanted, snapshot };
      // Release 0.1 stored a node's prefixes in its own row.
      return snapshot.withPrefixesApart();
    };
    // In turn, since each may build a whole network.
    return this.inTurn(() => explaining(travel));
  }

  async moments(untilMs: number, limit: number): Promise<Moment[]> {
    const steps = await explaining(() => this.store.completeSteps(untilMs, limit));
    return steps.map(({ timeMs, version, nodes, links }) => ({
      timeMs,
      version,
      changedNodes: nodes,
      changedLinks: links,
    }));
  }

  linkVersions(id: string, untilMs: number, limit: number): Promise<LinkVersion[]> {
    return explaining(async () => {
      const [last] = await this.store.completeSteps(untilMs, 1);
      if (!last) return [];
      const beginningMs = (await this.beginningMs())!;
      const rows = await this.store.versions(keyOf('link', id), last.step, limit);
      const versions = rows.flatMap(({ json, sinceMs = beginningMs, untilMs: endMs }, index): LinkVersion[] => {
        const version = { timeMs: sinceMs, link: JSON.parse(json) as Link };
        return endMs === undefined || endMs === rows[index - 1]?.sinceMs ? [version] : [{ timeMs: endMs }, version];
      });
      return versions.filter(({ timeMs }, index) => timeMs !== versions[index - 1]?.timeMs).slice(0, limit);
    });
  }

  private async isStored(step: State['step']): Promise<boolean> {
    return !step || isSameStep(step, await this.store.step(step.step));
  }

  private async reach(step: State['step'], from: State, signal?: AbortSignal): Promise<State> {
    if (!step) return emptyState();
    if (isSameStep(step, from.step)) return from;
    let { snapshot } = from;
    for await (const page of this.store.edits(from.step?.step ?? 0, step.step)) {
      snapshot = snapshot.with(toSnapshotEdit(page.map(decode)));
      await setImmediate(null, { signal });
    }
    // Where the starting point was pruned, or lost in a restore, the rows do not lead on from it.
    return (await this.isStored(from.step)) ? { step, snapshot } : this.reach(step, emptyState(), signal);
  }

  private async write(timeMs: number, snapshot: Snapshot, edits: Edit[], newest?: Step, signal?: AbortSignal) {
    const links = edits.filter(({ kind }) => kind === 'link').length;
    // A node changes when its prefixes do.
    const nodes = new Set(
      edits.flatMap(({ kind, id }) => (kind === 'link' ? [] : kind === 'node' ? id : nodeOfGroup(id))),
    ).size;
    const moment = { timeMs, version: snapshot.version, stale: snapshot.stale, nodes, links };
    let { step = 0, total = 0, bytes = 0 } = newest ?? {};
    for (let start = 0, complete = false; !complete; start += RECORDS_IN_STEP) {
      const startedMs = performance.now();
      const slice = edits.slice(start, start + RECORDS_IN_STEP);
      const records = slice.map(encode);
      complete = start + RECORDS_IN_STEP >= edits.length;
      total += Math.max(1, slice.length);
      for (const { key, json = '' } of records) bytes += Buffer.byteLength(key) + Buffer.byteLength(json);
      const written = { ...moment, step: ++step, complete, total, bytes };
      await this.store.append(written, records);
      const { nodes, links, prefixes } = this.mirror.snapshot.with(toSnapshotEdit(slice));
      this.mirror = {
        step: written,
        snapshot: new Snapshot(0, false, nodes.compacted(), links.compacted(), undefined, prefixes.compacted()),
      };
      if (!complete) await sleep(REST * (performance.now() - startedMs), null, { signal });
    }
  }
}

async function editsBetween(before: Snapshot, after: Snapshot): Promise<Edit[]> {
  const { nodes, links, prefixes } = after.changesSince(before);
  const edits: Edit[] = [];
  for (const [kind, changes] of [
    ['node', nodes],
    ['link', links],
    ['prefixes', prefixes],
  ] as const) {
    for (const [index, change] of changes.entries()) {
      if (!sameJson(change.before, change.after)) edits.push({ kind, id: change.id, record: change.after });
      if ((index + 1) % COMPARED_IN_SLICE === 0) await setImmediate();
    }
  }
  return edits;
}

function encode({ kind, id, record }: Edit): StoredRecord {
  return { key: keyOf(kind, id), json: record && JSON.stringify(record) };
}

function decode({ key, json }: StoredRecord): Edit {
  const [kind, id] = JSON.parse(key) as [Kind, string];
  return { kind, id, record: json === undefined ? undefined : (JSON.parse(json) as Edit['record']) };
}

function toSnapshotEdit(edits: Edit[]): SnapshotEdit {
  const of = (wanted: Kind): Edit[] => edits.filter(({ kind }) => kind === wanted);
  const removed = (kind: Kind): string[] => of(kind).flatMap(({ id, record }) => (record ? [] : id));
  return {
    nodes: of('node').flatMap(({ record }) => (record as Node | undefined) ?? []),
    links: of('link').flatMap(({ record }) => (record as Link | undefined) ?? []),
    prefixes: of('prefixes').flatMap(({ record }) => (record as PrefixGroup | undefined) ?? []),
    removedNodes: removed('node'),
    removedPrefixes: removed('prefixes'),
    removedLinks: removed('link'),
  };
}
