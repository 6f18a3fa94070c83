// The routes that a router advertises, and the SIDs on them.
import type { Prefix, PrefixSid } from '../../../ted/model.js';
import { formatIpv4Prefix, parseIpv4 } from '../../../wire/address.js';
import { ROUTE_TYPES } from '../../te/route-types.js';
import type { StoredLsa } from '../lsdb.js';
import { type AdvertisedPrefix, LINK_TYPE, type PrefixesBody } from '../lsa/model.js';
import { areaName } from './keys.js';

/** RFC 2328 appendix B: the destination is unreachable. */
const LS_INFINITY = 0xffffff;
/** RFC 9513 section 7.1. */
const UNREACHABLE_LOCATOR = 0xffffffff;
/** OSPFv3's PrefixOptions (RFC 5340 appendix A.4.1.1, RFC 8362 section 3.1). */
const [NO_UNICAST, LOCAL_ADDRESS, V3_NODE] = [0x01, 0x02, 0x20];
/** RFC 7684 section 2.1. */
const [V2_NODE, INTRA_AREA_ROUTE] = [0x40, 1];
const EXTENDED_KINDS: Partial<Record<number, Prefix['kind']>> = { 3: 'inter-area', 5: 'external', 7: 'nssa' };
/** RFC 8665 section 5. */
const [NO_PHP, MAPPING_SERVER, EXPLICIT_NULL, IS_VALUE, IS_LOCAL] = [0x40, 0x20, 0x10, 0x08, 0x04];

export const isHost = (prefix: string): boolean => prefix.endsWith(prefix.includes(':') ? '/128' : '/32');

/** Whether an intra-area-prefix LSA is about a LAN, rather than about its router. */
export const isAboutLan = ({ referencedType = 0 }: PrefixesBody): boolean => (referencedType & 0x1f) === 2;

const isRouted = ({ metric, options = 0 }: AdvertisedPrefix): boolean =>
  metric !== LS_INFINITY && !(options & NO_UNICAST);

export function intraAreaPrefixes({ prefixes = [] }: PrefixesBody, area: string): Prefix[] {
  return prefixes.filter(isRouted).map(({ prefix, metric }) => ({ prefix, kind: 'intra-area', metric, area }));
}

export function prefixesOf({ body, place }: StoredLsa): Prefix[] {
  const area = areaName(place.areaId);
  switch (body.kind) {
    case 'router':
      return (body.links ?? [])
        .filter(({ type, linkData }) => type === LINK_TYPE.stub && linkData)
        .map(({ linkId, linkData, metric }) => ({
          prefix: formatIpv4Prefix(parseIpv4(linkId), parseIpv4(linkData!)),
          kind: 'intra-area',
          metric,
          area,
        }));
    case 'intra-area-prefix':
      return isAboutLan(body) ? [] : intraAreaPrefixes(body, area);
    case 'asbr-summary':
      // The way to an AS boundary router in an area that we do not see.
      return body.asbr.metric === LS_INFINITY
        ? []
        : [
            {
              prefix: `${body.asbr.routerId}/32`,
              kind: 'inter-area',
              metric: body.asbr.metric,
              area,
              asBoundary: true,
              algorithmMetrics: body.asbr.algorithmMetrics,
            },
          ];
    case 'summary':
    case 'external':
    case 'nssa': {
      const { prefix, metric, externalType, forwardingAddress, routeTag } = body.route;
      const kind = body.kind === 'summary' ? 'inter-area' : body.kind;
      return isRouted(body.route)
        ? [
            {
              prefix,
              kind,
              metric,
              area: kind === 'external' ? undefined : area,
              externalType,
              forwardingAddress,
              routeTag: routeTag || undefined,
              ...(body.extended && extensionsOf(body.route)),
            },
          ]
        : [];
    }
    case 'srv6-locator':
      return (body.locators ?? []).flatMap(({ prefix, routeType = 0, metric, algorithm, forwardingAddress }) => {
        const type = ROUTE_TYPES[routeType - 1];
        if (!type || metric === UNREACHABLE_LOCATOR) return [];
        return {
          prefix,
          ...type,
          metric,
          area: type.kind === 'external' ? undefined : area,
          forwardingAddress,
          algorithm: algorithm || undefined,
        };
      });
    default:
      return [];
  }
}

function extensionsOf({ sids = [], algorithmMetrics }: AdvertisedPrefix): Pick<Prefix, 'sids' | 'algorithmMetrics'> {
  const relayed = sids.flatMap(({ index, algorithm, topology }) =>
    index === undefined || topology ? [] : { index, algorithm: algorithm || undefined },
  );
  return { sids: relayed.length > 0 ? relayed : undefined, algorithmMetrics };
}

/** OSPFv2 has the SIDs and algorithms' metrics of summaries and external routes in LSAs of their own (RFC 7684, RFC 9350). */
export function withExtensions(prefixes: Prefix[], lsas: StoredLsa[]): Prefix[] {
  const extensions = new Map<string, Partial<Prefix>>();
  for (const { body, place } of lsas) {
    if (body.kind === 'extended-asbr' && body.asbr)
      extensions.set(`${body.asbr.routerId}/32 boundary ${areaName(place.areaId)}`, {
        algorithmMetrics: body.asbr.algorithmMetrics,
      });
    for (const each of body.kind === 'extended-prefix' ? (body.prefixes ?? []) : []) {
      const kind = EXTENDED_KINDS[each.routeType ?? 0];
      if (kind)
        extensions.set(
          `${each.prefix} ${kind} ${kind === 'external' ? undefined : areaName(place.areaId)}`,
          extensionsOf(each),
        );
    }
  }
  if (extensions.size === 0) return prefixes;
  return prefixes.map((prefix) => {
    const more = extensions.get(`${prefix.prefix} ${prefix.asBoundary ? 'boundary' : prefix.kind} ${prefix.area}`);
    return more ? { ...prefix, ...more } : prefix;
  });
}

/** The router's own addresses among OSPFv3's prefixes. */
export function localAddressesOf(body: PrefixesBody): string[] {
  const isLocal = ({ prefix, options = 0, metric }: AdvertisedPrefix): boolean =>
    isHost(prefix) && ((options & (LOCAL_ADDRESS | V3_NODE)) !== 0 || metric === 0);
  return body.kind === 'intra-area-prefix' && !isAboutLan(body)
    ? (body.prefixes ?? []).filter(isLocal).map(({ prefix }) => prefix.split('/')[0]!)
    : [];
}

/** Those of the router's own prefixes. A border router repeats others' SIDs, and a mapping server speaks for others. */
export function prefixSidsOf({ kind, prefixes = [] }: PrefixesBody): PrefixSid[] {
  const flag = (isSet: number | boolean): true | undefined => (isSet ? true : undefined);
  return prefixes
    .filter(({ routeType = INTRA_AREA_ROUTE }) => routeType <= INTRA_AREA_ROUTE)
    .flatMap(({ prefix, options = 0, sids = [] }) =>
      sids
        .filter(
          ({ flags, topology }) =>
            !topology && !(flags & MAPPING_SERVER) && !(flags & IS_VALUE) === !(flags & IS_LOCAL),
        )
        // Of two SIDs for one algorithm, neither counts.
        .filter((sid, _, all) => all.every((other) => other === sid || other.algorithm !== sid.algorithm))
        .map(({ flags, label, index, algorithm }) => ({
          prefix,
          label,
          index,
          algorithm: algorithm || undefined,
          node: flag(isHost(prefix) && options & (kind === 'extended-prefix' ? V2_NODE : V3_NODE)),
          noPhp: flag(flags & NO_PHP),
          explicitNull: flag(flags & EXPLICIT_NULL),
        })),
    );
}
