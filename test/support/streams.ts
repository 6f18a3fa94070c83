// Byte streams, cut up and wrapped in TCP.
import fc from 'fast-check';

/** `bytes` in pieces, cut at arbitrary places. */
export const piecesOf = (bytes) =>
  fc.array(fc.nat(bytes.length), { maxLength: 60 }).map((places) => {
    const cuts = [0, ...places.sort((a, b) => a - b), bytes.length];
    return cuts.slice(1).map((end, index) => bytes.subarray(cuts[index], end));
  });

export const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');

export function tcpSegment({ sequence, payload = Buffer.alloc(0), flags = 0x18, ports = [179, 40000] }) {
  const header = Buffer.alloc(20);
  header.writeUInt16BE(ports[0], 0);
  header.writeUInt16BE(ports[1], 2);
  header.writeUInt32BE(sequence >>> 0, 4);
  header.writeUInt32BE(0x5000ffff | (flags << 16), 12);
  return Buffer.concat([header, payload]);
}

/** The segments of a stream, in order, with its SYN first. */
export function tcpStream(pieces, { first = 1000, ports } = {}) {
  let sequence = first;
  const data = pieces.map((payload) =>
    tcpSegment({ sequence: (sequence += payload.length) - payload.length, payload, ports }),
  );
  return [tcpSegment({ sequence: first - 1, flags: 0x02, ports }), ...data];
}

/** What the capture reader hands to a protocol. */
export function tcpPacket(bytes, source = '192.0.2.1') {
  return { kind: 'tcp', family: 4, source, destination: '192.0.2.2', bytes, timeMs: 0, frame: 1, truncated: false };
}

/** A pcap file of raw IPv4 packets from 192.0.2.1 to 192.0.2.2. */
export function tcpCapture(segments) {
  const records = segments.map((segment) => {
    const ip = hex('4500 0000 0000 4000 4006 0000 c0000201 c0000202');
    ip.writeUInt16BE(20 + segment.length, 2);
    const header = Buffer.alloc(16);
    for (const at of [8, 12]) header.writeUInt32BE(20 + segment.length, at);
    return Buffer.concat([header, ip, segment]);
  });
  return Buffer.concat([hex('a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000065'), ...records]);
}

/** A CaptureReport that keeps what it is told. */
export function recordingReport() {
  const report = {
    counters: {},
    warnings: [],
    count: (name, amount = 1) => (report.counters[name] = (report.counters[name] ?? 0) + amount),
    warn: (_, message) => report.warnings.push(message),
  };
  return report;
}
