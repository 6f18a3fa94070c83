// Segment lists over equal-cost routes. `search` finds the cheapest lists, one `sweep` for each segment that it tries;
// `list-finder` rids them of loops and trades cost for length; `pair` keeps two apart; `spread` follows a given list.
import type { OutOfTime } from '../paths/problem.js';
import { ListFinder } from './list-finder.js';
import { ListPairSearch } from './pair.js';
import { isSameSignature, type ListProblem, type ListSolution, type SegmentList } from './problem.js';

/** Routers advertise bandwidth in float32, so finer differences in width mean nothing. */
const WIDER = 1 + 1e-6;

export function solveLists(problem: ListProblem, outOfTime: OutOfTime): ListSolution {
  const { lists: search, count, margin, pair, widest } = problem;
  if (widest) return widestLists(problem, outOfTime);
  const ceilingOver = (cost: number): number => cost * margin!.factor + margin!.extra;
  if (pair) {
    const pairs = new ListPairSearch(search, pair.partner, pair.risks, outOfTime);
    const solution = pairs.run();
    const [first, second] = solution.lists;
    if (!margin || !solution.proved || !first || !second) return solution;
    return pairs.shorten(solution.lists, ceilingOver(first.cost + second.cost));
  }
  const finder = new ListFinder(search, outOfTime);
  const solution = finder.best(count);
  const [best] = solution.lists;
  return margin && solution.proved && best ? finder.shortest(solution.lists, ceilingOver(best.cost)) : solution;
}

/** Asks for a little more than the last answer could carry, until there are too few such lists. */
function widestLists(problem: ListProblem, outOfTime: OutOfTime): ListSolution {
  const { lists: search, count, pair } = problem;
  const finders = [search, pair?.partner ?? search].map((each) => new ListFinder(each, outOfTime));
  const widthOf = (list: SegmentList, side = 0): number =>
    finders[pair ? side : 0]!.spreadOf(list).width((arc) => search.free[arc]!);
  const atLeast = (need: number): ListSolution => {
    const narrowed = pair && { ...pair, partner: pair.partner && { ...pair.partner, need } };
    return solveLists({ lists: { ...search, need }, count, pair: narrowed }, outOfTime);
  };

  let enough = atLeast(search.need);
  while (enough.proved && enough.lists.length >= count) {
    const wider = atLeast(Math.max(Math.min(...enough.lists.map(widthOf)) * WIDER, Number.MIN_VALUE));
    if (wider.lists.length < count) {
      const isListed = (list: SegmentList): boolean =>
        wider.lists.some(({ signature }) => isSameSignature(signature, list.signature));
      enough = { lists: [...wider.lists, ...enough.lists.filter((list) => !isListed(list))], proved: wider.proved };
      break;
    }
    enough = wider;
  }
  const { lists, proved } = enough;
  return { lists: pair ? lists : lists.sort((a, b) => widthOf(b) - widthOf(a)).slice(0, count), proved };
}
