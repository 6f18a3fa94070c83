// Routes that concern the LSPs as a whole: reoptimise, export and import.
import { z } from 'zod';
import { jsonPieces, LazyList } from '../../src/export/json.js';
import { mapNaming, MAX_BATCH } from '../../src/lsps/batch.js';
import { requireLsp } from '../../src/lsps/transaction.js';
import { lspInputSchema, routesOf, toInput } from '../../src/lsps/model.js';
import { MAX_LSPS, reoptimize, restore } from '../../src/lsps/operations.js';
import { byClaim, repair } from '../../src/lsps/repair.js';
import { forEachLsp } from '../../src/lsps/upkeep.js';
import type { App } from '../app.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';
import { type LspRouteServices, tags } from './lsps.js';

const IMPORT_BODY_LIMIT = 256 << 20;

const exportSchema = z
  .strictObject({
    format: z.literal(1),
    lsps: z.array(lspInputSchema.extend({ routes: z.array(z.array(z.string())).max(2) })).max(MAX_LSPS),
  })
  .meta({ id: 'LspExport' });

export function lspUpkeepRoutes(app: App, { lsps, upToDate }: LspRouteServices, defaultThresholdPercent: number): void {
  app.post(
    '/v1/lsps/reoptimize',
    {
      schema: {
        operationId: 'reoptimizeLsps',
        summary: 'Move each LSP whose best path is now clearly better than the one it has',
        tags,
        body: z.strictObject({
          ids: z.array(z.string().max(255)).max(MAX_BATCH).optional().describe('Or names; default all'),
          thresholdPercent: z.number().min(0).max(100).optional().describe('Default: lsps.thresholdPercent'),
        }),
        response: {
          200: z.strictObject({ moved: z.array(z.strictObject({ id: z.string(), name: z.string() })) }),
          ...problemResponse,
        },
      },
    },
    async ({ body: { ids, thresholdPercent = defaultThresholdPercent } }) => {
      await upToDate();
      const chosen = ids?.map((id) => requireLsp(lsps.ledger, id)) ?? lsps.all();
      const moved = await forEachLsp(lsps, chosen, (transaction, id) => reoptimize(transaction, id, thresholdPercent));
      return { moved: moved.map(({ id, name }) => ({ id, name })) };
    },
  );

  app.get(
    '/v1/lsp-export',
    {
      schema: {
        operationId: 'exportLsps',
        summary: 'The LSPs that were made here; routers report their own again',
        tags,
        response: { 200: exportSchema, ...problemResponse },
      },
    },
    async (_request, reply) => {
      await upToDate();
      const ours = lsps.all().filter(({ origin }) => origin === 'api');
      const list = new LazyList(ours.sort(byClaim), (lsp) => ({ ...toInput(lsp), routes: routesOf(lsp) }));
      return sendInPieces(reply, 'application/json', jsonPieces({ format: 1, lsps: list }));
    },
  );

  app.post(
    '/v1/lsp-import',
    {
      bodyLimit: IMPORT_BODY_LIMIT,
      schema: {
        operationId: 'importLsps',
        summary: 'Add exported LSPs, all or nothing. One that finds no path is added as down',
        tags,
        body: exportSchema,
        response: { 200: z.strictObject({ imported: z.int(), down: z.int() }), ...problemResponse },
      },
    },
    ({ body }) =>
      lsps.write(async (transaction) => {
        const restored = await mapNaming('lsps', body.lsps, async (exported) => {
          await lsps.breathe();
          return restore(transaction, exported);
        });
        // Only now, or they would take the room of later ones whose own paths fit.
        for (const { id } of restored.filter(({ state }) => state !== 'up').sort(byClaim))
          await repair(transaction, id);
        return {
          imported: restored.length,
          down: restored.filter(({ id }) => transaction.ledger.get(id)!.state === 'down').length,
        };
      }),
  );
}
