// Which subnet each link is numbered from, to find those that are used twice.
import { addressBytes, formatPrefix, isIpv6 } from '../wire/address.js';
import type { Link } from './model.js';
import type { Snapshot } from './snapshot.js';

/** A shorter prefix is more likely a summary of subnets that the router keeps to itself. */
const SHORTEST = { 4: 24, 6: 64 };
const LINK_LOCAL = /^(169\.254\.|fe[89ab].:)/;

/**
 * For each subnet that numbers more than one wire or LAN, the links on it. They must be usable, and leave routers. It
 * also yields nothing, wherever the caller may pause.
 */
export function* sharedSubnets(snapshot: Snapshot, links: Link[]): Iterable<[string, Link[]] | undefined> {
  const subnetsOf = subnetFinder(snapshot);
  const users = new Map<string, Link[]>();
  for (const link of links) {
    const { id, domain = '', addresses } = snapshot.nodes.get(link.from)!;
    for (const address of [link.localAddress, link.localIpv6Address]) {
      // An unnumbered link borrows an address of its router.
      if (address === undefined || address === id || addresses?.includes(address) || LINK_LOCAL.test(address)) continue;
      const key = `${subnetsOf(link.from, address) ?? subnetsOf(link.to, address) ?? address} ${domain}`;
      if (!users.get(key)?.push(link)) users.set(key, [link]);
    }
    yield;
  }
  const reported = new Set<string>();
  for (const [key, all] of users) {
    yield;
    if (all.length < 2 || isOneMedium(snapshot, all)) continue;
    // Where no prefix is advertised, each end's address stands for the subnet, and one of them is enough.
    const wires = all.map(({ id, reverse = id }) => (id < reverse ? id : reverse));
    const fault = [...new Set(wires)].sort().join();
    if (!reported.has(fault)) yield [key.split(' ')[0]!, all];
    reported.add(fault);
  }
}

/** The longest prefix that a node advertises as its own and that holds the address; none for a host route. */
function subnetFinder(snapshot: Snapshot): (nodeId: string, address: string) => string | undefined {
  const known = new Map<string, { prefixes: Set<string>; lengths: number[] }>();
  return (nodeId, address) => {
    if (!known.has(nodeId)) {
      const own = snapshot.prefixesOf(nodeId).flatMap(({ kind, prefix }) => (kind === 'intra-area' ? prefix : []));
      const lengths = [...new Set(own.map((prefix) => Number(prefix.split('/')[1])))].sort((a, b) => b - a);
      known.set(nodeId, { prefixes: new Set(own), lengths });
    }
    const { prefixes, lengths } = known.get(nodeId)!;
    if (prefixes.size === 0) return undefined;
    const [bytes, family] = [addressBytes(address), isIpv6(address) ? (6 as const) : (4 as const)];
    return lengths
      .filter((length) => SHORTEST[family] <= length && length < 8 * bytes.length)
      .map((length) => formatPrefix(bytes, length, family))
      .find((prefix) => prefixes.has(prefix));
  };
}

/** Whether the links hang together: by a wire, by a LAN, or by one interface, as on a point-to-multipoint network. */
function isOneMedium(snapshot: Snapshot, links: Link[]): boolean {
  const jointsOf = ({ id, reverse = id, from, to, localAddress }: Link): [string, string] => [
    snapshot.nodes.get(to)!.kind === 'network' ? `lan ${to}` : `wire ${id < reverse ? id : reverse}`,
    `interface ${from} ${localAddress}`,
  ];
  const others = new Map<string, string[]>();
  for (const [medium, port] of links.map(jointsOf)) {
    if (!others.get(medium)?.push(port)) others.set(medium, [port]);
    if (!others.get(port)?.push(medium)) others.set(port, [medium]);
  }
  const reached = new Set(jointsOf(links[0]!));
  for (const joint of reached) for (const other of others.get(joint)!) reached.add(other);
  return reached.size === others.size;
}
