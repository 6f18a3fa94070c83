// The bodies of OSPFv3 LSAs: RFC 5340 appendix A.4, and their extended forms in RFC 8362 with RFC 8666.
import { attributeRules } from '../../te/attributes.js';
import { msds } from '../../te/depths.js';
import { algorithmMetric } from '../../te/flex-algorithm.js';
import {
  type Codec,
  field,
  ipv4,
  ipv6,
  listOf,
  many,
  one,
  type Part,
  presence,
  record,
  requires,
  reserved,
  tlvs,
  u16,
  u24,
  u32,
  u8,
} from '../../../wire/codec.js';
import type {
  AdvertisedPrefix,
  AsbrBody,
  LinkBody,
  LsaBody,
  NetworkBody,
  PrefixesBody,
  RouteBody,
  RouterBody,
  RouterLink,
  Sid,
} from './model.js';
import { applicationSets, kindIs, lengthOf, prefixPart, readPrefixWords, sidValue, writePrefixWords } from './parts.js';
import { endXSid, lanEndXSid, locatorLsa } from './srv6.js';
import { graceLsa, informationLsa, interAsTeLsa, teLsa } from './tlv-lsas.js';

const FUNCTION_CODE_MASK = 0x1fff;
const [TYPE_2, HAS_FORWARDING_ADDRESS, HAS_ROUTE_TAG] = [4, 2, 1];

type Prefix = AdvertisedPrefix;

const linkFields: Part<RouterLink>[] = [
  field('type', u8),
  reserved(1),
  field('metric', u16),
  field('interfaceId', u32),
  field('neighborInterfaceId', u32),
  field('linkId', ipv4),
];

/** RFC 8666 section 7. */
const adjacencySid = (...neighbor: Part<Sid>[]): Codec<Sid> =>
  record<Sid>(field('flags', u8), field('weight', u8), reserved(2), ...neighbor, sidValue);

const extendedLink = record<RouterLink>(
  ...linkFields,
  tlvs({
    5: many('adjacencySids', adjacencySid()),
    6: many('lanAdjacencySids', adjacencySid(field('neighbor', ipv4))),
    8: one('shuttingDown', presence),
    9: one('msds', msds),
    11: applicationSets('ospfv3-link'),
    23: attributeRules('ospfv3-link')[23]!,
    24: one('localIpv6Addresses', listOf(ipv6)),
    25: one('remoteIpv6Addresses', listOf(ipv6)),
    31: many('endXSids', endXSid),
    32: many('lanEndXSids', lanEndXSid),
  }),
);

/** RFC 8666 section 6. */
const prefixSid = record<Sid>(field('flags', u8), field('algorithm', u8), reserved(2), sidValue);

const asbrFields: Part<AsbrBody['asbr']>[] = [
  reserved(1),
  field('options', u24),
  reserved(1),
  field('metric', u24),
  field('routerId', ipv4),
];

/** In the IPv4 family, an address stands in the first 4 of the 16 octets (RFC 5838 sections 2.5 and 2.6). */
const paddedIpv4: Codec<string> = {
  read: (reader) => ipv4.read(reader.sub(16)),
  write: (writer, value) => (ipv4.write(writer, value), writer.zeros(12)),
};

function countedPrefixes<T extends { prefixes?: Prefix[] }>(
  count: Codec<number>,
  prefix: Codec<Prefix>,
  ...between: Part<T>[]
): Part<T> {
  return {
    read(reader, into) {
      let remaining = count.read(reader);
      for (const part of between) part.read(reader, into);
      for (into.prefixes = []; remaining > 0; remaining--) into.prefixes.push(prefix.read(reader));
    },
    write(writer, from) {
      count.write(writer, from.prefixes?.length ?? 0);
      for (const part of between) part.write(writer, from);
      for (const each of from.prefixes ?? []) prefix.write(writer, each);
    },
  };
}

/** By function code. */
function codecsFor(family: 4 | 6): Record<number, Codec<LsaBody>> {
  const address = family === 4 ? paddedIpv4 : ipv6;
  const prefix = prefixPart(family, reserved(2));
  const sids = {
    4: many<Prefix, 'sids'>('sids', prefixSid),
    26: many<Prefix, 'algorithmMetrics'>('algorithmMetrics', algorithmMetric),
  };

  const external: Codec<Prefix> = {
    read(reader) {
      const flags = reader.u8();
      const route: Prefix = { prefix: '', metric: reader.u24(), externalType: flags & TYPE_2 ? 2 : 1 };
      prefix.read(reader, route);
      if (flags & HAS_FORWARDING_ADDRESS) route.forwardingAddress = address.read(reader);
      if (flags & HAS_ROUTE_TAG) route.routeTag = reader.u32();
      return route;
    },
    write(writer, route) {
      const { externalType, forwardingAddress, routeTag, metric = 0 } = route;
      const flags =
        (externalType === 2 ? TYPE_2 : 0) |
        (forwardingAddress ? HAS_FORWARDING_ADDRESS : 0) |
        (routeTag === undefined ? 0 : HAS_ROUTE_TAG);
      prefix.write(writer.u8(flags).u24(metric), route);
      if (forwardingAddress) address.write(writer, forwardingAddress);
      if (routeTag !== undefined) writer.u32(routeTag);
    },
  };
  const externalType: Part<Prefix> = {
    read: (reader, into) => (into.externalType = reader.u8() & TYPE_2 ? 2 : 1),
    write: (writer, from) => writer.u8(from.externalType === 2 ? TYPE_2 : 0),
  };
  const forwarding =
    family === 4
      ? { 2: one<Prefix, 'forwardingAddress'>('forwardingAddress', ipv4) }
      : { 1: one<Prefix, 'forwardingAddress'>('forwardingAddress', ipv6) };
  const extendedExternal = record<Prefix>(
    externalType,
    field('metric', u24),
    prefix,
    tlvs({ ...(forwarding as object), 3: one('routeTag', u32), ...sids }),
  );
  const extendedPrefix = record<Prefix>(reserved(1), field('metric', u24), prefix, tlvs(sids));

  /** RFC 8666 section 5. */
  const rangeHead: Part<Prefix> = {
    read(reader, into) {
      const length = reader.u8();
      into.rangeSize = reader.skip(1).u16();
      into.options = reader.u8();
      into.prefix = readPrefixWords(reader.skip(3), length, family);
    },
    write(writer, { prefix: text, rangeSize = 1, options = 0 }) {
      writePrefixWords(
        writer
          .u8(lengthOf(text))
          .u8(+(family === 6))
          .u16(rangeSize)
          .u8(options)
          .zeros(3),
        text,
      );
    },
  };

  const routerHead: Part<RouterBody>[] = [field('flags', u8), field('options', u24)];
  const networkHead: Part<NetworkBody>[] = [reserved(1), field('options', u24)];
  const linkHead: Part<LinkBody>[] = [field('priority', u8), field('options', u24)];
  const reference: Part<PrefixesBody>[] = [
    field('referencedType', u16),
    field('referencedLinkStateId', u32),
    field('referencedRouter', ipv4),
  ];
  const extendedRoute = (kind: RouteBody['kind'], type: number, codec: Codec<Prefix>): Codec<RouteBody> =>
    record<RouteBody>(kindIs(kind, true), tlvs({ [type]: one('route', codec) }), requires('route'));

  return {
    1: record<RouterBody>(kindIs('router'), ...routerHead, field('links', listOf(record<RouterLink>(...linkFields)))),
    2: record<NetworkBody>(kindIs('network'), ...networkHead, field('attachedRouters', listOf(ipv4))),
    3: record<RouteBody>(kindIs('summary'), field('route', record<Prefix>(reserved(1), field('metric', u24), prefix))),
    4: record<AsbrBody>(kindIs('asbr-summary'), field('asbr', record<AsbrBody['asbr']>(...asbrFields))),
    5: record<RouteBody>(kindIs('external'), field('route', external)),
    7: record<RouteBody>(kindIs('nssa'), field('route', external)),
    8: record<LinkBody>(
      kindIs('link'),
      ...linkHead,
      field(family === 4 ? 'ipv4Address' : 'linkLocalAddress', address),
      countedPrefixes(u32, record<Prefix>(prefix)),
    ),
    9: record<PrefixesBody>(
      kindIs('intra-area-prefix'),
      countedPrefixes(u16, record<Prefix>(prefixPart(family, field('metric', u16))), ...reference),
    ),
    10: teLsa,
    11: graceLsa,
    12: informationLsa,
    13: interAsTeLsa,
    // RFC 8362 section 5: an extended LSA that lacks a required TLV is malformed.
    33: record<RouterBody>(kindIs('router', true), ...routerHead, tlvs({ 1: many('links', extendedLink) })),
    34: record<NetworkBody>(
      kindIs('network', true),
      ...networkHead,
      tlvs({ 2: one('attachedRouters', listOf(ipv4)) }),
      requires('attachedRouters'),
    ),
    35: extendedRoute('summary', 3, extendedPrefix),
    36: record<AsbrBody>(
      kindIs('asbr-summary', true),
      tlvs({
        4: one(
          'asbr',
          record<AsbrBody['asbr']>(...asbrFields, tlvs({ 33: many('algorithmMetrics', algorithmMetric) })),
        ),
      }),
      requires('asbr'),
    ),
    37: extendedRoute('external', 5, extendedExternal),
    39: extendedRoute('nssa', 5, extendedExternal),
    40: record<LinkBody>(
      kindIs('link', true),
      ...linkHead,
      tlvs({ 6: many('prefixes', extendedPrefix), 7: one('linkLocalAddress', ipv6), 8: one('ipv4Address', ipv4) }),
      requires(family === 4 ? 'ipv4Address' : 'linkLocalAddress'),
    ),
    41: record<PrefixesBody>(
      kindIs('intra-area-prefix', true),
      reserved(2),
      ...reference,
      tlvs({ 6: many('prefixes', extendedPrefix), 9: many('ranges', record<Prefix>(rangeHead, tlvs(sids))) }),
    ),
    42: locatorLsa,
  };
}

const CODECS = { 4: codecsFor(4), 6: codecsFor(6) };

export function v3Codec(type: number, family: 4 | 6): Codec<LsaBody> | undefined {
  return CODECS[family][type & FUNCTION_CODE_MASK];
}
