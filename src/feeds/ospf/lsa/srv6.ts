// SRv6 in OSPFv3 (RFC 9513).
import type { EndSid, EndXSid } from '../../../ted/segment-routing.js';
import {
  type Codec,
  field,
  ipv4,
  ipv6,
  many,
  one,
  type Part,
  record,
  reserved,
  tlvs,
  u16,
  u32,
  u8,
} from '../../../wire/codec.js';
import { PADDED_TLV } from '../../../wire/tlv.js';
import { endXFlags, structureIn, unlessZero } from '../../te/srv6.js';
import type { LocatorBody, Srv6Locator } from './model.js';
import { kindIs, prefixPart } from './parts.js';

/** Section 9. */
const endX = (...neighbor: Part<EndXSid>[]): Codec<EndXSid> =>
  record<EndXSid>(
    field('behavior', u16),
    endXFlags,
    reserved(1),
    unlessZero('algorithm'),
    unlessZero('weight'),
    reserved(2),
    ...neighbor,
    field('sid', ipv6),
    structureIn(PADDED_TLV, 30),
  );

export const endXSid = endX();
export const lanEndXSid = endX(field('neighbor', ipv4));

/** Section 8. */
const endSid = record<EndSid>(reserved(2), field('behavior', u16), field('sid', ipv6), structureIn(PADDED_TLV, 10));

/** Section 7.1. */
const locator = record<Srv6Locator>(
  field('routeType', u8),
  field('algorithm', u8),
  prefixPart(6, field('metric', u32)),
  tlvs({ 1: many('endSids', endSid), 2: one('forwardingAddress', ipv6), 3: one('routeTag', u32) }),
);

export const locatorLsa = record<LocatorBody>(kindIs('srv6-locator'), tlvs({ 1: many('locators', locator) }));
