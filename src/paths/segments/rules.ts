// Segment routing for requests. sids.ts says which SIDs a request may use. This file compiles them for the searches that
// force one path, and table.ts for those that spread (`ecmp`), which problem.ts poses. describe.ts writes either down.
import { hopsFrom } from '../../../algorithms/forwarding.js';
import type { SegmentRules } from '../../../algorithms/paths/segments.js';
import { advertisersOf } from '../../routing/advertisers.js';
import { nodeSidOf } from '../../routing/labels.js';
import { offersForLabel } from '../../routing/plain-offers.js';
import type { Routing } from '../../routing/routing.js';
import type { Node } from '../../ted/model.js';
import { adjacencySidOf, type RoutedSid, routedSidsOf, type SidWish } from './sids.js';

export interface Claim {
  owners: number[];
  /** It stands for more than one prefix or algorithm. */
  isClash: boolean;
}

/** Who advertises each SID of a router. An index means the same throughout a domain, whatever its algorithm. */
export function claimsOf(nodes: (Node | undefined)[], wish: SidWish): (router: Node, sid: RoutedSid) => Claim {
  const claims = new Map<string, Claim & { meaning: string }>();
  const keyOf = ({ domain }: Node, { index, end }: Partial<RoutedSid>): string => `${end?.sid ?? index} ${domain}`;
  nodes.forEach((router, node) => {
    for (const sid of wish.srv6 ? routedSidsOf(router, wish) : (router?.segmentRouting?.prefixSids ?? [])) {
      const [key, meaning] = [keyOf(router!, sid), `${sid.prefix} ${('algorithm' in sid && sid.algorithm) || 0}`];
      const claim = claims.get(key) ?? { owners: [], isClash: false, meaning };
      if (claim.owners.at(-1) !== node) claim.owners.push(node);
      claim.isClash ||= claim.meaning !== meaning;
      claims.set(key, claim);
    }
  });
  return (router, sid) => claims.get(keyOf(router, sid))!;
}

/** The SID that stands for the router. */
export const ownSidOf = (router: Node | undefined, wish: SidWish): RoutedSid | undefined =>
  routedSidsOf(router, wish).find(({ isNode }) => isNode);

/** Any IPv6 router forwards an SRv6 SID. */
function srgbSizeOf(node: Node | undefined, { srv6 }: SidWish): number {
  if (node?.kind === 'network') return Infinity;
  return srv6 ? 1 : (node?.segmentRouting?.srgb ?? []).reduce((sum, { size }) => sum + size, 0);
}

export function compileSegmentRules(routing: Routing, asked: SidWish): SegmentRules {
  const { nodes, links, snapshot } = routing;
  const { algorithm, family: wanted = 4, srv6 } = asked;
  const book = routing.book(algorithm);
  const { graph, isLan, scopes } = book.plane;
  // A network that has SIDs of one family alone carries both over them.
  const family = srv6 || nodes.some((node) => nodeSidOf(node, { algorithm, family: wanted })) ? wanted : undefined;
  const wish = { ...asked, family };
  const claimOf = claimsOf(nodes, wish);
  const rules: SegmentRules = {
    plane: { graph, isLan, scopes: scopes.map(({ weight, noTransit }) => ({ weight, noTransit })) },
    family,
    routesAdjacencies: srv6,
    hasAdjacencySid: new Uint8Array(graph.arcCount),
    lanCrossings: new Set(),
    sidIndex: new Float64Array(graph.nodeCount).fill(-1),
    sidScope: new Int32Array(graph.nodeCount).fill(-1),
    contested: new Map(),
    srgbSize: Float64Array.from(nodes, (node) => srgbSizeOf(node, wish)),
  };
  nodes.forEach((router, node) => {
    if (router?.kind !== 'router') return;
    for (const { arc, lanArc, node: next } of hopsFrom(book.plane, node)) {
      const [link, neighbor] = [links[arc], lanArc === undefined ? undefined : nodes[next]?.id];
      if (!link || adjacencySidOf(router, link, neighbor, wish) === undefined) continue;
      rules.hasAdjacencySid[arc] = 1;
      if (lanArc !== undefined) rules.lanCrossings.add(arc * graph.arcCount + lanArc);
    }

    // RFC 9488 section 5: a node SID counts as protected.
    const sid = wish.protection === 'forbidden' ? undefined : ownSidOf(router, wish);
    // One that two routers claim, as anycast or by mistake, leads to neither for sure.
    if (!sid || claimOf(router, sid).owners.length > 1) return;
    const offers = advertisersOf(snapshot, sid.prefix).flatMap((advertised) =>
      advertised.prefix.asBoundary ? [] : book.stated(advertised),
    );
    const own = offers.filter((offer) => offer.node === node && offer.prefix.kind !== 'inter-area');
    const rivals = offers.filter(({ rank }) => own.some((offer) => rank <= offer.rank));
    if (own.length === 0) return;
    rules.sidIndex[node] = sid.index;
    if (rivals.length === 1) rules.sidScope[node] = own[0]!.scope;
    else rules.contested.set(node, offersForLabel(book, sid.prefix, [node]));
  });
  return rules;
}
