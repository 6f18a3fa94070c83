import { inTurns } from '../../src/base/turns.js';
import { analyzeNssa, translationRequestSchema, translationSchema } from '../../src/feeds/ospf/nssa/analyze.js';
import { compilingRouting } from '../../src/routing/routing.js';
import type { Ted } from '../../src/ted/ted.js';
import type { App } from '../app.js';
import { problemResponse } from '../problem.js';

export function nssaRoutes(app: App, ted: Ted): void {
  app.post(
    '/v1/nssa-translations',
    {
      config: { role: 'read' },
      schema: {
        operationId: 'translateIntoNssa',
        summary: "The Type 7 LSAs that an NSSA's translator would originate for Type 5 ranges",
        tags: ['Topology'],
        body: translationRequestSchema,
        response: { 200: translationSchema, ...problemResponse },
      },
    },
    async ({ body }) => {
      await inTurns(compilingRouting(ted.snapshot()));
      return analyzeNssa(ted, body);
    },
  );
}
