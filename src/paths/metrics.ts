import type { Link } from '../ted/model.js';

/** By the names that bounds and answers use. */
export const METRICS = ['te', 'igp', 'delayUs', 'jitterUs', 'lossPercent', 'hops'] as const;
export type MetricName = (typeof METRICS)[number];

/** What a search can minimise: one of those, or the metric of a flexible algorithm. */
export type CostName = MetricName | 'algorithm';

/** Among paths of equal width, the TE metric decides. */
export const METRIC_OF_OBJECTIVE = {
  te: 'te',
  igp: 'igp',
  delay: 'delayUs',
  jitter: 'jitterUs',
  loss: 'lossPercent',
  hops: 'hops',
  bandwidth: 'te',
} as const;

/** What a link out of a router adds to a path, if it says. */
export function valueOf(link: Link, metric: MetricName): number | undefined {
  switch (metric) {
    case 'te':
      // A BGP peering has no metric of either kind.
      return link.teMetric ?? link.igpMetric ?? (link.remoteAs === undefined ? undefined : 0);
    case 'igp':
      return link.igpMetric;
    case 'delayUs':
      return link.delayUs;
    case 'jitterUs':
      return link.jitterUs;
    case 'lossPercent':
      return link.lossPercent;
    case 'hops':
      return 1;
  }
}

/** Total loss would weigh infinitely much; at this weight, nothing gets through either. */
const TOTAL_LOSS = 1000;

/** Loss is 1 - product(1 - p), so minus the logarithm of what gets through is what adds up. */
export function toWeight(metric: CostName, value: number): number {
  return metric === 'lossPercent' ? Math.min(-Math.log1p(-value / 100), TOTAL_LOSS) : value;
}

export function fromWeight(metric: CostName, weight: number): number {
  return metric === 'lossPercent' ? Number((-100 * Math.expm1(-weight)).toPrecision(12)) : weight;
}

/** A bound is inclusive, whatever the order in which fractions were added or however an answer rounded them. */
export function limitOf(metric: MetricName, bound: number): number {
  return metric === 'lossPercent' && bound >= 100
    ? Number.MAX_VALUE
    : toWeight(metric, bound) * (1 + (metric === 'lossPercent' ? 1e-10 : 1e-14));
}
