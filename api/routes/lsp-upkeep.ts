// Routes that concern the LSPs as a whole: reoptimise, export and import.
import { z } from 'zod';
import { sortInTurns } from '../../src/base/turns.js';
import { jsonPieces, LazyList } from '../../src/export/json.js';
import { MAX_BATCH } from '../../src/lsps/batch.js';
import { requireLsp } from '../../src/lsps/transaction.js';
import { reoptimize } from '../../src/lsps/operations.js';
import { byClaim } from '../../src/lsps/repair.js';
import { exportSchema, importLsps, toExported } from '../../src/lsps/transfer.js';
import type { FormerLinks } from '../../src/lsps/upgrade.js';
import { forEachLsp } from '../../src/lsps/upkeep.js';
import type { App } from '../app.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';
import { type LspRouteServices, tags } from './lsps.js';

const IMPORT_BODY_LIMIT = 256 << 20;

export function lspUpkeepRoutes(
  app: App,
  { lsps, ted, upToDate, formerLinks }: LspRouteServices & { formerLinks?: FormerLinks },
  defaultThresholdPercent: number,
): void {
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
      const moved = await forEachLsp(lsps, chosen, (transaction, id) => {
        transaction.requireSync('reoptimising');
        return reoptimize(transaction, id, thresholdPercent);
      });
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
      const snapshot = ted.snapshot();
      const list = new LazyList(await sortInTurns(ours, byClaim), (lsp) => toExported(snapshot, lsp));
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
    ({ body }) => lsps.write((transaction) => importLsps(transaction, body.lsps, formerLinks)),
  );
}
