import type { Schemas } from '../client.js';
import {
  endFields,
  fitLines,
  flowFields,
  kindOf,
  linkTable,
  peakLine,
  summaryOf,
  total,
  unservedTables,
  violationLine,
} from './parts.js';
import { counted, type Names, percent, type Report, type ReportTable, tableOf } from './report.js';

type Result = Schemas['SimulationResult'];
type Affected = Omit<Result['demands'][number], 'index'>;

export function simulationReport(result: Result, names: Names, hasChanges: boolean): Report {
  const { unplaced, overloaded, cutOff, demands, lsps, sweep } = result;
  const outcomes = (flows: Affected[]): string | false => {
    const lost = flows.filter(({ outcome }) => outcome === 'lost');
    return (
      hasChanges &&
      `${flows.length - lost.length} moved, ${lost.length} lost${lost.length > 0 ? ` (${names.bandwidth(total(lost))})` : ''}`
    );
  };
  const spread = ([links]: string[][]): string => `over ${counted(links!.length, 'link')}`;
  const paths = (after: string[][]): string => after.map((links) => names.path(links)).join(' and ');
  const worst = sweep?.links[0];
  return {
    summary: summaryOf([
      [
        'No route',
        unplaced.length > 0 &&
          `${counted(unplaced.length, 'demand')}, ${names.bandwidth(total(unplaced))}, whatever fails`,
      ],
      ['Cut off', cutOff.length > 0 && counted(cutOff.length, 'router')],
      ['Demands', outcomes(demands)],
      ['LSPs', outcomes(lsps)],
      violationLine(result),
      peakLine(result, hasChanges),
      ['Overloaded', overloaded.length > 0 && counted(overloaded.length, 'link')],
      [
        'Failures tried',
        sweep && `${sweep.scenarios.length}${sweep.untried > 0 ? `; no time for ${sweep.untried} more` : ''}`,
      ],
      [
        'Worst peak',
        worst &&
          `${percent(worst.worstPercent)} on ${worst.label}, ${worst.cause ? `without ${worst.cause.label}` : 'with no failure'}`,
      ],
      ...fitLines(result.estimate),
    ]),
    tables: [
      ...tableOf('cut-off', 'Routers cut off', cutOff, [{ title: 'Router', of: (id) => names.node(id) }]),
      ...(sweep ? sweepTables(sweep, kindOf(result), names) : []),
      ...affectedTable('lsps', 'LSPs affected', lsps, paths, names),
      ...linkTable(result, hasChanges),
      ...affectedTable(
        'demands',
        'Demands affected',
        demands,
        result.utilization === 'simulated' ? spread : paths,
        names,
      ),
      ...unservedTables(result, 'Demands that have no route anyway', names),
    ],
  };
}

function affectedTable(
  name: string,
  title: string,
  flows: Affected[],
  describe: (after: string[][]) => string,
  names: Names,
) {
  const [nameField, ...ends] = flowFields(names);
  return tableOf(
    name,
    title,
    [...flows].sort((a, b) => a.after.length - b.after.length || b.bandwidth - a.bandwidth),
    [
      { ...nameField!, isDetail: name !== 'lsps' },
      ...ends,
      { title: 'Outcome', of: ({ outcome }) => outcome },
      {
        title: 'New route, or reason',
        isDetail: true,
        of: ({ reason, after }) => reason?.message ?? (after.length > 0 ? describe(after) : undefined),
      },
    ],
    ({ before, after }) => ({ links: (after.length > 0 ? after : before).flat() }),
  );
}

function sweepTables(sweep: Schemas['Sweep'], kind: string, names: Names): ReportTable[] {
  const counts = ['cutOffRouters', 'overloadedLinks', 'movedDemands', 'lostDemands', 'movedLsps', 'lostLsps'] as const;
  const titles = ['Cut off', 'Overloaded', 'Demands moved', 'Demands lost', 'LSPs moved', 'LSPs lost'];
  return [
    ...tableOf(
      'failures',
      'Worst failures',
      sweep.scenarios,
      [
        { title: 'Failure', of: ({ label }) => label },
        { title: 'Lost', kind: 'bandwidth', of: ({ lostBandwidth }) => lostBandwidth },
        { title: 'Added overload', kind: 'bandwidth', of: ({ addedOverload }) => addedOverload },
        {
          title: 'Raises a link to',
          kind: 'percent',
          isDetail: true,
          of: ({ raisedPeakPercent }) => raisedPeakPercent || undefined,
        },
        { title: `${kind} peak`, kind: 'percent', of: ({ peakUtilizationPercent }) => peakUtilizationPercent },
        ...counts.map((count, at) => ({
          title: titles[at]!,
          kind: 'number' as const,
          isDetail: true,
          of: (scenario: Schemas['Scenario']) => scenario[count],
        })),
      ],
      ({ fail }) => ({ fail }),
    ),
    ...tableOf(
      'worst-loads',
      'Each link at its worst',
      sweep.links,
      [
        { title: 'Link', of: ({ label }) => label },
        { title: 'Id', isDetail: true, of: ({ id }) => id },
        { title: `${kind} now`, kind: 'percent', isDetail: true, of: ({ beforePercent }) => beforePercent },
        { title: `${kind} at worst`, kind: 'percent', of: ({ worstPercent }) => worstPercent },
        { title: 'Cause', of: ({ cause }) => cause?.label },
      ],
      ({ id, cause }) => (cause ? { fail: cause.fail } : { link: id }),
    ),
    ...tableOf(
      'single-points',
      'Single points of failure',
      sweep.singlePointsOfFailure,
      [
        { title: 'Failure', of: ({ label }) => label },
        { title: 'Cuts off', of: ({ cutOff }) => cutOff.map((id) => names.node(id)).join(', ') },
      ],
      ({ fail }) => ({ fail }),
    ),
    ...tableOf('shared-risks', 'Protected LSPs whose paths share a risk', sweep.sharedRisks, [
      ...flowFields(names),
      { title: 'Risks', of: ({ risks }) => risks.map(({ label }) => label).join(', ') },
    ]),
  ];
}

export function estimateReport({ fit, demands, links, timedOut }: Schemas['EstimateResult'], names: Names): Report {
  return {
    summary: summaryOf([...fitLines(fit), ['Time', timedOut && 'too short; a longer timeout may fit better']]),
    tables: [
      ...tableOf(
        'demands',
        'Demands',
        [...demands].sort((a, b) => b.bandwidth - a.bandwidth),
        [
          ...endFields(names),
          { title: 'Name', isDetail: true, of: ({ name }) => name },
          { title: 'Comment', of: ({ estimated }) => (estimated ? 'estimated' : 'known') },
        ],
      ),
      ...tableOf(
        'links',
        'Links that fit worst',
        links,
        [
          { title: 'Link', of: ({ label }) => label },
          { title: 'Id', isDetail: true, of: ({ id }) => id },
          { title: 'Measured', kind: 'bandwidth', of: ({ measuredBandwidth }) => measuredBandwidth },
          { title: 'Simulated', kind: 'bandwidth', of: ({ simulatedBandwidth }) => simulatedBandwidth },
        ],
        ({ id }) => ({ link: id }),
      ),
    ],
  };
}
