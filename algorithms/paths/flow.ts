// Two units of flow at least cost, by successive shortest paths. With common ends this is Suurballe's algorithm.
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';
import type { Risks } from './problem.js';

const THROUGH_NODE = -1;

/**
 * The arcs that carry flow, an arc twice where it carries both units. Each node is split into an entrance, 2v, and an
 * exit, 2v + 1, so that a node that is a risk passes one unit only.
 */
export function cheapestDoubleFlow(
  graph: Graph,
  weight: Float64Array,
  fits: (arc: number) => boolean,
  risks: Risks,
  ends: { from: number; to: number }[],
): number[] | undefined {
  const { nodeCount, firstOut, head, tail } = graph;
  const potential = new Float64Array(2 * nodeCount);
  const distance = new Float64Array(2 * nodeCount);
  const parent = new Int32Array(2 * nodeCount);
  /** The first unit's way, by node: the arc on which it enters, or THROUGH_NODE where it starts. */
  const firstUnit = new Map<number, number>();
  const flow: number[] = [];
  const heap = new Heap();

  for (const { from, to } of ends) {
    const goal = 2 * to + 1;
    const relax = (state: number, next: number, length: number, by: number): void => {
      // Rounding could leave a reduced cost a hair below zero.
      const there = distance[state]! + Math.max(0, length + potential[state]! - potential[next]!);
      if (!(there < distance[next]!) || (by >= 0 && state & 1 && !fits(by))) return;
      parent[next] = by;
      heap.push((distance[next] = there), next);
    };
    distance.fill(Infinity);
    heap.size = 0;
    heap.push((distance[2 * from] = 0), 2 * from);
    while (heap.size > 0 && heap.minKey < distance[goal]!) {
      const here = heap.minKey;
      const state = heap.pop();
      if (here > distance[state]!) continue;
      const node = state >> 1;
      const entered = firstUnit.get(node);
      if (state & 1) {
        if (entered !== undefined) relax(state, state - 1, 0, THROUGH_NODE);
        for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) {
          const isFull = entered !== undefined && risks.link[arc]! >= 0 && firstUnit.get(head[arc]!) === arc;
          if (!isFull) relax(state, 2 * head[arc]!, weight[arc]!, arc);
        }
      } else {
        if (entered === undefined || !risks.node[node]) relax(state, state + 1, 0, THROUGH_NODE);
        if (entered !== undefined && entered >= 0) relax(state, 2 * tail[entered]! + 1, -weight[entered]!, entered);
      }
    }
    if (distance[goal] === Infinity) return undefined;

    for (let state = goal; state !== 2 * from;) {
      const by = parent[state]!;
      if (by === THROUGH_NODE) {
        state ^= 1;
      } else if (state & 1) {
        flow.splice(flow.indexOf(by), 1);
        state = 2 * head[by]!;
      } else {
        flow.push(by);
        state = 2 * tail[by]! + 1;
      }
    }
    firstUnit.set(from, THROUGH_NODE);
    for (const arc of flow) firstUnit.set(head[arc]!, arc);
    for (let state = 0; state < potential.length; state++)
      potential[state] = Math.min(distance[state]!, distance[goal]!);
  }
  return flow;
}

/** Each meeting of the two units doubles the ways to split them; this many steps are spent on trying. */
const MAX_SPLIT_STEPS = 4000;

/** Some ways to split the flow into a walk for each pair of ends. Where the units meet, either may take either way on. */
export function* splits(graph: Graph, flow: number[], ends: { from: number; to: number }[]): Generator<number[][]> {
  let steps = 0;
  function* walks(done: number[][], walk: number[], node: number, left: number[]): Generator<number[][]> {
    if (node === ends[done.length]!.to) {
      const next = ends[done.length + 1];
      if (next) yield* walks([...done, walk], [], next.from, left);
      else yield [...done, walk];
      return;
    }
    for (const arc of new Set(left.filter((candidate) => graph.tail[candidate] === node))) {
      if (++steps > MAX_SPLIT_STEPS) return;
      yield* walks(done, [...walk, arc], graph.head[arc]!, left.toSpliced(left.indexOf(arc), 1));
    }
  }
  yield* walks([], [], ends[0]!.from, flow);
}
