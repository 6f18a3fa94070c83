import { expect, test } from 'vitest';
import { topologyRoutes } from '../../api/routes/topology.js';
import { findFaults } from '../../src/ted/findings.js';
import { networkOf } from '../planning/support.js';
import { snapshotOf } from '../support/topology.js';
import { lspService } from './support.js';

test('a link shows what is booked and left, and is a finding once that does not fit', async () => {
  const line = networkOf({ ad: {} });
  const { app, ted, lsps, create, call } = await lspService(line);
  topologyRoutes(app, ted, undefined, () => lsps.ledger);
  const get = async (route) => (await call('GET', route)).body;
  await create('one', '8G');
  const load = { id: 'ad', bookedBandwidth: 8e9, freeBandwidth: 2e9 };
  expect((await get('/v1/links')).items).toMatchObject([load, { bookedBandwidth: 0, freeBandwidth: 1e10 }]);
  const document = await get('/v1/topology');
  expect(document.links[0]).toMatchObject(load);
  expect(snapshotOf(document).toTopology()).toEqual(line.toTopology());
  expect((await get('/v1/findings')).items).toEqual([]);

  ted.edit({ links: [{ ...line.links.get('ad'), unreservedBandwidth: Array(8).fill(2e9) }] });
  expect((await get('/v1/findings')).items).toMatchObject([
    { code: 'overbooked-link', message: 'a to d: 8 Gbit/s is booked at priority 7, and 2 Gbit/s unreserved' },
  ]);
  await call('PATCH', '/v1/lsps/one', { signaled: true });
  expect(await get('/v1/links/ad')).toMatchObject({ bookedBandwidth: 0, freeBandwidth: 2e9 });
  expect((await get('/v1/findings')).items).toEqual([]);
});

const messagesOf = (code, snapshot) =>
  findFaults(snapshot).flatMap((found) => (found.code === code ? found.message : []));

test("FRR's 10 Mbit/s is a finding, also where only the maximum was configured", () => {
  const network = networkOf({ ab: { maxBandwidth: '10G', reservableBandwidth: '10M' }, bc: {} });
  expect(messagesOf('default-bandwidth', network).map((message) => message.slice(0, 6))).toEqual(['a to b', 'b to a']);
});

test.each([
  [
    'the same addresses',
    { ab: [1, 2], cd: [1, 2] },
    undefined,
    ['10.0.0.1 numbers more than one link: a to b, c to d'],
  ],
  ['one prefix', { ab: [1, 2], cd: [3, 4] }, '10.0.0.0/24', ['10.0.0.0/24 numbers more than one link: a to b, c to d']],
  ['a summary', { ab: [1, 2], cd: [5, 6] }, '10.0.0.0/16', []],
  ['point-to-multipoint', { ab: [1, 2], ac: [1, 3] }, '10.0.0.0/24', []],
])('one subnet on two links: %s', (_, wires, prefix, messages) => {
  const nodes = [...'abcd'].map((id) => ({ id, prefixes: prefix && [{ prefix, kind: 'intra-area' }] }));
  const links = Object.entries(wires).flatMap(([[a, b], hosts]) =>
    [a + b, b + a].map((id, at) => ({ id, from: id[0], to: id[1], localAddress: `10.0.0.${hosts[at]}` })),
  );
  expect(messagesOf('duplicate-subnet', snapshotOf({ nodes, links }))).toEqual(messages);
});
