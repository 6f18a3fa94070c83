// Why a capture gave less than its owner hoped for, and how to take a better one.
import { u16At } from '../reader.js';
import type { CapturedPacket } from './consumer.js';
import type { FileReport } from './report.js';

const BGP_PORT = 179;
const BGP_HEADER_BYTES = 19;
const OSPF_UPDATE = 4;
const ISIS_LSPS = [18, 20];

const HOW_TO_CAPTURE =
  'Routers send their whole database only when an adjacency comes up. Start "tcpdump -i INTERFACE -s 0 -w FILE", ' +
  'then reset one adjacency on that link, or capture for a whole refresh interval (30 minutes in OSPF, 15 in IS-IS)';

/** An update can change a database; hellos, acknowledgements and summaries only keep the session going. */
export function roleOf({ kind, bytes }: CapturedPacket): 'update' | 'session' | 'other' {
  if (kind === 'ospf') return bytes[1] === OSPF_UPDATE ? 'update' : 'session';
  if (kind === 'isis') return ISIS_LSPS.includes((bytes[4] ?? 0) & 0x1f) ? 'update' : 'session';
  const dataAt = 4 * ((bytes[12] ?? 0) >> 4);
  const hasMarker = bytes.length >= dataAt + BGP_HEADER_BYTES && bytes.subarray(dataAt, dataAt + 16).every(isAllOnes);
  if (!hasMarker && u16At(bytes, 0) !== BGP_PORT && u16At(bytes, 2) !== BGP_PORT) return 'other';
  return bytes.length - dataAt > BGP_HEADER_BYTES ? 'update' : 'session';
}

const isAllOnes = (byte: number): boolean => byte === 0xff;

/** Adds the warnings that only the whole file can justify. */
export function explainCapture(report: FileReport): void {
  const { truncatedPackets = 0, updatePackets = 0 } = report.counters;
  if (truncatedPackets > 0) {
    const advice = updatePackets > 0 ? HOW_TO_CAPTURE : 'Capture with "-s 0"';
    report.warn('snap-length', `the snap length cut ${truncatedPackets} packets short, so some are lost. ${advice}`);
  }
  if (updatePackets === 0) report.warn('no-topology', `no topology: ${whyEmpty(report.counters)}. ${HOW_TO_CAPTURE}`);
}

function whyEmpty(counters: Partial<Record<string, number>>): string {
  const { frames, routingPackets, unknownLinkFrames, ipsecUnreadable, truncatedPackets } = counters;
  if (!frames) return 'the capture holds no frames';
  if (routingPackets) return 'the capture holds hellos only, or other packets that carry no LSA or LSP';
  if (unknownLinkFrames === frames) return 'its link type is unknown; capture on an Ethernet interface, or on "any"';
  if (ipsecUnreadable) return 'its IPsec packets cannot be read';
  if (truncatedPackets) return 'the snap length is too short';
  return `none of its ${frames} frames holds OSPF, IS-IS or BGP; check the interface and the capture filter`;
}
