// What optimisations, simulations and estimates are asked.
import { z } from 'zod';
import { bandwidthInputSchema } from '../base/units.js';
import { changesSchema } from './changes.js';
import { demandSchema, demandsSchema, MAX_DEMANDS, prioritySchema } from './demands/schema.js';
import { atSchema } from '../history/time.js';

export const DEFAULT_TIMEOUT_MS = 60_000;
const MAX_TIMEOUT_MS = 3_600_000;

const MAX_EFFORT = 1000;

const name = z.string().min(1).max(512);

export const measuredLoadsSchema = z
  .array(
    z
      .strictObject({
        link: name.describe('One direction: its id, or the address of the interface that sends'),
        bandwidth: bandwidthInputSchema,
      })
      .meta({ id: 'MeasuredLoad' }),
  )
  .max(MAX_DEMANDS);

const measurementsSchema = z.strictObject({
  loads: measuredLoadsSchema.min(1).optional().describe('Default: the utilised bandwidth that the routers advertise'),
  endpoints: z
    .array(name)
    .min(2)
    .max(MAX_DEMANDS)
    .optional()
    .describe('Where traffic enters and leaves; default all routers'),
});

const common = {
  demands: demandsSchema.min(1).optional(),
  priority: prioritySchema.optional().describe('For the demands that have none; default 7'),
  objective: demandSchema.shape.objective.describe('For the demands that have none; default te'),
  estimate: measurementsSchema
    .optional()
    .describe("For the IGP's traffic: estimate all but the demands that are given. Implied where there are none"),
  changes: changesSchema.optional(),
  at: atSchema.optional(),
  timeoutMs: z.int().min(1).max(MAX_TIMEOUT_MS).optional().describe(`Default ${DEFAULT_TIMEOUT_MS}`),
};

export const optimizationRequestSchema = z
  .strictObject({
    ...common,
    by: z
      .enum(['paths', 'policies', 'metrics'])
      .optional()
      .describe("A path for every demand (the default), or few SR policies or metric changes for the IGP's traffic"),
    targetPercent: z.number().positive().optional().describe('A peak that is low enough; default the least'),
    effort: z.number().positive().max(MAX_EFFORT).optional().describe('Multiplies the work of the search; default 1'),
    maxPolicies: z.int().nonnegative().optional(),
    msd: z.int().min(1).max(255).optional().describe("The depth to use in place of each head end's own"),
    maxChanges: z.int().nonnegative().optional().describe('Each direction of a link counts'),
    symmetric: z.boolean().optional().describe('A link that changes gets one metric for both directions'),
    survive: z.boolean().optional().describe('Lower the worst peak over all single link failures'),
    overbook: z.boolean().optional().describe('Place every demand, even past 100 %'),
    lsps: z.literal(true).optional().describe('Plan moves for the current LSPs, instead of placing demands'),
    maxMoves: z.int().nonnegative().optional().describe('How many LSPs may move; default all'),
  })
  .meta({ id: 'OptimizationRequest' });

export const simulationRequestSchema = z
  .strictObject({
    ...common,
    routing: z
      .enum(['cspf', 'igp'])
      .optional()
      .describe(
        'One constrained path each (the default), or as the routers forward: equal-cost splitting, SR policies',
      ),
    sweep: z.boolean().optional().describe('After the changes, try every single link, node and SRLG failure'),
  })
  .meta({ id: 'SimulationRequest' });

export const estimateRequestSchema = measurementsSchema
  .extend({
    demands: common.demands.describe('Those that are known. They stay as they are'),
    at: common.at,
    timeoutMs: common.timeoutMs,
  })
  .meta({ id: 'EstimateRequest' });

export const applyOptionsSchema = z.strictObject({
  install: z.stringbool().optional().describe('Put the policies on their head ends over PCEP'),
  color: z.coerce.number<string | number>().int().min(1).max(0xffffffff).optional().describe('Of the policies'),
});

export type Measurements = z.infer<typeof measurementsSchema>;
export type MeasuredLoad = z.infer<typeof measuredLoadsSchema>[number];
export type EstimateRequest = z.infer<typeof estimateRequestSchema>;
export type ApplyOptions = z.infer<typeof applyOptionsSchema>;
export type OptimizationRequest = z.infer<typeof optimizationRequestSchema>;
export type SimulationRequest = z.infer<typeof simulationRequestSchema>;
export type PolicyOptions = Pick<OptimizationRequest, 'targetPercent' | 'maxPolicies' | 'msd'>;
export type MetricOptions = Pick<OptimizationRequest, 'targetPercent' | 'maxChanges' | 'symmetric' | 'survive'>;
