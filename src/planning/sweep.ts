// Tries every single failure, and ranks them.
import type { Control } from '../../algorithms/placement/problem.js';
import { branchLinksOf, type Lsp } from '../lsps/model.js';
import { compareText } from '../ted/snapshot.js';
import { Connectivity } from './connectivity.js';
import { endsAt, failedIn, type Failure, singleFailures } from './failures.js';
import { toPercent } from './loads.js';
import { describeLsp } from './lsp-copy.js';
import type { Scenario, Sweep } from './results.js';
import type { Traffic } from './traffic.js';

const MOST_ROUTERS_NAMED = 100;
/** In bit/s. A smaller rise is rounding. */
const LEAST_RISE = 1;

const RANKINGS: Record<Traffic['utilization'], (a: Scenario, b: Scenario) => number> = {
  reserved: (a, b) =>
    b.lostBandwidth - a.lostBandwidth ||
    b.cutOffRouters - a.cutOffRouters ||
    b.peakUtilizationPercent - a.peakUtilizationPercent ||
    b.addedOverload - a.addedOverload ||
    b.raisedPeakPercent - a.raisedPeakPercent,
  // What a link has no room for is dropped, just as what has no route is.
  simulated: (a, b) =>
    b.lostBandwidth + b.addedOverload - a.lostBandwidth - a.addedOverload ||
    b.cutOffRouters - a.cutOffRouters ||
    b.raisedPeakPercent - a.raisedPeakPercent,
};

export async function sweep(traffic: Traffic, control: Control): Promise<Sweep> {
  const { network, capacity } = traffic;
  const failures = singleFailures(network);
  const connectivity = new Connectivity(network);

  const scenarios: Scenario[] = [];
  const singlePointsOfFailure: Sweep['singlePointsOfFailure'] = [];
  const risksByLsp = new Map<Lsp, Sweep['sharedRisks'][number]['risks']>();
  const worst = Array.from(traffic.used, (bits) => ({ bits, cause: undefined as Sweep['links'][number]['cause'] }));
  for (const failure of failures) {
    if (control.isOutOfTime()) break;
    control.progress(scenarios.length / failures.length);
    const { links, ...named } = failure;
    const cutOff = connectivity.cutOff(links, new Set(failure.fail.nodes));
    const { used, hitLsps, ...counts } = await aftermathOf(traffic, failure);
    scenarios.push({ ...named, ...harmOf(traffic, used), ...counts, cutOffRouters: cutOff.length });
    // Single links come last, and are the likelier cause of two that do the same.
    used.forEach((bits, link) => {
      const isWorst = bits > traffic.used[link]! + LEAST_RISE && bits > worst[link]!.bits - LEAST_RISE;
      if (isWorst) worst[link] = { bits, cause: named };
    });
    if (cutOff.length > 0) singlePointsOfFailure.push({ ...named, cutOff: cutOff.slice(0, MOST_ROUTERS_NAMED) });
    for (const lsp of hitLsps) {
      const routes = lsp.paths.filter(({ isReturn }) => !isReturn).map(branchLinksOf);
      const takesAll =
        routes.length > 1 && routes.every((path) => network.routeOf(path).some((link) => links.has(link)));
      if (takesAll && !endsAt(lsp, failure)) risksByLsp.set(lsp, [...(risksByLsp.get(lsp) ?? []), named]);
    }
  }

  scenarios.sort(RANKINGS[traffic.utilization]);
  singlePointsOfFailure.sort((a, b) => b.cutOff.length - a.cutOff.length);
  const sharedRisks = [...risksByLsp].map(([lsp, risks]) => ({ ...describeLsp(lsp), risks }));
  const links = worst.flatMap(({ bits, cause }, link) => {
    if (capacity[link] === 0) return [];
    const [beforePercent, worstPercent] = [
      toPercent(traffic.used[link]! / capacity[link]!),
      toPercent(bits / capacity[link]!),
    ];
    return { id: network.links[link]!.id, label: network.labelOf(link), beforePercent, worstPercent, cause };
  });
  links.sort((a, b) => b.worstPercent - a.worstPercent || compareText(a.id, b.id));
  return { scenarios, untried: failures.length - scenarios.length, links, singlePointsOfFailure, sharedRisks };
}

/** The loads once the LSPs that the failure takes have been repaired. */
export async function aftermathOf(traffic: Traffic, failure: Failure) {
  const { network, lsps } = traffic;
  const hitLsps = new Set(network.idsOf([...failure.links]).flatMap((id) => lsps.ledger.across(id)));
  const lspsAfter = hitLsps.size > 0 ? await lsps.on(failedIn(network.snapshot, failure)) : undefined;
  const aftermath = traffic.without(failure, lspsAfter);
  for (const link of failure.links) aftermath.used[link] = 0;
  const changed = lspsAfter?.changedSince(lsps) ?? [];
  const movedLsps = changed.filter(([, now]) => now.paths.length > 0).length;
  return { ...aftermath, hitLsps, movedLsps, lostLsps: changed.length - movedLsps };
}

function harmOf({ used: before, capacity }: Traffic, used: Float64Array) {
  let [peak, raisedPeak, overloadedLinks, addedOverload] = [0, 0, 0, 0];
  for (let link = 0; link < used.length; link++) {
    if (capacity[link] === 0) continue;
    const share = used[link]! / capacity[link]!;
    peak = Math.max(peak, share);
    if (share > 1 && toPercent(share) > 100) overloadedLinks++;
    if (used[link]! <= before[link]! + LEAST_RISE) continue;
    raisedPeak = Math.max(raisedPeak, share);
    addedOverload += Math.max(0, used[link]! - Math.max(before[link]!, capacity[link]!));
  }
  return {
    peakUtilizationPercent: toPercent(peak),
    raisedPeakPercent: toPercent(raisedPeak),
    overloadedLinks,
    addedOverload: Math.round(addedOverload),
  };
}
