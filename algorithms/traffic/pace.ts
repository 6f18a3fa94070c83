/** The clock takes over from here on, so that it plays no part in a search that is well within its time. */
const [FIRST_HURRY, LAST_CALL] = [0.25, 0.92];

/**
 * How far along its schedule a search should be. That is the work that it has done, so the same input gives the same
 * result. Where time is short the clock drives it instead, since a search that is cut off half way has not cooled.
 */
export class Pace {
  /** `effort` multiplies the work; `timeSpent` gives the share of the time that has gone. */
  constructor(
    private readonly effort = 1,
    private readonly timeSpent: () => number = () => 0,
    private readonly notes = { wasHurried: false },
  ) {}

  get wasHurried(): boolean {
    return this.notes.wasHurried;
  }

  /** The pace of a step that begins now, with a share of the effort and of the time that is left. */
  part(ofEffort: number, ofTimeLeft: number): Pace {
    const start = Math.min(this.timeSpent(), LAST_CALL);
    return new Pace(this.effort * ofEffort, () => (this.timeSpent() - start) / (1 - start) / ofTimeLeft, this.notes);
  }

  done(shareOfWork: number): number {
    const [byWork, byClock] = [shareOfWork / this.effort, (this.timeSpent() - FIRST_HURRY) / (LAST_CALL - FIRST_HURRY)];
    if (byClock > byWork) this.notes.wasHurried = true;
    return Math.max(byWork, byClock);
  }
}
