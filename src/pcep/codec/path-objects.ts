// The objects of requests and replies (RFC 5440 sections 7.4 to 7.13, RFC 5521, RFC 5541, RFC 8233).
import { addressBytes, isIpv6 } from '../../wire/address.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import { MalformedError, type Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import { readAddress, readTlvMap, TLV, writeOptionalTlv, writeU32Tlv } from './fields.js';
import {
  DIVERSITY_FLAGS,
  LSPA_FLAGS,
  METRIC_FLAGS,
  NO_PATH_FLAGS,
  type ObjectBodies,
  type ObjectCodec,
  RP_FLAGS,
} from './objects.js';
import { readSubobject, type Subobject, writeSubobject } from './subobjects.js';

function readAmount(reader: Reader, what: string): number {
  const amount = reader.f32();
  if (!Number.isFinite(amount) || amount < 0) throw new MalformedError(`the ${what} is ${amount}`);
  return amount;
}

function readPriority(reader: Reader): number {
  const priority = reader.u8();
  if (priority > 7) throw new MalformedError(`the priority ${priority} is beyond 7`);
  return priority;
}

const readAlgorithm = (value?: Reader): ObjectBodies['lspa']['algorithm'] =>
  value && { ...readFlags(value.u24(), { strict: 1 }), number: value.u8() };

const writeHops = (writer: Writer, hops: Subobject[]): void => hops.forEach((hop) => writeSubobject(writer, hop));

const route = (objectClass: number): ObjectCodec<{ hops: Subobject[] }> => ({
  objectClass,
  read: (reader) => ({ hops: reader.repeat(readSubobject) }),
  write: (writer, { hops }) => writeHops(writer, hops),
});

type PathKind = Exclude<
  keyof ObjectBodies,
  | 'open'
  | 'notification'
  | 'error'
  | 'close'
  | 'lsp'
  | 'srp'
  | 'association'
  | 'pathAttributes'
  | 'cisco'
  | 'unreadable'
>;

export const PATH_OBJECTS: { [Kind in PathKind]: ObjectCodec<ObjectBodies[Kind]> } = {
  rp: {
    objectClass: 2,
    read: (reader) => ({
      ...readFlags(reader.u32(), RP_FLAGS),
      requestId: reader.u32(),
      setupType: readTlvMap(reader).get(TLV.setupType)?.skip(3).u8(),
    }),
    write: (writer, rp) =>
      writeU32Tlv(writer.u32(flagBits(rp, RP_FLAGS)).u32(rp.requestId), TLV.setupType, rp.setupType),
  },
  noPath: {
    objectClass: 3,
    read(reader) {
      const flags = readFlags(reader.skip(1).u16(), { listsConstraints: 0x8000 });
      const vector = readTlvMap(reader.skip(1)).get(TLV.noPathVector);
      return { ...flags, reasons: vector && readFlags(vector.u32(), NO_PATH_FLAGS) };
    },
    write(writer, { listsConstraints, reasons }) {
      writer
        .u8(0)
        .u16(listsConstraints ? 0x8000 : 0)
        .u8(0);
      writeU32Tlv(writer, TLV.noPathVector, reasons && flagBits(reasons, NO_PATH_FLAGS));
    },
  },
  endPoints: {
    objectClass: 4,
    isSecondType: ({ source }) => isIpv6(source),
    read: (reader, ipv6) => ({ source: readAddress(reader, ipv6), destination: readAddress(reader, ipv6) }),
    write: (writer, { source, destination }) => writer.bytes(addressBytes(source)).bytes(addressBytes(destination)),
  },
  bandwidth: {
    objectClass: 5,
    isSecondType: ({ existing = false }) => existing,
    read: (reader, existing) => ({ bandwidth: 8 * readAmount(reader, 'bandwidth'), existing: existing || undefined }),
    write: (writer, { bandwidth }) => writer.f32(bandwidth / 8),
  },
  ciscoBandwidth: {
    objectClass: 5,
    objectType: 5,
    read: (reader) => ({ bytesPerSecond: reader.f32() }),
    write: (writer, { bytesPerSecond }) => writer.f32(bytesPerSecond),
  },
  metric: {
    objectClass: 6,
    read: (reader) => ({
      ...readFlags(reader.u24(), METRIC_FLAGS),
      type: reader.u8(),
      value: readAmount(reader, 'metric'),
    }),
    write: (writer, metric) => writer.u24(flagBits(metric, METRIC_FLAGS)).u8(metric.type).f32(metric.value),
  },
  ero: route(7),
  rro: route(8),
  lspa: {
    objectClass: 9,
    read: (reader) => ({
      excludeAny: reader.u32(),
      includeAny: reader.u32(),
      includeAll: reader.u32(),
      setupPriority: readPriority(reader),
      holdPriority: readPriority(reader),
      ...readFlags(reader.u8(), LSPA_FLAGS),
      algorithm: readAlgorithm(readTlvMap(reader.skip(1)).get(TLV.srAlgorithm)),
    }),
    write(writer, lspa) {
      writer.u32(lspa.excludeAny).u32(lspa.includeAny).u32(lspa.includeAll);
      writer
        .u8(lspa.setupPriority)
        .u8(lspa.holdPriority)
        .u16(flagBits(lspa, LSPA_FLAGS) << 8);
      writeOptionalTlv(writer, TLV.srAlgorithm, lspa.algorithm, ({ number, strict }) =>
        writer.u24(strict ? 1 : 0).u8(number),
      );
    },
  },
  iro: route(10),
  svec: {
    objectClass: 11,
    read: (reader) => ({
      diversity: readFlags(reader.u32() & 0x7, DIVERSITY_FLAGS),
      requestIds: reader.repeat(() => reader.u32()),
    }),
    write(writer, { diversity, requestIds }) {
      for (const word of [flagBits(diversity, DIVERSITY_FLAGS), ...requestIds]) writer.u32(word);
    },
  },
  xro: {
    objectClass: 17,
    read: (reader) => ({ ...readFlags(reader.u32(), { failed: 1 }), hops: reader.repeat(readSubobject) }),
    write: (writer, { failed, hops }) => writeHops(writer.u32(failed ? 1 : 0), hops),
  },
  objectiveFunction: {
    objectClass: 21,
    read: (reader) => ({ code: reader.u16() }),
    write: (writer, { code }) => writer.u16(code).zeros(2),
  },
  utilization: {
    objectClass: 35,
    read: (reader) => ({ type: reader.skip(3).u8(), percent: readAmount(reader, 'utilization') }),
    write: (writer, { type, percent }) => writer.u32(type).f32(percent),
  },
};
