// All that one router's LSAs say of it.
import type { NodeFacts } from '../../../ted/facts.js';
import type { Node, Prefix } from '../../../ted/model.js';
import type { NodeScope } from '../../../ted/scope.js';
import { depthsOf } from '../../te/depths.js';
import { srv6Of } from '../../te/srv6.js';
import { isLive, type StoredLsa } from '../lsdb.js';
import { scopeOf } from '../lsa/header.js';
import type { InformationBody, LocatorBody, PrefixesBody, RouterBody, TeBody } from '../lsa/model.js';
import { areaName } from './keys.js';
import type { Lan } from './lan.js';
import { type AreaLinks, linksOf, type SourcedLink, teFact } from './links.js';
import { isHost, localAddressesOf, prefixesOf, withExtensions } from './prefixes.js';
import { definitionsOf, ownLocators, segmentRoutingOf } from './segment-routing.js';

/** RFC 7770 section 2.4, by bit number. */
const CAPABILITIES = [
  'graceful-restart',
  'graceful-restart-helper',
  'stub-router',
  'traffic-engineering',
  'point-to-point-over-lan',
  'experimental-te',
];
/** The E option, which is clear in stub areas and NSSAs. */
const EXTERNAL_ROUTING = 0x02;
const [BORDER_ROUTER, AS_BOUNDARY_ROUTER] = [1, 2];
/** OSPFv3's R and V6 bits (RFC 5340 appendix A.2). V6 counts only for IPv6 unicast (RFC 5838 section 2.2). */
const forwardingBitsOf = (instanceId: number): number => (instanceId < 32 ? 0x11 : 0x10);

export interface RouterContext {
  version: 2 | 3;
  instanceId: number;
  /** The router that has this ID or TE router address. */
  routerAt: (address: string) => string;
  /** The listener's router IDs. */
  hidden: ReadonlySet<string>;
  lans: Lan[];
  /** A capture may lack a router LSA that exists. */
  isPartial: boolean;
}

type Kind = StoredLsa['body']['kind'];

/** `lsas` may hold flushed ones; at least one must be live. */
export function routerFacts(
  id: string,
  lsas: StoredLsa[],
  context: RouterContext,
): NodeFacts & { links: SourcedLink[] } {
  const live = lsas.filter(isLive);
  const { byKind, areaIds, prefixes } = survey(live, context);
  const ofKind = (kind: Kind): StoredLsa[] => byKind.get(kind) ?? [];
  const bodies = <T>(kind: Kind): T[] => bodiesOf(ofKind(kind));
  const information = areaWideFirst(ofKind('router-information'), context);
  const prefixLists = bodies<PrefixesBody>(context.version === 2 ? 'extended-prefix' : 'intra-area-prefix');
  const taps = context.lans.filter(({ isTap }) => isTap).map(({ facts }) => facts);
  const links = linksInAreas(areaIds, lsas, taps, context);
  const { stubRouter, isDrained } = reluctanceOf(links);
  if (byKind.has('inter-as-te')) links.push(...interAsLinks(bodies('inter-as-te'), context));
  const { teAddresses, nodeAddresses } = addressesIn(ofKind('te'));
  const addresses = teAddresses.concat(nodeAddresses, prefixLists.flatMap(localAddressesOf));

  const scopes = ofKind('router').flatMap((lsa) => scopeOfRouterLsa(lsa, context));
  const node: NodeFacts['node'] = {
    id,
    kind: 'router',
    name: information.find(({ hostname }) => hostname)?.hostname,
    addresses: [...new Set(addresses)],
    areas: areaIds.map(areaName),
    capabilities: capabilitiesOf(information, bodies('router')),
    overloaded: (scopes.length > 0 && scopes.every(({ overloaded }) => overloaded)) || undefined,
    scopes: particular(scopes),
    stubRouter,
    restarting: byKind.has('grace') || isDrained || undefined,
    segmentRouting: segmentRoutingOf(
      information,
      prefixLists,
      definitionsOf(ofKind('router-information'), context.version),
    ),
    srv6:
      context.version === 3
        ? srv6Of(
            bodies<LocatorBody>('srv6-locator').flatMap(ownLocators),
            depthsOf(information.find(({ msds }) => msds)?.msds).srv6Depths,
          )
        : undefined,
    prefixes: distinct([...withExtensions(prefixes, live), ...taps.flatMap(({ node }) => node.prefixes ?? [])]),
    faults: faultsOf(links),
  };
  return { key: id, node, identities: [...new Set(teAddresses)], links };
}

/** One pass, since flatMap and filter over all LSAs of every router are a large part of taking in a network. */
function survey(live: StoredLsa[], { version }: RouterContext) {
  const byKind = new Map<Kind, StoredLsa[]>();
  const areaIds: number[] = [];
  const prefixes: Prefix[] = [];
  for (const lsa of live) {
    const { body, header, place } = lsa;
    if (!byKind.get(body.kind)?.push(lsa)) byKind.set(body.kind, [lsa]);
    if (!areaIds.includes(place.areaId) && scopeOf(header.type, version) !== 'as') areaIds.push(place.areaId);
    if (body.kind !== 'te') for (const prefix of prefixesOf(lsa)) prefixes.push(prefix);
  }
  return { byKind, areaIds: areaIds.sort((a, b) => a - b), prefixes };
}

const bodiesOf = <T>(lsas: StoredLsa[]): T[] => lsas.map(({ body }) => body as T);

/** RFC 8665 section 3.2: the one with area scope counts first. */
function areaWideFirst(lsas: StoredLsa[], { version }: RouterContext): InformationBody[] {
  const isAreaWide = ({ header }: StoredLsa): number => +(scopeOf(header.type, version) === 'area');
  return bodiesOf(lsas.length < 2 ? lsas : lsas.toSorted((a, b) => isAreaWide(b) - isAreaWide(a)));
}

function linksInAreas(areaIds: number[], lsas: StoredLsa[], taps: NodeFacts[], context: RouterContext): SourcedLink[] {
  const { hidden } = context;
  const links = ([] as SourcedLink[]).concat(...areaIds.map((areaId) => linksOf(areaLinks(areaId, lsas, context))));
  return hidden.size > 0 ? links.filter(({ to }) => !hidden.has(to) && !taps.some(({ key }) => key === to)) : links;
}

function interAsLinks(bodies: TeBody[], context: RouterContext): SourcedLink[] {
  return bodies
    .flatMap((body) => body.links ?? [])
    .flatMap((link) => {
      const far = link.remoteAsbr ?? link.remoteIpv6Asbr;
      return far !== undefined && link.remoteAs !== undefined ? teFact(link, context.routerAt(far), undefined) : [];
    });
}

/** How a router asks to be spared: by its IGP metrics (RFC 6987), or by its TE figures as it restarts (RFC 4203 section 2). */
function reluctanceOf(links: SourcedLink[]): { stubRouter: true | undefined; isDrained: boolean } {
  const adjacencies = links.filter(({ igpMetric, reason }) => igpMetric !== undefined && !reason);
  const withTe = adjacencies.filter(({ teMetric }) => teMetric !== undefined);
  return {
    stubRouter: (adjacencies.length > 0 && adjacencies.every(({ igpMetric }) => igpMetric === 0xffff)) || undefined,
    isDrained:
      withTe.length > 0 &&
      withTe.every(({ teMetric, unreservedBandwidth }) => teMetric === 0xffffffff && unreservedBandwidth?.[0] === 0),
  };
}

function addressesIn(teLsas: StoredLsa[]): { teAddresses: string[]; nodeAddresses: string[] } {
  const [teAddresses, nodeAddresses]: [string[], string[]] = [[], []];
  for (const lsa of teLsas) {
    const { routerAddress, routerIpv6Address, nodeAttribute: node } = lsa.body as TeBody;
    const address = routerAddress ?? routerIpv6Address;
    if (address !== undefined && address !== '0.0.0.0') teAddresses.push(address);
    if (!node) continue;
    for (const prefix of [...(node.ipv4 ?? []), ...(node.ipv6 ?? []).map(({ prefix }) => prefix)])
      if (isHost(prefix)) nodeAddresses.push(prefix.split('/')[0]!);
  }
  return { teAddresses, nodeAddresses };
}

function capabilitiesOf(information: InformationBody[], routers: RouterBody[]): string[] {
  const flags = routers.reduce((all, router) => all | router.flags, 0);
  const capabilities =
    information.find((body) => body.capabilities)?.capabilities?.flatMap((bit) => CAPABILITIES[bit] ?? []) ?? [];
  if (flags & BORDER_ROUTER) capabilities.push('area-border');
  if (flags & AS_BOUNDARY_ROUTER) capabilities.push('as-boundary');
  return capabilities;
}

function scopeOfRouterLsa({ body, header, place }: StoredLsa, { instanceId }: RouterContext): NodeScope[] {
  if (body.kind !== 'router') return [];
  const overloaded = (body.options !== undefined && (~body.options & forwardingBitsOf(instanceId)) !== 0) || undefined;
  const stub =
    (place.areaId !== 0 && !((body.options ?? header.options ?? EXTERNAL_ROUTING) & EXTERNAL_ROUTING)) || undefined;
  return [{ area: areaName(place.areaId), overloaded, stub }];
}

/** Those that say more than the node's own `overloaded`. */
function particular(scopes: NodeScope[]): NodeScope[] | undefined {
  const isEverywhere = scopes.every(({ overloaded }) => overloaded);
  const telling = scopes.filter(({ overloaded, stub }) => stub || (overloaded && !isEverywhere));
  return telling.length > 0 ? telling : undefined;
}

function areaLinks(areaId: number, lsas: StoredLsa[], { version, isPartial }: RouterContext): AreaLinks {
  const links: AreaLinks = { areaId, adjacencies: [], extensions: [], teLinks: [], teStandsIn: isPartial };
  let hasPlainRouterLsa = false;
  for (const lsa of lsas) {
    const { body, header, place } = lsa;
    if (place.areaId !== areaId || scopeOf(header.type, version) !== 'area') continue;
    if (body.kind === 'router') links.teStandsIn = false;
    if (!isLive(lsa) || !('links' in body)) continue;
    if (body.kind === 'router' && !body.extended) hasPlainRouterLsa = true;
    if (body.kind === 'te') links.teLinks.push(...(body.links ?? []));
    else if (body.kind === 'router' && !body.extended) links.adjacencies.push(...(body.links ?? []));
    else if (body.kind === 'router' || body.kind === 'extended-link') links.extensions.push(...(body.links ?? []));
  }
  // RFC 8362 section 6: extended router LSAs give the topology in full mode, and only add to it in sparse mode.
  if (version === 3 && !hasPlainRouterLsa) links.adjacencies = links.extensions;
  return links;
}

/** Of a prefix that is listed twice, the lower metric counts. */
function distinct(prefixes: Prefix[]): Prefix[] {
  if (prefixes.length < 2) return prefixes;
  const best = new Map<string, Prefix>();
  for (const prefix of prefixes) {
    const key = `${prefix.prefix} ${prefix.kind} ${prefix.area} ${prefix.asBoundary}`;
    if (prefix.metric! <= (best.get(key)?.metric ?? Infinity)) best.set(key, prefix);
  }
  return [...best.values()];
}

function faultsOf(links: SourcedLink[]): Node['faults'] {
  let faults: Node['faults'];
  for (const { parts, to } of links) {
    for (const part of parts) {
      if (!part?.invalidBandwidths) continue;
      const message = `the link to ${to} has a NaN, negative or infinite ${part.invalidBandwidths.join(' and ')}`;
      (faults ??= []).push({ code: 'invalid-bandwidth', message });
    }
  }
  return faults;
}
