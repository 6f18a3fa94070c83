import { FIRST_LSP_ID, LAST_LSP_ID, lspIdValue } from '../packet/ids.js';
import type { Csnp } from '../packet/model.js';

/** Where a router leaves gaps between its ranges, this many sets together count as complete. */
const SETS_WITH_GAPS = 3;

/** Collects CSNPs until they describe the whole database (RFC 3719 section 11). */
export class Summary {
  private listed = new Set<string>();
  /** The lowest LSP ID that the current set has not covered. */
  private uncovered = 0n;
  private setsSeen = 0;

  /** Returns the IDs of all the neighbour's LSPs once this CSNP completes them. */
  add({ startId, endId, entries }: Csnp): Set<string> | undefined {
    for (const { id, sequence } of entries) if (sequence !== 0) this.listed.add(id);
    const isContiguous = startId === FIRST_LSP_ID || lspIdValue(startId) <= this.uncovered;
    if (isContiguous) this.uncovered = lspIdValue(endId) + 1n;
    if (endId !== LAST_LSP_ID) return undefined;
    this.uncovered = 0n;
    if (!isContiguous && ++this.setsSeen < SETS_WITH_GAPS) return undefined;
    const { listed } = this;
    this.listed = new Set();
    this.setsSeen = 0;
    return listed;
  }

  get size(): number {
    return this.listed.size;
  }
}
