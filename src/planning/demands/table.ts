// Demands in a CSV file or a workbook: a list with a row for each, or a square matrix.
import { CairnError } from '../../base/errors.js';
import { faultAt, type Warn } from '../../formats/faults.js';
import type { Cell } from '../../formats/tables/table.js';
import { chooseTable, DEMAND_SHEET, LINK_SHEET, readTables } from '../../formats/tables/tables.js';
import { isRowOfValues } from '../../formats/tables/titles.js';
import { listedDemands } from './cells.js';
import { findColumn } from './columns.js';
import { isMatrixHeader, matrixDemands } from './matrix.js';
import { MAX_DEMANDS, type WrittenDemand } from './schema.js';

const REQUIRED = ['from', 'to', 'bandwidth'];
const COLUMNS_SEARCHED = 100;

function missingFrom(titles: string[]): string[] {
  if (isRowOfValues(titles)) return REQUIRED;
  const fields = new Set(titles.slice(0, COLUMNS_SEARCHED).map((title) => findColumn(title)?.path[0]));
  return REQUIRED.filter((field) => !fields.has(field));
}

export async function tableDemands(bytes: Uint8Array, warn: Warn): Promise<Iterable<WrittenDemand>> {
  let nearest = { line: 0, missing: REQUIRED };
  const isHeader = (titles: string[], next: Cell[], line: number): boolean => {
    const missing = missingFrom(titles);
    if (missing.length < nearest.missing.length) nearest = { line, missing };
    return missing.length === 0 || isMatrixHeader(titles, next);
  };
  const tables = await readTables(bytes, { isHeader, maxRows: MAX_DEMANDS, noun: 'demands' }, warn);
  const table = chooseTable(tables, DEMAND_SHEET, LINK_SHEET, warn);
  if (table) return missingFrom(table.titles).length === 0 ? listedDemands(table) : matrixDemands(table, warn);
  if (nearest.line > 0) throw faultAt(nearest.line, `the header has no column "${nearest.missing.join('" or "')}"`);
  throw new CairnError(
    'invalid-file',
    'there is no header row; begin the table with "from,to,bandwidth", or a matrix with its routers',
  );
}
