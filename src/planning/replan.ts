// Plans moves for the existing LSPs. It preempts none, so it measures at the weakest priority.
import { sumOf } from '../../algorithms/graph.js';
import { migrate } from '../../algorithms/placement/migrate.js';
import { type Control, type Demand, type PathLimits, type Route } from '../../algorithms/placement/problem.js';
import { CairnError } from '../base/errors.js';
import { Transaction } from '../lsps/transaction.js';
import { isMovable, isRsvpTe, type Lsp } from '../lsps/model.js';
import { computePath } from '../paths/compute.js';
import { compareText } from '../ted/snapshot.js';
import { resolveDemand } from './demands/resolve.js';
import { describeLsp, type LspCopy } from './lsp-copy.js';
import { summarize } from './optimize.js';
import type { OptimizationResult } from './results.js';
import { CspfTraffic } from './traffic.js';

const PRIORITY = 7;

export function replan(lsps: LspCopy, maxMoves: number, control: Control): OptimizationResult {
  const traffic = new CspfTraffic(lsps, [], PRIORITY);
  const { network, capacity } = traffic;
  const transaction = new Transaction(lsps.ledger, lsps.snapshot, computePath);
  const movable = lsps.ledger
    .all()
    .sort((a, b) => compareText(a.from, b.from) || compareText(a.name, b.name))
    .flatMap((lsp) => {
      const demand = asDemand(traffic, transaction, lsp);
      return demand ? { lsp, demand } : [];
    });

  const reserved = traffic.used.slice();
  for (const { lsp } of movable) traffic.addLsp(reserved, lsp, -1);
  const room = network
    .unreserved(PRIORITY)
    .map((free, link) => (free === Infinity ? free : capacity[link]! - reserved[link]!));
  const demands = movable.map(({ demand }) => demand);
  const { assignment, moves, lowerBound } = migrate(
    { ...network.graph, capacity, reserved, room: [room] },
    demands,
    maxMoves,
    control,
  );

  return {
    priority: PRIORITY,
    ...summarize(network, assignment, lowerBound),
    timedOut: control.isOutOfTime(),
    placements: movable.map(({ lsp: { name, from, to, bandwidth } }, index) => {
      return { index, name, from, to, bandwidth, links: network.idsOf(assignment.routes[index]!) };
    }),
    unplaced: [],
    moves: moves.map(({ demand, route }) => {
      const { lsp } = movable[demand]!;
      return {
        ...describeLsp(lsp),
        revision: lsp.revision,
        linksBefore: lsp.paths[0]!.links,
        links: network.idsOf(route),
      };
    }),
  };
}

/** Nothing for an LSP that stays where it is: a pair, one that spreads, a router's own, or one that awaits repair. */
function asDemand({ network, router }: CspfTraffic, transaction: Transaction, lsp: Lsp): Demand | undefined {
  if (lsp.state !== 'up' || lsp.paths.length !== 1 || !isMovable(lsp) || lsp.request.objective === 'bandwidth')
    return undefined;
  const { links, shares } = lsp.paths[0]!;
  if (shares) return undefined;
  try {
    const request = { ...transaction.requestOf(lsp), bandwidth: 0 };
    const { affinity, exclude, bounds, unknownMetrics } = request;
    const {
      from,
      to,
      bandwidth,
      request: { objective },
    } = lsp;
    const best = router.route(
      resolveDemand(
        transaction.snapshot,
        { from, to, bandwidth, objective, affinity, exclude, bounds, unknownMetrics },
        '',
      ),
    );
    const route = network.routeOf(links);
    if (!best || route.length < links.length || sumOf(best.rules.cost, route) === Infinity) return undefined;

    const passes = (candidate: Route): boolean =>
      transaction.check(request, [network.idsOf(candidate)], { booked: () => 0 }) !== undefined;
    const hasMoreRules = request.via !== undefined || request.gmpls !== undefined || !isRsvpTe(lsp);
    return { ...best, route, level: 0, limits: hasMoreRules ? narrowed(best.limits, passes) : best.limits };
  } catch (error) {
    if (error instanceof CairnError && error.code !== 'too-large') return undefined;
    throw error;
  }
}

/** Waypoints, GMPLS and segment depth do not guide the search here; the path engine vets each route that is offered. */
function narrowed(limits: PathLimits | undefined, passes: (route: Route) => boolean): PathLimits {
  return {
    allow: passes,
    lightest(weights) {
      const found = limits?.lightest(weights);
      return found && passes(found.route) ? found : undefined;
    },
  };
}
