// Demands on a network, in either of the two ways of routing them: here one constrained path each, in igp/ as IP does.
import { sumOf } from '../../algorithms/graph.js';
import type { Route } from '../../algorithms/placement/problem.js';
import { upTo } from '../lsps/bookings.js';
import { FIGURE, holdOf } from '../lsps/ledger.js';
import { bandwidthOn, linksOf, type Lsp } from '../lsps/model.js';
import { applyChanges, type Changes } from './changes.js';
import { bySource, Cspf, type RoutedDemand } from './cspf.js';
import type { PlannedDemand } from './demands/resolve.js';
import { endsAt, type Failure, indexByLink } from './failures.js';
import type { Loaded } from './loads.js';
import type { LspCopy } from './lsp-copy.js';
import { NumberedNetwork } from './network.js';
import type { Reason, Scenario, SimulationResult } from './results.js';

export interface Aftermath extends Pick<Scenario, 'movedDemands' | 'lostDemands' | 'lostBandwidth'> {
  used: Float64Array;
}

export interface Traffic extends Loaded {
  readonly utilization: SimulationResult['utilization'];
  readonly lsps: LspCopy;
  readonly demands: PlannedDemand[];
  after(changes: Changes): Promise<Traffic>;
  /** The links of the demand's route, as one list; none if it does not arrive. */
  pathsOf(index: number): string[][];
  whyLost(index: number): Reason;
  /** The demands that arrive, but by a route that breaks their constraints. */
  violations?(): SimulationResult['violations'];
  /** `lspsAfter` is given where the failure takes a link of any LSP. */
  without(failure: Failure, lspsAfter?: LspCopy): Aftermath;
}

/** One network with its LSPs, and with each demand on its best path, whether or not there is room for it. */
export class CspfTraffic implements Traffic {
  readonly utilization = 'reserved';
  readonly network: NumberedNetwork;
  readonly router: Cspf;
  readonly routed: (RoutedDemand | undefined)[];
  readonly capacity: Float64Array;
  /** By link: what is reserved, booked or demanded. */
  readonly used: Float64Array;
  private readonly order: number[];
  private across?: (links: Set<number>) => number[];

  /** `keep` may put a demand on another route that is just as good. */
  constructor(
    readonly lsps: LspCopy,
    readonly demands: PlannedDemand[],
    readonly priority: number,
    keep: (index: number, best: RoutedDemand, network: NumberedNetwork) => Route = (_, best) => best.route,
  ) {
    const network = (this.network = new NumberedNetwork(lsps.snapshot));
    this.router = new Cspf(network, false);
    this.capacity = network.capacity();
    this.used = network.reserved(priority).map((reserved, link) => {
      const { id } = network.links[link]!;
      return (
        Math.max(0, reserved - lsps.advertisedOn(id, priority)) + upTo(lsps.ledger.figuresOf(id), FIGURE.all, priority)
      );
    });

    this.routed = demands.map(() => undefined);
    this.order = bySource(demands);
    for (const index of this.order) {
      const best = this.router.route(demands[index]!);
      if (!best) continue;
      const route = keep(index, best, network);
      this.routed[index] = { ...best, route };
      for (const link of route) this.used[link]! += best.bandwidth;
    }
  }

  /** A demand stays where it is for as long as no route is better, so that ties do not show as moves. */
  async after(changes: Changes): Promise<CspfTraffic> {
    const lsps = await this.lsps.on(applyChanges(this.lsps.snapshot, changes));
    return new CspfTraffic(lsps, this.demands, this.priority, (index, best, network) => {
      const [ids] = this.pathsOf(index);
      const route = network.routeOf(ids ?? []);
      const { rules, limits } = best;
      const mayStay =
        route.length === ids?.length &&
        sumOf(rules.cost, route) <= sumOf(rules.cost, best.route) &&
        route.slice(1).every((link) => !rules.noTransit[network.graph.tail[link]!]) &&
        limits?.allow(route) !== false;
      return mayStay ? route : best.route;
    });
  }

  pathsOf(index: number): string[][] {
    return this.routed[index] ? [this.network.idsOf(this.routed[index].route)] : [];
  }

  whyLost(index: number): Reason {
    return this.router.explain(this.demands[index]!);
  }

  /** A failure only takes routes away, so a demand that it does not touch is still on its best one. */
  without(failure: Failure, lspsAfter?: LspCopy): Aftermath {
    const { router, routed, demands, order } = this;
    const used = this.used.slice();
    const counts = { movedDemands: 0, lostDemands: 0, lostBandwidth: 0 };
    this.across ??= indexByLink(
      used.length,
      order.map((index) => routed[index]?.route ?? []),
    );

    router.fail(failure.links);
    for (const index of this.across(failure.links).map((at) => order[at]!)) {
      const demand = demands[index]!;
      const isAtFailure = endsAt(demand, failure);
      const route = isAtFailure ? undefined : router.route(demand)?.route;
      for (const link of routed[index]!.route) used[link]! -= demand.bandwidth;
      for (const link of route ?? []) used[link]! += demand.bandwidth;
      counts[route ? 'movedDemands' : 'lostDemands']++;
      if (!route && !isAtFailure) counts.lostBandwidth += demand.bandwidth;
    }
    router.fail([]);

    for (const [old, now] of lspsAfter?.changedSince(this.lsps) ?? []) {
      this.addLsp(used, old, -1);
      this.addLsp(used, now, 1);
      if (now.paths.length === 0 && !endsAt(old, failure)) counts.lostBandwidth += old.bandwidth;
    }
    return { used, ...counts };
  }

  /** An LSP that the priority could preempt takes nothing from it. */
  addLsp(used: Float64Array, lsp: Lsp, sign: 1 | -1): void {
    if (holdOf(lsp) > this.priority) return;
    for (const id of linksOf(lsp))
      for (const link of this.network.routeOf([id])) used[link]! += sign * bandwidthOn(lsp, id);
  }
}
