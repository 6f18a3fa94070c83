// An LSP's TLVs. A malformed one is noted and skipped, and the others count (RFC 8918 section 3.1).
import { readIpv4, readIpv6 } from '../../../wire/address.js';
import { Reader } from '../../../wire/reader.js';
import { readTlvs, readUnknownTlv, SHORT_TLV } from '../../../wire/tlv.js';
import { readMsds } from '../../te/depths.js';
import { definitionsRule, IGP_SUB_TLVS } from '../../te/flex-algorithm.js';
import { schemeOf } from '../auth/key.js';
import { readArea } from '../packet/ids.js';
import { type Envelope, HEADER_BYTES, TLV } from '../packet/model.js';
import { type DecodeOptions, Decoding } from './decoding.js';
import { DETAIL_TLV, readApplicationSrlgs, readIpv6Srlgs, readLinkDescriptors, readSrlgs } from './link-details.js';
import { emptyContent, type LspContent, type RouterCapability } from './model.js';
import { readNarrowNeighbor, readWideNeighbor } from './neighbors.js';
import { readIpv6Prefix, readLocator, readNarrowPrefix, readWidePrefix } from './prefixes.js';
import { readLabelRanges } from './sids.js';

const LSP_TLV = {
  narrowNeighbors: 2,
  wideNeighbors: 22,
  locators: 27,
  narrowPrefixes: 128,
  narrowExternalPrefixes: 130,
  teRouterId: 134,
  widePrefixes: 135,
  hostname: 137,
  ipv6TeRouterId: 140,
  topologyNeighbors: 222,
  topologyPrefixes: 235,
  ipv6Prefixes: 236,
  topologyIpv6Prefixes: 237,
  capability: 242,
} as const;

const [OVERLOAD_BIT, ATTACHED_BITS] = [0x04, 0x78];

type ReadTlv = (value: Reader, content: LspContent, decoding: Decoding) => unknown;

/** Items before a broken one are kept. */
function each<T>(value: Reader, list: T[], readItem: (reader: Reader) => T): void {
  while (value.remaining > 0) list.push(readItem(value));
}

/** RFC 5120 section 7.2: such a TLV for the standard topology is ignored. */
function eachInTopology<T>(value: Reader, list: T[], readItem: (reader: Reader, topology: number) => T): void {
  const topology = value.u16() & 0xfff;
  if (topology !== 0) each(value, list, () => readItem(value, topology));
}

function readTopology(reader: Reader): LspContent['topologies'][number] {
  const field = reader.u16();
  return { id: field & 0xfff, overloaded: field >= 0x8000, attached: (field & 0x4000) !== 0 || undefined };
}

const READERS: Partial<Record<number, ReadTlv>> = {
  [TLV.areas]: (value, { areas }) => each(value, areas, readArea),
  [TLV.protocols]: (value, { protocols }) => protocols.push(...value.take()),
  [TLV.topologies]: (value, { topologies }) => each(value, topologies, readTopology),
  [TLV.authentication]: (value, content) => (content.authentication ??= schemeOf(value.take())),
  [TLV.ipv4Addresses]: (value, { addresses }) => each(value, addresses, readIpv4),
  [TLV.ipv6Addresses]: (value, { addresses }) => each(value, addresses, readIpv6),
  [LSP_TLV.hostname]: (value, content) => (content.hostname ??= Buffer.from(value.take()).toString() || undefined),
  [LSP_TLV.teRouterId]: (value, content) => (content.teRouterId ??= readIpv4(value)),
  [LSP_TLV.ipv6TeRouterId]: (value, content) => (content.ipv6TeRouterId ??= readIpv6(value)),
  [LSP_TLV.capability]: (value, { capabilities }) => capabilities.push(readCapability(value)),

  [LSP_TLV.narrowNeighbors]: (value, { neighbors }) => each(value.skip(1), neighbors, readNarrowNeighbor),
  [LSP_TLV.wideNeighbors]: (value, { neighbors }, decoding) =>
    each(value, neighbors, () => readWideNeighbor(value, decoding)),
  [LSP_TLV.topologyNeighbors]: (value, { neighbors }, decoding) =>
    eachInTopology(value, neighbors, (_, topology) => readWideNeighbor(value, decoding, topology)),

  [DETAIL_TLV.linkDescriptors]: (value, { linkDetails }) => linkDetails.push(readLinkDescriptors(value)),
  [DETAIL_TLV.srlgs]: (value, { linkDetails }) => linkDetails.push(readSrlgs(value)),
  [DETAIL_TLV.ipv6Srlgs]: (value, { linkDetails }) => linkDetails.push(readIpv6Srlgs(value)),
  [DETAIL_TLV.applicationSrlgs]: (value, { linkDetails }) => linkDetails.push(readApplicationSrlgs(value)),

  [LSP_TLV.narrowPrefixes]: (value, { prefixes }) => each(value, prefixes, () => readNarrowPrefix(value, false)),
  [LSP_TLV.narrowExternalPrefixes]: (value, { prefixes }) => each(value, prefixes, () => readNarrowPrefix(value, true)),
  [LSP_TLV.widePrefixes]: (value, { prefixes }) => each(value, prefixes, readWidePrefix),
  [LSP_TLV.ipv6Prefixes]: (value, { prefixes }) => each(value, prefixes, readIpv6Prefix),
  [LSP_TLV.locators]: (value, content) => {
    const topology = value.u16() & 0xfff || undefined;
    each(value, (content.locators ??= []), () => readLocator(value, topology));
  },
  [LSP_TLV.topologyPrefixes]: (value, { prefixes }) => eachInTopology(value, prefixes, readWidePrefix),
  [LSP_TLV.topologyIpv6Prefixes]: (value, { prefixes }) => eachInTopology(value, prefixes, readIpv6Prefix),
};

/** It never throws, and the result shares nothing with the PDU. */
export function decodeLspContent({ bytes }: Pick<Envelope, 'bytes'>, options: DecodeOptions = {}): LspContent {
  const decoding = new Decoding(options);
  const flags = bytes[HEADER_BYTES.lsp - 1]!;
  const content = emptyContent();
  content.overloaded = (flags & OVERLOAD_BIT) !== 0;
  content.attached = (flags & ATTACHED_BITS) !== 0;
  content.malformed = decoding.malformed;
  const readTlv = (type: number, value: Reader): void => {
    const read = READERS[type];
    if (read) decoding.attempt(`TLV ${type}`, () => read(value, content, decoding));
    else content.unknownTlvs.push(readUnknownTlv(type, value));
  };
  decoding.attempt('its last bytes', () => readTlvs(new Reader(bytes, HEADER_BYTES.lsp), SHORT_TLV, readTlv));
  return content;
}

// The Router Capability TLV (RFC 7981 section 2).

const SUB_TLV = { srCapabilities: 2, srAlgorithms: 19, srLocalBlock: 22, nodeMsd: 23, definition: 26 };
const DEFINITIONS = definitionsRule(SHORT_TLV, IGP_SUB_TLVS);

function readCapability(reader: Reader): RouterCapability {
  const capability: RouterCapability = { routerId: readIpv4(reader), domainWide: (reader.u8() & 1) !== 0 };
  readTlvs(reader, SHORT_TLV, (type, value) => {
    if (type === SUB_TLV.srCapabilities) capability.srgb ??= readLabelRanges(value);
    else if (type === SUB_TLV.srLocalBlock) capability.srlb ??= readLabelRanges(value);
    else if (type === SUB_TLV.srAlgorithms) capability.algorithms ??= [...value.take()];
    else if (type === SUB_TLV.nodeMsd) {
      const { msd, srv6Depths } = readMsds(value);
      capability.msd ??= msd;
      capability.srv6Depths ??= srv6Depths;
    } else if (type === SUB_TLV.definition) DEFINITIONS.read(value, capability);
    else (capability.unknownTlvs ??= []).push(readUnknownTlv(type, value));
  });
  return capability;
}
