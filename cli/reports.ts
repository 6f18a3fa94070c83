// How plans, simulations and estimates are shown to people. Long tables are cut short; --csv and --json have all.
import { type CairnClient, unwrap } from '../api/client/index.js';
import {
  type Cell,
  type Column,
  csvOf,
  type Names,
  percent,
  type Report,
  rowsOf,
} from '../api/client/reports/report.js';
import { CairnError } from '../src/base/errors.js';
import { formatBandwidth } from '../src/base/units.js';
import { allPages } from './connect.js';
import { print, printable, printTable } from './output.js';

const MOST_ROWS = 15;
const WIDEST_CELL = 120;

/** With `csv`, that table alone goes to standard output, and the summary to standard error. */
export function printReport(report: Report, csv?: string): void {
  if (csv !== undefined) {
    const table = report.tables.find(({ name }) => name === csv);
    const known = report.tables.map(({ name }) => name).join(', ');
    if (!table) throw new CairnError('invalid-request', `--csv: this result has no table "${csv}"; it has ${known}`);
    return printCsv(report, rowsOf(table));
  }
  for (const [label, text] of report.summary) print(`${label}: ${text}`);
  for (const { name, title, columns, rows } of report.tables.filter((table) => table.rows.length > 0)) {
    // A plan of metrics is short, and of use only whole.
    const shown = name === 'metrics' ? rows : rows.slice(0, MOST_ROWS);
    print();
    print(shown.length < rows.length ? `${title} (${shown.length} of ${rows.length}; --csv ${name} has all)` : title);
    const filled = [...columns.keys()].filter((at) => shown.some(({ cells }) => cells[at] !== undefined));
    printTable(
      filled.map((at) => columns[at]!.title.toUpperCase()),
      shown.map(({ cells }) => filled.map((at) => textOf(cells[at], columns[at]!))),
    );
  }
}

export function printCsv({ summary }: Report, rows: Cell[][]): void {
  printSummaryAside(summary);
  process.stdout.write(csvOf(rows, '\n'));
}

export function printSummaryAside(summary: Report['summary']): void {
  for (const [label, text] of summary) process.stderr.write(`${printable(`${label}: ${text}`)}\n`);
}

function textOf(cell: Cell, { kind }: Column): Cell {
  if (typeof cell !== 'number') return cell && cell.length > WIDEST_CELL ? `${cell.slice(0, WIDEST_CELL)}…` : cell;
  return kind === 'bandwidth' ? formatBandwidth(cell) : kind === 'percent' ? percent(cell) : cell;
}

export async function readNames(client: CairnClient, at?: string): Promise<Names> {
  const nodes = await allPages((page) => unwrap(client.GET('/v1/nodes', { params: { query: { ...page, at } } })));
  const links = await allPages((page) =>
    unwrap(client.GET('/v1/links', { params: { query: { ...page, at, state: 'all' } } })),
  );
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  const ends = new Map(links.map(({ id, from, to }) => [id, [from, to]]));
  const node = (id: string): string => names.get(id) ?? id;
  return {
    node,
    path: (ids) => [...new Set(ids.flatMap((id) => ends.get(id) ?? id))].map(node).join(' > '),
    bandwidth: formatBandwidth,
  };
}
