// Tries every single failure, and ranks them.
import type { Control } from '../../algorithms/placement/problem.js';
import { type Lsp, routesOf } from '../lsps/model.js';
import { applyChanges } from './changes.js';
import { Connectivity } from './connectivity.js';
import { type Failure, singleFailures } from './failures.js';
import { toPercent } from './loads.js';
import { describeLsp } from './lsp-copy.js';
import type { Scenario, Sweep } from './results.js';
import { bySource } from './cspf.js';
import type { Traffic } from './traffic.js';

const MOST_ROUTERS_NAMED = 100;

export async function sweep(traffic: Traffic, control: Control): Promise<Sweep> {
  const { network, routed, demands, lsps } = traffic;
  const failures = singleFailures(network);
  const connectivity = new Connectivity(network);
  const order = bySource(demands);
  const demandsAcross = indexByLink(
    network.links.length,
    order.map((index) => routed[index]?.route ?? []),
  );

  const scenarios: Scenario[] = [];
  const singlePointsOfFailure: Sweep['singlePointsOfFailure'] = [];
  const risksByLsp = new Map<Lsp, Sweep['sharedRisks'][number]['risks']>();
  for (const failure of failures) {
    if (control.isOutOfTime()) break;
    control.progress(scenarios.length / failures.length);
    const { links, ...named } = failure;
    const hitLsps = new Set(network.idsOf([...links]).flatMap((id) => lsps.ledger.across(id)));
    const cutOff = connectivity.cutOff(links, new Set(failure.fail.nodes));
    const hitDemands = demandsAcross(links).map((at) => order[at]!);
    scenarios.push({
      ...named,
      ...(await consequences(traffic, failure, hitDemands, hitLsps.size > 0)),
      cutOffRouters: cutOff.length,
    });
    if (cutOff.length > 0) singlePointsOfFailure.push({ ...named, cutOff: cutOff.slice(0, MOST_ROUTERS_NAMED) });
    for (const lsp of hitLsps) {
      const routes = routesOf(lsp);
      const takesAll =
        routes.length > 1 && routes.every((path) => network.routeOf(path).some((link) => links.has(link)));
      if (takesAll && !endsAt(lsp, failure)) risksByLsp.set(lsp, [...(risksByLsp.get(lsp) ?? []), named]);
    }
  }
  traffic.router.fail([]);

  scenarios.sort(
    (a, b) =>
      b.lostBandwidth - a.lostBandwidth ||
      b.cutOffRouters - a.cutOffRouters ||
      b.peakUtilizationPercent - a.peakUtilizationPercent,
  );
  singlePointsOfFailure.sort((a, b) => b.cutOff.length - a.cutOff.length);
  const sharedRisks = [...risksByLsp].map(([lsp, risks]) => ({ ...describeLsp(lsp), risks }));
  return { scenarios, untried: failures.length - scenarios.length, singlePointsOfFailure, sharedRisks };
}

/** Returns the function that lists, in ascending order, the routes that cross any of some links. */
function indexByLink(linkCount: number, routes: (readonly number[])[]): (links: Set<number>) => number[] {
  const across = Array.from({ length: linkCount }, (): number[] => []);
  routes.forEach((route, at) => route.forEach((link) => across[link]!.push(at)));
  return (links) => [...new Set([...links].flatMap((link) => across[link]!))].sort((a, b) => a - b);
}

function endsAt({ from, to }: { from: string; to: string }, { fail }: Failure): boolean {
  return fail.nodes?.some((id) => id === from || id === to) ?? false;
}

/** A failure only takes routes away, so a demand that it does not touch is still on its best one. */
async function consequences(traffic: Traffic, failure: Failure, hitDemands: number[], hitsLsps: boolean) {
  const { router, routed, demands, lsps, capacity, network } = traffic;
  const used = traffic.used.slice();
  const counts = { movedDemands: 0, lostDemands: 0, movedLsps: 0, lostLsps: 0, lostBandwidth: 0 };

  router.fail(failure.links);
  for (const index of hitDemands) {
    const demand = demands[index]!;
    const isAtFailure = endsAt(demand, failure);
    const route = isAtFailure ? undefined : router.route(demand)?.route;
    for (const link of routed[index]!.route) used[link]! -= demand.bandwidth;
    for (const link of route ?? []) used[link]! += demand.bandwidth;
    counts[route ? 'movedDemands' : 'lostDemands']++;
    if (!route && !isAtFailure) counts.lostBandwidth += demand.bandwidth;
  }

  const lspsAfter = hitsLsps ? await lsps.on(applyChanges(network.snapshot, { fail: failure.fail })) : undefined;
  for (const [old, now] of lspsAfter?.changedSince(lsps) ?? []) {
    traffic.addLsp(used, old, -1);
    traffic.addLsp(used, now, 1);
    counts[now.paths.length > 0 ? 'movedLsps' : 'lostLsps']++;
    if (now.paths.length === 0 && !endsAt(old, failure)) counts.lostBandwidth += old.bandwidth;
  }

  for (const link of failure.links) used[link] = 0;
  let [peak, overloadedLinks] = [0, 0];
  for (let link = 0; link < used.length; link++) {
    const share = capacity[link]! > 0 ? used[link]! / capacity[link]! : 0;
    if (share > peak) peak = share;
    if (share > 1 && toPercent(share) > 100) overloadedLinks++;
  }
  return { peakUtilizationPercent: toPercent(peak), overloadedLinks, ...counts };
}
