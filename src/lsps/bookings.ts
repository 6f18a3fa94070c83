// How the ledger counts against a link's advertised bandwidth, for each kind of question.
import type { Bookings } from '../paths/constraints.js';
import type { Link } from '../ted/model.js';
import { FIGURE, type Ledger } from './ledger.js';
import { isAdvertised, linksOf, type Lsp } from './model.js';

/** The sum of one figure over the hold priorities up to and including this one. */
export function upTo(figures: readonly number[] | undefined, figure: number, priority: number): number {
  let sum = 0;
  if (figures) for (let hold = 0; hold <= priority; hold++) sum += figures[figure + hold]!;
  return sum;
}

/** The bandwidth of the signalled LSPs, which the routers advertise themselves. */
export function signaledUpTo(figures: readonly number[] | undefined, priority: number): number {
  return upTo(figures, FIGURE.all, priority) - upTo(figures, FIGURE.booked, priority);
}

/** By link and priority: what the routers advertise as taken by an LSP that is being replaced. */
export type Credit = (linkId: string, priority: number) => number;

/** Make-before-break: a new path shares the bandwidth of the old one (RFC 3209 section 2.5). */
export function creditOf(old: Lsp | undefined): Credit {
  if (!old || !isAdvertised(old)) return () => 0;
  const links = new Set(linksOf(old));
  return (linkId, priority) => (old.holdPriority <= priority && links.has(linkId) ? old.bandwidth : 0);
}

/** Far above the rounding of float32, and below any threshold at which a router floods a change. */
const ROUNDING = 1e-6;

/** A router may flood a reservation late, so a signalled LSP is left out only as far as the link shows that much taken. */
function unadvertised(link: Link, figures: readonly number[] | undefined, hold: number, credit?: Credit): number {
  const booked = upTo(figures, FIGURE.booked, hold);
  const signaled = signaledUpTo(figures, hold);
  const returned = credit?.(link.id, hold) ?? 0;
  const { reservableBandwidth: reservable, unreservedBandwidth: unreserved } = link;
  if (signaled + returned === 0 || reservable === undefined || !unreserved) return booked - returned;
  const unseen = signaled + returned - Math.max(0, reservable - unreserved[hold]!);
  return booked - returned + (unseen > ROUNDING * reservable ? unseen : 0);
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
      if (!figures && !credit) return 0;
      let most = unadvertised(link, figures, priority, credit);
      for (let hold = priority + 1; figures && unreserved && hold <= spared; hold++) {
        if (figures[FIGURE.count + hold] === 0) continue;
        most = Math.max(most, unadvertised(link, figures, hold, credit) + unreserved[priority]! - unreserved[hold]!);
      }
      return most;
    },
  };
}

/**
 * For the path that an LSP already has. Routers may advertise an RSVP-TE LSP before anyone marks it as signalled, so
 * a fall in unreserved bandwidth alone proves nothing against it: only a link that is too small for our LSPs does.
 */
export function standingBookings(ledger: Ledger, lsp: Lsp): Bookings {
  return {
    booked(link: Link, priority) {
      const figures = ledger.figuresOf(link.id);
      const unreserved = link.unreservedBandwidth?.[priority] ?? 0;
      const advertisedAsTaken = Math.max(0, (link.reservableBandwidth ?? unreserved) - unreserved);
      const unseen = upTo(figures, FIGURE.all, priority) - advertisedAsTaken;
      return lsp.request.setup === 'sr' ? Math.max(unseen, upTo(figures, FIGURE.segmentRouted, priority)) : unseen;
    },
  };
}
