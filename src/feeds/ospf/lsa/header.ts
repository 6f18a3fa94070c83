// The LSA header of both versions (RFC 2328 appendix A.4.1, RFC 5340 appendix A.4.2).
import { u16At, u32At } from '../../../wire/reader.js';
import type { LsaName, OspfVersion } from '../packet/model.js';

export const MAX_AGE = 3600;
const MAX_AGE_DIFF = 900;
export const INITIAL_SEQUENCE = -0x7fffffff;
export const MAX_SEQUENCE = 0x7fffffff;
/** RFC 1793 section 2.2. */
const DO_NOT_AGE = 0x8000;

export interface LsaHeader extends LsaName {
  age: number;
  doNotAge?: boolean;
  /** OSPFv2 only. */
  options?: number;
  /** Signed. */
  sequence: number;
  checksum: number;
}

/** The bytes must hold a whole header. */
export function readLsaHeader(bytes: Uint8Array, version: OspfVersion): LsaHeader {
  const age = u16At(bytes, 0);
  return {
    age: Math.min(age & ~DO_NOT_AGE, MAX_AGE),
    doNotAge: age >= DO_NOT_AGE,
    options: version === 2 ? bytes[2] : undefined,
    type: version === 2 ? bytes[3]! : u16At(bytes, 2),
    linkStateId: u32At(bytes, 4),
    advertisingRouter: u32At(bytes, 8),
    sequence: u32At(bytes, 12) | 0,
    checksum: u16At(bytes, 16),
  };
}

/** Positive if `a` is the more recent instance, 0 if they are the same (RFC 2328 section 13.1). */
export function compareInstances(a: LsaHeader, b: LsaHeader): number {
  return (
    a.sequence - b.sequence ||
    a.checksum - b.checksum ||
    Number(a.age === MAX_AGE) - Number(b.age === MAX_AGE) ||
    (Math.abs(a.age - b.age) > MAX_AGE_DIFF ? b.age - a.age : 0)
  );
}

export type Scope = 'link' | 'area' | 'as';

/** RFC 5250 section 3; RFC 5340 appendix A.4.2.1, whose reserved scope no router floods beyond a link. */
export function scopeOf(type: number, version: OspfVersion): Scope {
  if (version === 3) return (['link', 'area', 'as', 'link'] as const)[(type >> 13) & 3]!;
  return type === 9 ? 'link' : type === 5 || type === 11 ? 'as' : 'area';
}
