/** A warning is shown for this long after it last applied. */
const WARNING_MS = 60_000;

/** What one interface has counted and has to say. The machine writes it, and the listener shows it. */
export class Journal {
  readonly counters: Record<string, number> = {};
  private readonly warnings = new Map<string, { message: string; untilMs: number }>();

  count(counter: string, amount = 1): void {
    this.counters[counter] = (this.counters[counter] ?? 0) + amount;
  }

  /** A kind keeps its first message for as long as it recurs, so that a peer cannot flood the log. */
  warn(kind: string, message: string, nowMs: number): void {
    this.warnings.set(kind, { message: this.warning(kind, nowMs) ?? message, untilMs: nowMs + WARNING_MS });
  }

  warning(kind: string, nowMs: number): string | undefined {
    const warning = this.warnings.get(kind);
    return warning && warning.untilMs > nowMs ? warning.message : undefined;
  }

  currentWarnings(nowMs: number): string[] {
    return [...this.warnings.keys()].flatMap((kind) => this.warning(kind, nowMs) ?? []);
  }

  clearWarnings(): void {
    this.warnings.clear();
  }
}
