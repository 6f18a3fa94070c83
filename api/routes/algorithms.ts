import { z } from 'zod';
import { atSchema, type SnapshotAt } from '../../src/history/time.js';
import { algorithmGraph, algorithmGraphSchema } from '../../src/routing/algorithm-graph.js';
import type { SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { problemResponse } from '../problem.js';

export function algorithmRoutes(app: App, ted: SnapshotSource, snapshotAt: SnapshotAt): void {
  app.get(
    '/v1/algorithms/:algorithm',
    {
      schema: {
        operationId: 'getAlgorithm',
        summary: 'The routers that take part in a flexible algorithm, and the links that it keeps',
        tags: ['Routing'],
        params: z.object({ algorithm: z.coerce.number<number>().int().min(128).max(255) }),
        querystring: z.strictObject({ at: atSchema.optional() }),
        response: { 200: algorithmGraphSchema, ...problemResponse },
      },
    },
    async ({ params, query: { at } }) =>
      algorithmGraph(at === undefined ? ted.snapshot() : await snapshotAt(at), params.algorithm),
  );
}
