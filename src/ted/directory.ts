// Finds nodes and links by the names that people use for them.
import { CairnError } from '../base/errors.js';
import { closest } from '../base/validation.js';
import { canonicalAddress } from '../wire/address.js';
import type { Link, Node } from './model.js';
import { NameIndex } from './name-index.js';
import { isUsable, type Snapshot } from './snapshot.js';

const MAX_JOINTS = 16;

const nodeNames = new NameIndex<Node>((node) => [
  node.name?.toLowerCase(),
  node.systemId,
  ...(node.addresses ?? []),
  ...(node.domain === undefined ? [] : [localIdOf(node), node.name && `${node.name}@${node.domain}`.toLowerCase()]),
]);
const interfaces = new NameIndex<Link>((link) => [link.localAddress, link.localIpv6Address]);
const farEnds = new NameIndex<Link>((link) => (link.reverse ? [] : [link.remoteAddress, link.remoteIpv6Address]));

/** The id that the node has within its domain. */
export function localIdOf({ id, domain }: Node): string {
  return domain !== undefined && id.endsWith(`@${domain}`) ? id.slice(0, -domain.length - 1) : id;
}

/**
 * The node with this id, name (in any letter case), system ID, node address or interface address.
 * A name that fits several nodes is refused; `field` is the request field that held it.
 */
export function findNode(snapshot: Snapshot, text: string, field?: string): Node | undefined {
  const exact = snapshot.nodes.get(text);
  if (exact) return exact;
  const address = canonicalAddress(text);
  let nodes = nodeNames.find(snapshot.nodes, address ?? text.toLowerCase());
  if (nodes.length === 0 && address) {
    const owners = preferring(interfaces.find(snapshot.links, address), isUsable).map((link) => link.from);
    nodes = [...new Set(owners)].flatMap((id) => snapshot.nodes.get(id) ?? []);
  }
  nodes = preferring(nodes, (node) => node.name === text);
  nodes = preferring(nodes, (node) => node.reachable);
  if (nodes.length < 2) return nodes[0];
  const ids = nodes.slice(0, 5).map((node) => node.id);
  throw new CairnError('ambiguous-name', `"${text}" fits ${nodes.length} nodes (${ids.join(', ')}); use an id`, {
    field,
  });
}

export function requireNode(snapshot: Snapshot, text: string, field: string): Node {
  const node = findNode(snapshot, text, field);
  if (node) return node;
  throw unknownNode(snapshot, text, field);
}

export function unknownNode(snapshot: Snapshot, text: string, field: string): CairnError {
  // Suggestions cost a pass over all names, which only a small network makes cheap.
  const names =
    snapshot.nodes.size <= 2000 && !canonicalAddress(text)
      ? [...snapshot.nodes].flatMap((node) => node.name ?? [])
      : [];
  const meant = closest(text, names.sort());
  const hint = meant === undefined ? '' : `; did you mean "${meant}"?`;
  return new CairnError('unknown-node', `${field}: no node has the id, name or address "${text}"${hint}`, { field });
}

const byEnds = new NameIndex<Link>(({ from, to }) => [`${from} ${to}`]);

/** All links between the two nodes of "London-Paris". Names may hold hyphens too, so each is tried as the joint. */
function linksBetween(snapshot: Snapshot, text: string): Link[] {
  const readings = [...text.matchAll(/ ?(--|-|–|→) ?/g)].slice(0, MAX_JOINTS).flatMap(({ 0: joint, index }) => {
    const near = findNode(snapshot, text.slice(0, index));
    const far = near && findNode(snapshot, text.slice(index + joint.length));
    const links = far
      ? [`${near.id} ${far.id}`, `${far.id} ${near.id}`].flatMap((ends) => byEnds.find(snapshot.links, ends))
      : [];
    return links.length > 0 ? [links] : [];
  });
  if (readings.length < 2) return readings[0] ?? [];
  throw new CairnError('ambiguous-name', `"${text}" can be split into two ends in more than one way; use a link's id`);
}

/** The first release called a document's link "from_to_position". That still names the only link between those ends. */
function formerlyCalled(snapshot: Snapshot, text: string): Link[] | undefined {
  const ends = /^(.+)_\d+$/.exec(text)?.[1] ?? '';
  const links = [...ends.matchAll(/_/g)]
    .slice(0, MAX_JOINTS)
    .flatMap(({ index }) => byEnds.find(snapshot.links, `${ends.slice(0, index)} ${ends.slice(index + 1)}`));
  return links.length === 1 && links[0]!.protocols?.includes('document') ? links : undefined;
}

/**
 * Both directions of the link with this id or with this address at either end, or of all links with these ends. The
 * named direction comes first.
 */
export function findLinks(snapshot: Snapshot, text: string): Link[] {
  const exact = snapshot.links.get(text);
  const address = exact ? undefined : canonicalAddress(text);
  const named = address
    ? [...interfaces.find(snapshot.links, address), ...farEnds.find(snapshot.links, address)]
    : exact
      ? [exact]
      : (formerlyCalled(snapshot, text) ?? linksBetween(snapshot, text));
  const reversed = named.flatMap(({ reverse }) => (reverse === undefined ? [] : (snapshot.links.get(reverse) ?? [])));
  return [...new Set([...named, ...reversed])];
}

export function requireLinks(snapshot: Snapshot, text: string, field: string): Link[] {
  const links = findLinks(snapshot, text);
  if (links.length > 0) return links;
  throw new CairnError('unknown-link', `${field}: no link has the id, address or ends "${text}"`, { field });
}

function preferring<T>(items: T[], isPreferred: (item: T) => boolean): T[] {
  return items.some(isPreferred) ? items.filter(isPreferred) : items;
}
