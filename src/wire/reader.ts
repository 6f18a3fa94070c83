/** Bytes from the network that break their format. The decoder's caller decides what to skip. */
export class MalformedError extends Error {
  override name = 'MalformedError';
}

const floatBits = new Uint32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

/** A big-endian cursor that cannot read outside `bytes[offset, end)`. */
export class Reader {
  constructor(
    readonly bytes: Uint8Array,
    public offset = 0,
    readonly end = bytes.length,
  ) {}

  get remaining(): number {
    return this.end - this.offset;
  }

  u8(): number {
    return this.bytes[this.advance(1)]!;
  }

  u16(): number {
    return u16At(this.bytes, this.advance(2));
  }

  u24(): number {
    const at = this.advance(3);
    return (this.bytes[at]! << 16) | u16At(this.bytes, at + 1);
  }

  u32(): number {
    return u32At(this.bytes, this.advance(4));
  }

  i32(): number {
    return this.u32() | 0;
  }

  u64(): bigint {
    return (BigInt(this.u32()) << 32n) | BigInt(this.u32());
  }

  f32(): number {
    floatBits[0] = this.u32();
    return floatValue[0]!;
  }

  skip(length: number): this {
    this.advance(length);
    return this;
  }

  /** The next bytes, shared with the input. */
  take(length = this.remaining): Uint8Array {
    const at = this.advance(length);
    return this.bytes.subarray(at, at + length);
  }

  /** A reader confined to the next bytes. */
  sub(length = this.remaining): Reader {
    const at = this.advance(length);
    return new Reader(this.bytes, at, at + length);
  }

  /** Reads items until nothing remains. */
  repeat<T>(readItem: (reader: this) => T): T[] {
    const items: T[] = [];
    while (this.offset < this.end) items.push(readItem(this));
    // A pushed array has room for 16 more, and these are kept.
    return items.slice();
  }

  private advance(length: number): number {
    const at = this.offset;
    if (length < 0 || at + length > this.end) {
      throw new MalformedError(`a field of ${length} bytes does not fit the ${this.remaining} that remain`);
    }
    this.offset = at + length;
    return at;
  }
}

/** Unchecked: for offsets that the caller has bounded. */
export function u16At(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 8) | bytes[at + 1]!;
}

/** Unchecked: for offsets that the caller has bounded. */
export function u32At(bytes: Uint8Array, at: number): number {
  return ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) >>> 0;
}
