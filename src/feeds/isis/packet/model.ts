// IS-IS PDUs (ISO 10589 section 9). Identifiers are kept as text in their usual form, which sorts as their bytes do.

export type Level = 1 | 2;

export const DISCRIMINATOR = 0x83;

export const PDU_TYPE = {
  lanHello: { 1: 15, 2: 16 },
  pointToPointHello: 17,
  lsp: { 1: 18, 2: 20 },
  csnp: { 1: 24, 2: 25 },
  psnp: { 1: 26, 2: 27 },
} as const;

export const HEADER_BYTES = { lanHello: 27, pointToPointHello: 20, lsp: 27, csnp: 33, psnp: 17 } as const;

/** The TLVs of hellos and sequence number PDUs. */
export const TLV = {
  areas: 1,
  lanNeighbors: 6,
  instance: 7,
  lspEntries: 9,
  authentication: 10,
  protocols: 129,
  ipv4Addresses: 132,
  restart: 211,
  topologies: 229,
  ipv6Addresses: 232,
  threeWay: 240,
} as const;

/** Where an LSP's header keeps the fields that change or are checked in transit. */
export const LSP_OFFSET = { lifetime: 10, id: 12, checksum: 24 } as const;

/** RFC 5303 section 3.1, in the order of their codes. */
export const THREE_WAY_STATES = ['up', 'initializing', 'down'] as const;
export type AdjacencyState = (typeof THREE_WAY_STATES)[number];

export interface ThreeWay {
  state: AdjacencyState;
  circuitId?: number;
  neighborId?: string;
  neighborCircuitId?: number;
}

interface HelloFields {
  source: string;
  /** The circuit type: the levels at which the sender runs this link. */
  levels: Level[];
  holdingSeconds: number;
  areas: string[];
  /** Network layer protocol identifiers (RFC 1195 section 5.2). */
  protocols: number[];
  addresses: string[];
  /** Empty without multi-topology (RFC 5120 section 7.1). */
  topologies: number[];
  /** The RR bit of the Restart TLV (RFC 8706 section 3.2). Cairn never sets it. */
  requestsRestart?: boolean;
}

export interface LanHello extends HelloFields {
  kind: 'lanHello';
  level: Level;
  priority: number;
  lanId: string;
  /** The MAC addresses of the routers that the sender hears. */
  neighbors: string[];
}

export interface PointToPointHello extends HelloFields {
  kind: 'pointToPointHello';
  threeWay?: ThreeWay;
}

export type Hello = LanHello | PointToPointHello;

/** One instance of an LSP, as its header or a sequence number PDU names it. A lifetime of 0 is a purge. */
export interface LspEntry {
  id: string;
  sequence: number;
  lifetimeSeconds: number;
  checksum: number;
}

export interface Lsp extends LspEntry {
  kind: 'lsp';
  level: Level;
}

export interface Psnp {
  kind: 'psnp';
  level: Level;
  source: string;
  entries: LspEntry[];
}

export interface Csnp extends Omit<Psnp, 'kind'> {
  kind: 'csnp';
  startId: string;
  endId: string;
}

/** There is no LSP among them, and no encoder for one: that is what keeps the listener passive. */
export type OutgoingPdu = Hello | Csnp | Psnp;

export interface Envelope {
  /** The PDU without any padding of its frame. */
  bytes: Uint8Array;
  /** As on the wire, where 0 stands for 3. Routers drop PDUs whose value is not their own. */
  maxAreas: number;
  /** Where the value of the Authentication TLV lies in `bytes`. */
  authentication?: { start: number; end: number };
  /** The instance and its topology, unless it is the standard instance (RFC 8202). */
  instance?: string;
}

export type ReceivedPdu = (OutgoingPdu | Lsp) & Envelope;
