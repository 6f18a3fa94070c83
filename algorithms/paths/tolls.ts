// Routes that may not share anything, at least total cost: branch and bound, with bounds by Lagrangian relaxation.
//
// Each contested item can serve one route at most. So with any tolls on the items, a solution costs at least what the
// routes pay when each goes its own way, less every toll once. Tolls rise where routes clash and fall where none goes,
// which raises that bound. Where it stops short, one branch keeps a route off an item and the other keeps all the rest off.
import { sumOf } from '../graph.js';
import { Heap } from '../heap.js';
import { Interrupted, type OutOfTime, type Solution } from './problem.js';

/** By item. */
export type Tolls = Map<number, number>;

/** The legs between waypoints, or the two paths of a pair. A route is a list of arcs. */
export interface Rivals {
  readonly count: number;
  /** Whether there are two, which could change places. */
  readonly areTwins: boolean;
  readonly pace: Pace;
  /** Each once. */
  itemsOf(route: number[]): number[];
  /** False for an item that one route could pay for twice. */
  canToll(item: number): boolean;
  setToll(item: number, toll: number): void;
  /** Returns what lifts the ban. Bans are lifted last first. */
  ban(rival: number, item: number): () => void;
  /** Each one's cheapest route, and what it pays with tolls. Undefined if one has none, or all pay more than the ceiling. */
  routeApart(ceiling: number): Apart | undefined;
  /** A solution made from routes that may clash, if one is quickly found. It need not be found if it is above the ceiling. */
  repair(routes: number[][], ceiling: number): number[][] | undefined;
  /** Keeps each rival for good to where it can go for at most `slack` more than it pays now. */
  narrow(apart: Apart, slack: number): void;
}

/** In rounds of adjusting the tolls, unless said otherwise. */
interface Pace {
  /** Before the first branching, and before each later one. */
  root: number;
  branch: number;
  beforeNarrowing: number;
  perRepair: number;
  /** A step aims at this many times the bound, or at the best solution if that is less. */
  aim: number;
}

export interface Apart {
  routes: number[][];
  paid: number[];
}

/** The solutions in which, on top of the parent's bans, some rivals keep off an item. */
interface Branch {
  parent?: Branch;
  item: number;
  banned: number[];
  /** Where the adjustment of tolls starts. */
  tolls: Tolls;
}

/** By item: one of the rivals that clashed there, and how often they did, later rounds counting for more. */
type Clashes = Map<number, { rival: number; weight: number }>;

/** How much of the last round's direction is kept, which damps a rival's swinging between two routes. */
const INERTIA = 0.7;
/** The step is halved after this many rounds with no better bound. */
const PATIENCE = 10;
/** After so many rounds with no solution there is likely none, and long steps soon take the bound above any cost. */
const [ROUNDS_FOR_A_SOLUTION, AIM_WITHOUT_HOPE] = [12, 2];
/** Above the relative rounding of a bound. */
const ROUNDING = 1e-12;

export class TollSearch {
  private readonly branches: Branch[] = [];
  private readonly open = new Heap();
  private readonly grain: number;
  /** No solution costs more, so a bound above it proves that there is none. */
  private readonly utmost: number;
  private best: number[][] = [];
  private bestCost = Infinity;
  private lowerBound = 0;
  private rounds = 0;
  private tolls: Tolls = new Map();
  /** The best tolls for the search as a whole, and the slack to which they have narrowed the rivals. */
  private root: { tolls: Tolls; bound: number; apart: Apart } | undefined;
  private slack = Infinity;

  constructor(
    private readonly rivals: Rivals,
    private readonly weight: Float64Array,
    private readonly outOfTime: OutOfTime,
  ) {
    const { grain, total } = survey(weight);
    [this.grain, this.utmost] = [grain, 2 * total + 1];
  }

  /** The most that a better solution can cost. */
  private get ceiling(): number {
    const { bestCost, grain } = this;
    if (bestCost === Infinity) return this.utmost;
    return grain > 0 ? bestCost * (1 + ROUNDING) - grain : bestCost * (1 - ROUNDING) - Number.MIN_VALUE;
  }

  private offer(routes: number[][] | undefined): void {
    const cost = routes?.length ? sumOf(this.weight, routes.flat()) : Infinity;
    if (cost < this.bestCost) [this.best, this.bestCost] = [routes!, cost];
  }

  /** It may be given a solution to beat, tolls to start from, and a bound that is known. */
  run(known?: number[][], tolls: Tolls = new Map(), lowerBound = 0): Solution {
    const { open, rivals } = this;
    this.offer(known);
    this.add({ item: -1, banned: [], tolls }, lowerBound);
    try {
      while (open.size > 0 && open.minKey <= this.ceiling) {
        this.lowerBound = open.minKey;
        const branch = this.branches[open.pop()]!;
        this.narrow();
        const lifts: (() => void)[] = [];
        for (let rule: Branch | undefined = branch; rule; rule = rule.parent)
          for (const rival of rule.banned) lifts.push(rivals.ban(rival, rule.item));
        this.explore(branch);
        for (const lift of lifts.reverse()) lift();
      }
      return { paths: this.best, proved: true };
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      return { paths: this.best, proved: false, lowerBound: this.lowerBound };
    }
  }

  private add(branch: Branch, bound: number): void {
    this.open.push(Math.max(this.lowerBound, bound * (1 - ROUNDING)), this.branches.push(branch) - 1);
  }

  private explore(branch: Branch): void {
    const { rivals } = this;
    const isRoot = !branch.parent;
    const clashes: Clashes = new Map();
    const direction = new Map<number, number>();
    let best = { bound: -Infinity, tolls: branch.tolls };
    this.useTolls(branch.tolls);
    for (let round = 0, step = 1, idle = 0; round < rivals.pace[isRoot ? 'root' : 'branch']; round++) {
      if (this.outOfTime()) throw new Interrupted(this.lowerBound);
      this.rounds++;
      const { tolls } = this;
      const refund = sum(tolls.values());
      const apart = rivals.routeApart(this.ceiling + refund);
      if (!apart) return;
      const bound = sum(apart.paid) - refund;
      if (bound > best.bound) {
        [best, idle] = [{ bound, tolls }, 0];
        if (isRoot)
          [this.root, this.lowerBound] = [{ ...best, apart }, Math.max(this.lowerBound, bound * (1 - ROUNDING))];
      } else if (++idle % PATIENCE === 0) {
        step /= 2;
      }
      const { uses, haveClashed } = this.count(apart.routes, clashes, round + 1);
      if (!haveClashed) this.offer(apart.routes);
      if (best.bound <= this.ceiling && (this.bestCost === Infinity || round % rivals.pace.perRepair === 0))
        this.offer(rivals.repair(apart.routes, this.ceiling));
      if (best.bound > this.ceiling) return;
      if (isRoot && round >= rivals.pace.beforeNarrowing) this.narrow();
      const reach =
        this.bestCost === Infinity && this.rounds > ROUNDS_FOR_A_SOLUTION ? AIM_WITHOUT_HOPE : rivals.pace.aim;
      const aim = Math.min(this.bestCost, reach * Math.max(best.bound, this.lowerBound) + this.grain);
      if (!this.adjustTolls(uses, direction, step * (aim - bound))) break;
    }

    if (clashes.size === 0) {
      // The tolls alone kept the routes apart. Without them the routes clash, or else they are this branch's best.
      this.useTolls(new Map());
      const routes = rivals.routeApart(this.ceiling)?.routes;
      if (!routes || !this.count(routes, clashes, 1).haveClashed) return this.offer(routes);
    }
    this.split(branch, clashes, best);
  }

  /** On the item where the clashes last longest in spite of the highest toll. */
  private split(parent: Branch, clashes: Clashes, { bound, tolls }: { bound: number; tolls: Tolls }): void {
    const { rivals } = this;
    const highest = Math.max(0, ...tolls.values());
    const scoreOf = (item: number): number =>
      clashes.get(item)!.weight * ((rivals.canToll(item) ? (tolls.get(item) ?? 0) : highest) + ROUNDING);
    const item = [...clashes.keys()].reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a));
    const { rival } = clashes.get(item)!;
    const others = [...Array(rivals.count).keys()].filter((other) => other !== rival);
    // An item that one rival alone may use needs no toll.
    const untolled = new Map([...tolls].filter(([other]) => other !== item));
    this.add({ parent, item, banned: others, tolls: untolled }, bound);
    if (parent.parent || !rivals.areTwins)
      this.add({ parent, item, banned: [rival], tolls: others.length > 1 ? tolls : untolled }, bound);
  }

  /** In a better solution, a rival pays at most the gap to the bound more than it does apart: a thin strip is left. */
  private narrow(): void {
    const { root } = this;
    if (!root || this.bestCost === Infinity || !(this.ceiling - root.bound < this.slack / 2)) return;
    const { tolls } = this;
    this.useTolls(root.tolls);
    this.rivals.narrow(root.apart, (this.slack = this.ceiling - root.bound));
    this.useTolls(tolls);
  }

  private useTolls(tolls: Tolls): void {
    for (const item of this.tolls.keys()) if (!tolls.has(item)) this.rivals.setToll(item, 0);
    for (const [item, toll] of tolls) this.rivals.setToll(item, toll);
    this.tolls = tolls;
  }

  /** How many of the routes use each item. Adds to the clashes. */
  private count(
    routes: number[][],
    clashes: Clashes,
    weight: number,
  ): { uses: Map<number, number>; haveClashed: boolean } {
    const uses = new Map<number, number>();
    let haveClashed = false;
    routes.forEach((route, rival) => {
      for (const item of this.rivals.itemsOf(route)) {
        const before = uses.get(item) ?? 0;
        uses.set(item, before + 1);
        if (before === 0) continue;
        haveClashed = true;
        clashes.set(item, { rival, weight: (clashes.get(item)?.weight ?? 0) + weight });
      }
    });
    return { uses, haveClashed };
  }

  /** A subgradient step, as long as would raise the bound by `rise` if no route changed (Polyak's). False if there is none. */
  private adjustTolls(uses: Map<number, number>, direction: Map<number, number>, rise: number): boolean {
    const { tolls } = this;
    for (const item of tolls.keys()) if (!direction.has(item)) direction.set(item, 0);
    for (const [item, count] of uses)
      if (count > 1 && !direction.has(item) && this.rivals.canToll(item)) direction.set(item, 0);
    for (const [item, before] of direction) {
      const slope = INERTIA * before + (uses.get(item) ?? 0) - 1;
      if (slope <= 0 && !tolls.has(item)) direction.delete(item);
      else direction.set(item, slope);
    }
    const norm = sum([...direction.values()].map((slope) => slope * slope));
    const adjusted: Tolls = new Map();
    for (const [item, slope] of direction) {
      const toll = (tolls.get(item) ?? 0) + (slope * rise) / Math.max(1, norm);
      if (toll > 0) adjusted.set(item, toll);
    }
    this.useTolls(adjusted);
    return norm > 0;
  }
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** `grain` is the greatest whole number of which every weight, and so every cost, is a multiple; 0 if there is none. */
function survey(weights: Float64Array): { grain: number; total: number } {
  let [grain, total, areWhole] = [0, 0, true];
  for (let arc = 0; arc < weights.length; arc++) {
    let weight = weights[arc]!;
    if (!(weight > 0)) continue;
    total += weight;
    areWhole &&= weight === Math.floor(weight);
    while (areWhole && grain !== 1 && weight > 0) [grain, weight] = [weight, grain % weight];
  }
  return { grain: areWhole ? grain : 0, total };
}
