// Which links a request may use. A refusal is the name of the request field that causes it.
import { type Link, type Node, PROTECTION_TYPES, type SwitchingCapability } from '../ted/model.js';
import { attributesFor } from '../ted/applications.js';
import { refusesTransit } from '../ted/scope.js';
import { asAdvertised } from '../base/units.js';
import type { Constraints } from './constraints.js';
import { type CostName, valueOf } from './metrics.js';
import { isSegmentRouted } from './request.js';

/** RFC 9492 section 12.1: an application uses the attributes that are advertised for it, where there are any. */
export function asSeenBy({ request }: Pick<Constraints, 'request'>, link: Link): Link {
  const own = link.applicationAttributes && attributesFor(link, isSegmentRouted(request) ? 'sr-policy' : 'rsvp-te');
  return own ? { ...link, ...own } : link;
}

/** What the request could get on a link out of a router, if the link says. */
export function freeBandwidth({ bookings, priority }: Constraints, link: Link): number | undefined {
  const unreserved = link.unreservedBandwidth?.[priority];
  return unreserved === undefined ? undefined : Math.max(0, unreserved - (bookings?.booked(link, priority) ?? 0));
}

/** Half the step between float32 figures of this size: so much more is still advertised as the same. */
export const roundingOf = (bits: number): number => 2 ** (Math.floor(Math.log2(bits)) - 24);

/** With `ecmp`: the most traffic that may be put on the link. */
export function shareRoom(constraints: Constraints, advertised: Link): number {
  const link = asSeenBy(constraints, advertised);
  const [free, unreserved] = [freeBandwidth(constraints, link), link.unreservedBandwidth?.[constraints.priority]];
  return free ? free + roundingOf(unreserved!) : 0;
}

/** Why the path from `head` may not use the link, and its way back too if the request is bidirectional. */
export function refusalOf(
  constraints: Constraints,
  head: Node,
  link: Link,
  near: Node,
  far: Node,
  reverse: Link | undefined,
): string | undefined {
  const { excluded, request, isLastResort, via, plane } = constraints;
  if (excluded?.nodes.has(near.id) || excluded?.nodes.has(far.id)) return 'exclude.nodes';
  if (excluded?.links.has(link.id)) return 'exclude.links';
  if (plane?.without.has(link.id)) return plane.field;
  if (near !== head && refusesTransit(near, link)) return 'overloaded';
  if (!isLastResort) {
    // RFC 6987, RFC 4203 section 2 and RFC 8379 each discourage transit without forbidding it.
    const isReluctant = near !== head && (near.stubRouter || near.restarting) && !via.includes(near);
    if (isReluctant || link.shuttingDown || reverse?.shuttingDown) return 'last-resort';
  }
  const forward =
    near.kind === 'network'
      ? undefined
      : directionRefusal(constraints, link, far.kind === 'network' ? undefined : reverse);
  if (forward || !request.bidirectional) return forward;
  if (!reverse) return 'bidirectional';
  return far.kind === 'network'
    ? undefined
    : directionRefusal(constraints, reverse, near.kind === 'network' ? undefined : link);
}

function directionRefusal(constraints: Constraints, advertised: Link, farEnd: Link | undefined): string | undefined {
  const { request, bandwidth, priority, bookings, groups, excluded, objective, bounded } = constraints;
  const link = asSeenBy(constraints, advertised);
  if (excluded && link.srlgs?.some((srlg) => excluded.srlgs.has(srlg))) return 'exclude.srlgs';
  if (request.exclude?.anomalous && link.anomalous) return 'exclude.anomalous';
  if (groups) {
    // A link has few groups, and a request may list a thousand.
    const own = link.adminGroups ?? [];
    if (own.some((bit) => groups.excludeAny.has(bit))) return 'affinity.excludeAny';
    for (const bit of groups.includeAll) if (!own.includes(bit)) return 'affinity.includeAll';
    if (groups.includeAny.size > 0 && !own.some((bit) => groups.includeAny.has(bit))) return 'affinity.includeAny';
  }
  const gmpls =
    request.gmpls || link.switchingCapabilities || farEnd?.switchingCapabilities
      ? gmplsRefusal(constraints, link, farEnd)
      : undefined;
  if (gmpls) return gmpls;
  if (bandwidth > 0 && request.ecmp) {
    // Its share is not known yet.
    if (!freeBandwidth(constraints, link)) return 'bandwidth';
  } else if (bandwidth > 0) {
    const unreserved = link.unreservedBandwidth?.[priority];
    if (
      unreserved === undefined ||
      asAdvertised(bandwidth + (bookings?.booked(advertised, priority) ?? 0)) > unreserved
    )
      return 'bandwidth';
  }

  const countsAsZero = request.unknownMetrics === 'zero';
  const utilization = request.bounds?.utilizationPercent;
  if (utilization !== undefined) {
    const { utilizedBandwidth, maxBandwidth } = link;
    if (utilizedBandwidth === undefined || maxBandwidth === undefined) {
      if (!countsAsZero) return 'unknownMetrics';
    } else if (100 * utilizedBandwidth > utilization * maxBandwidth) {
      return 'bounds.utilizationPercent';
    }
  }
  const lacks = (metric: CostName): boolean => metric !== 'algorithm' && valueOf(link, metric) === undefined;
  return !countsAsZero && (lacks(objective) || bounded.some(lacks)) ? 'unknownMetrics' : undefined;
}

/** RFC 4202 section 2.4: both ends must switch what the LSP is. An interface with no descriptor switches packets. */
function gmplsRefusal(
  { request, bandwidth, priority }: Constraints,
  link: Link,
  farEnd: Link | undefined,
): string | undefined {
  const { switching, encoding, mtu, protection, linkType } = request.gmpls ?? {};
  const wanted = asAdvertised(bandwidth);
  const isPacket = (type: SwitchingCapability['type'] = 'psc-1'): boolean => String(type).startsWith('psc');
  for (const end of farEnd ? [link, farEnd] : [link]) {
    let descriptors = end.switchingCapabilities;
    if (!descriptors?.length) {
      if (!isPacket(switching)) return 'gmpls.switching';
      if (encoding !== undefined && encoding !== 'packet') return 'gmpls.encoding';
      if (mtu !== undefined && request.unknownMetrics !== 'zero') return 'gmpls.mtu';
      continue;
    }
    const tests: [field: string, passes: (descriptor: SwitchingCapability) => boolean][] = [
      ['gmpls.switching', ({ type }) => (switching ? type === switching : isPacket(type))],
      ['gmpls.encoding', (descriptor) => encoding === undefined || descriptor.encoding === encoding],
      ['gmpls.mtu', (descriptor) => mtu === undefined || (descriptor.mtu ?? 0) >= mtu],
      // An end's largest LSP is what it can send, so the far end's is for the other direction.
      [
        'bandwidth',
        (descriptor) =>
          wanted === 0 ||
          (wanted >= (descriptor.minLspBandwidth ?? 0) &&
            (end !== link || wanted <= descriptor.maxLspBandwidth[priority]!)),
      ],
    ];
    for (const [field, passes] of tests) if ((descriptors = descriptors.filter(passes)).length === 0) return field;
  }
  const least = protection && PROTECTION_TYPES.indexOf(protection);
  if (
    least !== undefined &&
    !(link.protection ?? ['unprotected']).some((type) => PROTECTION_TYPES.indexOf(type) >= least)
  )
    return 'gmpls.protection';
  // A Link Descriptor gives the lowest priority, so the highest number, at which its type is on offer.
  const offersType = link.linkDescriptors?.some(
    (offer) =>
      offer.linkType === linkType &&
      priority <= offer.priority &&
      (wanted === 0 || (offer.minBandwidth <= wanted && wanted <= offer.maxBandwidth)),
  );
  return linkType !== undefined && !offersType ? 'gmpls.linkType' : undefined;
}
