// What the routers advertise of segment routing, in the terms of the searches.
import { hopsFrom, type Offer } from '../../algorithms/forwarding.js';
import type { SegmentRules } from '../../algorithms/paths/segments.js';
import { advertisersOf } from '../routing/advertisers.js';
import { adjacencyLabelOf, nodeSidOf, type SidChoice } from '../routing/labels.js';
import type { Routing } from '../routing/routing.js';
import { canonicalAddress, isIpv6 } from '../wire/address.js';
import type { PathRequest } from './request.js';

/** An IPv6 destination gets IPv6 SIDs. */
export function sidChoiceOf({ to }: PathRequest): SidChoice {
  return { family: isIpv6(to) && canonicalAddress(to) !== undefined ? 6 : 4 };
}

export function compileSegmentRules(routing: Routing, { algorithm, family: wanted = 4 }: SidChoice): SegmentRules {
  const { nodes, links, snapshot } = routing;
  const book = routing.book(algorithm);
  const { graph, isLan, scopes } = book.plane;
  // A network that has SIDs of one family alone carries both over them.
  const family = nodes.some((node) => nodeSidOf(node, { algorithm, family: wanted })) ? wanted : undefined;

  // An index that two routers of a domain claim, as anycast or by mistake, leads to neither for sure.
  const claims = new Map<string, number>();
  for (const node of nodes) {
    for (const index of new Set(node?.segmentRouting?.prefixSids?.map((sid) => `${sid.index} ${node.domain}`)))
      claims.set(index, (claims.get(index) ?? 0) + 1);
  }
  const rules: SegmentRules = {
    plane: { graph, isLan, scopes: scopes.map(({ weight, noTransit }) => ({ weight, noTransit })) },
    family,
    hasAdjacencySid: new Uint8Array(graph.arcCount),
    lanCrossings: new Set(),
    sidIndex: new Float64Array(graph.nodeCount).fill(-1),
    sidScope: new Int32Array(graph.nodeCount).fill(-1),
    contested: new Map(),
    srgbSize: Float64Array.from(nodes, (node) =>
      node?.kind === 'network' ? Infinity : (node?.segmentRouting?.srgb ?? []).reduce((sum, { size }) => sum + size, 0),
    ),
  };
  nodes.forEach((router, node) => {
    if (router?.kind !== 'router') return;
    for (const { arc, lanArc, node: next } of hopsFrom(book.plane, node)) {
      const link = links[arc];
      if (
        !link?.adjacencySids ||
        adjacencyLabelOf(router, link, lanArc === undefined ? undefined : nodes[next]?.id, family) === undefined
      )
        continue;
      rules.hasAdjacencySid[arc] = 1;
      if (lanArc !== undefined) rules.lanCrossings.add(arc * graph.arcCount + lanArc);
    }

    const sid = nodeSidOf(router, { algorithm, family });
    if (!sid || claims.get(`${sid.index} ${router.domain}`) !== 1) return;
    const offers = advertisersOf(snapshot, sid.prefix).flatMap((advertised) =>
      advertised.prefix.asBoundary ? [] : book.stated(advertised),
    );
    const own = offers.filter((offer) => offer.node === node && offer.prefix.kind !== 'inter-area');
    const rivals = offers.filter(({ rank }) => own.some((offer) => rank <= offer.rank));
    if (own.length === 0) return;
    rules.sidIndex[node] = sid.index!;
    if (rivals.length === 1) return void (rules.sidScope[node] = own[0]!.scope);
    const plain = (offer: Offer): Offer => {
      const { scope, rank, metric, ignoredBy } = offer;
      return { scope, node: offer.node, rank, metric, ignoredBy, isOrigin: offer.isOrigin || offer.node === node };
    };
    rules.contested.set(
      node,
      book
        .of(sid.prefix)
        .internal.filter((offer) => offer.node !== node || offer.prefix.kind !== 'inter-area')
        .map(plain),
    );
  });
  return rules;
}
