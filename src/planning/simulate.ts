// What a set of changes would do to the LSPs, the demands and the links.
import { sumOf } from '../../algorithms/graph.js';
import { type Control } from '../../algorithms/placement/problem.js';
import { sameJson } from '../base/same-json.js';
import { applyChanges, type Changes } from './changes.js';
import { Connectivity } from './connectivity.js';
import { describeDemand, type PlannedDemand } from './demands/resolve.js';
import { compareLoads, loadsOf } from './loads.js';
import { describeLsp, linkIdsOf, type LspCopy } from './lsp-copy.js';
import type { SimulationResult } from './results.js';
import { sweep } from './sweep.js';
import { Traffic } from './traffic.js';

export interface Simulation {
  demands: PlannedDemand[];
  priority: number;
  changes?: Changes;
  sweep?: boolean;
}

export async function simulate(lsps: LspCopy, simulation: Simulation, control: Control): Promise<SimulationResult> {
  const { demands, priority, changes } = simulation;
  const before = new Traffic(lsps, demands, priority);
  const after = changes ? changedTraffic(before, await lsps.on(applyChanges(lsps.snapshot, changes))) : before;

  const loadsIn = ({ network, capacity, used }: Traffic) => loadsOf(network, capacity, (link) => used[link]!);
  const { links, ...peaks } = compareLoads(after.network, loadsIn(before), loadsIn(after));
  const failedLinks = before.network.links.map(({ id }) => id).filter((id) => !after.network.linkNumbers.has(id));
  const failedNodes = new Set(after.network.nodes.flatMap(({ id, reachable }) => (reachable ? [] : id)));
  return {
    priority,
    ...peaks,
    overloaded: links.filter(({ afterPercent = 0 }) => afterPercent > 100),
    failedLinks,
    cutOff: new Connectivity(before.network).cutOff(new Set(before.network.routeOf(failedLinks)), failedNodes),
    lsps: after.lsps.changedSince(lsps).map(([old, now]) => ({
      ...describeLsp(old),
      ...outcomeOf(linkIdsOf(old), linkIdsOf(now)),
      reason: now.reason,
    })),
    ...demandOutcomes(before, after),
    links,
    sweep: simulation.sweep ? await sweep(after, control) : undefined,
  };
}

/** A demand stays where it is for as long as no route is better, so that ties do not show as moves. */
function changedTraffic(before: Traffic, lsps: LspCopy): Traffic {
  return new Traffic(lsps, before.demands, before.priority, (index, best, network) => {
    const [ids] = pathsOf(before, index);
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

function pathsOf({ routed, network }: Traffic, index: number): string[][] {
  return routed[index] ? [network.idsOf(routed[index].route)] : [];
}

function outcomeOf(before: string[][], after: string[][]) {
  const outcome =
    after.length === 0 ? ('lost' as const) : before.length === 0 ? ('restored' as const) : ('moved' as const);
  return { outcome, before, after };
}

function demandOutcomes(before: Traffic, after: Traffic): Pick<SimulationResult, 'demands' | 'unplaced'> {
  const demands: SimulationResult['demands'] = [];
  const unplaced: SimulationResult['unplaced'] = [];
  before.demands.forEach((demand, index) => {
    const [old, now] = [pathsOf(before, index), pathsOf(after, index)];
    const reason = now.length === 0 ? after.router.explain(demand) : undefined;
    if (!sameJson(old, now)) demands.push({ ...describeDemand(demand, index), ...outcomeOf(old, now), reason });
    else if (reason) unplaced.push({ ...describeDemand(demand, index), reason });
  });
  return { demands, unplaced };
}
