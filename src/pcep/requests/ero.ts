// A path of the engine as the subobjects of an ERO.
import { isIPv4 } from 'node:net';
import type { EroHop, Path, Segment } from '../../paths/answer.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { canonicalAddress, isIpv6 } from '../../wire/address.js';
import { SETUP_TYPE } from '../codec/objects.js';
import type { Nai, Subobject } from '../codec/subobjects.js';

/** Undefined where the path cannot be put that way: a router on it has no address, or no segments force it. */
export function eroOf(snapshot: Snapshot, { ero, segments }: Path, setupType: number): Subobject[] | undefined {
  if (setupType === SETUP_TYPE.sr) {
    return segments?.map((segment) => ({ kind: 'segment', label: segment.label, nai: naiOf(snapshot, segment) }));
  }
  const hops = ero.flatMap(strictHop);
  return hops.length === ero.length ? hops : undefined;
}

function strictHop({ address, routerId, interfaceId }: EroHop): Subobject[] {
  if (routerId !== undefined && interfaceId !== undefined) return [{ kind: 'unnumbered', routerId, interfaceId }];
  return address === undefined ? [] : [{ kind: 'prefix', address, prefixLength: isIpv6(address) ? 128 : 32 }];
}

/** A router's addresses, its id first where that is one. */
export function addressesOf(snapshot: Snapshot, id: string): string[] {
  return [id, ...(snapshot.nodes.get(id)?.addresses ?? [])].filter((text) => canonicalAddress(text) !== undefined);
}

/** RFC 8664 section 4.3.2. The label is what counts; this lets people and routers see what it stands for. */
function naiOf(snapshot: Snapshot, { kind, from, to, links }: Segment): Nai | undefined {
  const [near, far] = [addressesOf(snapshot, from).find(isIPv4), addressesOf(snapshot, to).find(isIPv4)];
  if (kind === 'node') return far === undefined ? undefined : { local: far };
  const { localAddress: local, localId } = snapshot.links.get(links[0]!) ?? {};
  const { remoteAddress: remote, remoteId } = snapshot.links.get(links.at(-1)!) ?? {};
  if (local && remote && isIPv4(local) && isIPv4(remote)) return { local, remote };
  return near && far && localId && remoteId ? { local: near, localId, remote: far, remoteId } : undefined;
}
