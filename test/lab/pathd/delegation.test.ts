// FRR's pathd as the client, in the six lab, with Cairn listening to its OSPF.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratch, until } from '../../support/cairn.js';
import { labDescription, startLab } from '../../support/lab.js';

const KEY = 'correct-horse';
const PCEP = { keys: [{ clients: '10.255.0.0/24', key: KEY }] };
const SLOW = { timeoutMs: 90_000, intervalMs: 250 };
// FRR takes bandwidth in bytes/s. Each constraint rules out a cheaper way: the colour l1 and l3, and 500 Mbit/s l7.
// That leaves r3, the LAN and r4 at 3,000 µs, and then l2, r2 and r4 at 4,200 µs.
const PATHD = [
  'segment-routing',
  'traffic-eng',
  'policy color 5 endpoint 10.255.0.6',
  'name gold',
  'candidate-path preference 100 name low-delay dynamic',
  'bandwidth 62500000 required',
  'affinity exclude-any 0x1',
  'metric bound pd 5000 required',
  'exit',
  'exit',
  'pcep',
  'pce cairn',
  'address ip 10.9.1.100',
  'source-address ip 10.255.0.1',
  `tcp-md5-auth ${KEY}`,
  // A slow restart of Cairn must not cost the paths.
  'timer session-timeout-interval 120',
  'pce-initiated',
  'exit',
  'pcc',
  'peer cairn',
  'exit',
  'exit',
  'exit',
  'exit',
];
let lab, cairn;
const data = scratch();
const start = async () =>
  (cairn = await lab.serve(['--ospf', 'tap1', '--pcep', '10.9.1.100:4189', '--data', data], {
    config: { pcep: PCEP },
  }));
const lspNamed = async (name) => (await cairn.get('/v1/lsps')).items.find((lsp) => lsp.name === name);
const session = async () => (await cairn.get('/v1/sources')).items.find(({ id }) => id === 'pcep:10.255.0.1');
const policies = () => lab.vtysh(1, 'show sr-te policy detail');

const capture = join(scratch(), 'pcep.pcap');
const POLICY = '10.255.0.1/gold-low-delay';
const fieldsOf = (filter, ...fields) =>
  execFileSync('tshark', ['-r', capture, '-Y', filter, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])], {
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();

const converged = () =>
  until(async () => {
    const { nodes, links } = await cairn.get('/v1/topology');
    const isComplete = (link) => link.from.startsWith('lan') || (link.delayUs && link.adjacencySids);
    return (
      links.length === 20 &&
      links.every(isComplete) &&
      nodes.filter((node) => node.segmentRouting?.prefixSids).length === 6
    );
  }, SLOW);

/** Waits until the router reports the very labels that Cairn holds, over these interfaces. */
const installedOver = (name, addresses) =>
  until(async () => {
    const lsp = await lspNamed(name);
    expect(lsp.paths[0].ero.map(({ address }) => address)).toEqual(addresses);
    const labels = lsp.paths[0].segments.map(({ label }) => label);
    expect(lsp.router).toMatchObject({ labels, links: lsp.paths[0].links, connected: true, delegated: true });
    return lsp;
  }, SLOW);
const BY_R3 = ['10.0.4.3', '10.0.5.4', '10.0.6.6'];
const BY_R2 = ['10.0.2.2', '10.0.8.4', '10.0.6.6'];

beforeAll(async () => {
  lab = await startLab({ ...labDescription('six'), protocols: ['ospf'] });
  await lab.sh('pce', 'ip route add 10.255.0.0/24 via 10.9.1.1');
  const tcpdump = lab.spawn('pce', [
    'tcpdump',
    '-Z',
    'root',
    '-i',
    'tap1',
    '--immediate-mode',
    '-U',
    '-w',
    capture,
    'tcp port 4189',
  ]);
  await once(tcpdump.stderr, 'data');
  await start();
  await converged();
});

test('pathd asks for a dynamic path, and installs its segments', async () => {
  await lab.configure(1, ...PATHD);
  const lsp = await installedOver(POLICY, BY_R3);
  expect(lsp).toMatchObject({ bandwidth: 5e8, request: { affinity: { excludeAny: [0] }, bounds: { delayUs: 5000 } } });
  // From r3 the IGP's one shortest way to r6 is over the LAN and r4.
  expect(lsp.router.labels).toEqual([expect.any(Number), 16006]);
  expect(await policies()).toMatch(
    /\* Preference: 100 +Name: low-delay +Type: dynamic +Segment-List: \(created by PCE\)/,
  );
});

test('a host that is no known router is turned away, until the allow list has it', async () => {
  const script = "const s = net.connect(4189, '10.9.1.100').on('data', () => { console.log('open'); s.destroy(); })";
  const attempt = () => lab.sh('pce', `${process.execPath} -e "${script}"`);
  expect(await attempt()).toBe('');
  await until(() => cairn.log().includes('no known router'));
  writeFileSync(cairn.configFile, JSON.stringify({ pcep: { ...PCEP, allow: ['10.9.1.100'] } }));
  cairn.child.kill('SIGHUP');
  await until(attempt);
  expect(cairn.log()).not.toContain(KEY);
});

test('it gets an update after a link failure', async () => {
  await lab.sh(1, 'ip link set l4 down');
  await installedOver(POLICY, BY_R2);
});

test('it takes an LSP that is created over REST', async () => {
  const { status } = await cairn.call('POST', '/v1/lsps', {
    name: 'silver',
    from: '10.255.0.1',
    to: '10.255.0.2',
    setup: 'sr',
    install: true,
  });
  expect(status).toBe(201);
  await installedOver('silver', ['10.0.1.2']);
  expect(await policies()).toMatch(/Endpoint: 10.255.0.2 .* Name: silver[^]*Protocol-Origin: PCEP/);
});

test("both survive Cairn's restart, and no LSP is created twice", async () => {
  await cairn.stop('SIGKILL');
  await start();
  await until(async () => (await session()).counters.reports >= 3, SLOW);
  await installedOver(POLICY, BY_R2);
  await installedOver('silver', ['10.0.1.2']);
  expect((await session()).counters).toMatchObject({ sessions: 1, initiations: 0, errorsReceived: 0 });
});

test("both survive pathd's restart, and it gets both LSPs again", async () => {
  const namespace = lab.namespace(1);
  process.kill(Number(readFileSync(`/var/run/frr/${namespace}/pathd.pid`, 'utf8')), 'SIGKILL');
  await until(async () => (await lspNamed('silver')).router.connected === false, SLOW);
  await lab.startDaemon(1, 'pathd -M pathd_pcep');
  expect(await until(policies)).not.toContain('silver');
  await lab.configure(1, ...PATHD);
  await installedOver(POLICY, BY_R2);
  await installedOver('silver', ['10.0.1.2']);
  expect(await policies()).toContain('Name: silver');
});

test('it removes the LSP that is deleted over REST', async () => {
  await cairn.call('DELETE', '/v1/lsps/silver');
  await until(async () => !(await policies()).includes('silver'), SLOW);
  expect((await cairn.get('/v1/lsps')).items.map(({ name }) => name)).toEqual([POLICY]);
});

test('tshark finds the constraints, replies, updates and initiations in the capture, and no fault', () => {
  expect(
    fieldsOf('pcep.msg == 3', 'pcep.bandwidth', 'pcep.obj.lspa.exclude_any', 'pcep.obj.metric.metric_value'),
  ).toContain('6.25e+07\t0x00000001\t5000');
  expect(fieldsOf('ip.src == 10.9.1.100', 'pcep.msg').split(/\s+|,/)).toEqual(
    expect.arrayContaining(['1', '2', '4', '11', '12']),
  );
  expect(fieldsOf('pcep && !tcp.options.md5', 'frame.number')).toBe('');
  expect(fieldsOf('_ws.malformed || pcep.msg == 6', 'frame.number')).toBe('');
  // FRR 8.4 offers segment routing alone, and no associations, so a scripted client tests the rest.
  expect(
    fieldsOf('ip.src == 10.255.0.1 && pcep.msg == 1', 'pcep.pst_capability.pst', 'pcep.tlv.type').split('\n')[0],
  ).toBe('1\t16,34');
});
