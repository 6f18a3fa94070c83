// From the advertisements of a prefix to ranked offers in scopes.
import { Distances, type Hop, hopsFrom } from '../../algorithms/forwarding.js';
import { localIdOf } from '../ted/directory.js';
import type { Node, Prefix } from '../ted/model.js';
import { igpOf, scopeKey } from '../ted/scope.js';
import type { Snapshot } from '../ted/snapshot.js';
import { isIpv6 } from '../wire/address.js';
import { type Advertised, advertisersOf, holds, hostPrefix, isOnlyDescribed } from './advertisers.js';
import { Borders } from './borders.js';
import { FIRST_FLEX_ALGORITHM } from './flex-algorithm.js';
import { offerOf, type PrefixOffer } from './preference.js';
import { type Elements, instanceOf, type RoutingPlane, scopesFor, type SpfScope } from './scopes.js';

/** An OSPF route from outside, which is reached through its boundary router or its forwarding address. */
export interface External {
  node: number;
  prefix: Prefix;
  instance: string;
  metric: number;
  /** Of a Type 7 LSA. */
  nssa?: number;
}

export interface Offers {
  internal: PrefixOffer[];
  external: External[];
}

/** The offers of one algorithm, each prefix's worked out when it is first asked for. */
export class OfferBook {
  readonly distances: Distances;
  private readonly known = new Map<string, Offers>();
  private readonly borders: Borders;

  constructor(
    readonly snapshot: Snapshot,
    readonly elements: Elements,
    readonly plane: RoutingPlane,
  ) {
    this.distances = new Distances(plane);
    this.borders = new Borders(snapshot, elements, plane, this.distances.fromFew);
  }

  /** `text` is a prefix, or the id of a router that advertises no address of its own. */
  of(text: string): Offers {
    let offers = this.known.get(text);
    if (offers) return offers;
    const router = this.snapshot.nodes.get(text);
    const advertised = router ? [] : advertisersOf(this.snapshot, text).filter(({ prefix }) => !prefix.asBoundary);
    const stated = router ? this.routerOffers(router, text) : advertised.flatMap((each) => this.stated(each));
    const internal = [
      ...this.borders.summarised(this.borders.withLeaksTold(stated), router !== undefined),
      ...this.borders.attachedBits(text),
    ];
    offers = { internal, external: advertised.flatMap((each) => this.externalOf(each)) };
    if (internal.length + offers.external.length > 0) this.known.set(text, offers);
    return offers;
  }

  /** RFC 2328 section 16.4.1: a way through another area is preferred to one through the backbone, whatever they cost. */
  toBoundaryRouter(node: number): PrefixOffer[] {
    const router = this.elements.nodes[node]!;
    const key = `boundary ${router.id}`;
    if (!this.known.has(key)) {
      const text = hostPrefix(localIdOf(router));
      const summaries = advertisersOf(this.snapshot, text).filter(({ prefix }) => prefix.kind === 'inter-area');
      // BGP-LS and released documents do not tell a Type 4 summary from the router's loopback.
      const told = summaries.some(({ prefix }) => prefix.asBoundary)
        ? summaries.filter(({ prefix }) => prefix.asBoundary)
        : summaries;
      const stated = [...this.routerOffers(router, text), ...told.flatMap((each) => this.stated(each))];
      const internal = this.borders.summarised(stated, false).flatMap((offer) => {
        const { isStub, isBackbone, igp } = this.plane.scopes[offer.scope]!;
        return isStub || igp === 'isis' ? [] : { ...offer, rank: offer.isOrigin ? +isBackbone : 2 };
      });
      this.known.set(key, { internal, external: [] });
    }
    return this.known.get(key)!.internal;
  }

  /** The router's hops to a neighbour across the attached network. */
  hopsOnto(router: number, neighbor: number, network: string): Hop[] {
    const isAcross = ({ arc, lanArc = arc, node }: Hop): boolean => {
      const { remoteAddress, remoteIpv6Address } = (this.elements.links[arc] && this.elements.links[lanArc]) ?? {};
      return (
        node === neighbor && [remoteAddress, remoteIpv6Address].some((address) => address && holds(network, address))
      );
    };
    return hopsFrom(this.plane, router).filter(isAcross);
  }

  /** What this advertisement alone offers. */
  stated({ node, prefix }: Advertised): PrefixOffer[] {
    const index = this.elements.numbering.nodeIndex.get(node.id)!;
    return this.scopesOfPrefix(node, index, prefix).flatMap((scope) => {
      const isOspfExternal = scope.igp !== 'isis' && (prefix.kind === 'external' || prefix.kind === 'nssa');
      const metric = isOspfExternal ? undefined : this.metricOf(prefix, scope, index);
      return metric === undefined ? [] : offerOf(this.plane, scope, index, prefix, metric);
    });
  }

  private routerOffers(router: Node, text: string): PrefixOffer[] {
    const node = this.elements.numbering.nodeIndex.get(router.id)!;
    const prefix: Prefix = { prefix: text, kind: 'intra-area', metric: 0 };
    return this.plane.scopes
      .filter(({ members }) => members[node])
      .map((scope) => offerOf(this.plane, scope, node, prefix, 0));
  }

  /** RFC 9350 section 13.1: with the M flag, a route from another area or from outside needs a metric of the algorithm. */
  private metricOf(
    { kind, metric = 0, algorithm, algorithmMetrics }: Prefix,
    scope: SpfScope | undefined,
    node: number,
  ): number | undefined {
    const own = this.plane.algorithm;
    if (algorithm !== undefined && algorithm >= FIRST_FLEX_ALGORITHM && algorithm !== own) return undefined;
    if (own === 0 || !scope) return metric;
    const definition = scope.definitions![node];
    if (!definition?.usesPrefixMetrics || kind === 'intra-area' || algorithm === own) return definition && metric;
    return algorithmMetrics?.find((each) => each.algorithm === own)?.metric;
  }

  private scopesOfPrefix(router: Node, node: number, prefix: Prefix): SpfScope[] {
    const { scopes, byKey } = this.plane;
    const named = scopes[byKey.get(scopeKey(prefix)) ?? -1];
    if (
      prefix.protocol !== undefined ||
      (prefix.area !== undefined && named?.members[node] && (named.igp === 'isis' || !isIpv6(prefix.prefix)))
    )
      return named ? [named] : [];
    if (
      prefix.area !== undefined &&
      !isOnlyDescribed(router) &&
      !isIpv6(prefix.prefix) &&
      router.protocols?.includes('ospfv2')
    )
      return [];
    // A prefix that is only implied, or that a document gives loosely, is in whichever of the router's scopes fit.
    const fits = ({ members, name: { area } }: SpfScope): boolean =>
      members[node] === 1 && (area === undefined || prefix.area === undefined || area === prefix.area);
    const ofFamily = scopesFor(this.plane, isIpv6(prefix.prefix) ? 6 : 4).filter(fits);
    return ofFamily.length > 0 || !isOnlyDescribed(router) ? ofFamily : scopes.filter(fits);
  }

  private externalOf({ node: router, prefix }: Advertised): External[] {
    if ((prefix.kind !== 'external' && prefix.kind !== 'nssa') || igpOf(prefix) === 'isis') return [];
    const node = this.elements.numbering.nodeIndex.get(router.id)!;
    const homes = this.scopesOfPrefix(router, node, prefix);
    const home = prefix.protocol === undefined ? homes.find(({ igp }) => igp !== 'isis') : homes[0];
    if (prefix.protocol === undefined && !home && homes.length > 0) return [];
    const instance = home?.instance ?? instanceOf(prefix);
    const metric = this.metricOf(
      prefix,
      home ?? this.plane.scopes.find((scope) => scope.instance === instance && scope.members[node]),
      node,
    );
    if (metric === undefined || (prefix.kind === 'nssa' && !home)) return [];
    return [
      { node, prefix, instance, metric, nssa: prefix.kind === 'nssa' ? this.plane.scopes.indexOf(home!) : undefined },
    ];
  }
}
