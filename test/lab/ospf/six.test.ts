// The six-router network, heard live over both versions of OSPF.
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../../support/cairn.js';
import { checkPaths, labDescription, startLab } from '../../support/lab.js';
import { eventually, inSync, PASSIVE, recordSent, reviewSent } from './support.js';

const TRAILER_KEY = { id: 3, algorithm: 'hmac-sha-256', secret: 'trailer-key' };
const ROUTERS = [1, 2, 3, 4, 5, 6];
let lab, stopRecording, cairn;

beforeAll(async () => {
  const trailer = ['ipv6 ospf6 authentication key-id 3 hash-algo hmac-sha-256 key trailer-key'];
  const taps = [{ router: 1 }, { router: 6, config: trailer }];
  lab = await startLab({ ...labDescription('six'), protocols: ['ospf', 'ospf6'], daemons: {}, taps });
  stopRecording = await recordSent(lab);
  cairn = await lab.serve(['--ospf', 'tap1']);
});

test('OSPFv2 gives the known topology and the best paths', async () => {
  await eventually(() => checkPaths(cairn.url, 'six'));
  await checkPaths(cairn.url, 'six', 'six');
  await checkPaths(cairn.url, 'six', 'six-full');
  expect(JSON.stringify(await cairn.get('/v1/topology'))).not.toContain('10.9.1.100');
});

describe('OSPFv3 gives the same links and IGP metrics', () => {
  const shapeOf = async (service) => {
    const { nodes, links } = await service.get('/v1/topology');
    const nameOf = (id) => (nodes.find((node) => node.id === id).kind === 'network' ? 'lan' : id);
    return links.map(({ from, to, igpMetric }) => `${nameOf(from)} ${nameOf(to)} ${igpMetric}`).sort();
  };

  test.each([
    ['without authentication', 'tap1', undefined],
    ['with the trailer', 'tap2', [TRAILER_KEY]],
  ])('%s', async (_, name, keys) => {
    const listener = await lab.serve([], { config: { ospfv3: [{ interface: name, keys }] } });
    await inSync(listener, `ospfv3:${name}`);
    const expected = await shapeOf(cairn);
    expect(expected).toHaveLength(20);
    await expect.poll(() => shapeOf(listener), { timeout: 60_000 }).toEqual(expected);
  });
});

test('no router holds an LSA from Cairn', async () => {
  for (const router of ROUTERS) {
    const lists = await lab.vtysh(router, 'show ip ospf database detail', 'show ipv6 ospf6 database detail');
    const origins = new Set([...lists.matchAll(/Advertising Router: (\S+)/g)].map(([, id]) => id));
    expect([...origins].sort()).toEqual(ROUTERS.map((n) => `10.255.0.${n}`));
  }
});

describe('a change reaches the API within a second of being flooded', () => {
  const linkFrom = async (address) =>
    (await cairn.get('/v1/topology')).links.find(({ localAddress }) => localAddress === address);

  /** From the first update on our wire that matches `lsaPattern`, until `isVisible`. */
  async function lagMs(change, lsaPattern, isVisible) {
    const tcpdump = lab.spawn('pce', ['tcpdump', '-i', 'tap1', '-ltt', '-nv', '--immediate-mode', 'ip proto 89']);
    let text = '';
    for (const stream of [tcpdump.stdout, tcpdump.stderr]) stream.on('data', (more) => (text += more));
    await until(() => text.includes('listening on'));
    await change();
    await until(isVisible, { intervalMs: 20 });
    const seenMs = Date.now();
    const update = await until(() =>
      text.split(/^(?=\d+\.\d+ IP)/m).find((packet) => packet.includes('LS-Update') && lsaPattern.test(packet)),
    );
    tcpdump.kill();
    return seenMs - 1000 * parseFloat(update);
  }

  test('bandwidth', async () => {
    const lag = await lagMs(
      () => lab.configure(2, 'interface l8', 'link-params', 'unrsv-bw 7 125000000'),
      /Advertising Router 10\.255\.0\.2,/,
      async () => (await linkFrom('10.0.8.2')).unreservedBandwidth[7] === 1e9,
    );
    expect(lag).toBeLessThan(1000);
  });

  test('a link failure', async () => {
    const lag = await lagMs(
      () => lab.sh(2, 'ip link set l3 down'),
      /Router LSA \(1\), LSA-ID: 10\.255\.0\.[26]/,
      async () => !(await linkFrom('10.0.3.2')) && !(await linkFrom('10.0.3.6')),
    );
    expect(lag).toBeLessThan(1000);
  });
});

test('tshark finds nothing wrong in what Cairn sent, and no update', async () => {
  expect(reviewSent(await stopRecording())).toEqual(PASSIVE);
});
