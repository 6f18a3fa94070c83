// What a history offers, whether it is kept in memory or in the store.
import type { Link } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';

/** A time at which the topology changed. No two moments share a time. */
export interface Moment {
  timeMs: number;
  version: number;
  changedNodes: number;
  changedLinks: number;
}

/** What a link became at a time; nothing, where it was withdrawn. */
export interface LinkVersion {
  timeMs: number;
  link?: Link;
}

/** Lists run backwards from `untilMs`, which is included. */
export interface Archive {
  /** When the oldest moment still kept was. */
  beginningMs(): Promise<number | undefined>;
  snapshotAt(timeMs: number): Promise<Snapshot | undefined>;
  moments(untilMs: number, limit: number): Promise<Moment[]>;
  linkVersions(id: string, untilMs: number, limit: number): Promise<LinkVersion[]>;
}
