// All the printed TE databases of one TED, as one feed for OSPF and one for each level of IS-IS.
import type { Feed, FeedOpener, LinkFact, NodeFacts } from '../../../ted/facts.js';
import type { Prefix } from '../../../ted/model.js';
import { commonPrefixLength, isIpv6 } from '../../../wire/address.js';
import { depthsOf } from '../../te/depths.js';
import { srv6Of } from '../../te/srv6.js';
import { COMMANDS, quoted, some, type Warn } from '../commands.js';
import { isSystemId } from '../isis/system-ids.js';
import type { Membership, PrintedLink, PrintedNode } from './cursor.js';

/** A node's part in one feed. */
interface Entry {
  key: string;
  printed: PrintedNode;
  areas: string[];
  links: PrintedLink[];
  prefixes: Prefix[];
}

interface Graph {
  feed: Feed;
  entries: Map<string, Entry>;
}

const graphOf = ({ protocol, area }: Partial<Membership>): string => (protocol === 'isis' ? `isis ${area}` : 'ospfv2');
const urlSafe = (text: string): string => text.replace(/[^\w.-]+/g, '-');

export class PrintedTe {
  private readonly graphs = new Map<string, Graph>();

  constructor(private readonly ted: FeedOpener) {}

  has(protocol: Membership['protocol']): boolean {
    return [...this.graphs.keys()].some((name) => name.startsWith(protocol));
  }

  /** A node that is printed again replaces what was known of it in those areas. */
  add(printed: PrintedNode): void {
    for (const name of new Set(printed.memberships.map(graphOf))) {
      const own = printed.memberships.filter((membership) => graphOf(membership) === name);
      const [{ protocol, key }] = own as [Membership];
      if (!this.graphs.has(name))
        this.graphs.set(name, {
          feed: this.ted.openFeed({ protocol, name: `${name} te-database` }),
          entries: new Map(),
        });
      const { entries } = this.graphs.get(name)!;
      const areas = [...new Set(own.map(({ area }) => area))];
      const held = entries.get(key);
      const elsewhere = <T extends { area?: string }>(list: T[] = []): T[] =>
        list.filter(({ area }) => !areas.includes(area!));
      const prefixes = printed.prefixes.flatMap(({ prefix, metric, membership }): Prefix[] =>
        membership && graphOf(membership) === name
          ? [{ prefix, kind: 'intra-area', metric, area: membership.area }]
          : [],
      );
      entries.set(key, {
        key,
        printed,
        areas: [...new Set([...(held?.areas ?? []), ...areas])],
        links: [...elsewhere(held?.links), ...printed.links.filter((link) => link.protocol && graphOf(link) === name)],
        prefixes: [...elsewhere(held?.prefixes), ...prefixes],
      });
    }
  }

  publish(warn: Warn): void {
    for (const [name, { feed, entries }] of this.graphs) {
      const all = [...entries.values()];
      const [keys, owners] = [new Map<string | undefined, string>(), new Map<string | undefined, string>()];
      for (const { key, printed, links } of all) {
        keys.set(printed.teRouterId, key);
        for (const { localAddress } of links) owners.set(localAddress, key);
      }
      for (const { key } of all) keys.set(key, key);
      keys.delete(undefined);
      owners.delete(undefined);
      const farEnd = ({ to, remoteAddress, localAddress }: PrintedLink): string =>
        keys.get(to) ?? to ?? owners.get(remoteAddress) ?? `lan-${urlSafe(localAddress ?? 'unknown')}`;

      const facts = all.map((entry) => factsOf(entry, farEnd));
      const { vendor } = all[0]!.printed;
      if (vendor === 'FRR') facts.push(...restoreLans(facts));
      for (const node of facts) feed.set(node);

      const present = new Set(facts.map(({ key }) => key));
      const absent = facts.flatMap(({ links }) =>
        links.flatMap(({ to, remoteAs }) => (present.has(to) || remoteAs ? [] : to)),
      );
      const remedy =
        vendor === 'FRR'
          ? 'FRR leaves LANs out of it, so paste its LSAs or LSPs instead'
          : `paste all of ${quoted(COMMANDS[vendor]?.te)}`;
      if (absent.length > 0)
        warn(`the TE database (${name}) has no entry for ${some(absent)}, so the links there are inactive: ${remedy}`);
      if (facts.some(listsFamiliesApart))
        warn(
          `the TE database (${name}) lists IPv4 and IPv6 links apart, so one wire may count as two: its LSPs tell which are the same`,
        );
    }
  }
}

function factsOf({ key, printed, areas, links, prefixes }: Entry, farEnd: (link: PrintedLink) => string): NodeFacts {
  if (printed.isLan) {
    const members = links.map((link) => ({ to: farEnd(link), area: link.area }));
    return { key, node: { id: urlSafe(key), kind: 'network', areas }, identities: [], links: members };
  }
  const { name, teRouterId, addresses, locators = [] } = printed;
  const { msd, srv6Depths } = depthsOf(printed.msds);
  const segmentRouting = { ...printed.segmentRouting, ...(msd !== undefined && { msd }) };
  const identities = teRouterId ? [teRouterId] : [];
  const systemId = [key, name ?? ''].find(isSystemId)?.toLowerCase();
  // FRR lists OSPF's interface addresses among the subnets.
  const onLinks = new Set(links.map(({ localAddress }) => `${localAddress}/32`));
  const node: NodeFacts['node'] = {
    id: areas[0]!.startsWith('level') ? (teRouterId ?? urlSafe(key)) : urlSafe(key),
    kind: 'router',
    name: name === systemId ? undefined : name,
    addresses: [...new Set([...identities, ...addresses])],
    areas,
    systemId,
    segmentRouting: Object.keys(segmentRouting).length > 0 ? segmentRouting : undefined,
    srv6: srv6Of(locators, srv6Depths),
    prefixes: prefixes.filter(({ prefix }) => prefix === `${teRouterId}/32` || !onLinks.has(prefix)),
  };
  const facts = links.map((link): LinkFact => {
    const fact = { ...link, to: farEnd(link) };
    delete fact.protocol;
    return fact.remoteAs === undefined ? fact : { ...fact, area: undefined, igpMetric: undefined };
  });
  return { key, node, identities, links: facts };
}

/** FRR has no pseudonodes, and joins a LAN's routers in arbitrary pairs. More than two on one subnet are a LAN. */
function restoreLans(routers: NodeFacts[]): NodeFacts[] {
  const subnets = new Map<string, { key: string; link: LinkFact }[]>();
  for (const { key, node, links } of routers) {
    for (const link of links) {
      const subnet = node.prefixes?.find(({ prefix }) => {
        const [network = '', length = 0] = prefix.split('/');
        const hasRoom = +length > 0 && +length < (isIpv6(network) ? 126 : 30);
        return hasRoom && link.localAddress && commonPrefixLength(link.localAddress, network) >= +length;
      })?.prefix;
      if (subnet && !subnets.get(subnet)?.push({ key, link })) subnets.set(subnet, [{ key, link }]);
    }
  }
  return [...subnets].flatMap(([subnet, attached]): NodeFacts[] => {
    const members = new Set(attached.map(({ key }) => key));
    if (members.size < 3 || members.size < attached.length) return [];
    const [id, area] = [`lan-${subnet.replace(/[/:]/g, '-')}`, attached[0]!.link.area!];
    for (const { link } of attached)
      Object.assign(link, { to: id, remoteAddress: undefined, remoteIpv6Address: undefined, adjacencySids: undefined });
    return [
      {
        key: id,
        node: { id, kind: 'network', areas: [area] },
        identities: [],
        links: [...members].map((to) => ({ to, area })),
      },
    ];
  });
}

function listsFamiliesApart({ links }: NodeFacts): boolean {
  const overIpv6 = new Set(links.flatMap(({ to, localAddress = '' }) => (isIpv6(localAddress) ? to : [])));
  return links.some(
    ({ to, localAddress, localIpv6Address }) =>
      localAddress && !isIpv6(localAddress) && !localIpv6Address && overIpv6.has(to),
  );
}
