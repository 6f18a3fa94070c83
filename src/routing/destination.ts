// A destination beyond the TE graph is reached through the router that IP routing would leave by.
import { addressBytes, canonicalAddress, formatPrefix } from '../wire/address.js';
import { findNode, unknownNode } from '../ted/directory.js';
import type { Node, Prefix } from '../ted/model.js';
import { NameIndex } from '../ted/name-index.js';
import type { Snapshot } from '../ted/snapshot.js';

export interface Destination {
  node: Node;
  /** The route that led to the node; absent where the text names the node itself. */
  prefix?: Prefix;
}

type Route = Required<Destination>;

/** The IGP cost from the head end to a router; Infinity where there is no way. It is asked only to settle a tie. */
export type CostTo = (node: Node) => number;

const advertisers = new NameIndex<Node>((node) => node.prefixes?.map(({ prefix }) => prefix) ?? []);

/** The node that the text names, or else the way out towards that address by longest match. */
export function resolveDestination(
  snapshot: Snapshot,
  text: string,
  field: string,
  costTo: CostTo = () => 0,
): Destination {
  const node = findNode(snapshot, text, field);
  if (node) return { node };
  const address = canonicalAddress(text);
  const route = address === undefined ? undefined : longestMatch(snapshot, address, costTo, () => true);
  if (!route) throw unknownNode(snapshot, text, field);
  return route;
}

function longestMatch(
  snapshot: Snapshot,
  address: string,
  costTo: CostTo,
  admit: (prefix: Prefix) => boolean,
): Route | undefined {
  const bytes = addressBytes(address);
  for (let length = 8 * bytes.length; length >= 0; length--) {
    const text = formatPrefix(bytes, length, bytes.length === 4 ? 4 : 6);
    const routes = advertisers
      .find(snapshot.nodes, text)
      .filter((node) => node.reachable)
      .flatMap((node) => node.prefixes!.map((prefix) => ({ node, prefix })))
      .filter(({ prefix }) => prefix.prefix === text && admit(prefix))
      .flatMap((route) => waysOut(snapshot, route, costTo).map((node) => ({ node, prefix: route.prefix })));
    if (routes.length > 0) return preferredRoute(routes, costTo);
  }
  return undefined;
}

function waysOut(snapshot: Snapshot, { node, prefix }: Route, costTo: CostTo): Node[] {
  // RFC 2328 section 16.4, step 3: traffic goes to the forwarding address, which must have an internal route.
  const forwarding = prefix.forwardingAddress && canonicalAddress(prefix.forwardingAddress);
  if (forwarding) {
    const owner = findNode(snapshot, forwarding) ?? longestMatch(snapshot, forwarding, costTo, isInternal)?.node;
    return owner ? [owner] : [];
  }
  // An AS boundary router in an area that we do not see is reached through the border router that summarises it.
  const isUnseen = !isInternal(prefix) && !node.areas && canonicalAddress(node.id) !== undefined;
  if (node.kind === 'router') return [(isUnseen && longestMatch(snapshot, node.id, costTo, isInternal)?.node) || node];
  const attached = [...snapshot.links].filter((link) => link.from === node.id && !link.reason).map((link) => link.to);
  return attached.sort().map((id) => snapshot.nodes.get(id)!);
}

function isInternal({ kind }: Prefix): boolean {
  return kind === 'intra-area' || kind === 'inter-area';
}

/** RFC 2328 sections 11 and 16.4: by path type, then by type 2 metric, then by cost. NSSA routes rank as external ones. */
function preferredRoute(routes: Route[], costTo: CostTo): Route {
  const isType2 = (prefix: Prefix): boolean => !isInternal(prefix) && prefix.externalType !== 1;
  const criteria: ((route: Route) => number)[] = [
    ({ prefix }) => (isInternal(prefix) ? (prefix.kind === 'intra-area' ? 0 : 1) : isType2(prefix) ? 3 : 2),
    ({ prefix }) => (isType2(prefix) ? (prefix.metric ?? 0) : 0),
    ({ node, prefix }) => costTo(node) + (isType2(prefix) ? 0 : (prefix.metric ?? 0)),
    // A translated route is a copy of the NSSA's own.
    ({ prefix }) => (prefix.kind === 'nssa' ? 0 : 1),
  ];
  for (const criterion of criteria) {
    if (routes.length === 1) break;
    const scores = routes.map(criterion);
    const least = scores.reduce((a, b) => Math.min(a, b));
    routes = routes.filter((_, index) => scores[index] === least);
  }
  return routes[0]!;
}
