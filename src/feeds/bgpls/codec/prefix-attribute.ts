// The BGP-LS attribute of a prefix (RFC 9552 section 5.3.3, RFC 9085 section 2.3). Flags keep their IGP's layout.
import type { PrefixSid } from '../../../ted/model.js';
import { addressBytes, readIpv4, readIpv6 } from '../../../wire/address.js';
import { flagBits, readFlags } from '../../../wire/flags.js';
import { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, type UnknownTlv, UNPADDED_TLV } from '../../../wire/tlv.js';
import { Writer } from '../../../wire/writer.js';
import { type AlgorithmMetric, algorithmMetric } from '../../te/flex-algorithm.js';
import { putTlv, readSid, writeSid } from './fields.js';
import { isIsis, PROTOCOL_ID } from './nlri.js';

export interface PrefixAttribute {
  metric?: number;
  forwardingAddress?: string;
  /** IS-IS's up/down bit, X-flag and R-flag. */
  down?: boolean;
  external?: boolean;
  readvertised?: boolean;
  /** The N-flag: the prefix is an address of the router itself. */
  node?: boolean;
  sids?: Omit<PrefixSid, 'prefix'>[];
  algorithmMetrics?: AlgorithmMetric[];
  /** RFC 9514 section 5.1. */
  locator?: { algorithm: number; metric: number; down?: boolean };
  anycast?: boolean;
  unknown?: UnknownTlv[];
}

const TLV = {
  algorithmMetric: 1044,
  locator: 1162,
  igpFlags: 1152,
  metric: 1155,
  forwardingAddress: 1156,
  sid: 1158,
  flags: 1170,
} as const;
const DOWN = 0x80;
/** The V and L flags, which a label has and an index has not. */
const IS_LABEL = 0x0c;

/** RFC 8667 section 2.1.1 and RFC 7794 section 2.1; RFC 8665 section 5, RFC 7684 section 2.1, RFC 8362 section 3.1. */
function masksOf(protocolId: number) {
  const ospfNode = protocolId === PROTOCOL_ID.ospfv3 ? 0x20 : 0x40;
  return isIsis(protocolId)
    ? {
        sid: { readvertised: 0x80, node: 0x40, noPhp: 0x20, explicitNull: 0x10 },
        prefix: { external: 0x80, readvertised: 0x40, node: 0x20, anycast: 0x08 },
      }
    : {
        sid: { readvertised: 0, node: 0, noPhp: 0x40, explicitNull: 0x10 },
        prefix: { external: 0, readvertised: 0, node: ospfNode, anycast: protocolId === PROTOCOL_ID.ospfv3 ? 0x80 : 0 },
      };
}

export function decodePrefixAttribute(bytes: Uint8Array, protocolId: number): PrefixAttribute {
  const masks = masksOf(protocolId);
  const prefix: PrefixAttribute = {};
  let flags = 0;
  readTlvs(new Reader(bytes), UNPADDED_TLV, (type, value) => {
    if (type === TLV.igpFlags) Object.assign(prefix, readFlags(value.u8(), { down: DOWN }));
    else if (type === TLV.metric) prefix.metric = value.u32();
    else if (type === TLV.forwardingAddress)
      prefix.forwardingAddress = (value.remaining > 4 ? readIpv6 : readIpv4)(value);
    else if (type === TLV.flags) flags = value.remaining > 0 ? value.u8() : 0;
    else if (type === TLV.algorithmMetric) (prefix.algorithmMetrics ??= []).push(algorithmMetric.read(value));
    else if (type === TLV.locator) {
      const flags = readFlags(value.u8(), { down: isIsis(protocolId) ? DOWN : 0 });
      prefix.locator = { ...flags, algorithm: value.u8(), metric: value.skip(2).u32() };
    } else if (type === TLV.sid) {
      const { readvertised, ...sidFlags } = readFlags(value.u8(), masks.sid);
      if (readvertised) prefix.readvertised = true;
      (prefix.sids ??= []).push({ ...sidFlags, algorithm: value.u8() || undefined, ...readSid(value.skip(2)) });
    } else (prefix.unknown ??= []).push(readUnknownTlv(type, value));
  });
  const origin = readFlags(flags, masks.prefix);
  if (origin.node) for (const sid of prefix.sids ?? []) sid.node = true;
  return { ...prefix, ...origin };
}

export function encodePrefixAttribute(prefix: PrefixAttribute, protocolId: number): Uint8Array {
  const { sids = [] } = prefix;
  const masks = masksOf(protocolId);
  const writer = new Writer();
  putTlv(writer, TLV.igpFlags, prefix.down ? DOWN : undefined, (flags) => writer.u8(flags));
  putTlv(writer, TLV.metric, prefix.metric, (metric) => writer.u32(metric));
  putTlv(writer, TLV.forwardingAddress, prefix.forwardingAddress, (address) => writer.bytes(addressBytes(address)));
  for (const each of prefix.algorithmMetrics ?? [])
    putTlv(writer, TLV.algorithmMetric, each, () => algorithmMetric.write(writer, each));
  putTlv(writer, TLV.locator, prefix.locator, ({ down, algorithm, metric }) =>
    writer
      .u8(down ? DOWN : 0)
      .u8(algorithm)
      .u16(0)
      .u32(metric),
  );
  for (const sid of sids) {
    const flags = flagBits(sid, masks.sid) | (sid.label === undefined ? 0 : IS_LABEL);
    putTlv(writer, TLV.sid, sid, () =>
      writeSid(
        writer
          .u8(flags)
          .u8(sid.algorithm ?? 0)
          .u16(0),
        sid,
      ),
    );
  }
  const flags = flagBits({ ...prefix, node: sids.some(({ node }) => node) }, masks.prefix);
  putTlv(writer, TLV.flags, flags || undefined, () => writer.u8(flags));
  return writer.finish();
}
