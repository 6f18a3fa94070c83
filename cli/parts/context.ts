import type { Registry } from 'prom-client';
import type { App } from '../../api/app.js';
import type { EventLog } from '../../src/base/events.js';
import type { History } from '../../src/history/history.js';
import type { Log } from '../../src/base/log.js';
import type { Sources } from '../../src/base/sources.js';
import type { FeedOpener } from '../../src/ted/facts.js';
import type { SnapshotSource } from '../../src/ted/snapshot.js';

/** What every part of a running Cairn is given. */
export interface Context {
  app: App;
  ted: FeedOpener & SnapshotSource;
  history: History;
  sources: Sources;
  events: EventLog;
  metrics: Registry;
  log: Log;
  /** Clean-ups run last in, first out, after the HTTP server has closed. */
  onStop(cleanUp: () => void | Promise<void>): void;
}
