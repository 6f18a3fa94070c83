import { readIpv4, readIpv6 } from '../../../wire/address.js';
import { fletcherIsValid } from '../../../wire/checksum.js';
import { MalformedError, Reader } from '../../../wire/reader.js';
import { readTlvs, SHORT_TLV } from '../../../wire/tlv.js';
import { readArea, readLspId, readMac, readNodeId, readSystemId, systemIdOf } from './ids.js';
import {
  type Csnp,
  DISCRIMINATOR,
  type Envelope,
  HEADER_BYTES,
  type Hello,
  type Level,
  type Lsp,
  LSP_OFFSET,
  type LspEntry,
  PDU_TYPE,
  type Psnp,
  type ReceivedPdu,
  THREE_WAY_STATES,
  type ThreeWay,
  TLV,
} from './model.js';

type Kind = ReceivedPdu['kind'];

const KINDS = new Map<number, [Kind, Level]>([
  [PDU_TYPE.pointToPointHello, ['pointToPointHello', 1]],
  ...(['lanHello', 'lsp', 'csnp', 'psnp'] as const).flatMap((kind) =>
    ([1, 2] as const).map((level): [number, [Kind, Level]] => [PDU_TYPE[kind][level], [kind, level]]),
  ),
]);

const COMMON_HEADER_BYTES = 8;
const HELLO_LENGTH_AT = 17;
const RESTART_REQUEST = 0x01;

/** The result shares `frame`. An LSP's TLVs are left to `decodeLspContent`. */
export function decodePdu(frame: Uint8Array): ReceivedPdu {
  const common = new Reader(frame);
  if (common.u8() !== DISCRIMINATOR) throw new MalformedError('not an IS-IS PDU');
  const [headerBytes, extension, idLength] = [common.u8(), common.u8(), common.u8()];
  const [type, version, maxAreas] = [common.u8() & 0x1f, common.u8(), common.skip(1).u8()];
  if (extension !== 1 || version !== 1) throw new MalformedError(`IS-IS version ${extension}.${version}`);
  if (idLength !== 0 && idLength !== 6) throw new MalformedError(`system IDs of ${idLength} bytes, not 6`);
  const [kind, level] = KINDS.get(type) ?? [];
  if (!kind || !level) throw new MalformedError(`unknown PDU type ${type}`);
  if (headerBytes !== HEADER_BYTES[kind]) throw new MalformedError(`a header of ${headerBytes} bytes in type ${type}`);

  const isHello = kind === 'lanHello' || kind === 'pointToPointHello';
  const length = new Reader(frame).skip(isHello ? HELLO_LENGTH_AT : COMMON_HEADER_BYTES).u16();
  if (length < headerBytes || length > frame.length) {
    throw new MalformedError(`the PDU claims ${length} bytes, and has ${frame.length}`);
  }
  const bytes = frame.subarray(0, length);
  const header = new Reader(bytes, COMMON_HEADER_BYTES, headerBytes);
  const tlvs = new Reader(bytes, headerBytes);
  const envelope = readEnvelope(bytes, headerBytes, maxAreas);
  if (isHello) return Object.assign(readHello(kind, level, header, tlvs), envelope);
  header.skip(2);
  return Object.assign(kind === 'lsp' ? readLsp(level, header) : readSnp(kind, level, header, tlvs), envelope);
}

/** It stops quietly at a broken TLV: an LSP that holds one is still flooded and acknowledged (RFC 8918 section 3). */
function readEnvelope(bytes: Uint8Array, tlvsAt: number, maxAreas: number): Envelope {
  const envelope: Envelope = { bytes, maxAreas };
  for (let start = tlvsAt + 2; start <= bytes.length; start += bytes[start - 1]! + 2) {
    const [type, end] = [bytes[start - 2], start + bytes[start - 1]!];
    if (end > bytes.length) break;
    if (type === TLV.authentication && end > start) envelope.authentication ??= { start, end };
    if (type === TLV.instance && end - start >= 2) {
      const value = new Reader(bytes, start, end);
      const [instance, topology] = [value.u16(), value.remaining >= 2 ? value.u16() : 0];
      if (instance !== 0) envelope.instance ??= topology === 0 ? `${instance}` : `${instance}.${topology}`;
    }
  }
  return envelope;
}

function readHello(kind: Hello['kind'], level: Level, header: Reader, tlvs: Reader): Hello {
  const circuitType = header.u8();
  const fields = {
    levels: ([1, 2] as const).filter((bit) => circuitType & bit),
    source: readSystemId(header),
    holdingSeconds: header.u16(),
    areas: [],
    protocols: [],
    addresses: [],
    topologies: [],
  };
  if (fields.levels.length === 0) throw new MalformedError('a hello for no level');
  const hello: Hello =
    kind === 'lanHello'
      ? { kind, ...fields, level, priority: header.skip(2).u8() & 0x7f, lanId: readNodeId(header), neighbors: [] }
      : { kind, ...fields };
  readTlvs(tlvs, SHORT_TLV, (type, value) => {
    if (type === TLV.areas) hello.areas.push(...value.repeat(readArea));
    else if (type === TLV.protocols) hello.protocols.push(...value.take());
    else if (type === TLV.ipv4Addresses) hello.addresses.push(...value.repeat(readIpv4));
    else if (type === TLV.ipv6Addresses) hello.addresses.push(...value.repeat(readIpv6));
    else if (type === TLV.topologies) hello.topologies.push(...value.repeat(() => value.u16() & 0xfff));
    else if (type === TLV.restart && value.remaining > 0) hello.requestsRestart = (value.u8() & RESTART_REQUEST) !== 0;
    else if (type === TLV.lanNeighbors && hello.kind === 'lanHello') hello.neighbors.push(...value.repeat(readMac));
    else if (type === TLV.threeWay && hello.kind === 'pointToPointHello') hello.threeWay = readThreeWay(value);
  });
  return hello;
}

/** RFC 5303 section 3.1: every field after the state is optional. */
function readThreeWay(value: Reader): ThreeWay {
  const state = THREE_WAY_STATES[value.u8()];
  if (!state) throw new MalformedError('an invalid three-way state');
  return {
    state,
    circuitId: value.remaining > 0 ? value.u32() : undefined,
    neighborId: value.remaining > 0 ? readSystemId(value) : undefined,
    neighborCircuitId: value.remaining > 0 ? value.u32() : undefined,
  };
}

function readEntry(reader: Reader): LspEntry {
  return { lifetimeSeconds: reader.u16(), id: readLspId(reader), sequence: reader.u32(), checksum: reader.u16() };
}

function readLsp(level: Level, header: Reader): Lsp {
  const entry = readEntry(header);
  // A purge has lost the body that its checksum covered (RFC 3719 section 7).
  const isIntact = entry.checksum !== 0 && fletcherIsValid(header.bytes, LSP_OFFSET.id, header.bytes.length);
  if (entry.lifetimeSeconds > 0 && !isIntact) throw new MalformedError(`LSP ${entry.id} has a bad checksum`);
  return { kind: 'lsp', level, ...entry };
}

function readSnp(kind: 'csnp' | 'psnp', level: Level, header: Reader, tlvs: Reader): Csnp | Psnp {
  const source = systemIdOf(readNodeId(header));
  const entries: LspEntry[] = [];
  readTlvs(tlvs, SHORT_TLV, (type, value) => type === TLV.lspEntries && entries.push(...value.repeat(readEntry)));
  if (kind === 'psnp') return { kind, level, source, entries };
  return { kind, level, source, entries, startId: readLspId(header), endId: readLspId(header) };
}
