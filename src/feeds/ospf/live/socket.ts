// A raw socket for OSPF on one interface. The option numbers and the layouts of structs are Linux's.
import { addressBytes, canonicalAddress, formatAddress, formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { readHostInterface } from '../../../wire/host-interface.js';
import { u32At } from '../../../wire/reader.js';
import { Socket, type SocketEvents, type SocketKind, SOL_SOCKET } from '../../live/socket.js';
import { IP_PROTOCOL_OSPF, type OspfVersion } from '../packet/model.js';
import { ALL_SPF_ROUTERS } from './output.js';
import type { Datagram } from './receive.js';
import type { Port } from './settings.js';

const [AF_INET, AF_INET6, SOCK_RAW, SO_BINDTODEVICE] = [2, 10, 3, 25];
const IP_OPTIONS = {
  2: { level: 0, trafficClass: 1, unicastHops: 2, interface: 32, multicastHops: 33, loop: 34, join: 35 },
  3: { level: 41, trafficClass: 67, unicastHops: 16, interface: 17, multicastHops: 18, loop: 19, join: 20 },
};
/** Precedence "internetwork control" (RFC 2328 appendix A.1). */
const NETWORK_CONTROL = 0xc0;

export const OSPF_SOCKET: Record<OspfVersion, SocketKind> = {
  2: [AF_INET, SOCK_RAW, IP_PROTOCOL_OSPF],
  3: [AF_INET6, SOCK_RAW, IP_PROTOCOL_OSPF],
};

const nativeBytes = (value: Uint16Array | Int32Array): Uint8Array => new Uint8Array(value.buffer);

export class OspfSocket {
  private readonly socket: Socket;
  private readonly index: Uint8Array;
  private lastDestination: { text: string; address: Uint8Array } | undefined;

  constructor(
    private readonly version: OspfVersion,
    name: string,
    port: Port,
    events: Omit<SocketEvents, 'received'> & { received(datagram: Datagram): void },
  ) {
    this.socket = new Socket(OSPF_SOCKET[version]);
    this.index = nativeBytes(Int32Array.of(port.index));
    try {
      this.configure(name, port);
    } catch (error) {
      this.socket.close();
      throw error;
    }
    this.socket.listen({ ...events, received: (packet, sender) => events.received(this.toDatagram(packet, sender)) });
  }

  /** Throws where the kernel refuses. */
  send(bytes: Buffer, destination: string): void {
    if (destination !== this.lastDestination?.text)
      this.lastDestination = { text: destination, address: this.socketAddress(destination) };
    this.socket.send(bytes, this.lastDestination.address);
  }

  close(): void {
    this.socket.close();
  }

  private configure(name: string, { address }: Port): void {
    const { socket, version, index } = this;
    const ip = IP_OPTIONS[version];
    // struct ip_mreqn, or struct ipv6_mreq.
    const group = addressBytes(ALL_SPF_ROUTERS[version]);
    const membership = Buffer.concat(version === 2 ? [group, addressBytes(address), index] : [group, index]);
    socket.setOption(SOL_SOCKET, SO_BINDTODEVICE, Buffer.from(`${name}\0`));
    socket.setOption(ip.level, ip.join, membership);
    socket.setOption(ip.level, ip.interface, version === 2 ? membership : index);
    socket.setOption(ip.level, ip.trafficClass, NETWORK_CONTROL);
    socket.setOption(ip.level, ip.unicastHops, 1);
    socket.setOption(ip.level, ip.multicastHops, 1);
    socket.setOption(ip.level, ip.loop, 0);
  }

  /** struct sockaddr_in, or struct sockaddr_in6 with the interface as its scope. */
  private socketAddress(address: string): Uint8Array {
    const family = nativeBytes(Uint16Array.of(OSPF_SOCKET[this.version][0]));
    return this.version === 2
      ? Buffer.concat([family, new Uint8Array(2), addressBytes(address), new Uint8Array(8)])
      : Buffer.concat([family, new Uint8Array(6), addressBytes(address), this.index]);
  }

  /** Copies the payload out of the shared buffer. IPv4 comes with its header, which the kernel has checked. */
  private toDatagram(packet: Buffer, sender: Buffer): Datagram {
    if (this.version === 3) return { bytes: Buffer.from(packet), source: formatAddress(sender.subarray(8, 24)) };
    return {
      bytes: Buffer.from(packet.subarray(4 * (packet[0]! & 15))),
      source: formatIpv4(u32At(packet, 12)),
      destination: formatIpv4(u32At(packet, 16)),
    };
  }
}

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
