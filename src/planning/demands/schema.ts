// A demand: traffic between two routers, with those constraints of a path request that concern a single path.
import { z } from 'zod';
import { bandwidthInputSchema } from '../../units.js';

export const MAX_DEMANDS = 100_000;
const MAX_LIST = 1000;

const name = z.string().min(1).max(512);
const amount = z.number().nonnegative().optional();
const listOf = <T extends z.ZodType>(item: T) => z.array(item).max(MAX_LIST).optional();
const groups = listOf(z.union([z.int().nonnegative(), name]));

export const prioritySchema = z.int().min(0).max(7);

export const demandSchema = z
  .strictObject({
    name: name.optional(),
    from: name,
    to: name,
    bandwidth: bandwidthInputSchema,
    priority: prioritySchema.optional(),
    objective: z.enum(['te', 'igp', 'delay', 'jitter', 'loss', 'hops']).optional().describe('Default te'),
    affinity: z.strictObject({ includeAny: groups, includeAll: groups, excludeAny: groups }).optional(),
    bounds: z
      .strictObject({
        delayUs: amount,
        jitterUs: amount,
        lossPercent: z.number().min(0).max(100).optional(),
        hops: z.int().nonnegative().optional(),
        te: amount,
        igp: amount,
        utilizationPercent: amount,
      })
      .optional(),
    exclude: z
      .strictObject({
        nodes: listOf(name),
        links: listOf(name),
        srlgs: listOf(z.int().min(0).max(0xffffffff)),
        anomalous: z.boolean().optional(),
      })
      .optional(),
    unknownMetrics: z.enum(['unusable', 'zero']).optional(),
  })
  .meta({ id: 'Demand', description: 'Its fields mean what they do in a path request' });

export const demandsSchema = z.array(demandSchema).max(MAX_DEMANDS);

export type DemandInput = z.infer<typeof demandSchema>;
