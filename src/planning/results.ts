// What optimisations, simulations and estimates answer.
import { z } from 'zod';
import { segmentSchema } from '../paths/answer.js';
import { elementsSchema } from './changes.js';

const ids = z.array(z.string());
const percent = z.number();
const reasonSchema = z.strictObject({ code: z.string(), message: z.string() });

const ends = { from: z.string(), to: z.string() };
const flow = { name: z.string().optional(), ...ends, bandwidth: z.number() };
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

const fitSchema = z
  .strictObject({
    knownDemands: z.int(),
    estimatedDemands: z.int(),
    measuredLinks: z.int(),
    unmeasuredLinks: z.int(),
    errorPercent: percent.describe('The sum of the differences from the measured loads, over the sum of those loads'),
  })
  .meta({ id: 'EstimateFit', description: 'How well the estimate explains the loads. Other matrices do so too' });

export const estimateResultSchema = z
  .strictObject({
    fit: fitSchema,
    timedOut: z.boolean(),
    demands: z.array(z.strictObject({ ...flow, estimated: z.boolean().describe('False for one that was given') })),
    links: z
      .array(
        z.strictObject({
          id: z.string(),
          label: z.string(),
          measuredBandwidth: z.number().optional(),
          simulatedBandwidth: z.number(),
          measuredPercent: percent.optional(),
          simulatedPercent: percent.optional(),
        }),
      )
      .describe('The worst fit first'),
  })
  .meta({ id: 'EstimateResult' });

const unserved = z.array(z.strictObject({ ...demand, reason: reasonSchema }));

const loads = {
  utilization: z
    .enum(['reserved', 'simulated'])
    .describe("Reservations and demands over reservable bandwidth, or the IGP's traffic over maximum bandwidth"),
  estimate: fitSchema.optional().describe('Set where demands were estimated'),
  violations: unserved.optional().describe("Demands that the IGP's routing takes against their constraints"),
  priority: z.int().describe('The priority at which reserved utilisation is taken: the weakest in use'),
  peakUtilizationPercent: percent,
  peakBeforePercent: percent,
  links: z.array(linkLoadSchema).describe('The utilisation of every link whose bandwidth is known, fullest first'),
};

export const optimizationResultSchema = z
  .strictObject({
    ...loads,
    lowerBoundPercent: percent.describe(
      "Proved: no placement of the demands that were placed has a lower peak. For the IGP's traffic: no routing at all, with no failure",
    ),
    timedOut: z.boolean().describe('The time ran out, and this is the best found until then'),
    placements: z.array(z.strictObject({ ...demand, links: ids })),
    unplaced: unserved,
    policies: z
      .array(
        z.strictObject({
          ...ends,
          bandwidth: z.number(),
          segments: z.array(segmentSchema),
          demands: z
            .array(z.int())
            .describe('The positions of those that it carries; estimated ones follow the given ones'),
        }),
      )
      .optional()
      .describe("Only the traffic that leaves the IGP's routes, largest first"),
    assumesSids: z
      .literal(true)
      .optional()
      .describe('No router has a SID. The plan is for when all have, and has no labels'),
    metrics: z
      .array(
        z.strictObject({
          link: z.string(),
          ...ends,
          localAddress: z.string().optional(),
          igpMetricBefore: z.int(),
          igpMetric: z.int(),
        }),
      )
      .optional()
      .describe('Only the changes, each for one direction'),
    configuration: z
      .strictObject({ frr: z.string(), iosxr: z.string(), junos: z.string() })
      .optional()
      .describe('The changes of metrics, as lines for routers'),
    worstFailure: z
      .strictObject({
        beforePercent: percent,
        afterPercent: percent,
        label: z.string().describe('The worst one afterwards'),
      })
      .optional()
      .describe('With `survive`: the highest peak over all single link failures'),
    moves: z
      .array(z.strictObject({ ...lsp, revision: z.int(), linksBefore: ids, links: ids }))
      .optional()
      .describe('The plan for existing LSPs, in the order in which it is applied'),
  })
  .meta({ id: 'OptimizationResult' });

const outcome = {
  outcome: z.enum(['moved', 'lost', 'restored']),
  before: z.array(ids).describe("The links of each of its paths; for the IGP's traffic, one list of all that it takes"),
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
    raisedPeakPercent: percent.describe('The highest utilisation among the links whose load rises'),
    overloadedLinks: z.int(),
    addedOverload: z.number().describe('The sum, over the links, of the bit/s that it adds above their capacity'),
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
      .describe(
        'Worst first. Reserved: by lost bandwidth, routers cut off, peak and added overload. Simulated: by lost bandwidth plus added overload, routers cut off and raised peak',
      ),
    untried: z.int().describe('How many failures there was no time for'),
    links: z
      .array(
        z.strictObject({
          id: z.string(),
          label: z.string(),
          beforePercent: percent,
          worstPercent: percent,
          cause: z.strictObject(failure).optional().describe('Absent where no failure raises its load'),
        }),
      )
      .describe("Each link's worst utilisation, highest first"),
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
    failedNodes: ids,
    drained: z.strictObject({ nodes: ids, links: ids }).describe('What the changes drain, by id'),
    cutOff: ids.describe('Working routers that the changes part from the rest of the network'),
    demands: z.array(z.strictObject({ ...demand, ...outcome })).describe('Those that the changes affect'),
    unplaced: unserved.describe('With no path before or after'),
    lsps: z.array(z.strictObject({ ...lsp, ...outcome })).describe('Those that the changes affect'),
    sweep: sweepSchema.optional(),
  })
  .meta({ id: 'SimulationResult' });

export type Reason = z.infer<typeof reasonSchema>;
export type LinkLoad = z.infer<typeof linkLoadSchema>;
export type EstimateResult = z.infer<typeof estimateResultSchema>;
export type OptimizationResult = z.infer<typeof optimizationResultSchema>;
export type SimulationResult = z.infer<typeof simulationResultSchema>;
export type Sweep = z.infer<typeof sweepSchema>;
export type Scenario = z.infer<typeof scenarioSchema>;
