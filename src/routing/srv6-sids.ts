// What the entries of an SRv6 segment list stand for (RFC 8986), with NEXT-CSID containers unpacked (RFC 9800 section 4.1).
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
export function unpackEntry(snapshot: Snapshot, entry: string): Srv6Meaning[] {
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
