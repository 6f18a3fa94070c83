// Small fields that many PCEP objects share.
import { readIpv4, readIpv6 } from '../../wire/address.js';
import type { Reader } from '../../wire/reader.js';
import { PADDED_TLV, readTlvs, writeTlv } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';

export const TLV = {
  noPathVector: 1,
  requestMissing: 3,
  statefulCapability: 16,
  symbolicName: 17,
  ipv4LspIdentifiers: 18,
  ipv6LspIdentifiers: 19,
  lspErrorCode: 20,
  speakerEntityId: 24,
  srCapability: 26,
  srv6Capability: 27,
  setupType: 28,
  globalAssociationSource: 30,
  setupTypeCapability: 34,
  associationTypes: 35,
  pathProtection: 38,
  disjointnessConfiguration: 46,
  disjointnessStatus: 47,
  pathBinding: 55,
  multipathWeight: 61,
  multipathBackup: 62,
  srAlgorithm: 66,
  color: 67,
  srPolicyCapability: 71,
  ciscoBinding: 65505,
} as const;

/** The first TLV of each type: later ones, and unknown types, are ignored (RFC 5440 section 7.1). */
export function readTlvMap(reader: Reader): Map<number, Reader> {
  const tlvs = new Map<number, Reader>();
  readTlvs(reader, PADDED_TLV, (type, value) => void (tlvs.has(type) || tlvs.set(type, value)));
  return tlvs;
}

/** Writes nothing for an absent value. */
export function writeOptionalTlv<T>(writer: Writer, type: number, value: T | undefined, write: (value: T) => unknown) {
  if (value !== undefined) writeTlv(writer, PADDED_TLV, type, () => write(value));
}

export function writeU32Tlv(writer: Writer, type: number, value: number | undefined): void {
  writeOptionalTlv(writer, type, value, (number) => writer.u32(number));
}

export function readAddress(reader: Reader, ipv6: boolean): string {
  return ipv6 ? readIpv6(reader) : readIpv4(reader);
}
