// The look-ups in the TED that PCEP needs.
import { CairnError } from '../../base/errors.js';
import { resolveDestination } from '../../routing/destination.js';
import { findNode } from '../../ted/directory.js';
import type { Link, Node } from '../../ted/model.js';
import { NameIndex } from '../../ted/name-index.js';
import { isUsable, type Snapshot } from '../../ted/snapshot.js';

const byNearEnd = new NameIndex<Link>((link) => [link.from]);
const byNodeSid = new NameIndex<Node>(
  (node) =>
    node.segmentRouting?.prefixSids?.map(({ index, label }) =>
      label === undefined ? `index ${index}` : `label ${label}`,
    ) ?? [],
);

export function linksFrom(snapshot: Snapshot, nodeId: string): Link[] {
  return byNearEnd.find(snapshot.links, nodeId).filter(isUsable);
}

/** The one router that has this address. */
export function routerAt(snapshot: Snapshot, address: string): Node | undefined {
  return unlessRefused(() => findNode(snapshot, address));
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

/** The one router whose prefix SID this is, for a label in the SRGB of `reader`. */
export function ownerOfSid(
  snapshot: Snapshot,
  reader: Node,
  sid: { label?: number; index?: number },
): Node | undefined {
  const index = sid.index ?? indexOf(reader, sid.label!);
  const owners = byNodeSid.find(snapshot.nodes, index === undefined ? `label ${sid.label}` : `index ${index}`);
  return owners.length === 1 ? owners[0] : undefined;
}

function indexOf(node: Node, label: number): number | undefined {
  let offset = 0;
  for (const { start, size } of node.segmentRouting?.srgb ?? []) {
    if (label >= start && label < start + size) return offset + label - start;
    offset += size;
  }
  return undefined;
}
