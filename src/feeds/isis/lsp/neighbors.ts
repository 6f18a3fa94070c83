// IS reachability: narrow (ISO 10589 section 9.8) and extended, with its sub-TLVs (RFC 5305 section 3).
import { attributeRules, type DecodedAttributes } from '../../te/attributes.js';
import { readMsds } from '../../te/depths.js';
import type { LinkAttributes } from '../../../ted/model.js';
import { readIpv4, readIpv6 } from '../../../wire/address.js';
import type { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, SHORT_TLV } from '../../../wire/tlv.js';
import { readNodeId } from '../packet/ids.js';
import { readApplicationMask } from './applications.js';
import type { Decoding } from './decoding.js';
import type { ApplicationEntry, IsNeighbor, LinkEnds } from './model.js';
import { readAdjacencySid } from './sids.js';
import { readEndXSid } from './srv6.js';

const SUB_TLV = {
  linkIds: 4,
  localIpv4: 6,
  remoteIpv4: 8,
  localIpv6: 12,
  remoteIpv6: 13,
  msd: 15,
  applicationAttributes: 16,
  protection: 20,
  adjacencySid: 31,
  lanAdjacencySid: 32,
  endXSid: 43,
  lanEndXSid: 44,
} as const;

const ATTRIBUTES = attributeRules('isis');

/** Where one of these occurs twice, neither counts (RFC 5307 sections 1.1 and 1.2). */
const ONCE_ONLY: number[] = [SUB_TLV.linkIds, SUB_TLV.protection];

/** None, 1+1, 1:N and ring (the draft's section 5.1), as the types that RFC 4202 section 2.2 gives those schemes. */
const DRAFT_PROTECTION: LinkAttributes['protection'][] = [
  undefined,
  ['unprotected'],
  ['dedicated-1+1'],
  ['shared'],
  ['enhanced'],
];

export function readNarrowNeighbor(reader: Reader): IsNeighbor {
  const metric = reader.u8() & 0x3f;
  return { ...readNeighborId(reader.skip(3)), metric, narrow: true, attributes: {} };
}

export function readNeighborId(reader: Reader): LinkEnds {
  return { neighbor: readNodeId(reader), localAddresses: [], remoteAddresses: [] };
}

export function readWideNeighbor(reader: Reader, decoding: Decoding, topology?: number): IsNeighbor {
  const [neighbor, metric] = [readNodeId(reader), reader.u24()];
  const entry: IsNeighbor = { neighbor, localAddresses: [], remoteAddresses: [], metric, topology, attributes: {} };
  const block = reader.sub(reader.u8());
  const subTlvs: [type: number, value: Reader][] = [];
  decoding.attempt(`the last sub-TLV for ${entry.neighbor}`, () =>
    readTlvs(block, SHORT_TLV, (type, value) => subTlvs.push([type, value])),
  );
  for (const [type, value] of subTlvs) {
    const isRepeated = ONCE_ONLY.includes(type) && subTlvs.filter(([other]) => other === type).length > 1;
    if (isRepeated) decoding.malformed.push(`sub-TLV ${type} for ${entry.neighbor}: it may occur only once`);
    else decoding.attempt(`sub-TLV ${type} for ${entry.neighbor}`, () => readSubTlv(type, value, entry, decoding));
  }
  return entry;
}

/** Returns false for a sub-TLV that identifies no link. */
export function readLinkIdentifier(type: number, value: Reader, ends: LinkEnds): boolean {
  if (type === SUB_TLV.linkIds) [ends.localId, ends.remoteId] = [value.u32(), value.u32() || undefined];
  else if (type === SUB_TLV.localIpv4) ends.localAddresses.push(readIpv4(value));
  else if (type === SUB_TLV.remoteIpv4) ends.remoteAddresses.push(readIpv4(value));
  else if (type === SUB_TLV.localIpv6) ends.localAddresses.push(readIpv6(value));
  else if (type === SUB_TLV.remoteIpv6) ends.remoteAddresses.push(readIpv6(value));
  else return false;
  return true;
}

function readSubTlv(type: number, value: Reader, entry: IsNeighbor, decoding: Decoding): void {
  if (type === SUB_TLV.adjacencySid || type === SUB_TLV.lanAdjacencySid) {
    const sid = readAdjacencySid(value, type === SUB_TLV.lanAdjacencySid);
    if (sid) (entry.adjacencySids ??= []).push(sid);
  } else if (type === SUB_TLV.endXSid || type === SUB_TLV.lanEndXSid) {
    (entry.srv6Sids ??= []).push(readEndXSid(value, type === SUB_TLV.lanEndXSid));
  } else if (type === SUB_TLV.msd) {
    entry.msd ??= readMsds(value).msd;
  } else if (type === SUB_TLV.applicationAttributes) {
    const application = readApplicationEntry(value, entry);
    (entry.applicationEntries ??= []).push(application);
  } else if (type === SUB_TLV.protection && decoding.options.draftProtection) {
    entry.attributes.protection = DRAFT_PROTECTION[value.u8()]?.slice();
  } else if (!readLinkIdentifier(type, value, entry)) {
    readAttribute(type, value, entry.attributes, entry);
  }
}

/** RFC 9479 section 4.2. */
function readApplicationEntry(value: Reader, entry: IsNeighbor): ApplicationEntry {
  const attributes: LinkAttributes = {};
  const mask = readApplicationMask(value);
  if (!mask.legacy) readTlvs(value, SHORT_TLV, (type, inner) => readAttribute(type, inner, attributes, entry));
  return { ...mask, attributes };
}

function readAttribute(type: number, value: Reader, into: DecodedAttributes, entry: IsNeighbor): void {
  const rule = ATTRIBUTES[type];
  if (rule) rule.read(value, into);
  else (entry.unknownTlvs ??= []).push(readUnknownTlv(type, value));
  if (!into.invalidBandwidths) return;
  (entry.invalidBandwidths ??= []).push(...into.invalidBandwidths);
  delete into.invalidBandwidths;
}
