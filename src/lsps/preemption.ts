// Which weaker LSPs must make way for a new path.
import { forEachInTurns, sortInTurns } from '../base/turns.js';
import { byId, type Snapshot } from '../ted/snapshot.js';
import { type Credit, isOverbooked } from './bookings.js';
import { holdOf, type Ledger, PRIORITIES } from './ledger.js';
import { bandwidthOn, linksOf, type Lsp } from './model.js';

const MOST_CHOICES_TRIED = 5000;

/** The ledger already holds the newcomer. A victim frees every link that it crosses, so it is not taken twice. */
export async function chooseVictims(ledger: Ledger, snapshot: Snapshot, newcomer: Lsp, credit: Credit): Promise<Lsp[]> {
  const victims = new Set<Lsp>();
  const freedOn = new Map<string, number>();
  if (newcomer.bandwidth === 0) return [];
  for (let hold = newcomer.priority + 1; hold < PRIORITIES; hold++) {
    for (const id of linksOf(newcomer)) {
      const [link, figures, freed = 0] = [snapshot.links.get(id)!, ledger.figuresOf(id), freedOn.get(id)];
      // It answers only for the room that it takes itself, not for a shortage that was there before.
      const isEnough = (more: number): boolean =>
        !isOverbooked(link, figures, hold, credit, freed + more) || freed + more >= bandwidthOn(newcomer, id);
      if (isEnough(0)) continue;

      const candidates: { lsp: Lsp; size: number }[] = [];
      await forEachInTurns(ledger.across(id), (lsp) => {
        if (holdOf(lsp) === hold && lsp.bandwidth > 0 && !victims.has(lsp))
          candidates.push({ lsp, size: bandwidthOn(lsp, id) });
      });
      const sorted = await sortInTurns(candidates, (a, b) => b.size - a.size || byId(a.lsp, b.lsp));
      const sizes = sorted.map(({ size }) => size);
      await forEachInTurns(leastThatIsEnough(sizes, isEnough), (position) => {
        const victim = sorted[position]!.lsp;
        victims.add(victim);
        for (const other of linksOf(victim)) freedOn.set(other, (freedOn.get(other) ?? 0) + bandwidthOn(victim, other));
      });
    }
  }
  return [...victims];
}

/** A set of positions, as its last and the set before that, so that keeping one copies nothing. */
interface Choice {
  last: number;
  rest: Choice | undefined;
  count: number;
  sum: number;
}

/**
 * The positions of the least sum, and then the fewest, of sizes that descend: branch and bound from the greedy choice.
 * All, if that is too little.
 */
function leastThatIsEnough(sizes: number[], isEnough: (sum: number) => boolean): Iterable<number> {
  const nextSmaller = new Int32Array(sizes.length);
  for (let at = sizes.length - 1; at >= 0; at--)
    nextSmaller[at] = sizes[at + 1] === sizes[at] ? nextSmaller[at + 1]! : at + 1;

  let best: Choice | undefined;
  let choice: Choice | undefined;
  for (let tries = 0, next = 0; tries < sizes.length + MOST_CHOICES_TRIED; tries++) {
    const { count = 0, sum = 0 } = choice ?? {};
    const isDone = isEnough(sum);
    if (isDone && (!best || (sum - best.sum || count - best.count) < 0)) best = choice;
    if (!isDone && next < sizes.length && sum < (best?.sum ?? Infinity))
      choice = { last: next, rest: choice, count: count + 1, sum: sum + sizes[next++]! };
    else if (choice) [next, choice] = [nextSmaller[choice.last]!, choice.rest];
    else break;
  }
  if (!best) return sizes.keys();
  const positions: number[] = [];
  for (; best; best = best.rest) positions.push(best.last);
  return positions;
}
