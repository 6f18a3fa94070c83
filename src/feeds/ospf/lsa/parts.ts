// Pieces that several LSAs, or both versions, have in common.
import { attributeRules } from '../../te/attributes.js';
import { addressBytes, formatPrefix } from '../../../wire/address.js';
import { type Codec, field, many, type Part, record, type TlvRule, tlvs, u32 } from '../../../wire/codec.js';
import { MalformedError, Reader } from '../../../wire/reader.js';
import type { Writer } from '../../../wire/writer.js';
import type { AdvertisedPrefix, ApplicationSet, LsaBody, RouterLink, Sid } from './model.js';

/** Starts a body's record. */
export function kindIs<T extends LsaBody>(kind: T['kind'], extended?: true): Part<T> {
  return { read: (_, into) => Object.assign(into, extended ? { kind, extended } : { kind }), write() {} };
}

export function checkedLength(length: number, family: 4 | 6): number {
  if (length > (family === 4 ? 32 : 128)) throw new MalformedError(`a prefix length of ${length}`);
  return length;
}

export const lengthOf = (prefix: string): number => Number(prefix.split('/')[1]);

/** A prefix in whole words (RFC 5340 appendix A.4.1). */
export function readPrefixWords(reader: Reader, length: number, family: 4 | 6): string {
  return formatPrefix(reader.take(4 * Math.ceil(checkedLength(length, family) / 32)), length, family);
}

export function writePrefixWords(writer: Writer, prefix: string): void {
  writer.bytes(addressBytes(prefix.split('/')[0]!).subarray(0, 4 * Math.ceil(lengthOf(prefix) / 32)));
}

/** OSPFv3's length, options and prefix, with whatever the LSA puts between the options and the prefix. */
export function prefixPart(family: 4 | 6, between?: Part<AdvertisedPrefix>): Part<AdvertisedPrefix> {
  return {
    read(reader, into) {
      const length = reader.u8();
      into.options = reader.u8();
      between?.read(reader, into);
      into.prefix = readPrefixWords(reader, length, family);
    },
    write(writer, from) {
      writer.u8(lengthOf(from.prefix)).u8(from.options ?? 0);
      between?.write(writer, from);
      writePrefixWords(writer, from.prefix);
    },
  };
}

/** The numbers of the set bits, counted from the first on the wire. */
export const bitList: Codec<number[]> = {
  read(reader) {
    const bits: number[] = [];
    for (let first = 0; reader.remaining > 0; first += 8) {
      const byte = reader.u8();
      for (let bit = 0; bit < 8; bit++) if (byte & (0x80 >> bit)) bits.push(first + bit);
    }
    return bits;
  },
  write(writer, bits) {
    const bytes = new Uint8Array(4 + 4 * (Math.max(0, ...bits) >> 5));
    for (const bit of bits) bytes[bit >> 3]! |= 0x80 >> (bit & 7);
    writer.bytes(bytes);
  },
};

export const LABEL_MASK = 0xfffff;

/** Three octets are a label, four an index (RFC 8665 section 5). */
export const sidValue: Part<Sid> = {
  read: (reader, into) =>
    reader.remaining === 3 ? (into.label = reader.u24() & LABEL_MASK) : (into.index = reader.u32()),
  write: (writer, { label, index }) => (label === undefined ? writer.u32(index!) : writer.u24(label)),
};

export const identifiers = record<{ local: number; remote: number }>(field('local', u32), field('remote', u32));

/** RFC 9492 section 5. */
export function applicationSets(carrier: 'ospfv2-link' | 'ospfv3-link'): TlvRule<RouterLink> {
  const maskLength = (bits: number[]): number => (bits.length === 0 ? 0 : 4 + 4 * (Math.max(...bits) >> 5));
  const masks: Part<ApplicationSet> = {
    read(reader, into) {
      const [standard, userDefined] = [reader.u8(), reader.u8()];
      into.standard = bitList.read(reader.skip(2).sub(standard));
      into.userDefined = bitList.read(reader.sub(userDefined));
    },
    write(writer, { standard, userDefined }) {
      writer.u8(maskLength(standard)).u8(maskLength(userDefined)).zeros(2);
      for (const mask of [standard, userDefined]) if (mask.length > 0) bitList.write(writer, mask);
    },
  };
  const rule = many<RouterLink, 'applications'>(
    'applications',
    record<ApplicationSet>(masks, tlvs(attributeRules(carrier))),
  );
  return { ...rule, read: (value, into) => hasUsableMasks(value) && rule.read(value, into) };
}

/** A mask has 0, 4 or 8 bytes. With no bytes at all the set is for every application; with no bit set, for none. */
function hasUsableMasks({ bytes, offset, end }: Reader): boolean {
  const peek = new Reader(bytes, offset, end);
  const lengths = [peek.u8(), peek.u8()] as const;
  if (!lengths.every((length) => [0, 4, 8].includes(length))) return false;
  const masks = peek.skip(2).take(lengths[0] + lengths[1]);
  return masks.length === 0 || masks.some(Boolean);
}
