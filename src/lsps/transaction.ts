import { CairnError } from '../base/errors.js';
import type { Path, PathAnswer } from '../paths/answer.js';
import type { PathOptions } from '../paths/compute.js';
import type { Bookings } from '../paths/constraints.js';
import { checkRoutes, type GivenRoute } from '../paths/explicit.js';
import type { PathRequest } from '../paths/request.js';
import { sameJson } from '../base/same-json.js';
import type { Snapshot } from '../ted/snapshot.js';
import { bookingsOf, ceilingsFor, creditOf } from './bookings.js';
import { FIGURE, Ledger, PRIORITIES } from './ledger.js';
import { isAdvertised, isRsvpTe, type Lsp, type LspChange, routesOf } from './model.js';
import { pinnedRequest, requirePinnedNodes, withoutAbsentExclusions } from './pins.js';

export type Compute = (
  snapshot: Snapshot,
  request: PathRequest,
  options: PathOptions,
) => PathAnswer | Promise<PathAnswer>;

export const SPARE_ALL = PRIORITIES - 1;

interface Setting {
  /** Whether the topology is whole and fresh. */
  isInSync: boolean;
  /** Long work calls it between its steps. */
  breathe: () => Promise<void>;
}

/** One piece of work on a draft of the ledger and one snapshot. It does no I/O, so a simulation can run it too. */
export class Transaction {
  readonly time = new Date().toISOString();
  readonly isInSync: boolean;
  readonly breathe: () => Promise<void>;

  constructor(
    readonly ledger: Ledger,
    readonly snapshot: Snapshot,
    private readonly compute: Compute,
    setting: Setting = { isInSync: true, breathe: () => Promise.resolve() },
  ) {
    ({ isInSync: this.isInSync, breathe: this.breathe } = setting);
  }

  /** For work that would give up paths which may be sound. */
  requireSync(what: string): void {
    if (this.isInSync) return;
    throw new CairnError('unavailable', `${what} must wait until the topology is in sync; /readyz says what it lacks`);
  }

  /** By id or by name. */
  require(key: string, revision?: number): Lsp {
    const lsp = requireLsp(this.ledger, key);
    if (revision === undefined || revision === lsp.revision) return lsp;
    throw new CairnError('precondition-failed', `the LSP "${lsp.name}" has changed: it is at revision ${lsp.revision}`);
  }

  /** Stores the LSP as its next revision, unless nothing about it differs. */
  save(lsp: Lsp, cause: LspChange['cause']): Lsp {
    const old = this.ledger.get(lsp.id);
    if (old && sameJson(old, lsp)) return old;
    const saved = { ...lsp, revision: (old?.revision ?? 0) + 1, updatedAt: this.time };
    const reservationOf = (of: Lsp): unknown => [routesOf(of), of.bandwidth, of.holdPriority, isAdvertised(of)];
    if (!isAdvertised(lsp) && !(old && sameJson(reservationOf(old), reservationOf(lsp))))
      saved.linkCeilings = ceilingsFor(this.snapshot, this.ledger, lsp);
    // A router's LSP that is first heard of when it is up on a path has no "before".
    else if (old && !sameJson(routesOf(old), routesOf(lsp))) saved.linkCeilings = undefined;
    this.ledger.set(lsp.id, saved);
    this.note(saved, cause);
    return saved;
  }

  /** Stores a change of Cairn's own notes on the LSP, which is no revision and no event. */
  amend(lsp: Lsp): void {
    this.ledger.set(lsp.id, lsp);
  }

  delete(lsp: Lsp): void {
    this.ledger.set(lsp.id, undefined);
    this.note({ ...lsp, revision: lsp.revision + 1, state: 'down', paths: [] }, 'deleted');
  }

  /** The ledger as the LSP's next path sees it: without the LSP. */
  without({ id }: Lsp): Ledger {
    const others = new Ledger(this.ledger);
    others.set(id, undefined);
    return others;
  }

  bookingsFor(lsp: Lsp, spared: number): Bookings {
    return bookingsOf(this.without(lsp), spared, creditOf(this.ledger.get(lsp.id)));
  }

  /**
   * The best answer that preempts no LSP; failing that, one that preempts only the weakest that it can. A way over what
   * is being drained comes after both, since it is about to fail.
   */
  async search(lsp: Lsp, request: PathRequest, { mayPreempt = true, relaxations = false } = {}): Promise<PathAnswer> {
    requirePinnedNodes(this.snapshot, lsp);
    let lastResort: PathAnswer | undefined;
    for (let spared = SPARE_ALL; ;) {
      await this.breathe();
      const bookings = this.bookingsFor(lsp, spared);
      let next = lsp.priority - 1;
      // Sparing less changes nothing unless the search met an LSP that is then no longer spared.
      const watching: Bookings = {
        booked: (link, priority) => {
          const figures = this.ledger.figuresOf(link.id);
          for (let hold = spared; figures && hold > next + 1; hold--)
            if (figures[FIGURE.count + hold]! > 0) next = hold - 1;
          return bookings.booked(link, priority);
        },
      };
      const isLast = !mayPreempt || spared <= lsp.priority || lsp.bandwidth === 0;
      const answer = await this.compute(
        this.snapshot,
        request,
        isLast ? { bookings, relaxations } : { bookings: watching, relaxations: false },
      );
      if (answer.lastResort) lastResort ??= answer;
      else if (answer.status === 'found') return answer;
      if (isLast) return lastResort ?? answer;
      spared = Math.max(next, lsp.priority);
    }
  }

  /** The paths along these routes, if they meet the request. */
  check(request: PathRequest, routes: GivenRoute[], bookings: Bookings, lastResort = false): Path[] | undefined {
    try {
      return checkRoutes(this.snapshot, request, routes, { bookings, lastResort });
    } catch (error) {
      if (error instanceof CairnError) return undefined;
      throw error;
    }
  }

  /** The LSP's request on this snapshot, with the meaning that it had when it was stored. */
  requestOf(lsp: Lsp): PathRequest {
    return withoutAbsentExclusions(this.snapshot, pinnedRequest(this.snapshot, lsp));
  }

  private note({ id, name, revision, state, reason, bandwidth, paths }: Lsp, cause: LspChange['cause']): void {
    const links = paths.map((path) => path.links);
    this.ledger.changes.push({ time: this.time, cause, id, name, revision, state, reason, bandwidth, links });
  }
}

export function requireLsp(ledger: Ledger, key: string): Lsp {
  const lsp = ledger.get(key) ?? ledger.byName(key);
  if (lsp) return lsp;
  throw new CairnError('not-found', `there is no LSP with the id or name "${key}"`);
}

/** The LSP on these paths. It is no longer signalled once they differ from those that it has. */
export function onPaths(lsp: Lsp, found: Path[], reason?: Lsp['reason']): Lsp {
  // What is free changes with every booking, and segments are kept current only where they are used.
  const paths = found.map(({ segments, metrics, ...path }) => ({
    ...path,
    segments: isRsvpTe(lsp) ? undefined : segments,
    metrics: { ...metrics, bandwidth: undefined },
  }));
  return {
    ...lsp,
    paths,
    state: paths.length === 0 ? 'down' : reason ? 'degraded' : 'up',
    reason,
    from: paths[0]?.nodes[0] ?? lsp.from,
    to: paths[0]?.nodes.at(-1) ?? lsp.to,
    signaled: lsp.signaled && sameJson(routesOf(lsp), routesOf({ paths })),
  };
}

/** The LSP on the paths that were found for it. A pair that is less disjoint than asked leaves it degraded. */
export function onAnswer(lsp: Lsp, { paths, disjoint }: PathAnswer): Lsp {
  if (!disjoint || disjoint.level === lsp.request.disjoint) return onPaths(lsp, paths);
  return onPaths(lsp, paths, { code: 'not-disjoint', message: `its paths are not ${lsp.request.disjoint}-disjoint` });
}
