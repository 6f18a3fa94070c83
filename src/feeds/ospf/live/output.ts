import type { Log } from '../../../base/log.js';
import { MAX_ENVELOPE_SIZE } from '../auth/envelope.js';
import { HEADER_SIZE, type PacketBody, type Update } from '../packet/model.js';

/** All that Cairn can send. That an update is not among them is what keeps it passive. */
export type Outgoing = Exclude<PacketBody, Update>;

export type Action =
  { type: 'send'; bytes: Buffer; destination: string } | { type: 'log'; level: keyof Log; message: string };

export const ALL_SPF_ROUTERS = { 2: '224.0.0.5', 3: 'ff02::5' } as const;
export const ALL_DESIGNATED_ROUTERS = { 2: '224.0.0.6', 3: 'ff02::6' } as const;

/** IPv6's least MTU. Staying within it suits tunnels, and routers that set the M6 bit (RFC 5838 section 2.7). */
const MAX_DATAGRAM_SIZE = 1280;
const IPV6_HEADER_SIZE = 40;

/** How many list items of this size go in one packet. */
export function itemsPerPacket(mtu: number, itemSize: number): number {
  const room = Math.min(mtu, MAX_DATAGRAM_SIZE) - IPV6_HEADER_SIZE - HEADER_SIZE[2] - MAX_ENVELOPE_SIZE;
  return Math.max(1, Math.floor(room / itemSize));
}

export function newCounters() {
  return {
    packetsReceived: 0,
    packetsSent: 0,
    packetsRefused: 0,
    authenticationFailures: 0,
    retransmissions: 0,
    lsasReceived: 0,
    malformedLsas: 0,
    lsasOverLimit: 0,
    synchronizations: 0,
    adjacenciesLost: 0,
  };
}

export type Counters = ReturnType<typeof newCounters>;
