// The Router Capability TLV (RFC 7981 section 2).
import { readIpv4 } from '../../../wire/address.js';
import type { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, SHORT_TLV } from '../../../wire/tlv.js';
import type { RouterCapability } from './model.js';
import { readLabelRanges, readMsd } from './sids.js';

const SUB_TLV = { srCapabilities: 2, srAlgorithms: 19, srLocalBlock: 22, nodeMsd: 23 };

export function readCapability(reader: Reader): RouterCapability {
  const capability: RouterCapability = { routerId: readIpv4(reader), domainWide: (reader.u8() & 1) !== 0 };
  readTlvs(reader, SHORT_TLV, (type, value) => {
    if (type === SUB_TLV.srCapabilities) capability.srgb ??= readLabelRanges(value);
    else if (type === SUB_TLV.srLocalBlock) capability.srlb ??= readLabelRanges(value);
    else if (type === SUB_TLV.srAlgorithms) capability.algorithms ??= [...value.take()];
    else if (type === SUB_TLV.nodeMsd) capability.msd ??= readMsd(value);
    else (capability.unknownTlvs ??= []).push(readUnknownTlv(type, value));
  });
  return capability;
}
