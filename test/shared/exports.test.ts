import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cairn, fixture, scratchFile, shared } from '../support/cairn.js';

// ietf-te-types holds identities that the topology's defaults use, so it must be implemented first.
const modules = ['ietf-te-types@', 'ietf-network@', 'ietf-network-topology@', 'ietf-te-topology@'].map((name) =>
  shared(`yang/${readdirSync(shared('yang')).find((file) => file.startsWith(name))}`),
);
const yanglint = (json) =>
  execFileSync(
    'yanglint',
    ['-p', shared('yang'), '-t', 'data', '-f', 'json', ...modules, scratchFile('te.json', json)],
    { stdio: 'pipe' },
  );

function awkwardNetwork() {
  const network = JSON.parse(readFileSync(fixture('topologies/six.json')));
  const descriptor = (type, encoding) => ({ type, encoding, maxLspBandwidth: Array(8).fill(1e10) });
  network.nodes[0].name = 'a"b\\c\u0001<&lt;';
  Object.assign(network.links[0], {
    adminGroups: [0, 31, 40],
    protection: ['shared', 'dedicated-1+1'],
    switchingCapabilities: [
      descriptor('lsc', 'lambda'),
      descriptor('lsc', 'lambda'),
      descriptor('psc-2', 'packet'),
      descriptor(9, 9),
    ],
  });
  network.inactiveLinks = ['10.255.0.5', 'nobody'].map((to) => ({ from: '10.255.0.1', to, reason: 'one-way' }));
  return scratchFile('awkward.json', JSON.stringify(network));
}

const exported = async (source, format) => (await cairn(['topology', ...source, '--format', format])).stdout;

test.each([
  ['geant', () => ['--load', shared('topologies/geant.json')], 122],
  ['an awkward network', () => ['--load', awkwardNetwork()], 21],
])('yanglint accepts the IETF export of %s, and the ends of every link exist', async (_, source, count) => {
  const [network] = JSON.parse(yanglint(await exported(source(), 'ietf-te')))['ietf-network:networks'].network;
  const points = new Map(
    network.node.map((node) => [
      node['node-id'],
      node['ietf-network-topology:termination-point']?.map((point) => point['tp-id']) ?? [],
    ]),
  );
  expect(network['ietf-network-topology:link']).toHaveLength(count);
  for (const { source, destination } of network['ietf-network-topology:link']) {
    expect(points.get(source['source-node'])).toContain(source['source-tp']);
    expect([...points.get(destination['dest-node']), undefined]).toContain(destination['dest-tp']);
  }
});

test('bandwidth is in bytes, groups are as advertised, and yanglint can tell a bad value', async () => {
  const json = await exported(['--load', awkwardNetwork()], 'ietf-te');
  const [link] = JSON.parse(json)['ietf-network:networks'].network[0]['ietf-network-topology:link'];
  expect(link['ietf-te-topology:te']['te-link-attributes']).toMatchObject({
    'administrative-group': '80:00:00:01:00:00:01:00',
    'max-resv-link-bandwidth': { 'te-bandwidth': { generic: '125000000' } },
    'link-protection-type': 'ietf-te-types:link-protection-1-plus-1',
  });
  expect(() => yanglint(json.replace('"125000000"', '"lots"'))).toThrow();
});

test("Graphviz reads the DOT export, and a router's name stays text", async () => {
  const drawn = JSON.parse(
    execFileSync('dot', ['-Tjson'], { input: await exported(['--load', awkwardNetwork()], 'dot') }),
  );
  expect([drawn.objects.length, drawn.edges.length]).toEqual([7, 20]);
  expect(drawn.objects[0]._ldraw_.at(-1).text).toBe('a"b\\c\ufffd<&lt;');
});
