// Demands that explain the links' measured loads.
import type { Control } from '../../../algorithms/placement/problem.js';
import { estimateMatrix } from '../../../algorithms/traffic/estimate.js';
import type { PlannedDemand } from '../demands/resolve.js';
import { toPercent } from '../loads.js';
import type { LspCopy } from '../lsp-copy.js';
import type { EstimateResult } from '../results.js';
import type { ResolvedMeasurements } from './measurements.js';
import { IgpTraffic } from './traffic.js';

/** The known demands stay as they are and come first. Each other pair of endpoints that carries anything follows. */
export function estimate(
  lsps: LspCopy,
  known: PlannedDemand[],
  { loads, endpoints }: ResolvedMeasurements,
  control: Control,
) {
  const isKnown = new Set(known.map(({ from, to }) => `${from} ${to}`));
  const unknown = endpoints.flatMap((from) =>
    endpoints.flatMap((to): PlannedDemand | [] =>
      from === to || isKnown.has(`${from} ${to}`) ? [] : { from, to, bandwidth: 0, priority: 7 },
    ),
  );
  const traffic = new IgpTraffic(lsps, [...known, ...unknown]);
  const { network, carried, used } = traffic;
  const measured = used.map(() => NaN);
  for (const [id, bits] of loads) if (network.linkNumbers.has(id)) measured[network.linkNumbers.get(id)!] = bits;

  const routed = [...carried.keys()].filter((index) => index >= known.length && carried[index]!.delivered > 0);
  const pairs = routed.map((index) => ({ ...traffic.flowOf(index), shares: carried[index]!.shares }));
  const unexplained = measured.map((bits, link) => Math.max(0, bits - used[link]!));
  const matrix = estimateMatrix(network.nodes.length, pairs, unexplained, control);
  routed.forEach((index, at) => (traffic.demands[index]!.bandwidth = Math.round(matrix[at]!)));

  const demands = [...known, ...unknown.filter(({ bandwidth }) => bandwidth > 0)];
  const { links, ...fit } = fitOf(traffic, measured);
  return {
    demands,
    links,
    fit: { knownDemands: known.length, estimatedDemands: demands.length - known.length, ...fit },
  };
}

function fitOf(traffic: IgpTraffic, measured: Float64Array) {
  const { network, capacity } = traffic;
  const simulated = traffic.loadOf(() => true);
  const links = network.links.flatMap(({ id, from }, link): EstimateResult['links'][number] | [] => {
    if (network.snapshot.nodes.get(from)!.kind === 'network') return [];
    const percentOf = (bits: number) =>
      capacity[link]! > 0 && bits >= 0 ? toPercent(bits / capacity[link]!) : undefined;
    return {
      id,
      label: network.labelOf(link),
      measuredBandwidth: Number.isNaN(measured[link]) ? undefined : measured[link],
      simulatedBandwidth: Math.round(simulated[link]!),
      measuredPercent: percentOf(measured[link]!),
      simulatedPercent: percentOf(simulated[link]!),
    };
  });
  const errorOf = ({ measuredBandwidth, simulatedBandwidth }: (typeof links)[number]): number =>
    Math.abs(simulatedBandwidth - (measuredBandwidth ?? simulatedBandwidth));
  const sum = (of: typeof errorOf): number => links.reduce((total, link) => total + of(link), 0);
  const measuredLinks = sum(({ measuredBandwidth }) => +(measuredBandwidth !== undefined));
  const total = sum(({ measuredBandwidth = 0 }) => measuredBandwidth);
  return {
    links: links.sort((a, b) => errorOf(b) - errorOf(a)),
    measuredLinks,
    unmeasuredLinks: links.length - measuredLinks,
    errorPercent: toPercent(total > 0 ? sum(errorOf) / total : Math.sign(sum(errorOf))),
  };
}

export function estimateResult(...input: Parameters<typeof estimate>): EstimateResult {
  const { demands, ...rest } = estimate(...input);
  return {
    ...rest,
    timedOut: input[3].isOutOfTime(),
    demands: demands.map(({ name, from, to, bandwidth }, index) => ({
      name,
      from,
      to,
      bandwidth,
      estimated: index >= rest.fit.knownDemands,
    })),
  };
}
