// Capture files laid out byte by byte, around packets that FRR sent.
import { readFileSync } from 'node:fs';
import { loadFile } from '../../src/feeds/files/load.js';
import { Ted } from '../../src/ted/ted.js';

export const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
export const join = (...parts) => Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));

export function uint(size, value, littleEndian = false) {
  const bytes = hex(
    BigInt(value)
      .toString(16)
      .padStart(2 * size, '0'),
  );
  return littleEndian ? bytes.reverse() : bytes;
}

export const fixtureCapture = (name) => readFileSync(new URL(`../../test/fixtures/captures/${name}`, import.meta.url));

/** The frames of a little-endian pcap, read without the code under test. */
export function framesOf(name) {
  const file = fixtureCapture(name);
  const frames = [];
  for (let at = 24; at < file.length; at += 16 + frames.at(-1).length) {
    frames.push(file.subarray(at + 16, at + 16 + file.readUInt32LE(at + 8)));
  }
  return frames;
}

const longest = (packets) => packets.toSorted((a, b) => b.length - a.length)[0];

/** An OSPFv2 update in its IPv4 packet, an OSPFv3 update in its IPv6 packet, and an IS-IS LSP. */
export const IPV4 = longest(framesOf('six-ospf.pcap').filter((frame) => frame[35] === 4)).subarray(14);
export const IPV6 = longest(framesOf('six-ospfv3.pcap').filter((frame) => frame[55] === 4)).subarray(14);
export const LSP = longest(framesOf('six-isis.pcap').filter((frame) => frame[21] === 20)).subarray(17);
export const OSPFV2 = IPV4.subarray(20);
export const OSPFV3 = IPV6.subarray(40);

export const MACS = '01005e000005 020000000001';
export const ethernet = (packet) => join(MACS, packet[0] >> 4 === 4 ? '0800' : '86dd', packet);
export const isisFrame = (pdu, source = '020000000001') =>
  join('0180c2000015', source, uint(2, pdu.length + 3), 'fefe03', pdu);

export function ipv4(protocol, payload, { id = 1, position = 0, options = '' } = {}) {
  const headerBytes = 20 + hex(options).length;
  const fields = [uint(2, headerBytes + payload.length), uint(2, id), uint(2, position), '01', uint(1, protocol)];
  return join(uint(1, 0x40 + headerBytes / 4), 'c0', ...fields, '0000 0a000101 e0000005', options, payload);
}

export function ipv6(protocol, payload) {
  return join('6c012345', uint(2, payload.length), uint(1, protocol), '01', IPV6.subarray(8, 40), payload);
}

/** `size` is a multiple of 8. */
export function fragments(family, protocol, payload, size, id = 7) {
  return Array.from({ length: Math.ceil(payload.length / size) }, (_, index) => {
    const [offset, more] = [index * size, (index + 1) * size < payload.length];
    const piece = payload.subarray(offset, offset + size);
    if (family === 4) return ipv4(protocol, piece, { id, position: offset / 8 + (more ? 0x2000 : 0) });
    return ipv6(44, join(uint(1, protocol), '00', uint(2, offset + Number(more)), uint(4, id), piece));
  });
}

export const START_MS = 1_700_000_000_250;

/** A frame is its bytes, or `{ bytes, atMs }` with a time from the start. */
export function pcap(linkType, frames, { littleEndian = true, magic = 0xa1b2c3d4, snapLength = 262144 } = {}) {
  const field = (size, value) => uint(size, value, littleEndian);
  const ticksPerMs = magic === 0xa1b23c4d ? 1e6 : 1e3;
  const records = frames.flatMap((frame) => {
    const { bytes, atMs } = frame instanceof Uint8Array ? { bytes: frame, atMs: 0 } : frame;
    const [timeMs, kept] = [START_MS + atMs, bytes.subarray(0, snapLength)];
    const header = [Math.floor(timeMs / 1000), (timeMs % 1000) * ticksPerMs, kept.length, bytes.length];
    return [...header.map((value) => field(4, value)), Buffer.alloc(magic === 0xa1b2cd34 ? 8 : 0), kept];
  });
  const header = [field(4, magic), field(2, 2), field(2, 4), field(8, 0), field(4, snapLength), field(4, linkType)];
  return Buffer.concat([...header, ...records]);
}

export function pcapngBlocks(littleEndian) {
  const field = (size, value) => uint(size, value, littleEndian);
  const padded = (bytes) => join(bytes, Buffer.alloc(-bytes.length & 3));
  const block = (type, ...parts) => {
    const body = padded(join(...parts));
    return join(field(4, type), field(4, body.length + 12), body, field(4, body.length + 12));
  };
  const timed = (ticks, frame) =>
    [BigInt(ticks) >> 32n, BigInt(ticks) & 0xffffffffn, frame.length, frame.length].map((value) => field(4, value));
  return {
    field,
    block,
    option: (code, value) => join(field(2, code), field(2, value.length), padded(value)),
    section: () => block(0x0a0d0d0a, field(4, 0x1a2b3c4d), field(2, 1), field(2, 0), 'ffffffffffffffff'),
    interface: (linkType, ...options) => block(1, field(2, linkType), '0000', field(4, 262144), ...options),
    enhanced: (id, ticks, frame) => block(6, field(4, id), ...timed(ticks, frame), frame),
    obsolete: (id, ticks, frame) => block(2, field(2, id), '0000', ...timed(ticks, frame), frame),
    simple: (frame) => block(3, field(4, frame.length), frame),
  };
}

/** What the loader hands to a protocol, and what it says of the file. */
export async function packetsOf(content, options = {}) {
  const packets = [];
  const recorder = {
    packet: (packet) => packets.push({ ...packet, bytes: Buffer.from(packet.bytes) }),
    publish() {},
    endFile() {},
  };
  const input = typeof content === 'string' ? content : { name: 'test', content };
  return { packets, ...(await loadFile(input, { ted: new Ted(), consumers: [recorder], ...options })) };
}
