// Peers, named by an address or a prefix.
import ipaddr from 'ipaddr.js';

export function parseRange(range: string): [ipaddr.IPv4 | ipaddr.IPv6, number] {
  if (range.includes('/')) return ipaddr.parseCIDR(range);
  const address = ipaddr.parse(range);
  return [address, address.kind() === 'ipv4' ? 32 : 128];
}

export function inRange(address: string, range: string): boolean {
  const [parsed, [base, length]] = [ipaddr.parse(address), parseRange(range)];
  return parsed.kind() === base.kind() && parsed.match(base, length);
}

/** A socket's address as the TED spells it: no zone, and IPv4 even where a dual-stack socket maps it. */
export function plainAddress(address: string): string {
  return ipaddr.process(address.replace(/%.*/, '')).toString();
}
