// A router's links, from all its fragments.
import type { LinkFact } from '../../../ted/facts.js';
import type { Node } from '../../../ted/model.js';
import { isIpv6 } from '../../../wire/address.js';
import { isUnicast, joinTopologies } from '../../te/topologies.js';
import { DETAIL_TLV } from '../lsp/link-details.js';
import type { IsNeighbor, LinkDetail, LinkEnds, LspContent } from '../lsp/model.js';
import { groupEntries, isSameLink, joinEntries } from './adjacencies.js';
import { applicationAttributes, ascending, attributesForPaths } from './applications.js';
import { keyOf } from './keys.js';

/** Such a link is for traffic engineering alone: no IGP route takes it (RFC 5305 section 3). */
export const MAX_LINK_METRIC = 0xffffff;

type Faults = NonNullable<Node['faults']>;

export function routerLinks(
  fragments: LspContent[],
  isShown: (nodeId: string) => boolean,
  area: string,
): { links: LinkFact[]; faults: Faults } {
  const entries = byNeighbor(fragments.flatMap(({ neighbors }) => neighbors).filter(isUnicast));
  const details = byNeighbor(fragments.flatMap(({ linkDetails }) => linkDetails));
  const links: LinkFact[] = [];
  const faults: Faults = [];
  const isBorrowed = (address: string): boolean =>
    fragments.some(
      ({ teRouterId, prefixes }) =>
        teRouterId === address || prefixes.some(({ prefix }) => prefix === `${address}/${isIpv6(address) ? 128 : 32}`),
    );
  const linksOf = (listed: IsNeighbor[]): LinkFact[] => {
    const parallel = groupEntries(listed, isBorrowed).map(joinEntries);
    return parallel.map((entry) => {
      const own = (details.get(entry.neighbor) ?? []).filter((detail) => describes(detail, entry, parallel));
      const link = linkFact(entry, own, area);
      link.adjacencySids &&= link.adjacencySids.filter(({ neighbor }) => neighbor === undefined || isShown(neighbor));
      link.srv6Sids &&= link.srv6Sids.filter(({ neighbor }) => neighbor === undefined || isShown(neighbor));
      for (const name of [entry, ...own].flatMap(({ invalidBandwidths = [] }) => invalidBandwidths)) {
        const message = `the ${name} of its link ${link.localAddress ?? `to ${link.to}`} is NaN, negative or infinite`;
        faults.push({ code: 'invalid-bandwidth', message });
      }
      return link;
    });
  };
  for (const neighbor of [...entries.keys()].filter(isShown).sort()) {
    const listed = entries.get(neighbor)!;
    links.push(
      ...joinTopologies(
        linksOf(listed.filter(({ topology }) => !topology)),
        linksOf(listed.filter(({ topology }) => topology)),
      ),
    );
  }
  return { links, faults };
}

function byNeighbor<T extends LinkEnds>(items: T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    if (!groups.get(item.neighbor)?.push(item)) groups.set(item.neighbor, [item]);
  }
  return groups;
}

/** A detail that fits no link for certain goes to each that it may fit: a missed risk group would fake disjointness. */
function describes(detail: LinkDetail, entry: IsNeighbor, parallel: IsNeighbor[]): boolean {
  return isSameLink(detail, entry) ?? !parallel.some((other) => isSameLink(detail, other));
}

/** IPv4 is the main address where a link has both families. */
function mainAndIpv6(addresses: string[]): [string | undefined, string | undefined] {
  const ipv4 = addresses.find((address) => !isIpv6(address) && address !== '0.0.0.0');
  const ipv6 = addresses.find((address) => isIpv6(address) && address !== '::');
  return ipv4 ? [ipv4, ipv6] : [ipv6, undefined];
}

function linkFact(entry: IsNeighbor, details: LinkDetail[], area: string): LinkFact {
  const [localAddress, localIpv6Address] = mainAndIpv6(entry.localAddresses);
  const [remoteAddress, remoteIpv6Address] = mainAndIpv6(entry.remoteAddresses);
  const to = keyOf(entry.neighbor);
  const isIntoLan = to === entry.neighbor;
  const applications = applicationAttributes(
    entry.applicationEntries ?? [],
    details.flatMap(({ mask, attributes }) => (mask ? [{ ...mask, attributes }] : [])),
  );
  const link: LinkFact = {
    to,
    area,
    localAddress,
    localIpv6Address,
    remoteAddress: isIntoLan ? undefined : remoteAddress,
    remoteIpv6Address: isIntoLan ? undefined : remoteIpv6Address,
    localId: entry.localId,
    remoteId: isIntoLan ? undefined : entry.remoteId,
    igpMetric: entry.metric === MAX_LINK_METRIC ? undefined : entry.metric,
    applicationAttributes: applications.length > 0 ? applications : undefined,
    adjacencySids: entry.adjacencySids,
    srv6Sids: entry.srv6Sids,
    msd: entry.msd,
  };
  if (applications.length > 0) Object.assign(link, attributesForPaths(applications));
  Object.assign(link, entry.attributes, details.length > 0 ? detailAttributes(details) : undefined);
  // RFC 5305 section 3.7: without a TE metric, the default one counts.
  if (entry.metric === MAX_LINK_METRIC) link.teMetric ??= MAX_LINK_METRIC;
  return link;
}

/** SRLG TLVs for one link add up (RFC 5307 section 1.4), and outrank the IPv6 one (RFC 6119 section 4.4). */
function detailAttributes(details: LinkDetail[]): LinkDetail['attributes'] {
  const ofType = (type: number): LinkDetail['attributes'][] =>
    details.filter(({ tlv }) => tlv === type).map(({ attributes }) => attributes);
  const groups = [ofType(DETAIL_TLV.srlgs), ofType(DETAIL_TLV.ipv6Srlgs)].find((found) => found.length > 0);
  const linkDescriptors = ofType(DETAIL_TLV.linkDescriptors).flatMap((found) => found.linkDescriptors!);
  return {
    ...(groups && { srlgs: ascending(groups.flatMap(({ srlgs }) => srlgs!)) }),
    ...(linkDescriptors.length > 0 && { linkDescriptors }),
  };
}
