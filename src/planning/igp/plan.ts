// What plans of policies and of metrics share.
import type { Control } from '../../../algorithms/placement/problem.js';
import { splittableBound } from '../../../algorithms/traffic/bound.js';
import { describeDemand } from '../demands/resolve.js';
import { compareLoads, type Loaded, toBoundPercent } from '../loads.js';
import type { OptimizationResult } from '../results.js';
import type { IgpTraffic } from './traffic.js';

/** No routing of the demands that arrive has a lower peak, however it splits them and whatever their constraints. */
export function boundOf(traffic: IgpTraffic, control: Control): number {
  const { network, capacity, carried } = traffic;
  const flows = [...carried.keys()]
    .filter((index) => carried[index]!.delivered === 1)
    .map((index) => traffic.flowOf(index));
  return splittableBound(network.graph, capacity, flows, control);
}

export function lostDemands(traffic: IgpTraffic): OptimizationResult['unplaced'] {
  return traffic.demands.flatMap((demand, index) =>
    traffic.carried[index]!.delivered < 1 && traffic.pathsOf(index).length === 0
      ? { ...describeDemand(demand, index), reason: traffic.whyLost(index) }
      : [],
  );
}

export function summarizePlan(before: IgpTraffic, after: Loaded, bound: number) {
  return {
    priority: 7,
    utilization: 'simulated' as const,
    ...compareLoads(before, after),
    lowerBoundPercent: toBoundPercent(bound),
    placements: [],
  };
}
