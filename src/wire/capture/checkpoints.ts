// When to show a capture's history: after each burst of updates, as far as that costs little.

/** Updates closer together than this are one event. */
const PAUSE_MS = 100;
/** A network that never pauses is cut into steps of this length. */
const LONGEST_BURST_MS = 30_000;
/** A small capture gets every checkpoint, however busy the machine is. */
const FREE_CHECKPOINTS = 100;
const FREE_BYTES = 2 ** 20;
/** Beyond that, checkpoints get this share of the time spent loading. */
const TIME_SHARE = 0.15;

export class Checkpoints {
  private burstStartMs: number | undefined;
  private lastUpdateMs = 0;
  private updateBytes = 0;
  private taken = 0;
  private spentMs = 0;
  private readonly startedMs = performance.now();

  constructor(private readonly take: (timeMs: number) => void) {}

  /** Comes before the update reaches a database, so that a checkpoint shows the burst before it. */
  beforeUpdate(timeMs: number, byteCount: number): void {
    this.burstStartMs ??= timeMs;
    const hasPaused = this.updateBytes > 0 && timeMs - this.lastUpdateMs >= PAUSE_MS;
    if ((hasPaused || timeMs - this.burstStartMs >= LONGEST_BURST_MS) && this.isAffordable()) {
      const start = performance.now();
      this.take(this.lastUpdateMs);
      this.spentMs += performance.now() - start;
      this.taken++;
      this.burstStartMs = timeMs;
    }
    this.lastUpdateMs = timeMs;
    this.updateBytes += byteCount;
  }

  private isAffordable(): boolean {
    if (this.taken < FREE_CHECKPOINTS && this.updateBytes < FREE_BYTES) return true;
    return this.spentMs < TIME_SHARE * (performance.now() - this.startedMs);
  }
}
