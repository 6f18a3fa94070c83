import { z } from 'zod';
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
export function pageById<T extends { id: string }>(all: Iterable<T>, request: PageRequest): Page<T> {
  const { limit = DEFAULT_PAGE_SIZE, cursor } = request;
  const after = cursor === undefined ? undefined : Buffer.from(cursor, 'base64url').toString();
  const rest = [...all].filter(({ id }) => after === undefined || id > after).sort(byId);
  const items = rest.slice(0, limit);
  return { items, next: rest.length > limit ? Buffer.from(items.at(-1)!.id).toString('base64url') : null };
}
