// PCEP sessions in a capture. They hold no topology, so they are only counted, and what went wrong in them is told.
import type { CapturedPacket, CaptureConsumer, CaptureReport } from '../wire/capture/consumer.js';
import { type StreamReader, TcpReassembler } from '../wire/capture/tcp.js';
import { Framer } from '../wire/session/framer.js';
import { MalformedError } from '../wire/reader.js';
import { describeError } from './codec/errors.js';
import { decodeMessage, PCEP_FRAMING } from './codec/message.js';
import { objectsOf } from './codec/objects.js';

const PCEP_PORT = 4189;

export class PcepCaptures implements CaptureConsumer {
  private readonly tcp = new TcpReassembler({ port: PCEP_PORT, open: readerOf });

  packet(packet: CapturedPacket, report: CaptureReport): void {
    this.tcp.packet(packet, report);
  }

  publish(): void {}

  endFile(report: CaptureReport): void {
    this.tcp.endFile(report);
  }
}

/** PCEP has no marker. After a gap or a fault, the next segment is tried: most start with a message. */
function readerOf(source: string): StreamReader {
  let framer = new Framer(PCEP_FRAMING);
  return {
    gap: () => (framer = new Framer(PCEP_FRAMING)),
    data(bytes, report) {
      try {
        for (const frame of framer.push(bytes)) {
          const { objects } = decodeMessage(frame);
          report.count('pcepMessages');
          for (const error of objectsOf(objects, 'error'))
            report.warn('pcep-error', `${source} sent ${describeError(error)}`);
          if (objectsOf(objects, 'noPath').length > 0)
            report.warn('pcep-no-path', `${source} answered a PCEP request with no path`);
        }
      } catch (fault) {
        if (!(fault instanceof MalformedError)) throw fault;
        report.count('skippedPcepSegments');
        framer = new Framer(PCEP_FRAMING);
      }
    },
  };
}
