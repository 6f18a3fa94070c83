// Carries out a plan for the existing LSPs.
import { CairnError } from '../base/errors.js';
import { bookingsOf, creditOf } from '../lsps/bookings.js';
import { type Transaction, onPaths, SPARE_ALL } from '../lsps/transaction.js';
import { isAdvertised, linksOf, type Lsp } from '../lsps/model.js';
import type { LspService } from '../lsps/service.js';
import type { Link } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { OptimizationResult } from './results.js';

type Moves = NonNullable<OptimizationResult['moves']>;

/** These change all the time. Where one breaks an LSP's bound, that LSP's own check finds it. */
const MEASUREMENTS: Partial<Link> = {
  delayUs: 0,
  minDelayUs: 0,
  maxDelayUs: 0,
  jitterUs: 0,
  lossPercent: 0,
  utilizedBandwidth: 0,
  availableBandwidth: 0,
};

function outdated(why: string): never {
  throw new CairnError('conflict', `the plan is outdated, since ${why}; optimise again`);
}

/** All the moves or none, in order, each make-before-break and checked against the bookings at its step. */
export function applyPlan(lsps: LspService, plannedOn: Snapshot, moves: Moves): Promise<void> {
  return lsps.write(async (transaction) => {
    requireSameNetwork(plannedOn, transaction.snapshot);
    /** By link: signalled LSPs that have left it, though the routers cannot know yet. */
    const leftBy = new Map<string, Lsp[]>();
    for (const move of moves) {
      const lsp = transaction.ledger.get(move.id) ?? outdated(`"${move.name}" was deleted`);
      if (lsp.revision !== move.revision) outdated(`"${lsp.name}" has changed`);
      makeMove(transaction, lsp, move.links, leftBy);
      await lsps.breathe();
    }
  });
}

function makeMove(transaction: Transaction, lsp: Lsp, links: string[], leftBy: Map<string, Lsp[]>): void {
  for (const id of isAdvertised(lsp) ? linksOf(lsp) : []) leftBy.set(id, [...(leftBy.get(id) ?? []), lsp]);
  const credit = (id: string, priority: number): number =>
    (leftBy.get(id) ?? []).reduce((sum, left) => sum + creditOf(left)(id, priority), 0);
  const paths = transaction.check(
    transaction.requestOf(lsp),
    [links],
    bookingsOf(transaction.without(lsp), SPARE_ALL, credit),
  );
  transaction.save(onPaths(lsp, paths ?? outdated(`the new path of "${lsp.name}" does not fit`)), 'reoptimized');
}

function requireSameNetwork(before: Snapshot, now: Snapshot): void {
  if (now.stale) outdated('the topology is stale');
  const { nodes, links } = now.changesSince(before);
  const node = nodes.find(({ before, after }) => !sameJson(before, after));
  if (node) outdated(`the node ${node.id} has changed`);
  const link = links.find(
    (change) => !sameJson({ ...change.before, ...MEASUREMENTS }, { ...change.after, ...MEASUREMENTS }),
  );
  if (link) outdated(`the link ${link.id} has changed`);
}
