// Several changes as one, with what they displace, and made safe to send again.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { CairnError } from '../base/errors.js';
import type { Transaction } from './transaction.js';
import { type Lsp, lspInputSchema, lspPatchSchema, lspSchema } from './model.js';
import { change, create, remove } from './operations.js';
import type { LspService } from './service.js';

export const MAX_BATCH = 1000;

const target = { id: z.string().min(1).max(255).describe('Or its name'), revision: z.int().optional() };
const listOf = <T extends z.ZodType>(item: T) => z.array(item).max(MAX_BATCH).optional();

export const batchSchema = z
  .strictObject({
    delete: listOf(z.strictObject(target)),
    change: listOf(z.strictObject({ ...target, patch: lspPatchSchema })),
    create: listOf(lspInputSchema),
  })
  .meta({ id: 'LspBatch', description: 'Done in this order, and all or nothing' });

export const preemptedSchema = z.array(lspSchema).describe('The weaker LSPs that had to make way, as they are now');

export type Batch = z.infer<typeof batchSchema>;

export interface BatchResult {
  changed: Lsp[];
  created: Lsp[];
  preempted: Lsp[];
}

type Ids = Record<keyof BatchResult, string[]>;

export interface BatchOptions {
  dryRun?: boolean;
  idempotencyKey?: string;
  /** LSPs that must still be at these revisions, whether or not the batch changes them. */
  expected?: { id: string; revision: number }[];
  /** Whether a refusal says which item caused it. */
  namesItems?: boolean;
}

export function runBatch(lsps: LspService, batch: Batch, options: BatchOptions): Promise<BatchResult> {
  const { dryRun, idempotencyKey: key } = options;
  if (dryRun)
    return lsps.dryRun(async (transaction) => resultOf(transaction, await perform(transaction, batch, options)));
  return lsps.write(async (transaction, tables) => {
    if (key === undefined) return resultOf(transaction, await perform(transaction, batch, options));
    const fingerprint = createHash('sha256').update(JSON.stringify(batch)).digest('hex');
    const earlier = await tables.recall(key);
    if (earlier?.fingerprint === fingerprint) return resultOf(transaction, JSON.parse(earlier.json) as Ids);
    if (earlier) throw new CairnError('conflict', 'this Idempotency-Key was used for another request');
    const ids = await perform(transaction, batch, options);
    await tables.remember(key, fingerprint, JSON.stringify(ids));
    return resultOf(transaction, ids);
  });
}

async function perform(transaction: Transaction, batch: Batch, options: BatchOptions): Promise<Ids> {
  const { expected = [], namesItems } = options;
  for (const { id, revision } of expected) {
    if (!transaction.ledger.get(id)) throw new CairnError('precondition-failed', `If-Match: there is no LSP ${id}`);
    transaction.require(id, revision);
  }
  const each = <Item, Result>(list: string, items: Item[] = [], work: (item: Item) => Result | Promise<Result>) =>
    mapNaming(namesItems ? list : undefined, items, async (item) => (await transaction.breathe(), work(item)));
  await each('delete', batch.delete, ({ id, revision }) => remove(transaction, id, revision));
  const changed = await each('change', batch.change, ({ id, patch, revision }) =>
    change(transaction, id, patch, revision),
  );
  const created = await each('create', batch.create, (input) => create(transaction, input));
  const preempted = transaction.ledger.changes.filter(({ cause }) => cause === 'preempted');
  const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);
  return { changed: idsOf(changed), created: idsOf(created), preempted: [...new Set(idsOf(preempted))] };
}

/** Works through a list in order. A refusal gains the position of the item that caused it. */
export async function mapNaming<Item, Result>(
  list: string | undefined,
  items: Item[],
  work: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  try {
    for (const item of items) results.push(await work(item));
    return results;
  } catch (error) {
    if (list === undefined || !(error instanceof CairnError)) throw error;
    const place = `${list}[${results.length}]`;
    const field = error.field ? `${place}.${error.field}` : place;
    throw new CairnError(error.code, `${place}: ${error.message}`, { field, extensions: error.extensions });
  }
}

function resultOf({ ledger }: Transaction, { changed, created, preempted }: Ids): BatchResult {
  const require = (id: string): Lsp => {
    const lsp = ledger.get(id);
    if (lsp) return lsp;
    throw new CairnError('conflict', `this request was done before, and its LSP ${id} has since been deleted`);
  };
  return {
    changed: changed.map(require),
    created: created.map(require),
    preempted: preempted.flatMap((id) => ledger.get(id) ?? []),
  };
}
