// The link-state routes that describe one node of the TED (RFC 9552 section 5, RFC 9085).
import { createHash } from 'node:crypto';
import { isIPv4 } from 'node:net';
import { MAX_LINK_METRIC } from '../isis/facts/links.js';
import type { Link, Node, Prefix, PrefixSid, Protocol } from '../../ted/model.js';
import { igpOf, isOverloadedIn, type Scope as TedScope, scopeKey } from '../../ted/scope.js';
import { isUsable, type Snapshot } from '../../ted/snapshot.js';
import { addressBytes, canonicalAddress, isIpv6 } from '../../wire/address.js';
import { toHex } from '../../wire/tlv.js';
import { isIsis, type LinkDescriptor, type Nlri, type NodeDescriptor, PROTOCOL_ID } from './codec/nlri.js';
import { IGP_OF } from './facts.js';
import { ROUTE_TYPES } from '../te/route-types.js';
import type { LinkRoute, NodeRoute, PrefixRoute, Route } from './codec/route.js';

export interface Originator {
  asn: number;
  /** The BGP-LS Instance-ID. */
  instanceId: number;
}

/** Where a route belongs: a node has a Node NLRI in each scope of its links and prefixes. */
interface Scope {
  protocolId: number;
  area?: string;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
/** A topology document can hold any text there. */
const hasAddress = ({ sid }: { sid: string }): boolean => isIpv6(canonicalAddress(sid) ?? '');
const notImported = (protocols: Protocol[] = ['document']): Protocol[] => protocols.filter((it) => it !== 'bgp-ls');

/** What was imported is not exported again, and what cannot be reached is withdrawn (section 5.9). */
function isExported(node: Node | undefined): node is Node {
  return node !== undefined && node.reachable && notImported(node.protocols).length > 0;
}

/** `links` are those that leave the node. */
export function* routesOf(snapshot: Snapshot, node: Node, links: Link[], originator: Originator): Generator<Route> {
  if (!isExported(node)) return;
  const exported = links.filter(
    (link) => isUsable(link) && notImported(link.protocols).length > 0 && isExported(snapshot.nodes.get(link.to)),
  );
  const scopes = new Map<string, Scope>();
  const heading = (scope: Scope): Pick<Nlri, 'protocolId' | 'instance' | 'local'> => {
    const local = describeNode(node, scope, originator);
    return { protocolId: scope.protocolId, instance: String(originator.instanceId), local };
  };
  function* enter(scope: Scope): Generator<NodeRoute> {
    const name = `${scope.protocolId} ${scope.area}`;
    if (scopes.has(name)) return;
    scopes.set(name, scope);
    yield { kind: 'node', ...heading(scope), attribute: nodeAttribute(node, scope) };
  }

  for (const link of exported) {
    const hasTwin = (): boolean =>
      exported.some((other) => other !== link && other.to === link.to && other.localAddress === link.localAddress);
    const protocol = notImported(link.protocols)[0]!;
    // Each level, area and topology of the link's first protocol has a route of its own.
    const listed = link.scopes?.filter((each) => igpOf(each) === igpOf(link.scopes![0]!)) ?? [];
    for (const { area, topology, igpMetric } of listed.length > 0 ? listed : [{ ...link, topology: undefined }]) {
      const scope = scopeOf(protocol, area);
      const remote = describeNode(snapshot.nodes.get(link.to)!, scope, originator);
      yield* enter(scope);
      yield {
        kind: 'link',
        ...heading(scope),
        topology,
        remote,
        ...linkContent(snapshot, { ...link, igpMetric }, scope, hasTwin),
      };
    }
  }
  for (const [prefix, sids] of prefixesOf(snapshot, node, exported)) {
    const scope = scopeOf(protocolOfPrefix(node, prefix), prefix.area);
    // An AS-external prefix belongs to no area, and needs no node there.
    if (scope.area !== undefined || prefix.kind !== 'external') yield* enter(scope);
    yield { kind: 'prefix', ...heading(scope), topology: prefix.topology, ...prefixContent(node, prefix, sids, scope) };
    const locator =
      prefix.kind === 'intra-area' ? node.srv6?.locators?.find((each) => each.prefix === prefix.prefix) : undefined;
    for (const { sid, behavior, structure } of locator?.sids?.filter(hasAddress) ?? [])
      yield {
        kind: 'srv6-sid',
        ...heading(scope),
        topology: prefix.topology,
        sid,
        attribute: { behavior, structure, algorithm: locator!.algorithm },
      };
  }
  if (scopes.size === 0) yield* enter(scopeOf(notImported(node.protocols)[0]!, node.areas?.[0]));
}

function scopeOf(protocol: Protocol, area: string | undefined): Scope {
  if (protocol === 'isis')
    return { protocolId: PROTOCOL_ID[area?.startsWith('level-1') ? 'isisLevel1' : 'isisLevel2'] };
  const protocolId = protocol === 'ospfv2' || protocol === 'ospfv3' ? PROTOCOL_ID[protocol] : PROTOCOL_ID.static;
  return { protocolId, area: area !== undefined && isIPv4(area) ? area : undefined };
}

function describeNode(node: Node, { protocolId, area }: Scope, { asn }: Originator): NodeDescriptor {
  return { asn, area, routerId: routerIdOf(node, protocolId) };
}

/** The TED keeps no designated router, so a LAN gets a stand-in from its id, as does a router with no address. */
function routerIdOf(node: Node, protocolId: number): string {
  const standIn = (bytes: number): string => digest(node.id).toString('hex', 0, bytes);
  if (node.kind === 'network') return isIsis(protocolId) ? `${standIn(6)}01` : standIn(8);
  if (isIsis(protocolId))
    return /^([\da-f]{4}\.){2}[\da-f]{4}$/.test(node.systemId ?? '') ? node.systemId!.replaceAll('.', '') : standIn(6);
  if (isIPv4(node.id)) return toHex(addressBytes(node.id));
  return standIn(protocolId === PROTOCOL_ID.static ? 6 : 4);
}

function nodeAttribute(node: Node, { protocolId, area }: Scope): NodeRoute['attribute'] {
  if (node.kind === 'network') return {};
  const { srgb, srlb, algorithms, msd, definitions } = node.segmentRouting ?? {};
  const scope: TedScope = {
    domain: node.domain,
    protocol: IGP_OF[protocolId],
    area: isIsis(protocolId) ? `level-${protocolId}` : area,
  };
  const attached = node.scopes?.some((each) => each.attached && scopeKey(each) === scopeKey(scope));
  const hasAddressId = isIPv4(node.id);
  const overloaded = protocolId === PROTOCOL_ID.ospfv3 ? { v6: true } : { overload: true };
  return {
    flags: isOverloadedIn(node, scope) ? { ...overloaded, attached } : attached ? { attached } : undefined,
    name: node.name ?? (hasAddressId || node.id === node.systemId ? undefined : node.id),
    routerIds: teRouterIdsOf(node, protocolId),
    srgb,
    srlb,
    algorithms,
    msd,
    definitions: definitions?.filter((each) => (each.area ?? scope.area) === scope.area),
    srv6: node.srv6 && true,
    srv6Depths: node.srv6?.msd,
  };
}

/** Section 5.3.1. An IS-IS router that is known by its system ID has no IPv4 one: those addresses are its interfaces'. */
function teRouterIdsOf({ id, kind, systemId, addresses = [] }: Node, protocolId: number): string[] {
  if (kind === 'network') return [];
  if (id === systemId) return addresses.filter(isIpv6);
  return [...new Set([...(isIPv4(id) && isIsis(protocolId) ? [id] : []), ...addresses])];
}

/** Section 5.2.2: global addresses name a link where it has them, and its identifiers where it has not. */
function linkContent(snapshot: Snapshot, link: Link, { protocolId }: Scope, hasTwin: () => boolean) {
  const global = (...addresses: (string | undefined)[]): string[] =>
    addresses.filter((address) => address !== undefined).filter((address) => !/^fe[89ab].:/.test(address));
  const local = global(link.localAddress, link.localIpv6Address);
  const remote = global(link.remoteAddress, link.remoteIpv6Address);
  const descriptor: LinkDescriptor = {
    localIpv4Address: local.find(isIPv4),
    remoteIpv4Address: remote.find(isIPv4),
    localIpv6Address: local.find(isIpv6),
    remoteIpv6Address: remote.find(isIpv6),
  };
  const { localId, remoteId, igpMetric, applicationAttributes, msd, shuttingDown } = link;
  const withRouterId = <T extends { neighbor?: string }>(sid: T): T[] => {
    if (sid.neighbor === undefined) return [sid];
    const neighbor = snapshot.nodes.get(sid.neighbor);
    return neighbor ? [{ ...sid, neighbor: routerIdOf(neighbor, protocolId) }] : [];
  };
  const [near, far] = [snapshot.nodes.get(link.from)!, snapshot.nodes.get(link.to)!];
  const attribute: LinkRoute['attribute'] = {
    te: link,
    routerIds: teRouterIdsOf(near, protocolId).slice(0, 1),
    remoteRouterIds: teRouterIdsOf(far, protocolId).slice(0, 1),
    igpMetric: igpMetric ?? (isIsis(protocolId) && near.kind === 'router' ? MAX_LINK_METRIC : undefined),
    // RFC 9294 section 4: BGP-LS has no L flag, and repeats the attributes that it refers to.
    applicationAttributes: applicationAttributes?.map((set) => (set.legacy ? { ...link, ...set } : set)),
    adjacencySids: link.adjacencySids?.flatMap(withRouterId),
    srv6Sids: link.srv6Sids?.filter(hasAddress).flatMap(withRouterId),
    msd,
    shuttingDown,
  };

  // Unnumbered links can all borrow one address; without any identifier, parallel links would share one NLRI.
  if (localId !== undefined && (local.length === 0 || hasTwin()))
    return { ...descriptor, localId, remoteId, attribute };
  if (local.length + remote.length > 0 || !hasTwin())
    return { ...descriptor, attribute: { ...attribute, localId, remoteId } };
  const standIn = (id: string | undefined): number => (id === undefined ? 0 : digest(id).readUInt32BE());
  return { localId: standIn(link.id), remoteId: standIn(link.reverse), attribute };
}

/** Every prefix with its SIDs. A SID needs a prefix route, even where the node does not list that prefix. */
function* prefixesOf(snapshot: Snapshot, node: Node, exported: Link[]): Generator<[Prefix, PrefixSid[]]> {
  const sids = new Map<string, PrefixSid[]>();
  for (const sid of node.segmentRouting?.prefixSids ?? []) sids.set(sid.prefix, [...(sids.get(sid.prefix) ?? []), sid]);
  const unlisted = new Set([...sids.keys(), ...(node.srv6?.locators?.map(({ prefix }) => prefix) ?? [])]);
  const ownAreas = new Set(exported.map(({ area }) => area));
  for (const prefix of snapshot.prefixesOf(node.id)) {
    // A border router that we both hear and import has prefixes of areas that we only import.
    const isImported = node.protocols?.includes('bgp-ls') && prefix.area !== undefined && !ownAreas.has(prefix.area);
    if (isImported || prefix.asBoundary || !isPrefix(prefix.prefix)) continue;
    const isOwn = prefix.kind === 'intra-area';
    if (isOwn) unlisted.delete(prefix.prefix);
    yield [
      prefix,
      (isOwn ? sids.get(prefix.prefix) : prefix.sids?.map((sid) => ({ ...sid, prefix: prefix.prefix }))) ?? [],
    ];
  }
  const area = exported[0]?.area;
  for (const prefix of unlisted)
    if (isPrefix(prefix)) yield [{ prefix, kind: 'intra-area', area }, sids.get(prefix) ?? []];
}

/** A topology document can hold any text there. */
function isPrefix(text: string): boolean {
  const [, address = '', length] = /^(.+)\/(\d+)$/.exec(text) ?? [];
  return canonicalAddress(address) !== undefined && Number(length) <= (isIpv6(address) ? 128 : 32);
}

/** The TED unites a router's prefixes over its protocols; the family and the form of the area tell them apart again. */
function protocolOfPrefix(node: Node, { prefix, area }: Prefix): Protocol {
  const protocols = notImported(node.protocols);
  const isLevel = area?.startsWith('level') ?? false;
  const likely = isLevel ? 'isis' : isIpv6(prefix) ? 'ospfv3' : 'ospfv2';
  return protocols.includes(likely) ? likely : protocols[0]!;
}

function prefixContent(
  node: Node,
  prefix: Prefix,
  sids: PrefixSid[],
  { protocolId }: Scope,
): Pick<PrefixRoute, 'prefix' | 'routeType' | 'attribute'> {
  const { kind, externalType = 2, metric, forwardingAddress } = prefix;
  const own = node.srv6?.locators?.find((each) => each.prefix === prefix.prefix);
  const algorithm = own ? (own.algorithm ?? 0) : prefix.algorithm;
  const locator = algorithm === undefined ? undefined : { algorithm, metric: metric ?? 0 };
  const attribute = {
    metric,
    forwardingAddress,
    sids,
    algorithmMetrics: prefix.algorithmMetrics,
    locator,
    anycast: own?.anycast,
  };
  if (isIsis(protocolId)) {
    return {
      prefix: prefix.prefix,
      // Only level 1 has prefixes from above (section 5.3.3.1).
      attribute: {
        ...attribute,
        [protocolId === PROTOCOL_ID.isisLevel1 ? 'down' : 'readvertised']: kind === 'inter-area' || prefix.down,
        external: kind === 'external',
      },
    };
  }
  const index = ROUTE_TYPES.findIndex(
    (type) => type.kind === kind && (type.externalType ?? externalType) === externalType,
  );
  return { prefix: prefix.prefix, routeType: index + 1, attribute };
}
