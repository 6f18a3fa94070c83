// LSP and SRP (RFC 8231 sections 7.2 and 7.3, RFC 8281 section 5), and the other objects that only LSPs have.
import { addressBytes, isIpv6, readIpv6 } from '../../wire/address.js';
import { text } from '../../wire/codec.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import { MalformedError, Reader } from '../../wire/reader.js';
import { PADDED_TLV, readTlvs } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';
import { ASSOCIATION_OBJECT } from './association.js';
import { PcepError } from './errors.js';
import { readAddress, readTlvMap, TLV, writeOptionalTlv, writeU32Tlv } from './fields.js';
import { LSP_FLAGS, type LspIdentifiers, type ObjectBodies, type ObjectCodecs } from './objects.js';

type Binding = NonNullable<ObjectBodies['lsp']['bindings']>[number];

/** RFC 9604 section 4. */
const BINDING_TYPE = { label: 0, stackEntry: 1, srv6: 2, structuredSrv6: 3 } as const;
const BINDING_FLAGS = { remove: 0x80 } as const;
const CISCO = { enterprise: 9, colorTlv: 1, preferenceTlv: 3 } as const;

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

/** The one TLV that may be repeated. */
function readBindings({ bytes, offset, end }: Reader): Binding[] | undefined {
  const bindings: Binding[] = [];
  readTlvs(new Reader(bytes, offset, end), PADDED_TLV, (code, value) => {
    if (code !== TLV.pathBinding) return;
    const [type, flags] = [value.u8(), readFlags(value.u8(), BINDING_FLAGS)];
    if (value.skip(2).remaining === 0 || type > BINDING_TYPE.structuredSrv6) bindings.push(flags);
    else bindings.push({ ...flags, sid: type <= BINDING_TYPE.stackEntry ? value.u24() >> 4 : readIpv6(value) });
  });
  return bindings.length > 0 ? bindings : undefined;
}

function writeBinding(writer: Writer, binding: Binding): void {
  writeOptionalTlv(writer, TLV.pathBinding, binding, ({ sid }) => {
    writer.u8(typeof sid === 'string' ? BINDING_TYPE.srv6 : BINDING_TYPE.label);
    writer.u8(flagBits(binding, BINDING_FLAGS)).zeros(2);
    if (typeof sid === 'string') writer.bytes(addressBytes(sid));
    else if (sid !== undefined) writer.u24(sid << 4);
  });
}

/** Other vendors use the same private code for other things. */
const readCiscoBinding = (value?: Reader): number | undefined =>
  value?.remaining === 6 ? value.skip(2).u32() >>> 12 : undefined;

/** What we cannot read is unsupported, not malformed: its format is the vendor's own (RFC 7470 section 2). */
function readCisco(reader: Reader): ObjectBodies['cisco'] {
  const enterprise = reader.u32();
  try {
    if (enterprise === CISCO.enterprise) {
      const tlvs = readTlvMap(reader);
      return { color: tlvs.get(CISCO.colorTlv)?.u32(), preference: tlvs.get(CISCO.preferenceTlv)?.u32() };
    }
  } catch (fault) {
    if (!(fault instanceof MalformedError)) throw fault;
  }
  throw new PcepError('unsupported-object-type', `information of the enterprise ${enterprise}`);
}

export const STATEFUL_OBJECTS: ObjectCodecs<'lsp' | 'srp' | 'association' | 'pathAttributes' | 'cisco'> = {
  lsp: {
    objectClass: 32,
    read(reader) {
      const word = reader.u32();
      const [bindings, tlvs] = [readBindings(reader), readTlvMap(reader)];
      const name = tlvs.get(TLV.symbolicName);
      return {
        plspId: word >>> 12,
        ...readFlags(word, LSP_FLAGS),
        operational: (word >> 4) & 7 || undefined,
        name: name && text.read(name),
        identifiers:
          readIdentifiers(tlvs.get(TLV.ipv4LspIdentifiers), false) ??
          readIdentifiers(tlvs.get(TLV.ipv6LspIdentifiers), true),
        errorCode: tlvs.get(TLV.lspErrorCode)?.u32(),
        color: tlvs.get(TLV.color)?.u32(),
        bindings,
        ciscoBinding: readCiscoBinding(tlvs.get(TLV.ciscoBinding)),
      };
    },
    write(writer, lsp) {
      writer.u32(lsp.plspId * 0x1000 + (((lsp.operational ?? 0) << 4) | flagBits(lsp, LSP_FLAGS)));
      writeOptionalTlv(writer, TLV.symbolicName, lsp.name, (name) => writer.bytes(Buffer.from(name)));
      writeIdentifiers(writer, lsp.identifiers);
      writeU32Tlv(writer, TLV.lspErrorCode, lsp.errorCode);
      // FRR stops at the first TLV that it does not know, so Cisco's comes before the standard ones.
      writeOptionalTlv(writer, TLV.ciscoBinding, lsp.ciscoBinding, (label) => writer.u16(0).u32(label * 0x1000));
      for (const binding of lsp.bindings ?? []) writeBinding(writer, binding);
      writeU32Tlv(writer, TLV.color, lsp.color);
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
  association: ASSOCIATION_OBJECT,
  pathAttributes: {
    objectClass: 45,
    read(reader) {
      const [flags, pathId, tlvs] = [readFlags(reader.u32(), { reverse: 0x8 }), reader.u32(), readTlvMap(reader)];
      const backup = readFlags(tlvs.get(TLV.multipathBackup)?.u32() ?? 0, { backup: 0x1 });
      return { ...flags, pathId, weight: tlvs.get(TLV.multipathWeight)?.u32(), ...backup };
    },
    write(writer, { pathId, weight, reverse, backup }) {
      writeU32Tlv(writer.u32(reverse ? 0x8 : 0).u32(pathId), TLV.multipathWeight, weight);
      writeU32Tlv(writer, TLV.multipathBackup, backup ? 0x1 : undefined);
    },
  },
  cisco: {
    objectClass: 34,
    read: readCisco,
    write(writer, { color, preference }) {
      // FRR reads the first sub-TLV alone.
      writeU32Tlv(writer.u32(CISCO.enterprise), CISCO.colorTlv, color);
      writeU32Tlv(writer, CISCO.preferenceTlv, preference);
    },
  },
};
