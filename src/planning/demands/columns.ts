// The columns of a demands table, and the field of a demand that each one fills.
import { closest } from '../../base/validation.js';

export interface ColumnType {
  /** Such as ["bounds", "delayUs"]; empty for a column that is for people alone. */
  path: string[];
  kind: 'text' | 'keyword' | 'number' | 'bandwidth' | 'duration' | 'names' | 'namesOrNumbers';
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
  maxDelay: column('bounds.delayUs', 'duration'),
  maxJitter: column('bounds.jitterUs', 'duration'),
  maxLossPercent: column('bounds.lossPercent', 'number'),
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
  from: ['source', 'src', 'ingress'],
  to: ['destination', 'dest', 'dst', 'target', 'egress'],
  bandwidth: ['bw'],
  maxDelay: ['delay'],
  maxJitter: ['jitter'],
  comment: ['comments', 'note', 'notes', 'remark', 'remarks', 'description'],
};

const plain = (title: string): string => title.toLowerCase().replace(/[\s_.#*:-]/g, '');

const BY_TITLE = new Map(
  Object.entries(COLUMNS).flatMap(([name, type]) =>
    [name, ...(SYNONYMS[name] ?? [])].map((title) => [plain(title), type] as const),
  ),
);

const TITLE_WITH_UNIT = /^(.+?)[\s_([]*([kmgt]?(?:bps|bits?\/s|b\/s)|us|µs|ms)[)\]]?$/i;
const LONGEST_TITLE = 60;

export function findColumn(title: string): Column | undefined {
  if (title.length > LONGEST_TITLE) return undefined;
  const exact = BY_TITLE.get(plain(title));
  if (exact) return { ...exact, title, unit: '' };
  const [, name = '', unit = ''] = TITLE_WITH_UNIT.exec(title) ?? [];
  const type = BY_TITLE.get(plain(name));
  return type?.kind === 'bandwidth' || type?.kind === 'duration' ? { ...type, title, unit } : undefined;
}

export function unknownColumn(title: string): string {
  const names = Object.keys(COLUMNS);
  const meant = closest(title, names);
  const hint =
    meant === undefined
      ? `title it "comment" to have it ignored. The columns are ${names.join(', ')}`
      : `did you mean "${meant}"?`;
  return `unknown column "${title.slice(0, LONGEST_TITLE)}"; ${hint}`;
}
