// npm run soak: one Cairn under every kind of load at once, for SOAK_MINUTES (20). It needs root, as the labs do.
// It peers with six FRR routers, and with a BIRD router that holds a mesh of SOAK_ROUTERS (10,000) and reloads.
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { fixture, until } from '../../test/support/cairn.js';
import { labDescription, startLab } from '../../test/support/lab.js';
import { changedMetric, startInjector } from '../injector.js';
import { median, meshDocument, report } from '../support.js';

const DURATION_MS = 60_000 * Number(process.env.SOAK_MINUTES ?? 20);
const ROUTERS = Number(process.env.SOAK_ROUTERS ?? 10_000);
/** The LSAs of this many routers, about 1,000, change every second. */
const CHANGING_ROUTERS = 90;
const RELOAD_EVERY_MS = Math.min(120_000, DURATION_MS / 3);
/** Memory takes this long to level off. */
const WARM_MS = 600_000;
const [MESH_ROUTER, FAR_ROUTER] = [7, 6];
const BIRD = [
  'protocol ospf v2 { ipv4 { import none; }; area 0 { interface "tap*" { type ptp; hello 1; dead 20; }; }; }',
];
const KEPT_LSPS = 500;
const SLOW = { timeoutMs: 120_000, intervalMs: 1000 };
/** By router. The tap and the way to it are spared, so any adjacency that Cairn loses is its own fault. */
const FLAPPING = [
  [2, 'l3'],
  [4, 'l8'],
  [1, 'l2'],
  [4, 'l6'],
];
const PATHD = [
  'segment-routing',
  'traffic-eng',
  'pcep',
  'pce cairn',
  'address ip 10.9.1.100',
  'source-address ip 10.255.0.1',
  'exit',
  'pcc',
  'peer cairn',
];

let seed = 1;
const random = (limit) => (seed = (seed * 48_271) % 0x7fffffff) % limit;

function ends(ids) {
  const from = random(ids.length);
  return { from: ids[from], to: ids[(from + 1 + random(ids.length - 1)) % ids.length] };
}

/** What r1 has counted of its OSPF adjacency, IS-IS adjacency and PCEP session with Cairn. Any drop changes it. */
async function sessionsSeenBy(lab) {
  const [ospf, isis, pcep] = await Promise.all(
    ['ip ospf neighbor tap1 detail', 'isis neighbor detail', 'sr-te pcep session'].map((what) =>
      lab.vtysh(1, `show ${what}`),
    ),
  );
  return [
    /State is Full\S*, \d+ state changes/.exec(ospf)[0],
    /State: Up[^]*?Adjacency flaps: \d+/.exec(isis.split('tap1')[1])[0].replace(/Expires in \w+/, ''),
    /Session Status UP[^]*(since .*)/.exec(pcep)[1],
  ];
}

async function expectTheRoutersDatabase(lab, cairn) {
  const listing = await lab.vtysh(1, 'show ip ospf database');
  const theirs = [...listing.matchAll(/^(\S+) +(10\.255\S+) +(\d+) (0x\w+) (0x\w+)/gm)].flatMap(
    ([, id, router, age, sequence, checksum]) =>
      age < 3600 ? `${id} ${router} ${Number(sequence)} ${Number(checksum)}` : [],
  );
  const ours = [];
  for (let router = 1; router <= 6; router++) {
    const { items } = await cairn.get(`/v1/lsdb?protocol=ospfv2&node=10.255.0.${router}`);
    ours.push(
      ...items.map((lsa) => `${lsa.body.linkStateId} ${lsa.advertisingRouter} ${lsa.sequence} ${lsa.checksum}`),
    );
  }
  expect(theirs.length).toBeGreaterThan(30);
  expect(ours.sort()).toEqual(theirs.sort());
  return true;
}

test(
  'no session drops, reloads lose no link, memory levels off, no 5xx, and the TED ends equal to the routers',
  { timeout: DURATION_MS + 600_000 },
  async () => {
    const mesh = JSON.parse(readFileSync(meshDocument(ROUTERS), 'utf8'));
    const six = JSON.parse(readFileSync(fixture('topologies/six.json'), 'utf8'));
    const [meshIds, labIds] = [mesh, six].map(({ nodes }) =>
      nodes.flatMap(({ id, kind }) => (kind === 'network' ? [] : id)),
    );
    const taps = [{ router: 1 }, { router: MESH_ROUTER }, { router: MESH_ROUTER }];
    const additions = { routers: MESH_ROUTER, protocols: ['ospf', 'isis'], taps, bird: { [MESH_ROUTER]: BIRD } };
    const lab = await startLab({ ...labDescription('six'), ...additions });
    const inject = () => startInjector(lab.namespace('pce'), 'tap3', '10.9.3.100', ROUTERS);
    let injector = inject();
    await lab.sh('pce', 'ip route add 10.255.0.0/24 via 10.9.1.1');
    const cairn = await lab.serve(['--ospf', 'tap1', '--ospf', 'tap2', '--isis', 'tap1', '--pcep', '10.9.1.100:4189']);
    await until(() => cairn.get('/v1/nodes/10.255.0.6').then(({ id }) => id), SLOW);
    await lab.configure(1, ...PATHD);
    await until(() => sessionsSeenBy(lab), SLOW);
    const sessions = await sessionsSeenBy(lab);
    await injector.loaded;
    await until(() => cairn.get(`/v1/links/${mesh.links.at(-1).localAddress}`).then(({ teMetric }) => teMetric), SLOW);
    await until(async () => (await cairn.call('GET', '/readyz')).status === 200, SLOW);

    const stalled = connect(new URL(cairn.url).port, '127.0.0.1').pause();
    stalled.write('GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n');

    const statuses = {};
    const call = async (...request) => {
      const answer = await cairn.call(...request);
      statuses[answer.status] = (statuses[answer.status] ?? 0) + 1;
      return answer.body;
    };
    const endMs = Date.now() + DURATION_MS;
    const every = async (pauseMs, step) => {
      while (Date.now() < endMs) await Promise.all([step(), sleep(pauseMs)]);
    };
    const hard = [
      { disjoint: 'srlg', bounds: { delayUs: 25_000 } },
      { count: 10, bounds: { delayUs: 20_000, hops: 40 } },
      { via: [meshIds.at(-1)] },
    ];
    const [lsps, resident, heap] = [[], [], []];
    const changing = new Set(meshIds.slice(0, CHANGING_ROUTERS));
    // test/tools/topology-to-pcap gives each router three LSAs, and one for each link.
    const changingLsas = 3 * CHANGING_ROUTERS + mesh.links.filter(({ from }) => changing.has(from)).length;
    let [flaps, reloads, changedLsas, changesSinceReload, fewestLinks] = [0, 0, 0, 0, Infinity];
    let reloadDueMs = Date.now() + RELOAD_EVERY_MS;
    async function changeOrReload() {
      if (Date.now() < reloadDueMs) {
        changedLsas += (await injector.flood(`change ${changingLsas}`)).lsas;
        return changesSinceReload++;
      }
      await injector.stop();
      await Promise.all([lab.restartRouter(MESH_ROUTER), lab.restartRouter(FAR_ROUTER)]);
      injector = inject();
      await injector.loaded;
      [reloads, changesSinceReload, reloadDueMs] = [reloads + 1, 0, Date.now() + RELOAD_EVERY_MS];
    }
    await Promise.all([
      every(1100, changeOrReload),
      ...[meshIds, meshIds, meshIds, labIds].map((ids) =>
        every(20, () => call('POST', '/v1/paths', { ...ends(ids), bandwidth: '100M' })),
      ),
      every(1000, () =>
        call('POST', '/v1/paths', {
          ...ends(meshIds.slice(0, ROUTERS / 2)),
          ...hard[random(hard.length)],
          timeoutMs: 500,
        }),
      ),
      every(50, async () => {
        const { id } = await call('POST', '/v1/lsps', {
          ...ends(random(5) ? meshIds : labIds),
          bandwidth: '5M',
          priority: random(8),
        });
        if (id && lsps.push(id) > KEPT_LSPS) await call('DELETE', `/v1/lsps/${lsps.shift()}`);
        if (id) await call('PATCH', `/v1/lsps/${lsps[random(lsps.length)]}`, { bandwidth: `${1 + random(9)}M` });
      }),
      every(15_000, async () => {
        const [router, link] = FLAPPING[flaps++ % FLAPPING.length];
        await lab.sh(router, `ip link set ${link} down; sleep 6; ip link set ${link} up`);
      }),
      every(2000, async () => {
        const metrics = await call('GET', '/metrics');
        fewestLinks = Math.min(fewestLinks, /^cairn_topology_links\{state="usable"} (\d+)/m.exec(metrics)[1]);
        resident.push(/^process_resident_memory_bytes (\d+)/m.exec(metrics)[1] / 1e6);
        heap.push(/^nodejs_heap_size_used_bytes (\d+)/m.exec(metrics)[1] / 1e6);
      }),
    ]);
    stalled.destroy();

    const quartersOf = (samples) =>
      [0, 1, 2, 3].map((at) => samples.slice((at * samples.length) / 4, ((at + 1) * samples.length) / 4));
    // The heap is least just after a full collection, and that is what a leak would raise.
    const [medians, floors] = [
      quartersOf(resident).map(median),
      quartersOf(heap).map((samples) => Math.min(...samples)),
    ];
    report('changed LSAs; link flaps; reloads', `${changedLsas}; ${flaps}; ${reloads}`);
    report('answers by status', JSON.stringify(statuses));
    report('median resident memory in each quarter', `${medians.map(Math.round).join(', ')} MB`);
    report('least heap in each quarter', `${floors.map(Math.round).join(', ')} MB`);
    expect.soft(Object.keys(statuses).filter((status) => status >= 500)).toEqual([]);
    expect.soft(cairn.log().match(/.*"level":(50|"error").*/g)).toBeNull();
    expect.soft(await sessionsSeenBy(lab)).toEqual(sessions);
    expect.soft(reloads).toBeGreaterThan(0);
    expect.soft(fewestLinks).toBeGreaterThanOrEqual(mesh.links.length);
    if (DURATION_MS >= WARM_MS) {
      expect.soft(medians[3]).toBeLessThan(1.1 * medians[2]);
      expect.soft(floors[3]).toBeLessThan(1.1 * floors[2]);
    }

    await until(() => expectTheRoutersDatabase(lab, cairn), SLOW);
    const expected = new Map([
      ...mesh.links.map(({ from, localAddress, teMetric }) => [
        localAddress,
        Array.from({ length: changing.has(from) ? changesSinceReload : 0 }).reduce(changedMetric, teMetric),
      ]),
      ...six.links.flatMap(({ localAddress, teMetric }) => (localAddress ? [[localAddress, teMetric]] : [])),
    ]);
    await until(async () => {
      const links = (await cairn.get('/v1/topology')).links.filter(
        ({ localAddress }) => localAddress && !localAddress.startsWith('10.9.3.'),
      );
      expect([
        links.length,
        links.filter((link) => link.teMetric !== expected.get(link.localAddress)).slice(0, 3),
      ]).toEqual([expected.size, []]);
      return true;
    }, SLOW);
  },
);
