import { z } from 'zod';
import { CairnError } from '../../src/errors.js';
import { EXPORT_FORMATS, EXPORTERS } from '../../src/export/formats.js';
import { findLinks, findNode, requireLinks, requireNode } from '../../src/ted/directory.js';
import type { Advertisement } from '../../src/ted/facts.js';
import { findFaults, findingSchema } from '../../src/ted/findings.js';
import { type Link, linkSchema, type Node, nodeSchema, protocolSchema, topologySchema } from '../../src/ted/model.js';
import { isUsable, type Snapshot } from '../../src/ted/snapshot.js';
import type { Ted } from '../../src/ted/ted.js';
import type { App } from '../app.js';
import { DEFAULT_PAGE_SIZE, pageById, pageQuery, pageSchema, queryBoolean } from '../paging.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';

const tags = ['Topology'];
const name = z.string().min(1).max(512);
const number = z.coerce.number<number>().int().nonnegative();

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

const nodeQuery = z.strictObject({
  search: name.optional().describe('Part of an id, a name or an address'),
  kind: nodeSchema.shape.kind.optional(),
  area: name.optional(),
  protocol: protocolSchema.optional(),
  reachable: queryBoolean.optional(),
  ...pageQuery,
});

const linkQuery = z.strictObject({
  from: name.optional(),
  to: name.optional(),
  node: name.optional().describe('At either end'),
  area: name.optional(),
  protocol: protocolSchema.optional(),
  srlg: number.optional(),
  adminGroup: number.optional(),
  anomalous: queryBoolean.optional(),
  state: z.enum(['usable', 'inactive', 'all']).optional().describe('Default usable'),
  ...pageQuery,
});

const lsdbQuery = z.strictObject({
  node: name.optional().describe('What this node advertises'),
  link: name.optional().describe('What describes this direction of a link'),
  protocol: protocolSchema.optional(),
  area: name.optional(),
  type: name.optional(),
  ...pageQuery,
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'not a cursor of this list')
    .optional(),
});

const is = <T>(wanted: T | undefined, value: T | undefined): boolean => wanted === undefined || wanted === value;
const has = <T>(wanted: T | undefined, list: T[] = []): boolean => wanted === undefined || list.includes(wanted);

function nodeFilter(query: z.infer<typeof nodeQuery>): (node: Node) => boolean {
  const search = query.search?.toLowerCase();
  return (node) =>
    is(query.kind, node.kind) &&
    has(query.area, node.areas) &&
    has(query.protocol, node.protocols) &&
    is(query.reachable, `${node.reachable}`) &&
    (!search || [node.id, node.name, ...(node.addresses ?? [])].some((text) => text?.toLowerCase().includes(search)));
}

function linkFilter(snapshot: Snapshot, query: z.infer<typeof linkQuery>): (link: Link) => boolean {
  const [from, to, node] = (['from', 'to', 'node'] as const).map(
    (field) => query[field] && requireNode(snapshot, query[field], field).id,
  );
  const { state = 'usable' } = query;
  return (link) =>
    (state === 'all' || isUsable(link) === (state === 'usable')) &&
    is(from, link.from) &&
    is(to, link.to) &&
    (is(node, link.from) || is(node, link.to)) &&
    is(query.area, link.area) &&
    has(query.protocol, link.protocols) &&
    has(query.srlg, link.srlgs) &&
    has(query.adminGroup, link.adminGroups) &&
    is(query.anomalous, `${link.anomalous === true}`);
}

function notFound(what: string, id: string): never {
  throw new CairnError('not-found', `there is no ${what} "${id}"`);
}

export function topologyRoutes(app: App, ted: Ted): void {
  app.get(
    '/v1/topology',
    {
      schema: {
        operationId: 'getTopology',
        summary: 'The whole TE database',
        tags,
        querystring: z.strictObject({
          format: z.enum(EXPORT_FORMATS).optional().describe('Default json, the topology document described here'),
        }),
        response: { 200: topologySchema, ...problemResponse },
      },
    },
    ({ query }, reply) => {
      const { mediaType, write } = EXPORTERS[query.format ?? 'json'];
      return sendInPieces(reply, mediaType, write(ted.snapshot().toTopology()));
    },
  );

  app.get(
    '/v1/findings',
    {
      schema: {
        operationId: 'listFindings',
        summary: 'What looks wrong in the network: one-way links, ends that disagree, missing TE data, clashing SIDs',
        tags,
        querystring: z.strictObject({
          severity: findingSchema.shape.severity.optional(),
          code: findingSchema.shape.code.optional(),
          ...pageQuery,
        }),
        response: { 200: pageSchema(findingSchema), ...problemResponse },
      },
    },
    ({ query }) => {
      const findings = findFaults(ted.snapshot());
      return pageById(
        findings.filter(({ severity, code }) => is(query.severity, severity) && is(query.code, code)),
        query,
      );
    },
  );

  app.get(
    '/v1/nodes',
    {
      schema: {
        operationId: 'listNodes',
        summary: 'Routers and LANs',
        tags,
        querystring: nodeQuery,
        response: { 200: pageSchema(nodeSchema), ...problemResponse },
      },
    },
    ({ query }) => pageById([...ted.snapshot().nodes].filter(nodeFilter(query)), query),
  );

  app.get(
    '/v1/nodes/:id',
    {
      schema: {
        operationId: 'getNode',
        summary: 'One node, by id, name or address',
        tags,
        params: z.object({ id: name }),
        response: { 200: nodeSchema, ...problemResponse },
      },
    },
    ({ params }) => findNode(ted.snapshot(), params.id, 'id') ?? notFound('node', params.id),
  );

  app.get(
    '/v1/links',
    {
      schema: {
        operationId: 'listLinks',
        summary: 'Links, one for each direction',
        tags,
        querystring: linkQuery,
        response: { 200: pageSchema(linkSchema), ...problemResponse },
      },
    },
    ({ query }) => {
      const snapshot = ted.snapshot();
      return pageById([...snapshot.links].filter(linkFilter(snapshot, query)), query);
    },
  );

  app.get(
    '/v1/links/:id',
    {
      schema: {
        operationId: 'getLink',
        summary: 'One link, by id or by the address at its near end',
        tags,
        params: z.object({ id: name }),
        response: { 200: linkSchema, ...problemResponse },
      },
    },
    ({ params }) => findLinks(ted.snapshot(), params.id)[0] ?? notFound('link', params.id),
  );

  app.get(
    '/v1/lsdb',
    {
      schema: {
        operationId: 'listAdvertisements',
        summary: 'The LSAs and LSPs as the routers sent them',
        tags,
        querystring: lsdbQuery,
        response: { 200: pageSchema(advertisementSchema), ...problemResponse },
      },
    },
    ({ query }) => {
      const snapshot = ted.snapshot();
      const link = query.link === undefined ? undefined : requireLinks(snapshot, query.link, 'link')[0]!;
      const node = query.node === undefined ? link?.from : requireNode(snapshot, query.node, 'node').id;
      const start = Number(query.cursor ?? 0);
      const end = start + (query.limit ?? DEFAULT_PAGE_SIZE);
      const items: (Advertisement & { database: string })[] = [];
      let position = 0;
      for (const item of ted.advertisements(node === undefined ? undefined : { node, link: link?.id })) {
        if (!is(query.protocol, item.protocol) || !is(query.area, item.area) || !is(query.type, item.type)) continue;
        if (position === end) return { items, next: `${end}` };
        if (position++ >= start) items.push(item);
      }
      return { items, next: null };
    },
  );
}
