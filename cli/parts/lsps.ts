import { Counter, Gauge } from 'prom-client';
import type { z } from 'zod';
import { lspUpkeepRoutes } from '../../api/routes/lsp-upkeep.js';
import { lspRoutes } from '../../api/routes/lsps.js';
import { CairnError } from '../../src/base/errors.js';
import { linksFormerlyCalled } from '../../src/feeds/files/link-ids.js';
import { HistoryStore } from '../../src/history/queries.js';
import { StoredArchive } from '../../src/history/stored.js';
import { LspService } from '../../src/lsps/service.js';
import { LinkRenaming, type PastTopology, renameFormerLinks } from '../../src/lsps/upgrade.js';
import { startUpkeep } from '../../src/lsps/upkeep.js';
import { PathService } from '../../src/paths/service.js';
import type { Database } from '../../src/store/database.js';
import { LspStore } from '../../src/lsps/queries.js';
import type { SnapshotSource } from '../../src/ted/snapshot.js';
import type { lspsSchema } from '../config/lsps.js';
import type { Context } from './context.js';

/** Returns once the stored LSPs are loaded, so that no request is answered without their bookings. */
export async function startLsps(
  context: Context,
  settings: z.infer<typeof lspsSchema>,
  database: Database | CairnError,
  paths: PathService,
  ted: SnapshotSource,
): Promise<LspService> {
  const { app, sources, events, log } = context;
  const registers = [context.metrics];
  const changes = new Counter({
    name: 'cairn_lsp_changes_total',
    help: 'Changes of LSPs',
    labelNames: ['cause'],
    registers,
  });
  const opened = database instanceof CairnError ? undefined : database;
  const store = database instanceof CairnError ? database : new LspStore(database);
  // Writes take turns, so one thread of their own keeps them clear of however many searches readers have asked for.
  const ownPaths = new PathService(paths.onAnswer);
  context.onStop(() => ownPaths.close());
  const lsps = new LspService(store, ted, ownPaths.compute.bind(ownPaths), {
    isReady: () => sources.settled,
    computeForReaders: paths.compute.bind(paths),
  });
  await lsps.refresh();
  const formerLinks = (id: string): string[] => linksFormerlyCalled(context.ted, id);
  await renameFormerLinks(lsps, new LinkRenaming(ted.snapshot(), formerLinks));
  lsps.onReset = () => {
    log.warn({}, 'the store no longer follows on from what this replica knew, as after a restore; LSPs were read anew');
    events.publish('reset', { reason: 'bulk-change' });
  };
  lsps.onChange = (change) => {
    changes.inc({ cause: change.cause });
    events.publish('lsp', { change });
  };

  new Gauge({
    name: 'cairn_lsps',
    help: 'LSPs in each state',
    labelNames: ['state'],
    registers,
    collect() {
      const notUp = lsps.ledger.notUp();
      this.set({ state: 'up' }, lsps.ledger.size - notUp.length);
      for (const state of ['degraded', 'down']) this.set({ state }, notUp.filter((lsp) => lsp.state === state).length);
    },
  });
  const isLeader = (): boolean => opened?.isLeader() ?? false;
  new Gauge({
    name: 'cairn_leader',
    help: '1 on the replica that repairs LSPs and records history',
    registers,
    collect() {
      this.set(+isLeader());
    },
  });

  // While the database is away, reads are answered from memory.
  const upToDate = (): Promise<void> => (opened?.isShared() ? lsps.refresh().catch(() => {}) : Promise.resolve());
  opened?.onNews(() => void upToDate());
  lspRoutes(app, { lsps, ted, upToDate });
  lspUpkeepRoutes(app, { lsps, ted, upToDate, formerLinks }, settings.thresholdPercent);
  context.onStop(() => lsps.idle());
  context.onStop(
    startUpkeep({ ...settings, lsps, ted, log, isLeader, pastTopology: opened && pastTopologyIn(opened) }),
  );
  return lsps;
}

function pastTopologyIn(database: Database): PastTopology {
  const archive = new StoredArchive(new HistoryStore(database));
  return async (timeMs) => archive.snapshotAt(Math.max(timeMs, (await archive.beginningMs()) ?? 0));
}
