// Carries out checked work, on whichever thread calls it.
import { part } from '../../algorithms/placement/place.js';
import type { Control } from '../../algorithms/placement/problem.js';
import { Pace } from '../../algorithms/traffic/pace.js';
import type { Lsp } from '../lsps/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { applyChanges } from './changes.js';
import { estimate, estimateResult } from './igp/estimate.js';
import { planMetrics } from './igp/metrics.js';
import { planPolicies } from './igp/policies.js';
import { applyIgpChanges } from './igp/changes.js';
import { IgpTraffic } from './igp/traffic.js';
import { LspCopy } from './lsp-copy.js';
import { optimize } from './optimize.js';
import type { Work } from './prepare.js';
import { replan } from './replan.js';
import type { EstimateResult, OptimizationResult, SimulationResult } from './results.js';
import { simulate } from './simulate.js';

/** The part of the progress that an estimate takes, where other work follows it. */
const ESTIMATING = 0.15;

export async function carryOut(
  snapshot: Snapshot,
  allLsps: Lsp[],
  work: Work,
  progress: Control['progress'] = () => {},
  startedMs = performance.now(),
): Promise<EstimateResult | OptimizationResult | SimulationResult> {
  const timeSpent = (): number => (performance.now() - startedMs) / work.timeoutMs;
  const whole: Control = { progress, isOutOfTime: () => timeSpent() > 1 };
  const lsps = LspCopy.of(snapshot, allLsps);
  if (work.aim === 'estimate') return estimateResult(lsps, work.demands, work.measurements!, whole);

  // The loads were measured on the network as it is, before any changes.
  const estimated = work.measurements && estimate(lsps, work.demands, work.measurements, part(whole, 0, ESTIMATING));
  const { demands } = estimated ?? work;
  const control = estimated ? part(whole, ESTIMATING, 1) : whole;
  const changedBy = async (apply: typeof applyChanges) =>
    work.changes ? lsps.on(apply(snapshot, work.changes)) : lsps;
  switch (work.aim) {
    case 'simulate':
      return { ...(await simulate(lsps, { ...work, demands }, control)), estimate: estimated?.fit };
    case 'replan':
      return replan(lsps, work.maxMoves ?? Infinity, control);
    case 'place':
      return optimize((await changedBy(applyChanges)).bookedSnapshot(), demands, work.overbook, control);
    case 'policies':
    case 'metrics': {
      const traffic = new IgpTraffic(await changedBy(applyIgpChanges), demands);
      const plan = work.aim === 'policies' ? planPolicies : planMetrics;
      return { ...(await plan(traffic, work, new Pace(work.effort, timeSpent), control)), estimate: estimated?.fit };
    }
  }
}
