import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { captureConsumers } from '../../src/feeds/files/consumers.js';
import { loadFile } from '../../src/feeds/files/load.js';
import { Sources } from '../../src/base/sources.js';
import { Ted } from '../../src/ted/ted.js';
import { cairn, fixture, scratch, scratchFile, serve, until } from '../support/cairn.js';
import {
  ethernet,
  fixtureCapture,
  framesOf,
  IPV4,
  ipv4,
  join,
  packetsOf,
  pcap,
  pcapngBlocks,
  START_MS,
} from './support.js';

const DOCUMENT = readFileSync(fixture('topologies/six.json'), 'utf8');
const UPDATE = ethernet(IPV4);
const HOW_TO_CAPTURE = 'tcpdump -i INTERFACE -s 0 -w FILE';

describe('a topology document', () => {
  const utf16 = Buffer.from(`\ufeff${DOCUMENT}`, 'utf16le');
  test.each([
    ['plain', Buffer.from(DOCUMENT)],
    ['after blank lines', Buffer.from(`${'\r\n'.repeat(20)}${DOCUMENT}`)],
    ['with a byte-order mark', Buffer.from(`\ufeff${DOCUMENT}`)],
    ['in UTF-16', utf16],
    ['in big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['gzipped', gzipSync(utf16)],
  ])('is told by its content: %s', async (_, bytes) => {
    const [ted, sources] = [new Ted(), new Sources()];
    await loadFile(scratchFile('misleading.pcap', bytes), { ted, sources, consumers: [] });
    expect([...ted.snapshot().nodes]).toHaveLength(7);
    expect(sources.list()).toMatchObject([{ kind: 'file', state: 'ready', counters: { nodes: 7 } }]);
  });
});

describe('what cannot be read is refused by name', () => {
  test.each(
    [
      [Buffer.alloc(0), 'test is empty'],
      [Buffer.from('Frame 1: 78 bytes on wire'), 'neither a capture (pcap or pcapng) nor a topology document'],
      [Buffer.from('PK\x03\x04 and so on'), 'a damaged workbook or zip file'],
      [join('28b52ffd 00000000'), 'a zstd file'],
      [Buffer.from('snoop\0\0\0 and so on'), 'editcap -F pcapng'],
      [gzipSync(gzipSync(DOCUMENT)), 'gzipped twice'],
      [gzipSync(DOCUMENT).subarray(0, 200), 'test is a damaged gzip file'],
      [Buffer.from('{"nodes": ['), 'not valid JSON'],
    ].map((row) => row.reverse()),
  )('%s', async (message, bytes) => {
    const sources = new Sources();
    await expect(packetsOf(bytes, { sources })).rejects.toMatchObject({
      code: 'invalid-file',
      message: expect.stringContaining(message),
    });
    expect(sources.list()).toMatchObject([{ state: 'down', problem: expect.stringContaining(message) }]);
  });

  test('a missing file and a folder', async () => {
    await expect(packetsOf(`${scratch()}/none`)).rejects.toThrow(/cannot read .*none: no such file or directory/);
    await expect(packetsOf(scratch())).rejects.toThrow(/cannot read .*directory/);
  });

  test('a file that unzips past the limit', async () => {
    const options = { maxUnzippedBytes: 2 ** 20 };
    for (const start of [pcap(1, []), Buffer.from('{')]) {
      const bomb = gzipSync(join(start, Buffer.concat(Array(2000).fill(pcap(1, [UPDATE]).subarray(24)))));
      await expect(packetsOf(bomb, options)).rejects.toMatchObject({
        code: 'too-large',
        message: expect.stringContaining('limit of 1 MiB'),
      });
    }
  });
});

describe('a capture gives what it holds', () => {
  const three = pcap(1, [UPDATE, UPDATE, UPDATE]);
  const ng = pcapngBlocks(true);
  const goodStart = join(ng.section(), ng.interface(1), ng.enhanced(0, 0, UPDATE), ng.enhanced(0, 0, UPDATE));
  test.each([
    ['cut off', three.subarray(0, -10), 'truncated after frame 2'],
    [
      'gzipped and cut off',
      gzipSync(three, { level: 0 }).subarray(0, -30),
      'damaged after frame 2 (gzip: unexpected end',
    ],
    [
      'with a wild length',
      join(pcap(1, [UPDATE, UPDATE]), Buffer.alloc(99, 0xff)),
      'damaged after frame 2 (a record claims',
    ],
    [
      'with an unknown interface',
      join(goodStart, ng.enhanced(5, 0, UPDATE)),
      'damaged after frame 2 (a frame names interface 5',
    ],
    ['with a short block', join(goodStart, ng.block(6, '00000000')), 'damaged after frame 2 (a block is shorter'],
  ])('%s', async (_, file, warning) => {
    const { packets, warnings, state } = await packetsOf(file);
    expect([packets.length, state]).toEqual([2, 'ready']);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('an empty result is explained, with how to capture', () => {
  const hellos = framesOf('six-ospf.pcap').filter((frame) => frame[35] === 1);
  test.each([
    ['holds no frames', pcap(1, [])],
    ['hellos only', pcap(1, hellos)],
    [
      'none of its 2 frames holds OSPF, IS-IS or BGP',
      pcap(101, [ipv4(17, Buffer.alloc(8)), ipv4(6, Buffer.alloc(60, 0x50))]),
    ],
    ['link type 105 is not one that Cairn reads', pcap(105, [UPDATE])],
    ['the snap length cut 1 packets short', pcap(1, [UPDATE], { snapLength: 96 })],
    ['the snap length is too short', pcap(1, [UPDATE], { snapLength: 30 })],
  ])('%s', async (cause, file) => {
    const logged = [];
    const log = { info() {}, warn: (_, message) => logged.push(message) };
    const { warnings } = await packetsOf(file, { log });
    expect(warnings.join('\n')).toContain(cause);
    expect(warnings.at(-1)).toContain(HOW_TO_CAPTURE);
    expect(logged).toEqual(warnings.map((warning) => `test: ${warning}`));
  });
});

describe('checkpoints', () => {
  async function eventsOf(times) {
    const events = [];
    const consumer = { packet: () => events.push('packet'), publish: () => events.push('publish'), endFile() {} };
    const content = pcap(
      1,
      times.map((atMs) => ({ bytes: UPDATE, atMs })),
    );
    const onCheckpoint = (timeMs) => events.push(timeMs - START_MS);
    await loadFile({ name: 'test', content }, { ted: new Ted(), consumers: [consumer], onCheckpoint });
    return events;
  }

  test('follow each burst of updates, once it is published', async () => {
    expect((await eventsOf([0, 10, 5000, 9000, 9020])).join(' ')).toBe(
      'packet packet publish 10 packet publish 5000 packet packet publish 9020',
    );
  });

  test('are thinned out where they would slow the load', async () => {
    const content = pcap(
      1,
      Array.from({ length: 2000 }, (_, second) => ({ bytes: UPDATE, atMs: 1000 * second })),
    );
    let taken = 0;
    const onCheckpoint = () => ++taken > 100 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    await packetsOf(content, { onCheckpoint });
    expect(taken).toBeGreaterThan(100);
    expect(taken).toBeLessThan(200);
  });
});

test('the event loop turns while bytes in memory are loaded', async () => {
  let [turns, isLoading] = [0, true];
  const turn = () => isLoading && (turns++, setImmediate(turn));
  setImmediate(turn);
  await packetsOf(pcap(1, Array(3000).fill(UPDATE)));
  isLoading = false;
  expect(turns).toBeGreaterThan(5);
});

describe('a pipe', () => {
  const capture = fixtureCapture('six-isis.pcap');
  const routersIn = ({ nodes }) => [...nodes].filter(({ kind }) => kind === 'router').length;

  test('is followed, gzipped too, and is ready once updates have settled', async () => {
    const [ted, sources, content] = [new Ted(), new Sources(), new PassThrough()];
    const loading = loadFile(
      { name: 'pipe', content },
      { ted, sources, consumers: captureConsumers(ted), follow: true },
    );
    expect(sources.pending()).toMatchObject([{ problem: 'no LSA or LSP has come down the pipe yet' }]);
    content.write(gzipSync(capture));
    await until(() => sources.ready);
    expect(routersIn(ted.snapshot())).toBe(6);
    content.end();
    expect(await loading).toMatchObject({ state: 'ready', counters: { frames: 179 } });
  });

  test('feeds a server that answers meanwhile, and that stops while the pipe is open', async () => {
    const server = await serve(['--load', '-']);
    expect((await server.call('GET', '/readyz')).status).toBe(503);
    server.child.stdin.write(capture);
    await until(async () => (await server.call('GET', '/readyz')).status === 200);
    expect(routersIn(await server.get('/v1/topology'))).toBe(6);
    expect(await server.stop()).toBe(0);
    expect(server.log()).not.toContain('"error"');
  });

  test('is read to its end by other commands', async () => {
    const { status, stdout } = await cairn(['topology', '--load', '-', '--json'], { input: capture });
    expect([status, routersIn(JSON.parse(stdout))]).toEqual([0, 6]);
  });
});
