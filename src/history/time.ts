import { z } from 'zod';
import type { Snapshot } from '../ted/snapshot.js';

/** A time without a zone would mean one thing here and another on the caller's machine, so it is refused. */
export const timeSchema = z.iso.datetime({
  offset: true,
  error: 'expected a time with its zone, such as "2026-03-01T14:30:00Z" (in a URL, write + as %2B)',
});

export const atSchema = timeSchema.describe('Use the topology as it was at this time');

/** The topology as it was at a time that passed `timeSchema`. A time before the history begins is refused. */
export type SnapshotAt = (time: string) => Promise<Snapshot>;
