// Keys, and the digests that they make (RFC 2328 appendix D.4.3, RFC 5709 section 3.3).
import { createHash, createHmac } from 'node:crypto';
import type { OspfVersion } from '../packet/model.js';

export const HMAC_ALGORITHMS = ['hmac-sha-1', 'hmac-sha-256', 'hmac-sha-384', 'hmac-sha-512'] as const;

export interface Key {
  /** A simple password has none. */
  id?: number;
  algorithm: 'simple' | 'md5' | (typeof HMAC_ALGORITHMS)[number];
  secret: string;
  /** OSPFv2 with 64-bit sequence numbers (RFC 7474). */
  extendedSequence?: boolean;
}

/** One way in which a router may turn a key into authentication data. */
export interface Signer {
  key: Key;
  size: number;
  /** `source` is the sender's address, where the standard protects it. */
  sign(message: Uint8Array, source?: Uint8Array): Buffer;
}

const HASHES = {
  'hmac-sha-1': { name: 'sha1', size: 20 },
  'hmac-sha-256': { name: 'sha256', size: 32 },
  'hmac-sha-384': { name: 'sha384', size: 48 },
  'hmac-sha-512': { name: 'sha512', size: 64 },
} as const;

const APAD = Buffer.from('878fe1f3', 'hex');

/** The standard's way comes first. */
export function signersOf(key: Key, version: OspfVersion): Signer[] {
  const secret = Buffer.from(key.secret);
  // Routers cut these two kinds of secret to size without a word, so the same text must work here.
  if (key.algorithm === 'simple') return [{ key, size: 8, sign: () => Buffer.concat([secret], 8) }];
  if (key.algorithm === 'md5') {
    const padded = Buffer.concat([secret], 16);
    return [{ key, size: 16, sign: (message) => createHash('md5').update(message).update(padded).digest() }];
  }
  const { name, size } = HASHES[key.algorithm];
  return protocolIds(key, version)
    .map((id) => Buffer.concat([secret, Uint8Array.from(id)]))
    .flatMap((long) => (long.length > size ? [createHash(name).update(long).digest(), long] : [long]))
    .map((prepared) => ({
      key,
      size,
      sign(message, source) {
        const pad = Buffer.alloc(size, APAD);
        if (source) pad.set(source);
        return createHmac(name, prepared).update(message).update(pad).digest();
      },
    }));
}

/** What is appended to the secret (RFC 7166 section 4.4, RFC 7474 section 6). */
function protocolIds(key: Key, version: OspfVersion): number[][] {
  // FRR before 9.1 appends the two octets the wrong way round.
  if (version === 3)
    return [
      [0, 1],
      [1, 0],
    ];
  return [key.extendedSequence ? [0, 3] : []];
}
