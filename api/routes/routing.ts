import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { inTurns } from '../../src/base/turns.js';
import { parseOrRefuse } from '../../src/base/validation.js';
import { jsonPieces, LazyList } from '../../src/export/json.js';
import { atSchema, type SnapshotAt } from '../../src/history/time.js';
import { type Changes, changesSchema } from '../../src/planning/changes.js';
import { changingIgp } from '../../src/planning/igp/changes.js';
import { compilingRouting, routesAt } from '../../src/routing/routing.js';
import { routeSchema } from '../../src/routing/table.js';
import { trace, traceRequestSchema, traceSchema } from '../../src/routing/trace.js';
import { findNode } from '../../src/ted/directory.js';
import type { Snapshot, SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { nameSchema } from '../filters.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';

const tags = ['Routing'];

function changesIn(text: string): Changes {
  let changes: unknown;
  try {
    changes = JSON.parse(text);
  } catch {
    throw new CairnError('invalid-request', 'changes: expected JSON, such as {"fail":{"nodes":["r2"]}}', {
      field: 'changes',
    });
  }
  return parseOrRefuse(z.strictObject({ changes: changesSchema }), { changes }).changes;
}

export function routingRoutes(app: App, ted: SnapshotSource, snapshotAt: SnapshotAt): void {
  async function snapshotFor(at: string | undefined, changes: Changes | undefined): Promise<Snapshot> {
    const snapshot = at === undefined ? ted.snapshot() : await snapshotAt(at);
    const changed = changes ? await inTurns(changingIgp(snapshot, changes)) : snapshot;
    await inTurns(compilingRouting(changed));
    return changed;
  }

  app.get(
    '/v1/nodes/:id/routes',
    {
      schema: {
        operationId: 'listRoutes',
        summary: "A router's route table, with all equal-cost next hops and their labels",
        tags,
        params: z.object({ id: nameSchema }),
        querystring: z.strictObject({
          algorithm: z.coerce
            .number<number>()
            .int()
            .min(0)
            .max(255)
            .optional()
            .describe('A flexible algorithm; default 0'),
          at: atSchema.optional(),
          changes: z
            .string()
            .max(8192)
            .optional()
            .describe('What-if changes, as the JSON that `POST /v1/traces` takes'),
        }),
        response: {
          200: z.strictObject({ topologyVersion: z.int(), stale: z.boolean(), routes: z.array(routeSchema) }),
          ...problemResponse,
        },
      },
    },
    async ({ params, query }, reply) => {
      const snapshot = await snapshotFor(query.at, query.changes === undefined ? undefined : changesIn(query.changes));
      const router = findNode(snapshot, params.id, 'id');
      if (!router) throw new CairnError('not-found', `there is no node "${params.id}"`);
      const routes = new LazyList(routesAt(snapshot, router, query.algorithm));
      return sendInPieces(
        reply,
        'application/json',
        jsonPieces({ topologyVersion: snapshot.version, stale: snapshot.stale, routes }),
      );
    },
  );

  app.post(
    '/v1/traces',
    {
      config: { role: 'read' },
      schema: {
        operationId: 'trace',
        summary: 'Where traffic goes as the routers stand, by IP or under labels',
        tags,
        body: traceRequestSchema
          .extend({ at: atSchema.optional(), changes: changesSchema.optional() })
          .meta({ id: 'TraceQuery' }),
        response: { 200: traceSchema, ...problemResponse },
      },
    },
    async ({ body }) => trace(await snapshotFor(body.at, body.changes), body),
  );
}
