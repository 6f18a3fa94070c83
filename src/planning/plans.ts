// Carries out a plan: moves for the existing LSPs, or new SR policies.
import { CairnError } from '../base/errors.js';
import { formatBandwidth } from '../base/units.js';
import { bookingsOf, creditOf } from '../lsps/bookings.js';
import { type Transaction, onPaths, SPARE_ALL } from '../lsps/transaction.js';
import { isAdvertised, linksOf, type Lsp } from '../lsps/model.js';
import { checkSettings, describe } from '../lsps/operations.js';
import type { LspService } from '../lsps/service.js';
import { isSegmentRouted } from '../paths/request.js';
import type { Link } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import type { Snapshot } from '../ted/snapshot.js';
import { policyRequest } from './igp/policy-request.js';
import type { Work } from './prepare.js';
import type { ApplyOptions } from './requests.js';
import type { OptimizationResult } from './results.js';

type Policies = NonNullable<OptimizationResult['policies']>;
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
export function makeMoves(lsps: LspService, plannedOn: Snapshot, moves: Moves): Promise<void> {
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

/** All the policies or none, each as an LSP on its planned segments. They preempt nothing. */
export function bookPolicies(
  lsps: LspService,
  plannedOn: Snapshot,
  policies: Policies,
  work: Work,
  options: ApplyOptions,
): Promise<void> {
  const msd = 'msd' in work ? work.msd : undefined;
  return lsps.write(async (transaction) => {
    requireSameNetwork(plannedOn, transaction.snapshot);
    const nameOf = (id: string): string =>
      plannedOn.nodes
        .get(id)!
        .name?.replace(/[\p{Cc}\p{Cs}]/gu, '')
        .slice(0, 100) ?? id;
    const steered = new Set(
      transaction.ledger
        .all()
        .flatMap(({ from, to, request, state }) =>
          isSegmentRouted(request) && state !== 'down' ? `${from} ${to}` : [],
        ),
    );
    for (const { from, to, bandwidth, segments, demands } of policies) {
      const ends = `${nameOf(from)} to ${nameOf(to)}`;
      if (steered.has(`${from} ${to}`)) outdated(`there is a policy from ${ends} already`);
      const given = demands.flatMap((index) => work.demands[index] ?? []);
      const request = policyRequest(given.length > 0 ? given : [{ from, to, bandwidth, priority: work.priority }]);
      const name = transaction.ledger.byName(ends) ? `${from} to ${to}` : ends;
      // The waypoints keep a repair, or a reoptimisation, from putting it back on the IGP's route.
      const via = segments.slice(0, -1).map((segment) => segment.to);
      const lsp = describe(transaction, { ...request, ...options, name, msd, via: via.length > 0 ? via : undefined });
      checkSettings(lsp);
      const paths = transaction.check(lsp.request, [segments], transaction.bookingsFor(lsp, SPARE_ALL));
      if (!paths) {
        const room = `${formatBandwidth(bandwidth)} at priority ${request.priority}`;
        throw new CairnError(
          'conflict',
          `the policy from ${ends} cannot be booked: its links have no room for ${room}`,
        );
      }
      transaction.save(onPaths(lsp, paths), 'created');
      await lsps.breathe();
    }
  });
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
