// Fields that the NLRI and the attributes share.
import { addressBytes, isIpv6 } from '../../../wire/address.js';
import { MalformedError, type Reader } from '../../../wire/reader.js';
import { UNPADDED_TLV, writeTlv } from '../../../wire/tlv.js';
import type { Writer } from '../../../wire/writer.js';
import { type Depths, msds, msdsOf } from '../../te/depths.js';

export const ROUTER_ID_TLV = { ipv4: 1028, ipv6: 1029 } as const;

/** Writes nothing for an absent value. */
export function putTlv<T>(writer: Writer, type: number, value: T | undefined, write: (value: T) => unknown): void {
  if (value !== undefined) writeTlv(writer, UNPADDED_TLV, type, () => write(value));
}

export function putRouterIds(
  writer: Writer,
  addresses: string[] = [],
  types: Record<'ipv4' | 'ipv6', number> = ROUTER_ID_TLV,
): void {
  for (const address of addresses) {
    putTlv(writer, types[isIpv6(address) ? 'ipv6' : 'ipv4'], address, () => writer.bytes(addressBytes(address)));
  }
}

export function putMsd(writer: Writer, type: number, depths: Depths): void {
  const all = msdsOf(depths);
  putTlv(writer, type, all[0] && all, () => msds.write(writer, all));
}

export interface Sid {
  label?: number;
  index?: number;
}

/** The rest of a SID's TLV: three bytes are a label, and four an index (RFC 9085 section 2.1.1). */
export function readSid(value: Reader): Sid {
  if (value.remaining === 3) return { label: value.u24() & 0xfffff };
  if (value.remaining === 4) return { index: value.u32() };
  throw new MalformedError(`a SID of ${value.remaining} bytes`);
}

export function writeSid(writer: Writer, { label, index = 0 }: Sid): Writer {
  return label === undefined ? writer.u32(index) : writer.u24(label);
}
