// Lower bounds on the part of a list that is still to be found: from the head end to a node.
import { distances } from '../tree.js';
import type { ListSearch } from './problem.js';

export interface Bounds {
  /** The search's cost, with NaN on every arc that no list can use. */
  cost: Float64Array;
  /** By measure (the cost, then each limit), the number of waypoints on the way, and node: the least for any path. */
  least: Float64Array[][];
  /** By measure and node: the least for a single segment, where that is known. */
  inOneSegment?: Float64Array[];
}

export function findBounds(search: ListSearch): Bounds {
  const { graph, sids, from, to, via, limits, free, need } = search;
  const { firstIn, firstOut, inArc } = graph;
  const cost = search.cost.slice();
  for (let at = firstIn[from]!; at < firstIn[from + 1]!; at++) cost[inArc[at]!] = NaN;
  if (to.length === 1) cost.fill(NaN, firstOut[to[0]!], firstOut[to[0]! + 1]);
  if (need > 0) for (let arc = 0; arc < cost.length; arc++) if (!(free[arc]! > 0)) cost[arc] = NaN;
  for (const { weight } of limits) for (let arc = 0; arc < cost.length; arc++) cost[arc]! += 0 * weight[arc]!;

  const weights = [cost, ...limits.map(({ weight }) => weight.map((value, arc) => value + 0 * cost[arc]!))];
  const least = weights.map((weight) => {
    const stages: Float64Array[] = [];
    for (const origin of [from, ...via]) {
      const before = stages.at(-1)?.[origin] ?? 0;
      const stage = distances(graph, { origin, weight });
      stages.push(before === 0 ? stage : stage.map((distance) => distance + before));
    }
    return stages;
  });
  return { cost, least, inOneSegment: sids.isUniform ? inOneSegment(search, weights) : undefined };
}

/** In one scope, the routes from the head end to every node are a single shortest-path graph. */
function inOneSegment({ graph, sids, from }: ListSearch, weights: Float64Array[]): Float64Array[] {
  const { firstOut, head, nodeCount } = graph;
  const { weight: igp, noTransit } = sids.flat!;
  const distance = distances(graph, { origin: from, weight: igp, noTransit });
  const isShortest = (node: number, arc: number): boolean =>
    distance[node]! + igp[arc]! === distance[head[arc]!] && (node === from || !noTransit[node]);

  const waiting = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    if (distance[node] === Infinity) continue;
    for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) if (isShortest(node, arc)) waiting[head[arc]!]!++;
  }
  const worst = weights.map(() => distance.map((value) => (value === Infinity ? Infinity : 0)));
  const ready = waiting[from] === 0 ? [from] : [];
  for (const node of ready) {
    for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) {
      if (!isShortest(node, arc)) continue;
      const next = head[arc]!;
      for (let measure = 0; measure < weights.length; measure++) {
        const sum = worst[measure]![node]! + weights[measure]![arc]!;
        if (!(sum <= worst[measure]![next]!)) worst[measure]![next] = sum >= 0 ? sum : Infinity;
      }
      if (--waiting[next]! === 0) ready.push(next);
    }
  }

  // The one segment may also be an adjacency.
  weights.forEach((weight, measure) => {
    const offer = (node: number, sum: number): unknown => sum < worst[measure]![node]! && (worst[measure]![node] = sum);
    for (let arc = firstOut[from]!; arc < firstOut[from + 1]!; arc++) {
      const next = head[arc]!;
      if (!sids.plane.isLan[next]) offer(next, weight[arc]!);
      else for (let out = firstOut[next]!; out < firstOut[next + 1]!; out++) offer(head[out]!, weight[arc]!);
    }
  });
  return worst;
}
