import { timingSafeEqual } from 'node:crypto';
import { setChecksum } from '../packet/checksum.js';
import type { Addresses, OspfVersion, PacketHeader, PacketType } from '../packet/model.js';
import { type Envelope, protectedSource, readEnvelope, type Scheme, schemeOf, writeEnvelope } from './envelope.js';
import { type Key, type Signer, signersOf } from './key.js';

/** The last sequence numbers accepted from one neighbour. */
export type ReplayState = Partial<Record<PacketType | 'any', bigint>>;

const SCHEME_NAMES: Record<Scheme, string> = {
  none: 'no authentication',
  simple: 'a simple password',
  cryptographic: 'MD5 or HMAC-SHA authentication',
  extendedSequence: 'HMAC-SHA with extended sequence numbers',
  trailer: 'the authentication trailer',
};

const ALGORITHM_BY_SIZE: Record<number, Key['algorithm']> = {
  16: 'md5',
  20: 'hmac-sha-1',
  32: 'hmac-sha-256',
  48: 'hmac-sha-384',
  64: 'hmac-sha-512',
};

/**
 * One interface's keys. It accepts any of them and sends with the one that a router used last, so a rollover needs no
 * lifetimes here: the routers' own decide. Its messages never hold a secret.
 */
export class Authenticator {
  private signers: Signer[] = [];
  private sender: Signer | undefined;
  private sequence = 0n;

  constructor(
    private readonly version: OspfVersion,
    keys: Key[],
  ) {
    this.setKeys(keys);
  }

  get hasKeys(): boolean {
    return this.sender !== undefined;
  }

  setKeys(keys: Key[]): void {
    const previous = this.sender;
    const wayInUse = this.signers.filter(({ key }) => key === previous?.key).indexOf(previous!);
    this.signers = keys.flatMap((key) => signersOf(key, this.version));
    const ways = this.signers.filter(({ key }) => key.id === previous?.key.id);
    this.sender = ways[wayInUse] ?? ways[0] ?? this.signers[0];
  }

  /** Completes a packet from `encodePacket`. `nowMs` counts from 1970. */
  seal(packet: Buffer, addresses: Addresses, nowMs: number): Buffer {
    if (!this.sender) return setChecksum(packet, addresses);
    // Seconds in 32.32 fixed point outgrow every number of an earlier run, with no boot count to store.
    const clock = (BigInt(Math.floor(nowMs)) << 32n) / 1000n;
    this.sequence = clock > this.sequence ? clock : this.sequence + 1n;
    return writeEnvelope(packet, this.sender, this.sequence, addresses.source);
  }

  /** Why the packet is refused, or undefined. An accepted one moves `replay` on. */
  verify(bytes: Uint8Array, header: PacketHeader, source: string, replay: ReplayState): string | undefined {
    const envelope = readEnvelope(bytes, header);
    if (envelope.scheme === 'none' && !this.sender) return undefined;
    const candidates = this.signers.filter(
      ({ key }) => schemeOf(key, this.version) === envelope.scheme && (envelope.keyId ?? key.id) === key.id,
    );
    const address = protectedSource(envelope.scheme, source);
    const signer = candidates.find(
      (way) =>
        way.size === envelope.proof.length && timingSafeEqual(way.sign(envelope.message, address), envelope.proof),
    );
    if (!signer) return candidates[0] ? describeWrongKey(envelope, candidates[0]) : this.describeMissingKey(envelope);
    if (isReplayed(envelope, header.type, replay)) {
      return 'its cryptographic sequence number went back: a replayed packet, or the router has restarted';
    }
    this.sender = signer;
    return undefined;
  }

  private describeMissingKey({ scheme, keyId, proof }: Envelope): string {
    const algorithm = ALGORITHM_BY_SIZE[proof.length] ?? 'an unknown algorithm';
    const theirs = `it uses ${SCHEME_NAMES[scheme]}${keyId === undefined ? '' : ` (key ID ${keyId}, ${algorithm})`}`;
    if (!this.sender) return `${theirs}, and no key is configured for this interface`;
    const sameScheme = this.signers.filter(({ key }) => schemeOf(key, this.version) === scheme);
    const ids = [...new Set(sameScheme.map(({ key }) => key.id))];
    return ids.length > 0
      ? `${theirs}, and the keys configured here have ID ${ids.join(', ')}`
      : `${theirs}, and the key configured here is for ${SCHEME_NAMES[schemeOf(this.sender.key, this.version)]}`;
  }
}

function describeWrongKey({ keyId, proof }: Envelope, { key, size }: Signer): string {
  if (keyId === undefined) return 'wrong key: its simple password differs from the one configured here';
  if (proof.length === size) return `wrong key: authentication fails with key ID ${keyId}, so the secrets differ`;
  const algorithm = ALGORITHM_BY_SIZE[proof.length] ?? 'an unknown algorithm';
  return `wrong key: it authenticates with ${algorithm} under key ID ${keyId}, which is ${key.algorithm} here`;
}

function isReplayed({ scheme, sequence }: Envelope, type: PacketType, replay: ReplayState): boolean {
  if (sequence === undefined) return false;
  // A 32-bit number may repeat (RFC 2328 appendix D.5.3). A 64-bit one rises within each type (RFC 7474 section 2).
  const mayRepeat = scheme === 'cryptographic';
  const series = mayRepeat ? 'any' : type;
  const last = replay[series] ?? -1n;
  if (sequence < last || (sequence === last && !mayRepeat)) return true;
  replay[series] = sequence;
  return false;
}
