// The BGP-LS attribute of a node (RFC 9552 section 5.3.1, RFC 9085 section 2.1).
import type { SegmentRouting } from '../../../ted/model.js';
import { readIpv4, readIpv6 } from '../../../wire/address.js';
import { flagBits, type Flags, readFlags } from '../../../wire/flags.js';
import { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, toHex, type UnknownTlv, UNPADDED_TLV, writeTlv } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { type Depths, readMsds } from '../../te/depths.js';
import { BGP_LS_SUB_TLVS, definitionsRule } from '../../te/flex-algorithm.js';
import { putMsd, putRouterIds, putTlv, ROUTER_ID_TLV } from './fields.js';
import { isIsis } from './nlri.js';

const NODE_FLAGS = { overload: 0x80, attached: 0x40, external: 0x20, border: 0x10, router: 0x08, v6: 0x04 } as const;

export interface NodeAttribute extends Omit<SegmentRouting, 'prefixSids'>, Depths {
  /** It is capable of SRv6 (RFC 9514 section 3.1). */
  srv6?: true;
  flags?: Flags<typeof NODE_FLAGS>;
  name?: string;
  /** In hexadecimal. */
  isisAreas?: string[];
  routerIds?: string[];
  /** The multi-topology IDs that it takes part in (RFC 9552 section 5.2.2.1). */
  topologies?: number[];
  unknown?: UnknownTlv[];
}

type LabelRanges = NonNullable<SegmentRouting['srgb']>;

const TLV = {
  topologies: 263,
  msd: 266,
  flags: 1024,
  name: 1026,
  isisArea: 1027,
  srgb: 1034,
  algorithms: 1035,
  srlb: 1036,
  srv6: 1038,
  definition: 1039,
} as const;
const DEFINITIONS = definitionsRule(UNPADDED_TLV, BGP_LS_SUB_TLVS);
const FIRST_LABEL_TLV = 1161;
const MAX_NAME_BYTES = 255;
/** The I-flag of IS-IS's SR capabilities (RFC 8667 section 3.1). */
const MPLS_IPV4 = 0x80;

export function decodeNodeAttribute(bytes: Uint8Array): NodeAttribute {
  const node: NodeAttribute = {};
  readTlvs(new Reader(bytes), UNPADDED_TLV, (type, value) => {
    if (type === TLV.msd) Object.assign(node, readMsds(value));
    else if (type === TLV.srv6) node.srv6 = true;
    else if (type === TLV.definition) DEFINITIONS.read(value, node);
    else if (type === TLV.topologies) node.topologies = value.repeat(() => value.u16() & 0xfff);
    else if (type === TLV.flags) node.flags = readFlags(value.u8(), NODE_FLAGS);
    else if (type === TLV.name) node.name = Buffer.from(value.take()).toString('utf8', 0, MAX_NAME_BYTES);
    else if (type === TLV.isisArea) (node.isisAreas ??= []).push(toHex(value.take()));
    else if (type === ROUTER_ID_TLV.ipv4) (node.routerIds ??= []).push(readIpv4(value));
    else if (type === ROUTER_ID_TLV.ipv6) (node.routerIds ??= []).push(readIpv6(value));
    else if (type === TLV.srgb) node.srgb = readRanges(value);
    else if (type === TLV.algorithms) node.algorithms = [...value.take()];
    else if (type === TLV.srlb) node.srlb = readRanges(value);
    else (node.unknown ??= []).push(readUnknownTlv(type, value));
  });
  return node;
}

function readRanges(value: Reader): LabelRanges {
  return value.skip(2).repeat(() => {
    const size = value.u24();
    const first = value.sub(value.skip(2).u16());
    return { start: (first.remaining === 3 ? first.u24() : first.u32()) & 0xfffff, size };
  });
}

export function encodeNodeAttribute(node: NodeAttribute, protocolId: number): Uint8Array {
  const writer = new Writer();
  const putRanges = (type: number, flags: number, ranges: LabelRanges | undefined): void =>
    putTlv(writer, type, ranges?.length ? ranges : undefined, (all) => {
      writer.u8(flags).u8(0);
      for (const { start, size } of all) putTlv(writer.u24(size), FIRST_LABEL_TLV, start, () => writer.u24(start));
    });
  putMsd(writer, TLV.msd, node);
  putTlv(writer, TLV.flags, node.flags, (flags) => writer.u8(flagBits(flags, NODE_FLAGS)));
  putTlv(writer, TLV.name, node.name || undefined, (name) =>
    writer.bytes(Buffer.from(name).subarray(0, MAX_NAME_BYTES)),
  );
  for (const area of node.isisAreas ?? [])
    putTlv(writer, TLV.isisArea, area, () => writer.bytes(Buffer.from(area, 'hex')));
  putRouterIds(writer, node.routerIds);
  putRanges(TLV.srgb, isIsis(protocolId) ? MPLS_IPV4 : 0, node.srgb);
  putTlv(writer, TLV.algorithms, node.algorithms?.length ? node.algorithms : undefined, (all) =>
    writer.bytes(Uint8Array.from(all)),
  );
  putRanges(TLV.srlb, 0, node.srlb);
  putTlv(writer, TLV.srv6, node.srv6, () => writer.u32(0));
  DEFINITIONS.write(node, (write) => writeTlv(writer, UNPADDED_TLV, TLV.definition, write));
  return writer.finish();
}
