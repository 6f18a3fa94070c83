import { z } from 'zod';
import { forEachInTurns, SORTED_AT_ONCE } from '../src/base/turns.js';
import { byId } from '../src/ted/snapshot.js';

export const DEFAULT_PAGE_SIZE = 100;

/** Spread into a list route's query schema. */
export const pageQuery = {
  limit: z.coerce.number<number>().int().min(1).max(10_000).optional().describe(`Default ${DEFAULT_PAGE_SIZE}`),
  cursor: z.string().max(1024).optional().describe('The `next` of the page before'),
};

export interface PageRequest {
  limit?: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export function pageSchema<T extends z.ZodType>(item: T) {
  return z.strictObject({ items: z.array(item), next: z.string().nullable().describe('null on the last page') });
}

/** A query flag: `?anomalous=true`. */
export const queryBoolean = z.enum(['true', 'false']);

/** One page in the order of ids. The cursor is the last id, so changes between pages neither repeat nor skip items. */
export async function pageById<T extends { id: string }>(
  all: Iterable<T>,
  request: PageRequest,
  isWanted: (item: T) => boolean = () => true,
): Promise<Page<T>> {
  const { limit = DEFAULT_PAGE_SIZE, cursor } = request;
  const after = cursor === undefined ? '' : Buffer.from(cursor, 'base64url').toString();
  // Only the first few are kept, and sorted a few at a time. One more than the page tells that another follows.
  const first: T[] = [];
  let last: string | undefined;
  await forEachInTurns(all, (item) => {
    if (item.id <= after || (last !== undefined && item.id > last) || !isWanted(item)) return;
    if (first.push(item) % SORTED_AT_ONCE > 0) return;
    first.sort(byId).splice(limit + 1);
    last = first[limit]?.id;
  });
  const items = first.sort(byId).slice(0, limit);
  return { items, next: first.length > limit ? Buffer.from(items.at(-1)!.id).toString('base64url') : null };
}
