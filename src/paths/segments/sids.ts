// Which of a router's SIDs a request may use.
import { FIRST_FLEX_ALGORITHM } from '../../routing/flex-algorithm.js';
import { adjacencyLabelOf, type SidChoice } from '../../routing/labels.js';
import type { Link, Node } from '../../ted/model.js';
import type { EndSid, EndXSid } from '../../ted/segment-routing.js';
import { canonicalAddress, isIpv6 } from '../../wire/address.js';
import type { PathRequest } from '../request.js';
import { behaviorOf } from '../../routing/srv6-sids.js';

export interface SidWish extends SidChoice {
  srv6?: boolean;
  protection?: PathRequest['sidProtection'];
}

/** A SID that is routed by its prefix. An SRv6 one has the index 0, which any router can forward. */
export interface RoutedSid {
  prefix: string;
  index: number;
  /** It is meant to stand for this router alone. */
  isNode: boolean;
  /** The router before it does not pop its label. */
  keepsLabel?: boolean;
  end?: EndSid;
}

export const isFlexible = (algorithm = 0): boolean => algorithm >= FIRST_FLEX_ALGORITHM;

/** An IPv6 destination gets IPv6 SIDs. */
export function sidWishOf({ to, setup, algorithm, sidProtection }: PathRequest): SidWish {
  const srv6 = setup === 'srv6';
  const family = srv6 || (isIpv6(to) && canonicalAddress(to) !== undefined) ? 6 : 4;
  return { algorithm, family, srv6, protection: sidProtection };
}

/** RFC 9800 section 6.2: a SID that compresses is preferred to an equivalent that does not. */
const FLAVOR_RANK = { next: 0, none: 1, replace: 2 };

function bestFlavored<T extends EndSid>(sids: T[], kind: 'End' | 'End.X'): T | undefined {
  const rank = ({ behavior }: T): number => FLAVOR_RANK[behaviorOf(behavior)!.compression];
  return sids.filter(({ behavior }) => behaviorOf(behavior)?.kind === kind).sort((a, b) => rank(a) - rank(b))[0];
}

/** Those of the wanted family come first. With no family, the others follow. */
export function routedSidsOf(router: Node | undefined, { algorithm = 0, family, srv6 }: SidWish): RoutedSid[] {
  const inAlgorithm = (sid: { algorithm?: number }): boolean => (sid.algorithm ?? 0) === algorithm;
  if (srv6) {
    return (router?.srv6?.locators ?? []).filter(inAlgorithm).flatMap(({ prefix, anycast, sids = [] }) => {
      const end = bestFlavored(sids, 'End');
      return end ? { prefix, index: 0, isNode: !anycast, end } : [];
    });
  }
  const sids = (router?.segmentRouting?.prefixSids ?? []).flatMap((sid) =>
    inAlgorithm(sid) && sid.index !== undefined
      ? { prefix: sid.prefix, index: sid.index, isNode: sid.node === true, keepsLabel: sid.noPhp && !sid.explicitNull }
      : [],
  );
  const inFamily = ({ prefix }: RoutedSid): boolean => isIpv6(prefix) === (family === 6);
  return [...sids.filter(inFamily), ...(family ? [] : sids.filter((sid) => !inFamily(sid)))];
}

/** RFC 9488 section 5: an adjacency SID is protected if it has the backup flag. */
function byProtection<Sid extends { backup?: boolean }, T>(
  sids: Sid[] | undefined,
  { protection }: SidWish,
  choose: (sids: Sid[]) => T | undefined,
): T | undefined {
  if (!sids || !protection) return sids && choose(sids);
  const wantsBackup = protection === 'required' || protection === 'preferred';
  const wanted = choose(sids.filter(({ backup = false }) => backup === wantsBackup));
  return wanted ?? (protection === 'required' || protection === 'forbidden' ? undefined : choose(sids));
}

/** The label or End.X SID for this link alone; on a LAN, towards that neighbour. */
export function adjacencySidOf(
  router: Node,
  link: Link,
  lanNeighbor: string | undefined,
  wish: SidWish,
): number | EndXSid | undefined {
  if (!wish.srv6) {
    return byProtection(link.adjacencySids, wish, (adjacencySids) =>
      adjacencyLabelOf(router, wish.protection ? { ...link, adjacencySids } : link, lanNeighbor, wish.family),
    );
  }
  const fits = ({ group, neighbor, algorithm = 0 }: EndXSid): boolean =>
    !group && algorithm === (wish.algorithm ?? 0) && (lanNeighbor === undefined || neighbor === lanNeighbor);
  const unprotectedFirst = (a: EndXSid, b: EndXSid): number => +!!a.backup - +!!b.backup;
  return byProtection(link.srv6Sids, wish, (sids) => bestFlavored(sids.filter(fits).sort(unprotectedFirst), 'End.X'));
}
