// An unknown field is an error: no constraint is ever ignored.
import { z } from 'zod';
import { ENCODINGS, PROTECTION_TYPES, SWITCHING_TYPES } from '../ted/model.js';
import { bandwidthInputSchema } from '../base/units.js';

export const DEFAULT_TIMEOUT_MS = 2000;
const MAX_TIMEOUT_MS = 60_000;
const MAX_COUNT = 100;
const MAX_WAYPOINTS = 32;
const MAX_LIST_LENGTH = 1000;
const MARGIN_FORM = 'expected a cost that is not negative, or a percentage such as "10%"';

export const OBJECTIVES = ['te', 'igp', 'delay', 'jitter', 'loss', 'hops', 'bandwidth'] as const;
export const DISJOINT_LEVELS = ['link', 'node', 'srlg'] as const;

const name = z.string().min(1).max(512);
const listOf = <T extends z.ZodType>(item: T) => z.array(item).max(MAX_LIST_LENGTH).optional();
const groups = listOf(z.union([z.int().nonnegative(), name]).describe('A bit number, or a name from the inventory'));
const bound = z.number().nonnegative().optional();

export const pathRequestSchema = z
  .strictObject({
    from: name.describe('A router: its id, name or any of its addresses'),
    to: name.describe('A router, or any address that a router has a route to'),
    objective: z
      .enum(OBJECTIVES)
      .optional()
      .describe('What to minimise; default te. `bandwidth` finds the widest path'),
    bandwidth: bandwidthInputSchema.optional(),
    priority: z.int().min(0).max(7).optional().describe('The setup priority; default 7, the lowest'),
    affinity: z.strictObject({ includeAny: groups, includeAll: groups, excludeAny: groups }).optional(),
    bounds: z
      .strictObject({
        delayUs: bound,
        jitterUs: bound,
        lossPercent: z.number().min(0).max(100).optional(),
        hops: bound,
        te: bound,
        igp: bound,
        utilizationPercent: bound.describe('Utilised over maximum bandwidth, on each link'),
      })
      .optional()
      .describe('Inclusive'),
    exclude: z
      .strictObject({
        nodes: listOf(name),
        links: listOf(name).describe(
          'By id, by the address at either end, or by its ends, as in London-Paris; both directions',
        ),
        srlgs: listOf(z.int().min(0).max(0xffffffff)),
        anomalous: z.boolean().optional(),
      })
      .optional(),
    via: z.array(name).max(MAX_WAYPOINTS).optional().describe('Waypoints, in order'),
    count: z.int().min(1).max(MAX_COUNT).optional().describe('The k best paths; default 1'),
    disjoint: z.enum(DISJOINT_LEVELS).optional().describe('Asks for a pair, at least total cost'),
    partner: z
      .strictObject({ from: name.optional(), to: name.optional() })
      .optional()
      .describe("The ends of a pair's second path, where they differ from the first's"),
    allowWeaker: z.boolean().optional().describe('If no pair is as disjoint as asked, accept the most disjoint one'),
    bidirectional: z
      .boolean()
      .optional()
      .describe('Co-routed: each path is followed by its way back over the same links'),
    gmpls: z
      .strictObject({
        switching: z.enum(SWITCHING_TYPES).optional().describe('Default: any packet switching'),
        encoding: z.enum(ENCODINGS).optional(),
        mtu: z.int().positive().optional(),
        protection: z.enum(PROTECTION_TYPES).optional().describe('The least that every link must offer'),
        linkType: z.int().min(0).max(255).optional().describe('The encoding type of a Link Descriptor'),
      })
      .optional(),
    setup: z
      .enum(['rsvp-te', 'sr', 'srv6'])
      .optional()
      .describe("With `sr` or `srv6`, a path must fit the head end's segment depth"),
    ecmp: z
      .boolean()
      .optional()
      .describe('A segment may spread over equal-cost routes; every branch meets every constraint'),
    margin: z
      .union([z.number().nonnegative(), z.string().regex(/^\d{1,9}(\.\d{1,9})? ?%$/, MARGIN_FORM)], MARGIN_FORM)
      .optional()
      .describe('With `ecmp`: how much more cost to accept for fewer segments, as a number or as "10%"'),
    algorithm: z
      .int()
      .min(0)
      .max(255)
      .optional()
      .describe("Use this flexible algorithm's SIDs, and so its links and, by default, its metric"),
    sidProtection: z
      .enum(['required', 'preferred', 'unwanted', 'forbidden'])
      .optional()
      .describe('Whether its SIDs have a backup route (RFC 9488)'),
    msd: z
      .int()
      .min(1)
      .max(255)
      .optional()
      .describe('With `sr` or `srv6`: the depth to use in place of the advertised one'),
    unknownMetrics: z
      .enum(['unusable', 'zero'])
      .optional()
      .describe('For a link that lacks a metric the request needs'),
    timeoutMs: z
      .int()
      .min(1)
      .max(MAX_TIMEOUT_MS)
      .optional()
      .describe(`For hard searches; default ${DEFAULT_TIMEOUT_MS}`),
  })
  .meta({ id: 'PathRequest' });

export type PathRequest = z.infer<typeof pathRequestSchema>;

export const isSegmentRouted = ({ setup }: Pick<PathRequest, 'setup'>): boolean => setup === 'sr' || setup === 'srv6';

/** The first of its fields that only segment routing has. */
export function segmentRoutingField(request: PathRequest): keyof PathRequest | undefined {
  if (request.ecmp) return 'ecmp';
  return (['algorithm', 'sidProtection'] as const).find((field) => request[field] !== undefined);
}

/** Such a field implies SR-MPLS where `setup` is not given. */
export function withSetup<T extends PathRequest>(request: T): T {
  return request.setup === undefined && segmentRoutingField(request) ? { ...request, setup: 'sr' } : request;
}
