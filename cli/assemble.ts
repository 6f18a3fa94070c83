// The one place where the parts are wired together.
import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import type { App } from '../api/app.js';
import { docsRoutes } from '../api/routes/docs.js';
import { healthRoutes } from '../api/routes/health.js';
import { lsdbRoutes } from '../api/routes/lsdb.js';
import { nssaRoutes } from '../api/routes/nssa.js';
import { previewRoutes } from '../api/routes/previews.js';
import { algorithmRoutes } from '../api/routes/algorithms.js';
import { routingRoutes } from '../api/routes/routing.js';
import { topologyRoutes } from '../api/routes/topology.js';
import { webRoutes } from '../api/routes/web.js';
import { createServer } from '../api/server.js';
import { DEMO_INVENTORY } from '../src/feeds/demo/backbone.js';
import { EventLog } from '../src/base/events.js';
import type { LspService } from '../src/lsps/service.js';
import { explainUninstalled } from '../src/pcep/lsps/uninstalled.js';
import { History } from '../src/history/history.js';
import { DrainedTed } from '../src/planning/maintenance/drain.js';
import { Sources } from '../src/base/sources.js';
import { Ted } from '../src/ted/ted.js';
import type { Config } from './config/schema.js';
import { readTls, startAccess } from './parts/access.js';
import type { Context } from './parts/context.js';
import { startDemo } from './parts/demo.js';
import { startEvents } from './parts/events.js';
import { startFiles } from './parts/files.js';
import { startHistory } from './parts/history.js';
import { startIsis } from './parts/isis.js';
import { startLsps } from './parts/lsps.js';
import { startMaintenance } from './parts/maintenance.js';
import { startMetrics } from './parts/metrics.js';
import { startOspf } from './parts/ospf.js';
import { startPaths } from './parts/paths.js';
import { startPlanning } from './parts/planning.js';
import { openStore } from './parts/store.js';

export interface Cairn {
  app: App;
  /** Takes new keys, tokens and certificates from the settings. Nothing else changes until a restart. */
  reload(config: Config): void;
  stop(): Promise<void>;
}

/** "serve" is the whole service. "offline" answers one command from files: it opens no socket and no stored state. */
export async function assemble(config: Config, log: Logger, mode: 'serve' | 'offline'): Promise<Cairn> {
  const app = await createServer({ log, tls: mode === 'serve' ? readTls(config) : undefined });
  const ted = new Ted(config.demo ? { ...config, inventory: DEMO_INVENTORY } : config);
  const cleanUps: (() => void | Promise<void>)[] = [];
  const context: Context = {
    app,
    ted,
    log,
    history: new History(),
    sources: new Sources(),
    events: new EventLog(),
    metrics: new Registry(),
    onStop: (cleanUp) => void cleanUps.push(cleanUp),
  };
  const stop = async (): Promise<void> => {
    await app.close();
    while (cleanUps.length > 0) await cleanUps.pop()!();
  };

  const reloaders: ((reloaded: Config) => void)[] = [];

  try {
    if (mode === 'serve') {
      reloaders.push(startAccess(app, config));
      startMetrics(context);
    }
    const onCheckpoint = (timeMs: number): void => context.history.checkpoint(timeMs, ted.snapshot());
    await startFiles(context, config, { follow: mode === 'serve', onCheckpoint });
    if (mode === 'serve') {
      if (config.demo) startDemo(context);
      reloaders.push(await startOspf(context, config));
      reloaders.push(await startIsis(context, config));
    }
    if (mode === 'serve' && config.bgpLs) {
      const reload = await (await import('./parts/bgp-ls.js')).startBgpLs(context, config.bgpLs);
      reloaders.push(({ bgpLs }) => reload(bgpLs));
    }
    topologyRoutes(app, ted, context.history.snapshotAt, () => lsps?.ledger);
    routingRoutes(app, ted, context.history.snapshotAt);
    algorithmRoutes(app, ted, context.history.snapshotAt);
    lsdbRoutes(app, ted);
    nssaRoutes(app, ted);
    // What chooses paths sees maintenance. What shows or records the network does not.
    const drained = new DrainedTed(ted);
    const choosing = { ...context, ted: drained };
    const paths = startPaths(choosing, () => lsps?.bookings());
    const store = mode === 'serve' ? await openStore(context, config) : undefined;
    const lsps: LspService | undefined = store && (await startLsps(context, config.lsps, store, paths, drained));
    if (store && lsps) await startMaintenance(context, drained, store, lsps);
    if (lsps && config.pcep.listen !== undefined) {
      const { startPcep } = await import('./parts/pcep.js');
      reloaders.push(await startPcep(choosing, config, paths, lsps));
    } else if (lsps && config.database === undefined) {
      context.onStop(explainUninstalled(lsps, [], () => 'PCEP is off: set pcep.listen, or start with --pcep'));
    }
    startPlanning(choosing, config.planning, lsps);
    await startHistory(context, config.history, store instanceof Error ? undefined : store);
    if (mode === 'serve') {
      healthRoutes(app, context.sources, context.metrics);
      startEvents(context);
      await docsRoutes(app);
      await previewRoutes(app);
      await webRoutes(app);
    }
    await app.ready();
  } catch (error) {
    await stop();
    throw error;
  }
  return { app, stop, reload: (reloaded) => reloaders.forEach((reload) => reload(reloaded)) };
}
