// The checks that every received packet must pass (RFC 2328 section 8.2, RFC 5340 section 4.2.2).
import { formatIpv4 } from '../../../wire/address.js';
import { MalformedError } from '../../../wire/reader.js';
import type { Authenticator, ReplayState } from '../auth/authenticator.js';
import { checksumIsValid } from '../packet/checksum.js';
import { decodeBody, decodeHeader } from '../packet/decode.js';
import type { OspfVersion, Packet } from '../packet/model.js';
import type { Neighbor } from './neighbor.js';
import type { HelloProtocol } from './hello.js';
import { ALL_SPF_ROUTERS } from './output.js';

/** An IP payload. An IPv6 socket does not tell the destination. */
export interface Datagram {
  bytes: Uint8Array;
  source: string;
  destination?: string;
}

export interface Gate {
  version: OspfVersion;
  instanceId: number;
  authenticator: Authenticator;
  neighborhood: HelloProtocol;
}

export type Verdict =
  | ({ kind: 'accepted'; neighbor?: Neighbor; isMulticast: boolean; replay: ReplayState } & Packet)
  | { kind: 'refused' | 'unauthentic'; routerId?: number; problem: string }
  | { kind: 'ignored' };

export function admit(datagram: Datagram, gate: Gate): Verdict {
  try {
    return check(datagram, gate);
  } catch (error) {
    if (error instanceof MalformedError) return { kind: 'refused', problem: `malformed packet: ${error.message}` };
    throw error;
  }
}

function check({ bytes, source, destination }: Datagram, gate: Gate): Verdict {
  const { version, instanceId, authenticator, neighborhood } = gate;
  const { address } = neighborhood.options.port;
  const destinations = [ALL_SPF_ROUTERS[version], address].filter((ours) => ours === (destination ?? ours));
  if (source === address || destinations.length === 0) return { kind: 'ignored' };

  const header = decodeHeader(bytes);
  const { routerId } = header;
  const refuse = (problem: string): Verdict => ({ kind: 'refused', routerId, problem });
  if (header.version !== version) return refuse(`it speaks OSPF version ${header.version}`);
  if (header.instanceId !== instanceId) {
    // Another instance on the link is only worth a word while ours has nobody.
    if (neighborhood.neighbors.size > 0) return { kind: 'ignored' };
    return refuse(
      `instance mismatch: it uses instance ID ${header.instanceId}, and Cairn ${instanceId}; set instanceId`,
    );
  }
  const neighbor = neighborhood.neighbors.get(routerId);
  if (header.type !== 'hello' && !neighbor) return { kind: 'ignored' };
  if (header.length > bytes.length) return refuse(`malformed packet: it claims ${header.length} bytes`);
  const sentTo = destinations.find((candidate) => checksumIsValid(bytes, header, { source, destination: candidate }));
  if (!sentTo) return refuse('its packet has a bad checksum');

  const isKnown = neighbor?.address === source;
  const replay = isKnown ? neighbor.replay : {};
  const problem = authenticator.verify(bytes, header, source, replay);
  if (problem) return { kind: 'unauthentic', routerId, problem };
  if (neighbor && !isKnown) return refuse(`its router ID is also in use at ${neighbor.address}`);
  if (header.type !== 'hello' && header.areaId !== neighborhood.link!.areaId) {
    return refuse(`area mismatch: it sent a packet for area ${formatIpv4(header.areaId)}`);
  }
  const body = decodeBody(bytes, header);
  return { kind: 'accepted', header, body, neighbor, replay, isMulticast: sentTo !== address };
}

export interface Refusal {
  address: string;
  /** Unknown when the packet was too broken to tell. */
  routerId?: number;
  problem: string;
  atMs: number;
  /** A good hello has come since. */
  isOver: boolean;
}

/** More than a LAN's routers. A flood of senders pushes out the oldest. */
export const MAX_REFUSALS = 256;
/** Longer than any usual hello or poll interval. */
const KEEP_MS = 130_000;

/** Why each sender's last packet was dropped: what explains an adjacency that never starts. */
export class Refusals {
  private readonly bySender = new Map<string, Refusal>();

  /** Returns whether this is news, and so worth a line in the log. */
  note(refusal: Omit<Refusal, 'isOver'>): boolean {
    const previous = this.bySender.get(refusal.address);
    this.bySender.delete(refusal.address);
    if (this.bySender.size >= MAX_REFUSALS) this.bySender.delete(this.bySender.keys().next().value!);
    this.bySender.set(refusal.address, { ...refusal, isOver: false });
    return previous?.problem !== refusal.problem || refusal.atMs - previous.atMs > KEEP_MS;
  }

  /** The entry stays, so that a router that sends each hello with two keys fills no log. */
  end(address: string): void {
    const refusal = this.bySender.get(address);
    if (refusal) refusal.isOver = true;
  }

  current(nowMs: number): Refusal[] {
    return [...this.bySender.values()].filter(({ isOver, atMs }) => !isOver && nowMs - atMs <= KEEP_MS);
  }
}
