import { expect, test } from 'vitest';
import { asAdvertised, formatBandwidth, formatDurationUs, parseBandwidth, parseDurationUs } from '../src/base/units.js';

test.each([
  ['2.5G', 2.5e9],
  ['8.2 Gbit/s', 8.2e9],
  ['400 Mbps', 4e8],
  ['400 MBPS', 4e8],
  ['10GE', 1e10],
  ['100 GbE', 1e11],
  ['1 GigE', 1e9],
  ['10ME', undefined],
  [' 10g ', 1e10],
  ['1e9', 1e9],
  ['64kb/s', 64_000],
  ['400 MB/s', undefined],
  ['400MB', undefined],
  ['400 MBps', undefined],
  ['-1G', undefined],
  ['1e999', undefined],
  ['1,5G', undefined],
  ['', undefined],
])('the bandwidth "%s" is %s', (text, bits) => expect(parseBandwidth(text)).toBe(bits));

test('a duration needs its unit', () => {
  expect(['20ms', '900 µs', '1.5s', '20'].map(parseDurationUs)).toEqual([20_000, 900, 1_500_000, undefined]);
});

test('100G is what a router would advertise, and still reads as 100G', () => {
  expect(asAdvertised(1e11)).toBe(99_999_997_952);
  expect([99_999_997_952, 999_999_990, 0].map(formatBandwidth)).toEqual(['100 Gbit/s', '1 Gbit/s', '0 bit/s']);
  expect(formatDurationUs(23_400)).toBe('23.4 ms');
});
