import type { OutOfTime } from '../paths/problem.js';
import { type Bounds, findBounds } from './bounds.js';
import { isSameSignature, type ListSearch, type ListSolution, type SegmentList } from './problem.js';
import { cheapestLists, type Round } from './search.js';
import { Spread } from './spread.js';

/** Solves one search exactly, again and again within other depths and costs. What it learns serves every later call. */
export class ListFinder {
  private bounds: Bounds | undefined;

  constructor(
    readonly search: ListSearch,
    private readonly outOfTime: OutOfTime,
    private readonly watched: number[] = [],
  ) {}

  /** The finder of a search that differs only in what it asks of the arcs. */
  with(edit: Partial<Pick<ListSearch, 'cost' | 'need'>>): ListFinder {
    return new ListFinder({ ...this.search, ...edit }, this.outOfTime, this.watched);
  }

  spreadOf({ steps }: SegmentList): Spread {
    return Spread.of(this.search.sids, this.search.from, steps)!;
  }

  best(count = 1, ceiling = Infinity, depth = Math.max(0, ...this.search.depths.values())): ListSolution {
    const { sids, free, need } = this.search;
    if (depth === 0) return { lists: [], proved: true };
    const round = { count, depth, ceiling, stopsAtShortcuts: count === 1 && sids.isUniform };
    const quick = this.withoutLoops(round);
    // A shortcut puts all the traffic through one router, which an arc may not bear, and an anycast SID may not do.
    const isExact =
      !round.stopsAtShortcuts ||
      (sids.anycast.every((owners) => owners.length < 2) && free.every((room) => room >= need));
    if (isExact) return quick;
    const exact = this.withoutLoops({ ...round, ceiling: quick.lists[0]?.cost ?? ceiling, stopsAtShortcuts: false });
    return exact.lists.length > 0 ? exact : { ...exact, lists: quick.lists };
  }

  /** Puts first the lists that cost no more than the ceiling, the shortest of them first. `cheapest` are the best by cost. */
  shortest(cheapest: SegmentList[], ceiling: number): ListSolution {
    const lists: SegmentList[] = [];
    const add = (more: SegmentList[]): void => {
      for (const list of more)
        if (!lists.some(({ signature }) => isSameSignature(signature, list.signature))) lists.push(list);
    };
    const longest = Math.max(...cheapest.map(({ length }) => length));
    let proved = true;
    for (let depth = 1; proved && depth < longest && lists.length < cheapest.length; depth++) {
      const solution = this.best(cheapest.length, ceiling, depth);
      add(solution.lists);
      proved = solution.proved;
    }
    add(cheapest);
    return { lists: lists.slice(0, cheapest.length), proved };
  }

  /** Loops are forbidden only at nodes where a best list has made one; once the best have none, they are the answer. */
  private withoutLoops(round: Pick<Round, 'count' | 'depth' | 'ceiling' | 'stopsAtShortcuts'>): ListSolution {
    const { search, watched, outOfTime } = this;
    const bounds = (this.bounds ??= findBounds(search, outOfTime));
    if (!bounds) return { lists: [], proved: false, lowerBound: 0 };
    for (;;) {
      const solution = cheapestLists({ ...round, search, bounds, watched, outOfTime });
      const loops = solution.lists.map((list) => this.spreadOf(list).revisited());
      if (!solution.proved || loops.flat().length === 0)
        return { ...solution, lists: solution.lists.filter((_, at) => loops[at]!.length === 0) };
      watched.push(...new Set(loops.flat()));
    }
  }
}
