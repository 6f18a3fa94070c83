// Two routers, and an MD5 adjacency to the first that has much to put up with.
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { until } from '../../support/cairn.js';
import { startLab } from '../../support/lab.js';
import { eventually, frrState, inSync, LINK, MD5_KEY, MD5_LINES, problemOf, sourceOf, sourceWhen } from './support.js';

const TAP = 'ospfv2:tap1';
let lab, cairn;

const start = () => lab.serve([], { config: { ospf: [{ interface: 'tap1', keys: [MD5_KEY], rejoinSeconds: 3 }] } });
const stateAtRouter = (id = '10.9.1.100') => frrState(lab, 1, id);
const setCost = (router, cost) => lab.configure(router, 'interface l1', `ip ospf cost ${cost}`);

function costBecomes(router, cost) {
  return eventually(async () => {
    const { links, stale } = await cairn.get('/v1/topology');
    return !stale && links.find(({ from }) => from === `10.255.0.${router}`).igpMetric === cost;
  });
}

beforeAll(async () => {
  lab = await startLab({ routers: 2, links: [LINK], taps: [{ router: 1, config: MD5_LINES }] });
  cairn = await start();
  await costBecomes(2, 10);
});

test('a crash and restart of Cairn: the router takes its new sequence numbers', async () => {
  await cairn.stop('SIGKILL');
  cairn = await start();
  expect((await inSync(cairn, TAP)).counters.authenticationFailures).toBe(0);
  await costBecomes(2, 10);
  const log = await lab.sh(1, `cat /var/run/frr/${lab.namespace(1)}/ospfd.log`);
  expect(log).not.toMatch(/bad sequence/);
});

test('on shutdown the router drops the adjacency without waiting for its dead interval', async () => {
  await eventually(async () => (await stateAtRouter()).startsWith('Full'));
  expect(await cairn.stop()).toBe(0);
  // Only a hello can put it in Init: a timeout would remove it.
  await until(async () => (await stateAtRouter()).startsWith('Init'), { timeoutMs: 4000 });
});

test('with 20 % loss each way it synchronises, and follows changes', async () => {
  const drop = 'ip protocol 89 numgen random mod 100 < 20 counter drop';
  const chains = ['input', 'output'].map((hook) => `chain ${hook} { type filter hook ${hook} priority 0; ${drop}; }`);
  await lab.sh('pce', `nft 'table ip loss { ${chains.join('; ')}; }'`);
  cairn = await start();
  await costBecomes(2, 10);
  const dropped = async () => [...(await lab.sh('pce', 'nft list table ip loss')).matchAll(/packets (\d+)/g)];
  for (let cost = 11; cost < 13 || (await dropped()).some(([, count]) => count < 3); cost++) {
    await setCost(2, cost);
    await costBecomes(2, cost);
  }
  await lab.sh('pce', 'nft delete table ip loss');
});

test('a restart of the router: stale meanwhile, and then what the router has now', async () => {
  await setCost(1, 77);
  await costBecomes(1, 77);
  await Promise.all([lab.stopRouter(1), lab.stopRouter(2)]);
  await sourceWhen(cairn, TAP, ({ state }) => state === 'down');
  await eventually(async () => (await cairn.get('/v1/topology')).stale);
  expect((await cairn.get('/v1/topology')).links).toHaveLength(2);

  // Nobody remembers the old sequence numbers but Cairn, and r2 is gone for good.
  await lab.startRouter(1);
  await eventually(async () => (await cairn.get('/v1/topology')).nodes.length === 1);
  await lab.startRouter(2);
  await costBecomes(1, 10);
});

test('after a pause longer than the dead interval it synchronises again', async () => {
  const { counters } = await sourceOf(cairn, TAP);
  cairn.child.kill('SIGSTOP');
  await eventually(async () => (await stateAtRouter()) === undefined);
  await setCost(2, 21);
  await sleep(500);
  cairn.child.kill('SIGCONT');
  await costBecomes(2, 21);
  expect((await sourceOf(cairn, TAP)).counters.synchronizations).toBeGreaterThan(counters.synchronizations);
});

test('the interface loses its address, and gets another', async () => {
  await lab.sh('pce', 'ip -4 address flush dev tap1');
  await problemOf(cairn, TAP, /tap1 has no IPv4 address/);
  await lab.sh('pce', 'ip address add 10.9.1.101/24 dev tap1');
  await inSync(cairn, TAP);
  await eventually(async () => (await stateAtRouter('10.9.1.101')).startsWith('Full'));
});
