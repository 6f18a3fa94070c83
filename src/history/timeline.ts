import { sameJson } from '../base/same-json.js';
import { prefixChanges } from '../ted/prefixes.js';
import { Snapshot } from '../ted/snapshot.js';
import type { Archive, LinkVersion, Moment } from './archive.js';

const MAX_MOMENTS = 5000;
const MAX_CHANGES = 500_000;

interface Entry {
  moment: Moment;
  snapshot: Snapshot;
}

const changesIn = ({ moment }: Entry): number => moment.changedNodes + moment.changedLinks;

/** The history of loaded captures. It stays in memory, since the files give it again at each start. */
export class Timeline implements Archive {
  private readonly entries: Entry[] = [];
  private changes = 0;

  constructor(private readonly maxMoments = MAX_MOMENTS) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** A time that is not after the last one, as in a second capture of the same minutes, amends the last moment. */
  add(timeMs: number, snapshot: Snapshot): void {
    const { entries } = this;
    const last = entries.at(-1);
    if (snapshot === last?.snapshot) return;
    timeMs = Math.max(Math.floor(timeMs), last?.moment.timeMs ?? -Infinity);
    if (timeMs === last?.moment.timeMs) this.changes -= changesIn(entries.pop()!);

    const previous = entries.at(-1)?.snapshot ?? Snapshot.of();
    const { nodes, links, prefixes } = snapshot.changesSince(previous);
    const changedNodes = new Set([
      ...nodes.flatMap(({ id, before, after }) => (sameJson(before, after) ? [] : id)),
      ...prefixChanges(prefixes).map(({ node }) => node),
    ]).size;
    const changedLinks = links.filter(({ before, after }) => !sameJson(before, after)).length;
    if (changedNodes + changedLinks === 0) return;
    entries.push({ moment: { timeMs, version: snapshot.version, changedNodes, changedLinks }, snapshot });

    this.changes += changedNodes + changedLinks;
    while (entries.length > 1 && (entries.length > this.maxMoments || this.changes > MAX_CHANGES)) {
      this.changes -= changesIn(entries.shift()!);
    }
  }

  beginningMs(): Promise<number | undefined> {
    return Promise.resolve(this.entries[0]?.moment.timeMs);
  }

  snapshotAt(timeMs: number): Promise<Snapshot | undefined> {
    return Promise.resolve(this.backFrom(timeMs)[0]?.snapshot);
  }

  moments(untilMs: number, limit: number): Promise<Moment[]> {
    const entries = this.backFrom(untilMs).slice(0, limit);
    return Promise.resolve(entries.map(({ moment }) => moment));
  }

  linkVersions(id: string, untilMs: number, limit: number): Promise<LinkVersion[]> {
    const versions = this.backFrom(untilMs)
      .map(({ moment, snapshot }) => ({ timeMs: moment.timeMs, link: snapshot.links.get(id) }))
      .filter(({ link }, index, all) => !sameJson(link, all[index + 1]?.link));
    return Promise.resolve(versions.slice(0, limit));
  }

  private backFrom(timeMs: number): Entry[] {
    return this.entries.filter(({ moment }) => moment.timeMs <= timeMs).reverse();
  }
}
