import type { Readable } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { demandsSchema, MAX_DEMANDS_BYTES } from '../../src/planning/demands/schema.js';
import { atSchema } from '../../src/history/time.js';
import type { Planner } from '../../src/planning/planner.js';
import {
  applyOptionsSchema,
  estimateRequestSchema,
  measuredLoadsSchema,
  optimizationRequestSchema,
  simulationRequestSchema,
} from '../../src/planning/requests.js';
import { estimateResultSchema, optimizationResultSchema, simulationResultSchema } from '../../src/planning/results.js';
import type { App } from '../app.js';
import { alreadyChecked, readBytes } from '../bodies.js';
import { problemResponse } from '../problem.js';
import { jobParams, jobRoutes, tags } from './jobs.js';

/** Each group of routes has a scope of its own, because each reads bodies in its own way. */
export function planningRoutes(app: App, planner: Planner): void {
  const read = async (bytes: Uint8Array, at?: string) => {
    const { readDemands } = await import('../../src/planning/demands/file.js');
    const warnings: string[] = [];
    const demands = await readDemands(bytes, await planner.snapshot(at), (warning) => warnings.push(warning));
    return { demands, warnings: warnings.length > 0 ? warnings : undefined };
  };

  void app.register((scope: App, _options, done) => {
    scope.addContentTypeParser('text/csv', async (request: FastifyRequest, payload: Readable) =>
      alreadyChecked({ demands: (await read(await readBytes(request, payload))).demands }),
    );
    jobRoutes(scope, planner.jobs, {
      kind: 'optimization',
      name: 'Optimization',
      summary: 'Place demands, or plan LSP moves, SR policies or IGP metrics, so that the peak utilisation is least',
      request: optimizationRequestSchema,
      result: optimizationResultSchema,
      start: (request) => planner.optimize(request),
    });
    jobRoutes(scope, planner.jobs, {
      kind: 'simulation',
      name: 'Simulation',
      summary: 'Try changes, or every single failure, on a copy of the network',
      request: simulationRequestSchema,
      result: simulationResultSchema,
      start: (request) => planner.simulate(request),
    });
    jobRoutes(scope, planner.jobs, {
      kind: 'estimate',
      name: 'Estimate',
      summary: "Estimate demands that explain the links' measured loads",
      request: estimateRequestSchema,
      result: estimateResultSchema,
      start: (request) => planner.estimate(request),
    });
    done();
  });

  app.post(
    '/v1/optimizations/:id/apply',
    {
      schema: {
        operationId: 'applyOptimization',
        summary:
          'Make the planned moves or book the planned policies, all or nothing; 409 if the network or one of the LSPs has changed since',
        tags,
        params: jobParams,
        querystring: applyOptionsSchema,
        response: { 200: z.strictObject({ moved: z.int(), booked: z.int().optional() }), ...problemResponse },
      },
    },
    ({ params, query }) => planner.apply(planner.jobs.get('optimization', params.id), query),
  );

  void app.register((scope: App, _options, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', readBytes);
    const upload = {
      tags,
      consumes: ['application/octet-stream'],
      querystring: z.strictObject({ at: atSchema.optional() }),
      body: z.any().meta({ type: 'string', format: 'binary' }),
    };
    const warnings = z.array(z.string()).optional().describe('What was assumed');
    const limits = { config: { role: 'read' }, bodyLimit: MAX_DEMANDS_BYTES } as const;
    const bytesOf = (body: unknown): Buffer => (body as Buffer | undefined) ?? Buffer.alloc(0);
    scope.post(
      '/v1/demands/parse',
      {
        ...limits,
        schema: {
          operationId: 'parseDemands',
          summary:
            'Read a file of demands (CSV, XLSX, JSON, SNDlib or REPETITA), and check its names against the topology',
          ...upload,
          response: { 200: z.strictObject({ demands: demandsSchema, warnings }), ...problemResponse },
        },
      },
      ({ body, query }) => read(bytesOf(body), query.at),
    );
    scope.post(
      '/v1/loads/parse',
      {
        ...limits,
        schema: {
          operationId: 'parseLoads',
          summary: 'Read a table of measured link loads (CSV or XLSX), and find its links in the topology',
          ...upload,
          response: { 200: z.strictObject({ loads: measuredLoadsSchema, warnings }), ...problemResponse },
        },
      },
      async ({ body, query }) => {
        const { readLoads } = await import('../../src/planning/igp/loads-file.js');
        const assumed: string[] = [];
        const loads = await readLoads(bytesOf(body), await planner.snapshot(query.at), (warning) =>
          assumed.push(warning),
        );
        return { loads, warnings: assumed.length > 0 ? assumed : undefined };
      },
    );
    done();
  });
}
