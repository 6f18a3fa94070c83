// What a report says of an LSP's associations and of its SR policy, in any dialect. Pure.
import type { Policy } from '../../lsps/model.js';
import { associationKey, parsePolicyId } from '../codec/association.js';
import { PcepError } from '../codec/errors.js';
import { ASSOCIATION, firstOf, objectsOf, type PcepObject, POLICY_ASSOCIATIONS } from '../codec/objects.js';

type Association = PcepObject<'association'>;

export interface ReportedPolicy {
  associations: Association[];
  policy: Policy;
  /** All its binding SIDs; `policy` has the latest. */
  bindings: (number | string)[];
  endpoint: string | undefined;
}

/** Of one LSP. */
const MAX_BINDINGS = 16;
const MAX_ASSOCIATIONS = 16;
const FIRST_UNRESERVED_LABEL = 16;
/** In a removal, it stands for all associations of the kind (RFC 8697 section 6.1). */
const ANY_ID = 0xffff;

const namesPolicy = ({ type }: Association): boolean => POLICY_ASSOCIATIONS.includes(type);

/**
 * Completed from the LSP's last report. An association that is refused takes no other with it, and leaves the LSP as it
 * is (RFC 8697 section 6.4). A bad binding SID throws, and so refuses the report (RFC 9604 section 5).
 */
export function readPolicy(
  objects: PcepObject[],
  before: ReportedPolicy | undefined,
  refuse: (fault: PcepError) => void,
): ReportedPolicy {
  const lsp = firstOf(objects, 'lsp')!;
  const bindings = bindingsAfter(before?.bindings ?? [], lsp);
  let associations = before?.associations ?? [];
  for (const reported of objectsOf(objects, 'association')) {
    const fault = faultOf(reported, associations, before?.associations ?? []);
    if (fault) refuse(fault);
    else associations = associationsAfter(associations, reported);
  }
  const association = associations.find((it) => namesPolicy(it) && parsePolicyId(it.extendedId));
  const { color, endpoint } = parsePolicyId(association?.extendedId) ?? {};
  const vendor = firstOf(objects, 'cisco');
  const policy = {
    color: color ?? lsp.color ?? vendor?.color ?? before?.policy.color,
    preference: association ? association.preference : (vendor?.preference ?? before?.policy.preference),
    bindingSid: bindings.at(-1) ?? (lsp.ciscoBinding! >= FIRST_UNRESERVED_LABEL ? lsp.ciscoBinding : undefined),
  };
  return { associations, policy, bindings, endpoint };
}

/** A binding SID stays until a report withdraws it. */
function bindingsAfter(before: (number | string)[], { bindings = [] }: PcepObject<'lsp'>): (number | string)[] {
  const sids = new Set(before);
  for (const { sid, remove } of bindings) {
    if (typeof sid === 'number' && sid < FIRST_UNRESERVED_LABEL)
      throw new PcepError('bad-label', `the binding label ${sid} is reserved`);
    if (sid !== undefined) sids[remove ? 'delete' : 'add'](sid);
  }
  return [...sids].slice(-MAX_BINDINGS);
}

/** Membership lasts until a report removes it. */
function associationsAfter(before: Association[], reported: Association): Association[] {
  const isReplaced = (old: Association): boolean =>
    associationKey(reported) === associationKey(reported.id === ANY_ID ? { ...old, id: ANY_ID } : old);
  return [...before.filter((old) => !isReplaced(old)), ...(reported.remove ? [] : [reported])];
}

/** RFC 9862 section 4 for the standard association. Vendors' own have no rules that we could hold them to. */
function faultOf(reported: Association, joined: Association[], earlier: Association[]): PcepError | undefined {
  const { type, id, extendedId, candidateId } = reported;
  if (!Object.values<number>(ASSOCIATION).includes(type))
    return new PcepError('association-type-not-supported', `the association type ${type}`);
  if (reported.remove) return undefined;
  if (joined.length >= MAX_ASSOCIATIONS && !joined.some((it) => associationKey(it) === associationKey(reported)))
    return new PcepError('cannot-join-association', `an LSP is in ${MAX_ASSOCIATIONS} associations already`);
  if (type !== ASSOCIATION.srPolicy) return undefined;
  if (id !== 1 || !parsePolicyId(extendedId)?.color)
    return new PcepError('sr-policy-identifier-mismatch', 'an SR policy needs the ID 1, a colour and an end point');
  if (candidateId === undefined)
    return new PcepError('sr-policy-tlv-missing', 'an SR policy lacks the identifier of its candidate path');
  const present = joined.find((it) => it.type === type);
  if (present && associationKey(present) !== associationKey(reported)) {
    return earlier.includes(present)
      ? new PcepError('sr-policy-identifier-mismatch', 'a candidate path cannot move to another SR policy')
      : new PcepError('cannot-join-association', 'an LSP can be in one SR policy only');
  }
  return present && present.candidateId !== candidateId
    ? new PcepError('candidate-path-identifier-mismatch', 'a candidate path cannot change its identifier')
    : undefined;
}
