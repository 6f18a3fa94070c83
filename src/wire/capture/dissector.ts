// From a frame to the routing packet inside it, through tunnels, fragments and IPsec.
import { MalformedError, Reader } from '../reader.js';
import type { CapturedPacket, CaptureReport } from './consumer.js';
import { Reassembler } from './fragments.js';
import type { Frame } from './frames.js';
import { type Datagram, destinationOf, IP_PROTOCOL, readDatagram, sourceOf } from './ip.js';
import { openIpsec, type SecurityAssociation } from './ipsec.js';
import { ethernet, gre, LINK_TYPES, type Payload } from './link.js';

/** The most tunnels, bridged frames and IPsec headers around one packet. */
export const MAX_NESTING = 16;

const WORTH_READING = new Set<number>(Object.values(IP_PROTOCOL));

const IPSEC_PROBLEMS = {
  'wrong-key': 'fails its integrity check and is skipped: check the algorithm and the key under "ipsec"',
  'wrong-encryption-key': 'is authentic but cannot be decrypted: check encryptionKey under "ipsec"',
  encrypted: 'is encrypted: give its keys under "ipsec" in the configuration file',
};

/** Reads the frames of one file. */
export class Dissector {
  private readonly reassembler: Reassembler;
  private frame!: Frame;
  private frameNumber = 0;

  constructor(
    private readonly onPacket: (packet: CapturedPacket) => void,
    private readonly report: CaptureReport,
    private readonly associations: readonly SecurityAssociation[] = [],
  ) {
    this.reassembler = new Reassembler(() => {
      report.count('incompleteDatagrams');
      report.warn('fragments', 'an IP datagram lacks some of its fragments, and is skipped');
    });
  }

  read(frame: Frame): void {
    this.frame = frame;
    this.frameNumber++;
    this.report.count('frames');
    const unwrap = LINK_TYPES.get(frame.linkType);
    if (!unwrap) {
      this.report.count('unknownLinkFrames');
      this.warn(`link type ${frame.linkType} is not one that Cairn reads`, 'link-type');
      return;
    }
    try {
      const reader = new Reader(frame.bytes);
      this.readPayload(unwrap(reader), reader, 0);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.report.count(frame.truncated ? 'truncatedPackets' : 'malformedFrames');
    }
  }

  end(): void {
    this.reassembler.end();
  }

  private readPayload(payload: Payload, reader: Reader, depth: number): void {
    if (depth > MAX_NESTING) {
      this.warn(`more than ${MAX_NESTING} nested headers; the frame is skipped`, 'nesting');
    } else if (payload === 'ethernet') {
      this.readPayload(ethernet(reader), reader, depth + 1);
    } else if (payload === 'isis') {
      const { timeMs, truncated } = this.frame;
      this.onPacket({ kind: 'isis', timeMs, frame: this.frameNumber, bytes: reader.take(), truncated });
    } else if (payload === 'ip') {
      const datagram = readDatagram(reader);
      if (datagram?.fragment) this.readFragment(datagram, depth);
      else if (datagram) this.readDatagram(datagram, depth);
    }
  }

  private readFragment(datagram: Datagram, depth: number): void {
    if (datagram.family === 4 && !WORTH_READING.has(datagram.protocol)) return;
    if (datagram.truncated) throw new MalformedError('a fragment is cut short');
    const packet = this.reassembler.add(datagram, this.frame.timeMs);
    if (packet) this.readPayload('ip', new Reader(packet), depth + 1);
  }

  private readDatagram(datagram: Datagram, depth: number): void {
    const { family, protocol, payload, truncated } = datagram;
    if (protocol === IP_PROTOCOL.ospf || protocol === IP_PROTOCOL.tcp) {
      this.onPacket({
        kind: protocol === IP_PROTOCOL.ospf ? 'ospf' : 'tcp',
        timeMs: this.frame.timeMs,
        frame: this.frameNumber,
        bytes: payload,
        truncated,
        family,
        source: sourceOf(datagram),
        destination: destinationOf(datagram),
      });
    } else if (protocol === IP_PROTOCOL.gre) {
      const reader = new Reader(payload);
      this.readPayload(gre(reader), reader, depth + 1);
    } else if (protocol === IP_PROTOCOL.ipv4 || protocol === IP_PROTOCOL.ipv6) {
      this.readPayload('ip', new Reader(payload), depth + 1);
    } else if ((protocol === IP_PROTOCOL.ah || protocol === IP_PROTOCOL.esp) && depth < MAX_NESTING) {
      this.readIpsec(datagram, depth);
    }
  }

  private readIpsec(datagram: Datagram, depth: number): void {
    const opened = openIpsec(datagram, this.associations);
    if (opened.outcome === 'verified' || opened.outcome === 'unverified') {
      this.report.count(opened.outcome === 'verified' ? 'ipsecVerified' : 'ipsecUnverified');
      this.readDatagram({ ...datagram, protocol: opened.protocol, payload: opened.payload }, depth + 1);
    } else if (datagram.truncated) {
      this.report.count('truncatedPackets');
    } else {
      this.report.count('ipsecUnreadable');
      const packet = `an IPsec packet from ${sourceOf(datagram)} with SPI ${opened.spi}`;
      this.warn(`${packet} ${IPSEC_PROBLEMS[opened.outcome]}`, `ipsec-${opened.outcome}`);
    }
  }

  private warn(message: string, kind: string): void {
    this.report.warn(kind, `frame ${this.frameNumber}: ${message}`);
  }
}
