import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_NESTING } from '../../src/wire/capture/dissector.js';
import { MAX_FRAGMENTS, MAX_PENDING_DATAGRAMS } from '../../src/wire/capture/fragments.js';
import { FORMATTED, PAYLOADS, WRAPPED } from './samples.js';
import {
  ethernet,
  fixtureCapture,
  fragments,
  IPV4,
  ipv4,
  join,
  OSPFV2,
  packetsOf,
  pcap,
  pcapngBlocks,
  START_MS,
} from './support.js';

const payloadsOf = async (file) => (await packetsOf(file)).packets.map(({ bytes }) => bytes);

test.each([...WRAPPED, ...FORMATTED])('$name', async ({ file, holds }) => {
  const { packets, warnings } = await packetsOf(file);
  expect(warnings).toEqual([]);
  expect(packets).toMatchObject([{ kind: holds.replace(/v\d/, ''), bytes: PAYLOADS[holds], truncated: false }]);
  expect(packets[0].timeMs).toBeCloseTo(START_MS, 2);
});

test('a simple packet block takes the time of the frame before it', async () => {
  const ng = pcapngBlocks(true);
  const { packets } = await packetsOf(
    join(ng.section(), ng.interface(101), ng.enhanced(0, 5000, IPV4), ng.simple(IPV4)),
  );
  expect(packets).toMatchObject([1, 2].map((frame) => ({ frame, timeMs: 5, bytes: OSPFV2 })));
});

test('the padding byte of Cisco HDLC may look like the start of the PDU', async () => {
  expect(await payloadsOf(pcap(104, [join('8f00 fefe 83', PAYLOADS.isis)]))).toEqual([PAYLOADS.isis]);
});

test('a TCP segment comes with its addresses', async () => {
  const segment = join('c000 00b3 00000001 00000000 5002 ffff 0000 0000');
  const { packets } = await packetsOf(pcap(101, [ipv4(6, segment)]));
  expect(packets).toMatchObject([
    { kind: 'tcp', family: 4, source: '10.0.1.1', destination: '224.0.0.5', bytes: segment },
  ]);
});

test.each(['six-isis.pcap', 'six-all.pcapng'])('%s reads the same in chunks of any size', async (name) => {
  const file = fixtureCapture(name).subarray(0, 20_000);
  const summary = ({ packets, warnings }) => [
    packets.map(({ bytes, timeMs }) => `${timeMs} ${bytes.toString('hex')}`),
    warnings,
  ];
  const whole = summary(await packetsOf(file));
  expect(whole[0].length).toBeGreaterThan(10);
  const cuts = fc.uniqueArray(fc.oneof(fc.nat(60), fc.nat(file.length)), { maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(cuts, async (unsorted) => {
      const starts = [0, ...unsorted.sort((a, b) => a - b)];
      const chunks = starts.map((start, index) => file.subarray(start, starts[index + 1]));
      expect(summary(await packetsOf(Readable.from(chunks)))).toEqual(whole);
    }),
    { numRuns: 25 },
  );
});

describe('fragments', () => {
  test.each([4, 6])('of IPv%i give the datagram once, in any order and with repeats', async (family) => {
    const pieces = fragments(family, 89, OSPFV2, 200);
    const orders = fc.shuffledSubarray([...pieces, ...pieces], { minLength: 2 * pieces.length });
    await fc.assert(
      fc.asyncProperty(orders, async (frames) => {
        const { packets, warnings } = await packetsOf(pcap(101, frames));
        expect([packets.map(({ bytes }) => bytes.equals(OSPFV2)), warnings]).toEqual([[true], []]);
      }),
      { numRuns: 25 },
    );
  });

  test('of a later datagram with the same identifier are not mixed in', async () => {
    const later = Buffer.from(OSPFV2).reverse();
    const frames = [...fragments(4, 89, OSPFV2, 200).slice(0, -1), ...fragments(4, 89, later, 200)];
    const { packets, counters } = await packetsOf(pcap(101, frames));
    expect(packets).toMatchObject([{ bytes: later }]);
    expect(counters.incompleteDatagrams).toBe(1);
  });

  test('that overlap, or come a minute apart, give nothing and a warning', async () => {
    const [first, second, ...rest] = fragments(4, 89, OSPFV2, 200);
    const overlapping = ipv4(89, OSPFV2.subarray(192, 392), { id: 7, position: 0x2000 + 24 });
    for (const frames of [
      [first, overlapping, ...rest],
      [first, ...rest, { bytes: second, atMs: 61_000 }],
    ]) {
      const { packets, warnings } = await packetsOf(pcap(101, frames));
      expect(packets).toEqual([]);
      expect(warnings[0]).toContain('lacks some of its fragments');
    }
  });

  test('are bounded in number', async () => {
    const tiny = (count) => pcap(101, fragments(4, 89, Buffer.alloc(8 * count), 8));
    expect(await payloadsOf(tiny(MAX_FRAGMENTS))).toHaveLength(1);
    expect(await payloadsOf(tiny(MAX_FRAGMENTS + 1))).toEqual([]);

    const pairs = Array.from({ length: MAX_PENDING_DATAGRAMS + 1 }, (_, id) =>
      fragments(4, 89, Buffer.alloc(16, id), 8, id),
    );
    const frames = [...pairs.map(([first]) => first), pairs[1][1], pairs[0][1]];
    expect(await payloadsOf(pcap(101, frames))).toEqual([Buffer.alloc(16, 1)]);
  });
});

test('tunnels nest up to a limit', async () => {
  const nested = (depth) => (depth === 0 ? IPV4 : ipv4(4, nested(depth - 1)));
  const { packets, warnings } = await packetsOf(pcap(101, [nested(MAX_NESTING), nested(MAX_NESTING + 1)]));
  expect(packets).toMatchObject([{ frame: 1 }]);
  expect(warnings).toEqual([`frame 2: more than ${MAX_NESTING} nested headers; the frame is skipped`]);
});

test('a frame that is too short for its headers is counted, and the next one is read', async () => {
  const { packets, counters } = await packetsOf(pcap(1, [ethernet(IPV4).subarray(0, 20), ethernet(IPV4)]));
  expect(packets).toMatchObject([{ frame: 2 }]);
  expect(counters).toMatchObject({ frames: 2, malformedFrames: 1 });
});
