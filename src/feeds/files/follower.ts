import type { CaptureReader } from '../../wire/capture/reader.js';
import type { FileReport } from '../../wire/capture/report.js';

const PUBLISH_EVERY_MS = 50;
/** A pipe counts as loaded once it has brought updates, and then none for this long. */
const SETTLE_MS = 500;
/** A large network may never be that quiet. */
const LONGEST_SETTLING_MS = 30_000;

/** Keeps the TED up with a live pipe. */
export class Follower {
  private publishing: NodeJS.Timeout | undefined;
  private settling: NodeJS.Timeout | undefined;
  private firstUpdateMs: number | undefined;
  private seenUpdates = 0;

  constructor(
    private readonly reader: CaptureReader,
    private readonly report: FileReport,
  ) {}

  noteChunk(): void {
    this.publishing ??= setTimeout(() => {
      this.publishing = undefined;
      this.reader.publish();
    }, PUBLISH_EVERY_MS);

    const { updatePackets = 0 } = this.report.counters;
    if (updatePackets === this.seenUpdates) return;
    this.seenUpdates = updatePackets;
    this.firstUpdateMs ??= performance.now();
    if (performance.now() - this.firstUpdateMs > LONGEST_SETTLING_MS) return;
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.report.setState('ready'), SETTLE_MS);
  }

  stop(): void {
    clearTimeout(this.publishing);
    clearTimeout(this.settling);
  }
}
