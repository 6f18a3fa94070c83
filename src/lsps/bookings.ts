// What counts against a link. There is one rule: an LSP takes its bandwidth off the link's unreserved figure, at its
// hold priority and all weaker ones, unless it is signalled and that figure has fallen by as much. Admission,
// preemption, imports and planning all ask `bookedOn` or `shownOn`.
import { asAdvertised } from '../base/units.js';
import type { Bookings } from '../paths/constraints.js';
import type { Link } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { FIGURE, type Figures, type Ledger, PRIORITIES } from './ledger.js';
import { bandwidthOn, isAdvertised, isRsvpTe, linksOf, type Lsp } from './model.js';

/** Far above the rounding of float32, and below any threshold at which a router floods a change. */
const ROUNDING = 1e-6;

/** By link and priority: the signalled bandwidth of an LSP that is being replaced, and has left the ledger. */
export type Credit = (linkId: string, priority: number) => number;

/** Make-before-break: a new path shares the bandwidth of the old one (RFC 3209 section 2.5). */
export function creditOf(old: Lsp | undefined): Credit {
  if (!old || !isAdvertised(old)) return () => 0;
  const links = new Set(linksOf(old));
  return (linkId, priority) => (old.holdPriority <= priority && links.has(linkId) ? bandwidthOn(old, linkId) : 0);
}

/** The sum of one figure over the hold priorities up to and including this one. */
export function upTo(figures: Figures | undefined, figure: number, priority: number): number {
  let sum = 0;
  if (figures) for (let hold = 0; hold <= priority; hold++) sum += figures[figure + hold]!;
  return sum;
}

/** The maximum bandwidth is the default of the reservable (RFC 3630 section 2.5.7). */
export const capacityOf = (link: Link): number | undefined => link.reservableBandwidth ?? link.maxBandwidth;

/**
 * How much of the signalled LSPs the link's unreserved bandwidth shows. Routers flood late, and others reserve too, so
 * only a fall from the LSPs' ceiling is theirs. What it lacks at one priority, it lacks at the weaker ones.
 */
export function shownOn(link: Link, figures: Figures | undefined, priority: number, credit?: Credit): number {
  const unreserved = link.unreservedBandwidth;
  if (!unreserved) return 0;
  let [held, signaled, lacking] = [0, 0, 0];
  for (let hold = 0; hold <= priority; hold++) {
    held += figures?.[FIGURE.signaled + hold] ?? 0;
    const sum = held + (credit?.(link.id, hold) ?? 0);
    // Only a priority at which an LSP holds has a ceiling. Less than a bit is what rounding has left over.
    if (sum < signaled + 1) continue;
    signaled = sum;
    let ceiling = Math.min(capacityOf(link) ?? Infinity, figures?.[FIGURE.signaledCeiling + hold] ?? Infinity);
    if (ceiling === Infinity) ceiling = unreserved[0]!;
    const unseen = signaled - Math.max(0, ceiling - unreserved[hold]!);
    if (unseen > ROUNDING * ceiling) lacking = Math.max(lacking, unseen);
  }
  return signaled - lacking;
}

/** What the LSPs hold on the link, at this priority or a stronger one, beyond what it shows. A credit may exceed it. */
export function bookedOn(link: Link, figures: Figures | undefined, priority: number, credit?: Credit): number {
  return upTo(figures, FIGURE.all, priority) - shownOn(link, figures, priority, credit);
}

/** Whether the link lacks room for the LSPs that hold at exactly this priority, once `freed` bit/s have left it. */
export function isOverbooked(link: Link, figures: Figures | undefined, hold: number, credit?: Credit, freed = 0) {
  const unreserved = link.unreservedBandwidth?.[hold];
  if (unreserved === undefined || !figures?.[FIGURE.count + hold]) return false;
  return asAdvertised(bookedOn(link, figures, hold, credit) - freed) > unreserved;
}

/** For an LSP that is about to be booked: its `linkCeilings`. */
export function ceilingsFor(snapshot: Snapshot, ledger: Ledger, lsp: Lsp): Lsp['linkCeilings'] {
  if (lsp.bandwidth === 0 || !isRsvpTe(lsp)) return undefined;
  const hold = lsp.holdPriority;
  const ceilings: [string, number][] = [];
  for (const id of linksOf(lsp)) {
    const [link, figures] = [snapshot.links.get(id), ledger.figuresOf(id)];
    // An LSP may shrink on a topology that is half known, and what the link once showed still holds.
    if (!link && lsp.linkCeilings?.[id] !== undefined) ceilings.push([id, lsp.linkCeilings[id]]);
    if (!link?.unreservedBandwidth) continue;
    const figure = (offset: number, absent = 0): number => figures?.[offset + hold] ?? absent;
    const capacity = capacityOf(link) ?? Infinity;
    const least = link.unreservedBandwidth[hold]! + shownOn(link, figures, hold);
    // The routers may show an LSP before it is marked as signalled, and that is nobody else's reservation.
    const unmarked = figure(FIGURE.all) - figure(FIGURE.segmentRouted) - figure(FIGURE.signaled);
    const ceiling = Math.max(least, Math.min(least + unmarked, figure(FIGURE.unmarkedCeiling, Infinity)));
    if (ceiling < capacity * (1 - ROUNDING)) ceilings.push([id, ceiling]);
  }
  return ceilings.length > 0 ? Object.fromEntries(ceilings) : undefined;
}

/**
 * For a new path. It must fit at its own priority, and must leave room for the weaker LSPs down to the hold priority
 * `spared`; those weaker still, it may preempt.
 */
export function bookingsOf(ledger: Ledger, spared = 0, credit?: Credit): Bookings {
  return {
    booked(link, priority) {
      const figures = ledger.figuresOf(link.id);
      const { unreservedBandwidth: unreserved } = link;
      if (!figures) return 0;
      let most = bookedOn(link, figures, priority, credit);
      for (let hold = priority + 1; unreserved && hold <= spared; hold++) {
        if (figures[FIGURE.count + hold] === 0) continue;
        most = Math.max(most, bookedOn(link, figures, hold, credit) + unreserved[priority]! - unreserved[hold]!);
      }
      return most;
    },
  };
}

/** Whether the LSP, which the ledger holds, leaves no link short at its own hold priority or a weaker one. */
export function displacesNothing(snapshot: Snapshot, ledger: Ledger, lsp: Lsp): boolean {
  for (const id of lsp.bandwidth > 0 ? linksOf(lsp) : [])
    for (let hold = lsp.holdPriority; hold < PRIORITIES; hold++)
      if (isOverbooked(snapshot.links.get(id)!, ledger.figuresOf(id), hold)) return false;
  return true;
}

/**
 * Whether a link is still large enough for an LSP that the ledger holds on it. A working LSP gets the benefit of the
 * doubt: whatever the link shows as taken may be Cairn's own RSVP-TE LSPs, marked as signalled or not.
 */
export function keepsRoomFor(link: Link, figures: Figures | undefined, lsp: Lsp): boolean {
  const hold = lsp.holdPriority;
  if (lsp.bandwidth === 0) return true;
  if (!link.unreservedBandwidth) return isAdvertised(lsp);
  const [strongest, unreserved] = [link.unreservedBandwidth[0]!, link.unreservedBandwidth[hold]!];
  const capacity = capacityOf(link) ?? Math.max(strongest, unreserved + upTo(figures, FIGURE.signaled, hold));
  const slack = ROUNDING * capacity;
  if (upTo(figures, FIGURE.all, hold) > Math.max(capacity, unreserved) + slack) return false;
  return isRsvpTe(lsp) || upTo(figures, FIGURE.segmentRouted, hold) <= unreserved + slack;
}
