// 100,000 LSPs on 10,000 routers: durable creation over HTTP, a restart, and the repair of the busiest link's LSPs.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { affectedBy, repair } from '../dist/src/lsps/repair.js';
import { LspService } from '../dist/src/lsps/service.js';
import { forEachLsp } from '../dist/src/lsps/upkeep.js';
import { computePath } from '../dist/src/paths/compute.js';
import { applyChanges } from '../dist/src/planning/changes.js';
import { LspStore } from '../dist/src/lsps/queries.js';
import { openSqlite } from '../dist/src/store/sqlite.js';
import { feedDocument } from '../dist/src/feeds/files/document.js';
import { Ted } from '../dist/src/ted/ted.js';
import { startCairn } from './service.js';
import { meshDocument, report } from './support.js';

const COUNT = Number(process.env.LSPS ?? 100_000);
const BATCH = 1000;

const document = meshDocument(10_000);
const data = mkdtempSync(join(tmpdir(), 'cairn-bench-'));
process.once('exit', () => rmSync(data, { recursive: true }));
const ted = new Ted();
feedDocument(ted, readFileSync(document), document);
const routers = [...ted.snapshot().nodes].map(({ id }) => id);

async function timed(work) {
  const start = performance.now();
  return [await work(), (performance.now() - start) / 1000];
}

let seed = 1;
const random = (limit) => (seed = (seed * 48_271) % 0x7fffffff) % limit;

function newLsp() {
  const from = random(routers.length);
  return {
    from: routers[from],
    to: routers[(from + 1 + random(routers.length - 1)) % routers.length],
    bandwidth: '100k',
  };
}

const first = await startCairn('--load', document, '--data', data);
const [, creating] = await timed(async () => {
  for (let made = 0; made < COUNT; made += BATCH) {
    const body = JSON.stringify({ create: Array.from({ length: BATCH }, newLsp) });
    const response = await fetch(`${first.url}/v1/lsps/batch`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    });
    const text = await response.text();
    if (!response.ok) throw (await first.stop(), new Error(text));
  }
});
await first.stop();
report(`${COUNT} durable creations, in batches of ${BATCH}`, `${Math.round(COUNT / creating)} a second`, {
  met: COUNT / creating >= 1000,
  text: '1,000 a second',
});

const [second, restarting] = await timed(() => startCairn('--load', document, '--data', data));
await second.stop();
report('restart, with the topology', `${restarting.toFixed(1)} s`, { met: restarting <= 10, text: 'within 10 s' });

// A loaded document cannot lose a link, so this part runs the service's own code in this process.
let snapshot = ted.snapshot();
const database = await openSqlite(data);
const service = new LspService(new LspStore(database), { snapshot: () => snapshot }, computePath);
await service.refresh();
// A service that has been running has compiled its view of the network.
for (let count = 0; count < 100; count++) computePath(snapshot, newLsp());
const [busiest] = [...snapshot.links]
  .map(({ id }) => [id, service.ledger.across(id).length])
  .sort((a, b) => b[1] - a[1])[0];
const before = snapshot;
snapshot = applyChanges(before, { fail: { links: [busiest] } });
const [moved, repairing] = await timed(async () =>
  forEachLsp(service, await affectedBy(service.ledger, before, snapshot), repair),
);
await database.close();
const perThousand = (1000 * repairing) / moved.length;
report(`the ${moved.length} LSPs of the busiest link, rerouted and stored`, `${perThousand.toFixed(2)} s a thousand`, {
  met: perThousand <= 1,
  text: '1 s a thousand',
});
