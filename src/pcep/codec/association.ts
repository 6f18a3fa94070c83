// ASSOCIATION (RFC 8697 section 6.1), with the TLVs of path protection (RFC 8745), disjointness (RFC 8800) and SR
// policies (RFC 9862).
import { addressBytes, formatAddress, isIpv6 } from '../../wire/address.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import { toHex } from '../../wire/tlv.js';
import { Writer } from '../../wire/writer.js';
import { readAddress, readTlvMap, TLV, writeOptionalTlv, writeU32Tlv } from './fields.js';
import {
  ASSOCIATION,
  type Diversity,
  DIVERSITY_FLAGS,
  type ObjectBodies,
  type ObjectCodec,
  PROTECTION_FLAGS,
} from './objects.js';

type Association = ObjectBodies['association'];

const STANDARD_TLV = { extendedId: 31, candidateId: 57, candidateName: 58, preference: 59 };
/** Older Junos has the same values under codes of its own. */
const JUNOS_TLV = { ...STANDARD_TLV, extendedId: 0xffe3, candidateId: 0xffe4, preference: 0xffe5 };
const codesOf = (type: number): typeof STANDARD_TLV => (type === ASSOCIATION.junosPolicy ? JUNOS_TLV : STANDARD_TLV);
const PROTECTION_TYPE_SHIFT = 26;

const readHex = (value?: Reader): string | undefined => value && toHex(value.take());
const readDiversity = (value?: Reader): Diversity | undefined => value && readFlags(value.u32(), DIVERSITY_FLAGS);
const diversityBits = (diversity?: Diversity): number | undefined => diversity && flagBits(diversity, DIVERSITY_FLAGS);

function readProtection(word: number | undefined): Association['protection'] {
  return word === undefined
    ? undefined
    : { type: word >>> PROTECTION_TYPE_SHIFT, ...readFlags(word, PROTECTION_FLAGS) };
}

export const ASSOCIATION_OBJECT: ObjectCodec<Association> = {
  objectClass: 40,
  isSecondType: ({ source }) => isIpv6(source),
  read(reader, ipv6) {
    const flags = readFlags(reader.u32(), { remove: 1 });
    const group = { type: reader.u16(), id: reader.u16(), source: readAddress(reader, ipv6) };
    const [tlvs, codes] = [readTlvMap(reader), codesOf(group.type)];
    return {
      ...flags,
      ...group,
      globalSource: tlvs.get(TLV.globalAssociationSource)?.u32(),
      extendedId: readHex(tlvs.get(codes.extendedId)),
      protection: readProtection(tlvs.get(TLV.pathProtection)?.u32()),
      configuration: readDiversity(tlvs.get(TLV.disjointnessConfiguration)),
      status: readDiversity(tlvs.get(TLV.disjointnessStatus)),
      candidateId: readHex(tlvs.get(codes.candidateId)),
      preference: tlvs.get(codes.preference)?.u32(),
    };
  },
  write(writer, group) {
    const { protection } = group;
    const codes = codesOf(group.type);
    const writeHex = (hex: string): Writer => writer.bytes(Buffer.from(hex, 'hex'));
    writer.u32(group.remove ? 1 : 0).u16(group.type);
    writer.u16(group.id).bytes(addressBytes(group.source));
    writeU32Tlv(writer, TLV.globalAssociationSource, group.globalSource);
    writeOptionalTlv(writer, codes.extendedId, group.extendedId, writeHex);
    writeOptionalTlv(writer, TLV.pathProtection, protection, (role) =>
      writer.u32(role.type * 2 ** PROTECTION_TYPE_SHIFT + flagBits(role, PROTECTION_FLAGS)),
    );
    writeU32Tlv(writer, TLV.disjointnessConfiguration, diversityBits(group.configuration));
    writeU32Tlv(writer, TLV.disjointnessStatus, diversityBits(group.status));
    writeOptionalTlv(writer, codes.candidateId, group.candidateId, writeHex);
    writeOptionalTlv(writer, codes.candidateName, group.candidateName, (name) => writer.bytes(Buffer.from(name)));
    writeU32Tlv(writer, codes.preference, group.preference);
  },
};

export function associationKey({ type, id, source, globalSource, extendedId }: Association): string {
  return [type, source, id, globalSource, extendedId].filter((part) => part !== undefined).join('/');
}

/** An SR policy's extended association ID (RFC 9862 section 4.4). */
export function policyIdOf(color: number, endpoint: string): string {
  return toHex(new Writer().u32(color).bytes(addressBytes(endpoint)).finish());
}

export function parsePolicyId(extendedId = ''): { color: number; endpoint: string } | undefined {
  const bytes = Buffer.from(extendedId, 'hex');
  if (bytes.length !== 8 && bytes.length !== 20) return undefined;
  return { color: bytes.readUInt32BE(), endpoint: formatAddress(bytes.subarray(4)) };
}
