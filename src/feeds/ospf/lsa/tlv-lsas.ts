// The LSAs that are opaque in OSPFv2 and have a function code in OSPFv3, with the same TLVs in both.
import { attributeRules } from '../../te/attributes.js';
import { msds } from '../../te/depths.js';
import { definitionsRule, IGP_SUB_TLVS } from '../../te/flex-algorithm.js';
import { PADDED_TLV } from '../../../wire/tlv.js';
import { formatIpv4Prefix, parseIpv4 } from '../../../wire/address.js';
import {
  type Codec,
  field,
  ipv4,
  ipv6,
  listOf,
  many,
  one,
  record,
  recordFrom,
  requires,
  reserved,
  text,
  tlvs,
  u24,
  u32,
  u8,
} from '../../../wire/codec.js';
import type { AdvertisedPrefix, GraceBody, InformationBody, LabelRange, TeBody, TeLink } from './model.js';
import { bitList, checkedLength, identifiers, kindIs, LABEL_MASK, lengthOf, prefixPart } from './parts.js';

/** RFC 3630 section 2.5, RFC 4203 section 1, RFC 5329 section 4 and RFC 5392 section 3.3. */
const teLink = recordFrom<TeLink>(
  () => ({
    linkType: undefined,
    linkId: undefined,
    localAddresses: undefined,
    remoteAddresses: undefined,
    teMetric: undefined,
    maxBandwidth: undefined,
    reservableBandwidth: undefined,
    unreservedBandwidth: undefined,
    adminGroups: undefined,
    srlgs: undefined,
    delayUs: undefined,
    minDelayUs: undefined,
    maxDelayUs: undefined,
    jitterUs: undefined,
    lossPercent: undefined,
    residualBandwidth: undefined,
    availableBandwidth: undefined,
    utilizedBandwidth: undefined,
  }),
  tlvs({
    1: one('linkType', u8),
    2: one('linkId', ipv4),
    3: one('localAddresses', listOf(ipv4)),
    4: one('remoteAddresses', listOf(ipv4)),
    11: one('identifiers', identifiers),
    18: one('neighbor', record(field('interfaceId', u32), field('routerId', ipv4))),
    19: one('localIpv6Addresses', listOf(ipv6)),
    20: one('remoteIpv6Addresses', listOf(ipv6)),
    21: one('remoteAs', u32),
    22: one('remoteAsbr', ipv4),
    24: one('remoteIpv6Asbr', ipv6),
    ...attributeRules('ospf-te'),
  }),
);

/** RFC 5786 section 4.1. */
const nodeIpv4Prefix: Codec<string> = {
  read(reader) {
    const length = checkedLength(reader.u8(), 4);
    return formatIpv4Prefix(reader.u32(), length === 0 ? 0 : -1 << (32 - length));
  },
  write: (writer, prefix) => writer.u8(lengthOf(prefix)).u32(parseIpv4(prefix.split('/')[0]!)),
};

const teTlvs = tlvs<TeBody>({
  1: one('routerAddress', ipv4),
  2: many('links', teLink),
  3: one('routerIpv6Address', ipv6),
  4: one('linkLocal', record(tlvs({ 1: one('identifier', u32) }))),
  5: one(
    'nodeAttribute',
    record(
      tlvs({ 1: one('ipv4', listOf(nodeIpv4Prefix)), 2: one('ipv6', listOf(record<AdvertisedPrefix>(prefixPart(6)))) }),
    ),
  ),
});

export const teLsa = recordFrom<TeBody>(() => ({ kind: 'te', links: undefined }), teTlvs);
export const interAsTeLsa = record<TeBody>(kindIs('inter-as-te'), teTlvs);

const label: Codec<number> = {
  read: (reader) => (reader.remaining === 3 ? reader.u24() & LABEL_MASK : reader.u32()),
  write: (writer, value) => writer.u24(value),
};

/** RFC 8665 section 3.2. */
const labelRange = record<LabelRange>(
  field('size', u24),
  reserved(1),
  tlvs({ 1: one('start', label) }),
  requires('start'),
);

const preference: Codec<number> = {
  read: (reader) => reader.u8(),
  write: (writer, value) => writer.u8(value).zeros(3),
};

/** RFC 7770, with RFC 5642, RFC 8665 section 3, RFC 8476 and RFC 9350 section 5.2. */
export const informationLsa = record<InformationBody>(
  kindIs('router-information'),
  tlvs({
    1: one('capabilities', bitList),
    2: one('functionalCapabilities', bitList),
    7: one('hostname', text),
    8: one('algorithms', listOf(u8)),
    9: many('srgb', labelRange),
    12: one('msds', msds),
    14: many('srlb', labelRange),
    15: one('mappingServerPreference', preference),
    16: definitionsRule(PADDED_TLV, IGP_SUB_TLVS),
  }),
);

/** RFC 3623 appendix A. */
export const graceLsa = record<GraceBody>(
  kindIs('grace'),
  tlvs({ 1: one('periodSeconds', u32), 2: one('reason', u8), 3: one('interfaceAddress', ipv4) }),
);
