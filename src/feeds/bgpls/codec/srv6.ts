// SRv6's SIDs: of a link (RFC 9514 section 4), and of a node, each in an NLRI of its own (section 7).
import type { EndSid, EndXSid } from '../../../ted/segment-routing.js';
import { type Codec, field, ipv6, type Part, record, reserved, u16 } from '../../../wire/codec.js';
import { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, toHex, type UnknownTlv, UNPADDED_TLV } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { endXFlags, sidStructure, structureIn, unlessZero } from '../../te/srv6.js';
import { putTlv } from './fields.js';

const TLV = { behavior: 1250, structure: 1252 } as const;

const routerId = (length: number): Part<EndXSid> =>
  field('neighbor', {
    read: (reader) => toHex(reader.take(length)),
    write: (writer, hex) => writer.bytes(Buffer.from(hex, 'hex')),
  });

const endX = (...neighbor: Part<EndXSid>[]): Codec<EndXSid> =>
  record<EndXSid>(
    field('behavior', u16),
    endXFlags,
    unlessZero('algorithm'),
    unlessZero('weight'),
    reserved(1),
    ...neighbor,
    field('sid', ipv6),
    structureIn(UNPADDED_TLV, TLV.structure),
  );

/** By type: towards one neighbour, then across a LAN in IS-IS and in OSPFv3. */
export const END_X_SIDS: Partial<Record<number, Codec<EndXSid>>> = {
  1106: endX(),
  1107: endX(routerId(6)),
  1108: endX(routerId(4)),
};

export function putEndXSid(writer: Writer, sid: EndXSid): void {
  const type = sid.neighbor === undefined ? 1106 : sid.neighbor.length === 12 ? 1107 : 1108;
  putTlv(writer, type, sid, () => END_X_SIDS[type]!.write(writer, sid));
}

export interface SidAttribute extends Partial<Omit<EndSid, 'sid'>> {
  algorithm?: number;
  unknown?: UnknownTlv[];
}

export function decodeSidAttribute(bytes: Uint8Array): SidAttribute {
  const sid: SidAttribute = {};
  readTlvs(new Reader(bytes), UNPADDED_TLV, (type, value) => {
    if (type === TLV.behavior) [sid.behavior, sid.algorithm] = [value.u16(), value.skip(1).u8()];
    else if (type === TLV.structure) sid.structure = sidStructure.read(value);
    else (sid.unknown ??= []).push(readUnknownTlv(type, value));
  });
  return sid;
}

export function encodeSidAttribute({ behavior, algorithm = 0, structure }: SidAttribute): Uint8Array {
  const writer = new Writer();
  putTlv(writer, TLV.behavior, behavior, (code) => writer.u16(code).u8(0).u8(algorithm));
  putTlv(writer, TLV.structure, structure, (lengths) => sidStructure.write(writer, lengths));
  return writer.finish();
}
