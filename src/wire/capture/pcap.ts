// The classic format (draft-ietf-opsawg-pcap): a file header, then one record for each frame.
import { bytesAt, type Frame, type RecordFormat } from './frames.js';

const FILE_HEADER_BYTES = 24;

interface Variant {
  ticksPerMs: number;
  recordHeaderBytes: number;
}

const VARIANTS = new Map<number, Variant>([
  [0xa1b2c3d4, { ticksPerMs: 1e3, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { ticksPerMs: 1e6, recordHeaderBytes: 16 }],
  // "Modified" pcap, which some embedded routers still write.
  [0xa1b2cd34, { ticksPerMs: 1e3, recordHeaderBytes: 24 }],
]);

/** The format of a file that starts with these four bytes, if it is a pcap. */
export function pcapFormat(magic: DataView): RecordFormat | undefined {
  const littleEndian = VARIANTS.has(magic.getUint32(0, true));
  const variant = VARIANTS.get(magic.getUint32(0, littleEndian));
  return variant && new Pcap(variant, littleEndian);
}

class Pcap implements RecordFormat {
  private linkType: number | undefined;

  constructor(
    private readonly variant: Variant,
    private readonly littleEndian: boolean,
  ) {}

  lengthAt(view: DataView, at: number): number {
    if (this.linkType === undefined) return FILE_HEADER_BYTES;
    return this.variant.recordHeaderBytes + view.getUint32(at + 8, this.littleEndian);
  }

  read(view: DataView, at: number, length: number): Frame | undefined {
    const { littleEndian, variant } = this;
    if (this.linkType === undefined) {
      // The upper half describes the frame check sequence, which the inner lengths leave out anyway.
      this.linkType = view.getUint32(at + 20, littleEndian) & 0xffff;
      return undefined;
    }
    const captured = length - variant.recordHeaderBytes;
    return {
      linkType: this.linkType,
      timeMs: 1000 * view.getUint32(at, littleEndian) + view.getUint32(at + 4, littleEndian) / variant.ticksPerMs,
      bytes: bytesAt(view, at + variant.recordHeaderBytes, captured),
      truncated: captured < view.getUint32(at + 12, littleEndian),
    };
  }
}
