// GoBGP as the controller that takes our BGP-LS.
import { beforeAll, expect, test } from 'vitest';
import { serveBgpLs } from '../support/bgp-ls.js';
import { fixture, until } from '../support/cairn.js';
import { gobgpNeighbor, startGobgp } from '../support/gobgp.js';
import { checkPaths } from '../support/lab.js';

const SIX = fixture('captures/six-ospf.pcap');
let gobgp;

beforeAll(async () => {
  const peers = { '127.0.0.2': 65000, '127.0.0.3': 4_200_000_000, '127.0.0.4': 65000 };
  gobgp = await startGobgp(Object.entries(peers).map(([address, asn]) => gobgpNeighbor(address, asn)));
});

const peer = (localAddress, direction) => [
  { address: '127.0.0.1', port: gobgp.port, asn: 65000, localAddress, [direction]: true },
];

test.each([
  ['OSPF, over iBGP', SIX, '127.0.0.2', 65000],
  ['IS-IS, over iBGP', fixture('captures/six-isis.pcap'), '127.0.0.4', 65000],
  ['a document, over eBGP', fixture('topologies/six.json'), '127.0.0.3', 4_200_000_000],
])('gobgpd lists every node, link and prefix of %s, and none once Cairn has stopped', async (_, file, address, asn) => {
  gobgp.log = '';
  const cairn = await serveBgpLs({ asn, routerId: '192.0.2.1', peers: peer(address, 'export') }, ['--load', file]);
  const { nodes, links } = await cairn.get('/v1/topology');
  const prefixes = nodes.flatMap((node) => node.prefixes ?? []);
  const listed = await until(async () => {
    const all = await gobgp.routes();
    return all.length >= nodes.length + links.length + prefixes.length && all;
  });
  const named = (kind, pattern) =>
    listed.flatMap(([name]) => (name.includes(`{ ${kind}`) ? pattern.exec(name)[1] : [])).sort();
  expect(named('NODE', /(.*)/)).toHaveLength(nodes.length);
  expect(named('LINK', /LINK: (\S+)}/)).toEqual(
    links.map((link) => `${link.localAddress ?? 'UNKNOWN'}->${link.remoteAddress ?? 'UNKNOWN'}`).sort(),
  );
  expect(named('PREFIX', /PREFIX: \[(.*)]/)).toEqual(prefixes.map(({ prefix }) => prefix).sort());
  // Its table shows no attributes, but its log has them as it decoded them.
  await until(() => gobgp.log.split('default_te_metric').length > links.filter((link) => link.teMetric).length);
  for (const link of links.filter((each) => each.localAddress)) {
    const line = gobgp.log.split('\n').find((each) => each.includes(`LINK: ${link.localAddress}-`));
    expect(JSON.parse(line).attributes.at(-1).link).toMatchObject({
      igp_metric: link.igpMetric,
      default_te_metric: link.teMetric,
      admin_group: link.adminGroups.reduce((mask, bit) => mask + 2 ** bit, 0),
      reservable_bandwidth: link.reservableBandwidth / 8,
    });
  }
  await cairn.stop();
  await until(async () => (await gobgp.routes()).length === 0);
});

test('a second Cairn that imports from the first passes check-paths', async () => {
  const peers = [{ address: '127.0.0.1', passive: true, export: true }];
  const first = await serveBgpLs({ routerId: '192.0.2.1', listen: '127.0.0.1:0', peers }, ['--load', SIX]);
  const second = await serveBgpLs({
    routerId: '192.0.2.2',
    peers: [{ address: '127.0.0.1', port: first.port, import: true }],
  });
  await until(async () => (await second.source('bgp-ls')).state === 'ready');
  expect(await checkPaths(second.url, 'six', 'six-full')).toContain('60 of 60 answers right, 0 topology differences');
});
