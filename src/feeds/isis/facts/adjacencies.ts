// One adjacency can be advertised several times: with both kinds of metric, in two topologies, or in parts because its
// sub-TLVs do not fit one TLV. It must still be one link, while parallel links stay apart.
import { isIpv6 } from '../../../wire/address.js';
import type { IsNeighbor, LinkEnds } from '../lsp/model.js';
import { isPseudonode } from '../packet/ids.js';

/** Undefined where they have no kind of identifier in common. Unnumbered links may all borrow one address. */
export function isSameLink(a: LinkEnds, b: LinkEnds): boolean | undefined {
  if (a.localId !== undefined && b.localId !== undefined) return a.localId === b.localId;
  for (const side of ['localAddresses', 'remoteAddresses'] as const) {
    if (a[side].some((address) => b[side].includes(address))) return true;
    if (a[side].some((ours) => b[side].some((theirs) => isIpv6(ours) === isIpv6(theirs)))) return false;
  }
  return undefined;
}

/** `entries` lead to one neighbour. Each result is one link's entries, the one that counts first. */
export function groupEntries(entries: IsNeighbor[]): IsNeighbor[][] {
  if (entries.length === 1) return [entries];
  const rankOf = ({ narrow, topology }: IsNeighbor): number => (topology !== undefined ? 2 : narrow ? 1 : 0);
  const bestRank = Math.min(...entries.map(rankOf));
  const isLan = isPseudonode(entries[0]!.neighbor);
  const links: IsNeighbor[][] = [];
  for (const entry of entries.filter((candidate) => rankOf(candidate) === bestRank)) {
    const parts = links.find(([first]) => isSameLink(first!, entry) ?? isLan);
    if (parts) parts.push(entry);
    else links.push([entry]);
  }
  // The IPv6 topology adds its addresses and SIDs to a link that the standard one has, and never a second link.
  const inIpv6 = bestRank === 2 ? [] : entries.filter((entry) => rankOf(entry) === 2);
  for (const entry of inIpv6) {
    const isOnlyPair = links.length === 1 && (isLan || inIpv6.length === 1);
    links.find(([first]) => isSameLink(first!, entry) ?? isOnlyPair)?.push(entry);
  }
  return links;
}

/** The first entry's values, with what the others add. */
export function joinEntries([first, ...others]: IsNeighbor[]): IsNeighbor {
  const both = <T>(a?: T[], b?: T[]): T[] | undefined => (a && b ? [...a, ...b] : (a ?? b));
  return others.reduce(
    (joined, part) => ({
      ...part,
      ...joined,
      localAddresses: [...joined.localAddresses, ...part.localAddresses],
      remoteAddresses: [...joined.remoteAddresses, ...part.remoteAddresses],
      attributes: { ...part.attributes, ...joined.attributes },
      invalidBandwidths: both(joined.invalidBandwidths, part.invalidBandwidths),
      applicationEntries: both(joined.applicationEntries, part.applicationEntries),
      adjacencySids: both(joined.adjacencySids, part.adjacencySids),
    }),
    first!,
  );
}
