// Lower bounds on the part of a list that is still to be found: from the head end to a node.
import { sumOf } from '../graph.js';
import type { OutOfTime } from '../paths/problem.js';
import { distances, Tree } from '../tree.js';
import { type ListSearch, withSlack } from './problem.js';

/** At this price for a unit of a limit, by node: the least of cost + price * use. */
interface Tradeoff {
  price: number;
  least: Float64Array;
}

const PRICINGS = 3;

export interface Bounds {
  /** The search's cost, with NaN on more arcs that no list can use. */
  cost: Float64Array;
  /** By measure (the cost, then each limit), the number of waypoints on the way, and node: the least for any path. */
  least: Float64Array[][];
  /** By measure and node: the least for a single segment, where that is known. */
  inOneSegment?: Float64Array[];
  /** By limit, where the cheapest path breaks it. */
  tradeoffs: (Tradeoff | undefined)[];
}

/** Lagrangian relaxation: no way to the node that uses at most `left` of the limit costs less. Rounding errs low. */
export function leastWithin(tradeoff: Tradeoff | undefined, node: number, left: number): number {
  return tradeoff ? tradeoff.least[node]! * (1 - 1e-9) - tradeoff.price * left * (1 + 1e-9) : 0;
}

/** Looks for the price at which the paths on either side of the limit are as good as each other (LARAC). */
function tradeoffFor(
  { graph, from, to, admits }: ListSearch,
  cost: Float64Array,
  use: Float64Array,
  max: number,
): Tradeoff | undefined {
  const tree = new Tree(graph);
  const bestBy = (weight: Float64Array, target = -1): { cost: number; use: number } => {
    tree.grow({ origin: from, weight, fits: admits, target });
    const arcs = tree.pathTo(to[0]!) ?? [];
    return { cost: sumOf(cost, arcs), use: sumOf(use, arcs) };
  };
  let cheap = bestBy(cost, to[0]);
  if (cheap.use <= max) return undefined;
  let thrifty = bestBy(use, to[0]);
  const priced = new Float64Array(cost.length);
  for (let round = 1; thrifty.use <= max; round++) {
    const price = (thrifty.cost - cheap.cost) / (cheap.use - thrifty.use);
    if (!(price > 0)) break;
    for (let arc = 0; arc < priced.length; arc++) priced[arc] = cost[arc]! + price * use[arc]!;
    const found = bestBy(priced, round < PRICINGS ? to[0] : -1);
    if (round === PRICINGS) return { price, least: tree.distance };
    if (found.use <= max) thrifty = found;
    else cheap = found;
  }
  return undefined;
}

/** Undefined if time runs out: many waypoints and limits take many sweeps. */
export function findBounds(search: ListSearch, outOfTime: OutOfTime): Bounds | undefined {
  const { graph, sids, from, to, via, limits, free, need, admits } = search;
  const { firstIn, firstOut, inArc } = graph;
  const cost = search.cost.slice();
  for (let at = firstIn[from]!; at < firstIn[from + 1]!; at++) cost[inArc[at]!] = NaN;
  if (to.length === 1) cost.fill(NaN, firstOut[to[0]!], firstOut[to[0]! + 1]);
  if (need > 0) for (let arc = 0; arc < cost.length; arc++) if (!(free[arc]! > 0)) cost[arc] = NaN;
  // Adding 0 times a weight passes on its NaN, and nothing else.
  for (const { weight } of limits) for (let arc = 0; arc < cost.length; arc++) cost[arc]! += 0 * weight[arc]!;

  const weights = [cost, ...limits.map(({ weight }) => weight.slice())];
  for (const weight of weights.slice(1)) for (let arc = 0; arc < cost.length; arc++) weight[arc]! += 0 * cost[arc]!;
  const least: Float64Array[][] = [];
  const tradeoffs: Bounds['tradeoffs'] = [];
  for (const [measure, weight] of weights.entries()) {
    const stages: Float64Array[] = (least[measure] = []);
    for (const origin of [from, ...via]) {
      if (outOfTime()) return undefined;
      const before = stages.at(-1)?.[origin] ?? 0;
      const stage = distances(graph, { origin, weight, fits: admits });
      stages.push(before === 0 ? stage : stage.map((distance) => distance + before));
    }
    if (measure > 0) tradeoffs.push(tradeoffFor(search, cost, weight, limits[measure - 1]!.max));
  }
  return { cost, least, tradeoffs, inOneSegment: sids.isUniform ? inOneSegment(search, weights) : undefined };
}

/** In one scope, the routes from the head end to every node are a single shortest-path graph. */
function inOneSegment({ graph, sids, from, free, need, admits }: ListSearch, weights: Float64Array[]): Float64Array[] {
  const { firstOut, head, nodeCount } = graph;
  const { weight: igp, noTransit } = sids.flat!;
  const distance = distances(graph, { origin: from, weight: igp, noTransit });
  const worst = weights.map(() => new Float64Array(nodeCount));
  const isShortest = new Uint8Array(graph.arcCount);
  const waiting = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const here = distance[node]!;
    if (here === Infinity) for (const column of worst) column[node] = Infinity;
    if (here === Infinity || (noTransit[node] === 1 && node !== from)) continue;
    for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
      if (here + igp[arc]! !== distance[head[arc]!]) continue;
      isShortest[arc] = 1;
      waiting[head[arc]!]!++;
    }
  }
  // No less than could flow to the node, however the routers split it.
  const room = new Float64Array(nodeCount);
  room[from] = Infinity;
  const ready = waiting[from] === 0 ? [from] : [];
  for (const node of ready) {
    for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) {
      if (isShortest[arc] === 0) continue;
      const next = head[arc]!;
      const isBarred = worst[0]![node] === Infinity || admits?.(arc) === false;
      for (let measure = 0; measure < weights.length; measure++) {
        const sum = isBarred ? Infinity : worst[measure]![node]! + weights[measure]![arc]!;
        if (!(sum <= worst[measure]![next]!)) worst[measure]![next] = sum >= 0 ? sum : Infinity;
      }
      room[next]! += Math.min(room[node]!, free[arc]!);
      if (--waiting[next]! === 0) ready.push(next);
    }
  }

  for (const node of ready) if (withSlack(room[node]!) < need) worst[0]![node] = Infinity;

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
