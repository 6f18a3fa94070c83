// Cairns as each other's peers, on loopback.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bgpLsSchema } from '../../cli/config/bgp-ls.js';
import { serveBgpLs } from '../support/bgp-ls.js';
import { fixture, scratchFile, until } from '../support/cairn.js';

const SIX = fixture('topologies/six.json');
const exporter = (file, { listen = '127.0.0.1:0', ...peer } = {}) =>
  serveBgpLs(
    { routerId: '192.0.2.1', listen, peers: [{ address: '127.0.0.1', passive: true, export: true, ...peer }] },
    ['--load', file],
  );
const importer = (...peers) =>
  serveBgpLs({ routerId: '192.0.2.2', peers: peers.map((peer) => ({ address: '127.0.0.1', import: true, ...peer })) });
const isReady = async (cairn) => (await cairn.call('GET', '/readyz')).status === 200;

test('the last topology stays, as stale, while the peer is away, and the next session replaces it', async () => {
  const first = await exporter(SIX);
  const cairn = await importer({ port: first.port });
  await until(() => isReady(cairn));
  expect((await cairn.get('/v1/topology')).links).toHaveLength(20);
  expect(await first.source('bgp-ls-export')).toMatchObject({ state: 'ready', counters: { announcements: 27 } });

  await first.stop();
  await until(async () => !(await isReady(cairn)));
  expect(await cairn.get('/v1/topology')).toMatchObject({ stale: true, links: { length: 20 } });
  expect(cairn.log()).toContain('administrative shutdown');

  const six = JSON.parse(readFileSync(SIX, 'utf8'));
  const smaller = scratchFile('smaller.json', JSON.stringify({ ...six, links: six.links.slice(2) }));
  await exporter(smaller, { listen: first.port });
  await until(() => isReady(cairn));
  expect(await cairn.get('/v1/topology')).toMatchObject({ stale: false, links: { length: 18 } });
});

test('two peers with one topology count once, and either is enough', async () => {
  const peers = await Promise.all([exporter(SIX), exporter(SIX)]);
  const cairn = await importer(...peers.map(({ port }) => ({ port })));
  const states = async () =>
    (await cairn.get('/v1/sources')).items
      .map(({ state }) => state)
      .sort()
      .join();
  await until(async () => (await states()) === 'ready,ready');
  expect((await cairn.get('/v1/topology')).links).toHaveLength(20);
  await peers[0].stop('SIGKILL');
  await until(async () => (await states()) === 'down,ready');
  expect(await cairn.get('/v1/topology')).toMatchObject({ stale: false, links: { length: 20 } });
  expect(await isReady(cairn)).toBe(true);
});

test('a wrong AS, a stranger and too many routes are each named as the problem', async () => {
  const [ours, strangers] = await Promise.all([exporter(SIX), exporter(SIX, { address: '127.0.0.9' })]);
  const mistaken = await importer({ port: ours.port, asn: 65001 }, { port: strangers.port });
  const problems = async (cairn) =>
    (await cairn.get('/v1/sources')).items
      .map(({ problem }) => problem)
      .sort()
      .join();
  await until(async () => /is in AS 65000, and we expect 65001,.*connection rejected/.test(await problems(mistaken)));
  await mistaken.stop();
  const limited = await importer({ port: ours.port, maxRoutes: 5 });
  await until(async () => (await problems(limited)).includes('limit of 5 routes'));
  expect((await limited.get('/v1/topology')).nodes).toEqual([]);
});

test.each([
  [{ address: '192.0.2.1' }, 'set import: true'],
  [{ address: '192.0.2.1', import: true, passive: true }, 'needs an address'],
  [{ address: '192.0.2.1', import: true, key: 'k'.repeat(81) }, 'at most 80 bytes'],
])('the peer %j is refused', (peer, message) => {
  expect(bgpLsSchema.safeParse({ asn: 1, routerId: '192.0.2.2', peers: [peer] }).error.message).toContain(message);
});
