/** How a protocol marks off its messages in a byte stream. */
export interface Framing {
  headerLength: number;
  /** The whole message's length, at least `headerLength`. Throws when the header at `at` is not one. */
  messageLength(bytes: Uint8Array, at: number): number;
}

/** Cuts a stream, which may be split or joined anywhere, into messages. It holds at most one unfinished message. */
export class Framer {
  private parts: Uint8Array[] = [];
  private held = 0;
  private needed = 0;

  constructor(private readonly framing: Framing) {}

  /** Messages share memory with `chunk`. Those before a bad header are still yielded. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    if (this.held + chunk.length < this.needed) return this.hold(chunk);
    const bytes = this.held === 0 ? chunk : Buffer.concat([...this.parts, chunk]);
    [this.parts, this.held] = [[], 0];
    for (let at = 0; ; at += this.needed) {
      const { headerLength } = this.framing;
      this.needed = bytes.length - at < headerLength ? headerLength : this.framing.messageLength(bytes, at);
      if (bytes.length - at < this.needed) return this.hold(bytes.subarray(at));
      yield bytes.subarray(at, at + this.needed);
    }
  }

  private hold(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.parts.push(Buffer.from(bytes));
    this.held += bytes.length;
  }
}
