// The topology document. A value that was not advertised is absent, never 0.
import { z } from 'zod';

/** The last bit that a TLV of the largest size could carry (RFC 7308). */
const MAX_ADMIN_GROUP = 8 * 0xffff;

const count = z.int().nonnegative();
const u32 = count.max(0xffffffff);
const bitsPerSecond = z.number().nonnegative();
const byPriority = z.array(bitsPerSecond).length(8);
const microseconds = z.number().nonnegative();

/** In the default order of preference. */
export const PROTOCOLS = ['ospfv2', 'isis', 'ospfv3', 'bgp-ls', 'document'] as const;
export const protocolSchema = z.enum(PROTOCOLS).meta({ id: 'Protocol' });

/** RFC 4202 section 2.2, from the least protection to the most. */
export const PROTECTION_TYPES = [
  'extra-traffic',
  'unprotected',
  'shared',
  'dedicated-1:1',
  'dedicated-1+1',
  'enhanced',
] as const;

/** RFC 4203 section 1.4. */
export const SWITCHING_TYPES = ['psc-1', 'psc-2', 'psc-3', 'psc-4', 'l2sc', 'tdm', 'lsc', 'fsc'] as const;

/** RFC 3471 section 3.1.1. */
export const ENCODINGS = [
  'packet',
  'ethernet',
  'pdh',
  'sdh',
  'digital-wrapper',
  'lambda',
  'fiber',
  'fiber-channel',
] as const;

const switchingCapabilitySchema = z
  .strictObject({
    type: z.union([z.enum(SWITCHING_TYPES), count]).describe('A number where the code has no name'),
    encoding: z.union([z.enum(ENCODINGS), count]),
    maxLspBandwidth: byPriority,
    minLspBandwidth: bitsPerSecond.optional(),
    mtu: count.optional(),
    sonetSdh: z.enum(['standard', 'arbitrary']).optional(),
  })
  .meta({ id: 'SwitchingCapability' });

const linkDescriptorSchema = z
  .strictObject({
    linkType: count,
    priority: count.max(7),
    minBandwidth: bitsPerSecond,
    maxBandwidth: bitsPerSecond,
  })
  .meta({ id: 'LinkDescriptor', description: 'draft-kompella-isis-ompls-extensions-00' });

const sid = { label: u32.optional(), index: u32.optional().describe('An offset into the SRGB') };

const adjacencySidSchema = z
  .strictObject({
    ...sid,
    neighbor: z.string().optional().describe('On a LAN, the id of the router to which the SID leads'),
    backup: z.boolean().optional(),
    group: z.boolean().optional().describe('The SID stands for a set of adjacencies'),
    ipv6: z.boolean().optional(),
    weight: count.optional(),
  })
  .meta({ id: 'AdjacencySid' });

const prefixSidSchema = z
  .strictObject({
    prefix: z.string(),
    ...sid,
    algorithm: count.optional().describe('Absent for 0, shortest path first'),
    node: z.boolean().optional().describe('The prefix identifies this router: a node SID'),
    noPhp: z.boolean().optional(),
    explicitNull: z.boolean().optional(),
  })
  .meta({ id: 'PrefixSid' });

const labelRanges = z.array(z.strictObject({ start: u32, size: u32 }));

const segmentRoutingSchema = z
  .strictObject({
    srgb: labelRanges.optional(),
    srlb: labelRanges.optional(),
    algorithms: z.array(count).optional(),
    msd: count.optional().describe('Base MPLS imposition: the most labels that the router can push'),
    prefixSids: z.array(prefixSidSchema).optional(),
  })
  .meta({ id: 'SegmentRouting' });

export const prefixSchema = z
  .strictObject({
    prefix: z.string(),
    kind: z.enum(['intra-area', 'inter-area', 'external', 'nssa']),
    metric: u32.optional(),
    area: z.string().optional(),
    externalType: z.literal([1, 2]).optional(),
    forwardingAddress: z.string().optional(),
    routeTag: u32.optional(),
  })
  .meta({ id: 'Prefix' });

export const positionSchema = z
  .strictObject({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) })
  .meta({ id: 'Position' });

export const nodeSchema = z
  .strictObject({
    id: z.string().min(1),
    kind: z.enum(['router', 'network']),
    name: z.string().optional(),
    addresses: z.array(z.string()).optional().describe('Router and node addresses; interfaces are on the links'),
    reachable: z.boolean(),
    position: positionSchema.optional(),
    protocols: z.array(protocolSchema).optional(),
    areas: z.array(z.string()).optional(),
    systemId: z.string().optional().describe('The IS-IS system ID'),
    capabilities: z.array(z.string()).optional(),
    overloaded: z.boolean().optional().describe('Carries no transit: the IS-IS overload bit, or a clear OSPFv3 R-bit'),
    stubRouter: z.boolean().optional().describe('Advertises the highest metric on every link (RFC 6987)'),
    restarting: z.boolean().optional().describe('In graceful restart (RFC 3623, RFC 4203 section 2)'),
    segmentRouting: segmentRoutingSchema.optional(),
    prefixes: z.array(prefixSchema).optional(),
    faults: z
      .array(z.strictObject({ code: z.enum(['invalid-bandwidth', 'duplicate-id']), message: z.string() }))
      .optional()
      .describe('What is wrong with its advertisements, and was kept out of the topology'),
  })
  .meta({ id: 'Node' });

/** What traffic engineering knows about one direction of a link, in any protocol. */
const linkAttributesSchema = z.strictObject({
  teMetric: u32.optional(),
  maxBandwidth: bitsPerSecond.optional(),
  reservableBandwidth: bitsPerSecond.optional(),
  unreservedBandwidth: byPriority.optional(),
  residualBandwidth: bitsPerSecond.optional(),
  availableBandwidth: bitsPerSecond.optional(),
  utilizedBandwidth: bitsPerSecond.optional(),
  adminGroups: z.array(count.max(MAX_ADMIN_GROUP)).optional().describe('Bit numbers, ascending'),
  srlgs: z.array(u32).optional().describe('Ascending'),
  delayUs: microseconds.optional(),
  minDelayUs: microseconds.optional(),
  maxDelayUs: microseconds.optional(),
  jitterUs: microseconds.optional(),
  lossPercent: z.number().min(0).max(100).optional(),
  anomalous: z.boolean().optional().describe('A delay or loss figure has its A bit set (RFC 7471)'),
  protection: z.array(z.enum(PROTECTION_TYPES)).optional(),
  switchingCapabilities: z.array(switchingCapabilitySchema).optional(),
  linkDescriptors: z.array(linkDescriptorSchema).optional(),
});

const applicationAttributesSchema = z
  .strictObject({
    applications: z.array(z.string()).describe('rsvp-te, sr-policy, lfa, flex-algo or user-N; empty for all'),
    ...linkAttributesSchema.shape,
  })
  .meta({ id: 'ApplicationAttributes', description: 'RFC 9492 and RFC 9479' });

export const linkSchema = z
  .strictObject({
    id: z.string().min(1),
    from: z.string().min(1),
    to: z.string().min(1),
    reverse: z.string().optional().describe('The id of the other direction'),
    localAddress: z.string().optional().describe('IPv4 where the link has both families'),
    remoteAddress: z.string().optional(),
    localIpv6Address: z.string().optional().describe('Set where the link has both families'),
    remoteIpv6Address: z.string().optional(),
    localId: u32.optional(),
    remoteId: u32.optional(),
    area: z.string().optional(),
    protocols: z.array(protocolSchema).optional(),
    igpMetric: u32.optional(),
    ...linkAttributesSchema.shape,
    applicationAttributes: z.array(applicationAttributesSchema).optional(),
    adjacencySids: z.array(adjacencySidSchema).optional(),
    msd: count.optional(),
    shuttingDown: z.boolean().optional().describe('Graceful link shutdown (RFC 8379)'),
    remoteAs: u32.optional().describe('Set on an inter-AS link (RFC 5392), which no IGP route takes'),
    reason: z
      .enum(['one-way', 'unreachable', 'no-adjacency', 'unknown-neighbor', 'duplicate-id', 'failed'])
      .optional()
      .describe('Why the link cannot be used; absent on a usable link'),
  })
  .meta({ id: 'Link' });

export const topologySchema = z
  .strictObject({
    version: count,
    stale: z.boolean(),
    nodes: z.array(nodeSchema),
    links: z.array(linkSchema),
    inactiveLinks: z.array(linkSchema),
  })
  .meta({ id: 'Topology' });

export type Protocol = z.infer<typeof protocolSchema>;
export type SwitchingCapability = z.infer<typeof switchingCapabilitySchema>;
export type LinkDescriptor = z.infer<typeof linkDescriptorSchema>;
export type AdjacencySid = z.infer<typeof adjacencySidSchema>;
export type PrefixSid = z.infer<typeof prefixSidSchema>;
export type SegmentRouting = z.infer<typeof segmentRoutingSchema>;
export type Prefix = z.infer<typeof prefixSchema>;
export type Position = z.infer<typeof positionSchema>;
export type Node = z.infer<typeof nodeSchema>;
export type LinkAttributes = z.infer<typeof linkAttributesSchema>;
export type ApplicationAttributes = z.infer<typeof applicationAttributesSchema>;
export type Link = z.infer<typeof linkSchema>;
export type Topology = z.infer<typeof topologySchema>;
