/**
 * The one's complement checksum of RFC 1071 over the parts in turn; all but the last must have an even length.
 * It is 0 for data that holds its own correct checksum.
 */
export function internetChecksum(...parts: Uint8Array[]): number {
  let sum = 0;
  for (const part of parts) {
    let at = 0;
    for (; at + 1 < part.length; at += 2) sum += (part[at]! << 8) | part[at + 1]!;
    if (at < part.length) sum += part[at]! << 8;
  }
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000);
  return ~sum & 0xffff;
}

/** Whether `bytes[start, end)` holds its own correct Fletcher checksum (RFC 2328 section 12.1.7). */
export function fletcherIsValid(bytes: Uint8Array, start: number, end: number): boolean {
  return fletcherSums(bytes, start, end) === 0;
}

/** Writes the Fletcher checksum of `bytes[start, end)` into the two bytes at `at`. */
export function setFletcher(bytes: Uint8Array, start: number, end: number, at: number): void {
  bytes[at] = bytes[at + 1] = 0;
  const sums = fletcherSums(bytes, start, end);
  const [c0, c1] = [sums & 0xff, sums >> 8];
  const x = ((end - at - 1) * c0 + 255 - c1) % 255 || 255;
  bytes[at] = x;
  bytes[at + 1] = (510 - c0 - x) % 255 || 255;
}

function fletcherSums(bytes: Uint8Array, start: number, end: number): number {
  let c0 = 0;
  let c1 = 0;
  // A block of this size keeps the sums within small integers.
  for (let block = start; block < end; block += 2048) {
    const blockEnd = Math.min(block + 2048, end);
    for (let at = block; at < blockEnd; at++) {
      c0 += bytes[at]!;
      c1 += c0;
    }
    c0 %= 255;
    c1 %= 255;
  }
  return (c1 << 8) | c0;
}
