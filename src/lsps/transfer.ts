// Export and import: LSPs on their way from one store to another.
import { z } from 'zod';
import { sortInTurns } from '../base/turns.js';
import { type Path, segmentSchema } from '../paths/answer.js';
import type { Snapshot } from '../ted/snapshot.js';
import { mapNaming } from './batch.js';
import { displacesNothing } from './bookings.js';
import { Ledger } from './ledger.js';
import { isAdvertised, type Lsp, lspInputSchema, lspSchema, routesOf, toInput } from './model.js';
import { checkSettings, describe, MAX_LSPS } from './operations.js';
import { pinnedRequest } from './pins.js';
import { byClaim, repair } from './repair.js';
import { onPaths, SPARE_ALL, type Transaction } from './transaction.js';
import { type FormerLinks, LinkRenaming } from './upgrade.js';

const exportedSchema = lspInputSchema.extend({
  routes: z.array(z.array(z.string())).max(2),
  segments: z.array(z.array(segmentSchema).max(1000)).max(2).optional().describe('With `ecmp`: of each route'),
  linkCeilings: lspSchema.shape.linkCeilings,
});

export const exportSchema = z
  .strictObject({ format: z.literal(1), lsps: z.array(exportedSchema).max(MAX_LSPS) })
  .meta({ id: 'LspExport' });

type Exported = z.infer<typeof exportedSchema>;

/** With ids for names, which may mean something else where it is imported. */
export function toExported(snapshot: Snapshot, lsp: Lsp): Exported {
  return {
    ...toInput({ ...lsp, request: pinnedRequest(snapshot, lsp) }),
    routes: routesOf(lsp),
    segments: lsp.request.ecmp ? lsp.paths.map(({ segments = [] }) => segments) : undefined,
    linkCeilings: isAdvertised(lsp) ? lsp.linkCeilings : undefined,
  };
}

export async function importLsps(
  transaction: Transaction,
  exported: Exported[],
  formerLinks: FormerLinks = () => [],
): Promise<{ imported: number; down: number }> {
  transaction.requireSync('an import');
  const renaming = new LinkRenaming(transaction.snapshot, formerLinks);
  const homeless: Lsp[] = [];
  await mapNaming('lsps', exported, async (item) => {
    await transaction.breathe();
    const lsp = restore(transaction, {
      ...renaming.request(item),
      routes: item.routes.map((ids) => renaming.route(ids)),
    });
    if (lsp.state !== 'up') homeless.push(lsp);
  });
  // Only now, or they would take the room of later ones whose own paths fit.
  for (const { id } of await sortInTurns(homeless, byClaim)) await repair(transaction, id);
  const down = homeless.filter(({ id }) => transaction.ledger.get(id)!.state === 'down').length;
  return { imported: exported.length, down };
}

/** Takes an exported LSP back: on its routes if they fit, as degraded if they are less than its pair, else as down. */
function restore(transaction: Transaction, { routes, segments, linkCeilings, ...input }: Exported): Lsp {
  const lsp = { ...describe(transaction, input), linkCeilings };
  checkSettings(lsp);
  // It has been set up already, so it needs room at its hold priority only. The routers may show a signalled one.
  const bandwidth = isAdvertised(lsp) ? 0 : lsp.bandwidth;
  const request = { ...transaction.requestOf(lsp), priority: lsp.holdPriority, bandwidth };
  const fitting = (edit: Partial<typeof request>): Path[] | undefined => {
    const paths = transaction.check(
      { ...request, ...edit },
      segments ?? routes,
      transaction.bookingsFor(lsp, SPARE_ALL),
      true,
    );
    if (!paths || !isAdvertised(lsp)) return paths;
    const trial = new Ledger(transaction.ledger);
    trial.set(lsp.id, { ...lsp, paths });
    return displacesNothing(transaction.snapshot, trial, { ...lsp, paths }) ? paths : undefined;
  };
  const whole = fitting({ allowWeaker: undefined });
  const weaker = routes.length === 1 ? { disjoint: undefined, allowWeaker: undefined } : {};
  const paths = whole ?? (request.disjoint && fitting(weaker)) ?? [];
  const reason = whole ? undefined : { code: 'imported', message: 'its exported paths do not meet its request' };
  return transaction.save({ ...onPaths(lsp, paths, reason), signaled: lsp.signaled && paths.length > 0 }, 'imported');
}
