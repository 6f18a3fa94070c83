import type { Route } from '../../algorithms/placement/problem.js';
import { sameJson } from '../ted/same-json.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { PlannedDemand } from './demands/resolve.js';
import { NumberedNetwork } from './network.js';
import type { Reason } from './results.js';
import { bySource, type RoutedDemand, Router } from './router.js';

/** An LSP, as far as a simulation needs to know it. */
export interface LspFlow {
  id: string;
  name: string;
  from: string;
  to: string;
  bandwidth: number;
  holdPriority: number;
  /** The link ids of each path; none while it is down. */
  paths: string[][];
  reason?: Reason;
}

/** The LSPs on a copy of the network. */
export interface LspCopy {
  flows: LspFlow[];
  /** By link id: what of the LSPs the routers already advertise as reserved, and which must not count twice. */
  advertised(priority: number): Map<string, number>;
  /** What would become of them on another topology. This copy stays as it is. */
  on(snapshot: Snapshot): LspCopy;
}

/** One network with its LSPs, and with each demand on its best route, whether or not there is room for it. */
export class Traffic {
  readonly network: NumberedNetwork;
  readonly router: Router;
  readonly routed: (RoutedDemand | undefined)[];
  readonly capacity: Float64Array;
  /** By link: what is reserved, booked or demanded. */
  readonly used: Float64Array;

  /** `keep` may put a demand on another route that is just as good. */
  constructor(
    snapshot: Snapshot,
    readonly demands: PlannedDemand[],
    readonly lsps: LspCopy,
    readonly priority: number,
    keep: (index: number, best: RoutedDemand, network: NumberedNetwork) => Route = (_, best) => best.route,
  ) {
    const network = (this.network = new NumberedNetwork(snapshot));
    this.router = new Router(network, false);
    this.capacity = network.capacity();
    const advertised = lsps.advertised(priority);
    this.used = network
      .reserved(priority)
      .map((bits, link) => Math.max(0, bits - (advertised.get(network.links[link]!.id) ?? 0)));
    for (const lsp of lsps.flows) this.addLsp(this.used, lsp, 1);

    this.routed = demands.map(() => undefined);
    for (const index of bySource(demands)) {
      const best = this.router.route(demands[index]!);
      if (!best) continue;
      const route = keep(index, best, network);
      this.routed[index] = { ...best, route };
      for (const link of route) this.used[link]! += best.bandwidth;
    }
  }

  /** An LSP that the priority could preempt takes nothing from it. */
  addLsp(used: Float64Array, { paths, bandwidth, holdPriority }: LspFlow, sign: 1 | -1): void {
    if (holdPriority > this.priority) return;
    for (const link of new Set(this.network.routeOf(paths.flat()))) used[link]! += sign * bandwidth;
  }
}

export function describeLsp({ id, name, from, to, bandwidth }: LspFlow) {
  return { id, name, from, to, bandwidth };
}

/** The LSPs whose paths differ between two copies, which list them in the same order. */
export function changedLsps(before: LspCopy, after: LspCopy): [LspFlow, LspFlow][] {
  return before.flows.flatMap((old, at): [LspFlow, LspFlow][] => {
    const now = after.flows[at]!;
    return sameJson(old.paths, now.paths) ? [] : [[old, now]];
  });
}
