// From a list of links to what a head end needs: totals, an ERO and segments.
import type { Step } from '../../algorithms/segments/problem.js';
import type { Spread } from '../../algorithms/segments/spread.js';
import type { Link, Node } from '../ted/model.js';
import { canonicalAddress, isIpv6 } from '../wire/address.js';
import { asSeenBy, freeBandwidth } from './admission.js';
import type { EroHop, Path, PathAnswer } from './answer.js';
import { type Constraints, isCommonEnd } from './constraints.js';
import { type CostName, fromWeight, toWeight, valueOf } from './metrics.js';
import { compressedSidsOf, forcingSegments, spreadSegments } from './segments/describe.js';
import { planeOf } from './segments/plane.js';
import { isFlexible, sidWishOf } from './segments/sids.js';
import type { Catalog } from './segments/table.js';
import { viewOf } from './view.js';

/** The path, followed by its way back if the request is bidirectional. */
export function describeRoute(constraints: Constraints, links: Link[]): Path[] {
  const path = describePath(constraints, links);
  if (!constraints.request.bidirectional) return [path];
  const back = links.map(({ reverse }) => constraints.snapshot.links.get(reverse!)!).reverse();
  return [path, { ...describePath(constraints, back), isReturn: true }];
}

function describePath(constraints: Constraints, links: Link[]): Path {
  const { snapshot, request } = constraints;
  const { nodes, links: ids, ero } = describeBranch(constraints, links);
  // With a router at the end of every link, none leaves a LAN, and the routers need not be looked up again.
  const hops =
    ero.length === links.length
      ? links.map((link) => asSeenBy(constraints, link))
      : links.map((link) => asHop(constraints, link)).filter((hop) => hop !== undefined);
  const hasSids =
    request.setup === 'srv6' || snapshot.nodes.get(links[0]!.from)!.segmentRouting || links[0]!.adjacencySids;
  const segments = hasSids ? forcingSegments(constraints, links) : undefined;
  const total = (metric: CostName): number => {
    let sum = 0;
    for (const hop of hops) sum += weightOf(constraints, hop, metric);
    return sum;
  };
  let bandwidth = Infinity;
  for (const hop of hops) bandwidth = Math.min(bandwidth, freeBandwidth(constraints, hop) ?? NaN);
  const metrics = metricsOf(constraints, total, bandwidth);
  return { nodes, links: ids, ero, segments, compressedSids: compressedSidsOf(segments), metrics };
}

/** A list whose segments spread: all its branches, and the dearest of them as the path. */
export function describeSpread(
  constraints: Constraints,
  catalog: Catalog,
  steps: Step[],
  linkOf: (arc: number) => Link,
  spread: Spread,
): Path {
  const hops = new Map([...spread.shares.keys()].map((arc) => [arc, asHop(constraints, linkOf(arc))]));
  const worst = (metric: CostName): ReturnType<Spread['worst']> =>
    spread.worst((arc) => (hops.get(arc) ? weightOf(constraints, hops.get(arc)!, metric) : 0));
  const dearest = worst(constraints.objective).arcs;
  const segments = spreadSegments(constraints, catalog, steps, spread, dearest, linkOf);
  const bandwidth = spread.width((arc) =>
    hops.get(arc) ? (freeBandwidth(constraints, hops.get(arc)!) ?? NaN) : Infinity,
  );
  return {
    ...describeBranch(constraints, dearest.map(linkOf)),
    segments,
    compressedSids: compressedSidsOf(segments),
    // Thirds that meet again must add up to the whole.
    shares: Object.fromEntries(
      [...spread.shares].map(([arc, share]) => [linkOf(arc).id, Number(share.toPrecision(14))]),
    ),
    metrics: metricsOf(constraints, (metric) => worst(metric).sum, bandwidth),
  };
}

/** The link as the request sees it. One out of a LAN is no hop. */
export function asHop(constraints: Constraints, link: Link): Link | undefined {
  return constraints.snapshot.nodes.get(link.from)!.kind === 'router' ? asSeenBy(constraints, link) : undefined;
}

/** NaN where it is not known. */
export function weightOf({ snapshot, request }: Constraints, hop: Link, metric: CostName): number {
  if (metric !== 'algorithm')
    return toWeight(metric, valueOf(hop, metric) ?? (request.unknownMetrics === 'zero' ? 0 : NaN));
  const view = viewOf(snapshot);
  return planeOf(view, sidWishOf(request))!.weight[view.numbering.arcOf(hop.id)] ?? NaN;
}

export function metricsOf(
  { request }: Constraints,
  sumOf: (metric: CostName) => number,
  bandwidth: number,
): Path['metrics'] {
  const total = (metric: CostName): number | undefined => {
    const sum = sumOf(metric);
    return Number.isNaN(sum) ? undefined : fromWeight(metric, sum);
  };
  return {
    te: total('te'),
    igp: total('igp'),
    delayUs: total('delayUs'),
    jitterUs: total('jitterUs'),
    lossPercent: total('lossPercent'),
    algorithm: isFlexible(request.algorithm) ? total('algorithm') : undefined,
    hops: sumOf('hops'),
    bandwidth: Number.isNaN(bandwidth) ? undefined : bandwidth,
  };
}

export function describeBranch(
  { snapshot, request }: Constraints,
  links: Link[],
): Pick<Path, 'nodes' | 'links' | 'ero'> {
  const wantsIpv6 = request.setup === 'srv6' || (isIpv6(request.to) && canonicalAddress(request.to) !== undefined);
  const nodes = [links[0]!.from];
  const ero: EroHop[] = [];
  for (const link of links) {
    const far = snapshot.nodes.get(link.to)!;
    nodes.push(far.id);
    if (far.kind === 'router') ero.push(eroHop(link, far, wantsIpv6));
  }
  return { nodes, links: links.map(({ id }) => id), ero };
}

/** The far interface's address in the wanted family; else the link as unnumbered (RFC 3477); else the router's address. */
function eroHop({ remoteAddress, remoteIpv6Address, remoteId }: Link, far: Node, wantsIpv6: boolean): EroHop {
  const node = far.id;
  const inFamily = (address: string | undefined): boolean => address !== undefined && isIpv6(address) === wantsIpv6;
  const address = inFamily(remoteAddress) ? remoteAddress : wantsIpv6 ? remoteIpv6Address : undefined;
  if (address !== undefined) return { node, address };
  const own = [node, ...(far.addresses ?? [])].filter((candidate) => canonicalAddress(candidate) !== undefined);
  const routerId = own.find((candidate) => !isIpv6(candidate));
  if (remoteId && routerId !== undefined)
    return { node, address: wantsIpv6 ? own.find(isIpv6) : undefined, routerId, interfaceId: remoteId };
  return { node, address: remoteAddress ?? own.find(inFamily) ?? own[0] };
}

/** What the two paths have in common, apart from ends that they were asked to share. */
export function describeSharing(
  constraints: Constraints,
  first: Link[],
  second: Link[],
): NonNullable<PathAnswer['disjoint']> {
  const { snapshot, request, legs } = constraints;
  const srlgsOf = (links: Link[]): number[] => {
    const srlgs: number[] = [];
    const add = (way: Link | undefined): void => {
      for (const srlg of (way && asSeenBy(constraints, way).srlgs) ?? []) srlgs.push(srlg);
    };
    for (const link of links) {
      add(link);
      if (request.bidirectional) add(snapshot.links.get(link.reverse!));
    }
    return srlgs;
  };
  const nodesOf = (links: Link[]): string[] => {
    const nodes: string[] = [];
    for (const { from, to } of links) nodes.push(from, to);
    return nodes;
  };
  const common = <T>(ofFirst: T[], ofSecond: T[]): T[] => {
    const others = new Set(ofSecond);
    return ofFirst.filter((item) => others.delete(item));
  };
  const nodes = common(nodesOf(first), nodesOf(second));
  const isShared = ({ id, from, to }: Link): boolean =>
    nodes.includes(from) && nodes.includes(to) && second.some((link) => link.id === id || link.reverse === id);
  const shared = {
    links: first.filter(isShared).map(({ id }) => id),
    nodes: nodes.filter((id) => !isCommonEnd(legs, id)),
    srlgs: common(srlgsOf(first), srlgsOf(second)),
  };
  if (shared.links.length > 0 || shared.nodes.some((id) => snapshot.nodes.get(id)!.kind === 'network'))
    return { level: 'none', shared };
  const missed =
    (request.disjoint === 'node' && shared.nodes.length > 0) ||
    (request.disjoint === 'srlg' && shared.srlgs.length > 0);
  return { level: missed ? 'link' : request.disjoint!, shared };
}
