// The Authentication TLV: clear text (ISO 10589), HMAC-MD5 (RFC 5304) and HMAC-SHA (RFC 5310).
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { u16At } from '../../../wire/reader.js';
import { Writer } from '../../../wire/writer.js';
import { type Envelope, HEADER_BYTES, LSP_OFFSET, type ReceivedPdu } from '../packet/model.js';

const AUTH_TYPE = { simple: 1, generic: 3, md5: 54 };
const APAD = Buffer.from('878fe1f3', 'hex');

/** Instance, authentication, purge originator and hostname (RFC 6233 section 3, RFC 8202). */
const TLVS_IN_PURGES = [7, 10, 13, 137];

const HASHES = {
  md5: { name: 'md5', size: 16 },
  'hmac-sha-1': { name: 'sha1', size: 20 },
  'hmac-sha-224': { name: 'sha224', size: 28 },
  'hmac-sha-256': { name: 'sha256', size: 32 },
  'hmac-sha-384': { name: 'sha384', size: 48 },
  'hmac-sha-512': { name: 'sha512', size: 64 },
} as const;

type Hmac = keyof typeof HASHES;
type Span = NonNullable<Envelope['authentication']>;

export const ALGORITHMS = ['simple', ...(Object.keys(HASHES) as Hmac[])] as const;

export interface Key {
  algorithm: 'simple' | Hmac;
  secret: string;
  /** HMAC-SHA alone has key IDs. */
  id?: number;
  /** Use a long secret as plain HMAC does, where RFC 5310 section 3.3 would hash it first. */
  unhashed?: boolean;
}

/** Routers differ over secrets that are longer than the digest, so such a key has two forms, the standard one first. */
export function formsOf(key: Key): Key[] {
  return isHashedFirst(key) ? [key, { ...key, unhashed: true }] : [key];
}

function isHashedFirst({ algorithm, secret, unhashed }: Key): boolean {
  return (
    algorithm !== 'simple' && algorithm !== 'md5' && !unhashed && Buffer.byteLength(secret) > HASHES[algorithm].size
  );
}

/** How a PDU is authenticated. It holds nothing secret, so it may be shown. */
export interface Scheme {
  algorithm: Key['algorithm'] | 'unknown';
  keyId?: number;
}

export function schemeOf(value: Uint8Array): Scheme {
  if (value[0] === AUTH_TYPE.simple) return { algorithm: 'simple' };
  if (value[0] === AUTH_TYPE.md5 && value.length === 1 + HASHES.md5.size) return { algorithm: 'md5' };
  const algorithm = ALGORITHMS.find((name) => name !== 'simple' && HASHES[name].size === value.length - 3);
  const isSha = value[0] === AUTH_TYPE.generic && algorithm !== undefined && algorithm !== 'md5';
  return isSha ? { algorithm, keyId: u16At(value, 1) } : { algorithm: 'unknown' };
}

/** The TLV's value before it is signed: the digest is zeros for MD5, and Apad for SHA. */
export function authenticationValue({ algorithm, secret, id = 0 }: Key): Buffer {
  const writer = new Writer();
  if (algorithm === 'simple') writer.u8(AUTH_TYPE.simple).bytes(Buffer.from(secret));
  else if (algorithm === 'md5') writer.u8(AUTH_TYPE.md5).zeros(HASHES.md5.size);
  else writer.u8(AUTH_TYPE.generic).u16(id).bytes(Buffer.alloc(HASHES[algorithm].size, APAD));
  return writer.finish();
}

/** Fills in the digest of a PDU whose TLV holds `authenticationValue(key)`. */
export function sign(bytes: Uint8Array, { end }: Span, key: Key): void {
  const { algorithm, secret } = key;
  if (algorithm === 'simple') return;
  const { name, size } = HASHES[algorithm];
  const prepared = isHashedFirst(key) ? createHash(name).update(secret).digest() : secret;
  bytes.set(createHmac(name, prepared).update(bytes).digest(), end - size);
}

export function isSignedWith({ kind, bytes, authentication }: ReceivedPdu, key: Key): boolean {
  const unsigned = authenticationValue(key);
  if (!authentication || authentication.end - authentication.start !== unsigned.length) return false;
  const { start, end } = authentication;
  const copy = Buffer.from(bytes);
  copy.set(unsigned, start);
  if (kind === 'lsp') for (const at of [LSP_OFFSET.lifetime, LSP_OFFSET.checksum]) copy.writeUInt16BE(0, at);
  sign(copy, authentication, key);
  return timingSafeEqual(copy.subarray(start, end), bytes.subarray(start, end));
}

/** The digest leaves out the lifetime, so anyone can turn a signed LSP into a signed purge (RFC 5304 section 2). */
export function isForgedPurge(pdu: ReceivedPdu, { algorithm }: Key): boolean {
  if (pdu.kind !== 'lsp' || pdu.lifetimeSeconds > 0 || algorithm === 'simple') return false;
  const { bytes } = pdu;
  for (let at: number = HEADER_BYTES.lsp; at < bytes.length; at += 2 + (bytes[at + 1] ?? 0)) {
    if (!TLVS_IN_PURGES.includes(bytes[at]!)) return true;
  }
  return false;
}
