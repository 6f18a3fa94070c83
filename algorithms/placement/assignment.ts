import { sumOf } from '../graph.js';
import { type Demand, type Network, type Route } from './problem.js';

/** Sums of bandwidths that should cancel may leave this much, in bit/s. */
const RESIDUE = 1e-3;

/** Which route each demand has, and the load that this puts on each link. */
export class Assignment {
  /** Absent for a demand that is not placed. */
  readonly routes: (Route | undefined)[];
  readonly load: Float64Array;
  /** No link may be filled past this utilisation. */
  ceiling = Infinity;
  /** Whether links may be filled past their room. */
  mayOverbook = true;
  private readonly loadByLevel: Float64Array[];

  constructor(
    readonly network: Network,
    readonly demands: readonly Demand[],
  ) {
    this.load = new Float64Array(network.arcCount);
    this.loadByLevel = network.room.map(() => new Float64Array(network.arcCount));
    this.routes = demands.map(() => undefined);
    this.restore(demands.map(({ route }) => route));
  }

  /** Gives the demand another route, or none. */
  assign(index: number, route: Route | undefined): void {
    const demand = this.demands[index]!;
    this.shift(this.routes[index], demand.level, -demand.bandwidth);
    this.shift(route, demand.level, demand.bandwidth);
    this.routes[index] = route;
  }

  restore(routes: readonly (Route | undefined)[]): void {
    routes.forEach((route, index) => {
      if (route !== this.routes[index]) this.assign(index, route);
    });
  }

  utilization(link: number, extra = 0): number {
    const capacity = this.network.capacity[link]!;
    return capacity > 0 ? (this.network.reserved[link]! + this.load[link]! + extra) / capacity : 0;
  }

  /** The link with the highest utilisation; -1 in a network without links. */
  peakLink(): number {
    let peakLink = -1;
    for (let link = 0, peak = -Infinity; link < this.load.length; link++) {
      const utilization = this.utilization(link);
      if (utilization > peak) [peakLink, peak] = [link, utilization];
    }
    return peakLink;
  }

  peak(): number {
    return this.load.length === 0 ? 0 : this.utilization(this.peakLink());
  }

  /** Bandwidth times path cost, over all placed demands. */
  cost(): number {
    return this.demands.reduce(
      (sum, { bandwidth, rules }, index) => sum + bandwidth * sumOf(rules.cost, this.routes[index] ?? []),
      0,
    );
  }

  /** Whether a demand that is not placed could be added to the link. */
  takes(link: number, { bandwidth, level, rules }: Demand): boolean {
    if (bandwidth === 0) return true;
    if (Math.fround(bandwidth) > rules.largest[link]!) return false;
    if (this.ceiling < Infinity && this.utilization(link, bandwidth) > this.ceiling) return false;
    return this.mayOverbook || this.hasRoom(link, level, bandwidth);
  }

  isOverbooked(): boolean {
    return this.load.some((_, link) => !this.hasRoom(link, -1, 0));
  }

  /** The addition must fit at its own level, and must not push out a weaker demand. Routers compare in float32. */
  private hasRoom(link: number, ownLevel: number, bandwidth: number): boolean {
    let total = bandwidth;
    for (let level = 0; level < this.loadByLevel.length; level++) {
      const load = this.loadByLevel[level]![link]!;
      total += load;
      const matters = level === ownLevel || (level > ownLevel && load > RESIDUE);
      if (matters && Math.fround(total) > this.network.room[level]![link]!) return false;
    }
    return true;
  }

  private shift(route: Route | undefined, level: number, bandwidth: number): void {
    if (!route) return;
    const levelLoad = this.loadByLevel[level]!;
    for (const link of route) {
      this.load[link]! += bandwidth;
      levelLoad[link]! += bandwidth;
    }
  }
}
