// Plans changes of IGP metrics.
import { part } from '../../../algorithms/placement/place.js';
import type { Control } from '../../../algorithms/placement/problem.js';
import type { Flow } from '../../../algorithms/traffic/bound.js';
import { peakOf } from '../../../algorithms/traffic/hops.js';
import type { MetricProblem } from '../../../algorithms/traffic/metric-moves.js';
import { searchMetrics } from '../../../algorithms/traffic/metrics.js';
import type { Pace } from '../../../algorithms/traffic/pace.js';
import type { Link } from '../../ted/model.js';
import { scopesOf } from '../../ted/scope.js';
import { applyChanges, type Changes } from '../changes.js';
import { type Failure, singleFailures } from '../failures.js';
import { toPercent } from '../loads.js';
import type { MetricOptions } from '../requests.js';
import type { OptimizationResult } from '../results.js';
import { aftermathOf } from '../sweep.js';
import { configurationOf } from './configuration.js';
import { boundOf, lostDemands, summarizePlan } from './plan.js';
import { lastResortMetricOf } from './changes.js';
import { IgpTraffic } from './traffic.js';

export async function planMetrics(
  before: IgpTraffic,
  options: MetricOptions,
  pace: Pace,
  control: Control,
): Promise<OptimizationResult> {
  const { network } = before;
  const bound = boundOf(before, control);
  const failures = options.survive ? singleFailures(network).filter(({ kind }) => kind === 'link') : [];
  const worstBefore = await worstOf(before, failures);
  const problem = problemOf(before, options, failures);
  const weight = searchMetrics(problem, (options.targetPercent ?? 0) / 100, pace, part(control, 0, 0.97));

  let set = changesTo(before, problem, weight).set;
  let after = await before.after({ set });
  let worstAfter = await worstOf(after, failures);
  // The search cannot foresee how LSPs are repaired.
  if (worstAfter.peak >= worstBefore.peak) [set, after, worstAfter] = [[], before, worstBefore];

  const changed = set.map(({ link, igpMetric }) => ({ link: network.snapshot.links.get(link)!, igpMetric }));
  return {
    ...summarizePlan(before, after, bound),
    timedOut: pace.wasHurried || control.isOutOfTime(),
    unplaced: lostDemands(after),
    violations: after.violations(),
    metrics: changed.map(({ link: { id, from, to, localAddress }, igpMetric }) => {
      return {
        link: id,
        from,
        to,
        localAddress,
        igpMetricBefore: problem.igp.weight[network.linkNumbers.get(id)!]!,
        igpMetric,
      };
    }),
    configuration: configurationOf(network, changed),
    worstFailure: options.survive
      ? {
          beforePercent: toPercent(worstBefore.peak),
          afterPercent: toPercent(worstAfter.peak),
          label: worstAfter.label,
        }
      : undefined,
  };
}

/** A plan keeps the network's links, and so their numbers and the failures. */
async function worstOf(traffic: IgpTraffic, failures: Failure[]): Promise<{ peak: number; label: string }> {
  let worst = { peak: peakOf(traffic.used, traffic.capacity), label: 'no failure' };
  for (const failure of failures) {
    const peak = peakOf((await aftermathOf(traffic, failure)).used, traffic.capacity);
    if (toPercent(peak) > toPercent(worst.peak)) worst = { peak, label: failure.label };
  }
  return worst;
}

function changesTo({ network }: IgpTraffic, { igp }: Pick<MetricProblem, 'igp'>, weight: Float64Array) {
  const changed = network.links.flatMap(({ id }, arc) =>
    weight[arc] === igp.weight[arc] ? [] : { link: id, oneWay: true, igpMetric: weight[arc]! },
  );
  return {
    set: changed.filter(({ igpMetric }) => igpMetric < Infinity),
    fail: { links: changed.filter(({ igpMetric }) => igpMetric === Infinity).map(({ link }) => link) },
  } satisfies Changes;
}

/** A link stays as it is if it is being drained, is free, or has several metrics. */
function highestMetricOf(link: Link): number {
  const [metric = 0, ...others] = scopesOf(link).map(({ igpMetric }) => igpMetric);
  const highest = lastResortMetricOf(link) - 1;
  return link.shuttingDown || metric === 0 || metric > highest || others.some((other) => other !== metric)
    ? 0
    : highest;
}

function problemOf(
  traffic: IgpTraffic,
  { symmetric, maxChanges = Infinity }: MetricOptions,
  failures: Failure[],
): MetricProblem {
  const { network, capacity, lsps, demands } = traffic;
  const igp = traffic.routes.flat();
  const legs = demands.map((_, index) => legsOf(traffic, index));
  const isPointToPoint = (arc: number): boolean => !igp.isLan[igp.graph.tail[arc]!] && !igp.isLan[igp.graph.head[arc]!];
  const exactLoad = (weight: Float64Array): Float64Array => {
    const snapshot = applyChanges(lsps.snapshot, changesTo(traffic, { igp }, weight));
    return new IgpTraffic(lsps.unrepairedOn(snapshot), demands, network).used;
  };
  const fixed = traffic.loadOf((index) => !legs[index]);
  for (const { arcs, bandwidth } of legs.flatMap((each) => each?.forced ?? []))
    for (const arc of arcs) fixed[arc]! += bandwidth;
  return {
    igp,
    flows: legs.flatMap((each) => each?.flows ?? []),
    fixed,
    capacity,
    highest: network.column(highestMetricOf, 0).map((highest, arc) => (igp.weight[arc] === Infinity ? 0 : highest)),
    twin: Int32Array.from(network.links, ({ reverse = '' }, arc) =>
      symmetric && isPointToPoint(arc) ? (network.linkNumbers.get(reverse) ?? -1) : -1,
    ),
    failures: failures.map(({ links }) => [...links]),
    exactLoad: traffic.flatLoads() && !demands.some(({ algorithm }) => algorithm) ? undefined : exactLoad,
    maxChanges,
  };
}

/**
 * A demand as the stretches that follow the metrics, and the links that it is forced over. Nothing where metrics do not
 * move it: repair keeps an LSP that forces one path on that path.
 */
function legsOf(
  traffic: IgpTraffic,
  index: number,
): { flows: Flow[]; forced: { arcs: number[]; bandwidth: number }[] } | undefined {
  const { network, carried, demands } = traffic;
  const [{ policy }, { bandwidth }] = [carried[index]!, demands[index]!];
  if (!policy) return { flows: [traffic.flowOf(index)], forced: [] };
  const { segments } = policy.paths[0]!;
  if (!policy.request.ecmp || !segments || policy.router?.segmentLists) return undefined;
  const numberOf = (id: string): number => network.nodeNumbers.get(id)!;
  return {
    flows: segments.flatMap(({ kind, from, to }) =>
      kind === 'adjacency' ? [] : { source: numberOf(from), target: numberOf(to), bandwidth },
    ),
    forced: segments.flatMap(({ kind, links }) =>
      kind === 'adjacency' ? { arcs: network.routeOf(links), bandwidth } : [],
    ),
  };
}
