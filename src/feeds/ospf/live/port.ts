import { readHostInterface } from '../../../wire/host-interface.js';
import { canonicalAddress, parseIpv4 } from '../../../wire/address.js';
import type { OspfVersion } from '../packet/model.js';
import type { Port } from './settings.js';

/** The interface as OSPF needs it, or why it will not do. */
export function readPort(name: string, version: OspfVersion): Port | { problem: string } {
  const host = readHostInterface(name);
  if ('problem' in host) return host;
  const primary = host.addresses.find(({ family }) => family === 'IPv4');
  const source = version === 2 ? primary : host.addresses.find(({ family, scopeid }) => family === 'IPv6' && scopeid);
  if (!source) return { problem: `${name} has no ${version === 2 ? 'IPv4' : 'IPv6 link-local'} address` };
  const ipv4 = primary && { address: parseIpv4(primary.address), mask: parseIpv4(primary.netmask) };
  return { index: host.index, mtu: host.mtu, address: canonicalAddress(source.address)!, ipv4 };
}
