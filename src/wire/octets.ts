// Bytes that are kept for long are kept as Latin-1 strings. Such a string takes a fraction of the room of a small typed
// array, holds no packet in memory, compares with ===, and crosses between threads cheaply.

const scratch = Buffer.alloc(65_536);

export function octetsOf(bytes: Uint8Array): string {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer.toString('latin1');
}

/** At most 65,536 of them, in a buffer that the next call overwrites. */
export function bytesOf(octets: string): Uint8Array {
  return new Uint8Array(scratch.buffer, scratch.byteOffset, scratch.write(octets, 'latin1'));
}
