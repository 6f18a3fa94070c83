// The columns of a demands table, and the field of a demand that each one fills.
import { closest } from '../../base/validation.js';
import { faultAt } from '../../formats/faults.js';
import {
  endTitles,
  FAR_SIDES,
  LONGEST_TITLE,
  NEAR_SIDES,
  plainTitle,
  unitReadings,
} from '../../formats/tables/titles.js';

export interface ColumnType {
  /** Such as ["bounds", "delayUs"]; empty for a column that is for people alone. */
  path: string[];
  kind: 'text' | 'keyword' | 'number' | 'percent' | 'bandwidth' | 'duration' | 'names' | 'namesOrNumbers';
}

export interface Column extends ColumnType {
  title: string;
  /** A unit in the title, as in "bandwidth (Mbps)", for the cells that have none. */
  unit: string;
}

const column = (path: string, kind: ColumnType['kind']): ColumnType => ({ path: path.split('.'), kind });

const COLUMNS: Record<string, ColumnType> = {
  from: column('from', 'text'),
  to: column('to', 'text'),
  bandwidth: column('bandwidth', 'bandwidth'),
  name: column('name', 'text'),
  priority: column('priority', 'number'),
  objective: column('objective', 'keyword'),
  algorithm: column('algorithm', 'number'),
  maxDelay: column('bounds.delayUs', 'duration'),
  maxJitter: column('bounds.jitterUs', 'duration'),
  maxLossPercent: column('bounds.lossPercent', 'percent'),
  maxHops: column('bounds.hops', 'number'),
  maxTe: column('bounds.te', 'number'),
  maxIgp: column('bounds.igp', 'number'),
  includeAny: column('affinity.includeAny', 'namesOrNumbers'),
  includeAll: column('affinity.includeAll', 'namesOrNumbers'),
  excludeAny: column('affinity.excludeAny', 'namesOrNumbers'),
  excludeNodes: column('exclude.nodes', 'names'),
  excludeLinks: column('exclude.links', 'names'),
  excludeSrlgs: column('exclude.srlgs', 'namesOrNumbers'),
  comment: { path: [], kind: 'text' },
};

const SYNONYMS: Record<string, string[]> = {
  from: endTitles(NEAR_SIDES),
  to: endTitles(FAR_SIDES),
  bandwidth: ['bw', 'traffic', 'rate'],
  maxDelay: ['delay', 'latency', 'maxLatency'],
  maxJitter: ['jitter'],
  maxLossPercent: ['maxLoss'],
  comment: ['comments', 'note', 'notes', 'remark', 'remarks', 'description'],
};

const BY_TITLE = new Map(
  Object.entries(COLUMNS).flatMap(([name, type]) =>
    [name, ...(SYNONYMS[name] ?? [])].map((title) => [plainTitle(title), type] as const),
  ),
);

export function findColumn(title: string): Column | undefined {
  if (title.length > LONGEST_TITLE) return undefined;
  const exact = BY_TITLE.get(plainTitle(title));
  if (exact) return { ...exact, title, unit: '' };
  for (const { name, unit, dimension } of unitReadings(title)) {
    const type = BY_TITLE.get(name || dimension);
    if (type?.kind === dimension) return { ...type, title, unit: dimension === 'percent' ? '' : unit };
  }
  return undefined;
}

/** Absent for a column without a title. An unknown column might hold a constraint, and no constraint is ever ignored. */
export function columnsOf(titles: string[], place: string): (Column | undefined)[] {
  const titleByField = new Map<string, string>();
  return titles.map((title) => {
    if (title === '') return undefined;
    const column = findColumn(title);
    if (!column) throw faultAt(place, unknownColumn(title));
    const field = column.path.join('.');
    if (field && titleByField.has(field)) {
      throw faultAt(place, `the columns "${titleByField.get(field)}" and "${title}" mean the same`);
    }
    titleByField.set(field, title);
    return column;
  });
}

function unknownColumn(title: string): string {
  const names = Object.keys(COLUMNS);
  const meant = closest(title, names);
  const hint =
    meant === undefined
      ? `title it "comment" to have it ignored. The columns are ${names.join(', ')}`
      : `did you mean "${meant}"?`;
  return `unknown column "${title.slice(0, LONGEST_TITLE)}"; ${hint}`;
}
