// Follows the TED, and keeps the stored history current and within its bounds.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { SnapshotSource } from '../ted/snapshot.js';
import type { StoredArchive } from './stored.js';

/** Changes closer together than this become one moment. */
const POLL_MS = 250;
const PRUNE_EVERY_MS = 10_000;
const RETRY_MS = 5000;
/** A source that never comes up must not silence the history for good. */
const LONGEST_START_MS = 60_000;
const DAY_MS = 86_400_000;

export interface RecorderOptions {
  ted: SnapshotSource;
  archive: StoredArchive;
  retentionDays: number;
  maxChanges: number;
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
  const startedMs = Date.now();
  let latest = { timeMs: startedMs, snapshot: ted.snapshot() };
  let recorded: typeof latest | undefined;
  let hasStarted = false;
  let prunedMs = 0;
  const unsubscribe = ted.subscribe((snapshot) => (latest = { timeMs: Date.now(), snapshot }));

  async function keepUp(): Promise<void> {
    if (!hasStarted) {
      hasStarted = ted.snapshot().nodes.size > 0 && (options.isReady() || Date.now() - startedMs > LONGEST_START_MS);
      if (!hasStarted) return;
      latest = { timeMs: Date.now(), snapshot: ted.snapshot() };
    }
    if (!options.isLeader()) return void (recorded = undefined);
    if (recorded !== latest) {
      const wanted = latest;
      options.onRecorded(await archive.record(wanted.timeMs, wanted.snapshot, signal));
      recorded = wanted;
    }
    if (Date.now() - prunedMs < PRUNE_EVERY_MS) return;
    await archive.prune(Date.now() - options.retentionDays * DAY_MS, options.maxChanges, signal);
    prunedMs = Date.now();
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
