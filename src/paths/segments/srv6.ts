// SRv6 lists: how one is compressed (RFC 9800), and whether the routers can take it.
import { isOnlyDescribed } from '../../routing/advertisers.js';
import { type Behavior, behaviorOf } from '../../routing/srv6-sids.js';
import type { Node } from '../../ted/model.js';
import type { EndSid, SidStructure, Srv6Depths } from '../../ted/segment-routing.js';
import { addressBytes, formatAddress } from '../../wire/address.js';

/** A SID as a string of 128 ones and zeros, cut by its structure where it has one. */
interface Parts {
  bits: string;
  /** Its flavour, if it may be compressed. */
  compression: Behavior['compression'];
  block?: string;
  /** The Locator-Node and Function. */
  csid: string;
  argument: string;
  structure?: SidStructure;
}

function partsOf({ sid, behavior, structure }: EndSid): Parts {
  const bits = [...addressBytes(sid)].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const unknown: Parts = { bits, compression: 'none', csid: '', argument: '' };
  if (!structure) return unknown;
  const { compression = 'none' } = behaviorOf(behavior) ?? {};
  const csidEnd = structure.block + structure.node + structure.function;
  const [block, csid] = [bits.slice(0, structure.block), bits.slice(structure.block, csidEnd)];
  const argument = bits.slice(csidEnd, csidEnd + structure.argument);
  // Section 6.1: an invalid structure counts as unknown. A CSID of zero would end the sequence (section 5).
  const isValid = compression === 'none' || (csidEnd + structure.argument === 128 && !argument.includes('1'));
  if (!isValid || block === '' || !csid.includes('1') || bits.slice(csidEnd + argument.length).includes('1'))
    return unknown;
  return { bits, compression, block, csid, argument, structure };
}

export interface Compressed {
  /** The entries of the segment list, first to last. */
  entries: string[];
  /** By SID: the entry that holds it. */
  entryOf: number[];
}

/** Section 6.2. Undefined where a REPLACE-CSID SID would be followed by an entry that its router misreads (section 6.4). */
export function compress(sids: EndSid[]): Compressed | undefined {
  const all = sids.map(partsOf);
  const entries: string[] = [];
  const entryOf: number[] = [];
  const take = (): Parts => (entryOf.push(entries.length), all[entryOf.length - 1]!);
  const upcoming = (): Parts | undefined => all[entryOf.length];
  while (upcoming()) {
    const first = take();
    if (first.compression === 'next') {
      let container = first.block + first.csid;
      for (let next = upcoming(); next && next.block === first.block && next.compression !== 'replace';) {
        const bits = next.compression === 'next' ? next.csid : next.csid + next.argument;
        if (container.length + bits.length > 128) break;
        container += bits;
        next = take().compression === 'next' ? upcoming() : undefined;
      }
      entries.push(container.padEnd(128, '0'));
      continue;
    }
    entries.push(first.bits);
    if (behaviorOf(sids[entryOf.length - 1]!.behavior)?.compression !== 'replace' || !upcoming()) continue;

    const follows = (next: Parts | undefined): boolean =>
      first.compression === 'replace' &&
      // A NEXT-CSID SID would take the index in the argument for more CSIDs.
      next?.compression !== 'next' &&
      next?.block === first.block &&
      next!.csid.length === first.csid.length &&
      !next!.argument.includes('1');
    const packed = (csids: string): string => csids.padStart(128 - (128 % first.csid.length), '0').padEnd(128, '0');
    let [container, last] = ['', first];
    while (last.compression === 'replace' && follows(upcoming())) {
      if (container.length + first.csid.length > 128) {
        entries.push(packed(container));
        container = '';
      }
      container = (last = take()).csid + container;
    }
    const hasEndMark = container !== '' && container.length + first.csid.length <= 128;
    if (upcoming() && last === first) return undefined;
    if (upcoming() && last.compression === 'replace' && !hasEndMark) return undefined;
    entries.push(packed(container));
  }
  const toAddress = (bits: string): string =>
    formatAddress(Uint8Array.from(bits.match(/.{8}/g)!, (byte) => parseInt(byte, 2)));
  return { entries: entries.map(toAddress), entryOf };
}

/** RFC 9352 section 4: a depth that is not advertised is 0. Only where a router says nothing at all can it be `trusted`. */
export function depthOf(router: Node, kind: keyof Srv6Depths, trusted = false): number {
  const depths = router.srv6?.msd;
  return depths ? (depths[kind] ?? 0) : trusted || isOnlyDescribed(router) ? Infinity : 0;
}

/** How many SIDs one entry can hold at most, if all are as short as this one. */
export function sidsPerEntry(sid: EndSid): number {
  const { compression, block = '', csid } = partsOf(sid);
  return compression === 'none' ? 1 : Math.floor((128 - (compression === 'next' ? block.length : 0)) / csid.length);
}

/** Whether the routers that own each SID can process the header in which it arrives. */
export function endpointsAccept(
  sids: (EndSid & { owners: Node[] })[],
  { entries, entryOf }: Compressed,
  trusted: boolean,
): boolean {
  // A single entry needs no routing header.
  if (entries.length === 1) return true;
  return sids.every(({ behavior, owners }, at) => {
    const { psp, usp, usd } = behaviorOf(behavior)!;
    const segmentsLeft = entries.length - 1 - entryOf[at]!;
    const isLast = at === sids.length - 1;
    // Only the last SID of an entry reads the header; the others shift the address.
    const readsHeader = entryOf[at + 1] !== entryOf[at];
    const needs: [keyof Srv6Depths, number][] = [
      ['segmentsLeft', readsHeader ? segmentsLeft : 0],
      ['endPop', (psp && readsHeader && segmentsLeft === 1) || (usp && isLast) ? entries.length : 0],
      ['endDecapsulation', usd && !usp && isLast ? entries.length : 0],
    ];
    return owners.every((owner) => needs.every(([kind, need]) => need <= depthOf(owner, kind, trusted)));
  });
}
