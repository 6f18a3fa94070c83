import { MalformedError, Reader, u16At } from '../../../wire/reader.js';
import {
  type Description,
  HEADER_SIZE,
  type Hello,
  LSA_HEADER_SIZE,
  type LsaName,
  type OspfVersion,
  type Packet,
  PACKET_TYPES,
  type PacketBody,
  type PacketHeader,
  type Update,
} from './model.js';

/** Decodes an IP payload. The result shares its bytes. An update that is cut short gives the LSAs that are whole. */
export function decodePacket(bytes: Uint8Array): Packet {
  const header = decodeHeader(bytes);
  return { header, body: decodeBody(bytes, header) };
}

export function decodeHeader(bytes: Uint8Array): PacketHeader {
  const reader = new Reader(bytes);
  const version = reader.u8();
  if (version !== 2 && version !== 3) throw new MalformedError(`OSPF version ${version} is unknown`);
  const code = reader.u8();
  const type = PACKET_TYPES[code - 1];
  if (!type) throw new MalformedError(`OSPF packet type ${code} is unknown`);
  const length = reader.u16();
  if (Math.min(length, bytes.length) < HEADER_SIZE[version]) {
    throw new MalformedError('the OSPF packet is shorter than its header');
  }
  const routerId = reader.u32();
  const areaId = reader.u32();
  const instanceId = reader.skip(2).u8();
  return { version, type, length, routerId, areaId, instanceId, authType: version === 2 ? reader.u8() : 0 };
}

export function decodeBody(bytes: Uint8Array, { version, type, length }: PacketHeader): PacketBody {
  if (length > bytes.length && type !== 'update') {
    throw new MalformedError(`the OSPF packet claims ${length} bytes, and has ${bytes.length}`);
  }
  const reader = new Reader(bytes, HEADER_SIZE[version], Math.min(length, bytes.length));
  switch (type) {
    case 'hello':
      return readHello(reader, version);
    case 'description':
      return readDescription(reader, version);
    case 'request':
      return { type, requests: reader.repeat(readLsaName) };
    case 'update':
      return readUpdate(reader);
    case 'ack':
      return { type, headers: readLsaHeaders(reader) };
  }
}

function readHello(reader: Reader, version: OspfVersion): Hello {
  return {
    type: 'hello',
    ...(version === 2
      ? {
          networkMask: reader.u32(),
          helloSeconds: reader.u16(),
          options: reader.u8(),
          priority: reader.u8(),
          deadSeconds: reader.u32(),
        }
      : {
          interfaceId: reader.u32(),
          priority: reader.u8(),
          options: reader.u24(),
          helloSeconds: reader.u16(),
          deadSeconds: reader.u16(),
        }),
    designatedRouter: reader.u32(),
    backupRouter: reader.u32(),
    neighbors: reader.repeat(() => reader.u32()),
  };
}

function readDescription(reader: Reader, version: OspfVersion): Description {
  return {
    type: 'description',
    ...(version === 2
      ? { mtu: reader.u16(), options: reader.u8(), flags: reader.u8() }
      : { options: reader.skip(1).u24(), mtu: reader.u16(), flags: reader.skip(1).u8() }),
    sequence: reader.u32(),
    headers: readLsaHeaders(reader),
  };
}

function readLsaName(reader: Reader): LsaName {
  return { type: reader.skip(2).u16(), linkStateId: reader.u32(), advertisingRouter: reader.u32() };
}

function readLsaHeaders(reader: Reader): Uint8Array[] {
  return reader.repeat(() => reader.take(LSA_HEADER_SIZE));
}

function readUpdate(reader: Reader): Update {
  const count = reader.u32();
  const lsas: Uint8Array[] = [];
  while (lsas.length < count) {
    const length = reader.remaining < LSA_HEADER_SIZE ? Infinity : u16At(reader.bytes, reader.offset + 18);
    if (length < LSA_HEADER_SIZE || length > reader.remaining) {
      const fault = length < LSA_HEADER_SIZE ? `claims a length of ${length}` : 'runs past the end of the packet';
      return { type: 'update', lsas, damage: `LSA ${lsas.length + 1} of ${count} ${fault}` };
    }
    lsas.push(reader.take(length));
  }
  return { type: 'update', lsas };
}
