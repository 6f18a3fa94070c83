// Two routers with one system ID keep overwriting each other's first fragment, each with its own neighbours.
import type { StoredLsp } from './database.js';
import { isFirstFragment, isPseudonode, systemIdOf } from './pdu/ids.js';

/** Routers can wait 30 seconds or more before they originate again. */
const MEMORY_MS = 120_000;
/** A, B, A, B. */
const RETURNS_FOR_A_DUPLICATE = 2;

interface History {
  sequence: number;
  neighbors: string[];
  /** The neighbours before the last time that they all changed. */
  formerNeighbors: string[];
  swappedMs: number;
  returns: number;
}

const overlap = (a: string[], b: string[]): boolean => a.some((id) => b.includes(id));

export class DuplicateDetector {
  private readonly histories = new Map<string, History>();
  private readonly duplicates = new Map<string, History>();

  has(systemId: string): boolean {
    return this.duplicates.has(systemId);
  }

  note({ id, sequence, content, receivedMs }: StoredLsp): void {
    if (!isFirstFragment(id) || isPseudonode(id) || content.neighbors.length === 0) return;
    const systemId = systemIdOf(id);
    const neighbors = content.neighbors.map(({ neighbor }) => neighbor);
    const history = this.histories.get(systemId);
    if (!history) {
      this.histories.set(systemId, { sequence, neighbors, formerNeighbors: [], swappedMs: -Infinity, returns: 0 });
      return;
    }
    // Another interface brings the same instances a little later.
    if (sequence <= history.sequence) return;
    if (!overlap(neighbors, history.neighbors)) {
      const hasReturned = receivedMs - history.swappedMs < MEMORY_MS && overlap(neighbors, history.formerNeighbors);
      history.returns = hasReturned ? history.returns + 1 : 0;
      history.formerNeighbors = history.neighbors;
      history.swappedMs = receivedMs;
      if (history.returns >= RETURNS_FOR_A_DUPLICATE) this.duplicates.set(systemId, history);
    }
    Object.assign(history, { sequence, neighbors });
  }

  forget(systemId: string): void {
    this.histories.delete(systemId);
  }

  /** Returns the systems that have been quiet for long enough to count as one router again. */
  expire(nowMs: number): string[] {
    const quiet = [...this.duplicates].filter(([, { swappedMs }]) => nowMs - swappedMs >= MEMORY_MS);
    return quiet.map(([systemId]) => (this.duplicates.delete(systemId), systemId));
  }
}
