// GoBGP reflects one Cairn's topology to another, which is the PCE of a scripted head end.
import { beforeAll, expect, test } from 'vitest';
import { serveBgpLs } from '../support/bgp-ls.js';
import { scratchFile, until } from '../support/cairn.js';
import { gobgpNeighbor, startGobgp } from '../support/gobgp.js';
import { connectPcc, host, router, servePcep, sixWithSegments } from '../support/pcc.js';

const SLOW = { timeoutMs: 90_000 };
const [PRODUCER, CONSUMER] = ['127.0.0.2', '127.0.0.3'];
let gobgp, producer, pce, pcc;

const peer = (localAddress, direction) => ({ address: '127.0.0.1', port: gobgp.port, localAddress, [direction]: true });
const isReady = async () => (await pce.call('GET', '/readyz')).status === 200;
const lsps = async () => (await pce.get('/v1/lsps')).items;

beforeAll(async () => {
  const client = (address, family) =>
    gobgpNeighbor(address, 65000, {
      'route-reflector': { config: { 'route-reflector-client': true, 'route-reflector-cluster-id': '192.0.2.9' } },
      'graceful-restart': { config: { enabled: true, 'restart-time': 120 } },
      family: { 'mp-graceful-restart': { config: { enabled: true } }, ...family },
    });
  gobgp = await startGobgp([client(PRODUCER), client(CONSUMER)]);
  const six = scratchFile('six.json', JSON.stringify(sixWithSegments()));
  producer = await serveBgpLs({ routerId: '192.0.2.1', peers: [peer(PRODUCER, 'export')] }, ['--load', six]);
  pce = await servePcep([], { bgpLs: { asn: 65000, routerId: '192.0.2.2', peers: [peer(CONSUMER, 'import')] } });
  await until(async () => (await isReady()) && (await pce.get('/v1/topology')).links.length === 20, SLOW);

  pcc = await connectPcc(pce.port);
  const identifiers = { sender: router(1), lspId: 1, tunnelId: 1, extendedTunnelId: router(1), endpoint: router(6) };
  const lsp = { kind: 'lsp', plspId: 1, name: 'blue', identifiers, delegated: true, operational: 1 };
  pcc.send('report', lsp, { kind: 'ero', hops: [host('10.0.1.2'), host('10.0.3.6')] });
  pcc.endSync();
  await until(async () => (await lsps())[0].state === 'up');
});

test('GoBGP restarts gracefully, and no LSP is touched', async () => {
  const [before, topology] = [await lsps(), await pce.get('/v1/topology')];
  await gobgp.kill();
  await until(async () => (await pce.get('/v1/topology')).stale);
  await gobgp.start('--graceful-restart');
  await until(async () => {
    expect.soft((await pce.get('/v1/topology')).links).toHaveLength(20);
    return isReady();
  }, SLOW);

  expect(await pce.get('/v1/topology')).toEqual({ ...topology, version: expect.any(Number) });
  expect((await pcc.ask(router(1), router(6))).type).toBe('reply');
  expect(await lsps()).toEqual(before);
  const { afi_safis: families } = await gobgp.show('neighbor', CONSUMER);
  expect(families[0].mp_graceful_restart.state).toMatchObject({ received: true, end_of_rib_received: true });
});

test('GoBGP keeps the routes of a Cairn that has crashed', async () => {
  const count = (await gobgp.routes()).length;
  await producer.stop('SIGKILL');
  await until(async () => (await gobgp.routes()).filter(([, [path]]) => path.stale).length === count);
});
