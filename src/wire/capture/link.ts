// Link layers and tunnels. Each function moves the reader past one header, and names what follows.
import { type Reader, u16At } from '../reader.js';

/** `ethernet` is a frame inside a tunnel. Undefined stands for anything that cannot hold a routing protocol. */
export type Payload = 'ip' | 'isis' | 'ethernet' | undefined;
type Unwrap = (reader: Reader) => Payload;

const NLPID = { pad: 0x00, snap: 0x80, isis: 0x83, ipv6: 0x8e, ipv4: 0xcc };
const LLC = { osi: 0xfefe, snap: 0xaaaa, unnumbered: 0x03 };
const VLAN_TAGS = [0x8100, 0x88a8, 0x9100, 0x9200];
const MAX_8023_LENGTH = 1500;

const peek = (reader: Reader): number | undefined => (reader.remaining > 0 ? reader.bytes[reader.offset] : undefined);

export function ethernet(reader: Reader): Payload {
  return etherType(reader.skip(12).u16(), reader);
}

function etherType(outerType: number, reader: Reader): Payload {
  let type = outerType;
  while (VLAN_TAGS.includes(type)) type = reader.skip(2).u16();
  switch (type) {
    case 0x0800:
    case 0x86dd:
      return 'ip';
    case 0x8847:
    case 0x8848:
      return mpls(reader);
    case 0x8864:
      return pppoe(reader);
    case 0x8870: // LLC in a jumbo frame
      return llc(reader);
    default:
      return type <= MAX_8023_LENGTH ? llc(reader) : undefined;
  }
}

function llc(reader: Reader): Payload {
  // GRE's protocol type for OSI, 0x00fe, reads like a length, and no LLC header follows it.
  if (peek(reader) === NLPID.isis) return 'isis';
  const serviceAccessPoints = reader.u16();
  if (reader.u8() !== LLC.unnumbered) return undefined;
  if (serviceAccessPoints === LLC.snap) return snap(reader);
  return serviceAccessPoints === LLC.osi ? osi(reader) : undefined;
}

function snap(reader: Reader): Payload {
  const [organization, type] = [reader.u24(), reader.u16()];
  return organization === 0 && (type === 0x0800 || type === 0x86dd) ? 'ip' : undefined;
}

function osi(reader: Reader): Payload {
  return peek(reader) === NLPID.isis ? 'isis' : undefined;
}

/** A label stack does not name its payload, so the first nibble decides (RFC 4928 section 2). */
function mpls(reader: Reader): Payload {
  let isBottom = false;
  while (!isBottom) isBottom = (reader.u32() & 0x100) !== 0;
  const first = peek(reader);
  if (first === undefined) return undefined;
  if (first >> 4 === 4 || first >> 4 === 6) return 'ip';
  if (first >> 4 !== 0) return osi(reader);
  reader.skip(4); // a pseudowire's control word
  return 'ethernet';
}

function pppoe(reader: Reader): Payload {
  return ppp(reader.skip(6));
}

/** RFC 1661 section 2; the address, control and first protocol bytes may each be compressed away. */
function ppp(reader: Reader): Payload {
  if (peek(reader) === 0xff) reader.skip(2);
  const first = reader.u8();
  const protocol = first & 1 ? first : (first << 8) | reader.u8();
  if (protocol === 0x0021 || protocol === 0x0057) return 'ip';
  if (protocol === 0x0281 || protocol === 0x0283) return mpls(reader);
  return protocol === 0x0023 ? osi(reader) : undefined;
}

function ciscoHdlc(reader: Reader): Payload {
  return ciscoType(reader.skip(2));
}

function ciscoType(reader: Reader): Payload {
  const type = reader.u16();
  if (type !== LLC.osi) return etherType(type, reader);
  // Most routers put a byte of any value before the PDU, whose own second byte is never the NLPID.
  if (reader.remaining > 1 && reader.bytes[reader.offset + 1] === NLPID.isis) reader.skip(1);
  return osi(reader);
}

function serial(reader: Reader): Payload {
  return peek(reader) === 0x0f || peek(reader) === 0x8f ? ciscoHdlc(reader) : ppp(reader);
}

/** RFC 2427 section 3, or Cisco's form, in which an EtherType follows the address. */
function frameRelay(reader: Reader): Payload {
  let isLastAddressByte = false;
  while (!isLastAddressByte) isLastAddressByte = (reader.u8() & 1) !== 0;
  if (peek(reader) !== LLC.unnumbered) return ciscoType(reader);
  if (peek(reader.skip(1)) === NLPID.pad) reader.skip(1);
  // The NLPID is the first byte of an OSI PDU; some routers send it twice.
  if (peek(reader) === NLPID.isis) return osi(reader.skip(reader.bytes[reader.offset + 1] === NLPID.isis ? 1 : 0));
  const nlpid = reader.u8();
  if (nlpid === NLPID.snap) return snap(reader);
  return nlpid === NLPID.ipv4 || nlpid === NLPID.ipv6 ? 'ip' : undefined;
}

/** The address family is in the capturing host's byte order, and each system has its own number for IPv6. */
function loopback(reader: Reader): Payload {
  const word = reader.u32();
  const family = word > 0xffff ? word >>> 24 : word;
  return [2, 10, 23, 24, 28, 30].includes(family) ? 'ip' : osi(reader);
}

function linuxCooked(reader: Reader): Payload {
  return etherType(reader.skip(14).u16(), reader);
}

function linuxCookedV2(reader: Reader): Payload {
  const header = reader.take(20);
  return etherType(u16At(header, 0), reader);
}

/** What `monitor traffic write-file` on Junos writes. Packets for the routing engine have lost their link header. */
function juniperEthernet(reader: Reader): Payload {
  const flags = reader.skip(3).u8();
  if (flags & 0x80) reader.skip(reader.u16());
  if (!(flags & 0x02)) return 'ethernet';
  return osi(reader.skip(4)) ?? 'ip';
}

/** RFC 2784 and RFC 2890, with bridged and mirrored (ERSPAN) frames. */
export function gre(reader: Reader): Payload {
  const [flags, type] = [reader.u16(), reader.u16()];
  const hasSequence = (flags & 0x1000) !== 0;
  if (flags & 0x4007) return undefined; // source routing, or another version
  reader.skip((flags & 0x8000 ? 4 : 0) + (flags & 0x2000 ? 4 : 0) + (hasSequence ? 4 : 0));
  if (type === 0x88be) reader.skip(hasSequence ? 8 : 0);
  else if (type === 0x22eb) reader.skip(reader.skip(11).u8() & 1 ? 8 : 0);
  else if (type !== 0x6558) return etherType(type, reader);
  return 'ethernet';
}

const rawIp: Unwrap = () => 'ip';

/** By their numbers in the tcpdump group's registry. */
export const LINK_TYPES: ReadonlyMap<number, Unwrap> = new Map([
  [0, loopback],
  [1, ethernet],
  [9, serial],
  [12, rawIp],
  [14, rawIp],
  [50, serial],
  [51, pppoe],
  [101, rawIp],
  [104, ciscoHdlc],
  [107, frameRelay],
  [108, loopback],
  [113, linuxCooked],
  [178, juniperEthernet],
  [228, rawIp],
  [229, rawIp],
  [276, linuxCookedV2],
]);
