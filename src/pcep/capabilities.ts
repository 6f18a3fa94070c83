// What each side offers in its Open.
import { PcepError } from './codec/errors.js';
import { ASSOCIATION, type PcepObject, SETUP_TYPE, SETUP_TYPES } from './codec/objects.js';
import { type Dialect, type DialectName, dialectOf } from './dialect.js';

/** RFC 5541 section 4 and RFC 8233 section 3.3. */
export const OBJECTIVE_FUNCTION = { minimumCost: 1, widest: 3, minimumLoss: 9 } as const;

export interface PcepTimers {
  keepaliveSeconds: number;
  deadSeconds: number;
}

export interface DataPlane {
  /** The most SIDs that it can add, where it names a limit. */
  msd?: number;
  /** It can be told, and asks for, SR algorithms (RFC 9933). */
  algorithm?: boolean;
}

export interface ClientCapabilities {
  /** How long the client may be silent; Infinity for one that sends no keepalives. */
  deadMs: number;
  stateful: boolean;
  /** It takes PCUpd, and PCInitiate. */
  update: boolean;
  instantiation: boolean;
  setupTypes: number[];
  sr: DataPlane;
  srv6: DataPlane;
  dialect: Dialect;
  /** The name that it gives itself. */
  speaker?: string;
}

export function ourOpen({ keepaliveSeconds, deadSeconds }: PcepTimers, sessionId: number): PcepObject<'open'> {
  // RFC 8664 section 5.1 fixes these values for a PCE.
  const sr = { unlimited: true, msd: 0 };
  return {
    kind: 'open',
    keepaliveSeconds,
    deadSeconds,
    sessionId: sessionId & 0xff,
    stateful: { update: true, instantiation: true, color: true },
    setupTypes: SETUP_TYPES,
    sr: { ...sr, algorithm: true },
    srv6: { algorithm: true },
    earlySr: sr,
    associationTypes: Object.values(ASSOCIATION),
    srPolicy: { stateless: true },
  };
}

/** From the objects of the client's Open message. Throws the error that refuses it. */
export function capabilitiesOf([open, ...others]: PcepObject[], dialect?: DialectName): ClientCapabilities {
  if (open?.kind === 'unreadable' && open.objectClass === 1) throw new PcepError(open.error, open.problem, true);
  if (open?.kind !== 'open' || others.some(({ kind }) => kind === 'open')) {
    throw new PcepError('invalid-open', 'an Open needs exactly one OPEN object', true);
  }
  // RFC 8664 appendix A. Section 5.1 would refuse SR without its sub-TLV, and with it routers that are still in service.
  const setupTypes = open.setupTypes ?? (open.earlySr ? [SETUP_TYPE.rsvpTe, SETUP_TYPE.sr] : [SETUP_TYPE.rsvpTe]);
  const sr = setupTypes.includes(SETUP_TYPE.sr) ? (open.sr ?? open.earlySr) : undefined;
  if (!setupTypes.some((type) => SETUP_TYPES.includes(type))) {
    throw new PcepError('mismatched-setup-type', 'the client offers none of RSVP-TE, SR-MPLS and SRv6', true);
  }
  if (setupTypes.includes(SETUP_TYPE.srv6) && !open.srv6) {
    throw new PcepError('srv6-capability-missing', 'the client offers SRv6 without its capability', true);
  }
  if (sr && sr === open.sr && !sr.unlimited && sr.msd === 0) {
    throw new PcepError('msd-is-zero', 'the client can push no label', true);
  }
  return {
    deadMs: open.keepaliveSeconds > 0 && open.deadSeconds > 0 ? 1000 * open.deadSeconds : Infinity,
    stateful: open.stateful !== undefined,
    update: open.stateful?.update ?? false,
    instantiation: open.stateful?.instantiation ?? false,
    setupTypes,
    sr: { msd: sr?.unlimited ? undefined : sr?.msd || undefined, algorithm: sr?.algorithm },
    srv6: { msd: open.srv6?.msd || undefined, algorithm: open.srv6?.algorithm },
    dialect: dialectOf(open, dialect),
    speaker: open.speaker,
  };
}

export function dataPlaneOf({ sr, srv6 }: ClientCapabilities, setupType: number): DataPlane {
  return setupType === SETUP_TYPE.srv6 ? srv6 : sr;
}
