// One adjacency in several topologies (RFC 5120) is one link, with a metric in each.
import type { LinkFact } from '../../ted/facts.js';
import { IPV6_TOPOLOGY } from '../../ted/scope.js';
import { compareInterfaces } from '../../ted/wires.js';
import { isIpv6 } from '../../wire/address.js';

/** The standard topology and IPv6 unicast (section 7.5). The others carry multicast or management traffic. */
export const isUnicast = ({ topology }: { topology?: number }): boolean => !topology || topology === IPV6_TOPOLOGY;

/** Both lists lead to one neighbour. The IPv6 topology's links join the standard ones where they can be matched. */
export function joinTopologies(standard: LinkFact[], inIpv6: LinkFact[]): LinkFact[] {
  const free = new Set(standard);
  const take = (link: LinkFact, fits: (verdict: number) => boolean): boolean => {
    const twin = [...free].find((other) => other.area === link.area && fits(compareInterfaces(other, link, true)));
    if (twin) join(twin, link);
    return twin !== undefined && free.delete(twin);
  };
  const open = inIpv6.filter((link) => !take(link, (verdict) => verdict > 0));
  // Each topology may show only its own family's addresses. As many in both are listed in the same order.
  const apart = open.length === free.size ? open.filter((link) => !take(link, (verdict) => verdict === 0)) : open;
  for (const link of apart) link.topologies = [{ id: IPV6_TOPOLOGY, igpMetric: link.igpMetric }];
  return [...standard, ...apart];
}

function join(link: LinkFact, other: LinkFact): void {
  link.topologies = [
    { id: 0, igpMetric: link.igpMetric },
    { id: IPV6_TOPOLOGY, igpMetric: other.igpMetric },
  ];
  for (const [main, second] of [
    ['localAddress', 'localIpv6Address'],
    ['remoteAddress', 'remoteIpv6Address'],
  ] as const) {
    if (link[main] !== undefined && !isIpv6(link[main]) && isIpv6(other[main] ?? '')) link[second] ??= other[main];
  }
  const known = link.adjacencySids;
  const more = other.adjacencySids?.filter(
    (sid) => !known?.some(({ label, index }) => label === sid.label && index === sid.index),
  );
  if (more?.length) link.adjacencySids = [...(known ?? []), ...more.map((sid) => ({ ...sid, ipv6: true }))];
  const { igpMetric } = link;
  const fields = link as Record<string, unknown>;
  for (const [key, value] of Object.entries(other)) fields[key] ??= value;
  link.igpMetric = igpMetric;
}
