import type { Key } from '../auth/key.js';
import type { Level } from '../packet/model.js';

export interface InterfaceKeys {
  /** For hellos. */
  keys?: Key[];
  /** For level-1 LSPs and sequence number PDUs. */
  areaKeys?: Key[];
  /** For those of level 2. */
  domainKeys?: Key[];
}

/** What is not set is learnt from the router. */
export interface InterfaceSettings extends InterfaceKeys {
  interface: string;
  systemId?: string;
  level?: Level;
  /** Level-1 routers of any other area are left alone. */
  area?: string;
  helloSeconds?: number;
  holdingSeconds?: number;
  /** How long the last topology stays while the router is not joined to the network. */
  rejoinSeconds?: number;
}

export const DEFAULT_HELLO_SECONDS = 3;
/** The holding time is this many hellos by default. It can be long, since no traffic depends on us. */
export const HELLO_MULTIPLIER = 10;

/** Cairn on one interface. */
export interface Station {
  systemId: string;
  mac: string;
  circuitId: number;
  mtu: number;
  /** IPv4 and link-local IPv6 addresses, each with the length of its prefix. */
  addresses: { address: string; prefixLength: number }[];
}
