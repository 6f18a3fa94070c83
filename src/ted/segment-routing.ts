// What routers advertise of segment routing: SR-MPLS, flexible algorithms and SRv6.
import { z } from 'zod';
import { IGPS, scopeFields } from './scope.js';

const count = z.int().nonnegative();
const u32 = count.max(0xffffffff);
const algorithm = count.max(255).optional().describe('Absent for 0, shortest path first');

const sid = { label: u32.optional(), index: u32.optional().describe('An offset into the SRGB') };

const adjacency = {
  neighbor: z.string().optional().describe('On a LAN, the id of the router to which the SID leads'),
  backup: z.boolean().optional(),
  group: z.boolean().optional().describe('The SID stands for a set of adjacencies'),
};

export const adjacencySidSchema = z
  .strictObject({ ...sid, ...adjacency, ipv6: z.boolean().optional(), weight: count.optional() })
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

/** What a border router passes on with another router's prefix. */
export const relayedSidSchema = z.strictObject({ index: u32, algorithm });

/** By their codes (RFC 9350 section 5.1). */
export const METRIC_TYPES = ['igp', 'delay', 'te'] as const;

const bits = z.array(count).optional();

const definitionSchema = z
  .strictObject({
    algorithm: count.min(128).max(255),
    metricType: z.union([z.enum(METRIC_TYPES), count]).describe('A number where the code has no name'),
    priority: count.max(255),
    excludeAny: bits,
    includeAny: bits,
    includeAll: bits,
    excludeSrlgs: z.array(u32).optional(),
    usesPrefixMetrics: z.boolean().optional().describe('The M flag (RFC 9350 section 6.4)'),
    unsupported: z
      .boolean()
      .optional()
      .describe('It has a calculation type, flag or constraint that Cairn does not know'),
    protocol: z.enum(IGPS).optional().describe('Absent for all of its protocols'),
    area: scopeFields.area.describe('Absent for all of its areas'),
  })
  .meta({ id: 'FlexAlgorithmDefinition' });

const labelRanges = z.array(z.strictObject({ start: u32, size: u32 }));

export const segmentRoutingSchema = z
  .strictObject({
    srgb: labelRanges.optional(),
    srlb: labelRanges.optional(),
    algorithms: z.array(count).optional(),
    msd: count.optional().describe('Base MPLS imposition: the most labels that the router can push'),
    prefixSids: z.array(prefixSidSchema).optional(),
    definitions: z.array(definitionSchema).optional().describe('The flexible algorithms that it defines'),
  })
  .meta({ id: 'SegmentRouting' });

export const sidStructureSchema = z
  .strictObject({ block: count, node: count, function: count, argument: count })
  .meta({ id: 'SidStructure', description: 'Lengths in bits (RFC 8986 section 3.1)' });

const srv6Sid = {
  sid: z.string(),
  behavior: count.max(0xffff).describe("IANA's code: 1 is End, 5 End.X, 43 and 52 the same with NEXT-CSID"),
  structure: sidStructureSchema.optional(),
};

const endSidSchema = z.strictObject(srv6Sid).meta({ id: 'EndSid' });

export const endXSidSchema = z
  .strictObject({ ...srv6Sid, algorithm, ...adjacency, weight: count.optional() })
  .meta({ id: 'EndXSid' });

export const srv6DepthsSchema = z
  .strictObject({
    segmentsLeft: count.optional(),
    endPop: count.optional(),
    encapsulation: count.optional().describe('The most SIDs that H.Encaps can add'),
    endDecapsulation: count.optional(),
  })
  .meta({ id: 'Srv6Depths', description: 'RFC 9352 section 4' });

const locatorSchema = z
  .strictObject({
    prefix: z.string(),
    algorithm,
    anycast: z.boolean().optional(),
    sids: z.array(endSidSchema).optional(),
  })
  .meta({ id: 'Locator' });

export const srv6Schema = z
  .strictObject({ locators: z.array(locatorSchema).optional(), msd: srv6DepthsSchema.optional() })
  .meta({ id: 'Srv6' });

export type AdjacencySid = z.infer<typeof adjacencySidSchema>;
export type PrefixSid = z.infer<typeof prefixSidSchema>;
export type SegmentRouting = z.infer<typeof segmentRoutingSchema>;
export type FlexAlgorithmDefinition = z.infer<typeof definitionSchema>;
export type SidStructure = z.infer<typeof sidStructureSchema>;
export type EndSid = z.infer<typeof endSidSchema>;
export type EndXSid = z.infer<typeof endXSidSchema>;
export type Srv6Depths = z.infer<typeof srv6DepthsSchema>;
export type Locator = z.infer<typeof locatorSchema>;
export type Srv6 = z.infer<typeof srv6Schema>;
