// A router's label table (RFC 8660): what it makes of a label, and which label it sends on.
import { type Hop, hopsFrom } from '../../algorithms/forwarding.js';
import type { AdjacencySid, Link, Node, PrefixSid } from '../ted/model.js';
import { NameIndex } from '../ted/name-index.js';
import type { PrefixGroup } from '../ted/prefixes.js';
import { IPV6_TOPOLOGY } from '../ted/scope.js';
import { isIpv6 } from '../wire/address.js';
import type { OfferBook } from './offers.js';
import type { Family } from './scopes.js';

/** RFC 3032 section 2.1. */
export const IMPLICIT_NULL = 3;
export const EXPLICIT_NULL = { 4: 0, 6: 2 } as const;

export interface SidChoice {
  algorithm?: number;
  /** Absent for IPv4 where there is a choice. */
  family?: Family;
}

/** The label that a router has for a SID index: its SRGB's ranges follow each other (RFC 8665 section 3.2). */
export function labelAt(router: Node | undefined, index: number): number | undefined {
  for (const { start, size } of router?.segmentRouting?.srgb ?? []) {
    if (index < size) return start + index;
    index -= size;
  }
  return undefined;
}

export function indexAt(router: Node, label: number): number | undefined {
  let offset = 0;
  for (const { start, size } of router.segmentRouting?.srgb ?? []) {
    if (label >= start && label < start + size) return offset + label - start;
    offset += size;
  }
  return undefined;
}

/** A SID that leads to this router alone. */
export function nodeSidOf(router: Node | undefined, { algorithm = 0, family }: SidChoice = {}): PrefixSid | undefined {
  const sids = router?.segmentRouting?.prefixSids?.filter(
    (sid) => sid.node && sid.index !== undefined && (sid.algorithm ?? 0) === algorithm,
  );
  return sids?.find(({ prefix }) => isIpv6(prefix) === (family === 6)) ?? (family ? undefined : sids?.[0]);
}

const labelOf = (router: Node | undefined, { label, index }: AdjacencySid): number | undefined =>
  label ?? (index === undefined ? undefined : labelAt(router, index));

/** The label for this link alone; on a LAN, towards that neighbour. One with no backup route keeps to the link. */
export function adjacencyLabelOf(
  router: Node | undefined,
  link: Link,
  lanNeighbor?: string,
  family?: Family,
): number | undefined {
  // A link that has no IPv4 would drop the packet once its last label is popped.
  if (family === 4 && link.scopes?.length && link.scopes.every(({ topology }) => topology === IPV6_TOPOLOGY))
    return undefined;
  const isIsis = link.area?.startsWith('level-') ?? false;
  const rank = ({ backup, ipv6 = false }: AdjacencySid): number => (ipv6 === (family === 6) ? 0 : 2) + (backup ? 1 : 0);
  const [sid] = (link.adjacencySids ?? [])
    .filter(({ group, neighbor }) => !group && (lanNeighbor === undefined || neighbor === lanNeighbor))
    .filter(({ ipv6 }) => ipv6 || family !== 6 || !isIsis)
    .sort((a, b) => rank(a) - rank(b));
  return sid && labelOf(router, sid);
}

/** What a router sends to its next hop for a prefix SID (RFC 8667 section 2.1.1.3). */
export function outgoingLabel(next: Node, prefix: string, index: number): number | undefined {
  const own = next.segmentRouting?.prefixSids?.find((sid) => sid.prefix === prefix && sid.index === index);
  if (own?.explicitNull) return EXPLICIT_NULL[isIpv6(prefix) ? 6 : 4];
  return own && !own.noPhp ? IMPLICIT_NULL : labelAt(next, index);
}

export interface PrefixSegment {
  kind: 'prefix';
  prefix: string;
  algorithm: number;
  /** Absent for a SID that is a label of its router alone. */
  index?: number;
}

export type LabelMeaning = PrefixSegment | { kind: 'adjacency'; hops: Hop[] };

const owners = new NameIndex<Node>((node) => node.segmentRouting?.prefixSids?.map(({ index }) => `${index}`) ?? []);
const relays = new NameIndex<PrefixGroup>(({ prefixes }) =>
  prefixes.flatMap(({ sids = [] }) => sids.map(({ index }) => `${index}`)),
);

/** Undefined for an index that nobody has, or that stands for two prefixes: routers settle that in ways of their own. */
export function readIndex(
  { snapshot, plane, elements }: OfferBook,
  router: number,
  index: number,
): PrefixSegment | undefined {
  const domains = plane.scopes.filter(({ members }) => members[router]).map(({ name }) => name.domain);
  const sharesDomain = ({ id }: Node): boolean =>
    plane.scopes.some(
      ({ members, name }) => members[elements.numbering.nodeIndex.get(id)!] && domains.includes(name.domain),
    );
  const all = owners.find(snapshot.nodes, `${index}`);
  const own = (all.length > 1 ? all.filter(sharesDomain) : all).flatMap((node) => node.segmentRouting!.prefixSids!);
  const relayed = (): PrefixSid[] =>
    relays
      .find(snapshot.prefixes, `${index}`)
      .flatMap(({ prefixes }) => prefixes.flatMap(({ prefix, sids = [] }) => sids.map((sid) => ({ prefix, ...sid }))));
  const [first, ...others] = (own.length > 0 ? own : relayed()).filter((sid) => sid.index === index);
  if (!first || others.some(({ prefix, algorithm }) => prefix !== first.prefix || algorithm !== first.algorithm))
    return undefined;
  return { kind: 'prefix', prefix: first.prefix, algorithm: first.algorithm ?? 0, index };
}

export function readLabel(book: OfferBook, router: number, label: number): LabelMeaning | undefined {
  const { nodes, links } = book.elements;
  const node = nodes[router]!;
  const hops = hopsFrom(book.plane, router).filter(
    ({ arc, lanArc, node: next }) =>
      links[lanArc ?? arc] &&
      links[arc]?.adjacencySids?.some(
        (sid) => labelOf(node, sid) === label && (lanArc === undefined || sid.neighbor === nodes[next]?.id),
      ),
  );
  if (hops.length > 0) return { kind: 'adjacency', hops };
  const local = node.segmentRouting?.prefixSids?.find((sid) => sid.label === label);
  if (local) return { kind: 'prefix', prefix: local.prefix, algorithm: local.algorithm ?? 0 };
  const index = indexAt(node, label);
  return index === undefined ? undefined : readIndex(book, router, index);
}
