// One router has a link for each mistake. Cairn names each, in /v1/sources and in the log.
import { beforeAll, expect, test } from 'vitest';
import { startLab } from '../../support/lab.js';
import { frrState, inSync, isReady, MD5_KEY, MD5_LINES, problemOf, sourceWhen } from './support.js';

const MISTAKES = [
  { config: MD5_LINES, settings: { keys: [{ ...MD5_KEY, secret: 'mistyped' }] }, problem: /wrong key.*key ID 7/ },
  { config: MD5_LINES, settings: { keys: [{ ...MD5_KEY, id: 8 }] }, problem: /key ID 7.*here have ID 8/ },
  { config: MD5_LINES, problem: /key ID 7, md5.*no key is configured/ },
  { settings: { keys: [MD5_KEY] }, problem: /uses no authentication/ },
  { settings: { area: 1 }, problem: /area mismatch: it is in area 0\.0\.0\.0.* 0\.0\.0\.1/ },
  { settings: { areaType: 'stub' }, problem: /area type mismatch: its area is normal.* stub/ },
  { settings: { helloSeconds: 10 }, problem: /timers mismatch: it has hello 1 s.* hello 10 s/ },
  { broadcast: true, settings: { network: 'point-to-point' }, problem: /network type mismatch/ },
  { prepare: [1, 'ip link set TAP mtu 9000'], problem: /MTU mismatch: its MTU is 9000, and ours is 1500/ },
  {
    prepare: [1, `nft 'table ip deaf { chain in { type filter hook input priority 0; iifname TAP drop; }; }'`],
    problem: /its hellos do not list Cairn/,
  },
].map((mistake, index) => ({ ...mistake, name: `tap${index + 1}` }));

const NO_OPAQUE = `tap${MISTAKES.length + 1}`;
let lab, cairn;

beforeAll(async () => {
  const taps = [...MISTAKES.map(({ config, broadcast }) => ({ router: 1, config, broadcast })), { router: 2 }];
  lab = await startLab({ routers: 2, taps, config: { 2: ['router ospf', ' no capability opaque'] } });
  for (const { name, prepare } of MISTAKES) if (prepare) await lab.sh(prepare[0], prepare[1].replace('TAP', name));
  const ospf = MISTAKES.map(({ name, settings }) => ({ interface: name, ...settings }));
  cairn = await lab.serve(['--ospf', NO_OPAQUE, '--ospf', 'eht0'], { config: { ospf } });
});

test.each(MISTAKES)('$problem', async ({ name, problem }) => {
  // Until it has a designated router a LAN looks point-to-point, so that source may have been ready for a moment.
  expect((await problemOf(cairn, `ospfv2:${name}`, problem)).state).not.toBe('ready');
  await expect.poll(() => cairn.log()).toMatch(problem);
  expect(await isReady(cairn)).toBe(false);
});

test('a router whose hellos are refused hears nothing from Cairn', async () => {
  expect(await frrState(lab, 1, '10.9.1.100')).toBeUndefined();
  expect((await problemOf(cairn, 'ospfv2:tap5', /area/)).counters.packetsSent).toBe(0);
});

test('no opaque capability is a warning on a full adjacency', async () => {
  const source = await sourceWhen(cairn, `ospfv2:${NO_OPAQUE}`, ({ state, warnings }) => state === 'ready' && warnings);
  expect(source.warnings).toEqual([expect.stringMatching(/10\.255\.0\.2.*no opaque capability/)]);
});

test('an interface that does not exist', async () => {
  expect((await problemOf(cairn, 'ospfv2:eht0', /there is no interface eht0; this host has lo, tap1/)).state).toBe(
    'down',
  );
});

test('raising our MTU mends the mismatch', async () => {
  await lab.sh('pce', 'ip link set tap9 mtu 9000');
  expect((await inSync(cairn, 'ospfv2:tap9')).problem).toBeUndefined();
});

test('no secret is in the log or in an answer', async () => {
  const answers = await Promise.all(['/v1/sources', '/metrics'].map((route) => cairn.get(route)));
  expect(cairn.log() + JSON.stringify(answers)).not.toMatch(/lab-key|mistyped/);
});
