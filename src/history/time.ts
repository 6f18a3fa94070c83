import { z } from 'zod';
import type { Snapshot } from '../ted/snapshot.js';

/** A time without a zone would mean one thing here and another on the caller's machine, so it is refused. */
export const timeSchema = z.iso.datetime({
  offset: true,
  error:
    'expected a time with its zone, such as "2026-03-01T14:30:00Z" (in a URL, write + as %2B), or an age, such as "1h"',
});

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

function fromAge(text: string): string {
  const [, count, unit] =
    /^(\d{1,4}(?:\.\d+)?) ?(s|sec|m|min|h|d|w|(?:second|minute|hour|day|week)s?)(?: ago)?$/i.exec(text) ?? [];
  return unit
    ? new Date(Date.now() - 1000 * Number(count) * UNIT_SECONDS[unit[0]!.toLowerCase()]!).toISOString()
    : text;
}

/** A time as a request may give it. */
export const timeOrAgeSchema = z
  .string()
  .overwrite(fromAge)
  .pipe(timeSchema)
  .describe('Such as "2026-03-01T14:30:00Z", or an age: "1h"');

export const atSchema = timeOrAgeSchema.describe('Use the topology as it was at this time, or so long ago: "1h"');

/** The topology as it was at a time that passed `timeSchema`. A time before the history begins is refused. */
export type SnapshotAt = (time: string) => Promise<Snapshot>;
