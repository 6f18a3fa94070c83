// What one node's link-state routes tell the TED.
import { MAX_LINK_METRIC } from '../isis/facts/links.js';
import type { LinkFact, NodeFacts } from '../../ted/facts.js';
import type { Prefix, SegmentRouting } from '../../ted/model.js';
import { type Igp, IPV6_TOPOLOGY, type NodeScope } from '../../ted/scope.js';
import type { Srv6 } from '../../ted/segment-routing.js';
import { distinctDefinitions } from '../te/flex-algorithm.js';
import { srv6Of } from '../te/srv6.js';
import { isUnicast, joinTopologies } from '../te/topologies.js';
import { formatAddress, formatIpv4, isIpv6 } from '../../wire/address.js';
import { isIsis, type Nlri, PROTOCOL_ID } from './codec/nlri.js';
import { ROUTE_TYPES } from '../te/route-types.js';
import type { LinkRoute, NodeRoute, PrefixRoute, Route } from './codec/route.js';

export const IGP_OF: Partial<Record<number, Igp>> = {
  [PROTOCOL_ID.isisLevel1]: 'isis',
  [PROTOCOL_ID.isisLevel2]: 'isis',
  [PROTOCOL_ID.ospfv2]: 'ospfv2',
  [PROTOCOL_ID.ospfv3]: 'ospfv3',
};

/** MaxLinkMetric (RFC 6987 section 3). */
const MAX_OSPF_METRIC = 0xffff;

/** A hexadecimal IGP Router-ID as people write it: 10.0.0.1, 10.0.0.1-10.0.5.1, 0000.0000.0001, 0000.0000.0001.03. */
export function keyOf(routerId: string): string {
  if (routerId.length === 8) return formatIpv4(parseInt(routerId, 16));
  const bytes = Buffer.from(routerId, 'hex');
  if (bytes.length === 8) return `${bytes.subarray(0, 4).join('.')}-${bytes.subarray(4).join('.')}`;
  return bytes.length === 16 ? formatAddress(bytes).replaceAll(':', '-') : routerId.replace(/.{4}(?=.)/g, '$&.');
}

const isPseudonode = (routerId: string): boolean => routerId.length === 14 || routerId.length === 16;

function areaOf({ protocolId, local }: Nlri): string | undefined {
  return isIsis(protocolId) ? `level-${protocolId}` : local.area;
}

function distinct<T>(items: T[], keyOfItem: (item: T) => unknown = (item) => item): T[] | undefined {
  const seen = new Set<unknown>();
  const kept = items.filter((item) => !seen.has(keyOfItem(item)) && seen.add(keyOfItem(item)));
  return kept.length > 0 ? kept : undefined;
}

/** From all the routes of one node in one IGP instance; there is at least one. */
export function factsOf(routes: Route[]): NodeFacts {
  const { protocolId, local } = routes[0]!;
  const key = keyOf(local.routerId);
  const linkRoutes = routes.filter((route) => route.kind === 'link');
  const links = linkFacts(linkRoutes);
  const areas = distinct(routes.flatMap((route) => areaOf(route) ?? []));
  if (isPseudonode(local.routerId))
    return { key, node: { id: `lan-${key}`, kind: 'network', areas }, identities: [], links };

  const nodeRoutes = routes.filter((route) => route.kind === 'node');
  const prefixRoutes = routes.filter((route) => route.kind === 'prefix').filter(isUnicast);
  const addresses = distinct([...nodeRoutes, ...linkRoutes].flatMap(({ attribute }) => attribute.routerIds ?? []));
  const teRouterId = addresses?.find((address) => !isIpv6(address));
  const hasSystemId = local.routerId.length === 12;
  const isOspf = protocolId === PROTOCOL_ID.ospfv2 || protocolId === PROTOCOL_ID.ospfv3;
  const faults = linkRoutes.flatMap(invalidBandwidths);
  const id = (hasSystemId && teRouterId) || key;
  return {
    key,
    node: {
      id,
      kind: 'router',
      name: nodeRoutes.find(({ attribute }) => attribute.name)?.attribute.name,
      addresses: distinct([...(addresses ?? []), ...prefixRoutes.flatMap(loopbackOf)]),
      areas,
      systemId: hasSystemId && isIsis(protocolId) ? key : undefined,
      overloaded: (nodeRoutes.length > 0 && nodeRoutes.every(isOverloaded)) || undefined,
      scopes: distinct(nodeRoutes.flatMap((route) => scopesOf(route, nodeRoutes.every(isOverloaded), links))),
      stubRouter:
        (isOspf && links.length > 0 && links.every((link) => link.igpMetric === MAX_OSPF_METRIC)) || undefined,
      segmentRouting: segmentRoutingOf(nodeRoutes, prefixRoutes, isOspf ? [id, ...(addresses ?? [])] : []),
      srv6: locatorsOf(routes, nodeRoutes, prefixRoutes),
      prefixes: distinct(
        prefixRoutes.map(prefixOf),
        ({ prefix, kind, area, topology }) => `${prefix} ${kind} ${area} ${topology}`,
      ),
      faults: faults.length > 0 ? faults : undefined,
    },
    identities: teRouterId ? [id, teRouterId] : [id],
    links,
  };
}

/** A clear R-bit counts only beside a set V6-bit: a producer that relays no OSPFv3 options leaves both clear. */
function isOverloaded({ attribute: { flags } }: NodeRoute): boolean {
  return flags?.overload === true || (flags?.v6 === true && !flags.router);
}

/** A node has one set of flags for all the topologies of an area. */
function scopesOf(route: NodeRoute, isOverloadedEverywhere: boolean, links: LinkFact[]): NodeScope[] {
  const overloaded = (isOverloaded(route) && !isOverloadedEverywhere) || undefined;
  const attached = (route.protocolId === PROTOCOL_ID.isisLevel1 && route.attribute.flags?.attached) || undefined;
  const topologies = links.some((link) => link.topologies) ? [undefined, IPV6_TOPOLOGY] : [undefined];
  return overloaded || attached
    ? topologies.map((topology) => ({ area: areaOf(route), topology, overloaded, attached }))
    : [];
}

function invalidBandwidths(route: LinkRoute): NonNullable<NodeFacts['node']['faults']> {
  const { to } = linkFactOf(route);
  return (route.attribute.invalid ?? []).map((field) => ({
    code: 'invalid-bandwidth',
    message: `${field} of the link to ${to} is negative or no finite number`,
  }));
}

/** Several topologies and producers describe one fibre in NLRIs of their own, and it must never look like two. */
function linkFacts(routes: LinkRoute[]): LinkFact[] {
  const byNeighbor = new Map<string, LinkRoute[]>();
  for (const route of routes)
    if (!byNeighbor.get(route.remote.routerId)?.push(route)) byNeighbor.set(route.remote.routerId, [route]);
  const inTopology = (parallel: LinkRoute[], id: number | undefined): LinkFact[] => {
    const links = parallel.filter(({ topology }) => topology === id).map(linkFactOf);
    const identified = links.filter((link) => link.localAddress !== undefined || link.localId !== undefined);
    return (
      distinct(
        identified.length > 0 ? identified : links,
        ({ area, localAddress, localId }) => `${area} ${localAddress} ${localId}`,
      ) ?? []
    );
  };
  return [...byNeighbor.values()].flatMap((parallel) =>
    joinTopologies(inTopology(parallel, undefined), inTopology(parallel, IPV6_TOPOLOGY)),
  );
}

export function linkFactOf(route: LinkRoute): LinkFact {
  const [to, area] = [keyOf(route.remote.routerId), areaOf(route)];
  if (isPseudonode(route.local.routerId)) return { to, area };
  const { te, igpMetric, applicationAttributes, adjacencySids, msd, shuttingDown, localId, remoteId } = route.attribute;
  const link: LinkFact = {
    to,
    area,
    localAddress: route.localIpv4Address ?? route.localIpv6Address,
    remoteAddress: route.remoteIpv4Address ?? route.remoteIpv6Address,
    localIpv6Address: route.localIpv4Address && route.localIpv6Address,
    remoteIpv6Address: route.remoteIpv4Address && route.remoteIpv6Address,
    // An identifier of 0 is unknown (RFC 5307 section 1.1).
    localId: route.localId || localId || undefined,
    remoteId: route.remoteId || remoteId || undefined,
    igpMetric,
    applicationAttributes,
    adjacencySids: adjacencySids?.map((sid) => (sid.neighbor ? { ...sid, neighbor: keyOf(sid.neighbor) } : sid)),
    srv6Sids: route.attribute.srv6Sids?.map((sid) => (sid.neighbor ? { ...sid, neighbor: keyOf(sid.neighbor) } : sid)),
    msd,
    shuttingDown,
  };
  // A spread would give each link a shape of its own, which makes a large import many times slower.
  Object.assign(link, te);
  if (isIsis(route.protocolId) && igpMetric === MAX_LINK_METRIC)
    [link.igpMetric, link.teMetric] = [undefined, te.teMetric ?? igpMetric];
  return link;
}

function prefixOf(route: PrefixRoute): Prefix {
  const {
    locator,
    metric = locator?.metric,
    down = locator?.down,
    forwardingAddress,
    external,
    readvertised,
    algorithmMetrics,
  } = route.attribute;
  const isisKind = external ? 'external' : down || readvertised ? 'inter-area' : 'intra-area';
  const type = ROUTE_TYPES[(route.routeType ?? 0) - 1] ?? { kind: isisKind };
  const isRelayed = readvertised === true || type.kind === 'inter-area';
  const sids = route.attribute.sids?.flatMap(({ index, algorithm }) =>
    isRelayed && index !== undefined ? { index, algorithm } : [],
  );
  const { prefix, topology } = route;
  return {
    prefix,
    ...type,
    metric,
    area: areaOf(route),
    topology,
    forwardingAddress,
    down: (external && down) || undefined,
    algorithm: locator?.algorithm || undefined,
    algorithmMetrics,
    sids: sids?.length ? sids : undefined,
  };
}

const isOwn = (route: PrefixRoute): boolean => !route.attribute.readvertised && prefixOf(route).kind === 'intra-area';

function hostOf(prefix: string): string | undefined {
  const [address, length] = prefix.split('/') as [string, string];
  return length === (isIpv6(address) ? '128' : '32') ? address : undefined;
}

/** A host prefix with the N-flag is the router's address (RFC 7794 section 2.1). Where it has a SID, that says so. */
function loopbackOf(route: PrefixRoute): string | [] {
  const { node, sids } = route.attribute;
  return (node && !sids && isOwn(route) ? hostOf(route.prefix) : undefined) ?? [];
}

/** OSPF has the N-flag in a TLV that FRR 10.7 leaves out, so a SID for one of its `routerIds` is a node SID without it. */
function segmentRoutingOf(
  nodeRoutes: NodeRoute[],
  prefixRoutes: PrefixRoute[],
  routerIds: string[],
): SegmentRouting | undefined {
  const attributes = nodeRoutes.map(({ attribute }) => attribute);
  const { srgb, srlb, algorithms, msd } =
    attributes.find((it) => it.srgb) ?? attributes.find((it) => it.msd ?? it.algorithms) ?? {};
  // A SID that an area border router relays is not that router's own.
  const sids = prefixRoutes.filter(isOwn).flatMap(({ prefix, attribute }) => {
    const isRouterId = routerIds.includes(hostOf(prefix)!) && !attribute.anycast;
    return attribute.sids?.map((sid) => ({ prefix, ...sid, ...(isRouterId && { node: true }) })) ?? [];
  });
  const prefixSids = distinct(sids, ({ prefix, algorithm }) => `${prefix} ${algorithm}`);
  const definitions = distinctDefinitions(
    nodeRoutes.flatMap(
      (route) =>
        route.attribute.definitions?.map((each) => ({
          ...each,
          protocol: IGP_OF[route.protocolId],
          area: areaOf(route),
        })) ?? [],
    ),
    false,
  );
  const found = { srgb, srlb, algorithms, msd, prefixSids, definitions };
  return Object.values(found).some((value) => value !== undefined) ? found : undefined;
}

function locatorsOf(routes: Route[], nodeRoutes: NodeRoute[], prefixRoutes: PrefixRoute[]): Srv6 | undefined {
  const sids = routes.flatMap((route) =>
    route.kind === 'srv6-sid' && route.attribute.behavior !== undefined
      ? { sid: route.sid, behavior: route.attribute.behavior, structure: route.attribute.structure }
      : [],
  );
  const own = prefixRoutes.filter(
    (route) => route.attribute.locator && isIpv6(route.prefix) && prefixOf(route).kind === 'intra-area',
  );
  return srv6Of(
    own.map(({ prefix, attribute }) => ({
      prefix,
      algorithm: attribute.locator!.algorithm || undefined,
      anycast: attribute.anycast,
      sids,
    })),
    nodeRoutes.find(({ attribute }) => attribute.srv6Depths)?.attribute.srv6Depths,
  );
}
