// A demand: traffic between two routers, with those constraints of a path request that the optimiser can keep.
import { z } from 'zod';
import { pathRequestSchema } from '../../paths/request.js';
import { bandwidthInputSchema } from '../../base/units.js';

export const MAX_DEMANDS = 100_000;
export const MAX_DEMANDS_BYTES = 32 << 20;

const { from, objective, priority } = pathRequestSchema.shape;

export const prioritySchema = priority.unwrap();

export const demandSchema = pathRequestSchema
  .pick({ from: true, priority: true, affinity: true, bounds: true, exclude: true, unknownMetrics: true })
  .extend({
    name: z.string().min(1).max(512).optional(),
    to: from,
    algorithm: z
      .int()
      .min(0)
      .max(255)
      .optional()
      .describe("For the IGP's traffic: the flexible algorithm that routes it"),
    bandwidth: bandwidthInputSchema,
    objective: objective.unwrap().exclude(['bandwidth']).optional().describe('Default te'),
  })
  .meta({ id: 'Demand', description: 'Its fields mean what they do in a path request' });

export const demandsSchema = z.array(demandSchema).max(MAX_DEMANDS);

export type DemandInput = z.infer<typeof demandSchema>;

/** A demand as a file has it, not yet checked. */
export interface WrittenDemand {
  /** "line 12" */
  place: string;
  demand: unknown;
  /** Whether the file gave a unit for a bandwidth that is a number by now. */
  hasUnit?: boolean;
}
