// The link-state NLRI: the key of a node, a link or a prefix (RFC 9552 section 5.2).
import { addressBytes, formatPrefix, isIpv6, readIpv4, readIpv6 } from '../../../wire/address.js';
import { MalformedError, Reader, u16At } from '../../../wire/reader.js';
import { readTlvs, toHex, UNPADDED_TLV, writeTlv } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { putTlv } from './fields.js';

export const PROTOCOL_ID = {
  isisLevel1: 1,
  isisLevel2: 2,
  ospfv2: 3,
  direct: 4,
  static: 5,
  ospfv3: 6,
  bgp: 7,
} as const;

export function isIsis(protocolId: number): boolean {
  return protocolId === PROTOCOL_ID.isisLevel1 || protocolId === PROTOCOL_ID.isisLevel2;
}

export interface NodeDescriptor {
  asn?: number;
  /** Its AS within a confederation (RFC 9086 section 4.1). */
  memberAsn?: number;
  bgpLsId?: number;
  area?: string;
  /** In hexadecimal: 4 or 6 bytes for a router, 8 or 7 for a LAN's pseudonode (section 5.2.1.4). In BGP, the BGP Identifier. */
  routerId: string;
}

export interface LinkDescriptor {
  localId?: number;
  remoteId?: number;
  localIpv4Address?: string;
  remoteIpv4Address?: string;
  localIpv6Address?: string;
  remoteIpv6Address?: string;
}

interface Common {
  protocolId: number;
  /** The 64-bit Identifier, in decimal. */
  instance: string;
  local: NodeDescriptor;
  topology?: number;
}

export type NodeNlri = Common & { kind: 'node' };
export type LinkNlri = Common & LinkDescriptor & { kind: 'link'; remote: NodeDescriptor };
export type PrefixNlri = Common & { kind: 'prefix'; prefix: string; routeType?: number };
/** RFC 9514 section 6. */
export type SidNlri = Common & { kind: 'srv6-sid'; sid: string };
export type Nlri = NodeNlri | LinkNlri | PrefixNlri | SidNlri;

const NLRI_TYPE = { node: 1, link: 2, ipv4Prefix: 3, ipv6Prefix: 4, 'srv6-sid': 6 } as const;
const TLV = { local: 256, remote: 257, linkIds: 258, topology: 263, routeType: 264, prefix: 265, sid: 518 } as const;
const NODE_TLV = { asn: 512, bgpLsId: 513, area: 514, routerId: 515, bgpRouterId: 516, memberAsn: 517 } as const;
const ADDRESS_TLVS = [
  [259, 'localIpv4Address', readIpv4],
  [260, 'remoteIpv4Address', readIpv4],
  [261, 'localIpv6Address', readIpv6],
  [262, 'remoteIpv6Address', readIpv6],
] as const;
const ROUTER_ID_LENGTHS = [4, 6, 7, 8, 16];

export const isLinkNlri = (bytes: Uint8Array): boolean => u16At(bytes, 0) === NLRI_TYPE.link;

/** Undefined for a type or a protocol that describes no topology. A MalformedError discards this NLRI alone. */
export function decodeNlri(bytes: Uint8Array): Nlri | undefined {
  const reader = new Reader(bytes);
  const type = reader.u16();
  if (!Object.values<number>(NLRI_TYPE).includes(type)) return undefined;
  const [protocolId, instance] = [reader.skip(2).u8(), String(reader.u64())];
  if (protocolId < PROTOCOL_ID.isisLevel1 || protocolId > PROTOCOL_ID.bgp) return undefined;
  const tlvs = readDescriptors(reader);
  // Some speakers leave a peering's BGP Identifiers out. The session's addresses then stand in.
  const standIn = (code: number): Uint8Array | undefined => {
    const address = protocolId === PROTOCOL_ID.bgp ? tlvs.get(code) : undefined;
    return address?.bytes.subarray(address.offset, address.end);
  };
  const local = readNode(required(tlvs, TLV.local), protocolId, standIn(ADDRESS_TLVS[0][0]));
  if (type === NLRI_TYPE.node) return { kind: 'node', protocolId, instance, local };

  const common = { protocolId, instance, local, topology: (tlvs.get(TLV.topology)?.u16() ?? 0) & 0xfff || undefined };
  if (type === NLRI_TYPE['srv6-sid']) return { kind: 'srv6-sid', ...common, sid: readIpv6(required(tlvs, TLV.sid)) };
  if (type !== NLRI_TYPE.link) {
    const prefix = readPrefix(required(tlvs, TLV.prefix), type === NLRI_TYPE.ipv4Prefix ? 4 : 6);
    return { kind: 'prefix', ...common, prefix, routeType: tlvs.get(TLV.routeType)?.u8() };
  }
  const ids = tlvs.get(TLV.linkIds);
  const remote = readNode(required(tlvs, TLV.remote), protocolId, standIn(ADDRESS_TLVS[1][0]));
  const link: LinkNlri = { kind: 'link', ...common, remote, localId: ids?.u32(), remoteId: ids?.u32() };
  for (const [code, field, read] of ADDRESS_TLVS) if (tlvs.has(code)) link[field] = read(tlvs.get(code)!);
  return link;
}

/** The first of each type. We pass no NLRI on, so their order need not be policed (section 5.1). */
function readDescriptors(reader: Reader): Map<number, Reader> {
  const tlvs = new Map<number, Reader>();
  readTlvs(reader, UNPADDED_TLV, (type, value) => void (tlvs.has(type) || tlvs.set(type, value)));
  return tlvs;
}

function required(tlvs: Map<number, Reader>, type: number): Reader {
  const value = tlvs.get(type);
  if (!value) throw new MalformedError(`the NLRI lacks its descriptor ${type}`);
  return value;
}

/** RFC 9086 section 4.2. */
const routerIdTlvOf = (protocolId: number): number =>
  protocolId === PROTOCOL_ID.bgp ? NODE_TLV.bgpRouterId : NODE_TLV.routerId;

function readNode(reader: Reader, protocolId: number, standIn?: Uint8Array): NodeDescriptor {
  const tlvs = readDescriptors(reader);
  const [code, area] = [routerIdTlvOf(protocolId), tlvs.get(NODE_TLV.area)];
  const routerId = standIn && !tlvs.has(code) ? standIn : required(tlvs, code).take();
  if (!ROUTER_ID_LENGTHS.includes(routerId.length)) throw new MalformedError(`a router ID of ${routerId.length} bytes`);
  return {
    asn: tlvs.get(NODE_TLV.asn)?.u32(),
    memberAsn: tlvs.get(NODE_TLV.memberAsn)?.u32(),
    bgpLsId: tlvs.get(NODE_TLV.bgpLsId)?.u32(),
    area: area && readIpv4(area),
    // Early IOS XR gives a router its pseudonode number too, which is 0.
    routerId: toHex(routerId.length === 7 && routerId[6] === 0 ? routerId.subarray(0, 6) : routerId),
  };
}

function readPrefix(reader: Reader, family: 4 | 6): string {
  const length = reader.u8();
  if (length > (family === 4 ? 32 : 128)) throw new MalformedError(`an IPv${family} prefix of ${length} bits`);
  return formatPrefix(reader.take(Math.ceil(length / 8)), length, family);
}

export function encodeNlri(nlri: Nlri): Uint8Array {
  const writer = new Writer();
  const family = nlri.kind === 'prefix' && isIpv6(nlri.prefix) ? 'ipv6Prefix' : 'ipv4Prefix';
  writeTlv(writer, UNPADDED_TLV, NLRI_TYPE[nlri.kind === 'prefix' ? family : nlri.kind], () => {
    writer.u8(nlri.protocolId).u64(BigInt(nlri.instance));
    putTlv(writer, TLV.local, nlri.local, (node) => writeNode(writer, node, nlri.protocolId));
    if (nlri.kind === 'link') {
      putTlv(writer, TLV.remote, nlri.remote, (node) => writeNode(writer, node, nlri.protocolId));
      putTlv(writer, TLV.linkIds, nlri.localId, (id) => writer.u32(id).u32(nlri.remoteId ?? 0));
      for (const [code, field] of ADDRESS_TLVS)
        putTlv(writer, code, nlri[field], (it) => writer.bytes(addressBytes(it)));
    }
    putTlv(writer, TLV.topology, nlri.topology, (id) => writer.u16(id));
    if (nlri.kind === 'srv6-sid') putTlv(writer, TLV.sid, nlri.sid, (sid) => writer.bytes(addressBytes(sid)));
    if (nlri.kind === 'prefix') {
      const [address, length] = nlri.prefix.split('/') as [string, string];
      const leading = addressBytes(address).subarray(0, Math.ceil(Number(length) / 8));
      putTlv(writer, TLV.routeType, nlri.routeType, (type) => writer.u8(type));
      putTlv(writer, TLV.prefix, leading, () => writer.u8(Number(length)).bytes(leading));
    }
  });
  return writer.finish();
}

function writeNode(
  writer: Writer,
  { asn, memberAsn, bgpLsId, area, routerId }: NodeDescriptor,
  protocolId: number,
): void {
  putTlv(writer, NODE_TLV.asn, asn, (value) => writer.u32(value));
  putTlv(writer, NODE_TLV.bgpLsId, bgpLsId, (value) => writer.u32(value));
  putTlv(writer, NODE_TLV.area, area, (value) => writer.bytes(addressBytes(value)));
  putTlv(writer, routerIdTlvOf(protocolId), routerId, (value) => writer.bytes(Buffer.from(value, 'hex')));
  putTlv(writer, NODE_TLV.memberAsn, memberAsn, (value) => writer.u32(value));
}
