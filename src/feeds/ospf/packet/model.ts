// OSPF packets of both versions (RFC 2328 appendix A.3, RFC 5340 appendix A.3). LSAs stay bytes here.

export type OspfVersion = 2 | 3;

/** In the order of their type codes, from 1. */
export const PACKET_TYPES = ['hello', 'description', 'request', 'update', 'ack'] as const;
export type PacketType = (typeof PACKET_TYPES)[number];

export const HEADER_SIZE = { 2: 24, 3: 16 } as const;
export const LSA_HEADER_SIZE = 20;
export const REQUEST_SIZE = 12;
export const CHECKSUM_OFFSET = 12;
export const IP_PROTOCOL_OSPF = 89;

/** Bits of the Options field. E and N are the same in both versions. */
export const OPTION = {
  external: 0x02,
  nssa: 0x08,
  /** OSPFv2 (RFC 5250 appendix A.1). */
  opaque: 0x40,
  /** OSPFv3 (RFC 5838 section 2.2). */
  addressFamily: 0x100,
  /** OSPFv3 (RFC 7166 section 2.1). */
  authenticationTrailer: 0x400,
} as const;

/** The L bit: a link-local signalling block follows a Hello or Database Description (RFC 5613). */
export const LLS_OPTION = { 2: 0x10, 3: 0x200 } as const;

/** Bits of a Database Description's flags. */
export const DESCRIPTION_FLAG = { master: 0x01, more: 0x02, initial: 0x04 } as const;

/** OSPFv2's AuType (RFC 2328 appendix D, RFC 7474 section 3). */
export const AUTH_TYPE = { none: 0, simple: 1, cryptographic: 2, extendedSequence: 3 } as const;

/** Router IDs, area IDs and IPv4 addresses are unsigned numbers. */
export interface Sender {
  version: OspfVersion;
  routerId: number;
  areaId: number;
  /** In OSPFv2, the octet before AuType (RFC 6549). */
  instanceId: number;
}

export interface PacketHeader extends Sender {
  type: PacketType;
  /** Without the LLS block and the authentication data that may follow. */
  length: number;
  /** Always `none` in OSPFv3. */
  authType: number;
}

export interface Hello {
  type: 'hello';
  /** OSPFv2 only. */
  networkMask?: number;
  /** OSPFv3 only. */
  interfaceId?: number;
  priority: number;
  options: number;
  helloSeconds: number;
  deadSeconds: number;
  /** An interface address in OSPFv2, a router ID in OSPFv3; 0 for none. */
  designatedRouter: number;
  backupRouter: number;
  neighbors: number[];
}

export interface Description {
  type: 'description';
  mtu: number;
  options: number;
  flags: number;
  sequence: number;
  /** Twenty bytes each. */
  headers: Uint8Array[];
}

export interface LsaName {
  type: number;
  linkStateId: number;
  advertisingRouter: number;
}

export interface Request {
  type: 'request';
  requests: LsaName[];
}

export interface Update {
  type: 'update';
  /** Each is a whole LSA, as long as its header says. Nothing else about it has been checked. */
  lsas: Uint8Array[];
  /** Why the rest of the packet could not be split into LSAs. */
  damage?: string;
}

export interface Ack {
  type: 'ack';
  headers: Uint8Array[];
}

export type PacketBody = Hello | Description | Request | Update | Ack;

export interface Packet {
  header: PacketHeader;
  body: PacketBody;
}

/** The ends of the IP datagram. OSPFv3's checksum and some digests cover them. */
export interface Addresses {
  source: string;
  destination: string;
}
