// What optimisations and simulations are asked.
import { z } from 'zod';
import { changesSchema } from './changes.js';
import { demandSchema, demandsSchema, prioritySchema } from './demands/schema.js';
import { atSchema } from '../history/time.js';

export const DEFAULT_TIMEOUT_MS = 60_000;
const MAX_TIMEOUT_MS = 3_600_000;

const common = {
  demands: demandsSchema.min(1).optional(),
  priority: prioritySchema.optional().describe('For the demands that have none; default 7'),
  objective: demandSchema.shape.objective.describe('For the demands that have none; default te'),
  changes: changesSchema.optional(),
  at: atSchema.optional(),
  timeoutMs: z.int().min(1).max(MAX_TIMEOUT_MS).optional().describe(`Default ${DEFAULT_TIMEOUT_MS}`),
};

export const optimizationRequestSchema = z
  .strictObject({
    ...common,
    overbook: z.boolean().optional().describe('Place every demand, even past 100 %'),
    lsps: z.literal(true).optional().describe('Plan moves for the current LSPs, instead of placing demands'),
    maxMoves: z.int().nonnegative().optional().describe('How many LSPs may move; default all'),
  })
  .meta({ id: 'OptimizationRequest' });

export const simulationRequestSchema = z
  .strictObject({
    ...common,
    sweep: z.boolean().optional().describe('After the changes, try every single link, node and SRLG failure'),
  })
  .meta({ id: 'SimulationRequest' });

export type OptimizationRequest = z.infer<typeof optimizationRequestSchema>;
export type SimulationRequest = z.infer<typeof simulationRequestSchema>;
