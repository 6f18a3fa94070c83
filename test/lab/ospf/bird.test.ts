// BIRD as a second peer: both versions, both address families, and a large database.
import { beforeAll, expect, test } from 'vitest';
import { startLab } from '../../support/lab.js';
import { birdOspf, eventually, inSync, LINK, problemOf, routersOf, sourceWhen } from './support.js';

const EXTERNAL_ROUTES = 100_000;
let lab;

beforeAll(async () => {
  const interfaces = { l1: 'type ptp; cost 7;', tap1: 'wait 2;', tap2: 'type ptp;' };
  const families = [
    birdOspf('v2 two', interfaces),
    birdOspf('v3 four', interfaces),
    birdOspf('v3 six', { tap2: 'type ptp;' }, { channel: 'ipv6 {};' }),
  ];
  const routes = Array.from(
    { length: EXTERNAL_ROUTES },
    (_, n) => `route 100.${64 + (n >> 16)}.${(n >> 8) & 255}.${n & 255}/32 blackhole;`,
  );
  const large = [
    `protocol static many { ipv4; ${routes.join('\n')} }`,
    birdOspf('v2', { tap3: 'type ptp;' }, { channel: 'ipv4 { export all; };' }),
  ];
  lab = await startLab({
    routers: 3,
    links: [LINK],
    taps: [{ router: 1 }, { router: 1 }, { router: 3 }],
    bird: { 1: families, 2: families, 3: large },
  });
});

test.each([
  ['OSPFv2', '--ospf', 'two'],
  ['OSPFv3 with the IPv4 family', '--ospfv3', 'four'],
])('%s on a LAN', async (_, flag, protocol) => {
  const cairn = await lab.serve([flag, 'tap1']);
  const request = { from: '10.255.0.1', to: '10.255.0.2', objective: 'igp' };
  const path = await eventually(async () => (await cairn.post('/v1/paths', request)).paths[0]);
  expect(path.metrics.igp).toBe(7);
  expect(await routersOf(cairn)).toEqual(['10.255.0.1', '10.255.0.2']);
  await eventually(async () =>
    /10\.9\.1\.100\s+0\s+Full\/Other/.test(await lab.birdc(1, `show ospf neighbors ${protocol}`)),
  );

  const origins = [...(await lab.birdc(1, `show ospf lsadb ${protocol}`)).matchAll(/^ [\da-f]{4} +\S+ +(\S+)/gm)];
  expect(new Set(origins.map(([, id]) => id))).toEqual(new Set(['10.255.0.1', '10.255.0.2']));
  await cairn.stop();
});

test('OSPFv3 joins both address families on a link, each with its own database', async () => {
  const cairn = await lab.serve(['--ospfv3', 'tap2']);
  await sourceWhen(cairn, 'ospfv3:tap2', ({ neighbors }) => `${neighbors.map(({ state }) => state)}` === 'full,full');
  const { items } = await cairn.get('/v1/lsdb');
  expect(new Set(items.map(({ database }) => database)).size).toBe(2);
  await cairn.stop();
});

test('a configured instance ID that the router does not use is named', async () => {
  const cairn = await lab.serve([], { config: { ospfv3: [{ interface: 'tap1', instanceId: 0 }] } });
  expect((await problemOf(cairn, 'ospfv3:tap1', /instance/)).problem).toMatch(/it uses instance ID 64, and Cairn 0/);
  await cairn.stop();
});

test('100,000 LSAs are loaded, and then withdrawn at once, over one unbroken adjacency', async () => {
  const TAP = 'ospfv2:tap3';
  const cairn = await lab.serve(['--ospf', 'tap3']);
  const hasExternals = async () => (await cairn.get('/v1/lsdb?limit=3')).items.length === 3;
  await inSync(cairn, TAP);
  await sourceWhen(cairn, TAP, ({ counters }) => counters.lsasReceived > EXTERNAL_ROUTES);
  expect(await hasExternals()).toBe(true);

  await lab.birdc(3, 'disable many');
  await eventually(async () => !(await hasExternals()));
  expect((await inSync(cairn, TAP)).counters).toMatchObject({ synchronizations: 1, adjacenciesLost: 0 });
});
