// Sorts the objects of a message into its requests or its state reports.
import { associationKey } from './association.js';
import { ASSOCIATION, objectsOf, type PcepObject } from './objects.js';

/** An object that opens a group, with those that follow it. */
export interface Headed<Head> {
  head: Head;
  objects: PcepObject[];
}

export type Request = Headed<PcepObject<'rp'>>;
export type Vector = Headed<PcepObject<'svec'>>;

const RP_CLASS = 2;
const LSP_CLASS = 32;
const SRP_CLASS = 33;

/** A PCReq (RFC 5440 section 6.4, RFC 5541 section 3.2). `strays` belong to no RP or SVEC that can be read. */
export function groupRequests(objects: PcepObject[]): { vectors: Vector[]; requests: Request[]; strays: PcepObject[] } {
  const [vectors, requests, strays]: [Vector[], Request[], PcepObject[]] = [[], [], []];
  let current = strays;
  for (const object of objects) {
    if (object.kind === 'svec') vectors.push({ head: object, objects: (current = []) });
    else if (object.kind === 'rp') requests.push({ head: object, objects: (current = []) });
    else if (object.kind === 'unreadable' && object.objectClass === RP_CLASS) (current = strays).push(object);
    else current.push(object);
  }
  // Extensions such as MONITORING (RFC 5886) put objects before the first RP, and those concern every request.
  const isPreamble = (object: PcepObject): boolean =>
    object.kind === 'cisco' || (object.kind === 'unreadable' && object.objectClass !== RP_CLASS);
  const preamble = strays.every(isPreamble) ? strays.splice(0) : [];
  const binding = preamble.find(({ kind, mandatory }) => kind === 'unreadable' && mandatory);
  if (binding) for (const request of requests) request.objects.push(binding);
  return { vectors: [...vectors, ...impliedVectors(vectors, requests)], requests, strays };
}

/** Requests of one message in one strict disjoint association are a diverse set (RFC 8800 section 5.6). */
function impliedVectors(given: Vector[], requests: Request[]): Vector[] {
  const tied = new Set(given.flatMap(({ head }) => head.requestIds));
  const sets = new Map<string, Vector['head']>();
  for (const { head, objects } of requests) {
    const association = objectsOf(objects, 'association').find(({ type }) => type === ASSOCIATION.disjoint);
    if (!association?.configuration?.strict || tied.has(head.requestId)) continue;
    const { link, node, srlg } = association.configuration;
    const set = sets.get(associationKey(association)) ?? {
      kind: 'svec',
      diversity: { link, node, srlg },
      requestIds: [],
    };
    sets.set(associationKey(association), set);
    set.requestIds.push(head.requestId);
  }
  return [...sets.values()].filter(({ requestIds }) => requestIds.length > 1).map((head) => ({ head, objects: [] }));
}

/** A PCRpt: each report starts with its SRP object, or with its LSP object where it has none (RFC 8231 section 6.1). */
export function groupReports(objects: PcepObject[]): PcepObject[][] {
  const is = (object: PcepObject | undefined, kind: string, objectClass: number): boolean =>
    object?.kind === 'unreadable' ? object.objectClass === objectClass : object?.kind === kind;
  const reports: PcepObject[][] = [[]];
  objects.forEach((object, index) => {
    const followsSrp = is(objects[index - 1], 'srp', SRP_CLASS);
    const isStart = is(object, 'srp', SRP_CLASS) || (is(object, 'lsp', LSP_CLASS) && !followsSrp);
    if (isStart && index > 0) reports.push([]);
    reports.at(-1)!.push(object);
  });
  return reports;
}
