// A router's links in one area: adjacencies from its router LSAs, joined with their TE and extended link data.
import type { LinkFact } from '../../../ted/facts.js';
import type { AdjacencySid, ApplicationAttributes } from '../../../ted/model.js';
import { parseIpv4 } from '../../../wire/address.js';
import { depthsOf } from '../../te/depths.js';
import { type ApplicationSet, LINK_TYPE, type RouterLink, type Sid, type TeLink } from '../lsa/model.js';
import { areaName, lanKey } from './keys.js';

const TE_MULTI_ACCESS = 2;
const [BACKUP, GROUP] = [0x80, 0x10];
const STANDARD_APPLICATIONS = ['rsvp-te', 'sr-policy', 'lfa', 'flex-algo'];

export interface AreaLinks {
  areaId: number;
  adjacencies: RouterLink[];
  extensions: RouterLink[];
  teLinks: TeLink[];
  /** Whether TE links that have no adjacency stand in for one. */
  teStandsIn: boolean;
}

/** A fact, and the parts of LSAs that went into it. */
export type SourcedLink = LinkFact & { parts: (RouterLink | TeLink | undefined)[] };

/** An unnumbered OSPFv2 link has its interface's index where the address would be (RFC 2328 section 12.4.1.1). */
const isIndex = (linkData: string, te?: TeLink): boolean =>
  linkData.startsWith('0.') ||
  (te?.identifiers !== undefined &&
    te.identifiers.local === parseIpv4(linkData) &&
    !te.localAddresses?.includes(linkData));

export function linksOf({ areaId, adjacencies, extensions, teLinks, teStandsIn }: AreaLinks): SourcedLink[] {
  const area = areaName(areaId);
  const links = adjacencies.filter(
    ({ type }) => type === LINK_TYPE.pointToPoint || type === LINK_TYPE.transit || type === LINK_TYPE.virtual,
  );
  const joined: (TeLink | undefined)[] = [];
  const unjoined: (TeLink | undefined)[] = [...teLinks];
  let left = teLinks.length;
  for (const belongs of JOINS) {
    for (let index = 0; index < links.length && left > 0; index++) {
      const link = links[index]!;
      if (joined[index] || link.type === LINK_TYPE.virtual) continue;
      const at = unjoined.findIndex((te) => te !== undefined && mayJoin(link, te) && belongs(link, te, links, teLinks));
      if (at < 0) continue;
      joined[index] = unjoined[at];
      unjoined[at] = undefined;
      left--;
    }
  }

  const facts = links.map((link, index) => {
    const { type, linkId, linkData, interfaceId, neighborInterfaceId } = link;
    const extension = extensions.length > 0 ? extensionOf(link, joined[index], links, extensions) : undefined;
    const fact = teFact(
      joined[index],
      type === LINK_TYPE.transit ? lanKey(areaId, linkId, neighborInterfaceId) : linkId,
      area,
    );
    fact.igpMetric = link.metric;
    fact.parts[1] = link;
    if (linkData === undefined) [fact.localId, fact.remoteId] = [interfaceId, neighborInterfaceId];
    else if (isIndex(linkData, joined[index])) fact.localId ??= parseIpv4(linkData);
    else fact.localAddress = linkData;
    if (type === LINK_TYPE.virtual) fact.virtual = true;
    if (extension) extend(fact, extension);
    return fact;
  });
  for (const te of unjoined) {
    const far = te?.neighbor?.routerId ?? te?.linkId;
    if (far === undefined) continue;
    const fact = teFact(
      te,
      te!.linkType === TE_MULTI_ACCESS ? lanKey(areaId, far, te!.neighbor?.interfaceId) : far,
      area,
    );
    // RFC 4202 section 1: a GMPLS link may have none. Whether this one needs one depends on its far end too.
    if (te!.switchingCapabilities && !teStandsIn) fact.outOfBand = true;
    else if (!teStandsIn) fact.reason = 'no-adjacency';
    facts.push(fact);
  }
  return facts;
}

function extensionOf(
  link: RouterLink,
  te: TeLink | undefined,
  links: RouterLink[],
  extensions: RouterLink[],
): RouterLink | undefined {
  const { type, linkId, linkData, interfaceId } = link;
  const towards = (other: RouterLink): boolean =>
    other.type === type && (type === LINK_TYPE.transit || other.linkId === linkId);
  const named = extensions.find(
    (other) => towards(other) && other.linkData === linkData && other.interfaceId === interfaceId,
  );
  if (named || linkData === undefined || !isIndex(linkData, te)) return named;
  // FRR gives an unnumbered link's borrowed address here (against RFC 7684 section 3.1), which fits only a sole link.
  const unclaimed = extensions.filter(
    (other) => towards(other) && !links.some((own) => own.linkData === other.linkData),
  );
  const unnumbered = links.filter((other) => towards(other) && other.linkData?.startsWith('0.'));
  return unclaimed.length === 1 && unnumbered.length <= 1 ? unclaimed[0] : undefined;
}

/** A GMPLS link is not its control channel, though they join the same routers: it must name the adjacency's interface. */
function mayJoin(link: RouterLink, te: TeLink): boolean {
  const { switchingCapabilities, identifiers } = te;
  if (!switchingCapabilities || isOnInterface(link, te)) return true;
  const isNumbered = link.linkData !== undefined && !isIndex(link.linkData);
  return switchingCapabilities.every(({ type }) => String(type).startsWith('psc')) && !(isNumbered && identifiers);
}

/** By local address or link identifier first, and by Link ID last: a router may leave an old one there. */
const JOINS: ((link: RouterLink, te: TeLink, ...all: [RouterLink[], TeLink[]]) => boolean)[] = [
  (link, te) => te.linkId === link.linkId && isOnInterface(link, te),
  (link, te) => te.neighbor?.routerId === link.linkId && te.neighbor.interfaceId === link.neighborInterfaceId,
  (link, te) => (link.type === LINK_TYPE.transit || te.linkId === undefined) && isOnInterface(link, te),
  // A TE link that names another interface belongs to an adjacency that is gone.
  ({ linkId, linkData }, te) =>
    te.linkId === linkId && linkData !== undefined && (isIndex(linkData) ? !te.identifiers : !te.localAddresses),
  // A link identifier need not be the interface's index (RFC 4202 section 2.1), but a sole link cannot be mistaken.
  ({ linkId, linkData }, te, ...all) =>
    te.linkId === linkId &&
    linkData !== undefined &&
    isIndex(linkData) &&
    all.every((list) => list.filter((other) => other.linkId === linkId).length === 1),
];

function isOnInterface({ linkData, interfaceId }: RouterLink, te: TeLink): boolean {
  const { localAddresses, identifiers } = te;
  if (linkData === undefined) return identifiers !== undefined && identifiers.local === interfaceId;
  return isIndex(linkData, te)
    ? identifiers?.local === parseIpv4(linkData)
    : (localAddresses?.includes(linkData) ?? false);
}

const firstUsable = (addresses: string[] | undefined): string | undefined =>
  addresses?.find((address) => address !== '0.0.0.0' && address !== '::');

/** Every field is spelt out, so that all facts share one shape. */
export function teFact(te: TeLink = {}, to: string, area: string | undefined): SourcedLink {
  const local = firstUsable(te.localAddresses);
  const remote = firstUsable(te.remoteAddresses);
  const localIpv6 = firstUsable(te.localIpv6Addresses);
  const remoteIpv6 = firstUsable(te.remoteIpv6Addresses);
  return {
    to,
    area,
    parts: [te, undefined],
    localAddress: local ?? localIpv6,
    remoteAddress: remote ?? remoteIpv6,
    localIpv6Address: local && localIpv6,
    remoteIpv6Address: remote && remoteIpv6,
    localId: te.identifiers?.local,
    // RFC 4203 section 1.1: 0 is an identifier that is not known.
    remoteId: te.identifiers?.remote || te.neighbor?.interfaceId,
    igpMetric: te.igpMetric,
    teMetric: te.teMetric,
    maxBandwidth: te.maxBandwidth,
    reservableBandwidth: te.reservableBandwidth,
    unreservedBandwidth: te.unreservedBandwidth,
    residualBandwidth: te.residualBandwidth,
    availableBandwidth: te.availableBandwidth,
    utilizedBandwidth: te.utilizedBandwidth,
    adminGroups: te.adminGroups,
    srlgs: te.srlgs,
    delayUs: te.delayUs,
    minDelayUs: te.minDelayUs,
    maxDelayUs: te.maxDelayUs,
    jitterUs: te.jitterUs,
    lossPercent: te.lossPercent,
    anomalous: te.anomalous,
    protection: te.protection,
    switchingCapabilities: te.switchingCapabilities,
    remoteAs: te.remoteAs,
  };
}

function extend(fact: SourcedLink, extension: RouterLink): void {
  fact.parts.push(extension);
  const sids = [...(extension.adjacencySids ?? []), ...(extension.lanAdjacencySids ?? [])].filter(
    ({ topology }) => !topology,
  );
  // On a LAN the plain SID leads to the designated router (RFC 8665 section 7.4.2), whose ID the publisher fills in.
  if (sids.length > 0) fact.adjacencySids = sids.map(adjacencySid);
  fact.msd = extension.msds && depthsOf(extension.msds).msd;
  if (extension.endXSids ?? extension.lanEndXSids)
    fact.srv6Sids = [...(extension.endXSids ?? []), ...(extension.lanEndXSids ?? [])].map((sid) => ({ ...sid }));
  fact.shuttingDown = extension.shuttingDown;
  fact.maxBandwidth ??= extension.maxBandwidth;
  fact.localAddress ??= firstUsable(extension.localIpv6Addresses);
  fact.remoteAddress ??= extension.remoteAddress ?? firstUsable(extension.remoteIpv6Addresses);
  fact.localId ??= extension.identifiers?.local;
  fact.remoteId ??= extension.identifiers?.remote || undefined;
  fact.applicationAttributes = extension.applications?.map(applicationAttributes);
}

function adjacencySid({ flags, label, index, neighbor, weight }: Sid): AdjacencySid {
  return {
    label,
    index,
    neighbor,
    backup: flags & BACKUP ? true : undefined,
    group: flags & GROUP ? true : undefined,
    weight: weight || undefined,
  };
}

function applicationAttributes({ standard, userDefined, ...rest }: ApplicationSet): ApplicationAttributes {
  const applications = [
    ...standard.map((bit) => STANDARD_APPLICATIONS[bit] ?? `standard-${bit}`),
    ...userDefined.map((bit) => `user-${bit}`),
  ];
  delete rest.unknownTlvs;
  delete rest.invalidBandwidths;
  return { applications, ...rest };
}
