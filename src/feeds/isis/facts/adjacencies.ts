// One adjacency can be advertised several times: with both kinds of metric, or in parts because its sub-TLVs do not
// fit one TLV (RFC 9885). It must still be one link, while parallel links stay apart.
import type { LinkAttributes } from '../../../ted/model.js';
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

/** `entries` lead to one neighbour in one topology. Each result is one link's entries, the one that counts first. */
export function groupEntries(entries: IsNeighbor[], isBorrowed: (address: string) => boolean): IsNeighbor[][] {
  if (entries.length < 2) return entries.map((entry) => [entry]);
  const hasWide = entries.some(({ narrow }) => !narrow);
  const isLan = isPseudonode(entries[0]!.neighbor);
  const links: IsNeighbor[][] = [];
  for (const entry of entries.filter(({ narrow }) => !narrow || !hasWide)) {
    const isUnnumbered = entry.localId === undefined && entry.localAddresses.every(isBorrowed);
    const isPartOf = (parts: IsNeighbor[]): boolean => {
      const isSame = isSameLink(parts[0]!, entry) ?? isLan;
      return isSame && (isLan || !isUnnumbered || parts.every((part) => complete(part, entry)));
    };
    if (!links.find(isPartOf)?.push(entry)) links.push([entry]);
  }
  return links;
}

/** Where a borrowed address is all that two entries show, parts of one link differ from two links by repeating nothing. */
function complete(a: IsNeighbor, b: IsNeighbor): boolean {
  const says = ({ attributes, adjacencySids, srv6Sids, applicationEntries }: IsNeighbor): boolean =>
    Object.keys(attributes).length > 0 || (adjacencySids ?? srv6Sids ?? applicationEntries) !== undefined;
  const repeats = Object.keys(a.attributes).some((name) => name !== 'adminGroups' && name in b.attributes);
  const bothHaveSidsAlone = [a, b].every((entry) => entry.adjacencySids && Object.keys(entry.attributes).length === 0);
  return a.metric === b.metric && says(a) && says(b) && !repeats && !bothHaveSidsAlone;
}

const both = <T>(a?: T[], b?: T[]): T[] | undefined => (a && b ? [...a, ...b] : (a ?? b));

/** Lists add up, and of anything else the first value counts. The plain and the extended groups may be in different parts. */
export function joinAttributes(first: LinkAttributes, later: LinkAttributes): LinkAttributes {
  const joined = { ...later, ...first };
  for (const name of ['adminGroups', 'srlgs'] as const)
    if (first[name] && later[name]) joined[name] = [...new Set([...first[name], ...later[name]])].sort((a, b) => a - b);
  if (first.switchingCapabilities)
    joined.switchingCapabilities = both(first.switchingCapabilities, later.switchingCapabilities);
  return joined;
}

/** The first entry's values, with what the others add. */
export function joinEntries([first, ...others]: IsNeighbor[]): IsNeighbor {
  return others.reduce(
    (joined, part) => ({
      ...part,
      ...joined,
      localAddresses: [...joined.localAddresses, ...part.localAddresses],
      remoteAddresses: [...joined.remoteAddresses, ...part.remoteAddresses],
      attributes: joinAttributes(joined.attributes, part.attributes),
      invalidBandwidths: both(joined.invalidBandwidths, part.invalidBandwidths),
      applicationEntries: both(joined.applicationEntries, part.applicationEntries),
      adjacencySids: both(joined.adjacencySids, part.adjacencySids),
      srv6Sids: both(joined.srv6Sids, part.srv6Sids),
    }),
    first!,
  );
}
