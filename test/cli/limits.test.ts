// Input past the limits of docs/limits.md, given to a Cairn with a small heap.
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { ethernet, fragments, join, OSPFV2, pcap, uint } from '../capture/support.js';
import { cairn, fixture, scratchFile, serve } from '../support/cairn.js';

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=192' } };
const MIB = 1 << 20;
const PATH = { from: '10.255.0.1', to: '10.255.0.6' };
const listOf = (count, item) => `[${Array(count).fill(item).join()}]`;
const many = (count, item) => Array(count).fill(item);

let service;
beforeAll(async () => void (service = await serve(['--load', fixture('topologies/six.json')], SMALL_HEAP)));

test.each([
  ['a body', '/v1/paths', () => ({ ...PATH, from: 'x'.repeat(MIB) }), 413, 'limit of 1048576 bytes'],
  ['nesting', '/v1/paths', () => '['.repeat(MIB), 413, 'nested more than 32 deep'],
  ['count', '/v1/paths', () => ({ ...PATH, count: 101 }), 400, /^count: .*100/],
  ['waypoints', '/v1/paths', () => ({ ...PATH, via: many(33, 'r2') }), 400, /^via: .*32/],
  ['a time budget', '/v1/paths', () => ({ ...PATH, timeoutMs: 60_001 }), 400, /^timeoutMs: .*60000/],
  ['exclusions', '/v1/paths', () => ({ ...PATH, exclude: { srlgs: many(1001, 1) } }), 400, /^exclude.srlgs: .*1000/],
  ['a batch of paths', '/v1/paths/batch', () => ({ requests: many(1001, PATH) }), 400, /^requests: .*1000/],
  ['a batch of LSPs', '/v1/lsps/batch', () => ({ create: many(1001, PATH) }), 400, /^create: .*1000/],
  [
    'demands',
    '/v1/optimizations',
    () => ({ demands: many(100_001, { ...PATH, bandwidth: 1 }) }),
    400,
    /^demands: .*100000/,
  ],
  ['a list', '/v1/optimizations', () => `{"demands":${listOf(8e6, '{}')}}`, 413, 'more than 250000 items'],
  [
    'values',
    '/v1/simulations',
    () => `{"demands":${listOf(8000, listOf(1000, '{}'))}}`,
    413,
    'more than 2097152 values',
  ],
  [
    'a mistake in every item',
    '/v1/lsp-import',
    () => `{"format":1,"lsps":${listOf(40_000, JSON.stringify({ name: 'a', ...PATH, routes: [many(40, 0)] }))}}`,
    400,
    /^lsps\[0\].routes\[0\]\[0\]: expected string/,
  ],
  [
    'a misnamed field in every item',
    '/v1/optimizations',
    () => ({ demands: many(100_000, { ...PATH, bandwith: '1G' }) }),
    400,
    /^demands\[0\].bandwith: unknown field; did you mean "bandwidth"/,
  ],
  ['one item', '/v1/optimizations', () => ({ demands: [{ from: 'x'.repeat(5 * MIB) }] }), 413, '4 MiB in one item'],
])('%s over HTTP', async (_, route, make, status, cause) => {
  const made = make();
  const body = typeof made === 'string' ? made : JSON.stringify(made);
  const response = await fetch(service.url + route, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/json' },
  });
  expect(await response.json()).toMatchObject({ status, detail: expect.stringMatching(cause) });
  expect((await service.post('/v1/paths', PATH)).status).toBe('found');
});

test('large bodies that come together, with no length given, are all answered', async () => {
  const text = JSON.stringify({ demands: [...many(25_000, { ...PATH, bandwidth: 1 }), {}] });
  const headers = { 'content-type': 'application/json' };
  const send = () =>
    fetch(`${service.url}/v1/simulations`, {
      method: 'POST',
      body: new Blob([text]).stream(),
      duplex: 'half',
      headers,
    });
  const answers = await Promise.all(many(5, 0).map(async () => (await (await send()).json()).field));
  expect(answers).toEqual(many(5, 'demands[25000].from'));
});

test('brackets, commas and quotes in a string count for nothing', async () => {
  const { code } = await service.post('/v1/paths', { ...PATH, from: '\\"[{,'.repeat(100) });
  expect(code).toBe('unknown-node');
});

/** Joined gzip members make one stream, which is far quicker than zipping it all. */
const zipBomb = (head, filler, mebibytes) =>
  join(gzipSync(head), ...many(mebibytes, gzipSync(Buffer.alloc(MIB, filler))));
const load = (content) => ['topology', '--load', scratchFile('file', content)];
const optimize = (content) => [
  'optimize',
  '--load',
  fixture('topologies/six.json'),
  '--demands',
  scratchFile('file', content),
];

test.each([
  ['an unzipped document', () => load(zipBomb('{', ' ', 4096)), 'over the limit of 256 MiB'],
  ['rows of demands', () => optimize(`from,to,bandwidth\n${'a,b,1\n'.repeat(4e6)}`), 'more than 100000'],
  ['a list of demands', () => optimize(listOf(8e6, '{}')), 'more than 250000 items'],
])('%s in a file', async (_, args, cause) => {
  expect(await cairn(args(), SMALL_HEAP)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('a capture goes on past fragments that never complete, and ends at a frame of 4 GiB', async () => {
  const firstPieces = Array.from({ length: 50_000 }, (_, id) =>
    ethernet(fragments(4, 89, OSPFV2.subarray(0, 16), 8, id)[0]),
  );
  const whole = fragments(4, 89, OSPFV2, 256, 60_000).map(ethernet);
  const giant = join(uint(8, 0), 'ffffffff ffffffff');
  const { status, stdout, stderr } = await cairn(load(join(pcap(1, [...firstPieces, ...whole]), giant)), SMALL_HEAP);
  expect(stderr).toMatch(/lacks some of its fragments[^]*claims to be \d+ bytes long/);
  expect([status, stdout]).toEqual([0, expect.stringContaining('10.255.0.')]);
});
