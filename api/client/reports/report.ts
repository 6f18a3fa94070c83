// Planning results as people read them: a summary and some tables. The command and the map show the same ones.

export type Cell = string | number | undefined;

export interface Column {
  title: string;
  /** Bandwidth is in bit/s. A column with no kind holds text. */
  kind?: 'bandwidth' | 'percent' | 'number';
  /** Left out where room is short. */
  isDetail?: boolean;
}

/** What a row is about, for a map to show. */
export type Subject =
  { link: string } | { links: string[] } | { fail: { nodes?: string[]; links?: string[]; srlgs?: number[] } };

export interface ReportTable {
  /** For `--csv`, and for the name of a download. */
  name: string;
  title: string;
  columns: Column[];
  rows: { cells: Cell[]; subject?: Subject }[];
}

export interface Report {
  /** The most important first. */
  summary: [label: string, text: string][];
  tables: ReportTable[];
}

export interface Names {
  node(id: string): string;
  /** The nodes along these links. */
  path(links: string[]): string;
  bandwidth(bits: number): string;
}

export type Field<Item> = Column & { of: (item: Item) => Cell };

export function tableOf<Item>(
  name: string,
  title: string,
  items: readonly Item[] | undefined,
  fields: Field<Item>[],
  subjectOf?: (item: Item) => Subject | undefined,
): ReportTable[] {
  if (!items) return [];
  const rows = items.map((item) => ({ cells: fields.map(({ of }) => of(item)), subject: subjectOf?.(item) }));
  return [{ name, title, columns: fields, rows }];
}

export const percent = (value: number): string => `${value.toFixed(2)} %`;

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export const unitOf = ({ kind }: Column): string | undefined =>
  kind === 'bandwidth' ? 'bit/s' : kind === 'percent' ? '%' : undefined;

export function rowsOf({ columns, rows }: ReportTable): Cell[][] {
  return [
    columns.map((column) => (unitOf(column) ? `${column.title} (${unitOf(column)})` : column.title)),
    ...rows.map(({ cells }) => cells),
  ];
}

/** A spreadsheet runs text that starts like a formula, even in quotes; an apostrophe keeps it text. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return `${cell ?? ''}`;
  const text = cell.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, ' ');
  return `"${(/^\s*[=+\-@]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

export function csvOf(rows: Cell[][], lineEnd = '\r\n'): string {
  return rows.map((row) => row.map(cellText).join(',') + lineEnd).join('');
}
