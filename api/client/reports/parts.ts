// What the reports of optimisations, simulations and estimates share.
import type { Schemas } from '../client.js';
import { counted, type Field, type Names, percent, type Report, type ReportTable, tableOf } from './report.js';

type Result = Schemas['OptimizationResult'] | Schemas['SimulationResult'];
type Flow = { name?: string; from: string; to: string; bandwidth: number };

export const total = (flows: Flow[]): number => flows.reduce((sum, { bandwidth }) => sum + bandwidth, 0);

/** Lines whose text is absent are left out. */
export function summaryOf(lines: [label: string, text: string | false | undefined][]): Report['summary'] {
  return lines.flatMap(([label, text]): Report['summary'] => (text ? [[label, text]] : []));
}

export function endFields(names: Names): Field<Flow>[] {
  return [
    { title: 'From', of: ({ from }) => names.node(from) },
    { title: 'To', of: ({ to }) => names.node(to) },
    { title: 'Bandwidth', kind: 'bandwidth', of: ({ bandwidth }) => bandwidth },
  ];
}

export const flowFields = (names: Names): Field<Flow>[] => [
  { title: 'Name', isDetail: true, of: ({ name }) => name },
  ...endFields(names),
];

/** "Reserved" or "Simulated": a percentage never shows without its kind. */
export const kindOf = ({ utilization }: Result): string => (utilization === 'reserved' ? 'Reserved' : 'Simulated');

export function peakLine(result: Result, hasChanged: boolean): [string, string] {
  const { utilization, priority, peakBeforePercent: before, peakUtilizationPercent: after } = result;
  const figures = hasChanged ? `${percent(before)} before, ${percent(after)} after` : percent(after);
  const text = result.links.length > 0 ? figures : 'not known, since no link has a bandwidth';
  return [`Peak ${utilization} utilisation`, utilization === 'reserved' ? `${text}, at priority ${priority}` : text];
}

export function fitLines(fit: Schemas['EstimateFit'] | undefined): Report['summary'] {
  if (!fit) return [];
  const { estimatedDemands, knownDemands, measuredLinks, unmeasuredLinks, errorPercent } = fit;
  const known = knownDemands > 0 ? `, beside ${counted(knownDemands, 'known one')}` : '';
  const unmeasured = unmeasuredLinks > 0 ? `; no figure for ${counted(unmeasuredLinks, 'link')}` : '';
  return [
    ['Estimate', `${counted(estimatedDemands, 'demand')} inferred from link loads, not measured${known}`],
    ['Fit', `${percent(errorPercent)} off the measured loads of ${counted(measuredLinks, 'link')}${unmeasured}`],
  ];
}

export function violationLine({ violations = [] }: Result): [string, string | false] {
  return ['Constraints broken', violations.length > 0 && `by the routes of ${counted(violations.length, 'demand')}`];
}

export function unservedTables(result: Result, title: string, names: Names): ReportTable[] {
  const fields: Field<Result['unplaced'][number]>[] = [
    ...flowFields(names),
    { title: 'Reason', of: ({ reason }) => reason.message },
  ];
  return [
    ...tableOf('unplaced', title, result.unplaced, fields),
    ...tableOf('violations', 'Constraints broken', result.violations, fields),
  ];
}

export function linkTable(result: Result, hasChanged: boolean): ReportTable[] {
  const kind = kindOf(result);
  const before: Field<Schemas['LinkLoad']> = {
    title: `${kind} before`,
    kind: 'percent',
    of: ({ beforePercent }) => beforePercent,
  };
  return tableOf(
    'links',
    'Fullest links',
    result.links,
    [
      { title: 'Link', of: ({ label }) => label },
      { title: 'Id', isDetail: true, of: ({ id }) => id },
      ...(hasChanged ? [before] : []),
      { title: hasChanged ? `${kind} after` : kind, kind: 'percent', of: ({ afterPercent }) => afterPercent },
    ],
    ({ id }) => ({ link: id }),
  );
}
