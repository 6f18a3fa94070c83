// IPv4 (RFC 791) and IPv6 (RFC 8200) headers.
import { formatAddress, formatIpv4 } from '../address.js';
import { type Reader, u16At, u32At } from '../reader.js';

export const IP_PROTOCOL = { ipv4: 4, tcp: 6, ipv6: 41, gre: 47, esp: 50, ah: 51, ospf: 89 } as const;

const IPV4_HEADER_BYTES = 20;
export const IPV6_HEADER_BYTES = 40;
const EXTENSION = { hopByHop: 0, routing: 43, fragment: 44, destination: 60 };

export interface Datagram {
  family: 4 | 6;
  /** With its options or extension headers, up to the payload or the Fragment header. */
  header: Uint8Array;
  /** Where `header` names what follows it. */
  protocolAt: number;
  protocol: number;
  payload: Uint8Array;
  /** The payload is shorter than the header says. */
  truncated: boolean;
  fragment?: { id: number; offset: number; isLast: boolean };
}

/** Undefined where the bytes are not IP. */
export function readDatagram(reader: Reader): Datagram | undefined {
  const version = reader.remaining > 0 ? reader.bytes[reader.offset]! >> 4 : 0;
  if (version === 4) return readIpv4Datagram(reader);
  return version === 6 ? readIpv6Datagram(reader) : undefined;
}

function readIpv4Datagram(reader: Reader): Datagram | undefined {
  const header = reader.take(4 * (reader.bytes[reader.offset]! & 15));
  if (header.length < IPV4_HEADER_BYTES) return undefined;
  // Segmentation offload leaves the length at 0.
  const length = u16At(header, 2) === 0 ? reader.remaining : u16At(header, 2) - header.length;
  const position = u16At(header, 6) & 0x3fff;
  return {
    family: 4,
    header,
    protocolAt: 9,
    protocol: header[9]!,
    truncated: length > reader.remaining,
    payload: reader.take(Math.min(length, reader.remaining)),
    fragment:
      position === 0 ? undefined : { id: u16At(header, 4), offset: 8 * (position & 0x1fff), isLast: position < 0x2000 },
  };
}

function readIpv6Datagram(reader: Reader): Datagram {
  const { bytes, offset: start } = reader;
  const fixed = reader.take(IPV6_HEADER_BYTES);
  const length = u16At(fixed, 4) || reader.remaining;
  const truncated = length > reader.remaining;
  const rest = reader.sub(Math.min(length, reader.remaining));
  let protocolAt = 6;
  let protocol = fixed[protocolAt]!;
  while (protocol === EXTENSION.hopByHop || protocol === EXTENSION.routing || protocol === EXTENSION.destination) {
    protocolAt = rest.offset - start;
    protocol = rest.u8();
    rest.skip(8 * rest.u8() + 6);
  }
  const header = bytes.subarray(start, rest.offset);
  let fragment: Datagram['fragment'];
  if (protocol === EXTENSION.fragment) {
    protocol = rest.u8();
    const position = rest.skip(1).u16();
    fragment = { id: rest.u32(), offset: position & ~7, isLast: !(position & 1) };
  }
  return { family: 6, header, protocolAt, protocol, truncated, payload: rest.take(), fragment };
}

export function sourceOf({ family, header }: Datagram): string {
  return family === 4 ? formatIpv4(u32At(header, 12)) : formatAddress(header.subarray(8, 24));
}

export function destinationOf({ family, header }: Datagram): string {
  return family === 4 ? formatIpv4(u32At(header, 16)) : formatAddress(header.subarray(24, 40));
}

/** The packet as it was before fragmentation, from its first fragment and its whole payload. */
export function unfragmented({ family, header, protocolAt, protocol }: Datagram, payload: Uint8Array): Uint8Array {
  const packet = Buffer.concat([header, payload]);
  const length = family === 4 ? packet.length : packet.length - IPV6_HEADER_BYTES;
  packet.writeUInt16BE(length > 0xffff ? 0 : length, family === 4 ? 2 : 4);
  if (family === 4) packet.writeUInt16BE(0, 6);
  packet[protocolAt] = protocol;
  return packet;
}
