// The UPDATE message, as far as the link-state family uses it (RFC 4271 section 4.3, RFC 4760, RFC 9552 section 5).
import { addressBytes, formatAddress, readIpv4 } from '../../../wire/address.js';
import { MalformedError, type Reader, u16At } from '../../../wire/reader.js';
import { Writer } from '../../../wire/writer.js';
import { BgpError, notifying } from './errors.js';

export const LINK_STATE_FAMILY = { afi: 16388, safi: 71 } as const;

/** NLRIs and the BGP-LS attribute stay bytes here: a fault inside one costs that one alone (RFC 9552 section 8.2.2). */
export interface Update {
  type: 'update';
  announced: Uint8Array[];
  withdrawn: Uint8Array[];
  /** With ADD-PATH, the identifier of each of those (RFC 7911 section 3). */
  pathIds?: { announced: number[]; withdrawn: number[] };
  /** The initial routes have all been sent (RFC 4724 section 2). */
  endOfRib?: boolean;
  linkState?: Uint8Array;
  nextHop?: string;
  /** Absent where it is missing or malformed. */
  asPath?: number[];
  localPreference?: number;
  originatorId?: string;
  /** The codes of path attributes that we do not know, which might have described the routes. */
  unknownAttributes?: number[];
}

/** Whether a path identifier precedes each NLRI. A capture that lacks the OPENs does not say. */
export type PathIdUse = 'present' | 'absent' | 'unknown';

const ATTRIBUTE = { origin: 1, asPath: 2, localPreference: 5, originatorId: 9, reach: 14, unreach: 15, linkState: 29 };
/** Where routers put the BGP-LS attribute before IANA gave it a code. */
const EARLY_LINK_STATE = 99;
/** NEXT_HOP, MED, aggregation, communities, CLUSTER_LIST, AS4_PATH, AIGP and OTC steer BGP, and say nothing of a link. */
const IRRELEVANT_ATTRIBUTES = [3, 4, 6, 7, 8, 10, 16, 17, 18, 25, 26, 32, 35];
const KNOWN_ATTRIBUTES = new Set([...Object.values(ATTRIBUTE), EARLY_LINK_STATE, ...IRRELEVANT_ATTRIBUTES]);
const [OPTIONAL, TRANSITIVE, EXTENDED_LENGTH] = [0x80, 0x40, 0x10];
const [ORIGIN_IGP, AS_SEQUENCE] = [0, 2];

export const END_OF_RIB: Update = { type: 'update', announced: [], withdrawn: [], endOfRib: true };

export function readUpdate(reader: Reader, pathIdUse: PathIdUse): Update {
  const attributes = notifying('malformed-attribute-list', () => readAttributes(reader.skip(reader.u16())));
  const fixed = (type: number): Reader | undefined =>
    attributes.get(type)?.remaining === 4 ? attributes.get(type) : undefined;
  const originator = fixed(ATTRIBUTE.originatorId);
  return notifying('optional-attribute-error', () => {
    const reach = inFamily(attributes.get(ATTRIBUTE.reach));
    const unreach = inFamily(attributes.get(ATTRIBUTE.unreach));
    // Of a global and a link-local address, the first counts.
    const nextHop = reach?.take(reach.u8()).subarray(0, 16);
    reach?.skip(1);
    const hasIds = pathIdUse === 'unknown' ? showsPathIds(reach ?? unreach) : pathIdUse === 'present';
    const pathIds = hasIds ? { announced: [], withdrawn: [] } : undefined;
    const unknownAttributes = reach ? [...attributes.keys()].filter((code) => !KNOWN_ATTRIBUTES.has(code)) : [];
    return {
      type: 'update',
      endOfRib: (unreach?.remaining === 0 && !reach) || undefined,
      announced: readNlris(reach, pathIds?.announced),
      withdrawn: readNlris(unreach, pathIds?.withdrawn),
      pathIds,
      linkState: (attributes.get(ATTRIBUTE.linkState) ?? attributes.get(EARLY_LINK_STATE))?.take(),
      unknownAttributes: unknownAttributes.length > 0 ? unknownAttributes : undefined,
      nextHop: nextHop?.length === 4 || nextHop?.length === 16 ? formatAddress(nextHop) : undefined,
      asPath: readAsPath(attributes.get(ATTRIBUTE.asPath)),
      localPreference: fixed(ATTRIBUTE.localPreference)?.u32(),
      originatorId: originator && readIpv4(originator),
    };
  });
}

function readAttributes(message: Reader): Map<number, Reader> {
  const reader = message.sub(message.u16());
  const attributes = new Map<number, Reader>();
  while (reader.remaining > 0) {
    const [flags, type] = [reader.u8(), reader.u8()];
    const value = reader.sub(flags & EXTENDED_LENGTH ? reader.u16() : reader.u8());
    if (!attributes.has(type)) attributes.set(type, value);
    else if (type === ATTRIBUTE.reach || type === ATTRIBUTE.unreach) {
      throw new BgpError('malformed-attribute-list', `attribute ${type} appears twice`);
    }
  }
  return attributes;
}

function inFamily(value: Reader | undefined): Reader | undefined {
  return value?.u16() === LINK_STATE_FAMILY.afi && value.u8() === LINK_STATE_FAMILY.safi ? value : undefined;
}

function readNlris(field: Reader | undefined, pathIds: number[] | undefined): Uint8Array[] {
  const readNlri = (reader: Reader): Uint8Array => {
    pathIds?.push(reader.u32());
    return reader.take(reader.remaining < 4 ? 4 : 4 + u16At(reader.bytes, reader.offset + 2));
  };
  return field?.repeat(readNlri) ?? [];
}

/** True where the NLRIs fill their field with identifiers, and not without. No NLRI has the type 0. */
function showsPathIds(field: Reader | undefined): boolean {
  const fills = ({ bytes, offset, end }: Reader, idLength: number): boolean => {
    while (offset + idLength + 4 <= end && u16At(bytes, offset + idLength) > 0)
      offset += idLength + 4 + u16At(bytes, offset + idLength + 2);
    return offset === end;
  };
  return field !== undefined && !fills(field, 0) && fills(field, 4);
}

/** AS numbers have four octets: our sessions require that capability. */
function readAsPath(value: Reader | undefined): number[] | undefined {
  try {
    return value
      ?.repeat(() =>
        value
          .skip(1)
          .sub(4 * value.u8())
          .repeat((segment) => segment.u32()),
      )
      .flat();
  } catch (fault) {
    if (fault instanceof MalformedError) return undefined;
    throw fault;
  }
}

export function writeUpdate(writer: Writer, update: Update): void {
  const { announced, withdrawn, pathIds, asPath = [], localPreference, originatorId, linkState } = update;
  const start = writer.zeros(4).length;
  const attribute = (flags: number, type: number, value: Uint8Array): void => {
    if (value.length > 0xff)
      writer
        .u8(flags | EXTENDED_LENGTH)
        .u8(type)
        .u16(value.length)
        .bytes(value);
    else writer.u8(flags).u8(type).u8(value.length).bytes(value);
  };
  const joined = (nlris: Uint8Array[], ids: number[] | undefined): Uint8Array =>
    Buffer.concat(ids ? nlris.map((nlri, at) => new Writer().u32(ids[at]!).bytes(nlri).finish()) : nlris);
  const family = (): Writer => new Writer().u16(LINK_STATE_FAMILY.afi).u8(LINK_STATE_FAMILY.safi);

  if (announced.length > 0) {
    const path = asPath.length > 0 ? new Writer().u8(AS_SEQUENCE).u8(asPath.length) : new Writer();
    for (const asn of asPath) path.u32(asn);
    const nextHop = addressBytes(update.nextHop!);
    const reach = family().u8(nextHop.length).bytes(nextHop).u8(0).bytes(joined(announced, pathIds?.announced));
    attribute(TRANSITIVE, ATTRIBUTE.origin, Uint8Array.of(ORIGIN_IGP));
    attribute(TRANSITIVE, ATTRIBUTE.asPath, path.finish());
    if (localPreference !== undefined) {
      attribute(TRANSITIVE, ATTRIBUTE.localPreference, new Writer().u32(localPreference).finish());
    }
    if (originatorId) attribute(OPTIONAL, ATTRIBUTE.originatorId, addressBytes(originatorId));
    attribute(OPTIONAL, ATTRIBUTE.reach, reach.finish());
  }
  if (withdrawn.length > 0 || update.endOfRib) {
    attribute(OPTIONAL, ATTRIBUTE.unreach, family().bytes(joined(withdrawn, pathIds?.withdrawn)).finish());
  }
  if (linkState?.length) attribute(OPTIONAL, ATTRIBUTE.linkState, linkState);
  writer.setUint(start - 2, 2, writer.length - start);
}
