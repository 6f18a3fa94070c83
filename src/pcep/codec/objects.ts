// The PCEP objects, decoded. Bandwidth is in bit/s.
import type { Flags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import type { ErrorName } from './errors.js';
import type { Subobject } from './subobjects.js';

export const STATEFUL_FLAGS = { update: 0x1, instantiation: 0x4, color: 0x800 } as const;
export const RP_FLAGS = { reoptimization: 0x08, bidirectional: 0x10, loose: 0x20, supplyObjective: 0x80 } as const;
export const NO_PATH_FLAGS = { unavailable: 1, unknownDestination: 2, unknownSource: 4 } as const;
export const METRIC_FLAGS = { bound: 1, computed: 2 } as const;
export const LSP_FLAGS = { delegated: 0x1, sync: 0x2, remove: 0x4, administrative: 0x8, created: 0x80 } as const;
/** RFC 9488 section 5. */
export const LSPA_FLAGS = { localProtection: 0x1, enforced: 0x2 } as const;
export const PROTECTION_FLAGS = { protecting: 0x1, secondary: 0x2 } as const;
/** SVEC has the first three (RFC 5440 section 7.13.2); a disjoint association has all (RFC 8800 section 5.2). */
export const DIVERSITY_FLAGS = { link: 0x1, node: 0x2, srlg: 0x4, shortest: 0x8, strict: 0x10 } as const;

/** RFC 8408 section 3, RFC 8664 section 4.1.2, RFC 9603 section 4.1.1. */
export const SETUP_TYPE = { rsvpTe: 0, sr: 1, srv6: 3 } as const;
export const SETUP_TYPES: number[] = Object.values(SETUP_TYPE);
/** RFC 8745, RFC 8800 and RFC 9862, and what vendors used before that last one. */
export const ASSOCIATION = { protection: 1, disjoint: 2, srPolicy: 6, ciscoPolicy: 0x14, junosPolicy: 0xffe1 } as const;
export const POLICY_ASSOCIATIONS: number[] = [ASSOCIATION.srPolicy, ASSOCIATION.ciscoPolicy, ASSOCIATION.junosPolicy];

export type Diversity = Flags<typeof DIVERSITY_FLAGS>;

export interface SrCapability {
  msd: number;
  unlimited?: boolean;
  /** RFC 9933 section 4.1. */
  algorithm?: boolean;
}

export interface LspIdentifiers {
  sender: string;
  lspId: number;
  tunnelId: number;
  extendedTunnelId: string;
  endpoint: string;
}

export interface ObjectBodies {
  open: {
    keepaliveSeconds: number;
    deadSeconds: number;
    sessionId: number;
    stateful?: Flags<typeof STATEFUL_FLAGS>;
    setupTypes?: number[];
    sr?: SrCapability;
    /** The same as a TLV of its own, as early implementations have it (RFC 8664 appendix A). */
    earlySr?: SrCapability;
    /** `msd` is the most SIDs that it can encapsulate with. */
    srv6?: Partial<SrCapability>;
    associationTypes?: number[];
    /** RFC 9862 section 5.1. */
    srPolicy?: { stateless?: boolean };
    /** The name that it gives itself (RFC 8232 section 4.1). */
    speaker?: string;
  };
  rp: Flags<typeof RP_FLAGS> & { requestId: number; setupType?: number };
  noPath: { listsConstraints?: boolean; reasons?: Flags<typeof NO_PATH_FLAGS> };
  endPoints: { source: string; destination: string };
  bandwidth: { bandwidth: number; existing?: boolean };
  /** IOS XR adds a BANDWIDTH of the unassigned type 5 to its reports, with the P flag. It asks for nothing. */
  ciscoBandwidth: { bytesPerSecond: number };
  metric: Flags<typeof METRIC_FLAGS> & { type: number; value: number };
  ero: { hops: Subobject[] };
  rro: { hops: Subobject[] };
  iro: { hops: Subobject[] };
  xro: { hops: Subobject[]; failed?: boolean };
  lspa: Flags<typeof LSPA_FLAGS> & {
    excludeAny: number;
    includeAny: number;
    includeAll: number;
    setupPriority: number;
    holdPriority: number;
    /** RFC 9933 section 4.4. */
    algorithm?: { number: number; strict?: boolean };
  };
  svec: { diversity: Diversity; requestIds: number[] };
  notification: { type: number; value: number };
  error: { type: number; value: number; missingRequestIds?: number[] };
  close: { reason: number };
  objectiveFunction: { code: number };
  utilization: { type: number; percent: number };
  lsp: Flags<typeof LSP_FLAGS> & {
    plspId: number;
    operational?: number;
    name?: string;
    identifiers?: LspIdentifiers;
    errorCode?: number;
    color?: number;
    /** Labels and SRv6 SIDs (RFC 9604 section 4). */
    bindings?: { sid?: number | string; remove?: boolean }[];
    ciscoBinding?: number;
  };
  srp: { srpId: number; remove?: boolean; setupType?: number };
  association: {
    type: number;
    id: number;
    source: string;
    remove?: boolean;
    globalSource?: number;
    /** In hexadecimal. */
    extendedId?: string;
    configuration?: Diversity;
    status?: Diversity;
    protection?: Flags<typeof PROTECTION_FLAGS> & { type: number };
    /** In hexadecimal. */
    candidateId?: string;
    candidateName?: string;
    preference?: number;
  };
  /** PATH-ATTRIB, which precedes each segment list of a multipath LSP (draft-ietf-pce-multipath). */
  pathAttributes: { pathId: number; weight?: number; reverse?: boolean; backup?: boolean };
  /** VENDOR-INFORMATION (RFC 7470) with Cisco's enterprise number. */
  cisco: { color?: number; preference?: number };
  /** One that we do not know or cannot read. Its request or report is refused with `error`, and the session goes on. */
  unreadable: { objectClass: number; objectType: number; hex: string; error: ErrorName; problem: string };
}

export type ObjectKind = keyof ObjectBodies;

/** `mandatory` is the P flag (RFC 5440 section 7.2). */
export type PcepObject<Kind extends ObjectKind = ObjectKind> = {
  [K in Kind]: { kind: K; mandatory?: boolean } & ObjectBodies[K];
}[Kind];

export interface ObjectCodec<Body> {
  objectClass: number;
  /** Default 1. */
  objectType?: number;
  /** For an object with the types 1 and 2. */
  isSecondType?(body: Body): boolean;
  read(reader: Reader, isSecondType: boolean): Body;
  write(writer: Writer, body: Body): unknown;
}

export type ObjectCodecs<Kind extends ObjectKind> = { [K in Kind]: ObjectCodec<ObjectBodies[K]> };

export function objectsOf<Kind extends ObjectKind>(objects: readonly PcepObject[], kind: Kind): PcepObject<Kind>[] {
  return objects.filter((object) => object.kind === kind) as PcepObject<Kind>[];
}

export function firstOf<Kind extends ObjectKind>(
  objects: readonly PcepObject[],
  kind: Kind,
): PcepObject<Kind> | undefined {
  return objectsOf(objects, kind)[0];
}
