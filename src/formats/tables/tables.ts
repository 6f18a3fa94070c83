import { listed, type Warn } from '../faults.js';
import { readCsv } from './csv.js';
import { isZip, type Table, type TableSearch } from './table.js';
import { unitReadings } from './titles.js';

/** The table of a CSV file, or of each sheet of a workbook, whose header the search accepts. */
export async function readTables(bytes: Uint8Array, search: TableSearch, warn: Warn): Promise<Table[]> {
  if (isZip(bytes)) return (await (await import('./xlsx.js')).readWorkbook(bytes, search)).map(withUnitRow);
  const table = await readCsv(bytes, search, warn);
  return table ? [withUnitRow(table)] : [];
}

/** A row of units below the header belongs to the titles. */
function withUnitRow(table: Table): Table {
  const units = table.rows[0]?.cells.map((cell) => String(cell).replace(/^[([]|[)\]]$|^[-$€£]$/g, '')) ?? [];
  const isUnit = (text: string): boolean => [...unitReadings(text)].some(({ name }) => name === '');
  // The two ends of a link are never empty.
  if (units.filter((unit) => unit === '').length < 2 || !units.filter(Boolean).every(isUnit)) return table;
  const titles = table.titles.map((title, at) =>
    units[at] && [...unitReadings(title)].length === 0 ? `${title} (${units[at]})` : title,
  );
  return { ...table, titles, rows: table.rows.slice(1) };
}

/** Links and demands have the same headers, so between sheets their names decide. */
export const DEMAND_SHEET = /demand|traffic|matrix|flow/i;
export const LINK_SHEET = /link|circuit|edge|topolog|trunk/i;

/** The first table, of those whose sheet has the most promising name. */
export function chooseTable(tables: Table[], likely: RegExp, unlikely: RegExp, warn: Warn): Table | undefined {
  const promise = ({ sheet = '' }: Table): number => Number(likely.test(sheet)) - Number(unlikely.test(sheet));
  const [chosen, ...others] = [...tables].sort((a, b) => promise(b) - promise(a));
  const rivals = others.filter((table) => promise(table) >= 0).map(({ sheet }) => sheet!);
  if (rivals.length > 0) warn(`read the sheet "${chosen!.sheet}", and not ${listed(rivals)}`);
  return chosen;
}
