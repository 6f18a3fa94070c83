// A path of the engine as the subobjects of an ERO.
import type { EroHop, Path, Segment } from '../../paths/answer.js';
import type { PathRequest } from '../../paths/request.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { canonicalAddress, isIpv6 } from '../../wire/address.js';
import type { ClientCapabilities } from '../capabilities.js';
import type { Nai, Subobject } from '../codec/subobjects.js';
import { addressesOf } from './addresses.js';

/** For an entry that holds several SIDs (RFC 9603 section 4.3.1). */
const UNKNOWN_BEHAVIOR = 0xffff;

/** Undefined where the path cannot be put that way: a router on it has no address, or no segments force it. */
export function eroOf(
  snapshot: Snapshot,
  path: Path,
  request: PathRequest,
  client: ClientCapabilities,
): Subobject[] | undefined {
  const { ero, segments, compressedSids, nodes } = path;
  if (request.setup === 'sr') {
    const algorithm = client.sr.algorithm ? request.algorithm : undefined;
    const ipv6 = isIpv6(canonicalAddress(request.to) ?? '');
    return segments?.map((segment) => {
      const isPrefix = segment.kind !== 'adjacency';
      // Without the algorithm beside it, a router's address would stand for another SID.
      const nai = isPrefix && request.algorithm && !algorithm ? undefined : naiOf(snapshot, segment, ipv6);
      return { kind: 'segment', label: segment.label, nai, algorithm: isPrefix ? algorithm : undefined };
    });
  }
  if (request.setup === 'srv6') {
    // A head end packs SIDs whose structure it is told, but counts them against its depth before it does.
    const depth = snapshot.nodes.get(nodes[0]!)?.srv6?.msd?.encapsulation ?? client.srv6.msd ?? Infinity;
    if (compressedSids && segments!.length > depth)
      return compressedSids.map((sid) => ({ kind: 'srv6', sid, behavior: UNKNOWN_BEHAVIOR }));
    return segments?.map(({ sid, behavior = UNKNOWN_BEHAVIOR, structure: parts }) => ({
      kind: 'srv6',
      sid,
      behavior,
      structure: parts && [parts.block, parts.node, parts.function, parts.argument],
      algorithm: client.srv6.algorithm ? request.algorithm : undefined,
    }));
  }
  const hops = ero.flatMap(strictHop);
  return hops.length === ero.length ? hops : undefined;
}

function strictHop({ address, routerId, interfaceId }: EroHop): Subobject[] {
  if (routerId !== undefined && interfaceId !== undefined) return [{ kind: 'unnumbered', routerId, interfaceId }];
  return address === undefined ? [] : [{ kind: 'prefix', address, prefixLength: isIpv6(address) ? 128 : 32 }];
}

/** RFC 8664 section 4.3.2. The label is what counts; this lets people and routers see what it stands for. */
function naiOf(snapshot: Snapshot, { kind, from, to, links, index }: Segment, ipv6: boolean): Nai | undefined {
  const inFamily = (...addresses: (string | undefined)[]): string | undefined =>
    addresses.find((address) => address !== undefined && isIpv6(address) === ipv6);
  if (kind !== 'adjacency') {
    const sid = snapshot.nodes.get(to)?.segmentRouting?.prefixSids?.find((it) => it.index === index);
    const local = kind === 'node' ? canonicalAddress(sid?.prefix.split('/')[0] ?? '') : undefined;
    return local === undefined ? undefined : { local };
  }
  const [first, last] = [snapshot.links.get(links[0]!), snapshot.links.get(links.at(-1)!)];
  const local = inFamily(first?.localAddress, first?.localIpv6Address);
  const remote = inFamily(last?.remoteAddress, last?.remoteIpv6Address);
  if (local && remote) return { local, remote };
  const [near, far] = [from, to].map((id) => inFamily(...addressesOf(snapshot, id)));
  const [localId, remoteId] = [first?.localId, last?.remoteId];
  return !ipv6 && near && far && localId && remoteId ? { local: near, localId, remote: far, remoteId } : undefined;
}

/** Its labels or SRv6 SIDs; none where a hop gives neither. */
export function sidsOf(hops: Subobject[]): (number | string)[] {
  const sids = hops.map((hop) => (hop.kind === 'segment' ? hop.label : hop.kind === 'srv6' ? hop.sid : undefined));
  return sids.every((sid) => sid !== undefined) ? sids : [];
}
