import { Gauge } from 'prom-client';
import { maintenanceRoutes } from '../../api/routes/maintenances.js';
import { CairnError } from '../../src/base/errors.js';
import type { LspService } from '../../src/lsps/service.js';
import type { DrainedTed } from '../../src/planning/maintenance/drain.js';
import { withState } from '../../src/planning/maintenance/model.js';
import { Schedule } from '../../src/planning/maintenance/schedule.js';
import type { Database } from '../../src/store/database.js';
import type { Context } from './context.js';

const CLOCK_POLL_MS = 250;

/** Returns once the stored windows are loaded, so that no path is given without them. */
export async function startMaintenance(
  context: Context,
  drained: DrainedTed,
  database: Database | CairnError,
  lsps: LspService,
): Promise<void> {
  const { app, ted, events, log } = context;
  const schedule = new Schedule(database);
  await schedule.refresh();
  drained.setWindows(schedule.windows);
  schedule.onChange = (change) => {
    drained.setWindows(schedule.windows);
    log.info({ maintenance: change.maintenance.name }, `maintenance ${change.cause}`);
    events.publish('maintenance', change);
  };
  const poll = setInterval(() => schedule.announce(), CLOCK_POLL_MS);
  context.onStop(() => clearInterval(poll));

  new Gauge({
    name: 'cairn_maintenances_active',
    help: 'Maintenance windows that have started and not ended',
    registers: [context.metrics],
    collect() {
      this.set(schedule.windows.filter((window) => withState(window).state === 'active').length);
    },
  });

  // While the database is away, windows start and end from memory.
  const opened = database instanceof CairnError ? undefined : database;
  const upToDate = async (): Promise<void> => {
    if (opened?.isShared()) await Promise.allSettled([schedule.refresh(), lsps.refresh()]);
  };
  opened?.onNews(() => void schedule.refresh().catch(() => {}));
  maintenanceRoutes(app, { schedule, lsps, ted, upToDate });
}
