// How many segments a head end can push, and whether the routers can take a given list.
import type { Link, Node } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { Path, Segment } from '../answer.js';
import type { Constraints } from '../constraints.js';
import { compress, depthOf, endpointsAccept, sidsPerEntry } from './srv6.js';

/** Deeper than any label stack, for a head end that advertises no limit. */
const NO_DEPTH_LIMIT = 1000;

const densities = new WeakMap<Snapshot, { perEntry: number; routers: Node[] }>();

/** RFC 8476 section 4: a link's own depth takes precedence over its router's. */
const labelDepth = ({ request }: Constraints, head: Node, link: Link | undefined): number =>
  request.msd ?? link?.msd ?? head.segmentRouting?.msd ?? NO_DEPTH_LIMIT;

/** RFC 9352 section 4.3: one entry needs no routing header, so any head end can do that. */
const entryDepth = ({ request }: Constraints, head: Node): number =>
  request.msd ?? Math.max(1, depthOf(head, 'encapsulation'));

/** The most segments on leaving by the link. For SRv6 it is what could fit at best, and `fitsDepth` decides. */
export function mostSegments(constraints: Constraints, head: Node, link: Link | undefined): number {
  const { snapshot, request, depthCap = NO_DEPTH_LIMIT } = constraints;
  if (request.setup !== 'srv6') return labelDepth(constraints, head, link);
  if (!densities.has(snapshot)) {
    const routers = [...snapshot.nodes].filter(({ srv6 }) => srv6);
    const ends = routers.flatMap(({ srv6 }) => srv6!.locators?.flatMap(({ sids = [] }) => sids) ?? []);
    const all = [...ends, ...[...snapshot.links].flatMap(({ srv6Sids = [] }) => srv6Sids)];
    densities.set(snapshot, { perEntry: all.reduce((most, sid) => Math.max(most, sidsPerEntry(sid)), 1), routers });
  }
  const { perEntry, routers } = densities.get(snapshot)!;
  const isTrusted = request.msd !== undefined;
  const segmentsLeft = routers.reduce((most, router) => Math.max(most, depthOf(router, 'segmentsLeft', isTrusted)), 0);
  return Math.min(perEntry * Math.min(entryDepth(constraints, head), 1 + segmentsLeft), depthCap);
}

/** The link of an adjacency segment that has the SID: its last, or the one before where that leaves a LAN. */
export function adjacencyOf({ nodes, links }: Snapshot, segment: Pick<Segment, 'links'>): Link[] | undefined {
  const last = links.get(segment.links.at(-1) ?? '');
  if (!last || nodes.get(last.from)?.kind !== 'network') return last && [last];
  const into = links.get(segment.links.at(-2) ?? '');
  return into && [into, last];
}

export function fitsDepth(constraints: Constraints, { segments, nodes: [headId] }: Path): boolean {
  const { snapshot, request } = constraints;
  const head = snapshot.nodes.get(headId!)!;
  if (!segments) return false;
  if (request.setup !== 'srv6') {
    const firstLinks = segments[0]!.links.map((id) => snapshot.links.get(id)!).filter(({ from }) => from === head.id);
    return firstLinks.every((link) => segments.length <= labelDepth(constraints, head, link));
  }
  const sids = segments.map((segment) => {
    const { kind, sid, behavior, structure, to, ends = [to] } = segment;
    const owners = kind === 'adjacency' ? [adjacencyOf(snapshot, segment)![0]!.from] : ends;
    // The head end does not receive the packet that it sends.
    const others = owners.filter((id) => id !== head.id).map((id) => snapshot.nodes.get(id)!);
    return { sid: sid!, behavior: behavior!, structure, owners: others };
  });
  const compressed = compress(sids);
  return (
    compressed !== undefined &&
    compressed.entries.length <= entryDepth(constraints, head) &&
    endpointsAccept(sids, compressed, request.msd !== undefined)
  );
}
