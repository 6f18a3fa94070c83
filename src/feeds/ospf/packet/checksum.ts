import { addressBytes } from '../../../wire/address.js';
import { internetChecksum } from '../../../wire/checksum.js';
import { Writer } from '../../../wire/writer.js';
import {
  type Addresses,
  AUTH_TYPE,
  CHECKSUM_OFFSET,
  HEADER_SIZE,
  IP_PROTOCOL_OSPF,
  type PacketHeader,
} from './model.js';
import { trailerOffset } from './signaling.js';

const V2_AUTHENTICATION_OFFSET = 16;

/** True too where a digest stands in for the checksum (RFC 2328 appendix D.4.3, RFC 7166 section 4.2). */
export function checksumIsValid(bytes: Uint8Array, header: PacketHeader, addresses: Addresses): boolean {
  if (header.length > bytes.length) return false;
  const hasDigest =
    header.version === 2 ? header.authType >= AUTH_TYPE.cryptographic : trailerOffset(bytes, header) < bytes.length;
  if (hasDigest || checksum(bytes.subarray(0, header.length), addresses) === 0) return true;
  // A sender that leaves the checksum to its kernel covers the LLS block too.
  return header.version === 3 && checksum(bytes, addresses) === 0;
}

/** Fills in the checksum of a whole packet, in place. OSPFv2 needs no addresses. */
export function setChecksum<Bytes extends Uint8Array>(packet: Bytes, addresses?: Addresses): Bytes {
  packet.fill(0, CHECKSUM_OFFSET, CHECKSUM_OFFSET + 2);
  const sum = checksum(packet, addresses);
  packet.set([sum >> 8, sum & 0xff], CHECKSUM_OFFSET);
  return packet;
}

function checksum(packet: Uint8Array, addresses?: Addresses): number {
  // OSPFv2 leaves out the authentication field (RFC 2328 appendix A.3.1).
  if (packet[0] === 2 || !addresses) {
    return internetChecksum(packet.subarray(0, V2_AUTHENTICATION_OFFSET), packet.subarray(HEADER_SIZE[2]));
  }
  // OSPFv3 adds IPv6's pseudo-header (RFC 5340 appendix A.3.1).
  const ends = new Writer().bytes(addressBytes(addresses.source)).bytes(addressBytes(addresses.destination));
  return internetChecksum(ends.u32(packet.length).u32(IP_PROTOCOL_OSPF).finish(), packet);
}
