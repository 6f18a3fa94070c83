/** The running totals of a source. The named ones show from the start, as 0. */
export class Counters {
  private readonly totals: Record<string, number>;

  constructor(names: string[]) {
    this.totals = Object.fromEntries(names.map((name) => [name, 0]));
  }

  count(name: string, amount = 1): void {
    this.totals[name] = (this.totals[name] ?? 0) + amount;
  }

  read(): Record<string, number> {
    return { ...this.totals };
  }
}
