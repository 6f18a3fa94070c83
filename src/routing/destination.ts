// A destination beyond the TE graph is reached through the router by which the head end's own traffic would leave.
import { findNode, unknownNode } from '../ted/directory.js';
import type { Node, Prefix } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { canonicalAddress } from '../wire/address.js';
import { advertisersOf, hostPrefix, prefixesHolding } from './advertisers.js';
import { routingOf } from './routing.js';

export interface Destination {
  node: Node;
  /** The route that led to the node; absent where the text names the node itself. */
  prefix?: Prefix;
}

/** The one node that the text names. An address that several routers have is anycast, and names none. */
export function namedNode(snapshot: Snapshot, text: string, field: string): Node | undefined {
  const address = snapshot.nodes.get(text) ? undefined : canonicalAddress(text);
  return address !== undefined && isAnycast(snapshot, hostPrefix(address))
    ? undefined
    : findNode(snapshot, text, field);
}

function isAnycast(snapshot: Snapshot, prefix: string): boolean {
  const claims = advertisersOf(snapshot, prefix).filter((each) => each.prefix.kind === 'intra-area');
  if (claims.every(({ node }) => node === claims[0]!.node)) return false;
  // Some of those may only leak it into level 2, and routers of two domains share nothing.
  const routing = routingOf(snapshot);
  const origins = new Set(
    routing
      .book()
      .of(prefix)
      .internal.filter(({ isOrigin }) => isOrigin)
      .map(({ node }) => node),
  );
  // An owner that is cut off offers nothing, and the address must go on working without it.
  for (const { node } of claims)
    if (node.addresses?.includes(prefix.split('/')[0]!)) origins.add(routing.numbering.nodeIndex.get(node.id)!);
  return new Set([...origins].map((node) => routing.nodes[node]!.domain)).size < origins.size;
}

/** The node that the text names, or else the way out towards that address. */
export function resolveDestination(snapshot: Snapshot, text: string, field: string, head?: Node): Destination {
  const node = namedNode(snapshot, text, field);
  if (node) return { node };
  const address = canonicalAddress(text);
  const way =
    address &&
    ((head && wayOutFrom(snapshot, head, address)) ?? originOf(snapshot, address, !head || !runsIgp(snapshot, head)));
  if (!way) throw unknownNode(snapshot, text, field);
  return way;
}

/** Follows each router's own route. Of the exits of equal-cost branches, the one that is fewest hops away counts. */
function wayOutFrom(snapshot: Snapshot, head: Node, address: string): Destination | undefined {
  const routing = routingOf(snapshot);
  const forwarding = routing.towards(address);
  const reached = new Set([routing.numbering.nodeIndex.get(head.id)!]);
  for (const router of reached) {
    const { hops, prefix } = forwarding.at(router);
    if (forwarding.delivers(router)) return { node: routing.nodes[router]!, prefix };
    for (const { node } of hops) reached.add(node);
  }
  return undefined;
}

function runsIgp(snapshot: Snapshot, router: Node): boolean {
  const routing = routingOf(snapshot);
  return routing.book().plane.scopes.some(({ members }) => members[routing.numbering.nodeIndex.get(router.id)!]);
}

/** With no IGP route, as into another AS or over GMPLS links, a path may still lead to whoever has the prefix. */
function originOf(snapshot: Snapshot, address: string, takesAnyRoute: boolean): Destination | undefined {
  const rank = ({ kind, externalType }: Prefix): number =>
    kind === 'intra-area' ? 0 : kind === 'inter-area' ? 1 : externalType === 1 ? 2 : 3;
  for (const text of prefixesHolding(address)) {
    const [origin] = advertisersOf(snapshot, text)
      .filter(({ node, prefix }) => node.reachable && !prefix.asBoundary)
      .filter(({ prefix }) => takesAnyRoute || (prefix.kind !== 'inter-area' && !text.endsWith('/0')))
      .sort((a, b) => rank(a.prefix) - rank(b.prefix) || (a.prefix.metric ?? 0) - (b.prefix.metric ?? 0));
    if (!origin) continue;
    const { forwardingAddress } = origin.prefix;
    if (origin.node.kind === 'router')
      return { ...origin, node: (forwardingAddress && namedNode(snapshot, forwardingAddress, 'to')) || origin.node };
    const attached = [...snapshot.links]
      .filter((link) => link.from === origin.node.id && !link.reason)
      .map(({ to }) => to);
    if (attached.length > 0) return { ...origin, node: snapshot.nodes.get(attached.sort()[0]!)! };
  }
  return undefined;
}
