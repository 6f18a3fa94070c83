// What a demand's constraints mean for each link, as arrays for the optimiser.
import type { Rules } from '../../algorithms/placement/problem.js';
import type { Link } from '../ted/model.js';
import type { ResolvedDemand } from './demands/resolve.js';
import type { NumberedNetwork } from './network.js';

export type Metric = NonNullable<ResolvedDemand['objective']>;

/** Loss multiplies along a path, so its logarithm adds. */
const lossAsLength = (percent: number): number => -Math.log1p(-percent / 100);

export const METRICS = {
  te: { bound: 'te', read: (link) => link.teMetric ?? link.igpMetric },
  igp: { bound: 'igp', read: (link) => link.igpMetric },
  delay: { bound: 'delayUs', read: (link) => link.delayUs },
  jitter: { bound: 'jitterUs', read: (link) => link.jitterUs },
  loss: { bound: 'lossPercent', read: (link) => link.lossPercent && lossAsLength(link.lossPercent) },
  hops: { bound: 'hops', read: () => 1 },
} satisfies Record<
  Metric,
  { bound: keyof NonNullable<ResolvedDemand['bounds']>; read: (link: Link) => number | undefined }
>;

/** The most that each bounded metric may sum to. */
export function boundsOf({ bounds }: ResolvedDemand): { metric: Metric; most: number }[] {
  return (Object.keys(METRICS) as Metric[]).flatMap((metric) => {
    const bound = bounds?.[METRICS[metric].bound];
    // Bounds are inclusive, and a sum of fractions may be off in its last digit.
    return bound === undefined ? [] : { metric, most: (metric === 'loss' ? lossAsLength(bound) : bound) * (1 + 1e-12) };
  });
}

/** All that decides a demand's rules. Demands that agree on it share them. */
export interface Profile extends Pick<ResolvedDemand, 'affinity' | 'exclude' | 'unknownMetrics'> {
  objective: Metric;
  bounded: Metric[];
  utilizationPercent?: number;
  /** Absent where bandwidth is no constraint. */
  priority?: number;
  /** Whether links that are shut down, and stub and restarting routers, may be used. */
  lastResort: boolean;
}

export function rulesFor(network: NumberedNetwork, profile: Profile): Rules {
  const { objective, priority, lastResort } = profile;
  const isAllowed = attributeTest(profile);
  const excluded = { nodes: new Set(profile.exclude?.nodes), links: new Set(profile.exclude?.links) };
  const cost = network.column((link) => (isAllowed(link) ? (METRICS[objective].read(link) ?? 0) : Infinity), 0);
  network.links.forEach(({ id, from, to, shuttingDown }, link) => {
    const isExcluded = excluded.links.has(id) || excluded.nodes.has(from) || excluded.nodes.has(to);
    if (isExcluded || (shuttingDown && !lastResort)) cost[link] = Infinity;
  });
  const unreserved = priority === undefined ? cost.map(() => Infinity) : network.unreserved(priority);
  const largestLsp = network.column(
    (link) => (priority === undefined ? Infinity : largestLspOn(link, priority)),
    Infinity,
  );
  return {
    cost,
    largest: unreserved.map((bits, link) => Math.min(bits, largestLsp[link]!)),
    noTransit: Uint8Array.from(
      network.nodes,
      (node) => +!!(node.overloaded || (!lastResort && (node.stubRouter || node.restarting))),
    ),
  };
}

function attributeTest({
  affinity = {},
  exclude = {},
  utilizationPercent,
  ...profile
}: Profile): (link: Link) => boolean {
  const { includeAny = [], includeAll = [], excludeAny = [] } = affinity;
  const srlgs = new Set(exclude.srlgs);
  const unknownIsZero = profile.unknownMetrics === 'zero';
  const needed = unknownIsZero ? [] : [profile.objective, ...profile.bounded];
  const isIdleEnough = ({ utilizedBandwidth, maxBandwidth }: Link): boolean =>
    utilizationPercent === undefined ||
    (utilizedBandwidth === undefined || !maxBandwidth
      ? unknownIsZero
      : 100 * utilizedBandwidth <= utilizationPercent * maxBandwidth);
  return (link) => {
    const isIn = (group: number): boolean => link.adminGroups?.includes(group) ?? false;
    return (
      (includeAny.length === 0 || includeAny.some(isIn)) &&
      includeAll.every(isIn) &&
      !excludeAny.some(isIn) &&
      !link.srlgs?.some((srlg) => srlgs.has(srlg)) &&
      !(exclude.anomalous && link.anomalous) &&
      needed.every((metric) => METRICS[metric].read(link) !== undefined) &&
      isIdleEnough(link) &&
      packetCapabilities(link)?.length !== 0
    );
  };
}

/** Absent for a link that advertises none, which switches packets (RFC 4202 section 2.4). */
function packetCapabilities({ switchingCapabilities: all }: Link) {
  return all?.length ? all.filter(({ type }) => String(type).startsWith('psc')) : undefined;
}

function largestLspOn(link: Link, priority: number): number {
  return Math.max(
    0,
    ...(packetCapabilities(link)?.map(({ maxLspBandwidth }) => maxLspBandwidth[priority]!) ?? [Infinity]),
  );
}
