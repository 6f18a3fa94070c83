import type { Registry } from 'prom-client';
import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { type Sources, sourceStatusSchema } from '../../src/base/sources.js';
import type { App } from '../app.js';
import { is } from '../filters.js';
import { pageById, pageQuery, pageSchema } from '../paging.js';
import { problemResponse } from '../problem.js';

const tags = ['Service'];
const okSchema = z.strictObject({ status: z.literal('ok') });

export function healthRoutes(app: App, sources: Sources, metrics: Registry): void {
  app.get(
    '/healthz',
    {
      config: { role: 'public' },
      schema: {
        operationId: 'getHealth',
        summary: 'Whether the process is alive',
        tags,
        response: { 200: okSchema, ...problemResponse },
      },
    },
    () => ({ status: 'ok' as const }),
  );

  app.get(
    '/readyz',
    {
      config: { role: 'public' },
      schema: {
        operationId: 'getReadiness',
        summary: 'Whether every source is loaded or in sync',
        tags,
        response: { 200: okSchema, ...problemResponse },
      },
    },
    () => {
      // The route is public, so it names no interface or neighbour.
      const pending = sources.pending().length;
      if (pending > 0) throw new CairnError('unavailable', `sources not in sync: ${pending}; see /v1/sources`);
      return { status: 'ok' as const };
    },
  );

  app.get(
    '/v1/sources',
    {
      schema: {
        operationId: 'listSources',
        summary: 'Files, adjacencies and sessions, and why any of them is stuck',
        tags,
        querystring: z.strictObject({
          kind: sourceStatusSchema.shape.kind.optional(),
          state: sourceStatusSchema.shape.state.optional(),
          ...pageQuery,
        }),
        response: { 200: pageSchema(sourceStatusSchema), ...problemResponse },
      },
    },
    ({ query }) =>
      pageById(
        sources.list().filter(({ kind, state }) => is(query.kind, kind) && is(query.state, state)),
        query,
      ),
  );

  app.get(
    '/metrics',
    {
      schema: {
        operationId: 'getMetrics',
        summary: 'Prometheus metrics',
        tags,
        response: {
          200: { description: 'The text format', content: { 'text/plain': { schema: z.string() } } },
          ...problemResponse,
        },
      },
    },
    async (_request, reply) => reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
