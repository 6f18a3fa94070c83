// Moments are dated in their order. Where a clock and the stored times disagree, either may be wrong: the clock is
// believed, and a moment that has to move keeps its first time, in case a later clock shows that it was right.
import type { Step } from './queries.js';

/** Clocks that differ by less are taken to agree. */
export const CLOCK_TOLERANCE_MS = 60_000;

type Dated = Pick<Step, 'step' | 'timeMs' | 'firstTimeMs'>;

/** Those of the history's last steps that need another time. One that is not believed goes just before the next. */
export function redate(steps: Step[], nowMs: number): Dated[] {
  const isAhead = (timeMs: number): boolean => timeMs > nowMs + CLOCK_TOLERANCE_MS;
  let believedMs = -Infinity;
  const claims = steps.map(({ timeMs, firstTimeMs = timeMs }) =>
    isAhead(firstTimeMs) || firstTimeMs < believedMs ? undefined : (believedMs = firstTimeMs),
  );

  const redated: Dated[] = [];
  let nextMs = Math.max(nowMs, believedMs + 1);
  for (let index = steps.length - 1; index >= 0; index--) {
    const { step, complete, ...old } = steps[index]!;
    // The steps of one moment share its time.
    const timeMs = (nextMs = Math.min(claims[index] ?? Infinity, complete ? nextMs - 1 : nextMs));
    const claimMs = old.firstTimeMs ?? old.timeMs;
    const firstTimeMs = isAhead(claimMs) ? claimMs : undefined;
    if (timeMs !== old.timeMs || firstTimeMs !== old.firstTimeMs) redated.push({ step, timeMs, firstTimeMs });
  }
  return redated;
}
