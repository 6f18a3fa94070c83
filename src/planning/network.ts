import { buildGraph, type Graph } from '../../algorithms/graph.js';
import { asSeenBy } from '../paths/admission.js';
import type { PathRequest } from '../paths/request.js';
import type { Link, Node } from '../ted/model.js';
import { byId, compareText, isRouted, isUsable, type Snapshot } from '../ted/snapshot.js';
import { headroomOf } from './changes.js';

/** A snapshot's usable links, numbered by near end and id, so that the order of arrival cannot show in a plan. */
export class NumberedNetwork {
  readonly nodes: Node[];
  readonly links: Link[];
  readonly nodeNumbers: Map<string, number>;
  readonly linkNumbers: Map<string, number>;
  readonly graph: Graph;
  /** Whether any link or router is to be used only where nothing else will do. */
  readonly hasLastResorts: boolean;
  /** A request with no ends, which says whose attributes of a link count (RFC 9492). */
  readonly application: PathRequest;

  /** For the IGP's traffic, the links are all those that it routes over. */
  constructor(
    readonly snapshot: Snapshot,
    use: 'rsvp-te' | 'igp' = 'rsvp-te',
  ) {
    this.application = { from: '', to: '', setup: use === 'igp' ? 'sr' : undefined };
    this.nodes = [...snapshot.nodes].sort(byId);
    this.links = [...snapshot.links]
      .filter(use === 'igp' ? isRouted : isUsable)
      .sort((a, b) => compareText(a.from, b.from) || byId(a, b))
      .map((link) => asSeenBy({ request: this.application }, link));
    this.nodeNumbers = new Map(this.nodes.map(({ id }, number) => [id, number]));
    this.linkNumbers = new Map(this.links.map(({ id }, number) => [id, number]));
    this.hasLastResorts =
      this.links.some((link) => link.shuttingDown) || this.nodes.some((node) => node.stubRouter || node.restarting);
    const ends = (end: 'from' | 'to'): number[] => this.links.map((link) => this.nodeNumbers.get(link[end])!);
    this.graph = buildGraph(this.nodes.length, ends('from'), ends('to'));
  }

  /** A figure for each link. One that leaves a LAN costs nothing and constrains nothing, and gets `outOfLan`. */
  column(read: (link: Link) => number, outOfLan: number): Float64Array {
    const { links, nodes, graph } = this;
    return Float64Array.from(links, (link, at) => (nodes[graph.tail[at]!]!.kind === 'network' ? outOfLan : read(link)));
  }

  capacity(): Float64Array {
    return this.column(capacityOf, 0);
  }

  /** What the routers say is taken, as a priority sees it. */
  reserved(priority: number): Float64Array {
    return this.column((link) => Math.max(0, capacityOf(link) - (headroomOf(link, priority) ?? Infinity)), 0);
  }

  unreserved(priority: number): Float64Array {
    return this.column((link) => link.unreservedBandwidth?.[priority] ?? 0, Infinity);
  }

  routeOf(linkIds: string[]): number[] {
    return linkIds.flatMap((id) => this.linkNumbers.get(id) ?? []);
  }

  idsOf(route: readonly number[]): string[] {
    return route.map((link) => this.links[link]!.id);
  }

  labelOf(link: number): string {
    return `${this.nameOf(this.links[link]!.from)} → ${this.nameOf(this.links[link]!.to)}`;
  }

  nameOf(nodeId: string): string {
    return this.snapshot.nodes.get(nodeId)?.name ?? nodeId;
  }
}

function capacityOf(link: Link): number {
  return link.reservableBandwidth ?? link.maxBandwidth ?? link.unreservedBandwidth?.[0] ?? 0;
}
