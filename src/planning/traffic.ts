import type { Route } from '../../algorithms/placement/problem.js';
import { upTo } from '../lsps/bookings.js';
import { FIGURE, holdOf } from '../lsps/ledger.js';
import { bandwidthOn, linksOf, type Lsp } from '../lsps/model.js';
import type { PlannedDemand } from './demands/resolve.js';
import type { LspCopy } from './lsp-copy.js';
import { NumberedNetwork } from './network.js';
import { bySource, type RoutedDemand, Cspf } from './cspf.js';

/** One network with its LSPs, and with each demand on its best route, whether or not there is room for it. */
export class Traffic {
  readonly network: NumberedNetwork;
  readonly router: Cspf;
  readonly routed: (RoutedDemand | undefined)[];
  readonly capacity: Float64Array;
  /** By link: what is reserved, booked or demanded. */
  readonly used: Float64Array;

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
    for (const index of bySource(demands)) {
      const best = this.router.route(demands[index]!);
      if (!best) continue;
      const route = keep(index, best, network);
      this.routed[index] = { ...best, route };
      for (const link of route) this.used[link]! += best.bandwidth;
    }
  }

  /** An LSP that the priority could preempt takes nothing from it. */
  addLsp(used: Float64Array, lsp: Lsp, sign: 1 | -1): void {
    if (holdOf(lsp) > this.priority) return;
    for (const id of linksOf(lsp))
      for (const link of this.network.routeOf([id])) used[link]! += sign * bandwidthOn(lsp, id);
  }
}
