// A scripted head end reports, delegates and takes LSPs, while the test changes the network under the built command.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeAll, expect } from 'vitest';
import { topologyFeeder } from '../support/bgp-ls.js';
import { until } from '../support/cairn.js';
import { connectPcc, lspa, router, servePcep, sixWithSegments, STATEFUL } from '../support/pcc.js';
import { snapshotOf } from '../support/topology.js';

export const [R1, R2, R6] = [router(1), router(2), router(6)];
export const BY_R2 = ['10.0.1.2', '10.0.3.6'];
export const BY_R2_ON_L2 = ['10.0.2.2', '10.0.3.6'];
export const BY_R5 = ['10.0.4.3', '10.0.5.5', '10.0.7.6'];
export const ADDRESS = '127.0.2.1';

const document = sixWithSegments();
document.nodes[0].addresses = [ADDRESS];
export const six = snapshotOf(document);
export const without = (...links) =>
  six.with({ removedLinks: [...six.links].map(({ id }) => id).filter((id) => links.includes(id.slice(0, 2))) });

export let cairn;
let feeder;
const clients = [];
export const lsps = async () => (await cairn.get('/v1/lsps')).items;
export const lspNamed = async (name) => (await lsps()).find((lsp) => lsp.name.endsWith(name));
export const widest = async () =>
  (await cairn.post('/v1/paths', { from: R1, to: R2, affinity: { includeAny: [0] }, objective: 'bandwidth' })).paths[0]
    .metrics.bandwidth;

export async function setTopology(snapshot) {
  feeder.set(snapshot);
  await until(async () => (await cairn.get('/v1/topology')).links.length === snapshot.links.size);
}

export async function headEnd(reports = [], open = STATEFUL, address = ADDRESS) {
  const pcc = await connectPcc(cairn.port, open, { address });
  for (const objects of reports)
    pcc.send(
      'report',
      objects.map((object) => (object.kind === 'lsp' ? { ...object, sync: true } : object)),
    );
  pcc.endSync();
  clients.push(pcc);
  return pcc;
}

export async function disconnect(pcc) {
  pcc.socket.destroy();
  await until(
    async () => (await cairn.get('/v1/sources')).items.find(({ name }) => name === pcc.address)?.state !== 'ready',
  );
}

export const needing = (bandwidth) => [lspa(), { kind: 'bandwidth', bandwidth }];

/** Requests are answered in turn, so by this reply Cairn has had its chance to send something else. */
export async function expectSilence(pcc) {
  await sleep(150);
  expect((await pcc.ask(R1, R6)).type).toBe('reply');
}

/** Runs Cairn for the test file, and clears it after each test. */
export function serveSix() {
  beforeAll(async () => {
    feeder = await topologyFeeder();
    cairn = await servePcep([], { bgpLs: feeder.bgpLs, pcep: { stateTimeoutSeconds: 2 } });
    await setTopology(six);
  });

  afterEach(async () => {
    for (const pcc of clients.splice(0).reverse()) await disconnect(pcc);
    for (const { id, origin } of await lsps()) if (origin === 'api') await cairn.call('DELETE', `/v1/lsps/${id}`);
    await headEnd();
    await until(async () => (await lsps()).length === 0);
    await disconnect(clients.pop());
    await setTopology(six);
  });
}
