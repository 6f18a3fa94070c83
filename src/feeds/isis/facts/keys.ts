import { isPseudonode, systemIdOf } from '../packet/ids.js';

/** A feed names a router by its system ID, and a LAN by its pseudonode ID. */
export const keyOf = (nodeId: string): string => (isPseudonode(nodeId) ? nodeId : systemIdOf(nodeId));

/** The standard topology and IPv6 unicast (RFC 5120 section 7.5). The others carry multicast or management traffic. */
export const IPV6_TOPOLOGY = 2;
export const isUnicast = ({ topology }: { topology?: number }): boolean =>
  topology === undefined || topology === IPV6_TOPOLOGY;
