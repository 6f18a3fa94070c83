// Describes a format once, for both reading and writing.
import { addressBytes, parseIpv4, readIpv4, readIpv6 } from './address.js';
import { MalformedError, type Reader } from './reader.js';
import {
  PADDED_TLV,
  readTlvs,
  readUnknownTlv,
  type TlvFormat,
  type UnknownTlv,
  writeTlv,
  writeUnknownTlvs,
} from './tlv.js';
import type { Writer } from './writer.js';

export interface Codec<V> {
  read(reader: Reader): V;
  write(writer: Writer, value: V): unknown;
}

export const u8: Codec<number> = { read: (reader) => reader.u8(), write: (writer, value) => writer.u8(value) };
export const u16: Codec<number> = { read: (reader) => reader.u16(), write: (writer, value) => writer.u16(value) };
export const u24: Codec<number> = { read: (reader) => reader.u24(), write: (writer, value) => writer.u24(value) };
export const u32: Codec<number> = { read: (reader) => reader.u32(), write: (writer, value) => writer.u32(value) };
export const ipv4: Codec<string> = { read: readIpv4, write: (writer, value) => writer.u32(parseIpv4(value)) };
export const ipv6: Codec<string> = { read: readIpv6, write: (writer, value) => writer.bytes(addressBytes(value)) };
/** A TLV that says all by being there. */
export const presence: Codec<true> = { read: () => true, write: () => {} };

const utf8 = new TextDecoder();
/** All that remains. Some routers count their padding in. */
export const text: Codec<string> = {
  read: (reader) => utf8.decode(reader.take()).split('\0')[0]!,
  write: (writer, value) => writer.bytes(Buffer.from(value)),
};

/** Items until nothing remains. */
export function listOf<V>(item: Codec<V>): Codec<V[]> {
  const readItem = (reader: Reader): V => item.read(reader);
  return {
    read: (reader) => reader.repeat(readItem),
    write: (writer, values) => values.forEach((value) => item.write(writer, value)),
  };
}

/** A stretch of a record: it reads into the record, and writes from it. */
export interface Part<T> {
  read(reader: Reader, into: T): unknown;
  write(writer: Writer, from: T): unknown;
}

export function field<T, K extends keyof T>(name: K, codec: Codec<NonNullable<T[K]>>): Part<T> {
  return {
    read: (reader, into) => (into[name] = codec.read(reader)),
    write(writer, { [name]: value }) {
      if (value === undefined || value === null) throw new TypeError(`${String(name)} is needed to write this record`);
      codec.write(writer, value);
    },
  };
}

export function reserved<T>(length: number): Part<T> {
  return { read: (reader) => reader.skip(length), write: (writer) => writer.zeros(length) };
}

/** The parts in turn. Between them they must fill every required field of T. */
export function record<T>(...parts: NoInfer<Part<T>>[]): Codec<T> {
  return recordFrom(() => ({}) as T, ...parts);
}

/** For a record with many fields, of which many are kept: starting from a blank with all of them keeps it compact. */
export function recordFrom<T>(blank: () => T, ...parts: NoInfer<Part<T>>[]): Codec<T> {
  return {
    read(reader) {
      const value = blank();
      for (const part of parts) part.read(reader, value);
      return value;
    },
    write: (writer, value) => parts.forEach((part) => part.write(writer, value)),
  };
}

/** One TLV type. `write` calls `emit` once for each TLV that the record needs. */
export interface TlvRule<T> {
  read(value: Reader, into: T): unknown;
  write(from: T, emit: (writeValue: (writer: Writer) => unknown) => void): unknown;
}

/** A TLV that may occur once. Of several, the first counts. */
export function one<T, K extends keyof T>(name: K, codec: Codec<NonNullable<T[K]>>): TlvRule<T> {
  return {
    read: (value, into) => (into[name] ??= codec.read(value)),
    write: ({ [name]: value }, emit) =>
      value !== undefined && value !== null && emit((writer) => codec.write(writer, value)),
  };
}

type ItemOf<List> = List extends (infer Item)[] ? Item : never;

export function many<T, K extends keyof T>(name: K, codec: Codec<ItemOf<T[K]>>): TlvRule<T> {
  const itemsOf = (from: T): ItemOf<T[K]>[] | undefined => from[name] as ItemOf<T[K]>[] | undefined;
  return {
    read(value, into) {
      const item = codec.read(value);
      if (!itemsOf(into)?.push(item)) into[name] = [item] as T[K];
    },
    write: (from, emit) => itemsOf(from)?.forEach((item) => emit((writer) => codec.write(writer, item))),
  };
}

export interface HasTlvs {
  unknownTlvs?: UnknownTlv[];
}

/** TLVs until nothing remains. Those of other types are kept as they are. */
export function tlvs<T extends HasTlvs>(
  rules: Record<number, NoInfer<TlvRule<T>>>,
  format: TlvFormat = PADDED_TLV,
): Part<T> {
  return {
    read(reader, into) {
      readTlvs(reader, format, (type, value) => {
        const rule = rules[type];
        if (rule) rule.read(value, into);
        else (into.unknownTlvs ??= []).push(readUnknownTlv(type, value));
      });
    },
    write(writer, from) {
      for (const [type, rule] of Object.entries(rules))
        rule.write(from, (writeValue) => writeTlv(writer, format, Number(type), writeValue));
      writeUnknownTlvs(writer, format, from.unknownTlvs);
    },
  };
}

/** Makes a record malformed if it lacks the field by now. */
export function requires<T>(name: keyof T & string): Part<T> {
  return {
    read(_, into) {
      if (into[name] === undefined) throw new MalformedError(`the required ${name} is missing`);
    },
    write() {},
  };
}
