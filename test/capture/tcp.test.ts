import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_HELD_SEGMENTS, MAX_TCP_STREAMS, TcpReassembler } from '../../src/wire/capture/tcp.js';
import { recordingReport, tcpPacket, tcpSegment } from '../support/streams.js';

function reassembler() {
  const streams = [];
  const report = recordingReport();
  const tcp = new TcpReassembler({
    port: 179,
    open() {
      const at = streams.push('') - 1;
      return { data: (bytes) => (streams[at] += Buffer.from(bytes).toString()), gap: () => (streams[at] += '|') };
    },
  });
  const send = (sequence, text, fields, timeMs = 0) => {
    const bytes = tcpSegment({ sequence, payload: Buffer.from(text), ...fields });
    tcp.packet({ ...tcpPacket(bytes), timeMs }, report);
    bytes.fill(0);
  };
  return { streams, report, send, end: () => tcp.endFile(report) };
}
const SYN = { flags: 0x02 };

test('segments in any order, repeated and overlapping, give the stream, also where sequence numbers wrap', () => {
  const text = 'abcdefghijklmnopqrstuvwxyz0123456789';
  const cover = fc.shuffledSubarray([0, 6, 12, 18, 24, 30], { minLength: 6 });
  const extras = fc.array(fc.tuple(fc.nat(6), fc.nat(35), fc.nat(20)));
  fc.assert(
    fc.property(fc.constantFrom(1, 2 ** 31 - 9, 2 ** 32 - 17), cover, extras, (first, starts, repeats) => {
      const ranges = starts.map((start) => [start, 6]);
      for (const [position, ...range] of repeats) ranges.splice(position, 0, range);
      const { streams, send } = reassembler();
      send(first - 1, '', SYN);
      for (const [start, length] of ranges) send(first + start, text.slice(start, start + length));
      expect(streams).toEqual([text]);
    }),
  );
});

test('what lies behind a lost segment is read at the end, after a gap', () => {
  const { streams, report, send, end } = reassembler();
  send(10, 'ab');
  send(14, 'ef');
  expect(streams).toEqual(['ab']);
  end();
  expect([streams, report.counters]).toEqual([['ab|ef'], { tcpGaps: 1 }]);
});

test('a new SYN starts a new stream, and a repeated one does not', () => {
  const { streams, send } = reassembler();
  send(9, '', SYN);
  send(10, 'ab');
  send(9, '', SYN);
  send(12, 'cd');
  send(499, '', SYN);
  send(500, 'new');
  expect(streams).toEqual(['abcd', 'new']);
});

test('other ports, and the text that a reset may carry, are no stream', () => {
  const { streams, send } = reassembler();
  send(1, 'web', { ports: [80, 40000] });
  send(1, 'reason', { flags: 0x04 });
  expect(streams).toEqual([]);
});

test('too many waiting segments give up on the gap', () => {
  const { streams, send } = reassembler();
  send(0, 'a');
  for (let at = 0; at <= MAX_HELD_SEGMENTS; at++) send(2 + at, 'b');
  expect(streams).toEqual([`a|${'b'.repeat(MAX_HELD_SEGMENTS + 1)}`]);
});

test('too many streams end the oldest', () => {
  const { streams, send } = reassembler();
  send(0, 'a', { ports: [179, 1] });
  send(2, 'c', { ports: [179, 1] });
  for (let port = 2; port <= MAX_TCP_STREAMS + 1; port++) send(0, 'x', { ports: [179, port] });
  expect(streams[0]).toBe('a|c');
});

test('a gap that nothing fills for ten seconds is given up', () => {
  const { streams, send } = reassembler();
  for (const [sequence, text, timeMs] of [
    [1, 'a', 0],
    [3, 'c', 60_000],
    [4, 'd', 69_000],
  ])
    send(sequence, text, {}, timeMs);
  expect(streams).toEqual(['a']);
  send(5, 'e', {}, 71_000);
  expect(streams).toEqual(['a|cde']);
});
