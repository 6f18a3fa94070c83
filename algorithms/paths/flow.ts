// Two units of flow at least cost, by successive shortest paths. With common ends this is Suurballe's algorithm.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import type { Risks, Search } from './problem.js';
import { lastGuide, lastReached, Reached, shortestPath } from './shortest-path.js';

export interface Ends {
  from: number;
  to: number;
}

/** In `entered`: the first unit does not come here; it starts here. */
const [UNUSED, START] = [-1, -2];

/**
 * The graph that the first unit leaves for the second. A state is a node, or nodeCount + a node: the exit of a node that
 * the first unit has filled. Such a node can be left only by pushing that unit back.
 */
class Residual {
  readonly reached: Reached;
  /** By node: the arc on which the first unit enters. */
  readonly entered: Int32Array;

  constructor({ nodeCount }: Graph) {
    this.reached = new Reached(2 * nodeCount);
    this.entered = new Int32Array(nodeCount).fill(UNUSED);
  }

  exitOf(node: number, risks: Risks): number {
    return this.entered[node] !== UNUSED && risks.node[node] ? this.entered.length + node : node;
  }
}

const residuals = new WeakMap<Graph, Residual>();
const heap = new Heap();

/**
 * The arcs that carry one unit between the search's ends and one between the others, an arc twice where it carries both.
 * `exactRest` guides as in `shortestPath`, and must bar no node that the second unit could use. `tolls` gets the
 * flow's dual values: what one more unit of room would save on each link and node, by their numbers in a `RiskIndex`.
 */
export function cheapestDoubleFlow(
  search: Search,
  others: Ends,
  risks: Risks,
  exactRest?: Float64Array,
  tolls?: Map<number, number>,
): number[] | undefined {
  const { graph } = search;
  const flow = shortestPath(search, exactRest);
  if (!flow) return undefined;
  let residual = residuals.get(graph);
  if (!residual) residuals.set(graph, (residual = new Residual(graph)));

  const { entered } = residual;
  entered[search.from] = START;
  for (const arc of flow) entered[graph.head[arc]!] = arc;
  const steps = isSealed(search, others.to, risks, entered) ? undefined : augment(search, others, risks, residual);
  if (steps && tolls) findTolls(graph, flow, others.to, risks, residual, tolls);
  entered[search.from] = UNUSED;
  for (const arc of flow) entered[graph.head[arc]!] = UNUSED;
  if (!steps) return undefined;

  for (const step of steps) {
    if (step >= 0) flow.push(step);
    else flow.splice(flow.indexOf(~step), 1);
  }
  return flow;
}

/** They lie along the first unit's path, wherever the second unit's reduced cost steps up. */
function findTolls(
  graph: Graph,
  path: number[],
  end: number,
  risks: Risks,
  residual: Residual,
  tolls: Map<number, number>,
): void {
  const { cost } = residual.reached;
  const atExit = (node: number): number => cost[residual.exitOf(node, risks)]!;
  const add = (risk: number, from: number, to: number): void => {
    const toll = Math.min(to, atExit(end)) - from;
    if (risk >= 0 && toll > 0) tolls.set(risk, toll);
  };
  for (const arc of path) {
    const node = graph.head[arc]!;
    const atEntrance = Math.min(cost[node]!, atExit(node));
    add(risks.link[arc]!, atExit(graph.tail[arc]!), atEntrance);
    add(graph.arcCount + node, atEntrance, atExit(node));
  }
}

/** An end with a single link is common, and a search would learn of it only after it has been everywhere else. */
function isSealed(
  { graph, to, capacity, need, admits }: Search,
  end: number,
  risks: Risks,
  entered: Int32Array,
): boolean {
  if (end !== to) return false;
  for (let at = graph.firstIn[to]!; at < graph.firstIn[to + 1]!; at++) {
    const arc = graph.inArc[at]!;
    if ((arc !== entered[to] || risks.link[arc]! < 0) && capacity[arc]! >= need && (!admits || admits(arc)))
      return false;
  }
  return true;
}

/**
 * The second unit's steps from its end backwards: an arc, or ~arc where it pushes the first unit back.
 *
 * A node's potential is the less of its cost from the start, and the first path's cost minus the guide's bound. Both rise
 * by no more than an arc's weight, and the first is the less all along that path. So no reduced cost is negative, and the
 * search keeps as near the path as A* did. Ties break as in `shortestPath`, on the true costs, whatever the guide.
 */
function augment(search: Search, { from, to }: Ends, risks: Risks, residual: Residual): number[] | undefined {
  const { graph, capacity, need, admits } = search;
  const { nodeCount, firstOut, head, tail } = graph;
  const { weight } = search.cost;
  const { reached, entered } = residual;
  const { cost, rest: potential, hops, parent, touched } = reached;
  const first = lastReached(graph);
  const total = first.cost[search.to]!;
  const exitOf = (node: number): number => residual.exitOf(node, risks);
  const potentialOf = (node: number): number =>
    first.cost[node] === Infinity
      ? total - lastGuide.restFrom(node)
      : Math.min(first.cost[node]!, total - first.rest[node]!);

  const goal = exitOf(to);
  const relax = (state: number, next: number, length: number, step: number): void => {
    const known = cost[next]!;
    const ahead = known === Infinity ? potentialOf(next < nodeCount ? next : next - nodeCount) : potential[next]!;
    // Rounding could leave a reduced cost a hair below zero.
    const there = cost[state]! + Math.max(0, length + potential[state]! - ahead);
    if (!(there <= known && there <= cost[goal]! && there < Infinity)) return;
    const nextHops = hops[state]! + 1;
    const improves = there < known || nextHops < hops[next]!;
    if (!improves && (nextHops > hops[next]! || step >= parent[next]!)) return;
    if (step >= 0 && admits !== undefined && !admits(step)) return;
    if (known === Infinity) touched[reached.touchedCount++] = next;
    potential[next] = ahead;
    cost[next] = there;
    hops[next] = nextHops;
    parent[next] = step;
    if (improves) heap.push(there, next);
  };

  reached.restart(from);
  potential[from] = potentialOf(from);
  heap.size = 0;
  heap.push(0, from);
  while (heap.size > 0 && heap.minKey <= cost[goal]!) {
    const key = heap.minKey;
    const state = heap.pop();
    if (key > cost[state]!) continue;
    const node = state < nodeCount ? state : state - nodeCount;
    const way = entered[node]!;
    if (way >= 0) relax(state, exitOf(tail[way]!), -weight[way]!, ~way);
    if (state !== exitOf(node)) continue;
    for (let arc = firstOut[node]!, end = firstOut[node + 1]!; arc < end; arc++) {
      const next = head[arc]!;
      if (cost[next]! < key || capacity[arc]! < need || (entered[next] === arc && risks.link[arc]! >= 0)) continue;
      relax(state, next, weight[arc]!, arc);
    }
  }
  if (cost[goal] === Infinity) return undefined;

  const steps: number[] = [];
  for (let state = goal; state !== from;) {
    const step = parent[state]!;
    steps.push(step);
    if (step >= 0) {
      state = exitOf(tail[step]!);
    } else {
      // The unit was pushed back from the entrance or from the exit, whichever was reached better.
      const [entrance, exit] = [head[~step]!, exitOf(head[~step]!)];
      state = (cost[entrance]! - cost[exit]! || hops[entrance]! - hops[exit]!) <= 0 ? entrance : exit;
    }
  }
  return steps;
}

/** Each meeting of the two units doubles the ways to split them; this many steps are spent on trying. */
const MAX_SPLIT_STEPS = 4000;

/** A split of the flow into a walk for each pair of ends that suits. Where the units meet, either may take either way on. */
export function findSplit(
  { tail, head }: Graph,
  flow: number[],
  ends: [Ends, Ends],
  suits: (first: number[], second: number[]) => boolean,
): [number[], number[]] | undefined {
  const walks: [number[], number[]] = [[], []];
  const tails = flow.map((arc) => tail[arc]!);
  let steps = 0;
  const walkOn = (side: 0 | 1, node: number): boolean => {
    if (node === ends[side].to) return side === 0 ? walkOn(1, ends[1].from) : suits(...walks);
    for (let at = tails.indexOf(node), tried = -1; at >= 0; at = tails.indexOf(node, at + 1)) {
      if (flow[at] === tried) continue;
      if (++steps > MAX_SPLIT_STEPS) return false;
      walks[side].push((tried = flow[at]!));
      tails[at] = -1;
      if (walkOn(side, head[tried]!)) return true;
      tails[at] = node;
      walks[side].pop();
    }
    return false;
  };
  return walkOn(0, ends[0].from) ? walks : undefined;
}
