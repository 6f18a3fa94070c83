// One router's route to one prefix: RFC 2328 section 16 with RFC 3101 and RFC 5340, and RFC 1195 section 3.10.
import { bestOffers, type Hop, hopsFrom, hopsTowards, type Measure } from '../../algorithms/forwarding.js';
import type { Prefix } from '../ted/model.js';
import { ownAddressesOf, prefixesHolding } from './advertisers.js';
import type { External, OfferBook } from './offers.js';
import { backboneOf, externalRank, type PrefixOffer } from './preference.js';

export interface Decision {
  /** The advertisement that it follows, and whose that is. */
  prefix: Prefix;
  advertiser: number;
  metric: number;
  rank: number;
  instance: string;
  /** Of an internal route. */
  scope?: number;
  hops: Hop[];
  /** Forwarding addresses on an attached network that belong to no router of the IGP. */
  gateways?: string[];
  /** The prefix is the router's own, or on a network that it is attached to. */
  isAttached?: boolean;
}

export class Decider {
  constructor(
    private readonly book: OfferBook,
    private readonly measure: Measure,
  ) {}

  decide(router: number, text: string): Decision | undefined {
    const { internal, external } = this.book.of(text);
    const inside = this.internalRoute(router, internal);
    const rivals = inside?.isAttached
      ? []
      : external.filter(({ prefix }) => externalRank(prefix) < (inside?.rank ?? Infinity));
    return (rivals.length > 0 && this.externalRoute(router, rivals)) || inside;
  }

  private internalRoute(router: number, offers: PrefixOffer[]): Decision | undefined {
    const { plane } = this.book;
    const from = ({ prefix, node, rank, scope }: PrefixOffer, metric: number, hops: Hop[]): Decision => ({
      prefix,
      advertiser: node,
      metric,
      rank,
      instance: plane.scopes[scope]!.instance,
      scope,
      hops,
    });
    for (const offer of offers) {
      const toLan = offer.isOrigin ? (offer.node === router ? 0 : this.costOntoLan(router, offer)) : undefined;
      if (toLan !== undefined) return { ...from(offer, toLan + offer.metric, []), isAttached: true };
    }
    // A router that summarises the prefix into an area has it from elsewhere, seen or not, or as a range of its own
    // (RFC 2328 section 16.2, step 3). What others summarise into that area is no way there.
    const isSummary = ({ prefix }: PrefixOffer): boolean => prefix.kind === 'inter-area';
    const told = offers.filter((offer) => offer.node === router && isSummary(offer)).map(({ scope }) => scope);
    const heeded =
      told.length > 0 ? offers.filter((offer) => !isSummary(offer) || !told.includes(offer.scope)) : offers;
    const { best, cost } = bestOffers(this.measure, router, heeded);
    if (!best[0]) return undefined;
    const scope = plane.scopes[best[0].scope]!;
    if (scope.igp === 'isis' || !scope.isBackbone)
      return from(best[0], cost, hopsTowards(plane, this.measure, router, best));
    // RFC 2328 section 16.3: a transit area may offer a shorter way than the backbone's.
    const inTransit = offers.filter((offer) => !offer.isOrigin && plane.scopes[offer.scope]!.isTransit);
    const shortcut = bestOffers(
      this.measure,
      router,
      inTransit.map((offer) => ({ ...offer, ignoredBy: undefined })),
    );
    const taken = [...(cost <= shortcut.cost ? best : []), ...(shortcut.cost <= cost ? shortcut.best : [])];
    return from(best[0], Math.min(cost, shortcut.cost), hopsTowards(plane, this.measure, router, taken));
  }

  private costOntoLan(router: number, { node, scope }: PrefixOffer): number | undefined {
    const { graph, isLan, scopes } = this.book.plane;
    for (let arc = graph.firstOut[router]!; isLan[node] && arc < graph.firstOut[router + 1]!; arc++)
      if (graph.head[arc] === node && scopes[scope]!.weight[arc]! >= 0) return scopes[scope]!.weight[arc];
    return undefined;
  }

  /** RFC 2328 section 16.4, step 6, with RFC1583Compatibility off, as in FRR and BIRD. */
  private externalRoute(router: number, externals: External[]): Decision | undefined {
    const routes = externals.flatMap((external) => {
      const way = external.node === router ? undefined : this.wayOut(router, external);
      if (!way) return [];
      const { prefix, metric } = external;
      const isType2 = prefix.externalType !== 1;
      const isThroughArea = way.prefix.kind === 'intra-area' && !this.book.plane.scopes[way.scope!]!.isBackbone;
      const order = [
        externalRank(prefix),
        +isType2,
        isType2 ? metric : 0,
        +!isThroughArea,
        way.metric + (isType2 ? 0 : metric),
      ];
      return [{ external, way, order, metric: isType2 ? metric : way.metric + metric }];
    });
    const compare = (a: number[], b: number[]): number => a.map((value, at) => value - b[at]!).find(Boolean) ?? 0;
    // RFC 3101 section 2.5, step 6e: of a Type 7 route and its translation, the first is installed.
    routes.sort(
      (a, b) => compare(a.order, b.order) || +(a.external.nssa === undefined) - +(b.external.nssa === undefined),
    );
    if (!routes[0]) return undefined;
    const { external, order, metric } = routes[0];
    const ways = routes.filter((route) => compare(route.order, order) === 0).map(({ way }) => way);
    const hops = new Map(ways.flatMap((way) => way.hops).map((hop) => [`${hop.arc} ${hop.lanArc}`, hop]));
    const gateways = [...new Set(ways.flatMap((way) => way.gateways ?? []))];
    const { prefix, node: advertiser, instance } = external;
    return { prefix, advertiser, metric, rank: order[0]!, instance, hops: [...hops.values()], gateways };
  }

  /** Steps 3 and 4: the boundary router must be reachable, and traffic goes to it or to the forwarding address. */
  private wayOut(router: number, { node, prefix, instance, nssa }: External): Decision | undefined {
    const { plane, elements } = this.book;
    const inInstance = ({ scope }: PrefixOffer): boolean => plane.scopes[scope]!.instance === instance;
    if (nssa !== undefined && prefix.prefix.endsWith('/0')) {
      // RFC 3101 section 2.5, step 3: a border router ignores the default of another, which has no P bit.
      const backbone = backboneOf(plane, plane.scopes[nssa]!);
      if (backbone?.members[router] && backbone.members[node]) return undefined;
    }
    const direct = {
      scope: nssa!,
      node,
      rank: 0,
      metric: 0,
      isOrigin: true,
      prefix: { ...prefix, kind: 'intra-area' as const },
    };
    const toBoundary = this.internalRoute(
      router,
      nssa === undefined ? this.book.toBoundaryRouter(node).filter(inInstance) : [direct],
    );
    const address = prefix.forwardingAddress;
    if (!toBoundary || address === undefined) return toBoundary;
    if (this.owns(router, address)) return undefined;
    const way = this.routeToAddress(router, address, inInstance);
    // RFC 3101 wants an intra-area route. FRR's border routers give addresses from other areas, and FRR takes them.
    if (nssa !== undefined && way?.scope !== nssa) return undefined;
    if (!way?.isAttached) return way;
    const arrivesThere = ({ arc, lanArc = arc }: Hop): boolean =>
      [elements.links[lanArc]?.remoteAddress, elements.links[lanArc]?.remoteIpv6Address].includes(address);
    const hops = hopsFrom(plane, router).filter(arrivesThere);
    return { ...way, hops, gateways: hops.length > 0 ? [] : [address] };
  }

  /** What it costs the router to reach the way out of an external route; Infinity where it cannot. */
  costOfWayOut(router: number, external: External): number {
    const address = external.prefix.forwardingAddress;
    const isHere = address === undefined ? external.node === router : this.owns(router, address);
    return isHere ? 0 : (this.wayOut(router, external)?.metric ?? Infinity);
  }

  routeToAddress(
    router: number,
    address: string,
    admits: (offer: PrefixOffer) => boolean = () => true,
  ): Decision | undefined {
    for (const text of prefixesHolding(address)) {
      const route = this.internalRoute(router, this.book.of(text).internal.filter(admits));
      if (route) return route;
    }
    return undefined;
  }

  owns(router: number, address: string): boolean {
    const { elements, plane } = this.book;
    const links = elements.links.slice(plane.graph.firstOut[router], plane.graph.firstOut[router + 1]);
    return (
      ownAddressesOf(elements.nodes[router]!).includes(address) ||
      links.some((link) => link?.localAddress === address || link?.localIpv6Address === address)
    );
  }
}
