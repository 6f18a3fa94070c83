// IP reachability: narrow (RFC 1195 section 5.3, RFC 5302), wide (RFC 5305 section 4) and IPv6 (RFC 5308 section 2).
import { formatIpv4Prefix, formatPrefix } from '../../../wire/address.js';
import { MalformedError, type Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, SHORT_TLV } from '../../../wire/tlv.js';
import type { ReachablePrefix, Srv6Locator } from './model.js';
import { readSid } from './sids.js';
import { readEndSid } from './srv6.js';

const SUB_TLV = { prefixSid: 3, attributeFlags: 4, endSid: 5, algorithmMetric: 6 };

const flag = (bits: number, mask: number): true | undefined => (bits & mask) !== 0 || undefined;

export function readNarrowPrefix(reader: Reader, external: boolean): ReachablePrefix {
  const metric = reader.u8();
  const prefix = formatIpv4Prefix(reader.skip(3).u32(), reader.u32());
  return {
    prefix,
    metric: metric & 0x3f,
    down: flag(metric, 0x80),
    external: external || undefined,
    externalMetric: external ? flag(metric, 0x40) : undefined,
  };
}

export function readWidePrefix(reader: Reader, topology?: number): ReachablePrefix {
  const [metric, control] = [reader.u32(), reader.u8()];
  const prefix = { prefix: readPrefix(reader, control & 0x3f, 4), metric, topology, down: flag(control, 0x80) };
  return control & 0x40 ? withSubTlvs(prefix, reader) : prefix;
}

export function readIpv6Prefix(reader: Reader, topology?: number): ReachablePrefix {
  const [metric, control] = [reader.u32(), reader.u8()];
  const flags = { down: flag(control, 0x80), external: flag(control, 0x40) };
  const prefix = { prefix: readPrefix(reader, reader.u8(), 6), metric, topology, ...flags };
  return control & 0x20 ? withSubTlvs(prefix, reader) : prefix;
}

/** RFC 9352 section 7.1. */
export function readLocator(reader: Reader, topology?: number): Srv6Locator {
  const [metric, down, algorithm] = [reader.u32(), flag(reader.u8(), 0x80), reader.u8()];
  return withSubTlvs<Srv6Locator>(
    { prefix: readPrefix(reader, reader.u8(), 6), metric, topology, down, algorithm },
    reader,
  );
}

function readPrefix(reader: Reader, length: number, family: 4 | 6): string {
  if (length > (family === 4 ? 32 : 128)) throw new MalformedError(`an IPv${family} prefix of length ${length}`);
  return formatPrefix(reader.take(Math.ceil(length / 8)), length, family);
}

function withSubTlvs<T extends ReachablePrefix & Partial<Srv6Locator>>(prefix: T, reader: Reader): T {
  readTlvs(reader.sub(reader.u8()), SHORT_TLV, (type, value) => {
    if (type === SUB_TLV.prefixSid) {
      // RFC 8667 section 2.1.
      const [flags, algorithm] = [value.u8(), value.u8()];
      const sid = readSid(value, flags & 0x08, flags & 0x04);
      const [readvertised, node, noPhp, explicitNull] = [0x80, 0x40, 0x20, 0x10].map((mask) => flag(flags, mask));
      if (sid) (prefix.sids ??= []).push({ ...sid, algorithm, readvertised, node, noPhp, explicitNull });
    } else if (type === SUB_TLV.attributeFlags) {
      // RFC 7794 section 2.1.
      const flags = value.remaining > 0 ? value.u8() : 0;
      prefix.attributeFlags = { readvertised: flag(flags, 0x40), node: flag(flags, 0x20), anycast: flag(flags, 0x08) };
      if (!prefix.prefix.includes(':')) prefix.external = flag(flags, 0x80);
    } else if (type === SUB_TLV.endSid && prefix.algorithm !== undefined) {
      (prefix.endSids ??= []).push(readEndSid(value));
    } else if (type === SUB_TLV.algorithmMetric) {
      // RFC 9350 section 8.
      (prefix.algorithmMetrics ??= []).push({ algorithm: value.u8(), metric: value.u32() });
    } else {
      (prefix.unknownTlvs ??= []).push(readUnknownTlv(type, value));
    }
  });
  return prefix;
}
