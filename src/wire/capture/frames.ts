// What pcap and pcapng have in common: records that arrive in chunks of any size.
import { MalformedError } from '../reader.js';

/** No frame or pcapng block is longer. Wireshark stops at 256 KiB for a frame. */
const MAX_RECORD_BYTES = 16 * 2 ** 20;

export interface Frame {
  linkType: number;
  timeMs: number;
  /** Valid only during the call. */
  bytes: Uint8Array;
  /** The snap length cut the frame short. */
  truncated: boolean;
}

export interface RecordFormat {
  /** The length of the record at `at`. It may look at SHORTEST_RECORD bytes, and throws where they make no sense. */
  lengthAt(view: DataView, at: number): number;
  /** Reads one whole record, and returns its frame if it holds one. */
  read(view: DataView, at: number, length: number): Frame | undefined;
}

const SHORTEST_RECORD = 12;

export function bytesAt(view: DataView, at: number, length: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + at, length);
}

/** Cuts a stream into records. After a MalformedError the rest of the stream cannot be found again. */
export class FrameSplitter {
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private neededBytes = SHORTEST_RECORD;

  constructor(
    private readonly format: RecordFormat,
    private readonly onFrame: (frame: Frame) => void,
  ) {}

  get isMidRecord(): boolean {
    return this.heldBytes > 0;
  }

  push(chunk: Uint8Array): void {
    this.held.push(chunk);
    this.heldBytes += chunk.length;
    if (this.heldBytes < this.neededBytes) return;
    const bytes = this.held.length === 1 ? chunk : Buffer.concat(this.held);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    while ((this.neededBytes = this.nextLength(view, at)) <= bytes.length - at) {
      const frame = this.format.read(view, at, this.neededBytes);
      if (frame) this.onFrame(frame);
      at += this.neededBytes;
    }
    this.held = at < bytes.length ? [bytes.subarray(at)] : [];
    this.heldBytes = bytes.length - at;
  }

  private nextLength(view: DataView, at: number): number {
    if (view.byteLength - at < SHORTEST_RECORD) return SHORTEST_RECORD;
    const length = this.format.lengthAt(view, at);
    if (length < SHORTEST_RECORD || length > MAX_RECORD_BYTES) {
      throw new MalformedError(`a record claims to be ${length} bytes long`);
    }
    return length;
  }
}
