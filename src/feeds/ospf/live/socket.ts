// A raw socket for OSPF on one interface. Its option numbers are Linux's, which raw-socket does not name.
import { endianness } from 'node:os';
import type * as RawSocket from 'raw-socket';
import { messageOf } from '../../../base/errors.js';
import { missingRawSocketRight, readHostInterface } from '../../../wire/host-interface.js';
import { addressBytes, canonicalAddress, formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { u32At } from '../../../wire/reader.js';
import { IP_PROTOCOL_OSPF, type OspfVersion } from '../packet/model.js';
import type { Datagram } from './receive.js';
import { ALL_SPF_ROUTERS } from './output.js';
import type { Port } from './settings.js';

export interface OspfSocket {
  /** Throws where the kernel refuses. */
  send(bytes: Buffer, destination: string): void;
  close(): void;
}

export interface SocketHandlers {
  datagrams(datagrams: Datagram[]): void;
  /** The socket is of no more use. */
  failure(error: unknown): void;
}

export type SocketOpener = (name: string, port: Port, handlers: SocketHandlers) => OspfSocket;

/**
 * raw-socket's own queue sends nothing while there is something to read, so a flood would hold back our hellos, and it
 * reads one packet in each turn of the event loop. The native handle under it does both at once.
 */
interface Handle {
  send(bytes: Buffer, offset: number, length: number, address: string, done: () => void): void;
  recv(buffer: Buffer, done: (buffer: Buffer, length: number, source: string) => void): void;
  setOption(level: number, option: number, ...value: [number] | [Buffer, number]): void;
}

const SOCKET = { level: 1, receiveBuffer: 8, bindToDevice: 25 };
const IP_OPTIONS = {
  2: { level: 0, trafficClass: 1, unicastHops: 2, interface: 32, multicastHops: 33, loop: 34, join: 35 },
  3: { level: 41, trafficClass: 67, unicastHops: 16, interface: 17, multicastHops: 18, loop: 19, join: 20 },
};
/** Precedence "internetwork control" (RFC 2328 appendix A.1). */
const NETWORK_CONTROL = 0xc0;
/** The kernel grants at most net.core.rmem_max. What overflows, the router sends again. */
const RECEIVE_BUFFER_BYTES = 8 << 20;
const MAX_DATAGRAM_BYTES = 65_535;
/** Bounds the time until timers and requests have their turn. */
const DATAGRAMS_PER_TURN = 128;

/** Loads the native module, and fails now if sockets will not be allowed. */
export async function loadSockets(version: OspfVersion): Promise<SocketOpener> {
  const raw = ((await import('raw-socket')) as unknown as { default: typeof RawSocket }).default;
  const addressFamily = version === 2 ? raw.AddressFamily.IPv4 : raw.AddressFamily.IPv6;
  const create = (): RawSocket.Socket =>
    raw.createSocket({ protocol: IP_PROTOCOL_OSPF, addressFamily, bufferSize: MAX_DATAGRAM_BYTES });
  try {
    create().close();
  } catch (error) {
    if (/not permitted|permission denied/i.test(messageOf(error))) throw missingRawSocketRight(`OSPFv${version}`);
  }
  return (name, port, handlers) => attach(create(), version, name, port, handlers);
}

function attach(
  socket: RawSocket.Socket,
  version: OspfVersion,
  name: string,
  port: Port,
  handlers: SocketHandlers,
): OspfSocket {
  const { wrap: handle, buffer } = socket as unknown as { wrap: Handle; buffer: Buffer };
  try {
    configure(handle, version, name, port);
  } catch (error) {
    socket.close();
    throw error;
  }
  // Until it was bound, the socket took in packets from every interface.
  while (readWaiting(handle, buffer, version).length === DATAGRAMS_PER_TURN);
  socket.on('error', (error) => handlers.failure(error));
  socket.on('message', (bytes: Buffer, source: string) => {
    const datagrams = [toDatagram(bytes, source, version), ...readWaiting(handle, buffer, version)];
    // raw-socket would swallow an exception, and it runs no promise callbacks.
    setImmediate(() => handlers.datagrams(datagrams));
  });
  return {
    send: (bytes, destination) => handle.send(bytes, 0, bytes.length, destination, () => {}),
    close: () => void socket.close(),
  };
}

function configure(handle: Handle, version: OspfVersion, name: string, { index, address }: Port): void {
  const ip = IP_OPTIONS[version];
  const setBytes = (level: number, option: number, ...parts: Uint8Array[]): void => {
    const value = Buffer.concat(parts);
    handle.setOption(level, option, value, value.length);
  };
  const indexBytes = Buffer.alloc(4);
  indexBytes[`writeInt32${endianness()}`](index);
  // struct ip_mreqn, or struct ipv6_mreq.
  const membership = [
    addressBytes(ALL_SPF_ROUTERS[version]),
    ...(version === 2 ? [addressBytes(address)] : []),
    indexBytes,
  ];
  setBytes(SOCKET.level, SOCKET.bindToDevice, Buffer.from(`${name}\0`));
  setBytes(ip.level, ip.join, ...membership);
  setBytes(ip.level, ip.interface, ...(version === 2 ? membership : [indexBytes]));
  handle.setOption(SOCKET.level, SOCKET.receiveBuffer, RECEIVE_BUFFER_BYTES);
  handle.setOption(ip.level, ip.trafficClass, NETWORK_CONTROL);
  handle.setOption(ip.level, ip.unicastHops, 1);
  handle.setOption(ip.level, ip.multicastHops, 1);
  handle.setOption(ip.level, ip.loop, 0);
}

function readWaiting(handle: Handle, buffer: Buffer, version: OspfVersion): Datagram[] {
  const datagrams: Datagram[] = [];
  try {
    while (datagrams.length < DATAGRAMS_PER_TURN) {
      handle.recv(buffer, (_, length, source) =>
        datagrams.push(toDatagram(buffer.subarray(0, length), source, version)),
      );
    }
  } catch {
    // Nothing more is waiting.
  }
  return datagrams;
}

/** Copies the payload out of the shared buffer. IPv4 comes with its header, which the kernel has checked. */
function toDatagram(bytes: Buffer, source: string, version: OspfVersion): Datagram {
  if (version === 3) return { bytes: new Uint8Array(bytes), source };
  return {
    bytes: new Uint8Array(bytes.subarray(4 * (bytes[0]! & 15))),
    source,
    destination: formatIpv4(u32At(bytes, 16)),
  };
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
