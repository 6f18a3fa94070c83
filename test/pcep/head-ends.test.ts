// Sessions from addresses that no IGP carries, and LSPs that cannot be installed.
import { beforeAll, expect, test } from 'vitest';
import { topologyFeeder } from '../support/bgp-ls.js';
import { scratchFile, serve, until } from '../support/cairn.js';
import { connectPcc, corner, hopsOf, report, servePcep, square, STATEFUL } from '../support/pcc.js';
import { snapshotOf } from '../support/topology.js';

const MANAGEMENT = '127.0.3.2';
const whole = snapshotOf(square());
let cairn, feeder;

const install = (name, from, server = cairn) =>
  server.post('/v1/lsps', { name, from, to: 'R4', setup: 'sr', install: true, timeoutMs: 60_000 });
const errorOf = (name, server = cairn) => until(async () => (await server.get(`/v1/lsps/${name}`)).router.error);

beforeAll(async () => {
  feeder = await topologyFeeder();
  feeder.set(whole);
  const inventory = { routers: { R2: { name: 'paris', managementAddresses: [MANAGEMENT] } } };
  cairn = await servePcep([], { bgpLs: feeder.bgpLs, inventory, pcep: { noPath: 'keep' } });
  await until(async () => (await cairn.call('GET', '/readyz')).status === 200);
});

test('an LSP says that its head end has no session, until a client names itself as that router', async () => {
  const stranger = await connectPcc(cairn.port);
  await install('first', 'R1');
  expect(await errorOf('first')).toContain(`no stateful PCEP session; if it is ${stranger.address}`);
  const pcc = await connectPcc(cairn.port, { ...STATEFUL, speaker: 'R1' });
  pcc.endSync();
  expect((await pcc.next()).endPoints.source).toBe(corner(1));
  await expect.poll(async () => (await cairn.get('/v1/lsps/first')).router).toMatchObject({ client: pcc.address });
  expect((await cairn.get('/v1/lsps/first')).router.error).toBeUndefined();
});

test('the inventory ties a management address to its router, for installs and requests', async () => {
  const pcc = await connectPcc(cairn.port, STATEFUL, { address: MANAGEMENT });
  await install('second', 'paris');
  expect(await errorOf('second')).toContain('has not finished reporting');
  pcc.endSync();
  expect((await pcc.next()).endPoints.source).toBe(corner(2));
  expect(hopsOf(await pcc.ask(MANAGEMENT, corner(4)))).toEqual(['10.1.1.4']);
});

test('with noPath: keep, a head end keeps its old path until there is a new one', async () => {
  const pcc = await connectPcc(cairn.port);
  pcc.send('report', report(1, 'own', ['10.1.3.4'], { from: corner(3), to: corner(4), delegated: true }));
  pcc.endSync();
  const state = async () => (await cairn.get('/v1/lsps?search=own')).items[0].state;
  await until(async () => (await state()) === 'up');
  feeder.set(whole.with({ removedLinks: ['R3-R4', 'R4-R3', 'R3-R1', 'R1-R3'] }));
  await until(async () => (await state()) === 'down');
  feeder.set(whole.with({ removedLinks: ['R3-R4', 'R4-R3'] }));
  expect(hopsOf(await pcc.next())).toEqual(['10.1.2.1', '10.1.0.2', '10.1.1.4']);
});

test('with PCEP off, an LSP that should be installed says that', async () => {
  const plain = await serve(['--load', scratchFile('square.json', JSON.stringify(square()))]);
  await install('third', 'R1', plain);
  expect(await errorOf('third', plain)).toContain('PCEP is off');
});
