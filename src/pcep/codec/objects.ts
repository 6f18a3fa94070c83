// The PCEP objects, decoded. Bandwidth is in bit/s.
import type { Flags } from '../../wire/flags.js';
import type { Reader } from '../../wire/reader.js';
import type { Writer } from '../../wire/writer.js';
import type { ErrorName } from './errors.js';
import type { Subobject } from './subobjects.js';

export const STATEFUL_FLAGS = { update: 0x1, instantiation: 0x4 } as const;
export const RP_FLAGS = { reoptimization: 0x08, bidirectional: 0x10, loose: 0x20, supplyObjective: 0x80 } as const;
export const NO_PATH_FLAGS = { unavailable: 1, unknownDestination: 2, unknownSource: 4 } as const;
export const METRIC_FLAGS = { bound: 1, computed: 2 } as const;
export const LSP_FLAGS = { delegated: 0x1, sync: 0x2, remove: 0x4, administrative: 0x8, created: 0x80 } as const;
/** SVEC has the first three (RFC 5440 section 7.13.2); a disjoint association has all (RFC 8800 section 5.2). */
export const DIVERSITY_FLAGS = { link: 0x1, node: 0x2, srlg: 0x4, shortest: 0x8, strict: 0x10 } as const;

/** RFC 8408 section 3, RFC 8664 section 4.1.2. */
export const SETUP_TYPE = { rsvpTe: 0, sr: 1 } as const;
export const DISJOINT_ASSOCIATION = 2;

export type Diversity = Flags<typeof DIVERSITY_FLAGS>;

export interface SrCapability {
  msd: number;
  unlimited?: boolean;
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
    associationTypes?: number[];
  };
  rp: Flags<typeof RP_FLAGS> & { requestId: number; setupType?: number };
  noPath: { listsConstraints?: boolean; reasons?: Flags<typeof NO_PATH_FLAGS> };
  endPoints: { source: string; destination: string };
  bandwidth: { bandwidth: number; existing?: boolean };
  metric: Flags<typeof METRIC_FLAGS> & { type: number; value: number };
  ero: { hops: Subobject[] };
  rro: { hops: Subobject[] };
  iro: { hops: Subobject[] };
  xro: { hops: Subobject[]; failed?: boolean };
  lspa: {
    excludeAny: number;
    includeAny: number;
    includeAll: number;
    setupPriority: number;
    holdPriority: number;
    localProtection?: boolean;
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
  };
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
  /** For a class with the object types 1 and 2; all others have type 1 alone. */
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
