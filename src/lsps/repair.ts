// Keeps LSPs on paths that meet their requests: after a topology change, and after a preemption.
import { CairnError } from '../base/errors.js';
import type { Path } from '../paths/answer.js';
import type { GivenRoute } from '../paths/explicit.js';
import type { PathRequest } from '../paths/request.js';
import { movesRoutes } from '../routing/changes.js';
import { sameJson } from '../base/same-json.js';
import { forEachInTurns, sortInTurns } from '../base/turns.js';
import { compareText, type Snapshot } from '../ted/snapshot.js';
import { creditOf, keepsRoomFor } from './bookings.js';
import { type Transaction, onAnswer, onPaths } from './transaction.js';
import { Ledger } from './ledger.js';
import {
  bandwidthOn,
  choicesOf,
  isAdvertised,
  isMovable,
  isRsvpTe,
  linksOf,
  type Lsp,
  type LspChange,
  routesOf,
} from './model.js';
import { pin } from './pins.js';
import { chooseVictims } from './preemption.js';

/** The strongest first, and among equals the largest, which are the hardest to fit. */
export function byClaim(a: Lsp, b: Lsp): number {
  return (
    a.priority - b.priority ||
    a.holdPriority - b.holdPriority ||
    b.bandwidth - a.bandwidth ||
    compareText(a.name, b.name)
  );
}

/** The LSPs that are up and that the differences between two snapshots might concern. */
export async function affectedBy(ledger: Ledger, before: Snapshot, after: Snapshot): Promise<Set<Lsp>> {
  const changes = after.changesSince(before);
  const { nodes, links } = changes;
  const affected = new Set<Lsp>();
  await forEachInTurns(links, ({ id, before, after }) => {
    for (const way of [id, (after ?? before)!.reverse ?? id]) for (const lsp of ledger.across(way)) affected.add(lsp);
  });

  const nodeIds = new Set(nodes.map(({ id }) => id));
  // A node SID follows the IGP's routes, which a change anywhere can bend.
  const [movesFlexible, movesPlain] = [true, false].map((isFlexible) => movesRoutes(changes, isFlexible));
  await forEachInTurns(movesFlexible ? ledger.all() : [], (lsp) => {
    const crossesNode = nodeIds.size > 0 && lsp.paths.some((path) => path.nodes.some((id) => nodeIds.has(id)));
    if (crossesNode || (!isRsvpTe(lsp) && (movesPlain || lsp.request.algorithm))) affected.add(lsp);
  });
  return affected;
}

/**
 * Leaves the LSP alone while its paths will do; else gives it the best that there is, or takes it down. Returns whether
 * it is left where it would rather not be, as on a link that is being drained.
 */
export async function repair(transaction: Transaction, id: string): Promise<boolean> {
  const lsp = transaction.ledger.get(id);
  if (!lsp || !isMovable(lsp)) return false;
  const kept = lsp.state === 'up' ? standing(transaction, lsp, {}, choicesOf(lsp)) : undefined;
  const next = kept ? onPaths(lsp, kept) : await reroute(transaction, lsp);
  const forwarding = ({ paths }: Lsp): unknown =>
    paths.map(({ links, ero, segments, shares }) => [links, ero, segments, shares]);
  const [was, is] = [lsp.reason?.code, next.reason?.code];
  const isNews = next.state !== lsp.state || (is !== was && (was !== 'preempted' || is === 'timeout'));
  if (!isNews && sameJson(forwarding(next), forwarding(lsp))) return !kept;
  // An imported LSP may name what the network has only now.
  await book(transaction, { ...next, pins: lsp.pins && pin(transaction.snapshot, lsp.request, lsp.pins) }, 'repaired');
  return false;
}

/** Saves the LSP, and moves those that it displaces. Returns it as saved. */
export async function book(transaction: Transaction, lsp: Lsp, cause: LspChange['cause']): Promise<Lsp> {
  const old = transaction.ledger.get(lsp.id);
  const saved = transaction.save(lsp, cause);
  const loadsOf = (of: Lsp): unknown => [...linksOf(of)].map((id) => [id, bandwidthOn(of, id)]);
  const takesMore =
    !old ||
    (lsp.bandwidth >= old.bandwidth && !sameJson(loadsOf(old), loadsOf(lsp))) ||
    !sameJson(routesOf(old), routesOf(lsp));
  const victims =
    takesMore && !isAdvertised(lsp)
      ? await chooseVictims(transaction.ledger, transaction.snapshot, saved, creditOf(old))
      : [];
  if (victims.length > 0) transaction.requireSync('preemption');
  // All leave before any looks for a new path. None can be a victim twice, since a lifted LSP takes nothing.
  await forEachInTurns(victims, (victim) =>
    transaction.ledger.set(victim.id, { ...onPaths(victim, []), linkCeilings: undefined }),
  );
  for (const victim of await sortInTurns(victims, byClaim)) {
    await transaction.breathe();
    const moved = await reroute(transaction, transaction.ledger.get(victim.id)!);
    const reason = moved.reason && {
      // The upkeep tries again where the search proved nothing.
      code: moved.reason.code === 'timeout' ? 'timeout' : 'preempted',
      message: `"${saved.name}" took its bandwidth, and ${moved.reason.message}`,
    };
    if (sameJson(choicesOf(moved), choicesOf(victim))) transaction.ledger.set(victim.id, victim);
    else await book(transaction, { ...moved, reason }, 'preempted');
  }
  return saved;
}

function standing(
  transaction: Transaction,
  lsp: Lsp,
  edit: Partial<PathRequest>,
  routes: GivenRoute[],
  lastResort = false,
): Path[] | undefined {
  const { snapshot, ledger } = transaction;
  // A weaker pair never stands: it is searched for again, in case a better one has become possible.
  const request = { ...transaction.requestOf(lsp), priority: lsp.holdPriority, allowWeaker: undefined, ...edit };
  // Room is judged below. A link's other limits on an LSP's size fall with that LSP's own reservation.
  const bandwidth = isAdvertised(lsp) ? 0 : lsp.bandwidth;
  const paths = transaction.check({ ...request, bandwidth }, routes, { booked: () => -Infinity }, lastResort);
  if (!paths) return undefined;
  // Where the IGP has moved its branches, the ledger still has the old shares.
  const present = lsp.request.ecmp ? new Ledger(ledger) : ledger;
  if (present !== ledger) present.set(lsp.id, { ...lsp, paths });
  const hasRoom = (id: string): boolean => {
    const link = snapshot.links.get(id)!;
    // A link out of a LAN has no figures, and constrains nothing.
    return snapshot.nodes.get(link.from)!.kind === 'network' || keepsRoomFor(link, present.figuresOf(id), lsp);
  };
  return [...linksOf({ paths })].every(hasRoom) ? paths : undefined;
}

async function reroute(transaction: Transaction, lsp: Lsp): Promise<Lsp> {
  const routes = choicesOf(lsp);
  try {
    const request = transaction.requestOf(lsp);
    const answer = await transaction.search(lsp, request);
    // With no way round a draining link or router, it stays where it is.
    const stay =
      answer.status !== 'found' || answer.lastResort ? standing(transaction, lsp, {}, routes, true) : undefined;
    if (stay) return onPaths(lsp, stay);
    if (answer.status === 'found') {
      // A weaker pair gives way only to a better one.
      const level = answer.disjoint?.level;
      const asGood = level === 'none' ? { allowWeaker: true } : { disjoint: level };
      const kept = level !== request.disjoint ? standing(transaction, lsp, asGood, routes) : undefined;
      return onAnswer(lsp, { ...answer, paths: kept ?? answer.paths });
    }
    const reason = { code: answer.reason!.code, message: answer.reason!.message };
    if (!request.disjoint || request.partner) return onPaths(lsp, [], reason);

    // One path is better than none.
    const single = { disjoint: undefined, allowWeaker: undefined };
    const survivor = routes.map((route) => standing(transaction, lsp, single, [route], true)).find(Boolean);
    if (survivor) return onPaths(lsp, survivor, reason);
    const { status, paths } = await transaction.search(lsp, { ...request, ...single });
    return onPaths(lsp, paths, status === 'undecided' ? { ...reason, code: 'timeout' } : reason);
  } catch (error) {
    if (!(error instanceof CairnError) || error.code === 'busy' || error.code === 'unavailable') throw error;
    return onPaths(lsp, [], { code: error.code, message: error.message });
  }
}
