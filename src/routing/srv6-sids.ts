// What the entries of an SRv6 segment list stand for (RFC 8986), with compressed SIDs unpacked (RFC 9800).
import type { Link, Node } from '../ted/model.js';
import { NameIndex } from '../ted/name-index.js';
import type { EndSid } from '../ted/segment-routing.js';
import type { Snapshot } from '../ted/snapshot.js';
import { addressBytes, formatAddress, formatPrefix } from '../wire/address.js';

export interface Srv6Meaning extends Partial<EndSid> {
  sid: string;
  algorithm: number;
  /** Of an End.X SID: its link, and on a LAN the router beyond. */
  adjacency?: { link: Link; neighbor?: string; backup?: boolean };
}

export interface Behavior {
  kind: 'End' | 'End.X';
  compression: 'none' | 'next' | 'replace';
  /** The flavours of RFC 8986 section 4.16. */
  psp: boolean;
  usp: boolean;
  usd: boolean;
}

/** RFC 8986 section 10.2 and RFC 9800 section 12.1. Each row has four codes: plain, with PSP, with USP, and with both. */
const BEHAVIORS: [first: number, Behavior['kind'], Behavior['compression'], usd: boolean][] = [
  [1, 'End', 'none', false],
  [5, 'End.X', 'none', false],
  [28, 'End', 'none', true],
  [32, 'End.X', 'none', true],
  [43, 'End', 'next', false],
  [47, 'End', 'next', true],
  [52, 'End.X', 'next', false],
  [56, 'End.X', 'next', true],
  [101, 'End', 'replace', false],
  [105, 'End.X', 'replace', false],
  [128, 'End', 'replace', true],
  [132, 'End.X', 'replace', true],
];

/** Undefined for a behaviour that is no use for steering. */
export function behaviorOf(code: number): Behavior | undefined {
  const row = BEHAVIORS.find(([first]) => code >= first && code < first + 4);
  if (!row) return undefined;
  const [first, kind, compression, usd] = row;
  return { kind, compression, psp: ((code - first) & 1) > 0, usp: ((code - first) & 2) > 0, usd };
}

const endSidsOf = (node: Node): (EndSid & { algorithm?: number })[] =>
  node.srv6?.locators?.flatMap(({ algorithm, sids = [] }) => sids.map((sid) => ({ ...sid, algorithm }))) ?? [];
const routers = new NameIndex<Node>((node) => endSidsOf(node).map(({ sid }) => sid));
const adjacencies = new NameIndex<Link>((link) => link.srv6Sids?.map(({ sid }) => sid) ?? []);

function lookUp(snapshot: Snapshot, sid: string): Srv6Meaning | undefined {
  const isIt = (known: EndSid): boolean => known.sid === sid;
  const [link] = adjacencies.find(snapshot.links, sid);
  const endX = link?.srv6Sids!.find(isIt);
  const known = endX ?? routers.find(snapshot.nodes, sid).flatMap(endSidsOf).find(isIt);
  const adjacency = endX && { link: link!, neighbor: endX.neighbor, backup: endX.backup };
  return (
    known && { sid, algorithm: known.algorithm ?? 0, behavior: known.behavior, structure: known.structure, adjacency }
  );
}

/** The SIDs in one entry. What no IGP advertises, such as a service's SID, is an address that its locator's route leads to. */
function unpackEntry(snapshot: Snapshot, entry: string): Srv6Meaning[] {
  const bytes = addressBytes(entry);
  for (let length = 16; length > 0; length--) {
    const found = lookUp(snapshot, formatPrefix(bytes, 8 * length, 6).split('/')[0]!);
    if (!found) continue;
    const { block = 0, node = 0, function: action = 0 } = found.structure ?? {};
    const [blockBytes, sidBytes] = [block / 8, (block + node + action) / 8];
    const argument = bytes.subarray(sidBytes);
    if (length === 16) return [found];
    if (
      blockBytes === 0 ||
      ![blockBytes, sidBytes].every(Number.isInteger) ||
      sidBytes <= blockBytes ||
      sidBytes > length
    )
      break;
    const shifted = new Uint8Array(16);
    shifted.set([...bytes.subarray(0, blockBytes), ...argument]);
    const rest = unpackEntry(snapshot, formatAddress(shifted));
    // What follows a router's own SID and is no SID of another is one of its services.
    return rest[0]!.behavior === undefined ? [found] : [found, ...rest];
  }
  return [{ sid: entry, algorithm: 0 }];
}

const isReplacing = ({ behavior = 0 }: Srv6Meaning): boolean => behaviorOf(behavior)?.compression === 'replace';
const toBits = (address: string): bigint => BigInt(`0x${Buffer.from(addressBytes(address)).toString('hex')}`);

/** Section 4.2: a packed container is read from its low end, up to a zero or a SID of another flavour. */
function unpackPacked(
  snapshot: Snapshot,
  { sid, structure }: Srv6Meaning,
  entry: string,
): [Srv6Meaning[], isFull: boolean] {
  const [block, length] = [BigInt(structure!.block), BigInt(structure!.node + structure!.function)];
  const prefix = (toBits(sid) >> (128n - block)) << (128n - block);
  const container = toBits(entry);
  const sids: Srv6Meaning[] = [];
  for (let shift = 128n % length; shift < 128n; shift += length) {
    const csid = BigInt.asUintN(Number(length), container >> shift);
    if (csid === 0n) return [sids, false];
    const bits = prefix | (csid << (128n - block - length));
    sids.push(...unpackEntry(snapshot, formatAddress(Buffer.from(bits.toString(16).padStart(32, '0'), 'hex'))));
    if (!isReplacing(sids.at(-1)!)) return [sids, false];
  }
  return [sids, true];
}

/** Each SID of the list. Labels stay as they are, since what one means depends on the router that reads it. */
export function unpackList(snapshot: Snapshot, entries: (number | string)[]): (number | Srv6Meaning)[] {
  let replacing: Srv6Meaning | undefined;
  return entries.flatMap((entry): (number | Srv6Meaning)[] => {
    if (typeof entry === 'number') return [entry];
    const [sids, goesOn] = replacing ? unpackPacked(snapshot, replacing, entry) : [unpackEntry(snapshot, entry), true];
    const last = sids.at(-1);
    const { node = 0, function: action = 0 } = last?.structure ?? {};
    replacing = goesOn && last && isReplacing(last) && node + action > 0 ? last : undefined;
    return sids;
  });
}
