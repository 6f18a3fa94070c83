// What the metric search tries next. Routes change only where a metric makes two ways equally long, so a move goes to
// such a point, to split traffic there, or just past it, to move all of it.
import type { Random } from '../random.js';
import type { Flow } from './bound.js';
import type { EcmpLoads, FlatIgp } from './loads.js';

export interface MetricProblem {
  igp: FlatIgp;
  flows: readonly Flow[];
  /** The load that no metric moves. */
  fixed: Float64Array;
  capacity: Float64Array;
  /** By arc: the highest metric that it may be given, or 0 where it must stay. */
  highest: Float64Array;
  /** By arc: the one that must get the same metric with it, or -1. */
  twin: Int32Array;
  /** The arcs that each failure takes. The peak is the worst over these and the whole network. */
  failures: number[][];
  /** Where routes are not plain shortest paths, those only suggest and screen the moves, and this has the last word. */
  exactLoad?: (weight: Float64Array) => Float64Array;
  maxChanges: number;
}

export type Move = [arc: number, weight: number][];

/** One scenario's routes, and how much each of its links counts. */
export interface Aim {
  routes: EcmpLoads;
  heat: Float64Array;
}

/** Of 100 moves, those up to each of these relieve a link, retune a change, and take one back. The rest swap. */
const [RELIEVE, RETUNE, RESTORE] = [55, 85, 90];
/** Of 100 that relieve, how many pick small flows. */
const FINE = 30;

export class Moves {
  private changed: number[] = [];

  /** `weight` is the search's own array, which it keeps current. */
  constructor(
    private readonly problem: MetricProblem,
    private readonly weight: Float64Array,
    private readonly random: Random,
  ) {}

  noteChanges(): void {
    this.changed = [];
    for (let arc = 0; arc < this.weight.length; arc++)
      if (this.weight[arc] !== this.problem.igp.weight[arc]) this.changed.push(arc);
  }

  /** Empty where the draw came to nothing. */
  next(aims: Aim[]): Move {
    const { random, changed } = this;
    const kind = random(100);
    if (kind < RELIEVE || changed.length === 0) return this.relieve(aims);
    const arc = changed[random(changed.length)]!;
    if (kind < RETUNE) return this.nudge(aims[0]!, arc);
    if (kind < RESTORE) return this.restore(arc);
    // A swap keeps the number of changes, so the search goes on at `maxChanges`.
    const added = this.relieve(aims);
    return added.length === 0
      ? []
      : [...this.restore(arc).filter(([each]) => added.every(([other]) => other !== each)), ...added];
  }

  /** Follows some traffic back from a hot link, and offers it another way out of one of the routers that it passes. */
  relieve(aims: Aim[]): Move {
    const { random, weight } = this;
    const { tail, firstIn, inArc, firstOut } = this.problem.igp.graph;
    const totals = aims.length > 1 ? aims.map(({ heat }) => heat.reduce((a, b) => a + b, 0)) : [1];
    const { routes, heat } = aims[this.draw(0, aims.length, (at) => totals[at]!)] ?? aims[0]!;
    const hot = this.draw(0, heat.length, (arc) => heat[arc]!);
    // Large flows bring the peak down quickly, and small ones, far from the link, even out what is left.
    const isFine = random(100) < FINE;
    const oddsOf = (bits: number): number => (isFine ? +(bits > 1) : bits);
    const slot = hot < 0 ? -1 : this.draw(0, routes.targets.length, (at) => oddsOf(routes.flow(at, hot)));
    if (slot < 0) return this.nudge(aims[0]!, hot < 0 ? random(weight.length) : hot);

    const way = [hot];
    for (let node = tail[hot]!; random(100) < (isFine ? 85 : 50); node = tail[way.at(-1)!]!) {
      const at = this.draw(firstIn[node]!, firstIn[node + 1]!, (each) => oddsOf(routes.flow(slot, inArc[each]!)));
      if (at < 0) break;
      way.push(inArc[at]!);
    }
    const node = tail[way.at(-1)!]!;
    const slackOf = (arc: number): number => routes.distanceOver(slot, arc) - routes.distance(slot, node);
    const other = this.draw(firstOut[node]!, firstOut[node + 1]!, (arc) =>
      arc === way.at(-1) ? 0 : 1 / (slackOf(arc) + weight[hot]! / 4) ** 2,
    );
    if (other < 0) return this.nudge(aims[0]!, hot);
    const step = slackOf(other) === 0 ? 1 : slackOf(other) + random(2);
    if (step < weight[other]! && random(2) === 0) return this.set(other, weight[other]! - step);
    const raised = isFine ? way.at(-1)! : way[random(way.length)]!;
    return this.set(raised, weight[raised]! + step);
  }

  /** Moves one arc's metric up or down, to where the routes towards some target change at its near end. */
  private nudge({ routes }: Aim, arc: number): Move {
    const { random, weight } = this;
    const { tail, head, firstOut } = this.problem.igp.graph;
    const node = tail[arc]!;
    let nearest = Infinity;
    for (let tries = 1 + random(6); tries > 0 && routes.targets.length > 0; tries--) {
      const slot = random(routes.targets.length);
      let otherwise = Infinity;
      for (let other = firstOut[node]!; other < firstOut[node + 1]!; other++) {
        if (other !== arc) otherwise = Math.min(otherwise, routes.distanceOver(slot, other));
      }
      const tie = otherwise - routes.distance(slot, head[arc]!);
      if (tie >= 1 && Math.abs(tie - weight[arc]!) < Math.abs(nearest - weight[arc]!)) nearest = tie;
    }
    const anywhere = Math.round(weight[arc]! * 2 ** ((random(201) - 100) / 100));
    return this.set(arc, (nearest < Infinity && random(4) > 0 ? nearest : anywhere) + random(3) - 1);
  }

  private restore(arc: number): Move {
    return this.withTwin(arc).map((each) => [each, this.problem.igp.weight[each]!]);
  }

  private set(arc: number, weight: number): Move {
    const arcs = this.withTwin(arc);
    const isAllowed =
      weight >= 1 && weight !== this.weight[arc] && arcs.every((each) => weight <= this.problem.highest[each]!);
    return isAllowed ? arcs.map((each) => [each, weight]) : [];
  }

  private withTwin(arc: number): number[] {
    const twin = this.problem.twin[arc]!;
    return twin < 0 ? [arc] : [arc, twin];
  }

  /** A number in the range, as likely as its odds; -1 if none has any. */
  private draw(start: number, end: number, oddsOf: (at: number) => number): number {
    let total = 0;
    for (let at = start; at < end; at++) total += oddsOf(at) || 0;
    let left = (total * (this.random(1e6) + 0.5)) / 1e6;
    for (let at = start; at < end && total > 0; at++) if ((left -= oddsOf(at) || 0) <= 0) return at;
    return -1;
  }
}
