import { addressBytes, isIpv6 } from '../../../wire/address.js';
import { SHORT_TLV, writeTlv } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { authenticationValue, type Key, sign } from '../auth/key.js';
import { idBytes } from './ids.js';
import {
  type Csnp,
  DISCRIMINATOR,
  HEADER_BYTES,
  type Hello,
  type LspEntry,
  type OutgoingPdu,
  PDU_TYPE,
  type Psnp,
  THREE_WAY_STATES,
  type ThreeWay,
  TLV,
} from './model.js';

const MAX_TLV_BYTES = 255;
const LOCAL_CIRCUIT_ID = 1;

/** Hellos are not padded, which routers accept (RFC 3719 section 6). */
export function encodePdu(pdu: OutgoingPdu, { key, maxAreas = 0 }: { key?: Key; maxAreas?: number } = {}): Buffer {
  const isHello = pdu.kind === 'lanHello' || pdu.kind === 'pointToPointHello';
  const type = pdu.kind === 'pointToPointHello' ? PDU_TYPE.pointToPointHello : PDU_TYPE[pdu.kind][pdu.level];
  const writer = new Writer().bytes(Uint8Array.of(DISCRIMINATOR, HEADER_BYTES[pdu.kind], 1, 0, type, 1, 0, maxAreas));
  const lengthAt = isHello ? writeHelloHeader(writer, pdu) : writeSnpHeader(writer, pdu);
  const start = writer.length + 2;
  if (key) writeItems(writer, TLV.authentication, [authenticationValue(key)]);
  const end = writer.length;
  if (isHello) writeHelloTlvs(writer, pdu);
  else writeItems(writer, TLV.lspEntries, pdu.entries.map(entryBytes));
  const bytes = writer.setUint(lengthAt, 2, writer.length).finish();
  if (key) sign(bytes, { start, end }, key);
  return bytes;
}

/** Returns where the PDU length goes. */
function writeHelloHeader(writer: Writer, hello: Hello): number {
  const circuitType = hello.levels.reduce((bits, level) => bits | level, 0);
  const lengthAt = writer.u8(circuitType).bytes(idBytes(hello.source)).u16(hello.holdingSeconds).length;
  writer.zeros(2);
  if (hello.kind === 'lanHello') writer.u8(hello.priority).bytes(idBytes(hello.lanId));
  else writer.u8(LOCAL_CIRCUIT_ID);
  return lengthAt;
}

/** Returns where the PDU length goes. */
function writeSnpHeader(writer: Writer, snp: Csnp | Psnp): number {
  const lengthAt = writer.length;
  writer.zeros(2).bytes(idBytes(snp.source)).u8(0);
  if (snp.kind === 'csnp') writer.bytes(idBytes(snp.startId)).bytes(idBytes(snp.endId));
  return lengthAt;
}

function writeHelloTlvs(writer: Writer, hello: Hello): void {
  const areas = hello.areas.map(idBytes).map((area) => Uint8Array.of(area.length, ...area));
  const protocols = hello.protocols.map((protocol) => Uint8Array.of(protocol));
  const topologies = hello.topologies.map((id) => new Writer().u16(id).finish());
  writeItems(writer, TLV.areas, areas);
  writeItems(writer, TLV.protocols, protocols);
  writeItems(writer, TLV.ipv4Addresses, hello.addresses.filter((address) => !isIpv6(address)).map(addressBytes));
  writeItems(writer, TLV.ipv6Addresses, hello.addresses.filter(isIpv6).map(addressBytes));
  writeItems(writer, TLV.topologies, topologies);
  if (hello.kind === 'lanHello') writeItems(writer, TLV.lanNeighbors, hello.neighbors.map(idBytes));
  else if (hello.threeWay) writeItems(writer, TLV.threeWay, [threeWayBytes(hello.threeWay)]);
}

function threeWayBytes({ state, circuitId, neighborId, neighborCircuitId }: ThreeWay): Uint8Array {
  const writer = new Writer().u8(THREE_WAY_STATES.indexOf(state));
  if (circuitId !== undefined) writer.u32(circuitId);
  if (neighborId !== undefined) writer.bytes(idBytes(neighborId));
  if (neighborCircuitId !== undefined) writer.u32(neighborCircuitId);
  return writer.finish();
}

function entryBytes({ lifetimeSeconds, id, sequence, checksum }: LspEntry): Uint8Array {
  return new Writer().u16(lifetimeSeconds).bytes(idBytes(id)).u32(sequence).u16(checksum).finish();
}

/** As many TLVs of this type as the items need. */
function writeItems(writer: Writer, type: number, items: Uint8Array[]): void {
  const perTlv = Math.floor(MAX_TLV_BYTES / Math.max(...items.map((item) => item.length)));
  for (let at = 0; at < items.length; at += perTlv) {
    writeTlv(writer, SHORT_TLV, type, () => writer.bytes(Buffer.concat(items.slice(at, at + perTlv))));
  }
}
