// The two kinds of problem that a request can pose, behind one call.
import { detach, type OutOfTime, type Problem, type Solution } from '../../algorithms/paths/problem.js';
import { isEasy, solve } from '../../algorithms/paths/solve.js';
import { detachLists, type ListProblem, type Step } from '../../algorithms/segments/problem.js';
import { solveLists } from '../../algorithms/segments/solve.js';
import { Spread } from '../../algorithms/segments/spread.js';
import type { Pausable } from '../base/turns.js';

export type Work = Problem | ListProblem;

/** For lists that spread, each of `paths` has the arcs of all branches. */
export interface Outcome extends Solution {
  lists?: Step[][];
}

export function perform(work: Work, outOfTime: OutOfTime, isLastTry = true): Outcome {
  if (!('lists' in work)) return solve(work, outOfTime, isLastTry);
  const { lists, proved, lowerBound } = solveLists(work, outOfTime);
  const paths = lists.map(({ steps }, at) => {
    const { sids, from } = (at === 1 && work.pair?.partner) || work.lists;
    return [...Spread.of(sids, from, steps)!.shares.keys()];
  });
  return { paths, lists: lists.map(({ steps }) => steps), proved, lowerBound };
}

/** As plain data, which a worker thread can be sent. */
export const detachWork = (work: Work): Pausable<Work> => ('lists' in work ? detachLists(work) : detach(work));

/** About how many arcs it visits before it first looks at the clock: a sweep for each stage and each measure. */
export function arcsBeforeClock(work: Work): number {
  if (!('lists' in work) && isEasy(work)) return 0;
  const { graph, via, limits } = 'lists' in work ? work.lists : work.search;
  return graph.arcCount * (1 + via.length) * (1 + limits.length);
}
