// Lower bounds on distances, by the triangle inequality (Goldberg and Harrelson's ALT).
import { distances } from '../tree.js';
import type { Graph } from '../graph.js';
import { Heap } from '../heap.js';

const COUNT = 32;
/** Each landmark has two columns: the distance from it, negated, and the distance to it. */
export const COLUMNS = 2 * COUNT;
/** Stands for "unreachable" too. Capping distances keeps the triangle inequality. */
export const FAR = 2 ** 29;
const MAX_WEIGHT = 2 ** 22;

export const floorOf = (weight: number): number => Math.min(Math.floor(weight), MAX_WEIGHT);

/**
 * For every column c and every path from v to t: length >= table[v, c] - table[t, c]. That stays true when arcs are
 * barred or get dearer; for an arc that gets cheaper, `lower` mends the table.
 */
export class Landmarks {
  readonly table: Int32Array;
  /** The weights that the table is exact for: whole numbers, and never above the real ones. */
  private readonly floor: Float64Array;
  private readonly separation: Float64Array;
  private built = 0;
  /** How often `lower` had to act. The bounds loosen each time. */
  repairs = 0;

  constructor(
    private readonly graph: Graph,
    weight: Float64Array,
  ) {
    this.table = new Int32Array(graph.nodeCount * COLUMNS);
    this.floor = weight.map(floorOf);
    this.separation = new Float64Array(graph.nodeCount).fill(Infinity);
  }

  get isComplete(): boolean {
    return this.built === COUNT;
  }

  /** Adds the node farthest from the landmarks so far. The table is valid after every step. */
  grow(): void {
    const { graph, table, separation, floor: weight } = this;
    let origin = 0;
    for (let node = 0, best = -1; node < graph.nodeCount; node++) {
      if (graph.firstOut[node + 1]! === graph.firstOut[node]!) continue;
      // An island would waste a landmark, and a network of islands needs none.
      const score = separation[node]! < Infinity ? separation[node]! : 0;
      if (score > best) [origin, best] = [node, score];
    }
    const from = distances(graph, { origin, weight, backward: false });
    const to = distances(graph, { origin, weight, backward: true });
    for (let node = 0; node < graph.nodeCount; node++) {
      table[node * COLUMNS + 2 * this.built] = -Math.min(from[node]!, FAR);
      table[node * COLUMNS + 2 * this.built + 1] = Math.min(to[node]!, FAR);
      separation[node] = Math.min(separation[node]!, from[node]!);
    }
    this.built++;
  }

  /** Takes note of an arc's new weight. Returns whether the table had to be mended. */
  lower(arc: number, weight: number): boolean {
    const floor = floorOf(weight);
    if (Number.isNaN(floor) || floor >= this.floor[arc]!) return false;
    this.floor[arc] = floor;
    this.repairs++;
    const heap = new Heap();
    for (let column = 0; column < 2 * this.built; column++) this.spread(arc, column, heap);
    return true;
  }

  /** Carries a shortcut through one column: Dijkstra's algorithm, over the nodes that gain from it alone. */
  private spread(shortcut: number, column: number, heap: Heap): void {
    const { graph, table, floor } = this;
    const backward = column % 2 === 1;
    const sign = backward ? 1 : -1;
    const [near, far, first] = backward
      ? [graph.head, graph.tail, graph.firstIn]
      : [graph.tail, graph.head, graph.firstOut];
    const relax = (arc: number): void => {
      const distance = sign * table[near[arc]! * COLUMNS + column]! + floor[arc]!;
      if (!(distance < sign * table[far[arc]! * COLUMNS + column]!)) return;
      table[far[arc]! * COLUMNS + column] = sign * distance;
      heap.push(distance, far[arc]!);
    };
    relax(shortcut);
    while (heap.size > 0) {
      const distance = heap.minKey;
      const node = heap.pop();
      if (distance > sign * table[node * COLUMNS + column]!) continue;
      for (let at = first[node]!; at < first[node + 1]!; at++) relax(backward ? graph.inArc[at]! : at);
    }
  }

  /** Fills `columns` with those that bound the distance between the two nodes best. */
  choose(from: number, to: number, columns: Int32Array): void {
    const { table } = this;
    const bound = (column: number): number => table[from * COLUMNS + column]! - table[to * COLUMNS + column]!;
    for (let column = 0; column < COLUMNS; column++) {
      const value = bound(column);
      let at = Math.min(column, columns.length);
      for (; at > 0 && bound(columns[at - 1]!) < value; at--) if (at < columns.length) columns[at] = columns[at - 1]!;
      if (at < columns.length) columns[at] = column;
    }
  }

  /** A lower bound on the distance from `from` to any node, at its best on the way towards `to`. */
  boundFrom(from: number, to: number): (node: number) => number {
    const { table } = this;
    const columns = new Int32Array(6);
    this.choose(from, to, columns);
    const atStart = columns.map((column) => table[from * COLUMNS + column]!);
    return (node) => {
      let bound = 0;
      for (let at = 0; at < columns.length; at++) {
        // max(bound, candidate) without a branch.
        const gain = (atStart[at]! - table[node * COLUMNS + columns[at]!]! - bound) | 0;
        bound = (bound + (gain & ~(gain >> 31))) | 0;
      }
      return bound;
    };
  }
}
