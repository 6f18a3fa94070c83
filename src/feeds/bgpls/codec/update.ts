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
  /** The initial routes have all been sent (RFC 4724 section 2). */
  endOfRib?: boolean;
  linkState?: Uint8Array;
  nextHop?: string;
  /** Absent where it is missing or malformed. */
  asPath?: number[];
  localPreference?: number;
  originatorId?: string;
}

const ATTRIBUTE = { origin: 1, asPath: 2, localPreference: 5, originatorId: 9, reach: 14, unreach: 15, linkState: 29 };
const [OPTIONAL, TRANSITIVE, EXTENDED_LENGTH] = [0x80, 0x40, 0x10];
const [ORIGIN_IGP, AS_SEQUENCE] = [0, 2];

export function readUpdate(reader: Reader): Update {
  const attributes = notifying('malformed-attribute-list', () => readAttributes(reader.skip(reader.u16())));
  const fixed = (type: number): Reader | undefined =>
    attributes.get(type)?.remaining === 4 ? attributes.get(type) : undefined;
  const originator = fixed(ATTRIBUTE.originatorId);
  return notifying('optional-attribute-error', () => {
    const reach = inFamily(attributes.get(ATTRIBUTE.reach));
    const unreach = inFamily(attributes.get(ATTRIBUTE.unreach));
    // Of a global and a link-local address, the first counts.
    const nextHop = reach?.take(reach.u8()).subarray(0, 16);
    return {
      type: 'update',
      endOfRib: (unreach?.remaining === 0 && !reach) || undefined,
      announced: reach?.skip(1).repeat(takeNlri) ?? [],
      withdrawn: unreach?.repeat(takeNlri) ?? [],
      linkState: attributes.get(ATTRIBUTE.linkState)?.take(),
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

function takeNlri(reader: Reader): Uint8Array {
  return reader.take(reader.remaining < 4 ? 4 : 4 + u16At(reader.bytes, reader.offset + 2));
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
  const { announced, withdrawn, asPath = [], localPreference, originatorId, linkState } = update;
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
  const family = (): Writer => new Writer().u16(LINK_STATE_FAMILY.afi).u8(LINK_STATE_FAMILY.safi);

  if (announced.length > 0) {
    const path = asPath.length > 0 ? new Writer().u8(AS_SEQUENCE).u8(asPath.length) : new Writer();
    for (const asn of asPath) path.u32(asn);
    const nextHop = addressBytes(update.nextHop!);
    const reach = family().u8(nextHop.length).bytes(nextHop).u8(0).bytes(Buffer.concat(announced));
    attribute(TRANSITIVE, ATTRIBUTE.origin, Uint8Array.of(ORIGIN_IGP));
    attribute(TRANSITIVE, ATTRIBUTE.asPath, path.finish());
    if (localPreference !== undefined) {
      attribute(TRANSITIVE, ATTRIBUTE.localPreference, new Writer().u32(localPreference).finish());
    }
    if (originatorId) attribute(OPTIONAL, ATTRIBUTE.originatorId, addressBytes(originatorId));
    attribute(OPTIONAL, ATTRIBUTE.reach, reach.finish());
  }
  if (withdrawn.length > 0 || update.endOfRib) {
    attribute(OPTIONAL, ATTRIBUTE.unreach, family().bytes(Buffer.concat(withdrawn)).finish());
  }
  if (linkState?.length) attribute(OPTIONAL, ATTRIBUTE.linkState, linkState);
  writer.setUint(start - 2, 2, writer.length - start);
}
