// The objects that run a session: OPEN, NOTIFICATION, PCEP-ERROR and CLOSE (RFC 5440 sections 7.3 and 7.14 to 7.17).
import { text } from '../../wire/codec.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import { MalformedError, type Reader } from '../../wire/reader.js';
import { PADDED_TLV, readTlvs } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';
import { PcepError } from './errors.js';
import { readTlvMap, TLV, writeOptionalTlv, writeU32Tlv } from './fields.js';
import { type ObjectBodies, type ObjectCodecs, type SrCapability, STATEFUL_FLAGS } from './objects.js';

export const PCEP_VERSION = 1;

const SR_FLAGS = { unlimited: 0x1, algorithm: 0x4 } as const;
const SRV6_FLAGS = { algorithm: 0x4 } as const;
const SR_POLICY_FLAGS = { stateless: 0x10 } as const;
/** RFC 9352 section 4.3. */
const MAX_H_ENCAPS = 44;

const readCodes = (value?: Reader): number[] | undefined => value?.repeat((reader) => reader.u16());

function readSrCapability(value?: Reader): SrCapability | undefined {
  return value && { ...readFlags(value.u24(), SR_FLAGS), msd: value.u8() };
}

function writeSrCapability(writer: Writer, sr: SrCapability | undefined): void {
  writeOptionalTlv(writer, TLV.srCapability, sr, (it) => writer.u24(flagBits(it, SR_FLAGS)).u8(it.msd));
}

/** RFC 9603 section 4.1.1. */
function readSrv6Capability(value?: Reader): ObjectBodies['open']['srv6'] {
  if (!value) return undefined;
  const flags = readFlags(value.u32(), SRV6_FLAGS);
  const depths = value.repeat(() => [value.u8(), value.u8()]);
  return { ...flags, msd: depths.find(([type]) => type === MAX_H_ENCAPS)?.[1] };
}

function writeSrv6Capability(writer: Writer, srv6: ObjectBodies['open']['srv6']): void {
  writeOptionalTlv(writer, TLV.srv6Capability, srv6, (it) => {
    writer.u32(flagBits(it, SRV6_FLAGS));
    if (it.msd !== undefined) writer.u8(MAX_H_ENCAPS).u8(it.msd);
  });
}

/** RFC 8408 section 3. */
function readSetupTypes(value?: Reader): Pick<ObjectBodies['open'], 'setupTypes' | 'sr' | 'srv6'> {
  if (!value) return {};
  const count = value.skip(3).u8();
  if (count === 0 || count > value.remaining) throw new PcepError('malformed-object', 'a bad list of setup types');
  const setupTypes = [...value.take(count)];
  value.skip(Math.min(-count & 3, value.remaining));
  const tlvs = readTlvMap(value);
  return {
    setupTypes,
    sr: readSrCapability(tlvs.get(TLV.srCapability)),
    srv6: readSrv6Capability(tlvs.get(TLV.srv6Capability)),
  };
}

export const SESSION_OBJECTS: ObjectCodecs<'open' | 'notification' | 'error' | 'close'> = {
  open: {
    objectClass: 1,
    read(reader) {
      const version = reader.u8() >> 5;
      if (version !== PCEP_VERSION) throw new MalformedError(`PCEP version ${version}`);
      const timers = { keepaliveSeconds: reader.u8(), deadSeconds: reader.u8(), sessionId: reader.u8() };
      const tlvs = readTlvMap(reader);
      const [stateful, srPolicy] = [tlvs.get(TLV.statefulCapability), tlvs.get(TLV.srPolicyCapability)];
      const speaker = tlvs.get(TLV.speakerEntityId);
      return {
        ...timers,
        stateful: stateful && readFlags(stateful.u32(), STATEFUL_FLAGS),
        ...readSetupTypes(tlvs.get(TLV.setupTypeCapability)),
        earlySr: readSrCapability(tlvs.get(TLV.srCapability)),
        associationTypes: readCodes(tlvs.get(TLV.associationTypes)),
        srPolicy: srPolicy && readFlags(srPolicy.u32(), SR_POLICY_FLAGS),
        speaker: speaker && text.read(speaker),
      };
    },
    write(writer, open) {
      const writeCodes = (codes: number[]): void => codes.forEach((code) => writer.u16(code));
      writer
        .u8(PCEP_VERSION << 5)
        .u8(open.keepaliveSeconds)
        .u8(open.deadSeconds)
        .u8(open.sessionId);
      writeU32Tlv(writer, TLV.statefulCapability, open.stateful && flagBits(open.stateful, STATEFUL_FLAGS));
      writeOptionalTlv(writer, TLV.setupTypeCapability, open.setupTypes, (types) => {
        writer.u32(types.length).bytes(Uint8Array.from(types));
        if (open.sr ?? open.srv6) writer.zeros(-types.length & 3);
        writeSrCapability(writer, open.sr);
        writeSrv6Capability(writer, open.srv6);
      });
      writeSrCapability(writer, open.earlySr);
      writeOptionalTlv(writer, TLV.associationTypes, open.associationTypes, writeCodes);
      writeU32Tlv(writer, TLV.srPolicyCapability, open.srPolicy && flagBits(open.srPolicy, SR_POLICY_FLAGS));
      writeOptionalTlv(writer, TLV.speakerEntityId, open.speaker, (name) => text.write(writer, name));
    },
  },
  notification: {
    objectClass: 12,
    read: (reader) => ({ type: reader.skip(2).u8(), value: reader.u8() }),
    write: (writer, { type, value }) => writer.zeros(2).u8(type).u8(value),
  },
  error: {
    objectClass: 13,
    read(reader) {
      const error: ObjectBodies['error'] = { type: reader.skip(2).u8(), value: reader.u8() };
      readTlvs(reader, PADDED_TLV, (type, value) => {
        if (type === TLV.requestMissing) (error.missingRequestIds ??= []).push(value.u32());
      });
      return error;
    },
    write(writer, { type, value, missingRequestIds = [] }) {
      writer.zeros(2).u8(type).u8(value);
      for (const id of missingRequestIds) writeU32Tlv(writer, TLV.requestMissing, id);
    },
  },
  close: {
    objectClass: 15,
    read: (reader) => ({ reason: reader.skip(3).u8() }),
    write: (writer, { reason }) => writer.u32(reason),
  },
};
