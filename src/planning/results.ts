// What optimisations and simulations answer.
import { z } from 'zod';
import { elementsSchema } from './changes.js';

const ids = z.array(z.string());
const percent = z.number();
const reasonSchema = z.strictObject({ code: z.string(), message: z.string() });

const flow = {
  name: z.string().optional(),
  from: z.string(),
  to: z.string(),
  bandwidth: z.number(),
};
const demand = { index: z.int().describe('Its position among the demands, from 0'), ...flow };
const lsp = { id: z.string(), ...flow };

const linkLoadSchema = z
  .strictObject({
    id: z.string(),
    label: z.string().describe('Its ends'),
    beforePercent: percent.optional(),
    afterPercent: percent.optional().describe('Absent for a link that has failed'),
  })
  .meta({ id: 'LinkLoad' });

const loads = {
  priority: z.int().describe('The priority at which utilisation is measured: the weakest in use'),
  peakUtilizationPercent: percent,
  peakBeforePercent: percent,
  links: z.array(linkLoadSchema).describe('The utilisation of every link with reservable bandwidth, fullest first'),
};

export const optimizationResultSchema = z
  .strictObject({
    ...loads,
    lowerBoundPercent: percent.describe('Proved: no placement of the demands that were placed has a lower peak'),
    timedOut: z.boolean().describe('The time ran out, and this is the best found until then'),
    placements: z.array(z.strictObject({ ...demand, links: ids })),
    unplaced: z.array(z.strictObject({ ...demand, reason: reasonSchema })),
    moves: z
      .array(z.strictObject({ ...lsp, revision: z.int(), linksBefore: ids, links: ids }))
      .optional()
      .describe('The plan for existing LSPs, in the order in which it is applied'),
  })
  .meta({ id: 'OptimizationResult' });

const outcome = {
  outcome: z.enum(['moved', 'lost', 'restored']),
  before: z.array(ids).describe('The links of each of its paths'),
  after: z.array(ids),
  reason: reasonSchema.optional().describe('Why it is lost, or has lost its protection'),
};

const failure = {
  kind: z.enum(['link', 'node', 'srlg']),
  label: z.string(),
  fail: elementsSchema.describe('Send it as `changes.fail` for the details'),
};

const scenarioSchema = z
  .strictObject({
    ...failure,
    peakUtilizationPercent: percent,
    overloadedLinks: z.int(),
    movedDemands: z.int(),
    lostDemands: z.int(),
    movedLsps: z.int(),
    lostLsps: z.int(),
    lostBandwidth: z.number().describe('Without what begins or ends at a failed router, which no design can save'),
    cutOffRouters: z.int(),
  })
  .meta({ id: 'Scenario' });

const sweepSchema = z
  .strictObject({
    scenarios: z
      .array(scenarioSchema)
      .describe('Worst first: by lost bandwidth, then by routers cut off, then by peak'),
    untried: z.int().describe('How many failures there was no time for'),
    singlePointsOfFailure: z.array(z.strictObject({ ...failure, cutOff: ids.describe('The first 100 routers') })),
    sharedRisks: z
      .array(z.strictObject({ ...lsp, risks: z.array(z.strictObject(failure)) }))
      .describe('Protected LSPs that one failure takes both paths of'),
  })
  .meta({ id: 'Sweep' });

export const simulationResultSchema = z
  .strictObject({
    ...loads,
    overloaded: z.array(linkLoadSchema).describe('The links above 100 % afterwards'),
    failedLinks: ids,
    cutOff: ids.describe('Working routers that the changes part from the rest of the network'),
    demands: z.array(z.strictObject({ ...demand, ...outcome })).describe('Those that the changes affect'),
    unplaced: z.array(z.strictObject({ ...demand, reason: reasonSchema })).describe('With no path before or after'),
    lsps: z.array(z.strictObject({ ...lsp, ...outcome })).describe('Those that the changes affect'),
    sweep: sweepSchema.optional(),
  })
  .meta({ id: 'SimulationResult' });

export type Reason = z.infer<typeof reasonSchema>;
export type LinkLoad = z.infer<typeof linkLoadSchema>;
export type OptimizationResult = z.infer<typeof optimizationResultSchema>;
export type SimulationResult = z.infer<typeof simulationResultSchema>;
export type Sweep = z.infer<typeof sweepSchema>;
export type Scenario = z.infer<typeof scenarioSchema>;
