// The cheapest loop-free path through waypoints: branch and bound over which leg gets a node that two of them want.
import { sumOf } from '../graph.js';
import { Heap } from '../heap.js';
import type { Corridor } from './corridor.js';
import { TolledLegs } from './legs.js';
import { grainOf, Interrupted, type OutOfTime, type Search } from './problem.js';

/** The paths in which, on top of the parent's rules, some legs keep off a node. */
interface Branch {
  parent?: Branch;
  node: number;
  legs: number[];
  /** Where the adjustment of tolls starts, by node. */
  tolls: Map<number, number>;
}

/** Rounds of adjusting the tolls, before the first branching and before each later one. */
const [ROOT_ROUNDS, BRANCH_ROUNDS] = [200, 20];
/** How much of the last round's direction is kept, which damps the legs' swinging between two routes. */
const INERTIA = 0.7;
/** The step is halved after this many rounds with no better bound. */
const PATIENCE = 10;
const ROUNDS_PER_REPAIR = 5;
/** Most searches are over by then, and narrowing costs as much as several rounds. */
const ROUNDS_BEFORE_NARROWING = 20;
/** So many repairs are tried before the clock is heeded. */
const FIRST_REPAIRS = 12;

/** It ignores limits and segments. When time runs out, the best path so far is in the `Interrupted`. */
export function cheapestThrough(search: Search, { restCost }: Corridor, outOfTime: OutOfTime): number[] | undefined {
  return new WaypointSearch(search, new TolledLegs(search, restCost), outOfTime).run();
}

/**
 * A path enters a node once at most. So with any tolls, it costs at least what the legs pay when each goes its own way,
 * less every toll once (Lagrangian relaxation). Tolls rise where legs meet and fall where none goes, to raise that bound.
 */
class WaypointSearch {
  private readonly branches: Branch[] = [];
  private readonly open = new Heap();
  private readonly grain: number;
  private best: number[] | undefined;
  private bestCost = Infinity;
  private lowerBound = 0;
  private repairs = 0;
  /** The best tolls for the search as a whole, and the slack to which they have narrowed the legs. */
  private root = { tolls: new Map<number, number>(), bound: 0, slack: Infinity };
  /** The nodes that have a toll or that legs have met at, each with a running mean of its visits beyond the first. */
  private readonly excess = new Map<number, number>();
  private readonly visits: Uint8Array;

  constructor(
    private readonly search: Search,
    private readonly legs: TolledLegs,
    private readonly outOfTime: OutOfTime,
  ) {
    this.grain = grainOf(search.cost.weight);
    this.visits = new Uint8Array(search.graph.nodeCount);
  }

  /** The most that a better path can cost. */
  private get ceiling(): number {
    const { bestCost, grain } = this;
    return grain > 0 ? bestCost * (1 + 1e-12) - grain : bestCost * (1 - 1e-12) - Number.MIN_VALUE;
  }

  run(): number[] | undefined {
    const { open, legs } = this;
    open.push(0, this.branches.push({ node: -1, legs: [], tolls: new Map() }) - 1);
    while (open.size > 0 && open.minKey <= this.ceiling) {
      this.lowerBound = open.minKey;
      const branch = this.branches[open.pop()]!;
      if (branch.parent) this.narrow();
      const lifted: [rest: Float64Array, node: number, value: number][] = [];
      for (let rule: Branch | undefined = branch; rule; rule = rule.parent) {
        for (const leg of rule.legs) {
          lifted.push([legs.rests[leg]!, rule.node, legs.rests[leg]![rule.node]!]);
          legs.rests[leg]![rule.node] = Infinity;
        }
      }
      this.explore(branch);
      for (const [rest, node, value] of lifted.reverse()) rest[node] = value;
    }
    return this.best;
  }

  private explore(branch: Branch): void {
    const { legs, excess } = this;
    const isRoot = !branch.parent;
    const rounds = isRoot ? ROOT_ROUNDS : BRANCH_ROUNDS;
    this.useTolls(branch.tolls);
    let best = { bound: -Infinity, tolls: branch.tolls };
    const meetings = new Map<number, Meeting>();
    for (let round = 0, step = 1, idle = 0; round < rounds; round++) {
      const apart = legs.routeApart();
      if (!apart) return;
      let bound = apart.total;
      for (const node of excess.keys()) bound -= legs.toll[node]!;
      if (bound > best.bound) {
        [best, idle] = [{ bound, tolls: this.tolls() }, 0];
        if (isRoot) this.root = { ...this.root, ...best };
        if (isRoot) this.lowerBound = bound * (1 - 1e-12);
      } else if (++idle % PATIENCE === 0) {
        step /= 2;
      }
      if (bound > this.ceiling) return;
      const met = this.noteMeetings(apart.routes, meetings, round + 1);
      if (!met || !this.best || round % ROUNDS_PER_REPAIR === 0) this.offer(legs.repair(apart.routes));
      if (best.bound > this.ceiling) return;
      if ((this.best || ++this.repairs >= FIRST_REPAIRS) && this.outOfTime())
        throw new Interrupted(this.lowerBound, this.best);
      if (isRoot && idle === 0 && round >= ROUNDS_BEFORE_NARROWING) this.narrow();
      const aim = Math.min(this.bestCost, 1.1 * best.bound + this.grain);
      this.adjustTolls(step * (aim - bound));
    }

    if (meetings.size === 0) {
      // The tolls alone kept the legs apart. Without them, the legs meet, or else they are this branch's best path.
      this.useTolls(new Map());
      const { routes } = legs.routeApart()!;
      if (!this.noteMeetings(routes, meetings, 1)) return this.offer(routes.flat());
    }
    const score = ([node, { weight }]: [number, Meeting]): number => weight * ((best.tolls.get(node) ?? 0) + 1e-9);
    const [node, { leg }] = [...meetings].reduce((a, b) => (score(b) > score(a) ? b : a));
    const others = [...legs.rests.keys()].filter((other) => other !== leg);
    // A node that one leg alone may use needs no toll.
    const untolled = new Map([...best.tolls].filter(([other]) => other !== node));
    const bound = Math.max(this.lowerBound, best.bound * (1 - 1e-12));
    this.open.push(bound, this.branches.push({ parent: branch, node, legs: [leg], tolls: best.tolls }) - 1);
    this.open.push(bound, this.branches.push({ parent: branch, node, legs: others, tolls: untolled }) - 1);
  }

  private offer(path: number[] | undefined): void {
    const cost = path ? sumOf(this.search.cost.weight, path) : Infinity;
    if (cost < this.bestCost) [this.best, this.bestCost] = [path, cost];
  }

  /** A better path pays at most the gap to the bound more than the legs do apart, which leaves each leg a thin strip. */
  private narrow(): void {
    const { root, legs } = this;
    const slack = this.ceiling - root.bound;
    if (!(slack < root.slack / 2)) return;
    root.slack = slack;
    if (this.branches.length > 1) this.useTolls(root.tolls);
    const apart = legs.routeApart();
    if (apart) legs.narrow(apart.routes, slack);
  }

  private tolls(): Map<number, number> {
    const { toll } = this.legs;
    const tolls = new Map<number, number>();
    for (const node of this.excess.keys()) if (toll[node]! > 0) tolls.set(node, toll[node]!);
    return tolls;
  }

  private useTolls(tolls: Map<number, number>): void {
    for (const node of this.excess.keys()) this.legs.setToll(node, 0);
    this.excess.clear();
    for (const [node, toll] of tolls) {
      this.legs.setToll(node, toll);
      this.excess.set(node, 0);
    }
  }

  /** Whether any legs meet. Brings `excess` up to date too. */
  private noteMeetings(routes: number[][], meetings: Map<number, Meeting>, weight: number): boolean {
    const { visits, excess } = this;
    const { head } = this.search.graph;
    let met = false;
    routes.forEach((route, leg) => {
      for (const arc of route) {
        const node = head[arc]!;
        if (visits[node]!++ === 0) continue;
        met = true;
        meetings.set(node, { leg, weight: (meetings.get(node)?.weight ?? 0) + weight });
        if (!excess.has(node)) excess.set(node, 0);
      }
    });
    for (const [node, mean] of excess) excess.set(node, INERTIA * mean + visits[node]! - 1);
    for (const route of routes) for (const arc of route) visits[head[arc]!] = 0;
    return met;
  }

  /** A subgradient step of the length that would raise the bound by `rise`, if the legs kept their routes (Polyak's). */
  private adjustTolls(rise: number): void {
    const { excess, legs } = this;
    let norm = 0;
    for (const [node, mean] of excess) {
      if (mean <= 0 && legs.toll[node] === 0) excess.delete(node);
      else norm += mean * mean;
    }
    if (norm === 0) return;
    for (const [node, mean] of excess)
      legs.setToll(node, Math.max(0, legs.toll[node]! + (mean * rise) / Math.max(1, norm)));
  }
}

/** One of the legs that met at a node, and how often they did, later rounds counting for more. */
interface Meeting {
  leg: number;
  weight: number;
}
