import type { Key } from '../auth/key.js';

export const AREA_TYPES = ['normal', 'stub', 'nssa'] as const;
export const NETWORK_TYPES = ['point-to-point', 'point-to-multipoint', 'broadcast'] as const;

export type AreaType = (typeof AREA_TYPES)[number];

/** What the user says of one interface. Whatever is left out is learnt. */
export interface InterfaceSettings {
  interface: string;
  routerId?: string;
  /** A number or a dotted quad. */
  area?: number | string;
  areaType?: AreaType;
  network?: (typeof NETWORK_TYPES)[number];
  helloSeconds?: number;
  deadSeconds?: number;
  /** How long the last topology stays while the router is not joined to the network. */
  rejoinSeconds?: number;
  mtu?: number;
  instanceId?: number;
  /** Addresses to which hellos go by unicast. */
  neighbors?: string[];
  keys?: Key[];
}

/** What the host says of it. */
export interface Port {
  index: number;
  mtu: number;
  /** The source of our packets: the primary IPv4 address, or for OSPFv3 the link-local one. */
  address: string;
  /** The primary IPv4 address and its mask. OSPFv3 can do without. */
  ipv4?: { address: number; mask: number };
}
