import { forEachInTurns } from '../base/turns.js';
import { bandwidthOn, isAdvertised, isMovable, isRsvpTe, linksOf, type Lsp, type LspChange } from './model.js';

export const PRIORITIES = 8;

/** Offsets into a link's figures, each of which runs over the hold priorities. */
export const FIGURE = {
  /** How many LSPs, of those with any bandwidth. */
  count: 0,
  /** Their bandwidth. */
  all: PRIORITIES,
  /** The part that the routers never advertise. */
  segmentRouted: 2 * PRIORITIES,
  /** The part that they have reserved, by the priority at which they hold it. */
  signaled: 3 * PRIORITIES,
  /** The lowest of the `linkCeilings` of the signalled LSPs, and of the others. */
  signaledCeiling: 4 * PRIORITIES,
  unmarkedCeiling: 5 * PRIORITIES,
} as const;

export type Figures = readonly number[];

const NO_FIGURES: Figures = Array.from({ length: 6 * PRIORITIES }, (_, at) =>
  at < FIGURE.signaledCeiling ? 0 : Infinity,
);

/** What Cairn may not move, it may not preempt either. */
export const holdOf = (lsp: Lsp): number => (isMovable(lsp) ? lsp.holdPriority : 0);

/** The LSPs, and what they take of each link. A draft lies over its parent, and leaves it alone until it is merged. */
export class Ledger {
  /** The changes made in this draft, in order. */
  readonly changes: LspChange[] = [];
  /** In a draft, undefined marks a deletion. */
  private readonly lsps = new Map<string, Lsp | undefined>();
  private readonly idsByName = new Map<string, string>();
  private readonly idsByLink = new Map<string, Set<string>>();
  private readonly figures = new Map<string, number[]>();
  /** By place in a link's figures: how many LSPs have each ceiling. Drafts keep none. */
  private readonly ceilings = new Map<string, Map<number, number>>();
  private readonly waiting = new Set<string>();
  size: number;

  constructor(private readonly parent?: Ledger) {
    this.size = parent?.size ?? 0;
  }

  get(id: string): Lsp | undefined {
    return this.lsps.has(id) ? this.lsps.get(id) : this.parent?.get(id);
  }

  byName(name: string): Lsp | undefined {
    const id = this.idsByName.get(name) ?? this.parent?.byName(name)?.id;
    const lsp = id === undefined ? undefined : this.get(id);
    return lsp?.name === name ? lsp : undefined;
  }

  all(): Lsp[] {
    return this.parent ? this.overlay(this.parent.all(), this.lsps.keys()) : ([...this.lsps.values()] as Lsp[]);
  }

  across(linkId: string): Lsp[] {
    return this.overlay(this.parent?.across(linkId), this.idsByLink.get(linkId));
  }

  /** Those that are down or degraded. */
  notUp(): Lsp[] {
    return this.overlay(this.parent?.notUp(), this.waiting);
  }

  /** Indexed by `FIGURE` plus a hold priority. */
  figuresOf(linkId: string): Figures | undefined {
    return this.figures.get(linkId) ?? this.parent?.figuresOf(linkId);
  }

  /** What this draft has set or deleted. */
  touched(): ReadonlyMap<string, Lsp | undefined> {
    return this.lsps;
  }

  set(id: string, lsp: Lsp | undefined): void {
    const old = this.get(id);
    if (old) this.count(old, -1);
    if (lsp) this.count(lsp, 1);
    if (lsp || this.parent) this.lsps.set(id, lsp);
    else this.lsps.delete(id);
  }

  async merge(draft: Ledger): Promise<void> {
    await forEachInTurns(draft.lsps, ([id, lsp]) => this.set(id, lsp));
    for (const change of draft.changes) this.changes.push(change);
  }

  private overlay(inherited: Lsp[] = [], ownIds: Iterable<string> = []): Lsp[] {
    const lsps = inherited.filter(({ id }) => !this.lsps.has(id));
    for (const id of ownIds) {
      const lsp = this.lsps.get(id);
      if (lsp) lsps.push(lsp);
    }
    return lsps;
  }

  private count(lsp: Lsp, sign: 1 | -1): void {
    const { id, name, bandwidth } = lsp;
    const mark = (ids: Set<string>): unknown => (sign > 0 ? ids.add(id) : ids.delete(id));
    this.size += sign;
    if (sign > 0) this.idsByName.set(name, id);
    else if (this.idsByName.get(name) === id) this.idsByName.delete(name);
    if (lsp.state !== 'up') mark(this.waiting);

    for (const link of linksOf(lsp)) {
      const ids = this.idsByLink.get(link) ?? new Set<string>();
      mark(ids);
      if (ids.size > 0) this.idsByLink.set(link, ids);
      else this.idsByLink.delete(link);
      if (bandwidth > 0) this.book(link, lsp, sign);
      if (ids.size === 0 && !this.parent) this.figures.delete(link);
    }
  }

  private book(link: string, lsp: Lsp, sign: 1 | -1): void {
    let figures = this.figures.get(link);
    if (!figures) this.figures.set(link, (figures = (this.parent?.figuresOf(link) ?? NO_FIGURES).slice()));
    const hold = holdOf(lsp);
    const amount = sign * bandwidthOn(lsp, link);
    figures[FIGURE.count + hold]! += sign;
    figures[FIGURE.all + hold]! += amount;
    if (!isRsvpTe(lsp)) figures[FIGURE.segmentRouted + hold]! += amount;
    if (isAdvertised(lsp)) figures[FIGURE.signaled + lsp.holdPriority]! += amount;
    // Sums of fractions need not return to 0 by themselves.
    if (figures[FIGURE.count + hold] === 0) figures[FIGURE.all + hold] = figures[FIGURE.segmentRouted + hold] = 0;

    const ceiling = lsp.linkCeilings?.[link];
    if (typeof ceiling !== 'number') return;
    const at = (isAdvertised(lsp) ? FIGURE.signaledCeiling : FIGURE.unmarkedCeiling) + lsp.holdPriority;
    if (sign > 0) figures[at] = Math.min(figures[at]!, ceiling);
    // A draft never raises a ceiling: the link goes on showing, or not showing, an LSP that has only just left.
    if (this.parent) return;
    const key = `${at} ${link}`;
    const counts = this.ceilings.get(key) ?? new Map<number, number>();
    this.ceilings.set(key, counts.set(ceiling, (counts.get(ceiling) ?? 0) + sign));
    if (counts.get(ceiling)! > 0) return;
    counts.delete(ceiling);
    if (counts.size === 0) this.ceilings.delete(key);
    if (ceiling === figures[at]) figures[at] = [...counts.keys()].reduce((a, b) => Math.min(a, b), Infinity);
  }
}
