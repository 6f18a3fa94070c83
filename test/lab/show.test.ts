// What running routers print, against what the listener hears from them at the same moment.
import { describe, expect, test } from 'vitest';
import { linksOf, paste, TE_FIELDS } from '../show/support.js';
import { until } from '../support/cairn.js';
import { startLab } from '../support/lab.js';
import { birdOspf } from './ospf/support.js';

const eventually = (check) => until(async () => (await check(), true), { timeoutMs: 120_000, intervalMs: 2000 });
const FIELDS = ['igpMetric', 'localAddress', ...TE_FIELDS];
const LINKS = [
  {
    ends: [1, 2],
    igp: 10,
    te: 15,
    bandwidth: 1e9,
    groups: 2 ** 31 + 5,
    delay: 900,
    jitter: 40,
    loss: 3,
    residual: 8e8,
    reverse: { te: 16 },
  },
  { ends: [1, 2], igp: 20, te: 25, bandwidth: 1e10, unreserved: [8e9, 7e9, 6e9, 5e9, 4e9, 3e9, 2e9, 1e9] },
];
const routersOf = ({ nodes }, fields) =>
  nodes
    .filter(({ kind }) => kind === 'router')
    .sort((a, b) => a.id.localeCompare(b.id))
    .map((node) => fields.map((field) => (field === 'locators' ? node.srv6?.locators : node[field])));

/** Polls until the output has so many links and is what the listener has. */
function agree({ print, cairn, count, links, nodes = [] }) {
  return eventually(async () => {
    const [printed, heard] = [await paste(await print()), await cairn.get('/v1/topology')];
    expect(printed.warnings.filter((warning) => warning.includes('not understood'))).toEqual([]);
    expect(linksOf(printed, links)).toHaveLength(count);
    expect(linksOf(printed, links)).toEqual(linksOf(heard, links));
    expect(routersOf(printed, ['id', ...nodes])).toEqual(routersOf(heard, ['id', ...nodes]));
  });
}

const flexAlgorithms = (n) => [
  ...[
    'affinity-map red bit-position 0',
    'affinity-map far bit-position 40',
    'interface l2',
    ' ipv6 router isis 1',
    ' link-params',
    '  affinity red far',
    ' exit-link-params',
    'exit',
  ],
  ...[
    'segment-routing',
    ' srv6',
    '  locators',
    '   locator main',
    `    prefix fc00:0:${n}::/48`,
    '   exit',
    '  exit',
    ' exit',
    'exit',
  ],
  ...[
    'router isis 1',
    ' is-type level-1',
    ' flex-algo 128',
    '  dataplane sr-mpls',
    '  advertise-definition',
    `  priority ${n}`,
  ],
  ...['  prefix-metric', '  affinity exclude-any far', '  affinity include-any red', ' exit'],
  ...[
    ` segment-routing prefix 10.255.0.${n}/32 algorithm 128 index 10${n}`,
    ' segment-routing srv6',
    '  interface lo',
    '  locator main',
    ' exit',
    'exit',
  ],
];

describe.concurrent.each([
  ['8.4', undefined],
  ['10.3', 'trixie'],
])('FRR %s', (_, frr) => {
  const forms = frr ? ['', ' json'] : [''];

  test('OSPF with BIRD on a LAN', async () => {
    const lab = await startLab({
      frr,
      routers: 3,
      links: [...LINKS, { ends: [1, 2, 3], igp: 30, te: 35, bandwidth: 1e9 }],
      bird: { 3: [birdOspf('v2', { l3: 'cost 7; wait 2;' })] },
      config: { 2: ['router ospf', ' default-information originate always metric-type 1', 'exit'] },
    });
    const cairn = await lab.serve(['--ospf', 'tap1']);
    // The listener's own link is in the output alone, and leads nowhere.
    const types = ['router', 'network', 'external', 'opaque-area'];
    for (const form of forms) {
      const print = () => lab.vtysh(2, ...types.map((type) => `show ip ospf database ${type}${form}`));
      const links = [...FIELDS, 'remoteAddress', ...(frr ? ['adjacencySids'] : [])];
      await agree({ print, cairn, count: 7, links, nodes: ['segmentRouting', 'capabilities', 'prefixes'] });
    }
    await agree({ print: () => lab.birdc(3, 'show ospf state all'), cairn, count: 7, links: ['igpMetric'] });
    await lab.down();
  });

  test('IS-IS', async () => {
    const config = frr && { 1: flexAlgorithms(1), 2: flexAlgorithms(2) };
    const lab = await startLab({ frr, routers: 2, protocols: ['isis'], links: LINKS, config });
    const cairn = await lab.serve(['--isis', 'tap1']);
    const nodes = ['name', 'systemId', 'prefixes'];
    const show = (command) => () => lab.vtysh(2, `show isis ${command}`);
    const links = [...FIELDS, 'remoteAddress', 'adjacencySids'];
    await agree({
      print: show('database detail'),
      cairn,
      count: 4,
      links: [...links, 'applicationAttributes', 'srv6Sids'],
      nodes: [...nodes, 'segmentRouting', 'locators'],
    });
    if (frr)
      await agree({
        print: show('database detail json'),
        cairn,
        count: 4,
        links: [...links, 'srv6Sids'],
        nodes: [...nodes, 'locators'],
      });
    if (frr)
      expect((await paste(await show('database detail')())).links.map(({ adminGroups }) => adminGroups)).toContainEqual(
        [0, 40],
      );
    for (const form of [' detail', ' json'])
      await agree({ print: show(`mpls-te database${form}`), cairn, count: 4, links: FIELDS });
    await lab.down();
  });
});
