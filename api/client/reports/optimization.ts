import type { Schemas } from '../client.js';
import {
  endFields,
  fitLines,
  flowFields,
  linkTable,
  peakLine,
  summaryOf,
  total,
  unservedTables,
  violationLine,
} from './parts.js';
import { counted, type Names, percent, type Report, tableOf } from './report.js';

type Result = Schemas['OptimizationResult'];

/** What was not placed comes first, since the peak and the bound say nothing of it. */
export function optimizationReport(result: Result, names: Names, targetPercent?: number): Report {
  const { placements, unplaced, moves, policies, metrics, worstFailure } = result;
  const isIgp = result.utilization === 'simulated';
  const isPlacement = !isIgp && !moves;
  const outOf = isIgp
    ? counted(unplaced.length, 'demand')
    : `${unplaced.length.toLocaleString('en')} of ${counted(unplaced.length + placements.length, 'demand')}`;
  const reached = worstFailure?.afterPercent ?? result.peakUtilizationPercent;
  return {
    summary: summaryOf([
      [
        isIgp ? 'No route' : 'Not placed',
        unplaced.length > 0 && `${outOf}, ${names.bandwidth(total(unplaced))}; the figures below leave them out`,
      ],
      violationLine(result),
      [
        'Target',
        targetPercent !== undefined && `${percent(targetPercent)}, ${reached <= targetPercent ? 'met' : 'NOT met'}`,
      ],
      ['Placed', isPlacement && `${counted(placements.length, 'demand')}, ${names.bandwidth(total(placements))}`],
      ['Plan', moves && `${counted(moves.length, 'LSP')} to move`],
      ['Plan', policies && `${counted(policies.length, 'policy', 'policies')} for ${names.bandwidth(total(policies))}`],
      ['Plan', metrics && `${counted(metrics.length, 'metric')} to change`],
      peakLine(result, true),
      [
        'After the worst link failure',
        worstFailure &&
          `${percent(worstFailure.beforePercent)} before, ${percent(worstFailure.afterPercent)} after (${worstFailure.label})`,
      ],
      ['Lower bound', `${percent(result.lowerBoundPercent)}, proved for ${boundSubjectOf(result)}`],
      ...fitLines(result.estimate),
      ['Assumed', result.assumesSids && 'segment routing on every router, since none advertises a SID'],
      ['Time', result.timedOut && 'too short for the whole search; a longer timeout may do better'],
    ]),
    tables: [
      ...unservedTables(result, isIgp ? 'No route' : 'Not placed', names),
      ...planTables(result, names),
      ...linkTable(result, true),
    ],
  };
}

function boundSubjectOf({ utilization, moves, unplaced, placements }: Result): string {
  if (utilization === 'simulated') return 'any routing of this traffic, however it splits, with no failure';
  if (moves) return 'any paths of the LSPs that can move';
  return unplaced.length > 0
    ? `any placement of just the ${counted(placements.length, 'demand')} placed`
    : 'any placement of all the demands';
}

function planTables({ placements, moves, policies, metrics }: Result, names: Names) {
  if (policies) {
    type Segment = (typeof policies)[number]['segments'][number];
    const describe = ({ kind, from, to }: Segment): string =>
      kind === 'adjacency' ? `[${names.node(from)} → ${names.node(to)}]` : names.node(to);
    return tableOf(
      'policies',
      'Policies',
      policies,
      [
        ...endFields(names),
        { title: 'Segments', of: ({ segments }) => segments.map(describe).join(' > ') },
        {
          title: 'Labels',
          isDetail: true,
          of: ({ segments }) => segments.flatMap(({ label }) => label ?? []).join(' ') || undefined,
        },
      ],
      ({ segments }) => ({ links: segments.flatMap(({ links }) => links) }),
    );
  }
  if (metrics) {
    return tableOf(
      'metrics',
      'Metric changes',
      metrics,
      [
        { title: 'Router', of: ({ from }) => names.node(from) },
        { title: 'Towards', of: ({ to }) => names.node(to) },
        { title: 'Address', isDetail: true, of: ({ localAddress }) => localAddress },
        { title: 'Link', isDetail: true, of: ({ link }) => link },
        { title: 'Old', kind: 'number', of: ({ igpMetricBefore }) => igpMetricBefore },
        { title: 'New', kind: 'number', of: ({ igpMetric }) => igpMetric },
      ],
      ({ link }) => ({ links: [link] }),
    );
  }
  return tableOf<Omit<(typeof placements)[number], 'index'>>(
    moves ? 'moves' : 'placements',
    moves ? 'Moves, in order' : 'Placements',
    moves ?? placements,
    [...flowFields(names), { title: 'Path', isDetail: true, of: ({ links }) => names.path(links) }],
    ({ links }) => ({ links }),
  );
}
