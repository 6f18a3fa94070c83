import { createHash } from 'node:crypto';
import { parseIpv4 } from '../../../wire/address.js';
import type { InterfaceSettings, Port } from './settings.js';

/**
 * The configured ID, else the interface's IPv4 address. Without one, or after a clash, it is an ID in 240.0.0.0/5, where
 * no router has an address. It is the same on every start.
 */
export function chooseRouterId({ routerId }: InterfaceSettings, port: Port, clashes: number): number {
  if (routerId !== undefined) return parseIpv4(routerId);
  if (port.ipv4 && clashes === 0) return port.ipv4.address;
  const hash = createHash('sha256').update(`${port.address} ${clashes}`).digest();
  return (0xf0000000 | (hash.readUInt32BE() >>> 5)) >>> 0;
}
