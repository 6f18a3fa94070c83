// A stored LSP keeps its meaning, whatever becomes of names and of the order of a document.
import { join } from 'node:path';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { DIAMOND, documentOf, networkOf } from '../planning/support.js';
import { scratch, scratchFile, serve, until } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';
import { lspService } from './support.js';

const named = (names) => Object.fromEntries(Object.entries(names).map(([id, name]) => [id, { name }]));
const BEFORE = named({ a: 'lisbon', b: 'madrid', c: 'porto', d: 'paris' });
const AFTER = named({ a: 'lis', b: 'porto', c: 'paris', d: 'madrid' });
const REQUESTS = {
  ends: { from: 'lisbon', to: 'paris' },
  via: { via: ['porto'] },
  exclude: { exclude: { nodes: ['madrid'] } },
  partner: { disjoint: 'link', partner: { to: 'porto' } },
  colour: { affinity: { excludeAny: ['red'] } },
};
const WAYS = ['abd', 'acd', 'acd', 'abd ac', 'acd'];
const withRed = (bit) => ({ inventory: { adminGroups: { red: bit } } });

test('names that pass to other routers and colours move no LSP, in a change, a repair or an import', async () => {
  const { create, call, ted, way } = await lspService(networkOf(DIAMOND, BEFORE, withRed(3)));
  for (const [name, request] of Object.entries(REQUESTS)) await create(name, 1, request);
  const renamed = networkOf(DIAMOND, AFTER, withRed(4));
  ted.edit({ nodes: renamed.nodes, adminGroupNames: renamed.adminGroupNames });
  const change = Object.keys(REQUESTS).map((id) => ({ id, patch: { bandwidth: 2, ...REQUESTS[id] } }));
  expect((await call('POST', '/v1/lsps/batch', { change })).body.changed[1].request.via).toEqual(['porto']);
  expect(Object.keys(REQUESTS).map(way)).toEqual(WAYS);

  const copy = await lspService(renamed);
  const { lsps } = (await call('GET', '/v1/lsp-export')).body;
  await copy.call('POST', '/v1/lsp-import', { format: 1, lsps: lsps.map((lsp) => ({ ...lsp, routes: [] })) });
  expect(Object.keys(REQUESTS).map(copy.way)).toEqual(WAYS);
});

test('a tail that has left is not replaced by the router with the default route', async () => {
  const document = JSON.parse(JSON.stringify(documentOf(DIAMOND)).replaceAll('"d"', '"192.0.2.4"'));
  document.nodes.find(({ id }) => id === 'b').prefixes = [{ prefix: '0.0.0.0/0', kind: 'external' }];
  const { create, ted, lsps, way } = await lspService(snapshotOf(document));
  await create('router', 1, { to: '192.0.2.4' });
  await create('beyond', 1, { to: '198.51.100.1' });
  ted.edit({ removedNodes: ['192.0.2.4'], removedLinks: ['bd', 'db', 'cd', 'dc'] });
  await until(() => lsps.byName('router').revision > 1);
  expect([way('router'), way('beyond')]).toEqual(['down', 'ab']);
});

const withoutIds = ({ nodes, links }) => ({
  nodes,
  links: links.map((link) => ({ ...link, id: undefined, reverse: undefined })),
});

test("a link's generated id depends on no other link, and is no other's", () => {
  const idsOf = (nodes, links) =>
    [...snapshotOf({ nodes: nodes.map((id) => ({ id })), links }).links].map(({ id }) => id);
  const nodes = ['a', 'b', 'a_b', 'b_b', '東', '西'];
  const links = [
    ['a', 'b'],
    ['a_b', 'b'],
    ['a', 'b_b'],
    ['a', '東'],
    ['a', '西'],
  ].map(([from, to]) => ({ from, to }));
  links.push({ from: 'a', to: 'b', localAddress: '10.0.0.1' }, { from: 'a', to: 'b', localId: 7 });
  expect(links.flatMap((link) => idsOf(nodes, [link])).sort()).toEqual(idsOf(nodes, links).sort());
});

test('what the first release stored keeps its links and routers, though the document has changed since', async () => {
  const data = scratch();
  const start = (links, nodes) =>
    serve(['--data', data, '--load', scratchFile('t.json', JSON.stringify(withoutIds(documentOf(links, nodes))))]);
  const first = await start(DIAMOND, BEFORE);
  await until(async () => (await first.get('/v1/history')).items.length > 0);
  const create = (name, more) => first.post('/v1/lsps', { name, from: 'a', to: 'paris', bandwidth: '1G', ...more });
  await create('link', { exclude: { links: ['a_b'] } });
  await create('node', REQUESTS.exclude);
  await first.stop();
  const store = new Sqlite(join(data, 'cairn.db'));
  store.exec(`update lsps set json =
    replace(replace(replace(json_remove(json, '$.pins'), 'a_b"', 'a_b_0"'), 'a_c"', 'a_c_4"'), 'c_d"', 'c_d_6"')`);
  store.close();

  const second = await start({ yz: {}, ...DIAMOND }, AFTER);
  await until(async () => (await second.get('/v1/lsps')).items.every(({ pins }) => pins));
  expect(await second.post('/v1/lsps/reoptimize', {})).toEqual({ moved: [] });
  const kept = { revision: 1, to: 'd', paths: [{ links: ['a_c', 'c_d'] }] };
  expect((await second.get('/v1/lsps')).items).toMatchObject([kept, kept]);
  expect((await second.get('/v1/lsps/node/history')).items).toHaveLength(1);

  const released = { from: 'a', to: 'd', exclude: { links: ['a_b_0'] } };
  expect((await second.post('/v1/paths', released)).paths).toMatchObject(kept.paths);
  const old = { name: 'old', from: 'a', to: 'd', routes: [['a_c_4', 'c_d_6']] };
  await second.post('/v1/lsp-import', { format: 1, lsps: [old] });
  expect(await second.get('/v1/lsps/old')).toMatchObject(kept);
});
