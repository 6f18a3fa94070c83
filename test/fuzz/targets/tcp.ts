// A run of TCP segments, each behind a byte with its length.
import { TcpReassembler } from '../../../src/wire/capture/tcp.js';
import { recordingReport, tcpPacket, tcpStream } from '../../support/streams.js';

const segments = tcpStream(['one', 'two', 'three', 'four'].map((text) => Buffer.from(text)));
const joined = (list) => Buffer.concat(list.flatMap((segment) => [Buffer.of(segment.length), segment]));

export default {
  seeds: () => [joined(segments), joined(segments.toReversed())],
  run(bytes) {
    let delivered = 0;
    const report = recordingReport();
    const tcp = new TcpReassembler({
      port: 179,
      open: () => ({ data: ({ length }) => (delivered += length), gap() {} }),
    });
    for (let at = 0; at < bytes.length; at += 1 + bytes[at])
      tcp.packet(tcpPacket(bytes.subarray(at + 1, at + 1 + bytes[at])), report);
    tcp.endFile(report);
    if (delivered > bytes.length) throw new Error('more bytes came out than went in');
  },
};
