// One capture, from its bytes to the protocols' databases. It does no I/O.
import { MalformedError } from '../reader.js';
import { Checkpoints } from './checkpoints.js';
import type { CaptureConsumer, CapturedPacket } from './consumer.js';
import { Dissector } from './dissector.js';
import { explainCapture, roleOf } from './explain.js';
import { FrameSplitter, type RecordFormat } from './frames.js';
import type { SecurityAssociation } from './ipsec.js';
import { pcapFormat } from './pcap.js';
import { pcapngFormat } from './pcapng.js';
import type { FileReport } from './report.js';

export interface CaptureOptions {
  consumers: readonly CaptureConsumer[];
  ipsec?: readonly SecurityAssociation[];
  /** Called once the consumers have published: at pauses in the capture's own time, and at its end. */
  onCheckpoint?: (timeMs: number) => void;
}

/** The format of a file that starts with these bytes, if it is a capture. */
export function captureFormat(head: Uint8Array): RecordFormat | undefined {
  if (head.length < 4) return undefined;
  const magic = new DataView(head.buffer, head.byteOffset, 4);
  return pcapFormat(magic) ?? pcapngFormat(magic);
}

export class CaptureReader {
  /** Nothing past the damage can be read. */
  isDamaged = false;
  private readonly splitter: FrameSplitter;
  private readonly dissector: Dissector;
  private readonly checkpoints: Checkpoints | undefined;
  private clockMs = 0;

  constructor(
    format: RecordFormat,
    private readonly report: FileReport,
    private readonly options: CaptureOptions,
  ) {
    this.dissector = new Dissector((packet) => this.deliver(packet), report, options.ipsec);
    this.splitter = new FrameSplitter(format, (frame) => this.dissector.read(frame));
    this.checkpoints = options.onCheckpoint && new Checkpoints((timeMs) => this.checkpoint(timeMs));
  }

  push(chunk: Uint8Array): void {
    try {
      this.splitter.push(chunk);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.damaged(error.message);
    }
  }

  damaged(cause: string): void {
    this.isDamaged = true;
    this.report.warn('damaged', `the file is damaged after frame ${this.frames} (${cause}); what came before is used`);
  }

  publish(timeMs = this.clockMs): void {
    for (const consumer of this.options.consumers) consumer.publish(timeMs);
  }

  end(): void {
    if (this.splitter.isMidRecord && !this.isDamaged) {
      this.report.warn('truncated', `the file is truncated after frame ${this.frames}; what came before is used`);
    }
    this.dissector.end();
    this.publish();
    for (const consumer of this.options.consumers) consumer.endFile(this.report);
    if (this.report.counters.updatePackets) this.options.onCheckpoint?.(this.clockMs);
    explainCapture(this.report);
  }

  private get frames(): number {
    return this.report.counters.frames ?? 0;
  }

  private deliver(packet: CapturedPacket): void {
    const { report } = this;
    const role = roleOf(packet);
    if (role !== 'other') {
      // Frames from several interfaces can be slightly out of order; the clock never runs backwards.
      this.clockMs = Math.max(this.clockMs, packet.timeMs);
      report.count('routingPackets');
      if (packet.truncated) report.count('truncatedPackets');
    }
    if (role === 'update') {
      report.count('updatePackets');
      this.checkpoints?.beforeUpdate(this.clockMs, packet.bytes.length);
    }
    for (const consumer of this.options.consumers) consumer.packet(packet, report);
  }

  private checkpoint(timeMs: number): void {
    this.publish(timeMs);
    this.options.onCheckpoint?.(timeMs);
  }
}
