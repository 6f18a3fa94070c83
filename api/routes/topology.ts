import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { mapInTurns, sortInTurns } from '../../src/base/turns.js';
import { EXPORT_FORMATS, EXPORTERS } from '../../src/export/formats.js';
import type { Ledger } from '../../src/lsps/ledger.js';
import { bookedLinkSchema, bookedTopologySchema, findOverbooked, withLoad, withLoads } from '../../src/lsps/load.js';
import { groupBit } from '../../src/paths/constraints.js';
import { atSchema, type SnapshotAt } from '../../src/history/time.js';
import { checkAlgorithms } from '../../src/routing/findings.js';
import { findLinks, findNode, requireNode } from '../../src/ted/directory.js';
import { checksOf, type Finding, findingSchema } from '../../src/ted/findings.js';
import { type Link, type Node, nodeSchema, protocolSchema } from '../../src/ted/model.js';
import { byId, isUsable, type Snapshot, type SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { areaFilter, has, is, nameSchema as name } from '../filters.js';
import { pageById, pageQuery, pageSchema, queryBoolean } from '../paging.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';

const tags = ['Topology'];
const number = z.coerce.number<number>().int().nonnegative();

const at = atSchema.optional();

const nodeQuery = z.strictObject({
  search: name.optional().describe('Part of an id, a name or an address'),
  kind: nodeSchema.shape.kind.optional(),
  area: areaFilter,
  protocol: protocolSchema.optional(),
  reachable: queryBoolean.optional(),
  at,
  ...pageQuery,
});

const linkQuery = z.strictObject({
  from: name.optional(),
  to: name.optional(),
  node: name.optional().describe('At either end'),
  area: areaFilter,
  protocol: protocolSchema.optional(),
  srlg: number.optional(),
  adminGroup: name.optional().describe('A bit number, or a name from the inventory'),
  anomalous: queryBoolean.optional(),
  booked: queryBoolean.optional().describe('Whether it has any `bookedBandwidth`'),
  state: z.enum(['usable', 'inactive', 'all']).optional().describe('Default usable'),
  at,
  ...pageQuery,
});

function nodeFilter(query: z.infer<typeof nodeQuery>): (node: Node) => boolean {
  const search = query.search?.toLowerCase();
  return (node) =>
    is(query.kind, node.kind) &&
    has(query.area, node.areas) &&
    has(query.protocol, node.protocols) &&
    is(query.reachable, `${node.reachable}`) &&
    (!search || [node.id, node.name, ...(node.addresses ?? [])].some((text) => text?.toLowerCase().includes(search)));
}

function linkFilter(snapshot: Snapshot, query: z.infer<typeof linkQuery>, ledger?: Ledger): (link: Link) => boolean {
  const [from, to, node] = (['from', 'to', 'node'] as const).map(
    (field) => query[field] && requireNode(snapshot, query[field], field).id,
  );
  const { state = 'usable' } = query;
  const group = query.adminGroup === undefined ? undefined : groupBit(snapshot, query.adminGroup, 'adminGroup');
  return (link) =>
    (state === 'all' || isUsable(link) === (state === 'usable')) &&
    is(from, link.from) &&
    is(to, link.to) &&
    (is(node, link.from) || is(node, link.to)) &&
    (is(query.area, link.area) ||
      has(
        query.area,
        link.scopes?.map(({ area }) => area),
      )) &&
    has(query.protocol, link.protocols) &&
    has(query.srlg, link.srlgs) &&
    has(group, link.adminGroups) &&
    is(query.anomalous, `${link.anomalous === true}`) &&
    (!query.booked ||
      query.booked === `${!!ledger?.figuresOf(link.id) && withLoad(link, ledger).bookedBandwidth! > 0}`);
}

const findingsBySnapshot = new WeakMap<Snapshot, Promise<Finding[]>>();

/** Worked out once, for all the pages. */
function findingsOf(snapshot: Snapshot): Promise<Finding[]> {
  const known =
    findingsBySnapshot.get(snapshot) ??
    mapInTurns(checksOf(snapshot, [checkAlgorithms]), (found) => found).then((all) => all.flat());
  findingsBySnapshot.set(snapshot, known);
  return known;
}

function notFound(what: string, id: string): never {
  throw new CairnError('not-found', `there is no ${what} "${id}"`);
}

export function topologyRoutes(
  app: App,
  ted: SnapshotSource,
  snapshotAt: SnapshotAt,
  ledger: () => Ledger | undefined = () => undefined,
): void {
  // Today's bookings say nothing about the past.
  const ledgerFor = ({ at }: { at?: string }): Ledger | undefined => (at === undefined ? ledger() : undefined);
  const snapshotFor = async ({ at }: { at?: string }): Promise<Snapshot> =>
    at === undefined ? ted.snapshot() : snapshotAt(at);

  app.get(
    '/v1/topology',
    {
      schema: {
        operationId: 'getTopology',
        summary: 'The whole TE database',
        tags,
        querystring: z.strictObject({
          format: z.enum(EXPORT_FORMATS).optional().describe('Default json, the topology document described here'),
          at,
        }),
        response: { 200: bookedTopologySchema, ...problemResponse },
      },
    },
    async ({ query }, reply) => {
      const { format = 'json' } = query;
      const { mediaType, write } = EXPORTERS[format];
      const snapshot = await snapshotFor(query);
      const topology = snapshot.toTopology(await sortInTurns(snapshot.links, byId));
      return sendInPieces(
        reply,
        mediaType,
        write(format === 'json' ? await withLoads(topology, ledgerFor(query)) : topology),
      );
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
          at,
          ...pageQuery,
        }),
        response: { 200: pageSchema(findingSchema), ...problemResponse },
      },
    },
    async ({ query }) => {
      const snapshot = await snapshotFor(query);
      const findings = (await findingsOf(snapshot)).concat(await findOverbooked(snapshot, ledgerFor(query)));
      return pageById(findings, query, ({ severity, code }) => is(query.severity, severity) && is(query.code, code));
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
    async ({ query }) => {
      const snapshot = await snapshotFor(query);
      const { items, next } = await pageById(snapshot.nodes, query, nodeFilter(query));
      return { items: items.map((node) => snapshot.viewOf(node)), next };
    },
  );

  app.get(
    '/v1/nodes/:id',
    {
      schema: {
        operationId: 'getNode',
        summary: 'One node, by id, name or address',
        tags,
        params: z.object({ id: name }),
        querystring: z.strictObject({ at }),
        response: { 200: nodeSchema, ...problemResponse },
      },
    },
    async ({ params, query }) => {
      const snapshot = await snapshotFor(query);
      return snapshot.viewOf(findNode(snapshot, params.id, 'id') ?? notFound('node', params.id));
    },
  );

  app.get(
    '/v1/links',
    {
      schema: {
        operationId: 'listLinks',
        summary: 'Links, one for each direction',
        tags,
        querystring: linkQuery,
        response: { 200: pageSchema(bookedLinkSchema), ...problemResponse },
      },
    },
    async ({ query }) => {
      const snapshot = await snapshotFor(query);
      const { items, next } = await pageById(snapshot.links, query, linkFilter(snapshot, query, ledgerFor(query)));
      return { items: await mapInTurns(items, (link) => withLoad(link, ledgerFor(query))), next };
    },
  );

  app.get(
    '/v1/links/:id',
    {
      schema: {
        operationId: 'getLink',
        summary: 'One link, by id, by the address at its near end, or by its ends',
        tags,
        params: z.object({ id: name }),
        querystring: z.strictObject({ at }),
        response: { 200: bookedLinkSchema, ...problemResponse },
      },
    },
    async ({ params, query }) =>
      withLoad(findLinks(await snapshotFor(query), params.id)[0] ?? notFound('link', params.id), ledgerFor(query)),
  );

  app.get(
    '/v1/admin-groups',
    {
      schema: {
        operationId: 'listAdminGroups',
        summary: 'The admin groups that the inventory names',
        tags,
        response: {
          200: z.strictObject({ items: z.array(z.strictObject({ bit: z.int(), name: z.string() })) }),
          ...problemResponse,
        },
      },
    },
    () => ({ items: [...ted.snapshot().adminGroupNames].map(([name, bit]) => ({ bit, name })) }),
  );
}
