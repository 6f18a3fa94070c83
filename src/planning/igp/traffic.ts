import type { Flow } from '../../../algorithms/traffic/bound.js';
import { addShares } from '../../../algorithms/traffic/hops.js';
import { EcmpLoads } from '../../../algorithms/traffic/loads.js';
import { sameJson } from '../../base/same-json.js';
import { isRsvpTe } from '../../lsps/model.js';
import type { Changes } from '../changes.js';
import { describeDemand, type PlannedDemand } from '../demands/resolve.js';
import { endsAt, failedIn, type Failure, indexByLink } from '../failures.js';
import type { LspCopy } from '../lsp-copy.js';
import { NumberedNetwork } from '../network.js';
import type { Reason } from '../results.js';
import type { Aftermath, Traffic } from '../traffic.js';
import { ConstraintCheck, isConstrained } from './constraints.js';
import { applyIgpChanges } from './changes.js';
import { IgpRoutes } from './routes.js';
import { type Carried, Steered } from './steered.js';

/** Shares are sums of fractions. */
const WHOLE = 1 - 1e-9;

/** One network, with each demand forwarded as its routers would: through an SR policy, or else by the IGP. */
export class IgpTraffic implements Traffic {
  readonly utilization = 'simulated';
  readonly routes: IgpRoutes;
  readonly capacity: Float64Array;
  /** By demand. */
  readonly carried: Carried[];
  readonly used: Float64Array;
  private sweeping?: { across: (links: Set<number>) => number[]; flows: Flow[]; loads?: EcmpLoads };

  /** `network` may be that of a snapshot with more links up, whose numbers are to be kept. */
  constructor(
    readonly lsps: LspCopy,
    readonly demands: PlannedDemand[],
    readonly network = new NumberedNetwork(lsps.snapshot, 'igp'),
  ) {
    this.routes = new IgpRoutes(network, lsps.snapshot);
    this.capacity = network.column((link) => link.maxBandwidth ?? link.reservableBandwidth ?? 0, 0);
    const steered = new Steered(this.routes, lsps.ledger.all());
    this.carried = demands.map((demand) => steered.carry(demand));
    this.used = new Float64Array(network.links.length);
    this.carried.forEach(({ shares }, index) => addShares(this.used, shares, demands[index]!.bandwidth));
  }

  async after(changes: Changes): Promise<IgpTraffic> {
    return new IgpTraffic(await this.lsps.on(applyIgpChanges(this.lsps.snapshot, changes)), this.demands);
  }

  pathsOf(index: number): string[][] {
    const { shares, delivered } = this.carried[index]!;
    return delivered < WHOLE ? [] : [this.network.idsOf([...new Set(shares.arcs)].sort((a, b) => a - b))];
  }

  whyLost(index: number): Reason {
    const { from, to, algorithm } = this.demands[index]!;
    const { delivered } = this.carried[index]!;
    const ends = `from ${this.network.nameOf(from)} to ${this.network.nameOf(to)}${algorithm ? ` in algorithm ${algorithm}` : ''}`;
    if (delivered === 0) return { code: 'disconnected', message: `no route leads ${ends}` };
    return {
      code: 'dropped',
      message: `${Math.round(100 * (1 - delivered))} % of the traffic ${ends} is dropped or loops`,
    };
  }

  violations() {
    const check = new ConstraintCheck(this.network);
    return this.demands.flatMap((demand, index) => {
      const reason = isConstrained(demand) ? check.for(demand)(this.carried[index]!.shares) : undefined;
      return reason ? { ...describeDemand(demand, index), reason } : [];
    });
  }

  /** Whether the demand follows the IGP's ordinary routes. */
  isPlain(index: number): boolean {
    return !this.carried[index]!.policy && !this.demands[index]!.algorithm;
  }

  flowOf(index: number): Flow {
    const { from, to, bandwidth } = this.demands[index]!;
    return { source: this.network.nodeNumbers.get(from)!, target: this.network.nodeNumbers.get(to)!, bandwidth };
  }

  /** The load of these demands alone. */
  loadOf(isCounted: (index: number) => boolean): Float64Array {
    const load = new Float64Array(this.used.length);
    this.carried.forEach(
      ({ shares }, index) => isCounted(index) && addShares(load, shares, this.demands[index]!.bandwidth),
    );
    return load;
  }

  /** Where shortest paths on one graph explain the loads, those in a form that follows changes quickly. */
  flatLoads(): EcmpLoads | undefined {
    const igp = this.routes.flat();
    if (!igp.isExact) return undefined;
    const flows = [...this.demands.keys()].filter((index) => this.isPlain(index)).map((index) => this.flowOf(index));
    const loads = new EcmpLoads(
      igp,
      flows,
      this.loadOf((index) => !this.isPlain(index)),
    );
    // A route to a router can still be bent, as by a second router that advertises its address.
    return loads.load.every((bits, arc) => Math.abs(bits - this.used[arc]!) <= 1 + 1e-9 * bits) ? loads : undefined;
  }

  without(failure: Failure, lspsAfter?: LspCopy): Aftermath {
    const { network, carried, demands } = this;
    this.sweeping ??= {
      across: indexByLink(
        network.links.length,
        carried.map(({ shares }) => shares.arcs),
      ),
      flows: demands.map((_, index) => this.flowOf(index)),
      loads: this.flatLoads(),
    };
    const { across, flows, loads } = this.sweeping;
    const hit = across(failure.links);
    const counts = { movedDemands: 0, lostDemands: 0, lostBandwidth: 0 };
    const count = (index: number, delivered: number): void => {
      const lost = carried[index]!.delivered - delivered;
      counts[lost > 1 - WHOLE ? 'lostDemands' : 'movedDemands']++;
      if (lost > 1 - WHOLE && !endsAt(demands[index]!, failure))
        counts.lostBandwidth += lost * demands[index]!.bandwidth;
    };

    // On one graph, a route that the failure does not touch is still the shortest. Between areas, any route may change.
    const movesPolicies = lspsAfter?.changedSince(this.lsps).some(([lsp]) => !isRsvpTe(lsp));
    if (loads && !movesPolicies && hit.every((index) => this.isPlain(index))) {
      for (const link of failure.links) loads.setWeight(link, Infinity);
      for (const index of hit) count(index, +loads.arrives(flows[index]!));
      const used = loads.load.slice();
      loads.undo();
      return { used, ...counts };
    }
    const lsps = lspsAfter ?? this.lsps.unrepairedOn(failedIn(this.lsps.snapshot, failure));
    const after = new IgpTraffic(lsps, demands, network);
    const isHit = new Set(hit);
    after.carried.forEach(({ delivered, shares }, index) => {
      const isSame =
        !isHit.has(index) &&
        (sameJson(shares.arcs, carried[index]!.shares.arcs) || sameJson(after.pathsOf(index), this.pathsOf(index)));
      if (!isSame) count(index, delivered);
    });
    return { used: after.used, ...counts };
  }
}
