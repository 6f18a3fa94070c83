// What happens to a live IS-IS adjacency in real life. Each test has a small network of its own.
import { describe, expect, test } from 'vitest';
import { startLab } from '../support/lab.js';
import { eventually, isReady, neighborsOn, originatorsIn, routersOf, sourceOf } from './isis-support.js';

const LINK = { ends: [1, 2], igp: 10, te: 10, bandwidth: 1e9 };
const startPair = (description) => startLab({ routers: 2, protocols: ['isis'], links: [LINK], ...description });
const onBoth = (...lines) => ({ 1: lines, 2: lines });
const topologyOf = (cairn) => cairn.get('/v1/topology');
const hasLinks = (cairn, count) =>
  eventually(async () => (await isReady(cairn)) && (await topologyOf(cairn)).links.length === count);

describe.concurrent('live IS-IS', { timeout: 180_000 }, () => {
  test('follows changes, goes stale without its router, and recovers from restarts and a lost interface', async () => {
    const lab = await startPair({});
    const start = () => lab.serve([], { config: { isis: [{ interface: 'tap1', rejoinSeconds: 3 }] } });
    let cairn = await start();
    await hasLinks(cairn, 2);
    await lab.configure(2, 'interface l1', 'isis metric 77');
    await eventually(async () => (await topologyOf(cairn)).links.some(({ igpMetric }) => igpMetric === 77));
    await lab.configure(2, 'router isis 1', 'set-overload-bit');
    await eventually(async () => (await topologyOf(cairn)).nodes.some(({ overloaded }) => overloaded));

    await lab.sh('pce', 'ip link set tap1 down');
    await eventually(async () => (await topologyOf(cairn)).stale);
    await lab.sh('pce', 'ip link set tap1 up');
    await hasLinks(cairn, 2);

    await cairn.stop('SIGKILL');
    cairn = await start();
    await hasLinks(cairn, 2);

    await Promise.all([lab.stopRouter(1), lab.stopRouter(2)]);
    await eventually(async () => !(await isReady(cairn)));
    expect(await topologyOf(cairn)).toMatchObject({ stale: true, links: { length: 2 } });
    // Router 1 comes back alone, with lower sequence numbers: only its summary can tell that router 2 is gone.
    await lab.startRouter(1);
    await hasLinks(cairn, 0);
    expect([await routersOf(cairn), (await topologyOf(cairn)).stale]).toEqual([['r1'], false]);

    expect(await cairn.stop()).toBe(0);
    await eventually(async () => (await neighborsOn(lab, 1, 'tap1')).length === 0);
  });

  test('joins both levels and the IPv6 topology through 20 % loss and jumbo hellos, and shows no password', async () => {
    const lab = await startPair({
      taps: [{ router: 1, config: ['ipv6 router isis 1', 'isis hello-multiplier 20'] }],
      config: onBoth(
        'interface l1',
        ' ipv6 router isis 1',
        'router isis 1',
        ' is-type level-1-2',
        ' topology ipv6-unicast',
        ' area-password clear area-secret authenticate snp validate',
      ),
    });
    for (const place of [1, 'pce']) {
      await lab.sh(place, 'ip link set tap1 mtu 9000');
      const chain = 'chain in { type filter hook ingress device tap1 priority 0; numgen random mod 5 0 drop; }';
      await lab.sh(place, `echo 'table netdev loss { ${chain}; }' | nft -f -`);
    }
    const cairn = await lab.serve([], {
      config: { isis: [{ interface: 'tap1', areaKeys: [{ algorithm: 'simple', secret: 'area-secret' }] }] },
    });
    await hasLinks(cairn, 2);
    await eventually(async () =>
      (await topologyOf(cairn)).nodes.every(
        ({ areas, prefixes }) => areas.length === 2 && prefixes.some(({ prefix }) => prefix === '2001:db8:1::/64'),
      ),
    );
    expect((await topologyOf(cairn)).links).toHaveLength(2);
    const lsdb = JSON.stringify(await cairn.get('/v1/lsdb'));
    expect(lsdb).toContain('"algorithm":"simple"');
    for (const secret of ['area-secret', Buffer.from('area-secret').toString('hex')])
      expect(lsdb + cairn.log()).not.toContain(secret);
    expect(await originatorsIn(lab, 1)).toEqual(['r1', 'r2']);
  });

  test('is never elected on a LAN, even when the only router left has priority 0 and a lower address', async () => {
    const lab = await startPair({
      taps: [{ routers: [1, 2] }],
      config: { 2: ['interface tap1', ' isis priority 0'] },
    });
    await lab.sh('pce', 'ip link set tap1 address fe:ff:ff:ff:ff:ff');
    const cairn = await lab.serve(['--isis', 'tap1']);
    await eventually(
      async () => (await topologyOf(cairn)).nodes.some(({ kind }) => kind === 'network') && (await isReady(cairn)),
    );
    const stateAtRouter2 = async () =>
      (await neighborsOn(lab, 2, 'tap1')).filter((line) => line.includes('cfce.ffff.ffff'));
    expect(await eventually(async () => (await stateAtRouter2())[0])).toContain('Initializing');

    await lab.stopRouter(1);
    await eventually(async () => (await sourceOf(cairn, 'tap1')).problem?.includes('could elect Cairn as DIS'));
    expect((await stateAtRouter2()).join()).not.toContain('Up');
    expect(await lab.vtysh(2, 'show isis database detail r2.00-00')).not.toContain('Reachability: cfce');
  });

  test('says how to grant CAP_NET_RAW, and names a missing interface', async () => {
    const lab = await startLab({ routers: 0, taps: [] });
    const prefix = ['setpriv', '--bounding-set', '-net_raw', '--inh-caps', '-net_raw'];
    await expect(lab.serve(['--isis', 'tap1'], { prefix })).rejects.toThrow('AmbientCapabilities=CAP_NET_RAW');
    const cairn = await lab.serve(['--isis', 'tap1']);
    expect((await sourceOf(cairn, 'tap1')).problem).toContain('there is no interface tap1');
  });
});
