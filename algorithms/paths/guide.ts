// The best lower bound at hand on what is left from a node to a search's end.
import type { Hubs } from './hubs.js';
import { COLUMNS } from './landmarks.js';
import type { Metric } from './problem.js';

const ACTIVE_COLUMNS = 12;

/** Every kind of bound is consistent: along an arc, it falls by no more than the arc's weight. */
export class Guide {
  private exact: Float64Array | undefined;
  private hubs: Hubs | undefined;
  private table: Int32Array | undefined;
  private readonly columns = new Int32Array(ACTIVE_COLUMNS);
  private readonly atTarget = new Int32Array(ACTIVE_COLUMNS);

  /** `exact` is by node, from a sweep; Infinity there bars the node. Hub labels serve one aim at a time. */
  aim({ landmarks, hubs }: Metric, from: number, to: number, exact?: Float64Array): void {
    this.exact = exact;
    this.hubs = exact ? undefined : hubs;
    this.hubs?.aimAt(to);
    const table = (this.table = exact || hubs ? undefined : landmarks?.table);
    if (!table) return;
    landmarks!.choose(from, to, this.columns);
    for (let at = 0; at < ACTIVE_COLUMNS; at++) this.atTarget[at] = table[to * COLUMNS + this.columns[at]!]!;
  }

  restFrom(node: number): number {
    if (this.hubs) return this.hubs.distanceFrom(node);
    if (this.exact) return this.exact[node]!;
    const { table, columns, atTarget } = this;
    if (!table) return 0;
    let bound = 0;
    for (let at = 0, row = node * COLUMNS; at < ACTIVE_COLUMNS; at++) {
      // max(bound, candidate) without a branch.
      const gain = (table[row + columns[at]!]! - atTarget[at]! - bound) | 0;
      bound = (bound + (gain & ~(gain >> 31))) | 0;
    }
    return bound;
  }
}
