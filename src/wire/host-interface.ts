// What the live listeners need to know of the host's network. Linux only.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { CairnError } from '../base/errors.js';

export interface HostInterface {
  index: number;
  mtu: number;
  /** Empty for a tunnel that has none. */
  mac: string;
  /** In the kernel's order, in which the primary IPv4 address comes first. */
  addresses: NetworkInterfaceInfo[];
}

const SYSFS = '/sys/class/net';
const MAX_NAMES_SHOWN = 12;

/** The interface as it is now, or why it cannot be used, in plain words. Cheap enough to poll. */
export function readHostInterface(name: string): HostInterface | { problem: string } {
  const read = (file: string): string => readFileSync(`${SYSFS}/${name}/${file}`, 'utf8').trim();
  try {
    // Tunnels that are up say "unknown".
    if (!['up', 'unknown'].includes(read('operstate'))) return { problem: `${name} is down, or has no carrier` };
    const addresses = networkInterfaces()[name] ?? [];
    return { index: Number(read('ifindex')), mtu: Number(read('mtu')), mac: read('address'), addresses };
  } catch {
    const names = existsSync(SYSFS) ? readdirSync(SYSFS) : [];
    const shown = names.slice(0, MAX_NAMES_SHOWN).join(', ') + (names.length > MAX_NAMES_SHOWN ? ' and more' : '');
    return { problem: `there is no interface ${name}; this host has ${shown}` };
  }
}

export function missingRawSocketRight(protocol: string): CairnError {
  return new CairnError(
    'invalid-config',
    `listening to ${protocol} needs the CAP_NET_RAW capability. Grant it with AmbientCapabilities=CAP_NET_RAW in a ` +
      `systemd unit, with --cap-add NET_RAW for a container, or with: sudo setcap cap_net_raw+ep ${process.execPath}`,
  );
}
