// IS-IS runs straight on the link layer, which only a Linux packet socket reaches: see packet(7). Node has none, so
// this calls the C library through koffi. The sockets never block, and libuv says when they can be read.
import { closeSync } from 'node:fs';
import { constants, endianness } from 'node:os';
import { getSystemErrorName } from 'node:util';
import koffi from 'koffi';
import { Reader } from '../../../wire/reader.js';
import { idBytes, readMac } from '../packet/ids.js';
import { DISCRIMINATOR } from '../packet/model.js';
import { MULTICAST, type Port, type PortEvents } from './port.js';

const AF_PACKET = 17;
const SOCK_DGRAM_NONBLOCK_CLOEXEC = 0x2 | 0x800 | 0x80000;
const [SOL_SOCKET, SO_RCVBUF, SO_RCVBUFFORCE] = [1, 8, 33];
const [SOL_PACKET, PACKET_ADD_MEMBERSHIP, PACKET_OTHERHOST] = [263, 1, 3];
const ETH_P_802_2 = 0x0004;
/** Hellos that are padded to an MTU over 1500 cannot have an 802.3 length, and use this EtherType. */
const ETH_P_JUMBO_LLC = 0x8870;
const LLC = Buffer.from([0xfe, 0xfe, 0x03]);

const RECEIVE_BUFFER_BYTES = 8 * 2 ** 20;
/** After this many frames the event loop gets its turn. */
const FRAMES_PER_TURN = 64;
/** The offsets in struct sockaddr_ll. */
const SLL = { protocol: 2, ifindex: 4, pkttype: 10, halen: 11, address: 12, size: 20 };
const IS_LITTLE_ENDIAN = endianness() === 'LE';

type Call = (...args: unknown[]) => number;
const libc = koffi.load(null);
const socket: Call = libc.func('int socket(int, int, int)');
const bind: Call = libc.func('int bind(int, const void *, uint32_t)');
const setsockopt: Call = libc.func('int setsockopt(int, int, int, const void *, uint32_t)');
const sendto: Call = libc.func('long sendto(int, const void *, size_t, int, const void *, uint32_t)');
const recvfrom: Call = libc.func('long recvfrom(int, void *, size_t, int, void *, void *)');

function systemError(call: string): Error {
  const code = getSystemErrorName(-koffi.errno());
  return Object.assign(new Error(`${call} failed with ${code}`), { code });
}

function checked(call: string, result: number): number {
  if (result < 0) throw systemError(call);
  return result;
}

/** Throws what opening a port would, such as EPERM, without needing an interface. */
export function checkPacketSockets(): void {
  closeSync(checked('socket', socket(AF_PACKET, SOCK_DGRAM_NONBLOCK_CLOEXEC, 0)));
}

function linkAddress(interfaceIndex: number, protocol: number, mac?: string): Uint8Array {
  const address = new Uint8Array(SLL.size);
  const view = new DataView(address.buffer);
  view.setUint16(0, AF_PACKET, IS_LITTLE_ENDIAN);
  view.setUint16(SLL.protocol, protocol);
  view.setInt32(SLL.ifindex, interfaceIndex, IS_LITTLE_ENDIAN);
  if (mac) address.set([6, ...idBytes(mac)], SLL.halen);
  return address;
}

/** struct packet_mreq, for a multicast address. */
function membership(interfaceIndex: number, mac: string): Uint8Array {
  const request = new Uint8Array(16);
  const view = new DataView(request.buffer);
  view.setInt32(0, interfaceIndex, IS_LITTLE_ENDIAN);
  view.setUint16(6, 6, IS_LITTLE_ENDIAN);
  request.set(idBytes(mac), 8);
  return request;
}

export class PacketSocket implements Port {
  private readonly descriptors: number[] = [];
  private readonly polls: ReturnType<typeof koffi.node.poll>[] = [];
  private readonly frame = Buffer.alloc(65_536);
  private readonly sender = new Uint8Array(SLL.size);
  private readonly senderFields = new DataView(this.sender.buffer);

  constructor(
    private readonly interfaceIndex: number,
    private readonly events: PortEvents,
  ) {
    try {
      for (const protocol of [ETH_P_802_2, ETH_P_JUMBO_LLC]) this.listen(protocol);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  send(pdu: Uint8Array, destination: string): boolean {
    const frame = Buffer.concat([LLC, pdu]);
    const address = linkAddress(this.interfaceIndex, ETH_P_802_2, destination);
    return sendto(this.descriptors[0], frame, frame.length, 0, address, address.length) >= 0;
  }

  close(): void {
    for (const poll of this.polls.splice(0)) poll.close();
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }

  private listen(protocol: number): void {
    // With protocol 0 the socket hears nothing until it is bound, so no other interface's frame slips in.
    const descriptor = checked('socket', socket(AF_PACKET, SOCK_DGRAM_NONBLOCK_CLOEXEC, 0));
    this.descriptors.push(descriptor);
    const set = (level: number, option: number, value: Uint8Array | Int32Array): number =>
      setsockopt(descriptor, level, option, value, value.byteLength);
    // Going past rmem_max takes CAP_NET_ADMIN. A smaller buffer only costs retransmissions.
    const size = Int32Array.of(RECEIVE_BUFFER_BYTES);
    if (set(SOL_SOCKET, SO_RCVBUFFORCE, size) < 0) set(SOL_SOCKET, SO_RCVBUF, size);
    checked('bind', bind(descriptor, linkAddress(this.interfaceIndex, protocol), SLL.size));
    for (const group of Object.values(MULTICAST)) {
      checked('setsockopt', set(SOL_PACKET, PACKET_ADD_MEMBERSHIP, membership(this.interfaceIndex, group)));
    }
    this.polls.push(koffi.node.poll(descriptor, { readable: true }, () => this.drain(descriptor)));
  }

  private drain(descriptor: number): void {
    const { frame, sender, events } = this;
    for (let count = 0; count < FRAMES_PER_TURN; count++) {
      const length = recvfrom(descriptor, frame, frame.length, 0, sender, Uint32Array.of(SLL.size));
      if (length < 0 && koffi.errno() !== constants.errno.EAGAIN) return events.failed(systemError('recvfrom').message);
      if (length < 0) break;
      const isIsis = length > LLC.length && LLC.compare(frame, 0, LLC.length) === 0 && frame[3] === DISCRIMINATOR;
      if (isIsis && this.isForThisInterface()) {
        events.received(frame.subarray(LLC.length, length), readMac(new Reader(sender, SLL.address)));
      }
    }
    events.drained();
  }

  /** The kernel also shows a trunk the frames of its VLANs. */
  private isForThisInterface(): boolean {
    const arrivedOn = this.senderFields.getInt32(SLL.ifindex, IS_LITTLE_ENDIAN);
    return arrivedOn === this.interfaceIndex && this.sender[SLL.pkttype]! < PACKET_OTHERHOST;
  }
}
