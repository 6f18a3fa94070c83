import { FIRST_LSP_ID, LAST_LSP_ID, lspIdValue } from '../packet/ids.js';
import type { Csnp, LspEntry } from '../packet/model.js';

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

const RETRY_MS = 2000;
/** Requests that bring nothing for this long mean that the database is falling behind. */
const STUCK_MS = 15_000;

/** The LSPs that we lack. One batch is asked for at a time, so that the answers fit the socket's buffer. */
export class Requests {
  private readonly wanted = new Map<string, LspEntry>();
  private readonly inFlight = new Set<string>();
  private progressMs = 0;
  private askedMs = -Infinity;

  get size(): number {
    return this.wanted.size;
  }

  isStuck(nowMs: number): boolean {
    return this.wanted.size > 0 && nowMs - this.progressMs >= STUCK_MS;
  }

  add(entry: LspEntry, nowMs: number): void {
    if (this.wanted.size === 0) this.progressMs = nowMs;
    // Sequence number 0 is older than any instance, and a router stores nothing for it (ISO 10589 section 7.3.15.2).
    this.wanted.set(entry.id, { ...entry, sequence: 0 });
  }

  settle(id: string, nowMs: number): void {
    if (this.wanted.delete(id)) this.progressMs = nowMs;
    this.inFlight.delete(id);
  }

  keepOnly(ids: Set<string>, nowMs: number): void {
    for (const id of this.wanted.keys()) if (!ids.has(id)) this.settle(id, nowMs);
  }

  /** The entries to ask for now. */
  due(most: number, nowMs: number): LspEntry[] {
    if (nowMs - Math.max(this.askedMs, this.progressMs) >= RETRY_MS) this.inFlight.clear();
    if (this.inFlight.size > most / 2) return [];
    const batch: LspEntry[] = [];
    for (const entry of this.wanted.values()) {
      if (!this.inFlight.has(entry.id) && batch.push(entry) === most) break;
    }
    for (const entry of batch) {
      this.askedMs = nowMs;
      this.inFlight.add(entry.id);
      // To the back of the queue, so that LSPs which never come do not hold up the rest.
      this.wanted.delete(entry.id);
      this.wanted.set(entry.id, entry);
    }
    return batch;
  }
}
