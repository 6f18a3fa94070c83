import type { LspEntry } from '../packet/model.js';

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
