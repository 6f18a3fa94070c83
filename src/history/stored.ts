import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { HistoryStore, Step, StoredRecord } from './queries.js';
import type { Link, Node } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import { Snapshot, type SnapshotEdit } from '../ted/snapshot.js';
import type { Archive, LinkVersion, Moment } from './archive.js';

const RECORDS_IN_STEP = 250;
const COMPARED_IN_SLICE = 2000;
/** After each step of a large change, writing rests for this many times as long as the step took. */
const REST = 3;

type Kind = 'node' | 'link';
type Edit = { kind: Kind; id: string; record?: Node | Link };

/** As JSON, since PostgreSQL's text cannot hold every character that an id may. */
const keyOf = (kind: Kind, id: string): string => JSON.stringify([kind, id]);

interface State {
  step: number;
  snapshot: Snapshot;
}

/** The history in the store. Any replica may read it while one of them records. */
export class StoredArchive implements Archive {
  /** The newest stored state that this process knows. Others are reached from it by the rows that differ. */
  private mirror: State = { step: 0, snapshot: Snapshot.of() };
  /** What this process last recorded: while no one else has written since, the next change is found cheaply. */
  private recorded: State | undefined;
  private lastAsked: State | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: HistoryStore,
    private readonly adminGroupNames: ReadonlyMap<string, number> = new Map(),
  ) {}

  /** Stores what differs from the newest stored state, and returns how many nodes and links did. */
  record(timeMs: number, snapshot: Snapshot, signal?: AbortSignal): Promise<number> {
    return this.inTurn(async () => {
      const newest = await this.store.edge('newest');
      await this.catchUp(newest?.step ?? 0, signal);
      const known = this.recorded?.step === this.mirror.step ? this.recorded : this.mirror;
      const edits = await editsBetween(known.snapshot, snapshot);
      const isNews =
        edits.length > 0 || (newest !== undefined && (!newest.complete || newest.stale !== snapshot.stale));
      // Clocks step back, and differ between replicas.
      if (isNews) await this.write(Math.max(timeMs, (newest?.timeMs ?? 0) + 1), snapshot, edits, newest, signal);
      this.recorded = { step: this.mirror.step, snapshot };
      return edits.length;
    });
  }

  async prune(keepFromMs: number, maxChanges: number, signal?: AbortSignal): Promise<void> {
    const total = (await this.store.edge('newest'))?.total ?? 0;
    while (await this.inTurn(() => this.store.prune(keepFromMs, total - maxChanges))) await sleep(5, null, { signal });
  }

  async beginningMs(): Promise<number | undefined> {
    return (await this.store.edge('oldest'))?.timeMs;
  }

  snapshotAt(timeMs: number): Promise<Snapshot | undefined> {
    return this.inTurn(async () => {
      const [wanted] = await this.store.completeSteps(timeMs, 1);
      if (!wanted) return undefined;
      if (this.lastAsked?.step === wanted.step) return this.lastAsked.snapshot;
      await this.catchUp(wanted.step);
      const reached = await this.travel(this.mirror, wanted.step);
      if (await this.isPruned(wanted.step)) return undefined;
      const { version, stale } = wanted;
      const snapshot = reached.snapshot.with({ version, stale, adminGroupNames: this.adminGroupNames });
      this.lastAsked = { step: wanted.step, snapshot };
      return snapshot;
    });
  }

  async moments(untilMs: number, limit: number): Promise<Moment[]> {
    const steps = await this.inTurn(() => this.store.completeSteps(untilMs, limit));
    return steps.map(({ timeMs, version, nodes, links }) => ({
      timeMs,
      version,
      changedNodes: nodes,
      changedLinks: links,
    }));
  }

  linkVersions(id: string, untilMs: number, limit: number): Promise<LinkVersion[]> {
    return this.inTurn(async () => {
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

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async isPruned(step: number): Promise<boolean> {
    return step < ((await this.store.edge('oldest'))?.step ?? 0);
  }

  private async catchUp(step: number, signal?: AbortSignal): Promise<void> {
    if (step <= this.mirror.step) return;
    const empty = { step: 0, snapshot: Snapshot.of() };
    let reached = await this.travel(this.mirror, step, signal);
    // The rows that tell of removals since the mirror's step may be gone.
    if (this.mirror.step > 0 && (await this.isPruned(this.mirror.step)))
      reached = await this.travel(empty, step, signal);
    this.mirror = (await this.isPruned(step)) ? empty : reached;
  }

  private async travel({ step: from, snapshot }: State, step: number, signal?: AbortSignal): Promise<State> {
    if (step === from) return { step, snapshot };
    for await (const page of this.store.edits(from, step)) {
      snapshot = snapshot.with(toSnapshotEdit(page.map(decode)));
      await setImmediate(null, { signal });
    }
    return { step, snapshot };
  }

  private async write(timeMs: number, snapshot: Snapshot, edits: Edit[], newest?: Step, signal?: AbortSignal) {
    const nodes = edits.filter(({ kind }) => kind === 'node').length;
    const moment = { timeMs, version: snapshot.version, stale: snapshot.stale, nodes, links: edits.length - nodes };
    let total = newest?.total ?? 0;
    for (let start = 0, complete = false; !complete; start += RECORDS_IN_STEP) {
      const startedMs = performance.now();
      const slice = edits.slice(start, start + RECORDS_IN_STEP);
      const step = this.mirror.step + 1;
      complete = start + RECORDS_IN_STEP >= edits.length;
      total += Math.max(1, slice.length);
      await this.store.append({ ...moment, step, complete, total }, slice.map(encode));
      const { nodes, links } = this.mirror.snapshot.with(toSnapshotEdit(slice));
      this.mirror = { step, snapshot: new Snapshot(0, false, nodes.compacted(), links.compacted()) };
      if (!complete) await sleep(REST * (performance.now() - startedMs), null, { signal });
    }
  }
}

async function editsBetween(before: Snapshot, after: Snapshot): Promise<Edit[]> {
  const { nodes, links } = after.changesSince(before);
  const edits: Edit[] = [];
  for (const [kind, changes] of [
    ['node', nodes],
    ['link', links],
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
  return { kind, id, record: json === undefined ? undefined : (JSON.parse(json) as Node | Link) };
}

function toSnapshotEdit(edits: Edit[]): SnapshotEdit {
  const of = (wanted: Kind): Edit[] => edits.filter(({ kind }) => kind === wanted);
  const removed = (kind: Kind): string[] => of(kind).flatMap(({ id, record }) => (record ? [] : id));
  return {
    nodes: of('node').flatMap(({ record }) => (record as Node | undefined) ?? []),
    links: of('link').flatMap(({ record }) => (record as Link | undefined) ?? []),
    removedNodes: removed('node'),
    removedLinks: removed('link'),
  };
}
