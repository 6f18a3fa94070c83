// Router output against a capture of the same moment, and against what the routers computed from it.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { pathRequestSchema } from '../../src/paths/request.js';
import { routingOf } from '../../src/routing/routing.js';
import { linksOf, load, paste, TE_FIELDS } from '../show/support.js';
import { shared } from '../support/cairn.js';

const show = (name) => shared(`imports/show/${name}`);
const oracle = (name) => readFileSync(shared(`imports/oracles/${name}`), 'utf8');

describe("the lab's output and its capture", () => {
  const ADDRESSED = ['igpMetric', 'localAddress'];
  const ALL = [...ADDRESSED, ...TE_FIELDS];
  let captured;
  beforeAll(async () => void (captured = await load(shared('imports/captures/frr-lab/lab.pcap'))));
  /** BIRD, on the LAN, speaks no IS-IS. */
  const inIsis = ({ nodes, links }) => ({
    nodes,
    links: links.filter(({ from, to }) => ![from, to].includes('10.255.0.6')),
  });
  const offLan = (links) => links.filter(({ to }) => !to.startsWith('LAN'));

  test.each([
    [['frr-ospf/lab-router.txt', 'frr-ospf/lab-network.txt', 'frr-ospf/lab-opaque-area.txt'], ALL],
    [['frr-ospf/lab-opaque-area.txt', 'frr-ospf/lab-router.txt'], ALL],
    [
      ['frr-ospf/lab-router.json', 'frr-ospf/lab-network.json', 'frr-ospf/lab-opaque-area.json'],
      [...ADDRESSED, 'teMetric', 'maxBandwidth'],
    ],
    [['bird/lab-state.txt'], ['igpMetric']],
    [['bird/lab-topology.txt'], ['igpMetric']],
  ])('%s', async (files, fields) => {
    const printed = await load(...files.map(show));
    expect(linksOf(printed, fields)).toEqual(linksOf(captured, fields));
    expect(printed.inactiveLinks).toEqual([]);
  });

  test.each([
    [['frr-isis/lab-detail.txt']],
    [['frr-isis/lab-detail.txt', 'frr-isis/lab-hostname.txt']],
    [['frr-isis/lab-detail.json', 'frr-isis/lab-detail.txt']],
    [['frr-ted/lab-isis.txt']],
    [['frr-ted/lab-isis.json']],
  ])('%s', async (files) => {
    const printed = await load(...files.map(show));
    expect(linksOf(printed, ALL)).toEqual(linksOf(inIsis(captured), ALL));
    const routers = ({ nodes }) =>
      nodes
        .flatMap(({ id, name, systemId }) => (systemId ? { id, name, systemId } : []))
        .sort((a, b) => a.id.localeCompare(b.id));
    expect(routers(printed)).toEqual(routers(captured));
  });

  test.each(['frr-ted/lab-ospf.txt', 'frr-ted/lab-ospf.json'])('%s, but for the LAN that it lacks', async (file) => {
    const printed = await load(show(file));
    const fields = [...ALL, 'remoteAddress'];
    expect(linksOf(printed, fields)).toEqual(offLan(linksOf(captured, fields)));
    expect(printed.warnings).toEqual([expect.stringContaining('FRR leaves LANs out')]);
  });

  test('all of it at once, with the capture, is still one network', async () => {
    const files = [
      'frr-ospf/lab-router.txt',
      'frr-ospf/lab-network.txt',
      'frr-isis/lab-detail.txt',
      'frr-ted/lab-isis.json',
      'frr-ted/lab-ospf.txt',
      'bird/lab-state.txt',
    ];
    const all = await load(shared('imports/captures/frr-lab/lab.pcap'), ...files.map(show));
    expect(linksOf(all, ALL)).toEqual(linksOf(captured, ALL));
  });
});

test("Junos's TE database is the same as text and as JSON", async () => {
  const [text, json] = await Promise.all(
    ['txt', 'json'].map((form) => load(show(`junos-ted/nanog-5-routers.${form}`))),
  );
  expect([json.nodes, json.links]).toEqual([text.nodes, text.links]);
});

test("no path costs more than FRR's CSPF found", async () => {
  const { snapshot } = await load(show('frr-ted/topotest-cspf.json'));
  const METRICS = { metric: ['igp', 'igp'], 'te-metric': ['te', 'te'], delay: ['delay', 'delayUs'] };
  const found = oracle('frr-cspf/requests.tsv')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'))
    .flatMap(([from, to, goal, reservation, answer]) => {
      const cost = /Cost: (\d+)/.exec(oracle(`frr-cspf/${answer}`))?.[1];
      return cost ? { from, to, goal, reservation, cost: Number(cost) } : [];
    });
  expect(found).toHaveLength(8);
  for (const { from, to, goal, reservation, cost } of found) {
    const [objective, metric] = METRICS[goal.split(' ')[0]];
    const [, priority = 7, bytes = 0] = reservation ? reservation.split(' ').map(Number) : [];
    const { paths } = computePath(
      snapshot,
      pathRequestSchema.parse({ from, to, objective, priority, bandwidth: 8 * bytes }),
    );
    expect(paths[0]?.metrics[metric], `${from} to ${to} by ${goal}`).toBeLessThanOrEqual(cost);
  }
});

/** The spine uses its link to the H3C router in no algorithm, as disagreements.tsv shows, so not for transit either. */
const DISPUTED_HOP = '20.30.120.120';

/** Arista's "show isis flex-algo path detail", for IPv4. A path's ID is its instance's base plus the algorithm. */
function aristaPaths(name) {
  const [ipv4] = oracle(`arista-eantc/${name}/show-isis-flex-algo-path-detail.txt`).split('Flex algo paths for IPv6');
  return ipv4
    .split(/^Destination: /m)
    .slice(1)
    .map((text) => ({
      destination: text.split('\n')[0].trim(),
      algorithm: /Path ID: (\d+)/.exec(text)[1] % 256,
      metric: Number(/^Metric: (\d+)/m.exec(text)?.[1]) || undefined,
      nextHops: [...text.matchAll(/^(\d+\.\d+\.\d+\.\d+) +\S/gm)].map(([, address]) => address).sort(),
    }));
}

test.each([
  ['2024-flexalgo-130', 'PE31-J2-171'],
  ['2024-flexalgo-tilfa', 'PE31-J2-171'],
  ['2025-srlg-spine', 'Spine3-Q2A-30'],
  ['2025-option-c', 'PE32-Q2C-32'],
  ['2025-unreachable', 'PE32-Q2C-32'],
])("flexible algorithms give Arista's own metrics and next hops on %s", async (name, hostname) => {
  // The router's paths are those of its first instance.
  const [, instance] = readFileSync(show(`arista-isis/eantc-${name}.txt`), 'utf8').split(/(?=IS-IS Instance)/);
  const { snapshot, nodes } = await paste(instance);
  const router = nodes.find((node) => node.name?.endsWith(hostname));
  const disputed = oracle('arista-eantc/disagreements.tsv');
  const paths = aristaPaths(name).filter(
    ({ destination, algorithm }) => !disputed.includes(`${name}\t${destination}\t${algorithm}\t`),
  );
  const ours = paths.map(({ destination, algorithm }) => {
    const far = nodes.find((node) => [node.name, node.systemId].includes(destination));
    const own = far.segmentRouting?.prefixSids?.find(
      (sid) => sid.algorithm === algorithm && sid.node && !sid.prefix.includes(':'),
    );
    const route = [...routingOf(snapshot).routesOf(router.id, algorithm)].find(({ prefix }) => prefix === own?.prefix);
    const isReached = route?.nextHops.length > 0;
    // The router's metric is that to the node, without the prefix's own.
    const metric = isReached
      ? route.metric - far.prefixes.find(({ prefix }) => prefix === own.prefix).metric
      : undefined;
    return {
      destination,
      algorithm,
      metric,
      nextHops:
        route?.nextHops
          .map(({ address }) => address)
          .filter((address) => address !== DISPUTED_HOP)
          .sort() ?? [],
    };
  });
  expect(ours).toEqual(paths);
  expect(paths.some(({ metric }) => metric)).toBe(true);
});

test('the LSPs that Arista marks U are those of the unreachable routers', async () => {
  const file = show('arista-isis/eantc-2025-unreachable.txt');
  const marked = [...readFileSync(file, 'utf8').matchAll(/^ U +(\S+)\.00-00/gm)].map(([, name]) => name);
  const { nodes } = await load(file);
  expect(
    nodes
      .filter(({ reachable }) => !reachable)
      .map(({ name, systemId }) => name ?? systemId)
      .sort(),
  ).toEqual([...new Set(marked)].sort());
});

test.each(['holo-isis-narrow', 'holo-isis-sr', 'holo-ospfv2-sr'])(
  "%s gives the router's own IPv4 routes",
  async (name) => {
    const file = show(`ietf-yang/${name}.json`);
    const [protocol] = JSON.parse(readFileSync(file, 'utf8'))['ietf-routing:routing']['control-plane-protocols'][
      'control-plane-protocol'
    ];
    const theirs = (protocol['ietf-isis:isis'] ?? protocol['ietf-ospf:ospf'])['local-rib'].route.filter(
      (route) => !route.prefix.includes(':') && route['next-hops']?.['next-hop'].some((hop) => hop['next-hop']),
    );
    const { snapshot, nodes } = await load(file);
    const ourRoutes = (node) =>
      new Map([...routingOf(snapshot).routesOf(node.id)].map((route) => [route.prefix, route]));
    const summaries = nodes
      .filter(({ kind }) => kind === 'router')
      .map(ourRoutes)
      .map((routes) =>
        theirs.map(({ prefix }) => [prefix, routes.get(prefix)?.metric, routes.get(prefix)?.nextHops.length]),
      );
    // The state does not say which router it is of.
    expect(summaries).toContainEqual(
      theirs.map((route) => [route.prefix, route.metric, route['next-hops']['next-hop'].length]),
    );
    expect(theirs.length).toBeGreaterThan(4);
  },
);
