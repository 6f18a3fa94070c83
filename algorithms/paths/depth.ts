// The cheapest walk within a segment depth: Bellman and Ford's rounds, a segment each, from both ends until they meet.
import { distances } from '../tree.js';
import type { Corridor } from './corridor.js';
import { OneSegment } from './one-segment.js';
import { Interrupted, type OutOfTime, type Search } from './problem.js';

/**
 * A round goes on from the `width` routers at which the cost plus `haste` times the rest is least: the cheapest chains have
 * hardly left home. Each pass gives the next a lower ceiling, and the last leaves nothing out.
 */
const BEAMS = [
  { width: 4, haste: 4 },
  { width: 24, haste: 1.7 },
  { width: 150, haste: 1.3 },
  { width: Infinity, haste: 1.3 },
];

/** Some segments that begin at the search's start, or that end at its end. */
interface Chain {
  /** Its other end. */
  node: number;
  cost: number;
  /** The segment at that end, and the chain without it. */
  arcs: number[];
  shorter?: Chain;
}

/**
 * It ignores waypoints, and limits beyond what the corridor knows; it takes the greatest of the depths, and may loop. So no
 * path that meets the search is cheaper, and the caller checks whether this one does. When time runs out, the best so far
 * is in the `Interrupted`. With `isRough`, it returns the first that it finds.
 */
export function cheapestWithinDepth(
  search: Search,
  corridor: Corridor,
  outOfTime: OutOfTime,
  isRough = false,
): number[] | undefined {
  const rounds = new Rounds(search, corridor, outOfTime);
  for (const beam of BEAMS) if (rounds.run(beam) || (isRough && rounds.best)) break;
  return rounds.best;
}

class Rounds {
  best: number[] | undefined;
  /** Forward, then backward. */
  private readonly reaches: OneSegment[];

  constructor(
    private readonly search: Search,
    corridor: Corridor,
    private readonly outOfTime: OutOfTime,
  ) {
    const { graph, from, cost, admits } = search;
    const fits = (arc: number): boolean => corridor.fits(arc) && (!admits || admits(arc));
    const fromStart = distances(graph, { origin: from, weight: cost.weight, fits });
    this.reaches = [corridor.restCost[0]!, fromStart].map(
      (rest, side) => new OneSegment(search, fits, rest, side === 1),
    );
  }

  /** Whether the beam left nothing out. */
  run({ width, haste }: (typeof BEAMS)[number]): boolean {
    const { from, to, segments } = this.search;
    const fronts = [from, to].map((node): Chain[] => [{ node, cost: 0, arcs: [] }]);
    /** By side and node. */
    const cheapest = fronts.map(([chain]) => new Map([[chain!.node, chain!]]));
    for (const reach of this.reaches) reach.withFewer.fill(Infinity);
    let isWhole = true;
    for (let depth = Math.max(...segments!.depths.values()); depth > 0; depth--) {
      for (const side of [0, 1]) fronts[side] = fronts[side]!.filter((chain) => this.isPromising(side, chain));
      const side = fronts[0]!.length <= fronts[1]!.length ? 0 : 1;
      // A side that has nothing to go on from has seen every better walk to its end.
      if (fronts[side]!.length === 0) break;
      const { rest } = this.reaches[side]!;
      const scoreOf = ({ node, cost }: Chain): number => cost + haste * rest[node]!;
      const front = fronts[side]!.sort((a, b) => scoreOf(a) - scoreOf(b)).slice(0, width);
      isWhole &&= front.length === fronts[side]!.length;
      fronts[side] = this.lengthen(side, front, cheapest[side]!, cheapest[1 - side]!);
    }
    return isWhole;
  }

  /** The chains of one more segment that reach some node more cheaply than any before. */
  private lengthen(side: number, front: Chain[], own: Map<number, Chain>, other: Map<number, Chain>): Chain[] {
    const reach = this.reaches[side]!;
    const { rules } = this.search.segments!;
    const longer = new Map<number, Chain>();
    for (const { node, cost } of front) reach.withFewer[node] = cost;
    const extend = (chains: Iterable<Chain>, by: 'byNodeSids' | 'byAdjacencySids'): void => {
      for (const shorter of chains) {
        if (!this.isPromising(side, shorter)) continue;
        if (by === 'byNodeSids' && this.outOfTime())
          throw new Interrupted(this.reaches[0]!.rest[this.search.from]!, this.best);
        reach[by](shorter.node, shorter.cost, (node, cost, arcsTo) => {
          if (!(cost + reach.rest[node]! < reach.ceiling) || cost >= (own.get(node)?.cost ?? Infinity)) return;
          const chain = { node, cost, arcs: arcsTo(node), shorter };
          own.set(node, chain);
          longer.set(node, chain);
          const met = other.get(node);
          if (met && cost + met.cost < reach.ceiling) this.join(side === 0 ? chain : met, side === 0 ? met : chain);
        });
      }
    };
    extend(front, side === 0 ? 'byNodeSids' : 'byAdjacencySids');
    // In SRv6, a route and the adjacency that follows it are one segment.
    const halfway = rules.routesAdjacencies ? longer.values() : [];
    extend([...front, ...halfway], side === 0 ? 'byAdjacencySids' : 'byNodeSids');
    return [...longer.values()];
  }

  private join(start: Chain, end: Chain): void {
    for (const reach of this.reaches) reach.ceiling = start.cost + end.cost;
    this.best = [];
    for (let chain: Chain | undefined = start; chain; chain = chain.shorter) this.best.unshift(...chain.arcs);
    for (let chain: Chain | undefined = end; chain; chain = chain.shorter) this.best.push(...chain.arcs);
  }

  private isPromising(side: number, { node, cost }: Chain): boolean {
    const { rest, ceiling } = this.reaches[side]!;
    return cost + rest[node]! < ceiling;
  }
}
