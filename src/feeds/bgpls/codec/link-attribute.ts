// The BGP-LS attribute of a link (RFC 9552 section 5.3.2, RFC 8571, RFC 9085 section 2.2, RFC 9086 section 5).
import type { DecodedAttributes } from '../../te/attributes.js';
import { readMsds } from '../../te/depths.js';
import type { EndXSid } from '../../../ted/segment-routing.js';
import type { AdjacencySid, ApplicationAttributes, LinkAttributes } from '../../../ted/model.js';
import { readIpv4, readIpv6 } from '../../../wire/address.js';
import { flagBits, readFlags } from '../../../wire/flags.js';
import { MalformedError, Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, toHex, type UnknownTlv, UNPADDED_TLV } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { putMsd, putRouterIds, putTlv, readSid, ROUTER_ID_TLV, writeSid } from './fields.js';
import { isIsis, PROTOCOL_ID } from './nlri.js';
import { END_X_SIDS, putEndXSid } from './srv6.js';
import { readApplicationAttributes, readTeAttribute, writeApplicationAttributes, writeTeAttributes } from './te.js';

export interface LinkAttribute {
  te: LinkAttributes;
  /** The bandwidths that were NaN, negative or infinite, and so are absent. */
  invalid?: string[];
  igpMetric?: number;
  localId?: number;
  remoteId?: number;
  routerIds?: string[];
  remoteRouterIds?: string[];
  applicationAttributes?: ApplicationAttributes[];
  /** A `neighbor` is an IGP Router-ID, in hexadecimal. */
  adjacencySids?: AdjacencySid[];
  srv6Sids?: EndXSid[];
  /** Of a BGP peering: for the whole session, for this link of it, or for a set of peers. */
  peeringSids?: (AdjacencySid & { kind: 'node' | 'adjacency' | 'set' })[];
  msd?: number;
  shuttingDown?: boolean;
  unknown?: UnknownTlv[];
}

const TLV = {
  linkIds: 258,
  msd: 267,
  remoteIpv4RouterId: 1030,
  remoteIpv6RouterId: 1031,
  igpMetric: 1095,
  adjacencySid: 1099,
  lanAdjacencySid: 1100,
  gracefulShutdown: 1121,
  applications: 1122,
} as const;

const PEERING_SID_KINDS: Record<number, 'node' | 'adjacency' | 'set'> = {
  1101: 'node',
  1102: 'adjacency',
  1103: 'set',
};

/** RFC 8667 section 2.2.1 and RFC 8665 section 6.1. `isLabel` is the V and L flags. */
const ISIS_SID = { flags: { ipv6: 0x80, backup: 0x40, group: 0x08 }, isLabel: 0x30 };
const OSPF_SID = { flags: { ipv6: 0, backup: 0x80, group: 0x10 }, isLabel: 0x60 };

export function decodeLinkAttribute(bytes: Uint8Array, protocolId: number): LinkAttribute {
  const link: LinkAttribute = { te: {} };
  readTlvs(new Reader(bytes), UNPADDED_TLV, (type, value) => {
    if (type === TLV.linkIds) [link.localId, link.remoteId] = [value.u32(), value.u32()];
    else if (type === TLV.msd) link.msd = readMsds(value).msd;
    else if (END_X_SIDS[type]) (link.srv6Sids ??= []).push(END_X_SIDS[type].read(value));
    else if (type === ROUTER_ID_TLV.ipv4) (link.routerIds ??= []).push(readIpv4(value));
    else if (type === ROUTER_ID_TLV.ipv6) (link.routerIds ??= []).push(readIpv6(value));
    else if (type === TLV.remoteIpv4RouterId) (link.remoteRouterIds ??= []).push(readIpv4(value));
    else if (type === TLV.remoteIpv6RouterId) (link.remoteRouterIds ??= []).push(readIpv6(value));
    else if (type === TLV.igpMetric) link.igpMetric = readIgpMetric(value);
    else if (type === TLV.adjacencySid || type === TLV.lanAdjacencySid) {
      (link.adjacencySids ??= []).push(readAdjacencySid(value, type === TLV.lanAdjacencySid, protocolId));
    } else if (type in PEERING_SID_KINDS) {
      const [flags, weight] = [readFlags(value.u8(), { backup: 0x20 }), value.u8() || undefined];
      (link.peeringSids ??= []).push({ kind: PEERING_SID_KINDS[type]!, ...readSid(value.skip(2)), ...flags, weight });
    } else if (type === TLV.gracefulShutdown) link.shuttingDown = true;
    else if (type === TLV.applications) {
      const set = readApplicationAttributes(value, (tlv) => (link.unknown ??= []).push(tlv));
      if (set) (link.applicationAttributes ??= []).push(set);
    } else if (!readTeAttribute(type, value, link.te)) (link.unknown ??= []).push(readUnknownTlv(type, value));
  });
  for (const set of [link.te, ...(link.applicationAttributes ?? [])] as DecodedAttributes[]) {
    if (!set.invalidBandwidths) continue;
    link.invalid = [...new Set([...(link.invalid ?? []), ...set.invalidBandwidths])];
    delete set.invalidBandwidths;
  }
  return link;
}

/**
 * Its width should be the IGP's: IS-IS narrow, OSPF, or IS-IS wide (section 5.3.2.4). FRR 10.7 takes the least width
 * that holds the value, so all eight bits of one byte count; a narrow metric leaves the top two clear anyway.
 */
function readIgpMetric(value: Reader): number {
  if (value.remaining === 1) return value.u8();
  if (value.remaining === 2) return value.u16();
  if (value.remaining === 3) return value.u24();
  if (value.remaining === 4) return value.u32();
  throw new MalformedError(`an IGP metric of ${value.remaining} bytes`);
}

function readAdjacencySid(value: Reader, isOnLan: boolean, protocolId: number): AdjacencySid {
  const flags = readFlags(value.u8(), (isIsis(protocolId) ? ISIS_SID : OSPF_SID).flags);
  const weight = value.u8() || undefined;
  // The neighbour's ID has four or six bytes, and the SID three or four.
  const neighbor = value.skip(2).take(isOnLan ? (value.remaining > 8 ? 6 : 4) : 0);
  return { ...readSid(value), neighbor: isOnLan ? toHex(neighbor) : undefined, ...flags, weight };
}

export function encodeLinkAttribute(link: LinkAttribute, protocolId: number): Uint8Array {
  const writer = new Writer();
  const isOspf = protocolId === PROTOCOL_ID.ospfv2 || protocolId === PROTOCOL_ID.ospfv3;
  const { flags, isLabel } = isIsis(protocolId) ? ISIS_SID : OSPF_SID;
  putTlv(writer, TLV.linkIds, link.localId, (id) => writer.u32(id).u32(link.remoteId ?? 0));
  putMsd(writer, TLV.msd, link);
  putRouterIds(writer, link.routerIds);
  putRouterIds(writer, link.remoteRouterIds, { ipv4: TLV.remoteIpv4RouterId, ipv6: TLV.remoteIpv6RouterId });
  writeTeAttributes(writer, link.te);
  putTlv(writer, TLV.igpMetric, link.igpMetric, (metric) =>
    isOspf && metric <= 0xffff ? writer.u16(metric) : writer.u24(metric),
  );
  for (const sid of link.adjacencySids ?? []) {
    putTlv(writer, sid.neighbor === undefined ? TLV.adjacencySid : TLV.lanAdjacencySid, sid, () => {
      writer
        .u8(flagBits(sid, flags) | (sid.label === undefined ? 0 : isLabel))
        .u8(sid.weight ?? 0)
        .u16(0);
      writeSid(writer.bytes(Buffer.from(sid.neighbor ?? '', 'hex')), sid);
    });
  }
  for (const sid of link.srv6Sids ?? []) putEndXSid(writer, sid);
  putTlv(writer, TLV.gracefulShutdown, link.shuttingDown || undefined, () => {});
  for (const set of link.applicationAttributes ?? [])
    putTlv(writer, TLV.applications, set, () => writeApplicationAttributes(writer, set));
  return writer.finish();
}
