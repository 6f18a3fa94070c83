// Planning for traffic that the IGP routes. Start here.
//
// This file puts what src/routing says in the terms of algorithms/traffic, and traffic.ts sends demands along it and
// through the SR policies that exist. estimate.ts infers demands from loads. policies.ts and metrics.ts each plan a
// lower peak; both report what traffic.ts makes of their plan, and not what their search believed.
import type { Hop } from '../../../algorithms/forwarding.js';
import { Hops } from '../../../algorithms/traffic/hops.js';
import type { FlatIgp } from '../../../algorithms/traffic/loads.js';
import { CairnError } from '../../base/errors.js';
import { type Routing, routingOf } from '../../routing/routing.js';
import type { Link } from '../../ted/model.js';
import { scopeKey, scopesOf } from '../../ted/scope.js';
import type { NumberedNetwork } from '../network.js';

/** Each destination's hops, and its place in a search, take about 40 bytes for each link. */
const MAX_DESTINATIONS_TIMES_LINKS = 20_000_000;

export class IgpRoutes {
  readonly routing: Routing;
  private readonly known = new Map<string, Hops>();
  private readonly barred = new Map<number | string, Uint8Array>();
  /** From the routing's numbers to the network's, and back. */
  private readonly arcs: number[];
  private readonly nodes: number[];
  private readonly routingNodes: number[];

  /** `snapshot` may be the network's own with links failed or metrics changed. Numbers stay the network's. */
  constructor(
    readonly network: NumberedNetwork,
    readonly snapshot = network.snapshot,
  ) {
    const { numbering } = (this.routing = routingOf(snapshot));
    this.arcs = numbering.links.map(({ id }) => network.linkNumbers.get(id) ?? -1);
    this.nodes = numbering.nodeIds.map((id) => network.nodeNumbers.get(id) ?? -1);
    this.routingNodes = network.nodes.map(({ id }) => numbering.nodeIndex.get(id)!);
  }

  /** Towards a router, or a prefix as its SID is routed. */
  hopsTo(destination: string, algorithm = 0): Hops {
    const key = `${algorithm} ${destination}`;
    let hops = this.known.get(key);
    if (hops) return hops;
    const { nodes, links } = this.network;
    const most = Math.floor(MAX_DESTINATIONS_TIMES_LINKS / links.length);
    if (this.known.size >= most) {
      throw new CairnError('too-large', `the traffic has over ${most} destinations, the limit for this network`);
    }
    const forwarding = this.routing.towards(destination, { algorithm });
    const renumbered = ({ arc, lanArc, node }: Hop): Hop => ({
      arc: this.arcs[arc]!,
      lanArc: lanArc === undefined ? undefined : this.arcs[lanArc],
      node: this.nodes[node]!,
    });
    const isRouter = (node: number): boolean => nodes[node]!.kind === 'router';
    hops = new Hops(nodes.length, {
      nextHops: (node) => (isRouter(node) ? forwarding.nextHops(this.routingNodes[node]!).map(renumbered) : []),
      delivers: (node) => isRouter(node) && forwarding.delivers(this.routingNodes[node]!),
    });
    this.known.set(key, hops);
    return hops;
  }

  /** The network as one graph of shortest paths. `isExact` where that is all that its routers do. */
  flat(): FlatIgp & { isExact: boolean } {
    const { graph, nodes, links } = this.network;
    const scope = this.routing.flat();
    const metricOf = (link: Link): number =>
      scope
        ? scope.weight[this.routing.numbering.arcOf(link.id)]!
        : Math.min(...scopesOf(link).map(({ igpMetric }) => igpMetric ?? Infinity));
    const isLan = Uint8Array.from(nodes, ({ kind }) => +(kind === 'network'));
    const hasFreeLinks = links.some((link, arc) => !isLan[graph.tail[arc]!] && metricOf(link) === 0);
    return {
      graph,
      isLan,
      weight: this.network.column((link) => Math.max(1, metricOf(link)) || Infinity, 0),
      noTransit: Uint8Array.from(nodes, (node, at) => scope?.noTransit[this.routingNodes[at]!] ?? +!!node.overloaded),
      barredFor: scope ? undefined : (target) => this.barredFor(target),
      isExact: scope !== undefined && !hasFreeLinks,
    };
  }

  /** A router keeps to the area or level of its present route, whatever the metrics. Its other links are barred. */
  private barredFor(target: number): Uint8Array {
    const { barred, routing } = this;
    if (barred.has(target)) return barred.get(target)!;
    const { nodes, links, graph } = this.network;
    const forwarding = routing.towards(nodes[target]!.id);
    const keysOf = (link: Link): string[] => scopesOf(link).map(scopeKey);
    const inUse = nodes.map(({ kind }, node) =>
      kind === 'router'
        ? forwarding.nextHops(this.routingNodes[node]!).flatMap(({ arc }) => keysOf(routing.links[arc]!))
        : [],
    );
    const flags = Uint8Array.from(links, (link, arc) => {
      const keys = inUse[graph.tail[arc]!]!;
      return +(keys.length > 0 && !keysOf(link).some((key) => keys.includes(key)));
    });
    const shared = barred.get(flags.join('')) ?? flags;
    barred.set(flags.join(''), shared).set(target, shared);
    return shared;
  }
}
