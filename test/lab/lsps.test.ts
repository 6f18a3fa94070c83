import { expect, test } from 'vitest';
import { createClient, streamEvents } from '../../api/client/index.js';
import { until } from '../support/cairn.js';
import { startLab } from '../support/lab.js';

const link = (ends, te) => ({ ends, igp: 10, te, bandwidth: 1e10 });

test('cutting a link does to the LSPs what its simulation foretold, and the events and the history tell of it', async () => {
  const lab = await startLab({ routers: 3, links: [link([1, 2], 10), link([2, 3], 10), link([1, 3], 50)] });
  const cairn = await lab.serve(['--ospf', 'tap1']);
  await until(
    async () => (await cairn.get('/v1/topology')).links.filter((each) => each.unreservedBandwidth).length === 6,
    { timeoutMs: 90_000 },
  );
  const create = (name, bandwidth, priority) =>
    cairn.post('/v1/lsps', { name, from: '10.255.0.1', to: '10.255.0.3', bandwidth, priority });
  const lsps = [await create('weak', '4G', 7), await create('strong', '5G', 1), await create('aside', '3G', 4)];
  expect(lsps.map(({ paths }) => paths[0].nodes.length)).toEqual([3, 3, 2]);

  const { id } = await cairn.post('/v1/simulations', { changes: { fail: { links: ['10.0.2.2'] } } });
  const foretold = await until(async () => (await cairn.get(`/v1/simulations/${id}`)).result);
  expect(Object.fromEntries(foretold.lsps.map(({ name, outcome }) => [name, outcome]))).toEqual({
    weak: 'lost',
    strong: 'moved',
  });
  await until(async () => (await cairn.get('/v1/links/10.0.2.2/history')).items[0].link.unreservedBandwidth);
  const before = new Date().toISOString();

  const happened = {};
  for await (const event of streamEvents(createClient({ baseUrl: cairn.url }), {
    signal: AbortSignal.timeout(60_000),
  })) {
    if (event.type === 'reset') await lab.sh(2, 'ip link set l2 down');
    if (event.type === 'lsp') happened[event.change.name] = event.change.links;
    if (Object.keys(happened).length === 2) break;
  }
  expect(happened).toEqual(Object.fromEntries(foretold.lsps.map(({ name, after }) => [name, after])));

  const hopsAt = async (at) =>
    (await cairn.post('/v1/paths', { from: '10.255.0.1', to: '10.255.0.3', at })).paths[0].metrics.hops;
  await until(async () => (await hopsAt(new Date().toISOString())) === 1);
  expect(await hopsAt(before)).toBe(2);
});
