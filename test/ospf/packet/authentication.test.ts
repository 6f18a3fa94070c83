import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Authenticator } from '../../../src/feeds/ospf/auth/authenticator.js';
import { HMAC_ALGORITHMS } from '../../../src/feeds/ospf/auth/key.js';
import { decodeHeader } from '../../../src/feeds/ospf/packet/decode.js';
import { encodePacket } from '../../../src/feeds/ospf/packet/encode.js';
import { MalformedError } from '../../../src/wire/reader.js';
import { fixture } from '../../support/cairn.js';
import { ospfPacketsIn } from '../../support/ospf-packets.js';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const NOW_MS = 0x6b49d200 * 1000;
const SOURCE = { 2: '10.9.1.1', 3: 'fe80::1' };
const ACK = { type: 'ack', headers: [] };
const REQUEST = { type: 'request', requests: [] };
const MD5 = { id: 7, algorithm: 'md5', secret: 'lab-key' };
const SHA = { id: 9, algorithm: 'hmac-sha-256', secret: 'sesame' };
const EXTENDED = { ...SHA, extendedSequence: true };

/** One end of a link. */
function end(version, ...keys) {
  const authenticator = new Authenticator(version, keys);
  const replay = {};
  const sender = { version, routerId: 1, areaId: 0, instanceId: 0 };
  return {
    authenticator,
    seal: (body = ACK, nowMs = NOW_MS) =>
      authenticator.seal(encodePacket(sender, body), { source: SOURCE[version], destination: 'ff02::5' }, nowMs),
    verify: (bytes, source = SOURCE[version]) => authenticator.verify(bytes, decodeHeader(bytes), source, replay),
  };
}

test("RFC 2328 appendix D.5.3: FRR's MD5 hellos verify, and not out of order or with another secret", async () => {
  const packets = (await ospfPacketsIn(fixture('captures/areas-r1.pcap'))).filter(({ source }) => source === SOURCE[2]);
  const cairn = end(2, MD5);
  expect(new Set(packets.map(({ bytes }) => cairn.verify(bytes)))).toEqual(new Set([undefined]));
  expect(cairn.verify(packets[0].bytes)).toContain('sequence number went back');
  expect(end(2, { ...MD5, secret: 'other' }).verify(packets[0].bytes)).toContain('wrong key');
});

test('RFC 7474: the packet of figure 1, laid out by hand', () => {
  const packet = hex('02 05 0018 00000001 00000000 0000 00 03   000000 28 00000009   6b49d200 00000000');
  const apad = hex(`0a090101 ${'878fe1f3'.repeat(7)}`);
  const digest = createHmac('sha256', 'sesame\x00\x03').update(packet).update(apad).digest();
  expect(end(2, EXTENDED).seal()).toEqual(Buffer.concat([packet, digest]));
});

test('RFC 7166 section 4.6: the trailer lies behind a link-local signalling block, and covers it', () => {
  const hello = '03 01 0024 00000001 00000000 0000 0000   00000005 01 000613 000a 0028 00000000 00000000';
  const packet = hex(`${hello}   0000 0003 0001 0004 00000001   0001 0030 0000 0009 00000000 00000001`);
  const apad = hex(`fe80 0000 0000 0000 0000 0000 0000 0001 ${'878fe1f3'.repeat(4)}`);
  const bytes = Buffer.concat([packet, createHmac('sha256', 'sesame\x00\x01').update(packet).update(apad).digest()]);
  expect(end(3, SHA).verify(bytes)).toBeUndefined();
  expect(end(3, SHA).verify(bytes.fill(2, 47, 48))).toContain('wrong key');
});

describe.each([
  ['RFC 7474', 2, EXTENDED, '10.9.1.2'],
  ['RFC 7166', 3, SHA, 'fe80::2'],
])('%s', (_, version, key, otherSource) => {
  test('a packet counts once, and its order matters within its type alone', () => {
    const [router, cairn] = [end(version, key), end(version, key)];
    const [request, ack] = [router.seal(REQUEST), router.seal(ACK)];
    expect([cairn.verify(ack), cairn.verify(request)]).toEqual([undefined, undefined]);
    expect(cairn.verify(ack)).toContain('replayed');
  });

  test('the source address is protected', () => {
    expect(end(version, key).verify(end(version, key).seal(), otherSource)).toContain('wrong key');
  });

  test('sequence numbers keep rising across a restart', () => {
    const [router, before] = [end(version, key), end(version, key)];
    for (let count = 0; count < 100; count++) expect(router.verify(before.seal())).toBeUndefined();
    expect(router.verify(end(version, key).seal(ACK, NOW_MS + 1))).toBeUndefined();
  });
});

test('no flipped bit passes a digest', () => {
  const hmac = fc.record({
    id: fc.nat(255),
    algorithm: fc.constantFrom(...HMAC_ALGORITHMS),
    secret: fc.string({ minLength: 1, maxLength: 140 }),
    extendedSequence: fc.boolean(),
  });
  const setUps = fc.oneof(fc.constant([2, MD5]), fc.tuple(fc.constantFrom(2, 3), hmac));
  fc.assert(
    fc.property(setUps, fc.nat(), fc.nat(7), ([version, key], place, bit) => {
      const bytes = end(version, key).seal();
      expect(end(version, key).verify(bytes)).toBeUndefined();
      bytes[place % bytes.length] ^= 1 << bit;
      try {
        return end(version, key).verify(bytes) !== undefined;
      } catch (error) {
        return error instanceof MalformedError;
      }
    }),
    { numRuns: 1000 },
  );
});

test('Cairn sends with the key that the router used last, also after a reload', () => {
  const cairn = end(2, MD5, SHA);
  expect(end(2, MD5).verify(cairn.seal())).toBeUndefined();
  cairn.verify(end(2, SHA).seal());
  cairn.authenticator.setKeys([{ ...MD5 }, { ...SHA }]);
  expect(end(2, SHA).verify(cairn.seal())).toBeUndefined();
});

test.each([
  [
    [{ algorithm: 'simple', secret: 'hunter2' }],
    [{ algorithm: 'simple', secret: 'sesame' }],
    /simple password differs/,
  ],
  [[SHA], [], /key ID 9, hmac-sha-256\), and no key is configured/],
  [[SHA], [{ ...MD5, id: 9 }], /with hmac-sha-256 under key ID 9, which is md5 here/],
  [[SHA], [EXTENDED], /key configured here is for HMAC-SHA with extended/],
  [[], [MD5], /it uses no authentication/],
])('a router with %j against %j is explained, without a secret', (theirs, ours, problem) => {
  const answer = end(2, ...ours).verify(end(2, ...theirs).seal());
  expect(answer).toMatch(problem);
  expect(answer).not.toMatch(/hunter2|sesame|lab-key/);
});
