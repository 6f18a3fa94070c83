// Segment identifiers (RFC 8667).
import type { AdjacencySid } from '../../../ted/model.js';
import { MalformedError, type Reader } from '../../../wire/reader.js';
import { readSystemId } from '../packet/ids.js';

const LABEL_MASK = 0xfffff;

/** Section 2.1.1.1: a label with both flags, an index with neither; anything else is to be ignored. */
export function readSid(
  value: Reader,
  valueFlag: number,
  localFlag: number,
): { label: number } | { index: number } | undefined {
  if (valueFlag && localFlag && value.remaining === 3) return { label: value.u24() & LABEL_MASK };
  return !valueFlag && !localFlag && value.remaining === 4 ? { index: value.u32() } : undefined;
}

/** Section 2.2. */
export function readAdjacencySid(value: Reader, isOnLan: boolean): AdjacencySid | undefined {
  const [flags, weight] = [value.u8(), value.u8()];
  const neighbor = isOnLan ? readSystemId(value) : undefined;
  const sid = readSid(value, flags & 0x20, flags & 0x10);
  const [ipv6, backup, group] = [0x80, 0x40, 0x08].map((mask) => (flags & mask) !== 0 || undefined);
  return sid && { ...sid, neighbor, backup, group, ipv6, weight: weight || undefined };
}

/** Sections 3.1 and 3.3: a flags byte, then each range's size and first label. */
export function readLabelRanges(value: Reader): { start: number; size: number }[] {
  return value.skip(1).repeat(() => {
    const [size, type, length] = [value.u24(), value.u8(), value.u8()];
    if (size === 0 || type !== 1 || length !== 3) throw new MalformedError('a label range without a size or a label');
    return { start: value.u24() & LABEL_MASK, size };
  });
}
