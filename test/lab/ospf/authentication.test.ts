// Every kind of key, against FRR (r1) and BIRD (r2).
import { writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { startLab } from '../../support/lab.js';
import {
  birdOspf,
  inSync,
  MD5_KEY,
  MD5_LINES,
  PASSIVE,
  recordSent,
  reviewSent,
  sourceOf,
  sourceWhen,
} from './support.js';

const SECRET = 'sesame';
/** Longer than a SHA-1 or SHA-256 digest and shorter than their block, where implementations differ. */
const LONG_SECRET = 'a-secret-of-forty-characters-0123456789x';
const SIZES = [1, 256, 384, 512];

const frr = (section, key, ...config) => ({ section, key, peer: 'FRR', tap: { router: 1, config } });
const frrTrailer = (size, secret) =>
  frr(
    'ospfv3',
    { id: 300, algorithm: `hmac-sha-${size}`, secret },
    `ipv6 ospf6 authentication key-id 300 hash-algo hmac-sha-${size} key ${secret}`,
  );
const bird = (section, key, options) => ({ section, key, options, peer: 'BIRD', tap: { router: 2 } });
const birdDigest = (section, algorithm, name, secret = SECRET) =>
  bird(
    section,
    { id: 9, algorithm, secret },
    `authentication cryptographic; password "${secret}" { id 9; algorithm ${name}; };`,
  );
const birdHmac = (section, size, secret) => birdDigest(section, `hmac-sha-${size}`, `hmac sha${size}`, secret);

const CASES = [
  frr('ospf', MD5_KEY, ...MD5_LINES),
  frr(
    'ospf',
    { algorithm: 'simple', secret: SECRET },
    'ip ospf authentication',
    `ip ospf authentication-key ${SECRET}`,
  ),
  frrTrailer(256, SECRET),
  frrTrailer(256, LONG_SECRET),
  bird('ospf', undefined, ''),
  bird('ospf', { algorithm: 'simple', secret: SECRET }, `authentication simple; password "${SECRET}";`),
  birdDigest('ospf', 'md5', 'keyed md5'),
  ...['ospf', 'ospfv3'].flatMap((section) => [
    ...SIZES.map((size) => birdHmac(section, size)),
    birdHmac(section, 256, LONG_SECRET),
  ]),
].map((each, index) => ({ ...each, name: `tap${index + 1}`, algorithm: each.key?.algorithm ?? 'no key' }));

let lab, cairn, stopRecording;

function configOf(cases) {
  const section = (wanted) =>
    cases.flatMap(({ section, name, key, keys = key && [key] }) =>
      section === wanted ? { interface: name, keys } : [],
    );
  return { ospf: section('ospf'), ospfv3: section('ospfv3') };
}

beforeAll(async () => {
  const interfaces = (wanted) =>
    Object.fromEntries(
      CASES.filter(({ peer, section }) => peer === 'BIRD' && section === wanted).map(({ name, options }) => [
        name,
        `type ptp; ${options}`,
      ]),
    );
  lab = await startLab({
    routers: 2,
    protocols: ['ospf', 'ospf6'],
    taps: CASES.map(({ tap }) => tap),
    bird: { 2: [birdOspf('v2', interfaces('ospf')), birdOspf('v3', interfaces('ospfv3'), { channel: 'ipv6 {};' })] },
  });
  stopRecording = await recordSent(lab);
  cairn = await lab.serve([], { config: configOf(CASES) });
});

test.each(CASES)('$section with $peer: $algorithm on $name', async ({ section, name }) => {
  const source = await inSync(cairn, `${section === 'ospf' ? 'ospfv2' : 'ospfv3'}:${name}`);
  expect(source.counters.authenticationFailures).toBe(0);
});

test('a key rollover by reloading drops no adjacency', async () => {
  const TAP = 'ospfv2:tap1';
  const next = { id: 8, algorithm: 'md5', secret: 'next-key' };
  const reloadWith = async (keys) => {
    const reloads = cairn.log().split('reloaded').length;
    writeFileSync(cairn.configFile, JSON.stringify(configOf([{ ...CASES[0], keys }, ...CASES.slice(1)])));
    cairn.child.kill('SIGHUP');
    await expect.poll(() => cairn.log().split('reloaded').length, { timeout: 10_000 }).toBeGreaterThan(reloads);
  };
  const afterPackets = async (count) => {
    const { packetsReceived } = (await sourceOf(cairn, TAP)).counters;
    return sourceWhen(cairn, TAP, ({ counters }) => counters.packetsReceived >= packetsReceived + count);
  };

  await reloadWith([MD5_KEY, next]);
  await lab.configure(
    1,
    'interface tap1',
    'ip ospf message-digest-key 8 md5 next-key',
    'no ip ospf message-digest-key 7',
  );
  await afterPackets(2);
  await reloadWith([next]);
  // More than a dead interval.
  const { state, counters } = await afterPackets(7);
  expect(state).toBe('ready');
  expect(counters).toMatchObject({ synchronizations: 1, adjacenciesLost: 0, authenticationFailures: 0 });
});

test('tshark finds nothing wrong in what Cairn sent, and no update', async () => {
  expect(reviewSent(await stopRecording())).toEqual(PASSIVE);
});
