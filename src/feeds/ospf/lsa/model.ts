// What LSAs say, in one form for both versions. `kind` is the name that /v1/lsdb shows.
import type { DecodedAttributes } from '../../te/attributes.js';
import type { Msd } from '../../te/depths.js';
import type { AlgorithmMetric } from '../../te/flex-algorithm.js';
import type { EndSid, EndXSid, FlexAlgorithmDefinition } from '../../../ted/segment-routing.js';
import type { HasTlvs } from '../../../wire/codec.js';

/** RFC 2328 appendix A.4.2; OSPFv3 has no stub links. */
export const LINK_TYPE = { pointToPoint: 1, transit: 2, stub: 3, virtual: 4 } as const;

export interface Sid extends HasTlvs {
  flags: number;
  topology?: number;
  weight?: number;
  algorithm?: number;
  neighbor?: string;
  label?: number;
  index?: number;
}

/** RFC 9492 section 5. The masks are lists of bit numbers. */
export interface ApplicationSet extends DecodedAttributes, HasTlvs {
  standard: number[];
  userDefined: number[];
}

/** What an extended link TLV adds to a link (RFC 7684 section 3.1, RFC 8362 section 3.2). */
export interface LinkExtensions extends DecodedAttributes, HasTlvs {
  adjacencySids?: Sid[];
  lanAdjacencySids?: Sid[];
  endXSids?: EndXSid[];
  lanEndXSids?: EndXSid[];
  msds?: Msd[];
  shuttingDown?: true;
  remoteAddress?: string;
  localIpv6Addresses?: string[];
  remoteIpv6Addresses?: string[];
  identifiers?: { local: number; remote: number };
  applications?: ApplicationSet[];
}

export interface RouterLink extends LinkExtensions {
  type: number;
  metric?: number;
  /** The neighbour's router ID. In OSPFv2, for a LAN its designated router's address, and for a stub its network. */
  linkId: string;
  /** OSPFv2: our address, our interface's index, or a stub's mask. */
  linkData?: string;
  interfaceId?: number;
  neighborInterfaceId?: number;
}

export interface TeLink extends DecodedAttributes, HasTlvs {
  linkType?: number;
  /** Cisco's routers print it. That of the router LSA counts first. */
  igpMetric?: number;
  linkId?: string;
  localAddresses?: string[];
  remoteAddresses?: string[];
  identifiers?: { local: number; remote: number };
  neighbor?: { interfaceId: number; routerId: string };
  localIpv6Addresses?: string[];
  remoteIpv6Addresses?: string[];
  remoteAs?: number;
  remoteAsbr?: string;
  remoteIpv6Asbr?: string;
}

export interface AdvertisedPrefix extends HasTlvs {
  prefix: string;
  metric?: number;
  /** OSPFv3's PrefixOptions, or the flags of an extended prefix TLV. */
  options?: number;
  routeType?: number;
  rangeSize?: number;
  externalType?: 1 | 2;
  forwardingAddress?: string;
  routeTag?: number;
  sids?: Sid[];
  algorithmMetrics?: AlgorithmMetric[];
}

/** RFC 9513 section 7.1. */
export interface Srv6Locator extends AdvertisedPrefix {
  algorithm: number;
  endSids?: EndSid[];
}

export interface LabelRange extends HasTlvs {
  size: number;
  start: number;
}

interface Body<Kind extends string> extends HasTlvs {
  kind: Kind;
  /** An OSPFv3 LSA in the TLV format of RFC 8362. */
  extended?: true;
}

export interface RouterBody extends Body<'router'> {
  flags: number;
  options?: number;
  links?: RouterLink[];
}

export interface NetworkBody extends Body<'network'> {
  mask?: string;
  options?: number;
  attachedRouters: string[];
}

export interface RouteBody extends Body<'summary' | 'external' | 'nssa'> {
  route: AdvertisedPrefix;
}

export interface AsbrBody extends Body<'asbr-summary'> {
  asbr: { routerId: string; metric: number; options?: number; algorithmMetrics?: AlgorithmMetric[] } & HasTlvs;
}

/** RFC 9350 section 10.1. */
export interface ExtendedAsbrBody extends Body<'extended-asbr'> {
  asbr?: { routerId: string; algorithmMetrics?: AlgorithmMetric[] } & HasTlvs;
}

export interface LocatorBody extends Body<'srv6-locator'> {
  locators?: Srv6Locator[];
}

export interface LinkBody extends Body<'link'> {
  priority: number;
  options: number;
  linkLocalAddress?: string;
  ipv4Address?: string;
  prefixes?: AdvertisedPrefix[];
}

export interface PrefixesBody extends Body<'intra-area-prefix' | 'extended-prefix'> {
  referencedType?: number;
  referencedLinkStateId?: number;
  referencedRouter?: string;
  prefixes?: AdvertisedPrefix[];
  ranges?: AdvertisedPrefix[];
}

export interface ExtendedLinkBody extends Body<'extended-link'> {
  links?: RouterLink[];
}

export interface TeBody extends Body<'te' | 'inter-as-te'> {
  routerAddress?: string;
  routerIpv6Address?: string;
  /** One, by RFC 3630 section 2.4; we take more. */
  links?: TeLink[];
  linkLocal?: { identifier?: number } & HasTlvs;
  nodeAttribute?: { ipv4?: string[]; ipv6?: AdvertisedPrefix[] } & HasTlvs;
}

export interface InformationBody extends Body<'router-information'> {
  /** Bit numbers. */
  capabilities?: number[];
  functionalCapabilities?: number[];
  hostname?: string;
  algorithms?: number[];
  srgb?: LabelRange[];
  srlb?: LabelRange[];
  msds?: Msd[];
  mappingServerPreference?: number;
  definitions?: FlexAlgorithmDefinition[];
}

export interface GraceBody extends Body<'grace'> {
  periodSeconds?: number;
  reason?: number;
  interfaceAddress?: string;
}

export interface UnreadBody extends Body<'unknown' | 'malformed'> {
  hex: string;
  fault?: string;
}

export type LsaBody =
  | RouterBody
  | NetworkBody
  | RouteBody
  | AsbrBody
  | ExtendedAsbrBody
  | LocatorBody
  | LinkBody
  | PrefixesBody
  | ExtendedLinkBody
  | TeBody
  | InformationBody
  | GraceBody
  | UnreadBody;
