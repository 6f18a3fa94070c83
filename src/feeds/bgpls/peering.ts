// BGP peerings (RFC 9086) as inter-AS links, with their SIDs as adjacency SIDs.
import type { LinkFact, NodeFacts } from '../../ted/facts.js';
import type { AdjacencySid } from '../../ted/model.js';
import type { NodeDescriptor } from './codec/nlri.js';
import type { LinkRoute, Route } from './codec/route.js';
import { keyOf, linkFactOf } from './facts.js';

/** A BGP Identifier is unique within its AS alone (section 4.2). */
export function speakerKeyOf({ routerId, asn = 0 }: NodeDescriptor): string {
  return `${keyOf(routerId)}-AS${asn}`;
}

/**
 * Both ends of every peering. A neighbour AS rarely tells us of its own side, and a route exists only while its session is
 * up, so one end's word makes a link; the way back then has no SID and no attributes.
 */
export function peeringFactsOf(routes: Route[]): NodeFacts[] {
  const speakers = new Map<string, NodeFacts>();
  const speakerOf = (descriptor: NodeDescriptor): NodeFacts => {
    const [key, id] = [speakerKeyOf(descriptor), keyOf(descriptor.routerId)];
    if (!speakers.has(key))
      speakers.set(key, { key, as: descriptor.asn, node: { id, kind: 'router' }, identities: [id], links: [] });
    return speakers.get(key)!;
  };
  const pairKey = (a: NodeDescriptor, b: NodeDescriptor): string => `${speakerKeyOf(a)} ${speakerKeyOf(b)}`;
  const peerings = new Map<string, LinkRoute[]>();
  for (const route of routes) {
    const { node, identities } = speakerOf(route.local);
    if (route.kind !== 'node' && route.kind !== 'link') continue;
    // The IGP knows it by its TE router ID, which need not be its BGP Identifier.
    identities.push(...(route.attribute.routerIds ?? []).filter((id) => !identities.includes(id)));
    if (route.kind === 'node') node.name ??= route.attribute.name;
    else if (!peerings.get(pairKey(route.local, route.remote))?.push(route))
      peerings.set(pairKey(route.local, route.remote), [route]);
  }
  for (const parallel of peerings.values()) {
    const { local, remote } = parallel[0]!;
    const [near, far, links] = [speakerOf(local), speakerOf(remote), wiresOf(parallel)];
    near.links.push(...links);
    if (!peerings.has(pairKey(remote, local))) far.links.push(...links.map((link) => wayBack(link, near)));
  }
  return [...speakers.values()];
}

/** A session is a link, unless PeerAdj routes name the links that it runs over (section 5.2). */
function wiresOf(routes: LinkRoute[]): LinkFact[] {
  const isAdjacency = ({ attribute }: LinkRoute): boolean =>
    attribute.peeringSids?.some(({ kind }) => kind === 'adjacency') ?? false;
  const [adjacencies, sessions] = [
    routes.filter(isAdjacency).map(peeringLinkOf),
    routes.filter((it) => !isAdjacency(it)).map(peeringLinkOf),
  ];
  const sharesAddress = (a: LinkFact) => (b: LinkFact) =>
    a.localAddress !== undefined && a.localAddress === b.localAddress;
  const underMultihop = adjacencies.filter((link) => !sessions.some(sharesAddress(link)));
  const ownLinks = sessions.filter((session) => {
    const direct = adjacencies.filter(sharesAddress(session));
    const carriers = direct.length > 0 ? direct : underMultihop;
    const sids = session.adjacencySids?.map((sid) => (carriers.length > 1 ? { ...sid, group: true } : sid)) ?? [];
    for (const link of carriers) link.adjacencySids!.push(...sids);
    return carriers.length === 0;
  });
  return [...adjacencies, ...ownLinks];
}

export function peeringLinkOf(route: LinkRoute): LinkFact {
  const adjacencySids = route.attribute.peeringSids?.map(({ kind, ...sid }): AdjacencySid =>
    kind === 'set' ? { ...sid, group: true } : sid,
  );
  const { remote } = route;
  return { ...linkFactOf(route), to: speakerKeyOf(remote), remoteAs: remote.asn ?? 0, adjacencySids };
}

function wayBack(link: LinkFact, { key, as = 0 }: NodeFacts): LinkFact {
  return {
    to: key,
    remoteAs: as,
    localAddress: link.remoteAddress,
    remoteAddress: link.localAddress,
    localIpv6Address: link.remoteIpv6Address,
    remoteIpv6Address: link.localIpv6Address,
    localId: link.remoteId,
    remoteId: link.localId,
  };
}
