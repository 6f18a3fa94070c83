import { onTestFinished } from 'vitest';
import { lspUpkeepRoutes } from '../../api/routes/lsp-upkeep.js';
import { lspRoutes } from '../../api/routes/lsps.js';
import { LspService } from '../../src/lsps/service.js';
import { startUpkeep } from '../../src/lsps/upkeep.js';
import { computePath } from '../../src/paths/compute.js';
import { applyChanges } from '../../src/planning/changes.js';
import { silentLog } from '../../src/base/log.js';
import { LspStore } from '../../src/lsps/queries.js';
import { openSqlite } from '../../src/store/sqlite.js';
import { editableSource, strictServer } from '../support/topology.js';

/** The LSP service with its routes and upkeep, in this process, on a topology that the test changes. */
export async function lspService(
  snapshot,
  { database, isReady, compute = computePath, through = (ted) => ted, ...upkeep } = {},
) {
  const opened = database ?? (await openSqlite());
  const ted = editableSource(snapshot);
  const seen = through(ted);
  const lsps = new LspService(new LspStore(opened), seen, compute, { isReady });
  await lsps.refresh();
  const app = await strictServer();
  const services = { lsps, ted, upToDate: () => lsps.refresh() };
  lspRoutes(app, services);
  lspUpkeepRoutes(app, services, 5);
  const stop = startUpkeep({
    lsps,
    ted: seen,
    log: silentLog,
    thresholdPercent: 5,
    isLeader: () => true,
    ...upkeep,
  });
  onTestFinished(async () => {
    await stop();
    if (!database) await opened.close();
  });

  async function call(method, url, payload, headers) {
    const response = await app.inject({ method, url, payload, headers });
    return {
      status: response.statusCode,
      headers: response.headers,
      body: response.body ? response.json() : undefined,
    };
  }
  return {
    app,
    ted,
    lsps,
    call,
    create: (name, bandwidth, more) => call('POST', '/v1/lsps', { name, from: 'a', to: 'd', bandwidth, ...more }),
    /** Its paths as router names, such as "abd", or "down". */
    way: (name) =>
      lsps
        .byName(name)
        .paths.map(({ nodes }) => nodes.join(''))
        .join(' ') || 'down',
    /** Makes the live topology the first one with these what-if changes. */
    become(changes, more) {
      const { nodes, links } = applyChanges(snapshot, changes).changesSince(ted.snapshot());
      ted.edit({ nodes: nodes.map(({ after }) => after), links: links.map(({ after }) => after), ...more });
    },
  };
}
