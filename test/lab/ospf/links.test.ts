// Kinds of link and area, each on its own tap.
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { startLab } from '../../support/lab.js';
import { eventually, frrState, inSync, isReady, LINK, problemOf, routersOf, sourceWhen } from './support.js';

const TIMERS = ['ip ospf hello-interval 1', 'ip ospf dead-interval 4'];
const NBMA = ['ip ospf network non-broadcast'];
let lab;

beforeAll(async () => {
  lab = await startLab({
    routers: 3,
    links: [LINK, { ...LINK, ends: [2, 3] }],
    taps: [
      { router: 1, area: 5 },
      { router: 1, broadcast: true, config: NBMA },
      { router: 2, broadcast: true, config: NBMA },
      { router: 1, broadcast: true, config: ['ip ospf network point-to-multipoint'] },
      { routers: [1, 2, 3] },
      { router: 1 },
      { router: 3 },
      { routers: [1, 3], broadcast: false },
    ],
    config: { 1: ['router ospf', ' area 5 stub'], 2: ['router ospf', ' neighbor 10.9.3.100 poll-interval 1'] },
  });
});

async function hearsAllRouters(settings) {
  const cairn = await lab.serve([], { config: { ospf: [settings] } });
  await inSync(cairn, `ospfv2:${settings.interface}`);
  await eventually(async () => (await routersOf(cairn)).length === 3);
  return cairn;
}

describe.concurrent('Cairn synchronises', () => {
  test('in a stub area', async ({ expect }) => {
    const cairn = await lab.serve(['--ospf', 'tap1']);
    expect((await inSync(cairn, 'ospfv2:tap1')).area).toBe('0.0.0.5');
    await cairn.stop();
  });

  test.each([
    [
      'with a unicast neighbour that it calls',
      { interface: 'tap2', neighbors: ['10.9.2.1'], helloSeconds: 1, deadSeconds: 4 },
    ],
    ['with a unicast neighbour that calls it', { interface: 'tap3' }],
    ['on a point-to-multipoint link', { interface: 'tap4' }],
  ])('%s', async (_, settings) => {
    await (await hearsAllRouters(settings)).stop();
  });

  test('over a VXLAN tunnel that appears later, where the router has the smaller MTU', async () => {
    const cairn = await lab.serve(['--ospf', 'vx0']);
    await problemOf(cairn, 'ospfv2:vx0', /there is no interface vx0/);
    const tunnel = (host, peer, mtu) =>
      `ip link add vx0 mtu ${mtu} up type vxlan id 1 remote 10.9.6.${peer} dstport 4789; ip address add 10.8.0.${host}/24 dev vx0`;
    await Promise.all([lab.sh(1, tunnel(1, 100, 1300)), lab.sh('pce', tunnel(100, 1, 1400))]);
    await lab.configure(1, 'interface vx0', 'ip ospf network point-to-point', ...TIMERS, 'ip ospf area 0');
    await inSync(cairn, 'ospfv2:vx0');
    await cairn.stop();
  });

  test('over an unnumbered layer-3 tunnel', async () => {
    const ends = [
      [3, '10.255.0.3', '10.9.7.100'],
      ['pce', '192.0.2.1', '10.9.7.3'],
    ];
    for (const [place, address] of ends) {
      await lab.sh(place, `ip tuntap add tun0 mode tun; ip address add ${address}/32 dev tun0; ip link set tun0 up`);
    }
    for (const [place, , peer] of ends)
      lab.spawn(place, ['python3', join(import.meta.dirname, 'tunnel.py'), 'tun0', peer]);
    await lab.configure(3, 'interface tun0', 'ip ospf network point-to-point', ...TIMERS, 'ip ospf area 0');
    await (await hearsAllRouters({ interface: 'tun0' })).stop();
  });

  test("but not under a configured router ID that is another router's", async ({ expect }) => {
    const cairn = await lab.serve([], { config: { ospf: [{ interface: 'tap7', routerId: '10.255.0.1' }] } });
    await eventually(() => cairn.log().includes("another router has Cairn's router ID, 10.255.0.1"));
    await problemOf(cairn, 'ospfv2:tap7', /set another routerId/);
    expect(await isReady(cairn)).toBe(false);
    await cairn.stop();
  });

  test('but not on a point-to-point link that two routers already use', async ({ expect }) => {
    await eventually(async () => (await lab.vtysh(1, 'show ip ospf neighbor tap8')).includes('Full'));
    const cairn = await lab.serve(['--ospf', 'tap8']);
    const source = await sourceWhen(cairn, 'ospfv2:tap8', ({ counters }) => counters.packetsRefused > 4);
    expect(source.problem).toMatch(/point-to-point and taken/);
    expect(source.counters.packetsSent).toBe(0);
    await cairn.stop();
  });
});

test('on a LAN it is adjacent to the designated router and its backup, and is never elected', async () => {
  const cairn = await hearsAllRouters({ interface: 'tap5' });
  const statesAre = (expected) =>
    sourceWhen(cairn, 'ospfv2:tap5', ({ neighbors }) => `${neighbors.map(({ state }) => state).sort()}` === expected);
  const { neighbors } = await statesAre('2-way,full,full');
  const routerOf = ({ id }) => Number(id.split('.')[3]);
  const [first, second] = neighbors.filter(({ state }) => state === 'full').map(routerOf);
  const last = 6 - first - second;

  await lab.sh(first, 'ip link set tap5 down');
  await statesAre('full,full');
  await lab.sh(second, 'ip link set tap5 down');
  const { counters } = await statesAre('full');
  expect(counters.synchronizations).toBe(3);
  await eventually(async () => (await lab.vtysh(last, 'show ip ospf interface tap5')).includes('No backup'));
  expect(await frrState(lab, last, '10.9.5.100')).toBe('Full/DROther');
});
