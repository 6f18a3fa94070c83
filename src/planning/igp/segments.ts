// The segments from which a plan may build its policies.
import { hopsFrom } from '../../../algorithms/forwarding.js';
import type { SegmentList, SegmentNetwork } from '../../../algorithms/traffic/detours.js';
import type { Hops } from '../../../algorithms/traffic/hops.js';
import type { Segment } from '../../paths/answer.js';
import { adjacencyLabelOf, labelAt, nodeSidOf, outgoingLabel } from '../../routing/labels.js';
import type { Node, PrefixSid } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { IgpRoutes } from './routes.js';

const [FIRST_NODE_LABEL, FIRST_ADJACENCY_LABEL] = [16_000, 500_000];

export const hasSids = (snapshot: Snapshot): boolean =>
  [...snapshot.nodes].some((node) => nodeSidOf(node)) || [...snapshot.links].some((link) => link.adjacencySids?.length);

/** The network as it would be with segment routing on every router, for one that has it on none. */
export function withAssumedSids(snapshot: Snapshot): Snapshot {
  const routers = [...snapshot.nodes].filter(({ kind }) => kind === 'router');
  const members = new Map<string, string[]>();
  for (const { from, to } of snapshot.links) {
    if (snapshot.nodes.get(from)?.kind === 'network') members.set(from, [...(members.get(from) ?? []), to]);
  }
  let label = FIRST_ADJACENCY_LABEL;
  return snapshot.with({
    nodes: routers.map((node, index) => ({
      ...node,
      segmentRouting: {
        ...node.segmentRouting,
        srgb: [{ start: FIRST_NODE_LABEL, size: routers.length }],
        prefixSids: [{ prefix: node.id, index, node: true }],
      },
    })),
    links: [...snapshot.links].map((link) => ({
      ...link,
      adjacencySids: (members.get(link.to) ?? [undefined]).map((neighbor) => ({ label: label++, neighbor })),
    })),
  });
}

export class Segments implements SegmentNetwork {
  readonly graph;
  readonly stops: number[];
  readonly adjacencies: (SegmentNetwork['adjacencies'][number] & { label: number })[];
  readonly noTransit: Uint8Array;
  private readonly nodes: Node[];
  private readonly sids: (PrefixSid | undefined)[];
  private readonly readers: Uint8Array[] = [];

  /** `snapshot` is that of the routes, or one that differs in its SIDs alone. */
  constructor(
    private readonly routes: IgpRoutes,
    readonly snapshot: Snapshot,
  ) {
    const { graph } = routes.network;
    const nodes = (this.nodes = routes.network.nodes.map(({ id }) => snapshot.nodes.get(id)!));
    const links = routes.network.links.map(({ id }) => snapshot.links.get(id)!);
    const { isLan, noTransit, weight } = routes.flat();
    this.graph = graph;
    this.noTransit = Uint8Array.from(nodes, (node, at) => +!!(noTransit[at] || node.stubRouter || node.restarting));
    const claims = nodes.flatMap((node) => [...new Set(node.segmentRouting?.prefixSids?.map(({ index }) => index))]);
    const counts = new Map<number | undefined, number>();
    for (const index of claims) counts.set(index, (counts.get(index) ?? 0) + 1);
    // An index that two routers claim leads to neither for sure.
    this.sids = nodes.map((node) => nodeSidOf(node)).map((sid) => (counts.get(sid?.index) === 1 ? sid : undefined));
    this.stops = [...nodes.keys()].filter((node) => this.sids[node]);
    this.adjacencies = nodes.flatMap((router, from) =>
      hopsFrom({ graph, isLan, scopes: [] }, from).flatMap(({ arc, lanArc, node: to }) => {
        const link = links[arc]!;
        const label = adjacencyLabelOf(router, link, lanArc === undefined ? undefined : nodes[to]!.id);
        const isOpen =
          label !== undefined && !link.shuttingDown && link.reason === undefined && weight[arc]! < Infinity;
        return isOpen ? { from, to, arcs: lanArc === undefined ? [arc] : [arc, lanArc], label } : [];
      }),
    );
  }

  hopsTo(stop: number): Hops {
    return this.routes.hopsTo(this.routes.network.nodes[stop]!.id);
  }

  /** A next hop that has no label for the SID would be left out (RFC 8660 section 2.10.1), and so change the shares. */
  readersOf(stop: number): Uint8Array {
    if (this.readers[stop]) return this.readers[stop];
    const { nodes } = this;
    const [hops, { prefix, index }] = [this.hopsTo(stop), this.sids[stop]!];
    const isUnlabelled = nodes.map(
      (node) => +(node.kind === 'router' && outgoingLabel(node, prefix, index!) === undefined),
    );
    const unlabelled = new Float64Array(nodes.length + 1);
    hops.meanInto(
      unlabelled,
      Float64Array.from(this.graph.head, (node) => isUnlabelled[node]!),
    );
    return (this.readers[stop] = Uint8Array.from(
      nodes,
      (node, at) => +(hops.delivered[at] === 1 && unlabelled[at] === 0 && labelAt(node, index!) !== undefined),
    ));
  }

  /** The least that the head end says it can push on any of its links (RFC 8491 section 3). */
  depthOf(source: number): number {
    const { nodes, links } = this.routes.network;
    const ofNode = nodes[source]!.segmentRouting?.msd ?? Infinity;
    return Math.min(
      ...links.slice(this.graph.firstOut[source], this.graph.firstOut[source + 1]).map(({ msd }) => msd ?? ofNode),
    );
  }

  describe(source: number, list: SegmentList): Segment[] {
    const { network } = this.routes;
    return list.map((segment): Segment => {
      const start = source;
      const adjacency = segment < 0 ? this.adjacencies[~segment] : undefined;
      source = adjacency?.to ?? segment;
      const ends = { from: network.nodes[start]!.id, to: network.nodes[source]!.id };
      if (adjacency)
        return { kind: 'adjacency', label: adjacency.label, ...ends, links: network.idsOf(adjacency.arcs) };
      const index = this.sids[segment]!.index!;
      const links = network.idsOf([...new Set(this.hopsTo(segment).sharesFrom(start).arcs)]);
      return { kind: 'node', label: labelAt(this.nodes[start], index)!, index, ...ends, links };
    });
  }

  /** The way back from `describe`. Nothing for a list with a segment of another kind. */
  listOf(segments: Segment[]): SegmentList | undefined {
    const { network } = this.routes;
    const list = segments.map(({ kind, to, links }) => {
      const node = network.nodeNumbers.get(to)!;
      if (kind === 'node') return this.sids[node] && node;
      const at = this.adjacencies.findIndex(
        (each) => each.to === node && each.arcs[0] === network.linkNumbers.get(links[0]!),
      );
      return kind === 'adjacency' && at >= 0 ? ~at : undefined;
    });
    return list.every((segment) => segment !== undefined) ? list : undefined;
  }
}
