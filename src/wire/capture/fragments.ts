// IP reassembly (RFC 791 section 3.2, RFC 8200 section 4.5).
import { type Datagram, destinationOf, sourceOf, unfragmented } from './ip.js';

export const MAX_PENDING_DATAGRAMS = 1024;
/** A datagram of the greatest size, cut for the smallest MTU that IPv4 routers use (576), has 119. */
export const MAX_FRAGMENTS = 256;
const MAX_PAYLOAD_BYTES = 65_535;
const TIMEOUT_MS = 60_000;

interface Assembly {
  startedMs: number;
  pieces: Map<number, Buffer>;
  heldBytes: number;
  first?: Datagram;
  length?: number;
  /** Kept for a while, because a capture on several interfaces shows each fragment more than once. */
  isDelivered: boolean;
}

export class Reassembler {
  private readonly assemblies = new Map<string, Assembly>();

  constructor(private readonly onIncomplete: () => void) {}

  /** Returns the whole IP packet when this fragment completes it. */
  add(datagram: Datagram, timeMs: number): Uint8Array | undefined {
    const { id, offset, isLast } = datagram.fragment!;
    const { payload, protocol } = datagram;
    const key = `${sourceOf(datagram)} ${destinationOf(datagram)} ${protocol} ${id}`;
    const known = this.assemblies.get(key);
    const isRecent = known !== undefined && Math.abs(timeMs - known.startedMs) <= TIMEOUT_MS;
    if (isRecent && known.pieces.get(offset)?.equals(payload)) return undefined;
    // Other bytes at a known offset belong to a later datagram with the same identifier.
    const assembly = isRecent && !known.isDelivered && !known.pieces.has(offset) ? known : this.start(key, timeMs);

    assembly.pieces.set(offset, Buffer.from(payload));
    assembly.heldBytes += payload.length;
    if (offset === 0) assembly.first = { ...datagram, header: Buffer.from(datagram.header), payload: Buffer.alloc(0) };
    if (isLast) assembly.length = offset + payload.length;
    if (assembly.pieces.size > MAX_FRAGMENTS || assembly.heldBytes > MAX_PAYLOAD_BYTES) return void this.drop(key);

    const whole = assembly.first && assembly.heldBytes === assembly.length ? joinPieces(assembly.pieces) : undefined;
    assembly.isDelivered = whole !== undefined;
    return whole && unfragmented(assembly.first!, whole);
  }

  end(): void {
    for (const key of this.assemblies.keys()) this.drop(key);
  }

  private start(key: string, startedMs: number): Assembly {
    this.drop(key);
    if (this.assemblies.size === MAX_PENDING_DATAGRAMS) this.drop(this.assemblies.keys().next().value!);
    const assembly = { startedMs, pieces: new Map<number, Buffer>(), heldBytes: 0, isDelivered: false };
    this.assemblies.set(key, assembly);
    return assembly;
  }

  private drop(key: string): void {
    if (this.assemblies.get(key)?.isDelivered === false) this.onIncomplete();
    this.assemblies.delete(key);
  }
}

/** Undefined where the pieces overlap or leave a gap (RFC 5722). */
function joinPieces(pieces: Map<number, Buffer>): Buffer | undefined {
  const inOrder = [...pieces].sort(([a], [b]) => a - b);
  let end = 0;
  for (const [offset, piece] of inOrder) {
    if (offset !== end) return undefined;
    end += piece.length;
  }
  return Buffer.concat(inOrder.map(([, piece]) => piece));
}
