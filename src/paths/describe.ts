// From a list of links to what a head end needs: totals, an ERO and segments.
import { SegmentAutomaton } from '../../algorithms/paths/segments.js';
import { adjacencyLabelOf, labelAt, nodeSidOf } from '../routing/labels.js';
import type { Link, Node } from '../ted/model.js';
import { canonicalAddress, isIpv6 } from '../wire/address.js';
import { asSeenBy, freeBandwidth } from './admission.js';
import type { EroHop, Path, PathAnswer, Segment } from './answer.js';
import type { Constraints } from './constraints.js';
import { fromWeight, type MetricName, toWeight, valueOf } from './metrics.js';
import { sidChoiceOf } from './segment-rules.js';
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
  const nodes = [snapshot.nodes.get(links[0]!.from)!];
  const hops: Link[] = [];
  const ero: EroHop[] = [];
  const wantsIpv6 = isIpv6(request.to) && canonicalAddress(request.to) !== undefined;
  let bandwidth: number | undefined = Infinity;
  for (const link of links) {
    if (nodes.at(-1)!.kind === 'router') {
      hops.push(asSeenBy(constraints, link));
      const free = freeBandwidth(constraints, hops.at(-1)!);
      bandwidth = free === undefined || bandwidth === undefined ? undefined : Math.min(bandwidth, free);
    }
    const far = snapshot.nodes.get(link.to)!;
    nodes.push(far);
    if (far.kind === 'router') ero.push(eroHop(link, far, wantsIpv6));
  }

  const unknown = request.unknownMetrics === 'zero' ? 0 : NaN;
  const total = (metric: MetricName): number | undefined => {
    let sum = 0;
    for (const link of hops) sum += toWeight(metric, valueOf(link, metric) ?? unknown);
    return Number.isNaN(sum) ? undefined : fromWeight(metric, sum);
  };
  return {
    nodes: nodes.map(({ id }) => id),
    links: links.map(({ id }) => id),
    ero,
    segments: nodes[0]!.segmentRouting || links[0]!.adjacencySids ? segmentsOf(constraints, links, nodes) : undefined,
    metrics: {
      te: total('te'),
      igp: total('igp'),
      delayUs: total('delayUs'),
      jitterUs: total('jitterUs'),
      lossPercent: total('lossPercent'),
      hops: hops.length,
      bandwidth,
    },
  };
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

function segmentsOf({ snapshot, request }: Constraints, links: Link[], nodes: Node[]): Segment[] | undefined {
  const view = viewOf(snapshot);
  const arcs = links.map(({ id }) => view.numbering.arcOf(id));
  if (arcs.some((arc) => !view.links[arc])) return undefined;
  const rules = view.segmentRules(sidChoiceOf(request));
  const { family } = rules;
  return new SegmentAutomaton(view.numbering.graph, rules).encode(arcs)?.map(({ kind, start, end }) => {
    const [from, to] = [nodes[start]!, nodes[end]!];
    const index = kind === 'node' ? nodeSidOf(to, { family })!.index : undefined;
    const label =
      index === undefined
        ? adjacencyLabelOf(from, links[start]!, end - start > 1 ? to.id : undefined, family)
        : labelAt(from, index);
    return { kind, label: label!, index, from: from.id, to: to.id, links: links.slice(start, end).map(({ id }) => id) };
  });
}

/** What the two paths have in common, apart from ends that they were asked to share. */
export function describeSharing(
  constraints: Constraints,
  first: Link[],
  second: Link[],
): NonNullable<PathAnswer['disjoint']> {
  const { snapshot, request, legs } = constraints;
  const common = <T>(read: (link: Link) => (T | undefined)[]): T[] => {
    const ofSecond = new Set(second.flatMap(read));
    return [...new Set(first.flatMap(read))].filter((item): item is T => item !== undefined && ofSecond.has(item));
  };
  const sharedLinks = common((link) => [link.id, link.reverse]);
  const shared = {
    links: first.map(({ id }) => id).filter((id) => sharedLinks.includes(id)),
    nodes: common((link) => [link.from, link.to]).filter(
      (id) => !legs.every(({ from, to }) => id === from.id || id === to.id),
    ),
    srlgs: common((link) => {
      const back = request.bidirectional ? snapshot.links.get(link.reverse!) : undefined;
      return [link, ...(back ? [back] : [])].flatMap((way) => asSeenBy(constraints, way).srlgs ?? []);
    }),
  };
  if (shared.links.length > 0 || shared.nodes.some((id) => snapshot.nodes.get(id)!.kind === 'network'))
    return { level: 'none', shared };
  const missed =
    (request.disjoint === 'node' && shared.nodes.length > 0) ||
    (request.disjoint === 'srlg' && shared.srlgs.length > 0);
  return { level: missed ? 'link' : request.disjoint!, shared };
}
