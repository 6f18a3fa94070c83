// Captures of labs of FRR routers, held against each router's own table.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { cairn, fixture } from '../support/cairn.js';
import { byNeighbor, tableOf } from './support.js';

const capture = (name) => fixture(`routes/${name}.pcapng.gz`);
const exactly = (table) => table;

test.each([
  ...['ospf-1', 'ospf-2', 'ospf-3', 'isis-1', 'flex'].map((name) => [name, exactly]),
  ...['isis-2', 'isis-3'].map((name) => [name, byNeighbor]),
])('every route of %s is the one that its router has', async (name, view) => {
  const network = await loadNetwork(capture(name));
  for (const [router, table] of Object.entries(JSON.parse(readFileSync(fixture(`routes/${name}.routes.json`)))))
    expect(view(tableOf(network.routes(router))), router).toEqual(view(table));
});

test('algorithm 128 leads from r1 to r5 by r3 and r4, under one label', async () => {
  const network = await loadNetwork(capture('flex'));
  const route = network.routes('r1', { algorithm: 128 }).find(({ prefix }) => prefix === '10.255.0.5/32');
  expect(route).toMatchObject({ metric: 40, nextHops: [{ address: '10.0.3.3', label: 16105 }] });
  expect(network.trace({ from: 'r1', to: 'r5', labels: [16105] }).branches).toMatchObject([
    { nodes: [1, 3, 4, 5].map((n) => `10.255.0.${n}`), outcome: 'delivered' },
  ]);
  expect(() => network.routes('r1', { algorithm: 130 })).toThrow('known: 0, 128, 129');
  expect(network.graph().outNeighbors('10.255.0.3').sort()).toEqual(['10.255.0.1', '10.255.0.4']);
});

test('the commands print a table after a failure, a trace, and the cut that an algorithm makes', async () => {
  const load = ['--load', capture('flex')];
  const [routes, trace, check] = await Promise.all([
    cairn(['routes', 'r1', '--fail-node', 'r3', ...load]),
    cairn(['trace', 'r1', 'r5', '--labels', '16004,99', ...load]),
    cairn(['check', ...load]),
  ]);
  expect(routes.stdout).toMatch(/10\.255\.0\.4\/32 +intra-area +30 +10\.0\.1\.2 +r2 +16004\n10/);
  expect(trace).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('100 % is dropped at r4: it does not know the label 99'),
  });
  expect(check.stdout).toContain('algorithm 128 in isis level-1 cuts off r2');
});
