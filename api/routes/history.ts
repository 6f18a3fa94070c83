import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { diffSchema, diffTopologies } from '../../src/history/diff.js';
import type { History } from '../../src/history/history.js';
import { timeOrAgeSchema, timeSchema } from '../../src/history/time.js';
import { findLinks } from '../../src/ted/directory.js';
import { linkSchema } from '../../src/ted/model.js';
import type { SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { DEFAULT_PAGE_SIZE, type Page, pageQuery, pageSchema } from '../paging.js';
import { problemResponse } from '../problem.js';

const tags = ['History'];
const END_OF_TIME_MS = 8.64e15;

const momentSchema = z
  .strictObject({ time: timeSchema, version: z.int(), changedNodes: z.int(), changedLinks: z.int() })
  .meta({ id: 'Moment', description: 'A time at which the topology changed' });

const linkVersionSchema = z
  .strictObject({ time: timeSchema, link: linkSchema.optional().describe('Absent while it was withdrawn') })
  .meta({ id: 'LinkVersion' });

const periodQuery = z.strictObject({
  since: timeOrAgeSchema.optional(),
  until: timeOrAgeSchema.optional(),
  ...pageQuery,
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, 'not a cursor of this list')
    .optional(),
});

/** One page, newest first. The cursor is the time of the next item. */
async function pageBackwards<T extends { timeMs: number }>(
  { since, until, limit = DEFAULT_PAGE_SIZE, cursor }: z.infer<typeof periodQuery>,
  read: (untilMs: number, limit: number) => Promise<T[]>,
): Promise<Page<Omit<T, 'timeMs'> & { time: string }>> {
  const untilMs = Math.min(until ? Date.parse(until) : END_OF_TIME_MS, Number(cursor ?? END_OF_TIME_MS));
  const found = (await read(untilMs, limit + 1)).filter(({ timeMs }) => !since || timeMs >= Date.parse(since));
  return {
    items: found.slice(0, limit).map(({ timeMs, ...rest }) => ({ time: new Date(timeMs).toISOString(), ...rest })),
    next: found[limit]?.timeMs.toString() ?? null,
  };
}

export function historyRoutes(app: App, ted: SnapshotSource, history: History): void {
  app.get(
    '/v1/history',
    {
      schema: {
        operationId: 'listMoments',
        summary: 'The times at which the topology changed, newest first',
        tags,
        querystring: periodQuery,
        response: { 200: pageSchema(momentSchema), ...problemResponse },
      },
    },
    ({ query }) => pageBackwards(query, (untilMs, limit) => history.archive.moments(untilMs, limit)),
  );

  app.get(
    '/v1/history/diff',
    {
      schema: {
        operationId: 'getDiff',
        summary: 'What differs between the topologies of two times',
        tags,
        querystring: z.strictObject({
          since: timeOrAgeSchema,
          until: timeOrAgeSchema.optional().describe('Default now'),
        }),
        response: { 200: diffSchema, ...problemResponse },
      },
    },
    async ({ query: { since, until } }) =>
      diffTopologies(
        await history.requireSnapshot(since, 'since'),
        until ? await history.requireSnapshot(until, 'until') : ted.snapshot(),
      ),
  );

  app.get(
    '/v1/links/:id/history',
    {
      schema: {
        operationId: 'listLinkVersions',
        summary: 'What one direction of a link has been, newest first',
        tags,
        params: z.object({ id: z.string().min(1).max(512) }),
        querystring: periodQuery,
        response: { 200: pageSchema(linkVersionSchema), ...problemResponse },
      },
    },
    async ({ params, query }) => {
      const present = findLinks(ted.snapshot(), params.id)[0];
      const read = (untilMs: number, limit: number) =>
        history.archive.linkVersions(present?.id ?? params.id, untilMs, limit);
      if (present || (await read(END_OF_TIME_MS, 1)).length > 0) return pageBackwards(query, read);
      throw new CairnError('not-found', `there is no link "${params.id}", nor has the history one with that id`);
    },
  );
}
