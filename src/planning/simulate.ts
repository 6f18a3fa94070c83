// What a set of changes would do to the LSPs, the demands and the links.
import type { Control } from '../../algorithms/placement/problem.js';
import { sameJson } from '../base/same-json.js';
import type { Changes } from './changes.js';
import { Connectivity } from './connectivity.js';
import { describeDemand, type PlannedDemand } from './demands/resolve.js';
import { IgpTraffic } from './igp/traffic.js';
import { compareLoads } from './loads.js';
import { describeLsp, linkIdsOf, type LspCopy } from './lsp-copy.js';
import type { SimulationRequest } from './requests.js';
import type { SimulationResult } from './results.js';
import { sweep } from './sweep.js';
import { CspfTraffic, type Traffic } from './traffic.js';

export interface Simulation extends Pick<SimulationRequest, 'routing' | 'sweep'> {
  demands: PlannedDemand[];
  priority: number;
  changes?: Changes;
}

export async function simulate(lsps: LspCopy, simulation: Simulation, control: Control): Promise<SimulationResult> {
  const { demands, priority, changes, routing } = simulation;
  const before: Traffic = routing === 'igp' ? new IgpTraffic(lsps, demands) : new CspfTraffic(lsps, demands, priority);
  const after = changes ? await before.after(changes) : before;

  const { links, ...peaks } = compareLoads(before, after);
  const failedLinks = before.network.links.map(({ id }) => id).filter((id) => !after.network.linkNumbers.has(id));
  const failedNodes = new Set(after.network.nodes.flatMap(({ id, reachable }) => (reachable ? [] : id)));
  return {
    priority,
    utilization: after.utilization,
    ...peaks,
    overloaded: links.filter(({ afterPercent = 0 }) => afterPercent > 100),
    failedLinks,
    failedNodes: newly(before.network.nodes, after.network.nodes, ({ reachable }) => !reachable),
    drained: {
      nodes: newly(before.network.nodes, after.network.nodes, ({ overloaded }) => overloaded),
      links: newly(before.network.links, after.network.links, ({ shuttingDown }) => shuttingDown),
    },
    cutOff: new Connectivity(before.network).cutOff(new Set(before.network.routeOf(failedLinks)), failedNodes),
    lsps: after.lsps.changedSince(lsps).map(([old, now]) => ({
      ...describeLsp(old),
      ...outcomeOf(linkIdsOf(old), linkIdsOf(now)),
      reason: now.reason,
    })),
    ...demandOutcomes(before, after),
    violations: after.violations?.(),
    links,
    sweep: simulation.sweep ? await sweep(after, control) : undefined,
  };
}

function newly<T extends { id: string }>(
  before: readonly T[],
  after: readonly T[],
  is: (item: T) => unknown,
): string[] {
  const already = new Set(before.filter(is).map(({ id }) => id));
  return after.filter((item) => is(item) && !already.has(item.id)).map(({ id }) => id);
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
    const old = before.pathsOf(index);
    const now = after === before ? old : after.pathsOf(index);
    const reason = now.length === 0 ? after.whyLost(index) : undefined;
    if (!sameJson(old, now)) demands.push({ ...describeDemand(demand, index), ...outcomeOf(old, now), reason });
    else if (reason) unplaced.push({ ...describeDemand(demand, index), reason });
  });
  return { demands, unplaced };
}
