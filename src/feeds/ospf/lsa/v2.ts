// The bodies of OSPFv2 LSAs: RFC 2328 appendix A.4, RFC 3101 appendix C, RFC 5250 and RFC 7684.
import { attributeRules } from '../../te/attributes.js';
import { msds } from '../../te/depths.js';
import { algorithmMetric } from '../../te/flex-algorithm.js';
import { formatIpv4, formatIpv4Prefix, readIpv4 } from '../../../wire/address.js';
import {
  type Codec,
  field,
  ipv4,
  listOf,
  many,
  one,
  type Part,
  presence,
  record,
  reserved,
  tlvs,
  u16,
  u8,
} from '../../../wire/codec.js';
import type { LsaName } from '../packet/model.js';
import type {
  AdvertisedPrefix,
  AsbrBody,
  ExtendedAsbrBody,
  ExtendedLinkBody,
  LsaBody,
  NetworkBody,
  PrefixesBody,
  RouteBody,
  RouterBody,
  RouterLink,
  Sid,
} from './model.js';
import {
  applicationSets,
  identifiers,
  kindIs,
  lengthOf,
  readPrefixWords,
  sidValue,
  writePrefixWords,
} from './parts.js';
import { graceLsa, informationLsa, interAsTeLsa, teLsa } from './tlv-lsas.js';

/** The first octet of an opaque LSA's Link State ID. */
export const OPAQUE_TYPE = {
  te: 1,
  grace: 3,
  information: 4,
  interAsTe: 6,
  extendedPrefix: 7,
  extendedLink: 8,
  extendedAsbr: 11,
} as const;

const routerLsa: Codec<RouterBody> = {
  read(reader) {
    const flags = reader.u8();
    const links: RouterLink[] = [];
    for (let count = reader.skip(1).u16(); count > 0; count--) {
      const linkId = readIpv4(reader);
      const linkData = readIpv4(reader);
      const type = reader.u8();
      const tosCount = reader.u8();
      links.push({ type, linkId, linkData, metric: reader.u16() });
      reader.skip(4 * tosCount);
    }
    return { kind: 'router', flags, links: links.slice() };
  },
  write(writer, { flags, links = [] }) {
    writer.u8(flags).u8(0).u16(links.length);
    for (const { linkId, linkData, type, metric } of links) {
      ipv4.write(writer, linkId);
      ipv4.write(writer, linkData!);
      writer.u8(type).u8(0).u16(metric!);
    }
  },
};

const networkLsa = record<NetworkBody>(kindIs('network'), field('mask', ipv4), field('attachedRouters', listOf(ipv4)));

/** The network is in the header. Metrics for other types of service, which may follow, are obsolete. */
function routeLsa(kind: RouteBody['kind'], linkStateId: number): Codec<RouteBody> {
  return {
    read(reader) {
      const prefix = formatIpv4Prefix(linkStateId, reader.u32());
      const [flags, metric] = [reader.u8(), reader.u24()];
      if (kind === 'summary') return { kind, route: { prefix, metric } };
      const forwarding = reader.u32();
      const forwardingAddress = forwarding === 0 ? undefined : formatIpv4(forwarding);
      return {
        kind,
        route: { prefix, metric, externalType: flags & 0x80 ? 2 : 1, forwardingAddress, routeTag: reader.u32() },
      };
    },
    write(writer, { route: { prefix, metric = 0, externalType, forwardingAddress = '0.0.0.0', routeTag = 0 } }) {
      writer
        .u32(2 ** 32 - 2 ** (32 - lengthOf(prefix)))
        .u8(externalType === 2 ? 0x80 : 0)
        .u24(metric);
      if (kind === 'summary') return;
      ipv4.write(writer, forwardingAddress);
      writer.u32(routeTag);
    },
  };
}

const asbrLsa = (linkStateId: number): Codec<AsbrBody> => ({
  read: (reader) => ({
    kind: 'asbr-summary',
    asbr: { routerId: formatIpv4(linkStateId), metric: reader.skip(5).u24() },
  }),
  write: (writer, { asbr }) => writer.zeros(5).u24(asbr.metric),
});

/** RFC 8665 section 5. */
const prefixSid = record<Sid>(field('flags', u8), reserved(1), field('topology', u8), field('algorithm', u8), sidValue);

/** The length and the address family, some more fields, and then the prefix. */
const prefixAfter = (...between: Part<AdvertisedPrefix>[]): Part<AdvertisedPrefix> => ({
  read(reader, into) {
    const length = reader.u8();
    reader.skip(1);
    for (const part of between) part.read(reader, into);
    into.prefix = readPrefixWords(reader, length, 4);
  },
  write(writer, from) {
    writer.u8(lengthOf(from.prefix)).u8(0);
    for (const part of between) part.write(writer, from);
    writePrefixWords(writer, from.prefix);
  },
});

const prefixTlvs = tlvs<AdvertisedPrefix>({ 2: many('sids', prefixSid), 3: many('algorithmMetrics', algorithmMetric) });

/** RFC 7684 section 2.1 and RFC 8665 section 4. */
const extendedPrefixLsa = record<PrefixesBody>(
  kindIs('extended-prefix'),
  tlvs({
    1: many(
      'prefixes',
      record<AdvertisedPrefix>(field('routeType', u8), prefixAfter(field('options', u8)), prefixTlvs),
    ),
    2: many(
      'ranges',
      record<AdvertisedPrefix>(prefixAfter(field('rangeSize', u16), field('options', u8), reserved(3)), prefixTlvs),
    ),
  }),
);

/** RFC 8665 section 6. */
const adjacencySid = (...neighbor: Part<Sid>[]): Codec<Sid> =>
  record<Sid>(field('flags', u8), reserved(1), field('topology', u8), field('weight', u8), ...neighbor, sidValue);

/** RFC 7684 section 3.1, with RFC 8476 section 3, RFC 8379 section 4 and RFC 9492. */
const extendedLink = record<RouterLink>(
  field('type', u8),
  reserved(3),
  field('linkId', ipv4),
  field('linkData', ipv4),
  tlvs({
    2: many('adjacencySids', adjacencySid()),
    3: many('lanAdjacencySids', adjacencySid(field('neighbor', ipv4))),
    6: one('msds', msds),
    7: one('shuttingDown', presence),
    8: one('remoteAddress', ipv4),
    9: one('identifiers', identifiers),
    10: applicationSets('ospfv2-link'),
    23: attributeRules('ospfv2-link')[23]!,
  }),
);

/** RFC 9350 section 10.1. */
const extendedAsbrLsa = record<ExtendedAsbrBody>(
  kindIs('extended-asbr'),
  tlvs({ 1: one('asbr', record(field('routerId', ipv4), tlvs({ 1: many('algorithmMetrics', algorithmMetric) }))) }),
);

const OPAQUE: Record<number, Codec<LsaBody>> = {
  [OPAQUE_TYPE.extendedAsbr]: extendedAsbrLsa,
  [OPAQUE_TYPE.te]: teLsa,
  [OPAQUE_TYPE.grace]: graceLsa,
  [OPAQUE_TYPE.information]: informationLsa,
  [OPAQUE_TYPE.interAsTe]: interAsTeLsa,
  [OPAQUE_TYPE.extendedPrefix]: extendedPrefixLsa,
  [OPAQUE_TYPE.extendedLink]: record<ExtendedLinkBody>(
    kindIs('extended-link'),
    tlvs({ 1: many('links', extendedLink) }),
  ),
};

export function v2Codec({ type, linkStateId }: LsaName): Codec<LsaBody> | undefined {
  if (type >= 9 && type <= 11) return OPAQUE[linkStateId >>> 24];
  if (type === 1) return routerLsa;
  if (type === 2) return networkLsa;
  if (type === 4) return asbrLsa(linkStateId);
  const kind = ({ 3: 'summary', 5: 'external', 7: 'nssa' } as const)[type];
  return kind && routeLsa(kind, linkStateId);
}
