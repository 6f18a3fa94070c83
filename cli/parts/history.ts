import { Counter } from 'prom-client';
import type { z } from 'zod';
import { historyRoutes } from '../../api/routes/history.js';
import { startRecorder } from '../../src/planning/history/recorder.js';
import { StoredArchive } from '../../src/planning/history/stored.js';
import type { HistoryStore } from '../../src/store/history.js';
import type { historySchema } from '../config/history.js';
import type { Context } from './context.js';

export interface HistoryStorage {
  store: HistoryStore;
  isLeader: () => boolean;
  /** Whether any source listens to a running network. */
  isLive: boolean;
}

/** Call it after the files are loaded. Without storage, the history is that of the files alone. */
export function startHistory(
  context: Context,
  settings: z.infer<typeof historySchema>,
  storage?: HistoryStorage,
): void {
  const { app, ted, history, sources, log } = context;
  historyRoutes(app, ted, history);

  const followsCapture = sources.list().some(({ kind, state }) => kind === 'file' && state === 'starting');
  const isOnCaptureClock = history.isFromCaptures || followsCapture;
  if (!storage || !settings.enabled || (isOnCaptureClock && !storage.isLive)) {
    // A document has no clock. It joins the captures' last moment, or else is the only moment.
    if (!followsCapture) history.checkpoint(history.isFromCaptures ? 0 : Date.now(), ted.snapshot());
    return;
  }

  const archive = new StoredArchive(storage.store, ted.snapshot().adminGroupNames);
  history.use(archive);
  const recorded = new Counter({
    name: 'cairn_history_changes_total',
    help: 'Changes of nodes and links written to the history',
    registers: [context.metrics],
  });
  context.onStop(
    startRecorder({
      ...settings,
      ted,
      archive,
      log,
      isReady: () => sources.ready,
      isLeader: storage.isLeader,
      onRecorded: (changes) => recorded.inc(changes),
    }),
  );
}
