// Who may join a disjoint association (RFC 8800) or a path protection group (RFC 8745). Pure.
import { PcepError } from '../codec/errors.js';
import { ASSOCIATION, type Diversity, type PcepObject } from '../codec/objects.js';

export interface Applicant {
  association: PcepObject<'association'>;
  /** Its ends and tunnel ID; absent in a path request. */
  tunnel?: string;
  color?: number;
}

/** The associations whose members are kept apart. */
export const DIVERSE_ASSOCIATIONS: number[] = [ASSOCIATION.disjoint, ASSOCIATION.protection];

const MAX_GROUP_MEMBERS = 8;
const SHARED_FLAGS = ['link', 'node', 'srlg', 'strict'] as const;
/** RFC 4872 section 14.1. */
const PROTECTION = {
  unprotected: 0,
  fullRerouting: 1,
  rerouting: 2,
  oneForN: 4,
  unidirectional: 8,
  bidirectional: 0x10,
};

/** A protection path is of use as far as no one failure takes the working path too. */
export function diversityOf({ association: { type, configuration = {} } }: Applicant): Diversity {
  return type === ASSOCIATION.protection ? { link: true, node: true, srlg: true } : configuration;
}

export const isProtecting = ({ association }: Applicant): boolean => association.protection?.protecting === true;

/** Throws what refuses it. */
export function checkAdmission(applicant: Applicant, members: Applicant[]): void {
  if (members.length >= MAX_GROUP_MEMBERS)
    throw new PcepError('too-many-lsps-in-association', `an association has ${MAX_GROUP_MEMBERS} LSPs already`);
  if (applicant.association.type === ASSOCIATION.protection) checkProtection(applicant, members);
  else checkDisjoint(applicant, members);
}

/** RFC 8800 sections 5.1 and 5.2. */
function checkDisjoint({ association: { configuration } }: Applicant, [member]: Applicant[]): void {
  if (!configuration) throw new PcepError('disjointness-configuration-missing', 'an association lacks its flags');
  if (member && SHARED_FLAGS.some((flag) => diversityOf(member)[flag] !== configuration[flag]))
    throw new PcepError('association-mismatch', "an association's LSPs differ in their flags");
}

/** RFC 8745 section 4.5 and RFC 9863 section 2. */
function checkProtection(applicant: Applicant, members: Applicant[]): void {
  const typeOf = ({ association }: Applicant): number | undefined => association.protection?.type;
  const differs = (read: (it: Applicant) => unknown): boolean =>
    new Set([applicant, ...members].map(read).filter((value) => value !== undefined)).size > 1;
  const type = [applicant, ...members].map(typeOf).find((it) => it !== undefined) ?? PROTECTION.unprotected;
  if (!Object.values(PROTECTION).includes(type))
    throw new PcepError('protection-type-not-supported', `the protection type ${type}`);
  if (differs(({ tunnel }) => tunnel))
    throw new PcepError('protection-tunnel-mismatch', "a protection group's LSPs differ in their ends or tunnel ID");
  if (differs(typeOf)) throw new PcepError('association-mismatch', "a protection group's LSPs differ in their type");
  if (differs(({ color }) => color))
    throw new PcepError('inconsistent-color', "a protection group's LSPs differ in their colour");
  const hasOnePlace = type >= PROTECTION.unidirectional || (type === PROTECTION.oneForN && isProtecting(applicant));
  if (hasOnePlace && members.some((member) => isProtecting(member) === isProtecting(applicant))) {
    const role = isProtecting(applicant) ? 'protection' : 'working';
    throw new PcepError('protection-role-taken', `a protection group has its ${role} LSP already`);
  }
}
