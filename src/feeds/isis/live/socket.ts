// IS-IS runs straight on the link layer, which only a Linux packet socket reaches: see packet(7).
import { Reader } from '../../../wire/reader.js';
import { IS_LITTLE_ENDIAN, Socket, type SocketKind } from '../../live/socket.js';
import { idBytes, readMac } from '../packet/ids.js';
import { DISCRIMINATOR } from '../packet/model.js';
import { MULTICAST, type Port, type PortEvents } from './port.js';

const [AF_PACKET, SOCK_DGRAM] = [17, 2];
const [SOL_PACKET, PACKET_ADD_MEMBERSHIP, PACKET_OTHERHOST] = [263, 1, 3];
const ETH_P_802_2 = 0x0004;
/** Hellos that are padded to an MTU over 1500 cannot have an 802.3 length, and use this EtherType. */
const ETH_P_JUMBO_LLC = 0x8870;
const LLC = Buffer.from([0xfe, 0xfe, 0x03]);

/** The offsets in struct sockaddr_ll. */
const SLL = { protocol: 2, ifindex: 4, pkttype: 10, halen: 11, address: 12, size: 20 };

/** With protocol 0 it hears nothing until it is bound. */
export const PACKET_SOCKET: SocketKind = [AF_PACKET, SOCK_DGRAM, 0];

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
  private readonly sockets: Socket[] = [];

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
    try {
      this.sockets[0]!.send(Buffer.concat([LLC, pdu]), linkAddress(this.interfaceIndex, ETH_P_802_2, destination));
      return true;
    } catch {
      return false;
    }
  }

  close(): void {
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  private listen(protocol: number): void {
    const socket = new Socket(PACKET_SOCKET);
    this.sockets.push(socket);
    socket.bind(linkAddress(this.interfaceIndex, protocol));
    for (const group of Object.values(MULTICAST))
      socket.setOption(SOL_PACKET, PACKET_ADD_MEMBERSHIP, membership(this.interfaceIndex, group));
    socket.listen({ ...this.events, received: (frame, sender) => this.receive(frame, sender) });
  }

  private receive(frame: Buffer, sender: Buffer): void {
    const isIsis = frame.length > LLC.length && LLC.compare(frame, 0, LLC.length) === 0 && frame[3] === DISCRIMINATOR;
    // The kernel also shows a trunk the frames of its VLANs.
    const arrivedOn = IS_LITTLE_ENDIAN ? sender.readInt32LE(SLL.ifindex) : sender.readInt32BE(SLL.ifindex);
    if (isIsis && arrivedOn === this.interfaceIndex && sender[SLL.pkttype]! < PACKET_OTHERHOST)
      this.events.received(frame.subarray(LLC.length), readMac(new Reader(sender, SLL.address)));
  }
}
