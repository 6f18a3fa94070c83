import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { type Batch, type BatchOptions, batchSchema, preemptedSchema, runBatch } from '../../src/lsps/batch.js';
import { requireLsp } from '../../src/lsps/transaction.js';
import type { Ledger } from '../../src/lsps/ledger.js';
import { type Lsp, lspChangeSchema, lspInputSchema, lspPatchSchema, lspSchema } from '../../src/lsps/model.js';
import type { LspService } from '../../src/lsps/service.js';
import { requireLinks, requireNode } from '../../src/ted/directory.js';
import type { Snapshot, SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { is } from '../filters.js';
import { DEFAULT_PAGE_SIZE, type Page, pageById, pageQuery, pageSchema, queryBoolean } from '../paging.js';
import { problemResponse } from '../problem.js';

export const tags = ['LSPs'];

const BATCH_BODY_LIMIT = 8 << 20;

const text = z.string().min(1).max(512);
const params = z.object({ id: text.describe('Its id or its name') });
const writeQuery = z.strictObject({ dryRun: queryBoolean.optional().describe('Show the outcome, and keep nothing') });
const writeHeaders = z.looseObject({
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('For a day, a repeat with this key does nothing more'),
  'if-match': z
    .string()
    .max(8192)
    .optional()
    .describe('The ETag that the LSP must still have. To create, or for a batch: ETags that must all still hold'),
});
const outcomeSchema = lspSchema.extend({ preempted: preemptedSchema }).meta({ id: 'LspOutcome' });

const listQuery = z.strictObject({
  search: text.optional().describe('Part of its name'),
  state: lspSchema.shape.state.optional(),
  origin: lspSchema.shape.origin.optional(),
  from: text.optional(),
  to: text.optional(),
  node: text.optional().describe('Anywhere on a path'),
  link: text.optional().describe('On a path, in either direction'),
  ...pageQuery,
});

export interface LspRouteServices {
  lsps: LspService;
  ted: SnapshotSource;
  /** Resolves once this replica knows what the others have stored, as far as the database can tell it. */
  upToDate: () => Promise<void>;
}

function pageOfLsps({ ledger }: LspService, snapshot: Snapshot, query: z.infer<typeof listQuery>): Promise<Page<Lsp>> {
  const [from, to, node] = (['from', 'to', 'node'] as const).map(
    (field) => query[field] && requireNode(snapshot, query[field], field).id,
  );
  const links = query.link === undefined ? undefined : requireLinks(snapshot, query.link, 'link');
  const search = query.search?.toLowerCase();
  return pageById(
    links ? new Set(links.flatMap(({ id }) => ledger.across(id))) : ledger.all(),
    query,
    (lsp) =>
      is(query.state, lsp.state) &&
      is(query.origin, lsp.origin) &&
      is(from, lsp.from) &&
      is(to, lsp.to) &&
      (!search || lsp.name.toLowerCase().includes(search)) &&
      (!node || lsp.paths.some(({ nodes }) => nodes.includes(node))),
  );
}

/** An ETag holds the id, since a name can pass to another LSP. */
function parseTag(tag: string): { id: string; revision: number } {
  const [, id, digits] = /^"?([\w-]+)\.(\d{1,15})"?$/.exec(tag.trim()) ?? [];
  if (id === undefined) throw new CairnError('precondition-failed', 'If-Match: expected an ETag, as Cairn gave it');
  return { id, revision: Number(digits) };
}

const expectedBy = ({ 'if-match': tags = '*' }: z.infer<typeof writeHeaders>) =>
  tags === '*' ? [] : tags.split(',').map(parseTag);

/** The LSP that a write is for. */
function targetOf(
  ledger: Ledger,
  key: string,
  { 'if-match': tag }: z.infer<typeof writeHeaders>,
): { id: string; revision?: number } {
  if (tag === undefined || tag === '*') return { id: key };
  const { id, revision } = parseTag(tag);
  if ((ledger.get(key) ?? ledger.byName(key) ?? { id }).id !== id)
    throw new CairnError('precondition-failed', `If-Match: that is the ETag of another LSP than "${key}"`);
  return { id, revision };
}

const tagged = (reply: FastifyReply, { id, revision }: Lsp): unknown => reply.header('etag', `"${id}.${revision}"`);

export function lspRoutes(app: App, { lsps, ted, upToDate }: LspRouteServices): void {
  type WriteRequest = { query: z.infer<typeof writeQuery>; headers: z.infer<typeof writeHeaders> };
  const run = ({ query, headers }: WriteRequest, batch: Batch, options?: BatchOptions) =>
    runBatch(lsps, batch, { dryRun: query.dryRun === 'true', idempotencyKey: headers['idempotency-key'], ...options });
  const writing = { tags, querystring: writeQuery, headers: writeHeaders };

  app.get(
    '/v1/lsps',
    {
      schema: {
        operationId: 'listLsps',
        summary: 'The LSPs',
        tags,
        querystring: listQuery,
        response: { 200: pageSchema(lspSchema), ...problemResponse },
      },
    },
    async ({ query }) => {
      await upToDate();
      return pageOfLsps(lsps, ted.snapshot(), query);
    },
  );

  app.post(
    '/v1/lsps',
    {
      schema: {
        operationId: 'createLsp',
        summary: 'Book a path: 201 once it is on disk, 409 with the reason if there is none, 200 for a dry run',
        ...writing,
        body: lspInputSchema,
        response: { 200: outcomeSchema, 201: outcomeSchema, ...problemResponse },
      },
    },
    async (request, reply) => {
      const { created, preempted } = await run(
        request,
        { create: [request.body] },
        { expected: expectedBy(request.headers) },
      );
      const lsp = created[0]!;
      if (request.query.dryRun !== 'true') tagged(reply.code(201).header('location', `/v1/lsps/${lsp.id}`), lsp);
      return { ...lsp, preempted };
    },
  );

  app.post(
    '/v1/lsps/batch',
    {
      bodyLimit: BATCH_BODY_LIMIT,
      schema: {
        operationId: 'changeLsps',
        summary: 'Delete, change and create, all or nothing',
        ...writing,
        body: batchSchema,
        response: {
          200: z.strictObject({ changed: z.array(lspSchema), created: z.array(lspSchema), preempted: preemptedSchema }),
          ...problemResponse,
        },
      },
    },
    (request) => run(request, request.body, { namesItems: true, expected: expectedBy(request.headers) }),
  );

  app.get(
    '/v1/lsps/:id',
    {
      schema: {
        operationId: 'getLsp',
        summary: 'One LSP',
        tags,
        params,
        response: { 200: lspSchema, ...problemResponse },
      },
    },
    async (request, reply) => {
      await upToDate();
      const lsp = requireLsp(lsps.ledger, request.params.id);
      tagged(reply, lsp);
      return lsp;
    },
  );

  app.patch(
    '/v1/lsps/:id',
    {
      schema: {
        operationId: 'changeLsp',
        summary: 'Change it, make-before-break; with no path for the change it stays as it was',
        ...writing,
        params,
        body: lspPatchSchema,
        response: { 200: outcomeSchema, ...problemResponse },
      },
    },
    async (request, reply) => {
      const item = { ...targetOf(lsps.ledger, request.params.id, request.headers), patch: request.body };
      const { changed, preempted } = await run(request, { change: [item] });
      if (request.query.dryRun !== 'true') tagged(reply, changed[0]!);
      return { ...changed[0]!, preempted };
    },
  );

  app.delete(
    '/v1/lsps/:id',
    {
      schema: {
        operationId: 'deleteLsp',
        summary: 'Release it',
        ...writing,
        params,
        response: { 204: z.undefined().describe('Deleted'), ...problemResponse },
      },
    },
    async (request, reply) => {
      await run(request, { delete: [targetOf(lsps.ledger, request.params.id, request.headers)] });
      return reply.code(204).send();
    },
  );

  app.get(
    '/v1/lsps/:id/history',
    {
      schema: {
        operationId: 'listLspChanges',
        summary: "Its changes, newest first. A deleted LSP's are found by its id",
        tags,
        params,
        querystring: z.strictObject({
          ...pageQuery,
          cursor: z
            .string()
            .regex(/^\d{1,15}$/, 'not a cursor of this list')
            .optional(),
        }),
        response: { 200: pageSchema(lspChangeSchema), ...problemResponse },
      },
    },
    async ({ params: { id }, query: { cursor, limit = DEFAULT_PAGE_SIZE } }) => {
      await upToDate();
      const known = lsps.ledger.get(id) ?? lsps.byName(id);
      const mayExist = known !== undefined || z.uuid().safeParse(id).success;
      const rows = mayExist
        ? await lsps.history(known?.id ?? id, Number(cursor ?? Number.MAX_SAFE_INTEGER), limit + 1)
        : [];
      if (rows.length === 0) requireLsp(lsps.ledger, id);
      return {
        items: rows.slice(0, limit).map(({ change }) => change),
        next: rows[limit]?.position.toString() ?? null,
      };
    },
  );
}
