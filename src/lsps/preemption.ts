// Which weaker LSPs must make way for a new path.
import { byId, type Snapshot } from '../ted/snapshot.js';
import { asAdvertised } from '../base/units.js';
import { type Credit, upTo } from './bookings.js';
import { FIGURE, holdOf, type Ledger, PRIORITIES } from './ledger.js';
import { linksOf, type Lsp } from './model.js';

const MOST_CHOICES_TRIED = 5000;

/** The ledger already holds the newcomer. A victim frees every link that it crosses, so it is not taken twice. */
export function chooseVictims(ledger: Ledger, snapshot: Snapshot, newcomer: Lsp, credit: Credit): Lsp[] {
  const victims = new Set<Lsp>();
  if (newcomer.bandwidth === 0) return [];
  for (let hold = newcomer.priority + 1; hold < PRIORITIES; hold++) {
    for (const id of linksOf(newcomer)) {
      const figures = ledger.figuresOf(id)!;
      const unreserved = snapshot.links.get(id)!.unreservedBandwidth?.[hold];
      if (figures[FIGURE.count + hold] === 0 || unreserved === undefined) continue;
      const present = ledger.across(id).filter((lsp) => holdOf(lsp) <= hold);
      const freed = present.reduce((sum, lsp) => (victims.has(lsp) ? sum + lsp.bandwidth : sum), 0);
      const booked = upTo(figures, FIGURE.booked, hold) - credit(id, hold) - freed;
      // It answers only for the room that it takes itself, not for a shortage that was there before.
      const isEnough = (more: number): boolean =>
        asAdvertised(booked - more) <= unreserved || freed + more >= newcomer.bandwidth;
      const candidates = present.filter((lsp) => holdOf(lsp) === hold && lsp.bandwidth > 0 && !victims.has(lsp));
      for (const victim of leastThatIsEnough(candidates, isEnough)) victims.add(victim);
    }
  }
  return [...victims];
}

/** The least bandwidth, and then the fewest LSPs: branch and bound from the greedy choice. All, if that is too little. */
function leastThatIsEnough(candidates: Lsp[], isEnough: (bandwidth: number) => boolean): Lsp[] {
  const sorted = candidates.toSorted((a, b) => b.bandwidth - a.bandwidth || byId(a, b));
  let best = { positions: [...sorted.keys()], bandwidth: Infinity };
  const chosen: number[] = [];
  let [next, bandwidth] = [0, 0];
  for (let tries = 0; tries < sorted.length + MOST_CHOICES_TRIED; tries++) {
    const isDone = isEnough(bandwidth);
    if (isDone && (bandwidth - best.bandwidth || chosen.length - best.positions.length) < 0)
      best = { positions: [...chosen], bandwidth };
    if (!isDone && next < sorted.length && bandwidth < best.bandwidth) {
      bandwidth += sorted[next]!.bandwidth;
      chosen.push(next++);
      continue;
    }
    const last = chosen.pop();
    if (last === undefined) break;
    bandwidth -= sorted[last]!.bandwidth;
    for (next = last + 1; sorted[next]?.bandwidth === sorted[last]!.bandwidth;) next++;
  }
  return best.positions.map((position) => sorted[position]!);
}
