import { Writer } from '../../../wire/writer.js';
import {
  type Description,
  HEADER_SIZE,
  type Hello,
  type OspfVersion,
  PACKET_TYPES,
  type PacketBody,
  type Sender,
} from './model.js';

/** A packet whose checksum and authentication are still zero: `setChecksum` or a key completes it. */
export function encodePacket({ version, routerId, areaId, instanceId }: Sender, body: PacketBody): Buffer {
  const writer = new Writer().u8(version).u8(PACKET_TYPES.indexOf(body.type) + 1);
  writer.zeros(2).u32(routerId).u32(areaId).zeros(2).u8(instanceId);
  writeBody(writer.zeros(HEADER_SIZE[version] - writer.length), version, body);
  return writer.setUint(2, 2, writer.length).finish();
}

function writeBody(writer: Writer, version: OspfVersion, body: PacketBody): void {
  switch (body.type) {
    case 'hello':
      return writeHello(writer, version, body);
    case 'description':
      return writeDescription(writer, version, body);
    case 'request':
      for (const name of body.requests) writer.u32(name.type).u32(name.linkStateId).u32(name.advertisingRouter);
      return;
    case 'update':
      return writeAll(writer.u32(body.lsas.length), body.lsas);
    case 'ack':
      return writeAll(writer, body.headers);
  }
}

function writeHello(writer: Writer, version: OspfVersion, hello: Hello): void {
  const { networkMask = 0, interfaceId = 0, priority, options, helloSeconds, deadSeconds } = hello;
  if (version === 2) writer.u32(networkMask).u16(helloSeconds).u8(options).u8(priority).u32(deadSeconds);
  else writer.u32(interfaceId).u8(priority).u24(options).u16(helloSeconds).u16(deadSeconds);
  writer.u32(hello.designatedRouter).u32(hello.backupRouter);
  for (const neighbor of hello.neighbors) writer.u32(neighbor);
}

function writeDescription(writer: Writer, version: OspfVersion, description: Description): void {
  const { mtu, options, flags, sequence, headers } = description;
  if (version === 2) writer.u16(mtu).u8(options).u8(flags);
  else writer.zeros(1).u24(options).u16(mtu).zeros(1).u8(flags);
  writeAll(writer.u32(sequence), headers);
}

function writeAll(writer: Writer, parts: Uint8Array[]): void {
  for (const part of parts) writer.bytes(part);
}
