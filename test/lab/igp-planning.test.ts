// Simulations and plans against what FRR does when the change is really made. Three areas, one of them an NSSA.
import { beforeAll, expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { scratchFile, until } from '../support/cairn.js';
import { checkPaths, labDescription, startLab } from '../support/lab.js';

const ROUTERS = [1, 2, 3, 4, 5, 6, 7];
const idOf = (router) => `10.255.0.${router}`;
const PAIRS = ROUTERS.flatMap((from) => ROUTERS.flatMap((to) => (from === to ? [] : [[from, to]])));
const SETTLING = { timeoutMs: 90_000, intervalMs: 500 };
let lab, cairn;

beforeAll(async () => {
  const description = labDescription('areas');
  description.taps[0] = { router: 1 };
  lab = await startLab(description);
  cairn = await lab.serve(['--ospf', 'tap1', '--ospf', 'tap2', '--ospf', 'tap3']);
  await until(() => checkPaths(cairn.url, 'areas'), SETTLING);
});

const networkNow = async () => loadNetwork(scratchFile('live.json', JSON.stringify(await cairn.get('/v1/topology'))));

/** For each pair of routers, the interfaces by which the first sends to the second. Link K is interface lK. */
async function simulatedNextHops(changes) {
  const network = await networkNow();
  const links = new Map(network.topology().links.map((link) => [link.id, link]));
  const nextHops = {};
  for (const [from, to] of PAIRS) {
    const demands = [{ from: idOf(from), to: idOf(to), bandwidth: '1G' }];
    const result = await network.simulate({ routing: 'igp', demands, changes });
    const used = result.links.filter(({ id, afterPercent }) => afterPercent > 0 && links.get(id).from === idOf(from));
    nextHops[`${from} to ${to}`] = used.map(({ id }) => `l${links.get(id).localAddress.split('.')[2]}`).sort();
  }
  return nextHops;
}

async function realNextHops() {
  const tables = await Promise.all(ROUTERS.map((router) => lab.show(router, 'ip ospf route')));
  const routeOf = (from, to) => tables[from - 1][`${idOf(to)}/32`] ?? tables[from - 1]['0.0.0.0/0'];
  // ospfd lists a next hop once for each border router beyond it, and zebra installs it once.
  const viaOf = (from, to) => [...new Set(routeOf(from, to).nexthops.map(({ via }) => via))].sort();
  return Object.fromEntries(PAIRS.map(([from, to]) => [`${from} to ${to}`, viaOf(from, to)]));
}

const routersComeTo = (expected) => until(async () => (expect(await realNextHops()).toEqual(expected), true), SETTLING);

test('a simulated failure gives the next hops that the routers have after the real one', async () => {
  const before = await until(async () => {
    const real = await realNextHops();
    return (expect(await simulatedNextHops()).toEqual(real), real);
  }, SETTLING);
  const foretold = await simulatedNextHops({ fail: { links: ['10.0.3.2'] } });
  expect(foretold).not.toEqual(before);
  await lab.sh(2, 'ip link set l3 down');
  await routersComeTo(foretold);
});

test("a plan's lines for FRR bring about the next hops that it foretold", async () => {
  await until(async () => (await cairn.get('/v1/topology')).links.length === 16, SETTLING);
  const demands = [{ from: idOf(5), to: idOf(2), bandwidth: '9G' }];
  const { metrics, configuration } = await (await networkNow()).optimize({ by: 'metrics', demands, effort: 0.05 });
  const [{ link, igpMetric, from, localAddress }] = metrics;
  expect(metrics).toHaveLength(1);
  const foretold = await simulatedNextHops({ set: [{ link, igpMetric, oneWay: true }] });
  expect(foretold['5 to 2']).toEqual(['l5']);

  const lines = configuration.frr.trim().split('\n').slice(2);
  const named = lines.map((line) => line.slice(2).replace('INTERFACE', `l${localAddress.split('.')[2]}`));
  await lab.configure(Number(from.split('.')[3]), ...named);
  await routersComeTo(foretold);
});
