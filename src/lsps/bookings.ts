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

/** By link and priority: what the routers advertise as taken by an LSP that is being replaced. */
export type Credit = (linkId: string, priority: number) => number;

/** Make-before-break: a new path shares the bandwidth of the old one (RFC 3209 section 2.5). */
export function creditOf(old: Lsp | undefined): Credit {
  if (!old || !isAdvertised(old)) return () => 0;
  const links = new Set(linksOf(old));
  return (linkId, priority) => (old.holdPriority <= priority && links.has(linkId) ? old.bandwidth : 0);
}

/**
 * For a new path. It must fit at its own priority, and must leave room for the weaker LSPs down to the hold priority
 * `spared`; those weaker still, it may preempt.
 */
export function bookingsOf(ledger: Ledger, spared = 0, credit?: Credit): Bookings {
  return {
    booked({ id, unreservedBandwidth: unreserved }, priority) {
      const figures = ledger.figuresOf(id);
      let booked = upTo(figures, FIGURE.booked, priority);
      let most = booked - (credit?.(id, priority) ?? 0);
      for (let hold = priority + 1; figures && unreserved && hold <= spared; hold++) {
        booked += figures[FIGURE.booked + hold]!;
        if (figures[FIGURE.count + hold] === 0) continue;
        most = Math.max(most, booked - (credit?.(id, hold) ?? 0) + unreserved[priority]! - unreserved[hold]!);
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
      const unadvertised = upTo(figures, FIGURE.all, priority) - advertisedAsTaken;
      return lsp.request.setup === 'sr'
        ? Math.max(unadvertised, upTo(figures, FIGURE.segmentRouted, priority))
        : unadvertised;
    },
  };
}
