import { CairnError } from '../base/errors.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { Archive } from './archive.js';
import type { SnapshotAt } from './time.js';
import { Timeline } from './timeline.js';

/** The past of the topology: that of the loaded captures, until a stored archive takes its place. */
export class History {
  private timeline: Timeline | undefined = new Timeline();
  archive: Archive = this.timeline!;

  /** Whether loaded captures have given it a past. */
  get isFromCaptures(): boolean {
    return this.timeline?.isEmpty === false;
  }

  /** Notes the topology at a time on a capture's own clock. */
  checkpoint(timeMs: number, snapshot: Snapshot): void {
    this.timeline?.add(timeMs, snapshot);
  }

  use(archive: Archive): void {
    this.timeline = undefined;
    this.archive = archive;
  }

  readonly snapshotAt: SnapshotAt = (time) => this.requireSnapshot(time, 'at');

  async requireSnapshot(time: string, field: string): Promise<Snapshot> {
    const snapshot = await this.archive.snapshotAt(Date.parse(time));
    if (snapshot) return snapshot;
    const beginningMs = await this.archive.beginningMs();
    const extent = beginningMs === undefined ? 'is empty' : `begins at ${new Date(beginningMs).toISOString()}`;
    throw new CairnError('not-found', `${field}: there is no topology for ${time}; the history ${extent}`, { field });
  }
}
