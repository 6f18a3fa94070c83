// One database from the mirrors: the newest instance that a current uplink holds, or else what a stale one last gave.
import type { Vertex } from './graph.js';
import type { Uplink } from './uplink.js';

export interface Changes<Entry> {
  installed: Entry[];
  withdrawn: Entry[];
  /** There are more, and the database is not whole without them. */
  isPartial: boolean;
}

interface Choice<Entry> {
  entry: Entry;
  source: Uplink<Entry>;
}

/** Bounds how long either thread is busy with one batch. */
const ENTRIES_PER_BATCH = 8000;

export class Merge<Entry> {
  private readonly chosen = new Map<Vertex, Map<Vertex, Choice<Entry>>>();
  /** By router: the keys to choose again, or all of them. */
  private readonly touched = new Map<Vertex, Set<Vertex> | 'all'>();

  constructor(
    private readonly uplinks: readonly Uplink<Entry>[],
    private readonly compare: (a: Entry, b: Entry) => number,
  ) {}

  /** An entry of this uplink's mirror has come, gone or been replaced. */
  touch({ standing }: Uplink<Entry>, router: Vertex, key: Vertex): void {
    if (standing !== 'current') return;
    const keys = this.touched.get(router);
    if (!keys) this.touched.set(router, new Set<Vertex>().add(key));
    else if (keys !== 'all') keys.add(key);
  }

  touchAll({ mirror }: Uplink<Entry>): void {
    for (const routers of [this.chosen.keys(), mirror.routers()])
      for (const router of routers) this.touched.set(router, 'all');
  }

  touchDifference(before: ReadonlySet<Vertex>, after: ReadonlySet<Vertex>): void {
    for (const router of before) if (!after.has(router)) this.touched.set(router, 'all');
    for (const router of after) if (!before.has(router)) this.touched.set(router, 'all');
  }

  /** What has changed since the last call. */
  take(): Changes<Entry> {
    const changes: Changes<Entry> = { installed: [], withdrawn: [], isPartial: true };
    const current = this.uplinks.filter(({ standing }) => standing === 'current');
    let room = ENTRIES_PER_BATCH;
    for (const [router, touched] of this.touched) {
      const sources = sourcesOf(router, current);
      const chosen = this.chosen.get(router) ?? new Map<Vertex, Choice<Entry>>();
      const keys = touched === 'all' ? new Set(chosen.keys()) : touched;
      if (touched === 'all')
        for (const { mirror } of sources) for (const key of mirror.entriesOf(router)?.keys() ?? []) keys.add(key);
      const fits = keys.size <= room;
      for (const key of keys) {
        if (room-- === 0) break;
        this.choose(router, key, sources, chosen, changes);
        if (!fits) keys.delete(key);
      }
      if (chosen.size > 0) this.chosen.set(router, chosen);
      else this.chosen.delete(router);
      if (!fits) {
        this.touched.set(router, keys);
        return changes;
      }
      this.touched.delete(router);
    }
    return { ...changes, isPartial: false };
  }

  private choose(
    router: Vertex,
    key: Vertex,
    sources: Uplink<Entry>[],
    chosen: Map<Vertex, Choice<Entry>>,
    changes: Changes<Entry>,
  ): void {
    const held = chosen.get(key);
    let best = held?.source.standing === 'stale' ? held : undefined;
    for (const source of sources) {
      const entry = source.mirror.entriesOf(router)?.get(key);
      if (entry && (!best || this.compare(entry, best.entry) >= 0)) best = { entry, source };
    }
    if (best) {
      if (!held || this.compare(best.entry, held.entry) !== 0) changes.installed.push(best.entry);
      chosen.set(key, best);
    } else if (held) {
      changes.withdrawn.push(held.entry);
      chosen.delete(key);
    }
  }
}

/** A database that cannot reach a router hears no news of it, and so yields to one of its area that can. */
function sourcesOf<Entry>(router: Vertex, current: Uplink<Entry>[]): Uplink<Entry>[] {
  if (current.length < 2) return current;
  const witnesses = current.filter(({ reach }) => reach.has(router));
  return current.filter((uplink) => witnesses.includes(uplink) || !witnesses.some(({ areas }) => uplink.isIn(areas)));
}
