import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalAddress, commonPrefixLength, formatIpv4Prefix, formatPrefix } from '../../src/wire/address.js';
import { fletcherIsValid, internetChecksum, setFletcher } from '../../src/wire/checksum.js';
import { MalformedError, Reader } from '../../src/wire/reader.js';
import { PADDED_TLV, readTlvs, readUnknownTlv, SHORT_TLV, writeUnknownTlvs } from '../../src/wire/tlv.js';
import { Writer } from '../../src/wire/writer.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const tlvsOf = (bytes, format) => {
  const tlvs = [];
  readTlvs(new Reader(bytes), format, (type, value) => tlvs.push(readUnknownTlv(type, value)));
  return tlvs;
};

test('the reader agrees with Buffer, and stops at its end', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (bytes) => {
      const buffer = Buffer.from(bytes);
      const at = () => new Reader(bytes, 1, 5);
      expect([at().u24(), at().u32(), at().i32(), at().f32()]).toEqual([
        buffer.readUIntBE(1, 3),
        buffer.readUInt32BE(1),
        buffer.readInt32BE(1),
        buffer.readFloatBE(1),
      ]);
      expect(() => at().skip(1).u32()).toThrow(MalformedError);
    }),
  );
});

test('the writer refuses a value that its field cannot hold', () => {
  expect(() => new Writer().u8(256)).toThrow(RangeError);
  expect(() => writeUnknownTlvs(new Writer(), SHORT_TLV, [{ type: 1, hex: '00'.repeat(256) }])).toThrow(RangeError);
});

test('RFC 3630 section 2.3.2: padding is not in the length', () => {
  const bytes = hex('0001 0001 aa000000  0002 0003 bbccdd00');
  const tlvs = [
    { type: 1, hex: 'aa' },
    { type: 2, hex: 'bbccdd' },
  ];
  const writer = new Writer();
  writeUnknownTlvs(writer, PADDED_TLV, tlvs);
  expect(writer.finish()).toEqual(bytes);
  expect(tlvsOf(bytes.subarray(0, -1), PADDED_TLV)).toEqual(tlvs);
  expect(() => tlvsOf(bytes.subarray(0, -2), PADDED_TLV)).toThrow('TLV 2 claims 3 bytes, and 2 remain');
});

test('the worked example of RFC 1071 section 3', () => {
  expect(internetChecksum(hex('0001 f203'), hex('f4f5 f6f7'))).toBe(0xffff - 0xddf2);
});

test('a Fletcher checksum makes both running sums zero, and notices a changed bit', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 20, maxLength: 5000, size: 'max' }), fc.nat(), (bytes, where) => {
      setFletcher(bytes, 2, bytes.length, 16);
      const sums = bytes.subarray(2).reduce(([c0, c1], byte) => [(c0 + byte) % 255, (c1 + c0 + byte) % 255], [0, 0]);
      expect([sums, fletcherIsValid(bytes, 2, bytes.length)]).toEqual([[0, 0], true]);
      bytes[2 + (where % (bytes.length - 2))] ^= 4;
      expect(fletcherIsValid(bytes, 2, bytes.length)).toBe(false);
    }),
  );
});

test('addresses and prefixes have one spelling', () => {
  expect(['2001:DB8:0:0::1', '10.0.0.1', '10.1', 'r1'].map(canonicalAddress)).toEqual([
    '2001:db8::1',
    '10.0.0.1',
    undefined,
    undefined,
  ]);
  expect(formatPrefix(hex('c0a8ff'), 20, 4)).toBe('192.168.240.0/20');
  expect([formatIpv4Prefix(0xc0a80107, 0xffffff00), formatIpv4Prefix(7, 0)]).toEqual(['192.168.1.0/24', '0.0.0.0/0']);
  expect([commonPrefixLength('10.0.1.1', '10.0.1.2'), commonPrefixLength('10.0.1.1', '::1')]).toEqual([30, 0]);
});
