import { expect, test } from 'vitest';
import { cairn, fixture, scratch, scratchFile, serve, until } from '../support/cairn.js';
import { documentOf } from './support.js';

const capture = fixture('captures/six-failure.pcap');

test('six-failure.pcap can be stepped through on its own clock', async () => {
  const { get, post } = await serve(['--load', capture]);
  const versions = (await get('/v1/links/10.0.4.1/history')).items;
  const rise = versions.findLastIndex(({ link }) => link?.delayUs === 7000);
  expect(versions[rise + 1].link.delayUs).toBe(1000);

  const at = versions[rise].time;
  const justBefore = new Date(Date.parse(at) - 1).toISOString();
  const delayAt = async (time) =>
    (await post('/v1/paths', { from: '10.255.0.1', to: '10.255.0.3', objective: 'hops', at: time })).paths[0].metrics
      .delayUs;
  expect([await delayAt(justBefore), await delayAt(at)]).toEqual([1000, 7000]);
  expect((await cairn(['diff', '--load', capture, '--since', justBefore, '--until', at])).stdout).toMatch(
    /delayUs +1000 +7000/,
  );

  const all = (await get('/v1/history')).items;
  expect((await get(`/v1/history?limit=2&cursor=${(await get('/v1/history?limit=2')).next}`)).items).toEqual(
    all.slice(2, 4),
  );
  expect((await get('/v1/topology?at=2001-01-01T00:00:00Z')).detail).toContain(`begins at ${all.at(-1).time}`);
});

test('the stored history outlives a restart, and a loaded capture adds nothing to it', async () => {
  const data = scratch();
  const start = (file) => serve(['--load', file, '--data', data]);
  const withMetric = (teMetric) => scratchFile('line.json', JSON.stringify(documentOf({ ad: { teMetric } })));
  const momentsOf = (server, count) => until(async () => (await server.get('/v1/history')).items.length === count);

  const first = await start(withMetric(10));
  await momentsOf(first, 1);
  await first.stop();
  await (await start(capture)).stop();
  const second = await start(withMetric(20));
  await momentsOf(second, 2);
  expect((await second.get('/v1/links/ad/history')).items.map(({ link }) => link.teMetric)).toEqual([20, 10]);
});
