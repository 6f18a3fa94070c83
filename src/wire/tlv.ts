import { MalformedError, type Reader } from './reader.js';
import type { Writer } from './writer.js';

/** The size of the type and length fields, and the boundary to which values are padded. */
export interface TlvFormat {
  fieldSize: 1 | 2;
  alignment: 1 | 4;
}

/** OSPF (RFC 3630 section 2.3.2) and PCEP (RFC 5440 section 7.1). */
export const PADDED_TLV: TlvFormat = { fieldSize: 2, alignment: 4 };
/** BGP-LS (RFC 9552 section 5.1). */
export const UNPADDED_TLV: TlvFormat = { fieldSize: 2, alignment: 1 };
/** IS-IS (RFC 5305 section 2). */
export const SHORT_TLV: TlvFormat = { fieldSize: 1, alignment: 1 };

/** A TLV that we do not know: kept, shown and encoded again. */
export interface UnknownTlv {
  type: number;
  hex: string;
}

/** Visits every TLV that remains in `reader`. The last one may lack its padding. */
export function readTlvs(reader: Reader, format: TlvFormat, visit: (type: number, value: Reader) => void): void {
  const wide = format.fieldSize === 2;
  while (reader.remaining > 0) {
    const type = wide ? reader.u16() : reader.u8();
    const length = wide ? reader.u16() : reader.u8();
    if (length > reader.remaining) {
      throw new MalformedError(`TLV ${type} claims ${length} bytes, and ${reader.remaining} remain`);
    }
    const value = reader.sub(length);
    reader.skip(Math.min(padding(length, format), reader.remaining));
    visit(type, value);
  }
}

export function writeTlv(writer: Writer, format: TlvFormat, type: number, writeValue: (writer: Writer) => void): void {
  const { fieldSize } = format;
  const start = writer.length;
  writeValue(writer.zeros(2 * fieldSize));
  const length = writer.length - start - 2 * fieldSize;
  writer.setUint(start, fieldSize, type).setUint(start + fieldSize, fieldSize, length);
  writer.zeros(padding(length, format));
}

export function readUnknownTlv(type: number, value: Reader): UnknownTlv {
  return { type, hex: toHex(value.take()) };
}

export function writeUnknownTlvs(writer: Writer, format: TlvFormat, tlvs: readonly UnknownTlv[] = []): void {
  for (const { type, hex } of tlvs) writeTlv(writer, format, type, () => writer.bytes(Buffer.from(hex, 'hex')));
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

function padding(length: number, format: TlvFormat): number {
  return -length & (format.alignment - 1);
}
