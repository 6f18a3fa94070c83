/** A growing big-endian buffer. A value that does not fit its field throws. */
export class Writer {
  private buffer = Buffer.alloc(64);
  length = 0;

  u8(value: number): this {
    return this.setUint(this.reserve(1), 1, value);
  }

  u16(value: number): this {
    return this.setUint(this.reserve(2), 2, value);
  }

  u24(value: number): this {
    return this.setUint(this.reserve(3), 3, value);
  }

  u32(value: number): this {
    return this.setUint(this.reserve(4), 4, value);
  }

  i32(value: number): this {
    return this.u32(value >>> 0);
  }

  u64(value: bigint): this {
    return this.u32(Number(value >> 32n)).u32(Number(value & 0xffffffffn));
  }

  f32(value: number): this {
    const at = this.reserve(4);
    this.buffer.writeFloatBE(value, at);
    return this;
  }

  bytes(value: Uint8Array): this {
    const at = this.reserve(value.length);
    this.buffer.set(value, at);
    return this;
  }

  zeros(count: number): this {
    this.reserve(count);
    return this;
  }

  /** Fills in a field written earlier, such as a length or a checksum. */
  setUint(at: number, size: number, value: number): this {
    this.buffer.writeUIntBE(value, at, size);
    return this;
  }

  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return at;
  }
}
