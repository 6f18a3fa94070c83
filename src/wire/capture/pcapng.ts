// pcapng (draft-ietf-opsawg-pcapng): sections of blocks, each section with its own byte order and interfaces.
import { MalformedError } from '../reader.js';
import { bytesAt, type Frame, type RecordFormat } from './frames.js';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, enhancedPacket: 6 };
const OPTION = { end: 0, timeResolution: 9, timeOffset: 14 };
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const TRAILER_BYTES = 4;
export const MAX_INTERFACES = 65_536;

interface CaptureInterface {
  linkType: number;
  snapLength: number;
  ticksPerSecond: number;
  offsetSeconds: number;
}

/** The format of a file that starts with these four bytes, if it is a pcapng. */
export function pcapngFormat(magic: DataView): RecordFormat | undefined {
  return magic.getUint32(0) === BLOCK.section ? new Pcapng() : undefined;
}

class Pcapng implements RecordFormat {
  private littleEndian = true;
  private interfaces: CaptureInterface[] = [];
  private lastTimeMs = 0;

  lengthAt(view: DataView, at: number): number {
    if (view.getUint32(at) === BLOCK.section) {
      this.littleEndian = view.getUint32(at + 8, true) === BYTE_ORDER_MAGIC;
      if (this.u32(view, at + 8) !== BYTE_ORDER_MAGIC) throw new MalformedError('a section has no byte-order mark');
    }
    return this.u32(view, at + 4);
  }

  read(view: DataView, at: number, length: number): Frame | undefined {
    const [body, end] = [at + 8, at + length - TRAILER_BYTES];
    if (this.u32(view, end) !== length) throw new MalformedError('the two lengths of a block differ');
    switch (this.u32(view, at)) {
      case BLOCK.enhancedPacket:
        return this.timedPacket(view, body, end, this.u32(view, body));
      case BLOCK.obsoletePacket:
        return this.timedPacket(view, body, end, view.getUint16(body, this.littleEndian));
      case BLOCK.simplePacket:
        return this.simplePacket(view, body, end);
      case BLOCK.interface:
        this.addInterface(view, body, end);
        break;
      case BLOCK.section:
        this.interfaces = [];
    }
    return undefined;
  }

  private addInterface(view: DataView, body: number, end: number): void {
    requireRoom(body + 8, end);
    if (this.interfaces.length === MAX_INTERFACES) throw new MalformedError(`more than ${MAX_INTERFACES} interfaces`);
    const { littleEndian } = this;
    const linkType = view.getUint16(body, littleEndian);
    const described = { linkType, snapLength: this.u32(view, body + 4), ticksPerSecond: 1e6, offsetSeconds: 0 };
    for (let at = body + 8; at + 4 <= end;) {
      const [code, length] = [view.getUint16(at, littleEndian), view.getUint16(at + 2, littleEndian)];
      if (code === OPTION.end) break;
      requireRoom(at + 4 + length, end);
      if (code === OPTION.timeResolution && length === 1) {
        const exponent = view.getUint8(at + 4);
        described.ticksPerSecond = exponent & 0x80 ? 2 ** (exponent & 0x7f) : 10 ** exponent;
      } else if (code === OPTION.timeOffset && length === 8) {
        described.offsetSeconds = Number(view.getBigInt64(at + 4, littleEndian));
      }
      at += 4 + length + (-length & 3);
    }
    this.interfaces.push(described);
  }

  private timedPacket(view: DataView, body: number, end: number, interfaceId: number): Frame {
    requireRoom(body + 20, end);
    const { linkType, ticksPerSecond, offsetSeconds } = this.interface(interfaceId);
    const ticks = this.u32(view, body + 4) * 2 ** 32 + this.u32(view, body + 8);
    const captured = this.u32(view, body + 12);
    requireRoom(body + 20 + captured, end);
    this.lastTimeMs = 1000 * (offsetSeconds + ticks / ticksPerSecond);
    const truncated = captured < this.u32(view, body + 16);
    return { linkType, timeMs: this.lastTimeMs, bytes: bytesAt(view, body + 20, captured), truncated };
  }

  /** It has no timestamp, so it takes that of the frame before. */
  private simplePacket(view: DataView, body: number, end: number): Frame {
    requireRoom(body + 4, end);
    const { linkType, snapLength } = this.interface(0);
    const original = this.u32(view, body);
    const captured = Math.min(original, snapLength || original, end - body - 4);
    const bytes = bytesAt(view, body + 4, captured);
    return { linkType, timeMs: this.lastTimeMs, bytes, truncated: captured < original };
  }

  private interface(id: number): CaptureInterface {
    const described = this.interfaces[id];
    if (!described) throw new MalformedError(`a frame names interface ${id}, which the file does not describe`);
    return described;
  }

  private u32(view: DataView, at: number): number {
    return view.getUint32(at, this.littleEndian);
  }
}

function requireRoom(fieldEnd: number, blockEnd: number): void {
  if (fieldEnd > blockEnd) throw new MalformedError('a block is shorter than its content');
}
