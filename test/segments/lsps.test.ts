import { expect, test } from 'vitest';
import { bookingsOf } from '../../src/lsps/bookings.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { lspService } from '../lsps/support.js';
import { until } from '../support/cairn.js';
import { srDocument, srNetwork } from './support.js';

const diamond = srNetwork('ab ac bd cd');
const ecmp = { ecmp: true };

async function service(network = diamond) {
  const made = await lspService(network);
  const { lsps, ted } = made;
  const edit = (id, fields) => ted.edit({ links: [{ ...ted.snapshot().links.get(id), ...fields }] });
  const booked = () => ['ab', 'ac'].map((id) => bookingsOf(lsps.ledger).booked(network.links.get(id), 7) / 1e9);
  const labels = (name) => lsps.byName(name).paths[0]?.segments.map(({ label }) => label);
  return { ...made, edit, booked, labels };
}

test('an LSP is booked by its shares, and the next gets what is left', async () => {
  const { create, booked } = await service();
  expect((await create('wide', '12G', ecmp)).body.request.setup).toBe('sr');
  expect(booked()).toEqual([6, 6]);
  expect((await create('too much', '5G', ecmp)).body.reason.code).toBe('shares');
  expect((await create('rest', '4G', ecmp)).status).toBe(201);
  expect(booked()).toEqual([8, 8]);
});

test('when the IGP moves its branches, its labels stay and its booking follows', async () => {
  const { create, edit, booked, labels, lsps } = await service();
  await create('one', '6G', ecmp);
  edit('cd', { igpMetric: 11 });
  await until(() => booked()[1] === 0);
  expect([booked(), labels('one'), lsps.byName('one').revision]).toEqual([[6, 0], [16004], 2]);
  edit('cd', { igpMetric: 10 });
  await until(() => booked()[1] === 3);
});

test('it gets other labels when a new branch breaks its request, and goes down when its shares no longer fit', async () => {
  const network = srNetwork('ab ac bd cd', { links: (id) => id === 'cd' && { igpMetric: 11, delayUs: 9000 } });
  const bounded = await service(network);
  await bounded.create('quick', '1G', { ...ecmp, bounds: { delayUs: 5000 } });
  expect(bounded.labels('quick')).toEqual([16004]);
  bounded.edit('cd', { igpMetric: 10 });
  await until(() => bounded.labels('quick').length === 2);

  const { create, edit, way } = await service();
  await create('wide', '12G', ecmp);
  edit('cd', { igpMetric: 11 });
  await until(() => way('wide') === 'down');
});

test('a stronger LSP preempts by shares', async () => {
  const { create, way } = await service();
  await create('weak', '8G', ecmp);
  await create('beside', '4G', { to: 'b', priority: 1 });
  expect(way('weak')).not.toBe('down');
  await create('strong', '2G', { to: 'b', priority: 1, bounds: { hops: 1 } });
  expect(way('weak')).toBe('acd');
});

test("an algorithm's LSP follows a colour that changes far from its path", async () => {
  const definitions = [{ algorithm: 128, metricType: 'igp', priority: 1, excludeAny: [3] }];
  const prefixSids = (n) => [{ prefix: `10.255.0.${n}/32`, index: 100 + n, algorithm: 128, node: true }];
  const { create, edit, booked, labels } = await service(
    srNetwork('ab ac bd cd', {
      routers: (_, n) => ({ segmentRouting: { algorithms: [0, 128], definitions, prefixSids: prefixSids(n) } }),
      links: (id) => id === 'cd' && { adminGroups: [3] },
    }),
  );
  await create('red', '2G', { ...ecmp, algorithm: 128 });
  expect(booked()).toEqual([2, 0]);
  edit('cd', { adminGroups: [] });
  await until(() => booked()[1] === 1);
  expect(labels('red')).toEqual([16104]);
});

test('an export comes back with its segments', async () => {
  const [source, target] = [await service(), await service()];
  await source.create('one', '2G', ecmp);
  const { body } = await source.call('GET', '/v1/lsp-export');
  expect((await target.call('POST', '/v1/lsp-import', body)).body).toEqual({ imported: 1, down: 0 });
  expect([target.labels('one'), target.booked()]).toEqual([[16004], [1, 1]]);
});

test('one that crosses a LAN keeps its segments while they will do', async () => {
  const { nodes, links } = srDocument('ab bd ac cd', { links: (id) => id === 'ac' && { teMetric: 50 } });
  const outOfLan = ({ id, from, to, reverse }) => ({ id, from, to, reverse });
  const { create, edit, labels, booked } = await service(
    Snapshot.of({
      nodes: nodes.map((node) => (node.id === 'b' ? { id: 'b', kind: 'network', reachable: true } : node)),
      links: links.map((link) => (link.from === 'b' ? outOfLan(link) : link)),
    }),
  );
  await create('one', '2G', ecmp);
  edit('ab', { igpMetric: 20, adjacencySids: [{ label: 99, neighbor: 'd' }] });
  await until(() => booked()[1] === 1 || labels('one')[0] !== 16004);
  expect(labels('one')).toEqual([16004]);
});
