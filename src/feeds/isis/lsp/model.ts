// The content of one LSP fragment, as plain JSON. It never holds a password or a digest.
import type { AdjacencySid, LinkAttributes, SegmentRouting } from '../../../ted/model.js';
import type { EndSid, EndXSid, Srv6Depths } from '../../../ted/segment-routing.js';
import type { UnknownTlv } from '../../../wire/tlv.js';
import type { AlgorithmMetric } from '../../te/flex-algorithm.js';
import type { Scheme } from '../auth/key.js';

/** What tells one link to a neighbour from another. */
export interface LinkEnds {
  /** A node ID. */
  neighbor: string;
  /** Of both families. */
  localAddresses: string[];
  remoteAddresses: string[];
  localId?: number;
  remoteId?: number;
}

/** RFC 9479 section 4.1. */
export interface ApplicationMask {
  /** Empty for every application. */
  applications: string[];
  /** These applications use the attributes that are advertised in the older way. */
  legacy: boolean;
}

export interface ApplicationEntry extends ApplicationMask {
  attributes: LinkAttributes;
}

export interface IsNeighbor extends LinkEnds {
  metric: number;
  /** From TLV 2, whose metric has six bits. */
  narrow?: true;
  /** Absent for the standard topology. */
  topology?: number;
  attributes: LinkAttributes;
  /** Attributes that were left out because they were NaN, negative or infinite. */
  invalidBandwidths?: string[];
  applicationEntries?: ApplicationEntry[];
  adjacencySids?: AdjacencySid[];
  srv6Sids?: EndXSid[];
  msd?: number;
  unknownTlvs?: UnknownTlv[];
}

/** Attributes that come in a TLV of their own: risk groups, and the draft's link descriptors. */
export interface LinkDetail extends LinkEnds {
  tlv: number;
  mask?: ApplicationMask;
  attributes: Pick<LinkAttributes, 'srlgs' | 'linkDescriptors'>;
  invalidBandwidths?: string[];
}

interface PrefixFlags {
  readvertised?: true;
  node?: true;
}

export interface ReachablePrefix {
  prefix: string;
  metric: number;
  topology?: number;
  /** Leaked down from level 2. */
  down?: true;
  external?: true;
  /** A narrow metric's I/E bit: it is not comparable with the links' metrics. */
  externalMetric?: true;
  attributeFlags?: PrefixFlags & { anycast?: true };
  algorithmMetrics?: AlgorithmMetric[];
  sids?: (PrefixFlags & { label?: number; index?: number; algorithm: number; noPhp?: true; explicitNull?: true })[];
  unknownTlvs?: UnknownTlv[];
}

export interface Srv6Locator extends ReachablePrefix {
  algorithm: number;
  endSids?: EndSid[];
}

export interface RouterCapability extends Omit<SegmentRouting, 'prefixSids'> {
  routerId: string;
  domainWide: boolean;
  srv6Depths?: Srv6Depths;
  unknownTlvs?: UnknownTlv[];
}

export interface LspContent {
  overloaded: boolean;
  attached: boolean;
  areas: string[];
  protocols: number[];
  topologies: { id: number; overloaded: boolean; attached?: true }[];
  authentication?: Scheme;
  hostname?: string;
  teRouterId?: string;
  ipv6TeRouterId?: string;
  addresses: string[];
  capabilities: RouterCapability[];
  neighbors: IsNeighbor[];
  linkDetails: LinkDetail[];
  prefixes: ReachablePrefix[];
  locators?: Srv6Locator[];
  unknownTlvs: UnknownTlv[];
  /** What was skipped, and why. */
  malformed: string[];
}

export const emptyContent = (): LspContent => ({
  overloaded: false,
  attached: false,
  areas: [],
  protocols: [],
  topologies: [],
  addresses: [],
  capabilities: [],
  neighbors: [],
  linkDetails: [],
  prefixes: [],
  unknownTlvs: [],
  malformed: [],
});
