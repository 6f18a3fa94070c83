// Follows the TED, and keeps the stored history current and within its bounds.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { SnapshotSource } from '../ted/snapshot.js';
import { CLOCK_TOLERANCE_MS } from './clock.js';
import type { StoredArchive } from './stored.js';

/** Changes closer together than this become one moment. */
const POLL_MS = 250;
const PRUNE_EVERY_MS = 10_000;
const RETRY_MS = 5000;
/** A source that never comes up must not silence the history for good. */
const LONGEST_START_MS = 60_000;
/** A clock that is wrong would make all of the history look old. So long after it was set, it is believed. */
const CLOCK_TRIAL_MS = 86_400_000;
const DAY_MS = 86_400_000;

export interface RecorderOptions {
  ted: SnapshotSource;
  archive: StoredArchive;
  retentionDays: number;
  maxChanges: number;
  maxMegabytes: number;
  /** Whether every source is in sync. Until then, all that is not yet heard of would be recorded as removed. */
  isReady: () => boolean;
  /** Replicas hear of changes at different times, so only the elected one records. */
  isLeader: () => boolean;
  onRecorded: (changes: number) => void;
  log: Log;
}

/** Returns the function that stops it. */
export function startRecorder(options: RecorderOptions): () => Promise<void> {
  const { ted, archive, log } = options;
  const stopping = new AbortController();
  const { signal } = stopping;
  const startedMs = performance.now();
  let latest = { timeMs: Date.now(), snapshot: ted.snapshot() };
  let recorded: typeof latest | undefined;
  let hasStarted = false;
  let prunedMs = -Infinity;
  /** When the clock was adopted, by its own time and by one that cannot be set, and how far the history then went. */
  let clock: { timeMs: number; steadyMs: number; newestMs: number } | undefined;
  const unsubscribe = ted.subscribe((snapshot) => (latest = { timeMs: Date.now(), snapshot }));

  async function keepUp(): Promise<void> {
    if (!hasStarted) {
      hasStarted =
        ted.snapshot().nodes.size > 0 && (options.isReady() || performance.now() - startedMs > LONGEST_START_MS);
      if (!hasStarted) return;
      latest = { timeMs: Date.now(), snapshot: ted.snapshot() };
    }
    if (!options.isLeader()) return void (recorded = clock = undefined);
    const [timeMs, steadyMs] = [Date.now(), performance.now()];
    if (!clock || Math.abs(timeMs - clock.timeMs - (steadyMs - clock.steadyMs)) > CLOCK_TOLERANCE_MS) {
      await archive.adoptClock(timeMs);
      clock = { timeMs, steadyMs, newestMs: (await archive.moments(timeMs, 1))[0]?.timeMs ?? timeMs };
      latest = { ...latest, timeMs };
    }
    if (recorded !== latest) {
      const wanted = latest;
      options.onRecorded(await archive.record(wanted.timeMs, wanted.snapshot, signal));
      recorded = wanted;
    }
    if (steadyMs - prunedMs < PRUNE_EVERY_MS) return;
    const runMs = steadyMs - clock.steadyMs;
    const keepFromMs = (runMs > CLOCK_TRIAL_MS ? timeMs : clock.newestMs + runMs) - options.retentionDays * DAY_MS;
    await archive.confirmClock(timeMs);
    await archive.prune({ keepFromMs, maxChanges: options.maxChanges, maxBytes: options.maxMegabytes * 1e6 }, signal);
    prunedMs = performance.now();
    // Compared once more, since a database that was restored has lost what was recorded.
    recorded = undefined;
  }

  const pause = (ms: number): Promise<unknown> => sleep(ms, null, { signal, ref: false }).catch(() => {});
  const running = (async () => {
    while (!signal.aborted) {
      try {
        await keepUp();
        await pause(POLL_MS);
      } catch (error) {
        if (!signal.aborted) log.warn({}, `the history is behind, and will be written later: ${messageOf(error)}`);
        await pause(RETRY_MS);
      }
    }
  })();

  return () => {
    unsubscribe();
    stopping.abort();
    return running;
  };
}
