// LSP and SRP (RFC 8231 sections 7.2 and 7.3, RFC 8281 section 5), and ASSOCIATION (RFC 8697 section 6.1, RFC 8800).
import { addressBytes, isIpv6 } from '../../wire/address.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import { toHex } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';
import { readAddress, readTlvMap, TLV, writeOptionalTlv, writeU32Tlv } from './fields.js';
import { type Diversity, DIVERSITY_FLAGS, LSP_FLAGS, type LspIdentifiers, type ObjectCodecs } from './objects.js';

const utf8 = new TextDecoder();

function readIdentifiers(value: Reader | undefined, ipv6: boolean): LspIdentifiers | undefined {
  if (!value) return undefined;
  return {
    sender: readAddress(value, ipv6),
    lspId: value.u16(),
    tunnelId: value.u16(),
    extendedTunnelId: readAddress(value, ipv6),
    endpoint: readAddress(value, ipv6),
  };
}

function writeIdentifiers(writer: Writer, identifiers: LspIdentifiers | undefined): void {
  const type = identifiers && isIpv6(identifiers.sender) ? TLV.ipv6LspIdentifiers : TLV.ipv4LspIdentifiers;
  writeOptionalTlv(writer, type, identifiers, ({ sender, lspId, tunnelId, extendedTunnelId, endpoint }) => {
    writer.bytes(addressBytes(sender)).u16(lspId).u16(tunnelId);
    writer.bytes(addressBytes(extendedTunnelId)).bytes(addressBytes(endpoint));
  });
}

const readDiversity = (value?: Reader): Diversity | undefined => value && readFlags(value.u32(), DIVERSITY_FLAGS);
const diversityBits = (diversity?: Diversity): number | undefined => diversity && flagBits(diversity, DIVERSITY_FLAGS);

export const STATEFUL_OBJECTS: ObjectCodecs<'lsp' | 'srp' | 'association'> = {
  lsp: {
    objectClass: 32,
    read(reader) {
      const word = reader.u32();
      const tlvs = readTlvMap(reader);
      const name = tlvs.get(TLV.symbolicName);
      return {
        plspId: word >>> 12,
        ...readFlags(word, LSP_FLAGS),
        operational: (word >> 4) & 7 || undefined,
        // Some routers count the padding as part of the name.
        name: name && utf8.decode(name.take()).split('\0', 1)[0],
        identifiers:
          readIdentifiers(tlvs.get(TLV.ipv4LspIdentifiers), false) ??
          readIdentifiers(tlvs.get(TLV.ipv6LspIdentifiers), true),
        errorCode: tlvs.get(TLV.lspErrorCode)?.u32(),
      };
    },
    write(writer, lsp) {
      writer.u32(lsp.plspId * 0x1000 + (((lsp.operational ?? 0) << 4) | flagBits(lsp, LSP_FLAGS)));
      writeOptionalTlv(writer, TLV.symbolicName, lsp.name, (name) => writer.bytes(Buffer.from(name)));
      writeIdentifiers(writer, lsp.identifiers);
      writeU32Tlv(writer, TLV.lspErrorCode, lsp.errorCode);
    },
  },
  srp: {
    objectClass: 33,
    read: (reader) => ({
      ...readFlags(reader.u32(), { remove: 1 }),
      srpId: reader.u32(),
      setupType: readTlvMap(reader).get(TLV.setupType)?.skip(3).u8(),
    }),
    write: (writer, srp) => writeU32Tlv(writer.u32(srp.remove ? 1 : 0).u32(srp.srpId), TLV.setupType, srp.setupType),
  },
  association: {
    objectClass: 40,
    isSecondType: ({ source }) => isIpv6(source),
    read(reader, ipv6) {
      const flags = readFlags(reader.u32(), { remove: 1 });
      const group = { type: reader.u16(), id: reader.u16(), source: readAddress(reader, ipv6) };
      const tlvs = readTlvMap(reader);
      const extendedId = tlvs.get(TLV.extendedAssociationId);
      return {
        ...flags,
        ...group,
        globalSource: tlvs.get(TLV.globalAssociationSource)?.u32(),
        extendedId: extendedId && toHex(extendedId.take()),
        configuration: readDiversity(tlvs.get(TLV.disjointnessConfiguration)),
        status: readDiversity(tlvs.get(TLV.disjointnessStatus)),
      };
    },
    write(writer, group) {
      writer
        .u32(group.remove ? 1 : 0)
        .u16(group.type)
        .u16(group.id)
        .bytes(addressBytes(group.source));
      writeU32Tlv(writer, TLV.globalAssociationSource, group.globalSource);
      writeOptionalTlv(writer, TLV.extendedAssociationId, group.extendedId, (id) =>
        writer.bytes(Buffer.from(id, 'hex')),
      );
      writeU32Tlv(writer, TLV.disjointnessConfiguration, diversityBits(group.configuration));
      writeU32Tlv(writer, TLV.disjointnessStatus, diversityBits(group.status));
    },
  },
};
