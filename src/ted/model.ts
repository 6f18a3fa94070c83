// The topology document. A value that was not advertised is absent, never 0.
import { z } from 'zod';
import { linkScopeSchema, nodeScopeSchema, scopeFields } from './scope.js';
import {
  adjacencySidSchema,
  endXSidSchema,
  relayedSidSchema,
  segmentRoutingSchema,
  srv6Schema,
} from './segment-routing.js';

export type { AdjacencySid, PrefixSid, SegmentRouting } from './segment-routing.js';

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

export const prefixSchema = z
  .strictObject({
    prefix: z.string(),
    kind: z.enum(['intra-area', 'inter-area', 'external', 'nssa']),
    metric: u32.optional(),
    ...scopeFields,
    externalType: z.literal([1, 2]).optional().describe('In IS-IS, 2 for an external metric (RFC 5302 section 3.1)'),
    forwardingAddress: z.string().optional(),
    routeTag: u32.optional(),
    down: z.boolean().optional().describe('Leaked from level 2 (RFC 5302)'),
    asBoundary: z.boolean().optional().describe('The way to the AS boundary router with this ID, and no IP route'),
    algorithm: count.optional().describe('Set on an SRv6 locator that only this algorithm routes'),
    algorithmMetrics: z
      .array(z.strictObject({ algorithm: count, metric: u32 }))
      .optional()
      .describe('Flexible algorithm prefix metrics (RFC 9350 section 8)'),
    sids: z.array(relayedSidSchema).optional().describe("Another router's prefix SIDs, passed on"),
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
    domain: z.string().optional(),
    addresses: z.array(z.string()).optional().describe('Router and node addresses; interfaces are on the links'),
    reachable: z.boolean(),
    position: positionSchema.optional(),
    site: z.string().min(1).max(255).optional().describe('The place that it shares with others, from the inventory'),
    protocols: z.array(protocolSchema).optional(),
    areas: z.array(z.string()).optional(),
    systemId: z.string().optional().describe('The IS-IS system ID'),
    capabilities: z.array(z.string()).optional(),
    overloaded: z
      .boolean()
      .optional()
      .describe('Carries no transit in any scope: the IS-IS overload bit, or a clear OSPFv3 R-bit'),
    scopes: z.array(nodeScopeSchema).optional().describe('Those of its scopes in which it says something particular'),
    stubRouter: z.boolean().optional().describe('Advertises the highest metric on every link (RFC 6987)'),
    restarting: z.boolean().optional().describe('In graceful restart (RFC 3623, RFC 4203 section 2)'),
    segmentRouting: segmentRoutingSchema.optional(),
    srv6: srv6Schema.optional(),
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
    legacy: z.boolean().optional().describe("The L flag: flexible algorithms use the link's own attributes"),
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
    claimedRemoteAddress: z.string().optional().describe('What this end advertises, where the far end says otherwise'),
    localIpv6Address: z.string().optional().describe('Set where the link has both families'),
    remoteIpv6Address: z.string().optional(),
    interface: z.string().max(255).optional().describe("The near end's name for it, which only a document gives"),
    localId: u32.optional(),
    remoteId: u32.optional(),
    area: z.string().optional(),
    protocols: z.array(protocolSchema).optional(),
    igpMetric: u32.optional(),
    scopes: z
      .array(linkScopeSchema)
      .optional()
      .describe('Absent where `area`, `igpMetric` and the first protocol say it all'),
    ...linkAttributesSchema.shape,
    applicationAttributes: z.array(applicationAttributesSchema).optional(),
    adjacencySids: z.array(adjacencySidSchema).optional(),
    srv6Sids: z.array(endXSidSchema).optional(),
    msd: count.optional(),
    shuttingDown: z.boolean().optional().describe('Graceful link shutdown (RFC 8379)'),
    remoteAs: u32.optional().describe('Set on an inter-AS link (RFC 5392), which no IGP route takes'),
    reason: z
      .enum([
        'one-way',
        'unreachable',
        'no-adjacency',
        'unknown-neighbor',
        'duplicate-id',
        'failed',
        'possible-duplicate',
      ])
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
export type Prefix = z.infer<typeof prefixSchema>;
export type Position = z.infer<typeof positionSchema>;
/** As the API shows it. A snapshot keeps the prefixes apart. */
export type NodeView = z.infer<typeof nodeSchema>;
export type Node = Omit<NodeView, 'prefixes'>;
export type LinkAttributes = z.infer<typeof linkAttributesSchema>;
export type ApplicationAttributes = z.infer<typeof applicationAttributesSchema>;
export type Link = z.infer<typeof linkSchema>;
export type Topology = z.infer<typeof topologySchema>;
