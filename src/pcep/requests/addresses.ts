// The look-ups in the TED that PCEP needs.
import { CairnError } from '../../base/errors.js';
import { ownAddressesOf } from '../../routing/advertisers.js';
import { resolveDestination } from '../../routing/destination.js';
import { findNode } from '../../ted/directory.js';
import type { Link, Node } from '../../ted/model.js';
import { NameIndex } from '../../ted/name-index.js';
import { isUsable, type Snapshot } from '../../ted/snapshot.js';
import { canonicalAddress } from '../../wire/address.js';

const byNearEnd = new NameIndex<Link>((link) => [link.from]);
const byLoopback = new NameIndex<Node>(loopbacksOf);

/** The addresses that have the N-flag (RFC 7794 section 2.1). IS-IS without TE gives a router no others. */
function loopbacksOf({ segmentRouting }: Node): string[] {
  const prefixes = segmentRouting?.prefixSids?.flatMap(({ node, prefix }) => (node ? prefix : [])) ?? [];
  return prefixes.flatMap((prefix) => /^(.*\..*)\/32$|^(.*)\/128$/.exec(prefix)?.slice(1).join('') ?? []);
}

/** A router's addresses, its id first where that is one. */
export function addressesOf(snapshot: Snapshot, id: string): string[] {
  const node = snapshot.nodes.get(id);
  const all = node ? [...ownAddressesOf(node), ...loopbacksOf(node)] : [id];
  return all.filter((text) => canonicalAddress(text) !== undefined);
}

export function linksFrom(snapshot: Snapshot, nodeId: string): Link[] {
  return byNearEnd.find(snapshot.links, nodeId).filter(isUsable);
}

/** The one router that has this address. */
export function routerAt(snapshot: Snapshot, address: string): Node | undefined {
  const [owner, rival] = byLoopback.find(snapshot.nodes, address);
  return unlessRefused(() => findNode(snapshot, address)) ?? (rival ? undefined : owner);
}

/** The same, or else the router that is the way out towards it. */
export function destinationAt(snapshot: Snapshot, address: string): Node | undefined {
  return unlessRefused(() => resolveDestination(snapshot, address, 'to').node);
}

function unlessRefused(find: () => Node | undefined): Node | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof CairnError) return undefined;
    throw error;
  }
}
