const FIRST_WAIT_MS = 1000;
/** RxmtInterval (RFC 2328 appendix C.3). */
const LONGEST_WAIT_MS = 5000;

/** When to send again: soon at first, since one packet is cheap, and then at the standard's pace. */
export class Retransmission {
  dueMs = Infinity;
  private waitMs = FIRST_WAIT_MS;

  /** Whether several tries in a row have gone unanswered. */
  get isStalled(): boolean {
    return this.dueMs < Infinity && this.waitMs === LONGEST_WAIT_MS;
  }

  start(nowMs: number): void {
    this.waitMs = FIRST_WAIT_MS;
    this.dueMs = nowMs + this.waitMs;
  }

  stop(): void {
    this.dueMs = Infinity;
  }

  /** Whether it is time. If so, the next wait begins. */
  fires(nowMs: number): boolean {
    if (nowMs < this.dueMs) return false;
    this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
    this.dueMs = nowMs + this.waitMs;
    return true;
  }
}
