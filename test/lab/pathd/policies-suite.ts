// pathd holds three of Cairn's SR policies to one end point. Cairn has no allow list.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch, until } from '../../support/cairn.js';
import { startLab } from '../../support/lab.js';

const SLOW = { timeoutMs: 120_000, intervalMs: 250 };
/** It forgets the paths of a PCE that is away for so long. */
const pathd = (timeoutSeconds) => [
  'segment-routing',
  'traffic-eng',
  'pcep',
  'pce cairn',
  'address ip 10.9.1.100',
  'source-address ip 10.9.1.1',
  `timer session-timeout-interval ${timeoutSeconds}`,
  'pce-initiated',
  'exit',
  'pcc',
  'peer cairn',
];
const link = (ends) => ({ ends, igp: 10, te: 10, bandwidth: 1e9 });
// The updates are counted, so a busy host must not cost an adjacency.
const PATIENT = 'ip ospf dead-interval 40';
const patientOn = (...links) => links.flatMap((number) => [`interface l${number}`, PATIENT, 'exit']);
const TRIANGLE = {
  routers: 3,
  links: [link([1, 2]), link([2, 3]), link([1, 3])],
  taps: [{ router: 1, config: [PATIENT] }],
  config: { 1: patientOn(1, 3), 2: patientOn(1, 2), 3: patientOn(2, 3) },
  daemons: { 1: ['pathd -M pathd_pcep'] },
};

export function policiesSuite(version, frr) {
  let lab, cairn;
  const data = scratch();
  const start = async () => (cairn = await lab.serve(['--ospf', 'tap1', '--pcep', '10.9.1.100:4189', '--data', data]));
  const session = async () => (await cairn.get('/v1/sources')).items.find(({ id }) => id === 'pcep:10.9.1.1');
  const change = (name, patch) => cairn.call('PATCH', `/v1/lsps/${name}`, patch);
  const wanted = {
    gold: { color: 100, bindingSid: 5100, labels: [16003] },
    silver: { color: 200, bindingSid: 5200, labels: [16003] },
    bronze: { color: 300, bindingSid: 5300, labels: [16003] },
  };

  /** Until the router shows these policies and no other, and reports their labels. */
  const holdsWanted = () =>
    until(async () => {
      const text = await lab.vtysh(1, 'show sr-te policy detail');
      const shown = [...text.matchAll(/Endpoint: (\S+) +Color: (\d+) +Name: (\S+) +BSID: (\S+)/g)];
      expect(shown.map(([, ...fields]) => fields.join(' ')).sort()).toEqual(
        Object.entries(wanted)
          .map(([name, { color, bindingSid }]) => `10.255.0.3 ${color} ${name} ${bindingSid}`)
          .sort(),
      );
      const { items } = await cairn.get('/v1/lsps');
      expect(items.map(({ name }) => name).sort()).toEqual(Object.keys(wanted).sort());
      for (const { name, router } of items) {
        const { bindingSid, labels } = wanted[name];
        expect(router).toMatchObject({ bindingSid, labels, connected: true, delegated: true });
        expect(router.error).toBeUndefined();
      }
      return true;
    }, SLOW);

  test('it connects from its address on the link to Cairn, and is known by that', async () => {
    lab = await startLab({ ...TRIANGLE, frr });
    expect(await lab.vtysh(1, 'show version')).toContain(`FRRouting ${version}`);
    await start();
    await until(async () => {
      const { nodes, links } = await cairn.get('/v1/topology');
      const withSids = nodes.filter(({ segmentRouting }) => segmentRouting?.prefixSids);
      return links.filter(({ teMetric }) => teMetric).length === 6 && withSids.length === 3;
    }, SLOW);
    await lab.configure(1, ...pathd(120));
    await until(async () => (await session()).state === 'ready', SLOW);
    expect((await session()).neighbors[0].id).toBe('10.255.0.1');
  });

  test('it holds all three, with their colours and binding SIDs', async () => {
    for (const [name, { color, bindingSid }] of Object.entries(wanted)) {
      const lsp = { name, from: '10.255.0.1', to: '10.255.0.3', setup: 'sr', install: true, color, bindingSid };
      expect(await cairn.post('/v1/lsps', { ...lsp, timeoutMs: 60_000 })).toMatchObject({ state: 'up' });
    }
    await holdsWanted();
  });

  test('an update moves one, and leaves the others', async () => {
    await change('silver', { via: ['10.255.0.2'] });
    wanted.silver.labels = [16002, 16003];
    await holdsWanted();
    expect((await session()).counters).toMatchObject({ initiations: 3, updates: 1, errorsReceived: 0 });
  });

  test("they outlive Cairn's restart untouched", async () => {
    await cairn.stop('SIGKILL');
    await start();
    await until(async () => (await session()).counters.reports > 3, SLOW);
    await holdsWanted();
    await change('gold', { via: ['10.255.0.2'] });
    wanted.gold.labels = [16002, 16003];
    await holdsWanted();
    expect((await session()).counters).toMatchObject({ initiations: 0, updates: 1, errorsReceived: 0 });
  });

  test("they are back after pathd's restart", async () => {
    const namespace = lab.namespace(1);
    process.kill(Number(readFileSync(`/var/run/frr/${namespace}/pathd.pid`, 'utf8')), 'SIGKILL');
    await until(async () => (await session()).state === 'down', SLOW);
    await lab.startDaemon(1, 'pathd -M pathd_pcep');
    expect(await until(() => lab.vtysh(1, 'show sr-te policy detail'))).not.toContain('gold');
    await lab.configure(1, ...pathd(1));
    await holdsWanted();
  });

  test('they get their paths again after an absence that pathd does not wait out', async () => {
    await cairn.stop('SIGKILL');
    await until(async () => !(await lab.vtysh(1, 'show sr-te policy detail')).includes('created by PCE'), SLOW);
    await start();
    await until(async () => (await session()).counters.reports > 3, SLOW);
    await holdsWanted();
    expect((await lab.vtysh(1, 'show sr-te policy detail')).match(/created by PCE/g)).toHaveLength(3);
  });

  test('another colour or binding SID replaces a policy', async () => {
    await change('gold', { color: (wanted.gold.color = 101) });
    await change('bronze', { bindingSid: (wanted.bronze.bindingSid = 5301) });
    await holdsWanted();
  });

  test('a deletion removes one, and leaves the others', async () => {
    await cairn.call('DELETE', '/v1/lsps/silver');
    delete wanted.silver;
    await holdsWanted();
  });
}
