// What border routers pass between areas and levels: summaries, leaked routes and the attached bit.
import { bestOffers, type Measure } from '../../algorithms/forwarding.js';
import type { Node, Prefix } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { DEFAULT_ROUTE, holds, isOnlyDescribed, ownAddressesOf } from './advertisers.js';
import { ATTACHED_RANK, backboneOf, offerOf, type PrefixOffer } from './preference.js';
import { type Elements, type RoutingPlane, scopesFor, type SpfScope } from './scopes.js';

export class Borders {
  private readonly borders = new Map<string, number[]>();
  private readonly summarisedInto = new Map<number, Set<string | undefined>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly elements: Elements,
    private readonly plane: RoutingPlane,
    private readonly measure: Measure,
  ) {}

  /** Few routers mark what they leak into level 2 (RFC 7794), so it looks like their own. Its metric gives it away. */
  withLeaksTold(offers: PrefixOffer[]): PrefixOffer[] {
    const { scopes } = this.plane;
    const inLevel1 = offers.filter(
      ({ scope, isOrigin }) => isOrigin && scopes[scope]!.igp === 'isis' && !scopes[scope]!.isBackbone,
    );
    if (inLevel1.length === 0) return offers;
    return offers.map((offer) => {
      const { node, scope, metric, prefix } = offer;
      if (!offer.isOrigin || scopes[scope]!.igp !== 'isis' || inLevel1.some((other) => other.node === node))
        return offer;
      if (!inLevel1.some((other) => scopes[other.scope]!.members[node]) || this.isAttachedTo(node, prefix.prefix))
        return offer;
      const mayBeLeak = this.snapshot.isHypothetical || bestOffers(this.measure, node, inLevel1).cost <= metric;
      return mayBeLeak ? { ...offer, isOrigin: false } : offer;
    });
  }

  private isAttachedTo(node: number, prefix: string): boolean {
    const { firstOut } = this.plane.graph;
    const interfaces = this.elements.links
      .slice(firstOut[node], firstOut[node + 1])
      .flatMap((link) => [link?.localAddress, link?.localIpv6Address]);
    return [...interfaces, ...ownAddressesOf(this.elements.nodes[node]!)].some(
      (address) => address && holds(prefix, address),
    );
  }

  /** RFC 1195 section 3.10.1. A router in level 2 has no use for the bit. An overloaded one that sets it is followed, as FRR does. */
  attachedBits(text: string): PrefixOffer[] {
    const family = ([4, 6] as const).find((each) => DEFAULT_ROUTE[each] === text);
    if (!family || this.plane.algorithm !== 0) return [];
    return scopesFor(this.plane, family).flatMap((scope) => {
      if (scope.igp !== 'isis' || scope.isBackbone) return [];
      const implied = this.bordersOf(scope).filter((node) => scope.members[node] && this.summarisesUnseen(node));
      const prefix: Prefix = { prefix: text, kind: 'inter-area', metric: 0, area: scope.name.area };
      const [rank, ignoredBy] = [ATTACHED_RANK, backboneOf(this.plane, scope)?.members];
      return [...scope.attached, ...implied].map((node) => ({
        ...offerOf(this.plane, scope, node, prefix, 0),
        rank,
        ignoredBy,
      }));
    });
  }

  /**
   * What border routers say of a prefix is taken as it stands, since only they know their ranges and filters. After
   * what-if changes, and where a document lists no summaries, it is worked out: into the backbone first, then out of it.
   */
  summarised(stated: PrefixOffer[], isUnlisted: boolean): PrefixOffer[] {
    const { scopes } = this.plane;
    const text = stated[0]?.prefix.prefix;
    if (scopes.length < 2 || text === undefined || text.endsWith('/0')) return stated;
    let offers = stated;
    for (const scope of [
      ...scopes.filter(({ isBackbone }) => isBackbone),
      ...scopes.filter(({ isBackbone }) => !isBackbone),
    ]) {
      const isSource = (offer: PrefixOffer): boolean => {
        const from = scopes[offer.scope]!;
        if (from === scope || from.instance !== scope.instance) return false;
        return (
          from.isBackbone ||
          offer.isOrigin ||
          (from.igp === 'isis' && offer.prefix.kind === 'external' && !offer.prefix.down)
        );
      };
      const sources = offers.filter(isSource);
      for (const node of sources.length > 0 ? this.bordersOf(scope) : []) {
        const said = offers.find((offer) => offer.node === node && scopes[offer.scope] === scope);
        if (!scope.members[node] || said?.isOrigin || said?.prefix.kind === 'external') continue;
        const mayImply = scope.igp !== 'isis' || scope.isBackbone;
        // RFC 2328 section 12.4.3: a router that a failure cuts off from part of its area summarises that part too.
        const isCutOffPart =
          scope.igp !== 'isis' &&
          this.areasSummarisedBy(node).has(scope.name.area) &&
          offers.some((offer) => offer.isOrigin && scopes[offer.scope] === scope);
        const isDerived =
          (mayImply && (isUnlisted || this.summarisesUnseen(node))) ||
          (this.snapshot.isHypothetical && (said || isCutOffPart));
        if (!isDerived) continue;
        const local = offers.filter((offer) => offer.isOrigin && scopes[offer.scope] === scope);
        const { best, cost } = bestOffers(
          this.measure,
          node,
          scope.isBackbone && scope.igp === 'isis' ? sources : [...sources, ...local],
        );
        offers = offers.filter((offer) => offer !== said);
        const prefix: Prefix = {
          ...said?.prefix,
          prefix: text,
          kind: 'inter-area',
          metric: cost,
          area: scope.name.area,
        };
        if (best.some(isSource)) offers.push(offerOf(this.plane, scope, node, prefix, cost));
      }
    }
    return offers;
  }

  /** The routers that are, or before the changes were, in the backbone and in another area. */
  private bordersOf(scope: SpfScope): number[] {
    if (!this.borders.has(scope.instance)) {
      const backbone = backboneOf(this.plane, scope);
      const isBorder = (node: Node | undefined, index: number): boolean =>
        node?.kind === 'router' &&
        (node.areas?.length ?? 2) > 1 &&
        (backbone?.members[index] === 1 || (this.snapshot.isHypothetical && node.areas !== undefined));
      this.borders.set(
        scope.instance,
        this.elements.nodes.flatMap((node, index) => (isBorder(node, index) ? index : [])),
      );
    }
    return this.borders.get(scope.instance)!;
  }

  private summarisesUnseen(node: number): boolean {
    return isOnlyDescribed(this.elements.nodes[node]!) && this.areasSummarisedBy(node).size === 0;
  }

  private areasSummarisedBy(node: number): Set<string | undefined> {
    if (!this.summarisedInto.has(node)) {
      const prefixes = this.snapshot.prefixesOf(this.elements.nodes[node]!.id);
      const summaries = prefixes.filter(({ kind, prefix }) => kind === 'inter-area' && !prefix.endsWith('/0'));
      this.summarisedInto.set(node, new Set(summaries.map(({ area }) => area)));
    }
    return this.summarisedInto.get(node)!;
  }
}
