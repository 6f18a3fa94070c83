// What the routers advertise of segment routing, in the terms of the searches.
import type { SegmentRules } from '../../algorithms/paths/segments.js';
import type { AdjacencySid, Link, Node, PrefixSid } from '../ted/model.js';
import { isIpv6 } from '../wire/address.js';
import type { Numbering } from './numbering.js';

/** The label that a router has for a SID index: its SRGB's ranges follow each other (RFC 8665 section 3.2). */
export function labelAt(router: Node | undefined, index: number): number | undefined {
  for (const { start, size } of router?.segmentRouting?.srgb ?? []) {
    if (index < size) return start + index;
    index -= size;
  }
  return undefined;
}

/** A SID that follows the plain IGP route to this router alone. */
export function nodeSidOf(router: Node | undefined): PrefixSid | undefined {
  const sids = router?.segmentRouting?.prefixSids?.filter(
    ({ node, index, algorithm }) => node && index !== undefined && !algorithm,
  );
  return sids?.find(({ prefix }) => !isIpv6(prefix)) ?? sids?.[0];
}

/** The label for this link alone; on a LAN, towards that neighbour. One with no backup route keeps to the link. */
export function adjacencyLabelOf(router: Node | undefined, link: Link, lanNeighbor?: string): number | undefined {
  const rank = ({ backup, ipv6 }: AdjacencySid): number => (ipv6 ? 2 : 0) + (backup ? 1 : 0);
  const [sid] = (link.adjacencySids ?? [])
    .filter(({ group, neighbor }) => !group && (lanNeighbor === undefined || neighbor === lanNeighbor))
    .sort((a, b) => rank(a) - rank(b));
  return sid?.label ?? (sid?.index === undefined ? undefined : labelAt(router, sid.index));
}

export function compileSegmentRules({
  numbering,
  nodes,
  links,
}: {
  numbering: Numbering;
  nodes: (Node | undefined)[];
  links: (Link | undefined)[];
}): SegmentRules {
  const { arcCount, head, tail, firstOut } = numbering.graph;
  const areas = new Map<string | undefined, number>();
  const numberOf = (area: string | undefined): number => areas.get(area) ?? areas.set(area, areas.size).size - 1;

  // An index that two routers claim, as anycast or by mistake, leads to neither for sure.
  const claims = new Map<number | undefined, number>();
  for (const node of nodes) {
    for (const index of new Set(node?.segmentRouting?.prefixSids?.map((sid) => sid.index)))
      claims.set(index, (claims.get(index) ?? 0) + 1);
  }
  const sids = nodes.map(nodeSidOf).map((sid) => (sid && claims.get(sid.index) === 1 ? sid : undefined));
  const homeArea = (node: Node | undefined, index: number): number => {
    const homes = node?.prefixes?.filter(({ prefix, kind }) => kind === 'intra-area' && prefix === sids[index]?.prefix);
    return homes?.length === 1 && homes[0]!.area !== undefined ? numberOf(homes[0]!.area) : -1;
  };

  const rules: SegmentRules = {
    igp: new Float64Array(arcCount).fill(NaN),
    area: new Int32Array(arcCount),
    hasAdjacencySid: new Uint8Array(arcCount),
    lanCrossings: new Set(),
    sidIndex: Float64Array.from(sids, (sid) => sid?.index ?? -1),
    sidArea: Int32Array.from(nodes, homeArea),
    srgbSize: Float64Array.from(nodes, (node) =>
      node?.kind === 'network' ? Infinity : (node?.segmentRouting?.srgb ?? []).reduce((sum, { size }) => sum + size, 0),
    ),
    noTransit: Uint8Array.from(nodes, (node) => +!!node?.overloaded),
  };
  links.forEach((link, arc) => {
    if (!link) return;
    const [near, far] = [nodes[tail[arc]!], head[arc]!];
    if (link.remoteAs === undefined) rules.igp[arc] = near?.kind === 'network' ? 0 : (link.igpMetric ?? NaN);
    rules.area[arc] = numberOf(link.area);
    if (!link.adjacencySids) return;
    if (nodes[far]?.kind !== 'network')
      return void (rules.hasAdjacencySid[arc] = +(adjacencyLabelOf(near, link) !== undefined));
    for (let out = firstOut[far]!; out < firstOut[far + 1]!; out++) {
      if (adjacencyLabelOf(near, link, numbering.links[out]!.to) === undefined) continue;
      rules.hasAdjacencySid[arc] = 1;
      rules.lanCrossings.add(arc * arcCount + out);
    }
  });
  return rules;
}
