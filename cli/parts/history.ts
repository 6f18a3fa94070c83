import { Counter } from 'prom-client';
import type { z } from 'zod';
import { historyRoutes } from '../../api/routes/history.js';
import { startRecorder } from '../../src/history/recorder.js';
import { StoredArchive } from '../../src/history/stored.js';
import type { Database } from '../../src/store/database.js';
import type { historySchema } from '../config/history.js';
import type { Context } from './context.js';

const LIVE_KINDS = new Set(['ospfv2', 'ospfv3', 'isis', 'bgp-ls']);

/** Call it once the sources are started. Without a database, the history is that of the files alone. */
export async function startHistory(
  context: Context,
  settings: z.infer<typeof historySchema>,
  database?: Database,
): Promise<void> {
  const { app, ted, history, sources, log } = context;
  historyRoutes(app, ted, history);

  const followsCapture = sources.list().some(({ kind, state }) => kind === 'file' && state === 'starting');
  const isOnCaptureClock = history.isFromCaptures || followsCapture;
  const isLive = sources.list().some(({ kind }) => LIVE_KINDS.has(kind));
  if (!database || !settings.enabled || (isOnCaptureClock && !isLive)) {
    // A document has no clock. It joins the captures' last moment, or else is the only moment.
    if (!followsCapture) history.checkpoint(history.isFromCaptures ? 0 : Date.now(), ted.snapshot());
    return;
  }

  const { HistoryStore } = await import('../../src/history/queries.js');
  const archive = new StoredArchive(new HistoryStore(database), ted.snapshot().adminGroupNames);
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
      isLeader: () => database.isLeader(),
      onRecorded: (changes) => recorded.inc(changes),
    }),
  );
}
