import { z } from 'zod';
import { forEachInTurns } from '../../src/base/turns.js';
import { requireLinks, requireNode } from '../../src/ted/directory.js';
import { protocolSchema } from '../../src/ted/model.js';
import type { Ted } from '../../src/ted/ted.js';
import type { App } from '../app.js';
import { areaFilter, is, nameSchema as name } from '../filters.js';
import { DEFAULT_PAGE_SIZE, pageQuery, pageSchema } from '../paging.js';
import { problemResponse } from '../problem.js';

const advertisementSchema = z
  .strictObject({
    id: z.string(),
    database: z.string().describe('The link-state database that holds it'),
    protocol: protocolSchema,
    area: z.string().optional(),
    type: z.string(),
    advertisingRouter: z.string(),
    sequence: z.number().optional(),
    ageSeconds: z.number().optional(),
    checksum: z.number().optional(),
    body: z.unknown().describe('The decoded content, unknown TLVs included'),
  })
  .meta({ id: 'Advertisement', description: 'An LSA, an LSP or a BGP-LS NLRI' });

const lsdbQuery = z.strictObject({
  node: name.optional().describe('What this node advertises'),
  link: name.optional().describe('What describes this direction of a link'),
  protocol: protocolSchema.optional(),
  area: areaFilter,
  type: name.toLowerCase().regex(/^\D/, 'expected a name, such as router, te or lsp').optional(),
  ...pageQuery,
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'not a cursor of this list')
    .optional(),
});

export function lsdbRoutes(app: App, ted: Ted): void {
  app.get(
    '/v1/lsdb',
    {
      schema: {
        operationId: 'listAdvertisements',
        summary: 'The LSAs and LSPs as the routers sent them',
        tags: ['Topology'],
        querystring: lsdbQuery,
        response: { 200: pageSchema(advertisementSchema), ...problemResponse },
      },
    },
    async ({ query }) => {
      const snapshot = ted.snapshot();
      const link = query.link === undefined ? undefined : requireLinks(snapshot, query.link, 'link')[0]!;
      const node = query.node === undefined ? link?.from : requireNode(snapshot, query.node, 'node').id;
      const start = Number(query.cursor ?? 0);
      const end = start + (query.limit ?? DEFAULT_PAGE_SIZE);
      const items: z.infer<typeof advertisementSchema>[] = [];
      const all = ted.advertisements(node === undefined ? undefined : { node, link: link?.id });
      let position = 0;
      function* untilFull() {
        for (const item of all) {
          yield item;
          if (position > end) return;
        }
      }
      await forEachInTurns(untilFull(), (item) => {
        if (!is(query.protocol, item.protocol) || !is(query.area, item.area) || !is(query.type, item.type)) return;
        if (position >= start && position < end) items.push(item);
        position++;
      });
      return { items, next: position > end ? `${end}` : null };
    },
  );
}
