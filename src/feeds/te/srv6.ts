// What SRv6's advertisements have in common in IS-IS (RFC 9352), OSPFv3 (RFC 9513) and BGP-LS (RFC 9514).
import type { EndSid, EndXSid, Locator, SidStructure, Srv6, Srv6Depths } from '../../ted/segment-routing.js';
import { addressBytes, formatPrefix } from '../../wire/address.js';
import { type Codec, field, type Part, record, u8 } from '../../wire/codec.js';
import { flagBits, readFlags } from '../../wire/flags.js';
import { readTlvs, type TlvFormat, writeTlv } from '../../wire/tlv.js';

export const sidStructure: Codec<SidStructure> = record(
  field('block', u8),
  field('node', u8),
  field('function', u8),
  field('argument', u8),
);

/** The sub-TLVs that end a SID, of which its structure is the one that is read. */
export function structureIn<T extends EndSid>(format: TlvFormat, structureType: number): Part<T> {
  return {
    read: (reader, into) =>
      readTlvs(
        reader,
        format,
        (type, value) => type === structureType && (into.structure ??= sidStructure.read(value)),
      ),
    write: (writer, { structure }) =>
      structure && writeTlv(writer, format, structureType, () => sidStructure.write(writer, structure)),
  };
}

const END_X_FLAGS = { backup: 0x80, group: 0x40 };

export const endXFlags: Part<EndXSid> = {
  read: (reader, into) => Object.assign(into, readFlags(reader.u8(), END_X_FLAGS)),
  write: (writer, from) => writer.u8(flagBits(from, END_X_FLAGS)),
};

/** One octet, which the topology leaves out where it is 0. */
export const unlessZero = (name: 'algorithm' | 'weight'): Part<EndXSid> => ({
  read: (reader, into) => (into[name] = reader.u8() || undefined),
  write: (writer, from) => writer.u8(from[name] ?? 0),
});

export function isInLocator(sid: string, { prefix }: Pick<Locator, 'prefix'>): boolean {
  return formatPrefix(addressBytes(sid), Number(prefix.split('/')[1]), 6) === prefix;
}

/** A locator that is listed again, as in another topology or area, adds its SIDs. One that lies outside it is ignored. */
export function srv6Of(listed: Locator[], msd: Srv6Depths | undefined): Srv6 | undefined {
  const locators = new Map<string, Locator>();
  for (const { prefix, algorithm, anycast, sids = [] } of listed) {
    const known = locators.get(prefix);
    const all = [...(known?.sids ?? []), ...sids.filter(({ sid }) => isInLocator(sid, { prefix }))];
    const distinct = all.filter(({ sid }, at) => all.findIndex((other) => other.sid === sid) === at);
    locators.set(prefix, { prefix, algorithm, anycast, ...known, sids: distinct.length > 0 ? distinct : undefined });
  }
  return locators.size > 0 || msd
    ? { locators: locators.size > 0 ? [...locators.values()] : undefined, msd }
    : undefined;
}
