// Where each kind of authentication sits in a packet (RFC 2328 appendix D, RFC 7474 section 3, RFC 7166 section 4.1).
import { addressBytes } from '../../../wire/address.js';
import { MalformedError, Reader } from '../../../wire/reader.js';
import { Writer } from '../../../wire/writer.js';
import { setChecksum } from '../packet/checksum.js';
import { AUTH_TYPE, HEADER_SIZE, type OspfVersion, type PacketHeader } from '../packet/model.js';
import { trailerOffset } from '../packet/signaling.js';
import type { Key, Signer } from './key.js';

export type Scheme = keyof typeof AUTH_TYPE | 'trailer';

export interface Envelope {
  scheme: Scheme;
  keyId?: number;
  sequence?: bigint;
  /** The password or the digest. */
  proof: Uint8Array;
  /** What the digest covers. */
  message: Uint8Array;
}

const AUTH_TYPE_OFFSET = 15;
const AUTH_FIELD_OFFSET = 16;
const TRAILER_HEAD_SIZE = 16;
const TRAILER_HMAC = 1;

/** The most that authentication adds to a packet: a trailer with a SHA-512 digest. */
export const MAX_ENVELOPE_SIZE = TRAILER_HEAD_SIZE + 64;

export function schemeOf(key: Key | undefined, version: OspfVersion): Scheme {
  if (!key) return 'none';
  if (version === 3) return 'trailer';
  if (key.algorithm === 'simple') return 'simple';
  return key.extendedSequence ? 'extendedSequence' : 'cryptographic';
}

/** The address that a scheme's digest protects, if any. */
export function protectedSource(scheme: Scheme, source: string): Uint8Array | undefined {
  return scheme === 'trailer' || scheme === 'extendedSequence' ? addressBytes(source) : undefined;
}

export function readEnvelope(bytes: Uint8Array, header: PacketHeader): Envelope {
  const message = bytes.subarray(0, header.length);
  const none: Envelope = { scheme: 'none', proof: new Uint8Array(), message };
  if (header.version === 3) return readTrailer(bytes, trailerOffset(bytes, header)) ?? none;
  const field = new Reader(bytes, AUTH_FIELD_OFFSET, HEADER_SIZE[2]);
  const rest = new Reader(bytes, header.length);
  switch (header.authType) {
    case AUTH_TYPE.none:
      return none;
    case AUTH_TYPE.simple:
      return { scheme: 'simple', proof: field.take(), message };
    case AUTH_TYPE.cryptographic: {
      const [keyId, proof] = [field.skip(2).u8(), rest.take(field.u8())];
      return { scheme: 'cryptographic', keyId, sequence: BigInt(field.u32()), proof, message };
    }
    case AUTH_TYPE.extendedSequence: {
      const data = rest.sub(field.skip(3).u8());
      const [keyId, sequence] = [field.u32(), data.u64()];
      return {
        scheme: 'extendedSequence',
        keyId,
        sequence,
        message: bytes.subarray(0, data.offset),
        proof: data.take(),
      };
    }
    default:
      throw new MalformedError(`authentication type ${header.authType} is unknown`);
  }
}

function readTrailer(bytes: Uint8Array, start: number): Envelope | undefined {
  if (start >= bytes.length) return undefined;
  const reader = new Reader(bytes, start);
  const [type, length] = [reader.u16(), reader.u16()];
  if (type !== TRAILER_HMAC) throw new MalformedError(`authentication trailer type ${type} is unknown`);
  const [keyId, sequence] = [reader.skip(2).u16(), reader.u64()];
  const message = bytes.subarray(0, reader.offset);
  return { scheme: 'trailer', keyId, sequence, message, proof: reader.take(length - TRAILER_HEAD_SIZE) };
}

/** Completes a packet from `encodePacket`. Where a sequence number has 32 bits, they are the high ones of `sequence`. */
export function writeEnvelope(packet: Buffer, signer: Signer, sequence: bigint, source: string): Buffer {
  const scheme = schemeOf(signer.key, packet[0] as OspfVersion);
  const { id = 0 } = signer.key;
  const writer = new Writer().bytes(packet);
  if (scheme !== 'trailer') writer.setUint(AUTH_TYPE_OFFSET, 1, AUTH_TYPE[scheme]);
  if (scheme === 'simple') {
    return setChecksum(writer.finish().fill(signer.sign(packet), AUTH_FIELD_OFFSET, HEADER_SIZE[2]));
  }
  if (scheme === 'cryptographic') {
    writer.setUint(AUTH_FIELD_OFFSET + 2, 1, id).setUint(AUTH_FIELD_OFFSET + 3, 1, signer.size);
    writer.setUint(AUTH_FIELD_OFFSET + 4, 4, Number(sequence >> 32n));
  } else if (scheme === 'extendedSequence') {
    writer.setUint(AUTH_FIELD_OFFSET + 3, 1, 8 + signer.size);
    writer.setUint(AUTH_FIELD_OFFSET + 4, 4, id).u64(sequence);
  } else {
    writer.u16(TRAILER_HMAC).u16(TRAILER_HEAD_SIZE + signer.size);
    writer.zeros(2).u16(id).u64(sequence);
  }
  return writer.bytes(signer.sign(writer.finish(), protectedSource(scheme, source))).finish();
}
