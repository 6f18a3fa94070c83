// The hops of the ERO, RRO, IRO and XRO (RFC 3209 section 4.3.3, RFC 3477, RFC 5521 section 2.1.1, RFC 8664
// section 4.3, RFC 9603 section 4.3, RFC 9933 sections 4.2 and 4.3).
import { addressBytes, isIpv6, readIpv4 } from '../../wire/address.js';
import { flagBits } from '../../wire/flags.js';
import { MalformedError, type Reader } from '../../wire/reader.js';
import { toHex } from '../../wire/tlv.js';
import type { Writer } from '../../wire/writer.js';
import { PcepError } from './errors.js';
import { readAddress } from './fields.js';

/** A node (`local` alone), or an adjacency, which has interface ids where it is unnumbered. */
export interface Nai {
  local: string;
  remote?: string;
  localId?: number;
  remoteId?: number;
}

/** The bits of a SID's locator block, locator node, function and argument. */
export type SidStructure = [block: number, node: number, action: number, argument: number];

export type Subobject = {
  /** The L bit; in an XRO the X bit, which makes an exclusion a mere wish. */
  loose?: boolean;
} & (
  | { kind: 'prefix'; address: string; prefixLength: number; attribute?: number }
  | { kind: 'unnumbered'; routerId: string; interfaceId: number; attribute?: number }
  | { kind: 'srlg'; srlg: number }
  | { kind: 'segment'; label?: number; index?: number; nai?: Nai; algorithm?: number }
  | { kind: 'srv6'; sid?: string; behavior: number; nai?: Nai; algorithm?: number; structure?: SidStructure }
  | { kind: 'unknown'; type: number; hex: string }
);

/** What an XRO subobject's address stands for. */
export const EXCLUDED = { interface: 0, node: 1, srlg: 2 } as const;

const TYPE = { ipv4: 1, ipv6: 2, unnumbered: 4, srlg: 34, segment: 36, srv6: 40 } as const;
const SEGMENT = { algorithm: 0x10, noNai: 8, noSid: 4, label: 1 } as const;
const SRV6 = { algorithm: 0x10, structure: 4, noNai: 2, noSid: 1 } as const;
const LOOSE = 0x80;

export function readSubobject(reader: Reader): Subobject {
  const first = reader.u8();
  const length = reader.u8();
  if (length < 4) throw new MalformedError(`subobject ${first & ~LOOSE} has the length ${length}`);
  const subobject = readBody(first & ~LOOSE, reader.sub(length - 2));
  if (first & LOOSE) subobject.loose = true;
  return subobject;
}

function readBody(type: number, body: Reader): Subobject {
  switch (type) {
    case TYPE.ipv4:
    case TYPE.ipv6: {
      const [address, prefixLength] = [readAddress(body, type === TYPE.ipv6), body.u8()];
      if (prefixLength > (type === TYPE.ipv6 ? 128 : 32)) throw new MalformedError(`the prefix length ${prefixLength}`);
      return { kind: 'prefix', address, prefixLength, attribute: body.u8() || undefined };
    }
    case TYPE.unnumbered: {
      const attribute = body.skip(1).u8() || undefined;
      return { kind: 'unnumbered', routerId: readIpv4(body), interfaceId: body.u32(), attribute };
    }
    case TYPE.srlg:
      return { kind: 'srlg', srlg: body.u32() };
    case TYPE.segment:
      return readSegment(body);
    case TYPE.srv6:
      return readSrv6(body);
    default:
      return { kind: 'unknown', type, hex: toHex(body.take()) };
  }
}

function readSegment(body: Reader): Subobject {
  const flags = body.u16();
  if (flags & SEGMENT.noSid && flags & SEGMENT.noNai) throw new MalformedError('a segment has neither SID nor NAI');
  const sid = flags & SEGMENT.noSid ? {} : flags & SEGMENT.label ? { label: body.u32() >>> 12 } : { index: body.u32() };
  const nai = flags & SEGMENT.noNai ? undefined : readNai(flags >> 12, body);
  return { kind: 'segment', ...sid, nai, algorithm: flags & SEGMENT.algorithm ? body.skip(3).u8() : undefined };
}

function readSrv6(body: Reader): Subobject {
  const [flags, algorithm, behavior] = [body.u16(), body.skip(1).u8(), body.u16()];
  if (flags & SRV6.noSid && flags & SRV6.noNai) throw new MalformedError('a segment has neither SID nor NAI');
  const sid = flags & SRV6.noSid ? undefined : readAddress(body, true);
  const nai = flags & SRV6.noNai ? undefined : readNai(flags >> 12, body);
  const structure = sid && flags & SRV6.structure ? ([...body.take(4)] as SidStructure) : undefined;
  if (structure && structure.reduce((sum, bits) => sum + bits) > 128)
    throw new PcepError('invalid-srv6-sid-structure', 'the parts of an SRv6 SID have more than 128 bits');
  return { kind: 'srv6', sid, behavior, nai, structure, algorithm: flags & SRV6.algorithm ? algorithm : undefined };
}

/** Types 1 to 6 are a node, an adjacency and an unnumbered adjacency, each in IPv4 and then in IPv6. */
function readNai(type: number, body: Reader): Nai | undefined {
  if (type < 1 || type > 6) return undefined;
  const address = (): string => readAddress(body, type % 2 === 0);
  if (type <= 2) return { local: address() };
  if (type <= 4) return { local: address(), remote: address() };
  return { local: address(), localId: body.u32(), remote: address(), remoteId: body.u32() };
}

export function writeSubobject(writer: Writer, subobject: Subobject): void {
  const start = writer.length;
  const type = writeBody(writer.zeros(2), subobject);
  writer.setUint(start, 1, type | (subobject.loose ? LOOSE : 0)).setUint(start + 1, 1, writer.length - start);
}

/** Returns the subobject's type. */
function writeBody(writer: Writer, subobject: Subobject): number {
  switch (subobject.kind) {
    case 'prefix':
      writer
        .bytes(addressBytes(subobject.address))
        .u8(subobject.prefixLength)
        .u8(subobject.attribute ?? 0);
      return isIpv6(subobject.address) ? TYPE.ipv6 : TYPE.ipv4;
    case 'unnumbered':
      writer
        .u16(subobject.attribute ?? 0)
        .bytes(addressBytes(subobject.routerId))
        .u32(subobject.interfaceId);
      return TYPE.unnumbered;
    case 'srlg':
      writer.u32(subobject.srlg).u16(EXCLUDED.srlg);
      return TYPE.srlg;
    case 'segment': {
      const { label, index, nai, algorithm } = subobject;
      const sid = label === undefined ? index : label * 0x1000;
      const sidFlags = sid === undefined ? SEGMENT.noSid : label === undefined ? 0 : SEGMENT.label;
      writer.u16(
        sidFlags | (nai ? naiType(nai) << 12 : SEGMENT.noNai) | (algorithm === undefined ? 0 : SEGMENT.algorithm),
      );
      if (sid !== undefined) writer.u32(sid);
      writeNai(writer, nai);
      if (algorithm !== undefined) writer.u32(algorithm);
      return TYPE.segment;
    }
    case 'srv6': {
      const { sid, behavior, nai, algorithm, structure } = subobject;
      const flags = flagBits(
        { noSid: !sid, noNai: !nai, structure: !!structure, algorithm: algorithm !== undefined },
        SRV6,
      );
      writer.u16(flags | (nai ? naiType(nai) << 12 : 0));
      writer.u16(algorithm ?? 0).u16(behavior);
      if (sid) writer.bytes(addressBytes(sid));
      writeNai(writer, nai);
      if (structure) writer.bytes(Uint8Array.from(structure)).zeros(4);
      return TYPE.srv6;
    }
    case 'unknown':
      writer.bytes(Buffer.from(subobject.hex, 'hex'));
      return subobject.type;
  }
}

function writeNai(writer: Writer, nai: Nai | undefined): void {
  for (const field of nai ? [nai.local, nai.localId, nai.remote, nai.remoteId] : []) {
    if (typeof field === 'string') writer.bytes(addressBytes(field));
    else if (field !== undefined) writer.u32(field);
  }
}

function naiType({ local, remote, localId }: Nai): number {
  return (localId !== undefined ? 5 : remote !== undefined ? 3 : 1) + (isIpv6(local) ? 1 : 0);
}
