// What a client has told us of its LSPs in this session (RFC 8231 sections 6.1 and 7.3). Pure.
import { ERRORS, PcepError } from '../codec/errors.js';
import { firstOf, objectsOf, type PcepObject, SETUP_TYPE, SETUP_TYPES } from '../codec/objects.js';
import type { Subobject } from '../codec/subobjects.js';
import { readPolicy, type ReportedPolicy } from './policy.js';

const MAX_NAME_LENGTH = 128;
export const MAX_SEGMENT_LISTS = 128;
/** The Error-Type of an object that we know, and that breaks its format. */
const INVALID_OBJECT = 10;

/** The objects that state what an LSP needs; an update gives them back (section 6.2). */
const ATTRIBUTES = ['objectiveFunction', 'lspa', 'bandwidth', 'metric', 'utilization', 'iro', 'xro', 'unreadable'];

export interface ReportedLsp extends ReportedPolicy {
  lsp: PcepObject<'lsp'> & { name: string };
  source: string;
  destination: string | undefined;
  setupType: number;
  /** Its ERO, or the first of them. */
  intended: Subobject[];
  /** Each ERO that carries traffic, and then each that stands by, where there are several. */
  multipath?: { hops: Subobject[]; weight: number; backup?: boolean }[];
  /** The RRO, where there is one. */
  actual?: Subobject[];
  attributes: PcepObject[];
  /** What it has reserved, where the report tells that apart from what it wants. */
  actualBandwidth?: number;
  /** The path that make-before-break is bringing up. */
  successor?: ReportedLsp;
}

export type Report = { srpId: number } & (
  | { kind: 'end-of-sync' }
  | { kind: 'state'; reported: ReportedLsp }
  | { kind: 'removed'; plspId: number }
  /** About a path that make-before-break has replaced. */
  | { kind: 'other-path' }
);

/** Up is 1 and active is 2 (section 7.3). */
const rankOf = ({ operational }: PcepObject<'lsp'>): number =>
  operational === 1 || operational === 2 ? operational : 0;

/**
 * One state report, completed from the LSP's last one: only the first must have a name. It throws what refuses the whole
 * report, and tells `refuse` of the parts that it leaves out.
 */
export function readReport(
  objects: PcepObject[],
  known: ReadonlyMap<number, ReportedLsp>,
  client: string,
  refuse: (fault: PcepError) => void,
): Report {
  const [srp, lsp, ero, endPoints] = [
    firstOf(objects, 'srp'),
    firstOf(objects, 'lsp'),
    firstOf(objects, 'ero'),
    firstOf(objects, 'endPoints'),
  ];
  const malformed = objectsOf(objects, 'unreadable').find(({ error }) => ERRORS[error][0] === INVALID_OBJECT);
  if (malformed) throw new PcepError(malformed.error, malformed.problem);
  if (!lsp) throw new PcepError('lsp-missing', 'a report lacks its LSP object');
  const { srpId = 0, setupType = known.get(lsp.plspId)?.setupType ?? SETUP_TYPE.rsvpTe } = srp ?? {};
  if (lsp.plspId === 0) return { kind: lsp.sync ? 'other-path' : 'end-of-sync', srpId };

  const before = known.get(lsp.plspId);
  const [pathId, knownPathId] = [lsp.identifiers?.lspId, before?.lsp.identifiers?.lspId];
  const isOtherPath = !!pathId && !!knownPathId && pathId !== knownPathId;
  // Head ends count LSP IDs upwards, in 16 bits.
  const isLaterPath = isOtherPath && ((pathId - knownPathId) & 0xffff) < 0x8000;
  if (lsp.remove) return removal(lsp, before, isOtherPath, srpId);
  const isBehind =
    isOtherPath && rankOf(before!.lsp) > 0 && (isLaterPath ? rankOf(lsp) === 0 : rankOf(lsp) <= rankOf(before!.lsp));
  if (isBehind && !isLaterPath) return { kind: 'other-path', srpId };

  const name = lsp.name || before?.lsp.name;
  const identifiers = lsp.identifiers ?? before?.lsp.identifiers;
  if (!ero) throw new PcepError('ero-missing', `the report of LSP ${lsp.plspId} lacks its ERO`);
  if (!name) throw new PcepError('symbolic-name-missing', `the first report of LSP ${lsp.plspId} lacks its name`);
  if (name.length > MAX_NAME_LENGTH)
    throw new PcepError('cannot-process-report', `a name has over ${MAX_NAME_LENGTH} characters`);
  if (!SETUP_TYPES.includes(setupType))
    throw new PcepError('unsupported-setup-type', `LSP ${lsp.plspId} has the setup type ${setupType}`);
  if (setupType !== SETUP_TYPE.srv6 && ero.hops.some(({ kind }) => kind === 'srv6'))
    throw new PcepError('srv6-not-offered', `LSP ${lsp.plspId} has SRv6 SIDs, and another setup type`);
  if (!identifiers && setupType === SETUP_TYPE.rsvpTe) {
    throw new PcepError('lsp-identifiers-missing', `the report of LSP ${lsp.plspId} lacks its identifiers`);
  }
  const given = (...addresses: (string | undefined)[]): string | undefined =>
    addresses.find((address) => address !== undefined && address !== '0.0.0.0' && address !== '::');
  const lastSegment = ero.hops.findLast((hop) => hop.kind === 'segment')?.nai;
  const policy = readPolicy(objects, before, refuse);
  const lists = weightedEros(objects);
  const reported = {
    lsp: { ...lsp, name, identifiers },
    source: given(identifiers?.sender, endPoints?.source) ?? client,
    destination: given(
      identifiers?.endpoint,
      endPoints?.destination,
      policy.endpoint,
      before?.destination,
      lastSegment?.remote,
      lastSegment?.local,
    ),
    setupType,
    intended: lists[0]?.hops ?? ero.hops,
    multipath: lists.length > 1 ? lists : undefined,
    actual: firstOf(objects, 'rro')?.hops,
    ...attributesOf(objects, before?.attributes ?? []),
    ...policy,
    successor: isOtherPath ? undefined : before?.successor,
  };
  return { kind: 'state', srpId, reported: isBehind ? { ...before!, successor: reported } : reported };
}

/** A PATH-ATTRIB precedes each (draft-ietf-pce-multipath). A way back carries none of the traffic. */
function weightedEros(objects: PcepObject[]): NonNullable<ReportedLsp['multipath']> {
  const lists = objects.flatMap((object, at) => {
    if (object.kind !== 'ero' || object.hops.length === 0) return [];
    const { weight = 1, reverse, backup } = firstOf(objects.slice(Math.max(0, at - 1), at), 'pathAttributes') ?? {};
    if (backup && !reverse) return { hops: object.hops, weight: weight || 1, backup };
    return reverse || weight === 0 ? [] : { hops: object.hops, weight };
  });
  if (lists.length <= MAX_SEGMENT_LISTS) return lists.sort((a, b) => +!!a.backup - +!!b.backup);
  throw new PcepError('cannot-process-report', `an LSP has over ${MAX_SEGMENT_LISTS} segment lists`);
}

/** The R flag removes one path, or all where it names none (section 7.3). */
function removal(
  { plspId, identifiers }: PcepObject<'lsp'>,
  before: ReportedLsp | undefined,
  isOtherPath: boolean,
  srpId: number,
): Report {
  const successor = identifiers?.lspId ? before?.successor : undefined;
  if (!isOtherPath)
    return successor ? { kind: 'state', srpId, reported: successor } : { kind: 'removed', srpId, plspId };
  if (successor?.lsp.identifiers?.lspId !== identifiers!.lspId) return { kind: 'other-path', srpId };
  return { kind: 'state', srpId, reported: { ...before!, successor: undefined } };
}

/**
 * The intended attributes follow the RRO. Those before it are the actual ones, which stand in for missing kinds.
 * A report need not repeat the intended ones, and then those from before still hold.
 */
function attributesOf(
  objects: PcepObject[],
  before: PcepObject[],
): Pick<ReportedLsp, 'attributes' | 'actualBandwidth'> {
  const isAttribute = ({ kind }: PcepObject): boolean => ATTRIBUTES.includes(kind);
  const split = objects.findIndex(({ kind }) => kind === 'rro') + 1;
  const actual = objects.slice(0, split);
  const stated = objects.slice(split).filter(isAttribute);
  const statesAny = stated.some(({ kind, mandatory }) => kind !== 'unreadable' || mandatory);
  const hasOwnBandwidth = actual.some(({ kind }) => kind === 'bandwidth');
  const intended = statesAny ? stated : before.filter(({ kind }) => kind !== 'bandwidth' || !hasOwnBandwidth);
  const lacking = (object: PcepObject): boolean =>
    isAttribute(object) && !intended.some(({ kind }) => kind === object.kind);
  return {
    attributes: [...actual.filter(lacking), ...intended],
    actualBandwidth: firstOf(actual, 'bandwidth')?.bandwidth,
  };
}

/** What the LSP holds in the routers, if it says. */
export function reservedBy({ actualBandwidth, attributes }: ReportedLsp): number | undefined {
  return actualBandwidth ?? firstOf(attributes, 'bandwidth')?.bandwidth;
}
