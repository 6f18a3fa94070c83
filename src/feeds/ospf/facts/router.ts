// All that one router's LSAs say of it.
import type { NodeFacts } from '../../../ted/facts.js';
import type { Node, Prefix, SegmentRouting } from '../../../ted/model.js';
import type { NodeScope } from '../../../ted/scope.js';
import type { FlexAlgorithmDefinition, Locator } from '../../../ted/segment-routing.js';
import { BASE_MSD, depthsOf } from '../../te/depths.js';
import { distinctDefinitions } from '../../te/flex-algorithm.js';
import { srv6Of } from '../../te/srv6.js';
import { isLive, type StoredLsa } from '../lsdb.js';
import { scopeOf } from '../lsa/header.js';
import type { InformationBody, LabelRange, LocatorBody, PrefixesBody, RouterBody, TeBody } from '../lsa/model.js';
import { areaName } from './keys.js';
import type { Lan } from './lan.js';
import { type AreaLinks, linksOf, type SourcedLink, teFact } from './links.js';
import { isHost, localAddressesOf, prefixesOf, prefixSidsOf, withExtensions } from './prefixes.js';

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
/** RFC 9513 sections 6 and 7.1. */
const [ANYCAST, INTRA_AREA_LOCATOR] = [0x80, 1];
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

/** `lsas` may hold flushed ones; at least one must be live. */
export function routerFacts(
  id: string,
  lsas: StoredLsa[],
  context: RouterContext,
): NodeFacts & { links: SourcedLink[] } {
  const live = lsas.filter(isLive);
  // One pass, since flatMap and filter over all LSAs of every router are a large part of taking in a network.
  const byKind = new Map<StoredLsa['body']['kind'], StoredLsa[]>();
  const areaIds: number[] = [];
  const prefixes: Prefix[] = [];
  for (const lsa of live) {
    const { body, header, place } = lsa;
    if (!byKind.get(body.kind)?.push(lsa)) byKind.set(body.kind, [lsa]);
    if (!areaIds.includes(place.areaId) && scopeOf(header.type, context.version) !== 'as') areaIds.push(place.areaId);
    if (body.kind !== 'te') for (const prefix of prefixesOf(lsa)) prefixes.push(prefix);
  }
  const ofKind = (kind: StoredLsa['body']['kind']): StoredLsa[] => byKind.get(kind) ?? [];
  const bodies = <T>(kind: StoredLsa['body']['kind']): T[] => ofKind(kind).map(({ body }) => body as T);
  const routers = bodies<RouterBody>('router');
  const te = bodies<TeBody>('te').filter((body) => body.routerAddress ?? body.routerIpv6Address ?? body.nodeAttribute);
  // RFC 8665 section 3.2: the one with area scope counts first.
  const isAreaWide = ({ header }: StoredLsa): number => +(scopeOf(header.type, context.version) === 'area');
  const information = ofKind('router-information')
    .toSorted((a, b) => isAreaWide(b) - isAreaWide(a))
    .map(({ body }) => body as InformationBody);
  const prefixLists = bodies<PrefixesBody>(context.version === 2 ? 'extended-prefix' : 'intra-area-prefix');

  const taps = context.lans.filter(({ isTap }) => isTap).map(({ facts }) => facts);
  const byArea = areaIds.sort((a, b) => a - b).map((areaId) => linksOf(areaLinks(areaId, lsas, context)));
  let links = ([] as SourcedLink[]).concat(...byArea);
  if (context.hidden.size > 0)
    links = links.filter(({ to }) => !context.hidden.has(to) && !taps.some(({ key }) => key === to));
  const adjacencies = links.filter(({ igpMetric, reason }) => igpMetric !== undefined && !reason);
  for (const link of bodies<TeBody>('inter-as-te').flatMap((body) => body.links ?? [])) {
    const far = link.remoteAsbr ?? link.remoteIpv6Asbr;
    if (far !== undefined && link.remoteAs !== undefined) links.push(teFact(link, context.routerAt(far), undefined));
  }

  const teAddresses = te
    .flatMap(({ routerAddress, routerIpv6Address }) => routerAddress ?? routerIpv6Address ?? [])
    .filter((address) => address !== '0.0.0.0');
  const nodeAddresses = te.flatMap(({ nodeAttribute: node }) =>
    node ? [...(node.ipv4 ?? []), ...(node.ipv6 ?? []).map(({ prefix }) => prefix)] : [],
  );
  const addresses = [
    ...teAddresses,
    ...nodeAddresses.filter(isHost).map((prefix) => prefix.split('/')[0]!),
    ...prefixLists.flatMap(localAddressesOf),
  ];
  const flags = routers.reduce((all, router) => all | router.flags, 0);
  const capabilities =
    information.find((body) => body.capabilities)?.capabilities?.flatMap((bit) => CAPABILITIES[bit] ?? []) ?? [];
  if (flags & BORDER_ROUTER) capabilities.push('area-border');
  if (flags & AS_BOUNDARY_ROUTER) capabilities.push('as-boundary');
  const withTe = adjacencies.filter(({ teMetric }) => teMetric !== undefined);

  const scopes = ofKind('router').flatMap((lsa) => scopeOfRouterLsa(lsa, context));
  const node: NodeFacts['node'] = {
    id,
    kind: 'router',
    name: information.find(({ hostname }) => hostname)?.hostname,
    addresses: [...new Set(addresses)],
    areas: areaIds.map(areaName),
    capabilities,
    overloaded: (scopes.length > 0 && scopes.every(({ overloaded }) => overloaded)) || undefined,
    scopes: particular(scopes),
    stubRouter: (adjacencies.length > 0 && adjacencies.every(({ igpMetric }) => igpMetric === 0xffff)) || undefined,
    restarting:
      byKind.has('grace') ||
      (withTe.length > 0 &&
        withTe.every(
          ({ teMetric, unreservedBandwidth }) => teMetric === 0xffffffff && unreservedBandwidth?.[0] === 0,
        )) ||
      undefined,
    segmentRouting: segmentRoutingOf(information, prefixLists, definitionsOf(ofKind('router-information'), context)),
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

/** RFC 9350 section 5.2: one with area scope counts before one with AS scope, and one with link scope not at all. */
function definitionsOf(lsas: StoredLsa[], { version }: RouterContext): FlexAlgorithmDefinition[] | undefined {
  const all = lsas.flatMap(({ body, header, place }): FlexAlgorithmDefinition[] => {
    if (body.kind !== 'router-information' || !body.definitions || scopeOf(header.type, version) === 'link') return [];
    const area = scopeOf(header.type, version) === 'area' ? areaName(place.areaId) : undefined;
    return body.definitions.map((definition) => ({ ...definition, protocol: `ospfv${version}`, area }));
  });
  return distinctDefinitions([...all.filter(({ area }) => area), ...all.filter(({ area }) => !area)], false);
}

function ownLocators({ locators = [] }: LocatorBody): Locator[] {
  return locators
    .filter(({ routeType }) => routeType === INTRA_AREA_LOCATOR)
    .map(({ prefix, algorithm, options = 0, endSids }) => ({
      prefix,
      algorithm: algorithm || undefined,
      anycast: (options & ANYCAST) !== 0 || undefined,
      sids: endSids,
    }));
}

function segmentRoutingOf(
  information: InformationBody[],
  prefixLists: PrefixesBody[],
  definitions: FlexAlgorithmDefinition[] | undefined,
): SegmentRouting | undefined {
  const first = <K extends keyof InformationBody>(key: K): InformationBody[K] | undefined =>
    information.find((body) => body[key])?.[key];
  const ranges = (list: LabelRange[] | undefined): SegmentRouting['srgb'] =>
    list?.map(({ start, size }) => ({ start, size }));
  // RFC 7684 section 2.1: where two LSAs have one prefix, that with the lower opaque ID counts.
  const seen = new Set<string>();
  const prefixSids = prefixLists
    .flatMap(prefixSidsOf)
    .filter(({ prefix, algorithm }) => !seen.has(`${prefix} ${algorithm}`) && seen.add(`${prefix} ${algorithm}`));
  if (!first('srgb') && !first('msds') && !first('algorithms') && !definitions && prefixSids.length === 0)
    return undefined;
  // FRR sends its one depth under the reserved type 0.
  const msd =
    first('msds')?.find(({ type }) => type === BASE_MSD) ??
    first('msds')?.find(({ type, value }) => type === 0 && value > 0);
  return {
    srgb: ranges(first('srgb')),
    srlb: ranges(first('srlb')),
    algorithms: first('algorithms')?.filter((algorithm) => algorithm !== 255),
    msd: msd?.value,
    prefixSids,
    definitions,
  };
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
