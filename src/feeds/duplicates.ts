// Two routers with one id keep overwriting each other's advertisement, each with its own neighbours.

/** Routers can wait 30 seconds or more before they originate again. */
const MEMORY_MS = 120_000;
/** A, B, A, B. */
const RETURNS_FOR_A_DUPLICATE = 2;

/** Stands for every LAN among the neighbours, since a LAN changes its name with its designated router. */
export const ANY_LAN = 'lan';

interface Swap {
  routerId: string;
  /** The neighbours before the last time that they all changed. */
  formerNeighbors: string[];
  /** And those that took their place. */
  laterNeighbors: string[];
  atMs: number;
  returns: number;
}

const overlap = (a: string[], b: string[]): boolean => a.some((id) => b.includes(id));

export class DuplicateDetector {
  private readonly swaps = new Map<string, Swap>();
  private declared = new Set<string>();

  has(routerId: string): boolean {
    if (this.declared.has(routerId)) return true;
    for (const swap of this.swaps.values())
      if (swap.routerId === routerId && swap.returns >= RETURNS_FOR_A_DUPLICATE) return true;
    return false;
  }

  /** One of the router's advertisements has been replaced. */
  note(routerId: string, advertisement: string, before: string[], after: string[], nowMs: number): void {
    const key = `${routerId} ${advertisement}`;
    let last = this.swaps.get(key);
    // One router with flapping links lists both sets at some time; two rivals never do.
    if (last && overlap(after, last.formerNeighbors) && overlap(after, last.laterNeighbors)) {
      this.swaps.delete(key);
      last = undefined;
    }
    if (before.length === 0 || after.length === 0 || overlap(before, after)) return;
    const returns =
      last && nowMs - last.atMs < MEMORY_MS && overlap(after, last.formerNeighbors) ? last.returns + 1 : 0;
    this.swaps.set(key, {
      routerId,
      formerNeighbors: before,
      laterNeighbors: after,
      atMs: nowMs,
      returns,
    });
  }

  /**
   * `declared` are duplicates by other evidence. Returns the routers whose standing may have changed: by that, or since
   * they have been quiet for long enough to count as one again.
   */
  review(nowMs: number, declared: string[] = []): string[] {
    const before = this.declared;
    this.declared = new Set(declared);
    const changed = [...before, ...declared].filter((id) => before.has(id) !== this.declared.has(id));
    const quiet = [...this.swaps].filter(([, { atMs }]) => nowMs - atMs >= MEMORY_MS);
    for (const [key] of quiet) this.swaps.delete(key);
    for (const [, { returns, routerId }] of quiet) if (returns >= RETURNS_FOR_A_DUPLICATE) changed.push(routerId);
    return changed;
  }
}
