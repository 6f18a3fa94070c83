// Who advertises a prefix, and the SIDs that go with it.
import { localIdOf } from '../ted/directory.js';
import type { Node, Prefix } from '../ted/model.js';
import { NameIndex } from '../ted/name-index.js';
import type { PrefixGroup } from '../ted/prefixes.js';
import type { Snapshot } from '../ted/snapshot.js';
import { addressBytes, canonicalAddress, formatPrefix, isIpv6 } from '../wire/address.js';

export interface Advertised {
  node: Node;
  prefix: Prefix;
}

export const DEFAULT_ROUTE = { 4: '0.0.0.0/0', 6: '::/0' } as const;

export const hostPrefix = (address: string): string => `${address}/${isIpv6(address) ? 128 : 32}`;

/** A document often lists no prefixes, no summaries and no attached bits. They are then taken to be the usual ones. */
export const isOnlyDescribed = ({ protocols = ['document'] }: Node): boolean =>
  protocols.every((each) => each === 'document');

export function ownAddressesOf(node: Node): string[] {
  const id = canonicalAddress(localIdOf(node));
  return [...new Set([...(id === undefined ? [] : [id]), ...(node.addresses ?? [])])];
}

/** What a router must be advertising, whether or not it is listed. */
export function impliedPrefixesOf(node: Node): Prefix[] {
  const { segmentRouting, srv6 } = node;
  const hosts = isOnlyDescribed(node) && node.kind === 'router' ? ownAddressesOf(node).map(hostPrefix) : [];
  const plain = new Set([...hosts, ...(segmentRouting?.prefixSids?.map(({ prefix }) => prefix) ?? [])]);
  const all = [...[...plain].map((prefix) => ({ prefix, algorithm: undefined })), ...(srv6?.locators ?? [])];
  return all.map(({ prefix, algorithm }) => ({ prefix, kind: 'intra-area', metric: 0, algorithm }));
}

const listed = new NameIndex<PrefixGroup>(({ prefixes }) => prefixes.map(({ prefix }) => prefix));
const implied = new NameIndex<Node>((node) => impliedPrefixesOf(node).map(({ prefix }) => prefix));

export function advertisersOf(snapshot: Snapshot, text: string): Advertised[] {
  const found = listed.find(snapshot.prefixes, text).flatMap(({ node: id, prefixes }) => {
    const node = snapshot.nodes.get(id);
    return node ? prefixes.filter(({ prefix }) => prefix === text).map((prefix) => ({ node, prefix })) : [];
  });
  for (const node of implied.find(snapshot.nodes, text)) {
    if (found.some((known) => known.node === node && !known.prefix.asBoundary)) continue;
    found.push({ node, prefix: impliedPrefixesOf(node).find(({ prefix }) => prefix === text)! });
  }
  return found;
}

/** Every prefix that could hold the address, the longest first. */
export function* prefixesHolding(address: string): Generator<string> {
  yield hostPrefix(address);
  const bytes = addressBytes(address);
  for (let length = 8 * bytes.length - 1; length >= 0; length--)
    yield formatPrefix(bytes, length, bytes.length === 4 ? 4 : 6);
}

export function holds(prefix: string, address: string): boolean {
  const [network = '', length] = prefix.split('/');
  if (length === undefined || isIpv6(network) !== isIpv6(address) || canonicalAddress(address) === undefined)
    return false;
  return formatPrefix(addressBytes(address), Number(length), isIpv6(address) ? 6 : 4) === prefix;
}

/** The index of the prefix's SID in an algorithm, as its owner or else a border router gives it. */
export function sidIndexOf(advertised: Advertised[], algorithm: number): number | undefined {
  const inAlgorithm = (sid: { algorithm?: number }): boolean => (sid.algorithm ?? 0) === algorithm;
  const own = advertised.flatMap(
    ({ node, prefix }) => node.segmentRouting?.prefixSids?.filter((sid) => sid.prefix === prefix.prefix) ?? [],
  );
  return [...own, ...advertised.flatMap(({ prefix }) => prefix.sids ?? [])].find(inAlgorithm)?.index;
}
