// Puts captured TCP segments back into byte streams, one for each direction (RFC 793 sections 3.1 and 3.3).
import { u16At, u32At } from '../reader.js';
import type { CapturedPacket, CaptureReport } from './consumer.js';

export const MAX_TCP_STREAMS = 4096;
/** What may wait behind missing segments, over all streams, before those count as lost. */
const MAX_HELD_BYTES = 16 << 20;
export const MAX_HELD_SEGMENTS = 8192;
/** A segment that was not sent again in this time reached its receiver, and only the capture lacks it. */
const MAX_GAP_MS = 10_000;

const MIN_HEADER_LENGTH = 20;
const SYN = 0x02;
const RST = 0x04;

export interface StreamReader {
  /** The next bytes, valid only during the call. */
  data(bytes: Uint8Array, report: CaptureReport): void;
  /** The capture lacks some bytes here. */
  gap(report: CaptureReport): void;
}

export interface StreamProtocol {
  port: number;
  /** Claims a stream on another port by the start of a segment. */
  recognizes?(payload: Uint8Array): boolean;
  /** Unless the capture has the stream's SYN, its first bytes may lie inside a message. */
  open(source: string, destination: string): StreamReader;
}

interface Segment {
  sequence: number;
  bytes: Uint8Array;
}

/** Sequence numbers wrap, so they compare by their signed distance. */
const distance = (from: number, to: number): number => (to - from) | 0;

class Stream {
  private next: number;
  /** Segments ahead of `next`, in order. */
  private readonly held: Segment[] = [];
  private waitingSinceMs = 0;

  constructor(
    readonly first: number,
    private readonly reader: StreamReader,
    private readonly totals: { bytes: number; segments: number },
  ) {
    this.next = first;
  }

  receive({ sequence, bytes }: Segment, timeMs: number, report: CaptureReport): void {
    if (this.held.length === 0 || distance(this.next, sequence) <= 0) this.waitingSinceMs = timeMs;
    if (distance(this.next, sequence) <= 0) return this.deliver({ sequence, bytes }, report);
    const before = this.held.findLastIndex((other) => distance(other.sequence, sequence) >= 0);
    this.held.splice(before + 1, 0, { sequence, bytes: Buffer.from(bytes) });
    this.totals.bytes += bytes.length;
    this.totals.segments++;
    if (timeMs - this.waitingSinceMs > MAX_GAP_MS) this.flush(report);
  }

  /** Gives up on the missing segments. */
  flush(report: CaptureReport): void {
    while (this.held[0]) {
      report.count('tcpGaps');
      this.reader.gap(report);
      this.next = this.held[0].sequence;
      this.deliver(this.release(), report);
    }
  }

  private deliver(segment: Segment | undefined, report: CaptureReport): void {
    while (segment) {
      const fresh = segment.bytes.subarray(distance(segment.sequence, this.next));
      this.next = (this.next + fresh.length) >>> 0;
      if (fresh.length > 0) this.reader.data(fresh, report);
      segment = this.held[0] && distance(this.next, this.held[0].sequence) <= 0 ? this.release() : undefined;
    }
  }

  private release(): Segment {
    const segment = this.held.shift()!;
    this.totals.bytes -= segment.bytes.length;
    this.totals.segments--;
    return segment;
  }
}

export class TcpReassembler {
  private readonly streams = new Map<string, Stream>();
  private readonly held = { bytes: 0, segments: 0 };

  constructor(private readonly protocol: StreamProtocol) {}

  packet(packet: CapturedPacket, report: CaptureReport): void {
    const { bytes } = packet;
    if (packet.kind !== 'tcp' || bytes.length < MIN_HEADER_LENGTH) return;
    const [headerLength, flags] = [4 * (bytes[12]! >> 4), bytes[13]!];
    const payload = bytes.subarray(headerLength);
    if (headerLength < MIN_HEADER_LENGTH || flags & RST || (payload.length === 0 && !(flags & SYN))) return;
    const ports = [u16At(bytes, 0), u16At(bytes, 2)];
    // A SYN takes up one sequence number.
    const sequence = (u32At(bytes, 4) + (flags & SYN ? 1 : 0)) >>> 0;

    const key = [packet.source, packet.destination, ...ports].join();
    let stream = this.streams.get(key);
    if (stream && flags & SYN && stream.first !== sequence) stream = this.end(key, report);
    if (!stream) {
      if (!ports.includes(this.protocol.port) && !this.protocol.recognizes?.(payload)) return;
      // A new connection replaces the earlier ones, which must not be read after it.
      if (flags & SYN && this.held.segments > 0) this.flushBetween(packet.source, packet.destination, report);
      if (this.streams.size >= MAX_TCP_STREAMS) this.end(this.streams.keys().next().value!, report);
      this.streams.set(
        key,
        (stream = new Stream(sequence, this.protocol.open(packet.source, packet.destination), this.held)),
      );
    }
    if (payload.length > 0) stream.receive({ sequence, bytes: payload }, packet.timeMs, report);
    if (this.held.bytes > MAX_HELD_BYTES || this.held.segments > MAX_HELD_SEGMENTS) {
      for (const waiting of this.streams.values()) waiting.flush(report);
    }
  }

  /** Reads what still waits behind a gap, and forgets every stream. */
  endFile(report: CaptureReport): void {
    for (const key of this.streams.keys()) this.end(key, report);
  }

  private flushBetween(source: string, destination: string, report: CaptureReport): void {
    for (const [key, stream] of this.streams) if (key.startsWith(`${source},${destination},`)) stream.flush(report);
  }

  private end(key: string, report: CaptureReport): undefined {
    this.streams.get(key)!.flush(report);
    this.streams.delete(key);
  }
}
