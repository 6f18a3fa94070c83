// Where the traffic of a given segment list goes: every branch, and each arc's share.
import type { Hop } from '../forwarding.js';
import { ownersOf, type SidTable, type Step } from './problem.js';
import { routesTo } from './routes.js';

interface Move extends Hop {
  from: number;
}

/** One segment. A move comes after all those that lead to its router. */
export interface Stretch {
  starts: number[];
  moves: Move[];
  ends: number[];
}

export const arcsOfHop = ({ arc, lanArc }: Hop): number[] => (lanArc === undefined ? [arc] : [arc, lanArc]);

/** A list is followed for its loops, its risks and its description, and its routes are dear. */
const known = new WeakMap<readonly Step[], Spread>();

export class Spread {
  readonly stretches: Stretch[] = [];
  /** By arc: its part of the traffic. */
  readonly shares = new Map<number, number>();

  private constructor(
    private readonly sids: SidTable,
    private readonly from: number,
  ) {}

  /** Undefined if any of the traffic is dropped or goes round for ever, or if a segment leaves some of it where it is. */
  static of(sids: SidTable, from: number, steps: readonly Step[]): Spread | undefined {
    let spread = known.get(steps);
    if (spread?.sids === sids && spread.from === from) return spread;
    spread = new Spread(sids, from);
    let traffic: Map<number, number> | undefined = new Map([[from, 1]]);
    for (const step of steps) if (!(traffic = spread.follow(traffic, step))) return undefined;
    known.set(steps, spread);
    return spread;
  }

  get ends(): number[] {
    return this.stretches.at(-1)!.ends;
  }

  /** The branch with the greatest sum of these weights. The sum is NaN if any branch meets a NaN. */
  worst(weightOf: (arc: number) => number): { sum: number; arcs: number[] } {
    interface Branch {
      sum: number;
      arcs: number[];
      before?: Branch;
    }
    const isWorse = (a: Branch, b: Branch | undefined): boolean => !b || a.sum > b.sum || Number.isNaN(a.sum);
    let reached = new Map<number, Branch>([[this.from, { sum: 0, arcs: [] }]]);
    for (const { moves, ends } of this.stretches) {
      for (const move of moves) {
        const [before, arcs] = [reached.get(move.from)!, arcsOfHop(move)];
        const branch = { sum: arcs.reduce((sum, arc) => sum + weightOf(arc), before.sum), arcs, before };
        if (isWorse(branch, reached.get(move.node))) reached.set(move.node, branch);
      }
      reached = new Map(ends.map((end) => [end, reached.get(end)!]));
    }
    const worst = [...reached.values()].reduce((a, b) => (isWorse(b, a) ? b : a));
    const hops: number[][] = [];
    for (let branch: Branch | undefined = worst; branch; branch = branch.before) hops.push(branch.arcs);
    return { sum: worst.sum, arcs: hops.reverse().flat() };
  }

  /** The most traffic that the list could carry. */
  width(freeOf: (arc: number) => number): number {
    let width = Infinity;
    for (const [arc, share] of this.shares) width = Math.min(width, freeOf(arc) / share);
    return width;
  }

  /** The nodes that some branch visits twice. */
  revisited(): number[] {
    const { head } = this.sids.plane.graph;
    const seen = new Set([this.from]);
    const suspects = new Set<number>();
    for (const { moves } of this.stretches) {
      for (const node of new Set(moves.flatMap(arcsOfHop).map((arc) => head[arc]!))) {
        if (seen.has(node)) suspects.add(node);
        seen.add(node);
      }
    }
    return [...suspects].filter((node) => node === this.from || this.worst((arc) => +(head[arc] === node)).sum > 1);
  }

  /** Whether every branch passes these nodes in this order. No branch may have a loop. */
  passes(waypoints: readonly number[]): boolean {
    const { head } = this.sids.plane.graph;
    let passed = new Map([[this.from, 0]]);
    for (const { moves, ends } of this.stretches) {
      for (const move of moves) {
        let count = passed.get(move.from)!;
        for (const arc of arcsOfHop(move)) if (head[arc] === waypoints[count]) count++;
        passed.set(move.node, Math.min(count, passed.get(move.node) ?? Infinity));
      }
      passed = new Map(ends.map((end) => [end, passed.get(end)!]));
    }
    return [...passed.values()].every((count) => count === waypoints.length);
  }

  /** Takes the traffic at each router through one segment, and returns where it is then. */
  private follow(traffic: Map<number, number>, step: Step): Map<number, number> | undefined {
    const { sids, shares } = this;
    const starts = [...traffic.keys()];
    const owners = typeof step === 'number' ? ownersOf(sids, step) : [step.node];
    const hopsOf = (node: number): Hop[] =>
      typeof step === 'number'
        ? routesTo(sids, step).nextHops(node)
        : sids.plane.graph.tail[step.arc] === node
          ? [step]
          : [];
    if (starts.some((start) => owners.includes(start))) return undefined;

    const routers = new Map(starts.map((start) => [start, { hops: [] as Hop[], waiting: 0 }]));
    for (const [node, router] of routers) {
      if (owners.includes(node)) continue;
      if ((router.hops = hopsOf(node)).length === 0) return undefined;
      for (const hop of router.hops) {
        if (!routers.has(hop.node)) routers.set(hop.node, { hops: [], waiting: 0 });
        routers.get(hop.node)!.waiting++;
      }
    }

    const moves: Move[] = [];
    const ready = starts.filter((start) => routers.get(start)!.waiting === 0);
    for (const from of ready) {
      const { hops } = routers.get(from)!;
      const share = traffic.get(from)! / hops.length;
      for (const hop of hops) {
        moves.push({ arc: hop.arc, lanArc: hop.lanArc, node: hop.node, from });
        for (const arc of arcsOfHop(hop)) shares.set(arc, (shares.get(arc) ?? 0) + share);
        traffic.set(hop.node, (traffic.get(hop.node) ?? 0) + share);
        if (--routers.get(hop.node)!.waiting === 0) ready.push(hop.node);
      }
    }
    if (ready.length < routers.size) return undefined;
    const ends = owners.filter((owner) => routers.has(owner));
    this.stretches.push({ starts, moves, ends });
    return new Map(ends.map((end) => [end, traffic.get(end)!]));
  }
}
