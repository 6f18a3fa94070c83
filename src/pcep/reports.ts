// What a client has told us of its LSPs in this session (RFC 8231 sections 6.1 and 7.3). Pure.
import { PcepError } from './codec/errors.js';
import { firstOf, objectsOf, type PcepObject, SETUP_TYPE } from './codec/objects.js';
import type { Subobject } from './codec/subobjects.js';

const MAX_NAME_LENGTH = 128;

/** The objects that state what an LSP needs; an update gives them back (section 6.2). */
const ATTRIBUTES = ['objectiveFunction', 'lspa', 'bandwidth', 'metric', 'utilization', 'iro', 'xro', 'unreadable'];

export interface ReportedLsp {
  lsp: PcepObject<'lsp'> & { name: string };
  source: string;
  destination: string | undefined;
  setupType: number;
  intended: Subobject[];
  /** The RRO, where there is one. */
  actual?: Subobject[];
  attributes: PcepObject[];
  associations: PcepObject<'association'>[];
}

export type Report = { srpId: number } & (
  | { kind: 'end-of-sync' }
  | { kind: 'state'; reported: ReportedLsp }
  | { kind: 'removed'; plspId: number }
  /** About a path that make-before-break has replaced, or has yet to bring up. */
  | { kind: 'other-path' }
);

const isUp = ({ operational }: PcepObject<'lsp'>): boolean => operational === 1 || operational === 2;

/** One state report, completed from the LSP's last one: only the first must have a name. Throws what refuses it. */
export function readReport(objects: PcepObject[], known: ReadonlyMap<number, ReportedLsp>, client: string): Report {
  const [srp, lsp, ero, endPoints] = [
    firstOf(objects, 'srp'),
    firstOf(objects, 'lsp'),
    firstOf(objects, 'ero'),
    firstOf(objects, 'endPoints'),
  ];
  const malformed = objectsOf(objects, 'unreadable').find(({ error }) => error === 'malformed-object');
  if (malformed) throw new PcepError(malformed.error, malformed.problem);
  if (!lsp) throw new PcepError('lsp-missing', 'a report lacks its LSP object');
  const { srpId = 0, setupType = known.get(lsp.plspId)?.setupType ?? SETUP_TYPE.rsvpTe } = srp ?? {};
  if (lsp.plspId === 0) return { kind: lsp.sync ? 'other-path' : 'end-of-sync', srpId };

  const before = known.get(lsp.plspId);
  const [pathId, knownPathId] = [lsp.identifiers?.lspId, before?.lsp.identifiers?.lspId];
  const isOtherPath = !!pathId && !!knownPathId && pathId !== knownPathId;
  if (lsp.remove) return isOtherPath ? { kind: 'other-path', srpId } : { kind: 'removed', srpId, plspId: lsp.plspId };
  if (isOtherPath && isUp(before!.lsp) && !isUp(lsp)) return { kind: 'other-path', srpId };

  const name = lsp.name || before?.lsp.name;
  const identifiers = lsp.identifiers ?? before?.lsp.identifiers;
  if (!ero) throw new PcepError('ero-missing', `the report of LSP ${lsp.plspId} lacks its ERO`);
  if (!name) throw new PcepError('symbolic-name-missing', `the first report of LSP ${lsp.plspId} lacks its name`);
  if (name.length > MAX_NAME_LENGTH)
    throw new PcepError('cannot-process-report', `a name has over ${MAX_NAME_LENGTH} characters`);
  if (setupType > SETUP_TYPE.sr)
    throw new PcepError('cannot-process-report', `LSP ${lsp.plspId} has the setup type ${setupType}`);
  if (!identifiers && setupType === SETUP_TYPE.rsvpTe) {
    throw new PcepError('lsp-identifiers-missing', `the report of LSP ${lsp.plspId} lacks its identifiers`);
  }
  const given = (...addresses: (string | undefined)[]): string | undefined =>
    addresses.find((address) => address !== undefined && address !== '0.0.0.0' && address !== '::');
  const lastSegment = ero.hops.findLast((hop) => hop.kind === 'segment')?.nai;
  const attributes = attributesOf(objects);
  const reported = {
    lsp: { ...lsp, name, identifiers },
    source: given(identifiers?.sender, endPoints?.source) ?? client,
    destination: given(
      identifiers?.endpoint,
      endPoints?.destination,
      before?.destination,
      lastSegment?.remote,
      lastSegment?.local,
    ),
    setupType,
    intended: ero.hops,
    actual: firstOf(objects, 'rro')?.hops,
    attributes: attributes.length > 0 ? attributes : (before?.attributes ?? []),
    associations: associationsAfter(before?.associations ?? [], objectsOf(objects, 'association')),
  };
  return { kind: 'state', srpId, reported };
}

/** The intended attributes follow the RRO. Those before it are the actual ones, which stand in for missing kinds. */
function attributesOf(objects: PcepObject[]): PcepObject[] {
  const isAttribute = ({ kind }: PcepObject): boolean => ATTRIBUTES.includes(kind);
  const split = objects.findIndex(({ kind }) => kind === 'rro') + 1;
  const intended = objects.slice(split).filter(isAttribute);
  const lacking = (object: PcepObject): boolean =>
    isAttribute(object) && !intended.some(({ kind }) => kind === object.kind);
  return [...objects.slice(0, split).filter(lacking), ...intended];
}

export function associationKey({ type, id, source, globalSource, extendedId }: PcepObject<'association'>): string {
  return [type, source, id, globalSource, extendedId].filter((part) => part !== undefined).join('/');
}

/** Membership lasts until a report removes it, and the id 0xffff removes all of its kind (RFC 8697 section 6.1). */
function associationsAfter(
  before: PcepObject<'association'>[],
  reported: PcepObject<'association'>[],
): PcepObject<'association'>[] {
  const isReplaced = (old: PcepObject<'association'>): boolean =>
    reported.some((it) => associationKey(it) === associationKey(it.id === 0xffff ? { ...old, id: 0xffff } : old));
  return [...before.filter((old) => !isReplaced(old)), ...reported.filter(({ remove }) => !remove)];
}
