// Places a traffic matrix.
import { Assignment } from '../../algorithms/placement/assignment.js';
import { part, place } from '../../algorithms/placement/place.js';
import type { Control, Network } from '../../algorithms/placement/problem.js';
import type { Snapshot } from '../ted/snapshot.js';
import { formatBandwidth } from '../base/units.js';
import { describeDemand, type PlannedDemand } from './demands/resolve.js';
import { compareLoads, toBoundPercent } from './loads.js';
import { NumberedNetwork } from './network.js';
import type { OptimizationResult } from './results.js';
import { bySource, Cspf } from './cspf.js';

export function optimize(
  snapshot: Snapshot,
  demands: PlannedDemand[],
  overbook: boolean,
  control: Control,
): OptimizationResult {
  const network = new NumberedNetwork(snapshot);
  const priorities = [...new Set(demands.map(({ priority }) => priority))].sort();
  const priority = priorities.at(-1)!;
  const arrays: Network = {
    ...network.graph,
    capacity: network.capacity(),
    reserved: network.reserved(priority),
    room: priorities.map((level) => network.unreserved(level)),
  };

  const router = new Cspf(network, !overbook);
  const routable = bySource(demands).flatMap((index, position) => {
    control.progress((0.1 * position) / demands.length);
    const routed = router.route(demands[index]!);
    return routed ? { ...routed, index, level: priorities.indexOf(demands[index]!.priority) } : [];
  });
  const { assignment, lowerBound } = place(arrays, routable, overbook, part(control, 0.1, 1));
  const timedOut = control.isOutOfTime();

  const routes = new Map(routable.map(({ index }, at) => [index, assignment.routes[at]]));
  const placements: OptimizationResult['placements'] = [];
  const unplaced: OptimizationResult['unplaced'] = [];
  demands.forEach((demand, index) => {
    const route = routes.get(index);
    if (route) placements.push({ ...describeDemand(demand, index), links: network.idsOf(route) });
    else
      unplaced.push({
        ...describeDemand(demand, index),
        reason: routes.has(index) ? noRoom(demand) : router.explain(demand),
      });
  });
  return { priority, ...summarize(network, assignment, lowerBound), timedOut, placements, unplaced };
}

/** "Before" is every demand on the route with which it began. */
export function summarize(network: NumberedNetwork, assignment: Assignment, lowerBound: number) {
  const { capacity, reserved } = assignment.network;
  const loaded = ({ load }: Assignment) => ({
    network,
    capacity,
    used: reserved.map((bits, link) => bits + load[link]!),
  });
  const { links, ...peaks } = compareLoads(
    loaded(new Assignment(assignment.network, assignment.demands)),
    loaded(assignment),
  );
  return { utilization: 'reserved' as const, ...peaks, lowerBoundPercent: toBoundPercent(lowerBound), links };
}

function noRoom({ bandwidth, priority }: PlannedDemand) {
  const message = `the other demands leave no allowed path with ${formatBandwidth(bandwidth)} at priority ${priority}`;
  return { code: 'no-room', message };
}
