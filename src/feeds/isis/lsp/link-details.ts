// TLVs that name a link and add to what its IS reachability entry says.
import type { LinkDescriptor } from '../../../ted/model.js';
import { readIpv4, readIpv6 } from '../../../wire/address.js';
import { MalformedError, type Reader } from '../../../wire/reader.js';
import { readTlvs, SHORT_TLV } from '../../../wire/tlv.js';
import { readApplicationMask } from './applications.js';
import type { LinkDetail, LinkEnds } from './model.js';
import { readLinkIdentifier, readNeighborId } from './neighbors.js';

export const DETAIL_TLV = { linkDescriptors: 136, srlgs: 138, ipv6Srlgs: 139, applicationSrlgs: 238 } as const;

const LOWEST_PRIORITY = 7;

const readGroups = (value: Reader): { srlgs: number[] } => ({ srlgs: value.repeat(() => value.u32()) });

function readIpv4Ends(value: Reader, ends: LinkEnds): LinkEnds {
  return { ...ends, localAddresses: [readIpv4(value)], remoteAddresses: [readIpv4(value)] };
}

/** RFC 5307 section 1.4 has a head of 16 bytes. The draft's (section 5.3) lacks the flags, which the length shows. */
export function readSrlgs(value: Reader): LinkDetail {
  const isDraft = value.remaining % 4 === 3;
  const neighbor = readNeighborId(value);
  const isNumbered = isDraft || (value.u8() & 1) === 1;
  const ends = isNumbered
    ? readIpv4Ends(value, neighbor)
    : { ...neighbor, localId: value.u32(), remoteId: value.u32() || undefined };
  return { tlv: DETAIL_TLV.srlgs, ...ends, attributes: readGroups(value) };
}

/** RFC 6119 section 4.4. */
export function readIpv6Srlgs(value: Reader): LinkDetail {
  const ends = readNeighborId(value);
  const flags = value.u8();
  if (flags > 1) throw new MalformedError(`unknown flags ${flags}`);
  ends.localAddresses.push(readIpv6(value));
  if (flags === 1) ends.remoteAddresses.push(readIpv6(value));
  return { tlv: DETAIL_TLV.ipv6Srlgs, ...ends, attributes: readGroups(value) };
}

/** RFC 9479 section 4.3. */
export function readApplicationSrlgs(value: Reader): LinkDetail {
  const ends = readNeighborId(value);
  const mask = readApplicationMask(value);
  const identifiers: number[] = [];
  readTlvs(
    value.sub(value.u8()),
    SHORT_TLV,
    (type, inner) => readLinkIdentifier(type, inner, ends) && identifiers.push(type),
  );
  if (identifiers.length === 0 || new Set(identifiers).size < identifiers.length) {
    throw new MalformedError('its link identifiers are missing or repeated');
  }
  return { tlv: DETAIL_TLV.applicationSrlgs, ...ends, mask, attributes: mask.legacy ? {} : readGroups(value) };
}

/** draft-kompella-isis-ompls-extensions-00 section 5.2. */
export function readLinkDescriptors(value: Reader): LinkDetail {
  const ends = readIpv4Ends(value, readNeighborId(value));
  const all = value.repeat(readDescriptor);
  const isSound = (bandwidth: number): boolean => bandwidth >= 0 && bandwidth < Infinity;
  const linkDescriptors = all.filter(
    ({ minBandwidth, maxBandwidth }) => isSound(minBandwidth) && isSound(maxBandwidth),
  );
  const invalidBandwidths = linkDescriptors.length < all.length ? ['linkDescriptors'] : undefined;
  return { tlv: DETAIL_TLV.linkDescriptors, ...ends, attributes: { linkDescriptors }, invalidBandwidths };
}

function readDescriptor(value: Reader): LinkDescriptor {
  const [linkType, priority] = [value.u8(), value.u8()];
  if (priority > LOWEST_PRIORITY) throw new MalformedError(`a priority of ${priority}`);
  return { linkType, priority, minBandwidth: 8 * value.f32(), maxBandwidth: 8 * value.f32() };
}
