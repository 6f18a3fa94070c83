// Three areas: the backbone over a LAN with MD5, a normal area, and an NSSA.
import { beforeAll, expect, test } from 'vitest';
import { checkPaths, startLab } from '../../support/lab.js';
import { eventually, frrState, isReady, MD5_KEY, problemOf } from './support.js';

let lab, cairn;

beforeAll(async () => {
  lab = await startLab('areas');
  const config = { ospf: [{ interface: 'tap1', keys: [MD5_KEY] }] };
  cairn = await lab.serve(['--ospf', 'tap1', '--ospf', 'tap2', '--ospf', 'tap3'], { config });
});

test('each area is learnt, and the paths across them are the best', async () => {
  await eventually(() => checkPaths(cairn.url, 'areas'));
  await checkPaths(cairn.url, 'areas', 'areas');
  await checkPaths(cairn.url, 'areas', 'areas-full');
  const { items } = await cairn.get('/v1/sources');
  expect(items.map(({ name, area, state }) => [name, area, state])).toEqual([
    ['tap1', '0.0.0.0', 'ready'],
    ['tap2', '0.0.0.1', 'ready'],
    ['tap3', '0.0.0.2', 'ready'],
  ]);
  expect(await frrState(lab, 1, '10.9.1.100')).toBe('Full/DROther');
});

test('a lost area keeps its topology, marked stale, until it is back', async () => {
  await lab.sh('pce', 'ip link set tap3 down');
  await problemOf(cairn, 'ospfv2:tap3', /tap3 is down/);
  const answer = await eventually(async () => {
    const found = await cairn.post('/v1/paths', { from: '10.255.0.5', to: '10.255.0.7' });
    return found.stale && found;
  });
  expect(answer.status).toBe('found');
  expect(await isReady(cairn)).toBe(false);
  await checkPaths(cairn.url, 'areas');

  await lab.sh('pce', 'ip link set tap3 up');
  await eventually(async () => (await isReady(cairn)) && !(await cairn.get('/v1/topology')).stale);
});
