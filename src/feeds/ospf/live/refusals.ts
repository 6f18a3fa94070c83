export interface Refusal {
  address: string;
  /** Unknown when the packet was too broken to tell. */
  routerId?: number;
  problem: string;
  atMs: number;
  /** A good hello has come since. */
  isOver: boolean;
}

/** More than a LAN's routers. A flood of senders pushes out the oldest. */
export const MAX_REFUSALS = 256;
/** Longer than any usual hello or poll interval. */
const KEEP_MS = 130_000;

/** Why each sender's last packet was dropped: what explains an adjacency that never starts. */
export class Refusals {
  private readonly bySender = new Map<string, Refusal>();

  /** Returns whether this is news, and so worth a line in the log. */
  note(refusal: Omit<Refusal, 'isOver'>): boolean {
    const previous = this.bySender.get(refusal.address);
    this.bySender.delete(refusal.address);
    if (this.bySender.size >= MAX_REFUSALS) this.bySender.delete(this.bySender.keys().next().value!);
    this.bySender.set(refusal.address, { ...refusal, isOver: false });
    return previous?.problem !== refusal.problem || refusal.atMs - previous.atMs > KEEP_MS;
  }

  /** The entry stays, so that a router that sends each hello with two keys fills no log. */
  end(address: string): void {
    const refusal = this.bySender.get(address);
    if (refusal) refusal.isOver = true;
  }

  current(nowMs: number): Refusal[] {
    return [...this.bySender.values()].filter(({ isOver, atMs }) => !isOver && nowMs - atMs <= KEEP_MS);
  }
}
