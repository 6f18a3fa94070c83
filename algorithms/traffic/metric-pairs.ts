// The last of a peak is often a matter of two moves that nearly cancel. Annealing seldom draws both at once, but their
// effects mostly add up, so all pairs of a sample can be screened for the price of trying each move alone.
import type { Annealing } from './annealing.js';
import type { Move } from './metric-moves.js';

/** Only so many of the fullest links are added up. A move that lifts any other above the peak is dropped. */
const HOT_LINKS = 24;
/** So many of the most promising pairs are really tried. */
const TRIED = 30;
const MOST_ROUNDS = 4;

interface Effect {
  move: Move;
  /** On the utilisation of each hot link. */
  change: number[];
}

const highestOf = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), 0);

export function combineMoves(search: Annealing, samples: number): void {
  const start = search.utilizationAfter([]);
  const hot = [...start.keys()].sort((a, b) => start[b]! - start[a]!).slice(0, HOT_LINKS);
  const effects = new Map<string, Effect>([['', { move: [], change: hot.map(() => 0) }]]);
  for (let count = 0; count < samples; count++) {
    const move = search.drawMove();
    const after = search.utilizationAfter(move);
    const change = hot.map((link) => after[link]! - start[link]!);
    for (const link of hot) after[link] = 0;
    const key = change
      .map((each) => Math.round(each * 1e7) || '')
      .join(' ')
      .trimEnd();
    if (highestOf(after) < start[hot[0]!]! && !effects.has(key)) effects.set(key, { move, change });
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const now = search.utilizationAfter([]);
    const pairs = bestPairs(
      [...effects.values()],
      hot.map((link) => now[link]!),
    );
    search.work += effects.size ** 2 / 64;
    if (!pairs.some((move) => search.takeIfBetter(move))) return;
  }
}

function bestPairs(effects: Effect[], utilization: number[]): Move[] {
  let ceiling = Math.max(...utilization) - 1e-9;
  const best: { peak: number; move: Move }[] = [];
  effects.forEach((first, at) => {
    const base = utilization.map((value, link) => value + first.change[link]!);
    for (let other = at + 1; other < effects.length; other++) {
      const { change, move } = effects[other]!;
      let peak = 0;
      for (let link = 0; link < base.length && peak < ceiling; link++)
        peak = Math.max(peak, base[link]! + change[link]!);
      if (peak >= ceiling || move.some(([arc]) => first.move.some(([each]) => each === arc))) continue;
      best.splice(best.findLastIndex((pair) => pair.peak <= peak) + 1, 0, { peak, move: [...first.move, ...move] });
      if (best.length > TRIED) ceiling = best.pop()!.peak;
    }
  });
  return best.map(({ move }) => move);
}
