// AH (RFC 4302) and ESP (RFC 4303) with manual keys, as OSPFv3 uses them (RFC 4552).
import { createDecipheriv, createHmac } from 'node:crypto';
import { MalformedError, Reader, u16At } from '../reader.js';
import { type Datagram, IP_PROTOCOL, IPV6_HEADER_BYTES } from './ip.js';

/** Each with the length to which its digest is cut (RFC 2403, RFC 2404, RFC 4868). */
export const INTEGRITY_ALGORITHMS = {
  'hmac-md5': { hash: 'md5', icvBytes: 12 },
  'hmac-sha-1': { hash: 'sha1', icvBytes: 12 },
  'hmac-sha-256': { hash: 'sha256', icvBytes: 16 },
  'hmac-sha-384': { hash: 'sha384', icvBytes: 24 },
  'hmac-sha-512': { hash: 'sha512', icvBytes: 32 },
} as const;

export interface SecurityAssociation {
  spi: number;
  algorithm: keyof typeof INTEGRITY_ALGORITHMS;
  key: Uint8Array;
  /** For AES-CBC (RFC 3602): 16, 24 or 32 bytes. Absent for AH and for null encryption. */
  encryptionKey?: Uint8Array;
}

type Contents = Pick<Datagram, 'protocol' | 'payload'>;

export type Opened = { spi: number } & (
  ({ outcome: 'verified' | 'unverified' } & Contents) | { outcome: 'wrong-key' | 'wrong-encryption-key' | 'encrypted' }
);

const AH_FIXED_BYTES = 12;
const ESP_HEADER_BYTES = 8;
const AES_BLOCK_BYTES = 16;
/** RFC 4302 appendix A.1. */
const IMMUTABLE_IPV4_OPTIONS = [130, 133, 134, 148, 149];

/** Several associations may share an SPI, on different links: any that verifies the packet will do. */
export function openIpsec(datagram: Datagram, associations: readonly SecurityAssociation[]): Opened {
  const isAh = datagram.protocol === IP_PROTOCOL.ah;
  const spi = new Reader(datagram.payload).skip(isAh ? 4 : 0).u32();
  const candidates = associations.filter((association) => association.spi === spi);
  if (candidates.length === 0) {
    const contents = isAh ? ahContents(datagram.payload) : guessNullEsp(datagram.payload);
    return contents ? { spi, outcome: 'unverified', ...contents } : { spi, outcome: 'encrypted' };
  }
  if (datagram.truncated) throw new MalformedError('an IPsec packet is cut short');
  const association = candidates.find((candidate) => (isAh ? verifiesAh : verifiesEsp)(datagram, candidate));
  if (!association) return { spi, outcome: 'wrong-key' };
  const contents = isAh ? ahContents(datagram.payload) : decryptEsp(datagram.payload, association);
  return contents ? { spi, outcome: 'verified', ...contents } : { spi, outcome: 'wrong-encryption-key' };
}

function ahContents(packet: Uint8Array): Contents {
  const reader = new Reader(packet);
  const protocol = reader.u8();
  return { protocol, payload: reader.skip(4 * (reader.u8() + 2) - 2).take() };
}

function icvOf({ algorithm, key }: SecurityAssociation, ...parts: Uint8Array[]): Buffer {
  const { hash, icvBytes } = INTEGRITY_ALGORITHMS[algorithm];
  const hmac = createHmac(hash, key);
  for (const part of parts) hmac.update(part);
  return hmac.digest().subarray(0, icvBytes);
}

/** RFC 4302 section 3.3.3. */
function verifiesAh({ family, header, payload }: Datagram, association: SecurityAssociation): boolean {
  const { icvBytes } = INTEGRITY_ALGORITHMS[association.algorithm];
  const reader = new Reader(payload);
  const [fixed, icv] = [reader.take(AH_FIXED_BYTES), reader.take(Math.min(icvBytes, reader.remaining))];
  const immutable = family === 4 ? immutableIpv4(Buffer.from(header)) : immutableIpv6(Buffer.from(header));
  return icvOf(association, immutable, fixed, Buffer.alloc(icvBytes), reader.take()).equals(icv);
}

function immutableIpv4(header: Buffer): Buffer {
  header.fill(0, 1, 2).fill(0, 6, 9).fill(0, 10, 12);
  const options = new Reader(header, 20);
  while (options.remaining > 0) {
    const [start, type] = [options.offset, options.u8()];
    if (type <= 1) continue;
    options.skip(options.u8() - 2);
    if (!IMMUTABLE_IPV4_OPTIONS.includes(type)) header.fill(0, start, options.offset);
  }
  return header;
}

function immutableIpv6(header: Buffer): Buffer {
  header.fill(0x60, 0, 1).fill(0, 1, 4).fill(0, 7, 8);
  const extensions = new Reader(header, IPV6_HEADER_BYTES);
  for (let kind = header[6]!; extensions.remaining > 0;) {
    const hasOptions = kind === 0 || kind === 60;
    kind = extensions.u8();
    const options = extensions.sub(8 * extensions.u8() + 6);
    while (hasOptions && options.remaining > 0) {
      const type = options.u8();
      const data = options.take(type === 0 ? 0 : options.u8());
      if (type & 0x20) data.fill(0);
    }
  }
  return header;
}

/** RFC 4303 section 3.4.4.1. */
function verifiesEsp({ payload }: Datagram, association: SecurityAssociation): boolean {
  const icvAt = payload.length - INTEGRITY_ALGORITHMS[association.algorithm].icvBytes;
  return icvAt > ESP_HEADER_BYTES && icvOf(association, payload.subarray(0, icvAt)).equals(payload.subarray(icvAt));
}

function decryptEsp(packet: Uint8Array, { algorithm, encryptionKey }: SecurityAssociation): Contents | undefined {
  const body = packet.subarray(ESP_HEADER_BYTES, -INTEGRITY_ALGORITHMS[algorithm].icvBytes);
  if (!encryptionKey) return withoutTrailer(body);
  if (body.length < 2 * AES_BLOCK_BYTES || body.length % AES_BLOCK_BYTES !== 0) return undefined;
  const cipher = createDecipheriv(
    `aes-${8 * encryptionKey.length}-cbc`,
    encryptionKey,
    body.subarray(0, AES_BLOCK_BYTES),
  );
  cipher.setAutoPadding(false);
  return withoutTrailer(Buffer.concat([cipher.update(body.subarray(AES_BLOCK_BYTES)), cipher.final()]));
}

/** Undefined unless the padding counts 1, 2, 3 (RFC 4303 section 2.4). */
function withoutTrailer(plain: Uint8Array): Contents | undefined {
  const payloadEnd = plain.length - 2 - (plain.at(-2) ?? 0);
  if (payloadEnd < 0 || plain.subarray(payloadEnd, -2).some((byte, at) => byte !== at + 1)) return undefined;
  return { protocol: plain.at(-1)!, payload: plain.subarray(0, payloadEnd) };
}

/** Nothing marks null encryption, so each ICV length is tried until trailer and payload agree (RFC 5879 section 8). */
function guessNullEsp(packet: Uint8Array): Contents | undefined {
  for (const icvBytes of [12, 16, 24, 32]) {
    const contents = withoutTrailer(packet.subarray(ESP_HEADER_BYTES, -icvBytes));
    if (contents && isPlausible(contents)) return contents;
  }
  return undefined;
}

function isPlausible({ protocol, payload }: Contents): boolean {
  if (payload.length < 16) return false;
  const first = payload[0]!;
  switch (protocol) {
    case IP_PROTOCOL.ospf:
      return (first === 2 || first === 3) && u16At(payload, 2) <= payload.length;
    case IP_PROTOCOL.ipv4:
      return first >> 4 === 4 && u16At(payload, 2) <= payload.length;
    case IP_PROTOCOL.ipv6:
      return first >> 4 === 6 && u16At(payload, 4) <= payload.length;
    case IP_PROTOCOL.gre:
      return (u16At(payload, 0) & 0x4fff) === 0;
    default:
      return protocol === IP_PROTOCOL.tcp && payload[12]! >> 4 >= 5;
  }
}
