import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checksumIsValid, setChecksum } from '../../../src/feeds/ospf/packet/checksum.js';
import { decodeHeader, decodePacket } from '../../../src/feeds/ospf/packet/decode.js';
import { encodePacket } from '../../../src/feeds/ospf/packet/encode.js';
import { MalformedError } from '../../../src/wire/reader.js';
import { fixture } from '../../support/cairn.js';
import { ospfPacketsIn } from '../../support/ospf-packets.js';
import { routerLsa } from '../live/rig.js';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const SENDER = { version: 2, routerId: 1, areaId: 0, instanceId: 0 };

describe.each(['six-ospf.pcap', 'six-ospfv3.pcap'])("FRR's packets in %s", async (name) => {
  const packets = await ospfPacketsIn(fixture(`captures/${name}`));

  test('encode again to the same bytes, checksum included', () => {
    const types = new Set();
    for (const packet of packets) {
      const { header, body } = decodePacket(packet.bytes);
      types.add(header.type);
      expect(setChecksum(encodePacket(header, body), packet)).toEqual(packet.bytes);
    }
    expect([...types]).toEqual(expect.arrayContaining(['hello', 'description', 'update', 'ack']));
  });

  test('fail their checksum when a bit of the body flips', () => {
    const flips = fc.tuple(fc.constantFrom(...packets), fc.nat(), fc.nat(7));
    fc.assert(
      fc.property(flips, ([packet, place, bit]) => {
        const bytes = Buffer.from(packet.bytes);
        expect(checksumIsValid(bytes, decodeHeader(bytes), packet)).toBe(true);
        bytes[24 + (place % (bytes.length - 24))] ^= 1 << bit;
        expect(checksumIsValid(bytes, decodeHeader(bytes), packet)).toBe(false);
      }),
    );
  });
});

test('a link-local signalling block after a hello is stepped over', () => {
  const hello = { type: 'hello', networkMask: 0, priority: 1, options: 0x12, helloSeconds: 10, deadSeconds: 40 };
  const body = { ...hello, designatedRouter: 0, backupRouter: 0, neighbors: [7] };
  const bytes = Buffer.concat([setChecksum(encodePacket(SENDER, body)), hex('fff6 0003 0001 0004 00000001')]);
  expect(decodePacket(bytes).body).toEqual(body);
  expect(checksumIsValid(bytes, decodeHeader(bytes), {})).toBe(true);
});

describe('a damaged update gives the LSAs before the damage', () => {
  const lsas = [routerLsa('10.0.0.1'), routerLsa('10.0.0.2')];
  const update = () => encodePacket(SENDER, { type: 'update', lsas });

  test.each([
    ['cut short', update().subarray(0, -1), 'LSA 2 of 2 runs past the end of the packet'],
    ['a length of 0', update().fill(0, 70, 72), 'LSA 2 of 2 claims a length of 0'],
  ])('%s', (_, bytes, damage) => {
    expect(decodePacket(bytes).body).toEqual({ type: 'update', lsas: [lsas[0]], damage });
  });
});

test.each([
  ['0401 0018', /version 4/],
  ['0209 0018', /packet type 9/],
  ['0201 0004', /shorter than its header/],
  ['0201 0400', /claims 1024 bytes/],
  ['0205 0019', /20 bytes does not fit/],
])('a packet that starts %s is refused', (start, message) => {
  const decode = () => decodePacket(Buffer.concat([hex(start)], 44));
  expect(decode).toThrow(MalformedError);
  expect(decode).toThrow(message);
});
