// Turns the rows of a demands table into the objects that the JSON form would hold.
import { parseBandwidth, parseDurationUs } from '../../base/units.js';
import type { Column } from './columns.js';
import { type DecimalMark, isAmbiguous, plainNumber, provenMark, splitQuantity } from './numbers.js';
import { type DemandTable, faultAt, type Row } from './table.js';

const QUANTITIES = {
  bandwidth: { parse: parseBandwidth, expected: 'bit/s, such as 2500000, 2.5G or 400 Mbps' },
  duration: { parse: parseDurationUs, expected: 'a time with its unit, such as 20ms' },
  number: { parse: (text: string) => (Number.isFinite(Number(text)) ? Number(text) : undefined), expected: 'a number' },
};

type QuantityColumn = Column & { kind: keyof typeof QUANTITIES };

const holdsQuantities = (column?: Column): column is QuantityColumn =>
  column !== undefined && column.kind in QUANTITIES;

/** Returns the function that reads one row of this table. */
export function rowReader(table: DemandTable): (row: Row) => Record<string, unknown> {
  const mark = decimalMarkOf(table);
  const firstTitled = table.columns.findIndex(Boolean);
  return ({ line, cells }) => {
    const demand: Record<string, unknown> = {};
    // Untitled columns in front are a margin or row numbers. Elsewhere they mean that a value was split.
    for (let at = firstTitled; at < cells.length; at++) {
      const [cell, column] = [cells[at]!, table.columns[at]];
      if (cell === '' || column?.path.length === 0) continue;
      if (!column)
        throw faultAt(
          line,
          `${quoted(cell)} is under no column; put quotes round a value that holds "${table.separator}"`,
        );
      const value = holdsQuantities(column) ? quantityIn(cell, column, mark, line) : wordsIn(cell, column);
      const [field, inner] = column.path as [string, string?];
      demand[field] = inner === undefined ? value : { ...(demand[field] as object), [inner]: value };
    }
    return demand;
  };
}

/** The mark that the file's own numbers prove, if they agree on one. */
function decimalMarkOf({ columns, rows }: DemandTable): DecimalMark | undefined {
  const marks = new Set<DecimalMark | undefined>();
  for (const { cells } of rows) {
    cells.forEach((cell, at) => {
      if (holdsQuantities(columns[at]) && /[.,]/.test(cell)) marks.add(provenMark(splitQuantity(cell)?.digits ?? ''));
    });
  }
  return marks.has('.') === marks.has(',') ? undefined : marks.has('.') ? '.' : ',';
}

function quantityIn(cell: string, column: QuantityColumn, mark: DecimalMark | undefined, line: number): number {
  const { parse, expected } = QUANTITIES[column.kind];
  const quantity = splitQuantity(column.path[1] === 'lossPercent' ? cell.replace(/%$/, '') : cell);
  if (quantity && isAmbiguous(quantity) && !mark) {
    const [whole, fraction] = quantity.digits.split(/[.,]/);
    const choices = `${whole}${fraction} or ${whole}.${fraction}0`;
    throw faultAt(line, `${column.title}: ${quoted(cell)} is ambiguous, since countries differ; write ${choices}`);
  }
  const number = quantity && plainNumber(quantity, mark);
  const value = number && parse(number + (quantity.unit || column.unit));
  if (typeof value === 'number') return value;
  throw faultAt(
    line,
    `${column.title}: expected ${expected}, but found ${quoted(cell + (quantity?.unit === '' ? column.unit : ''))}`,
  );
}

function wordsIn(cell: string, { kind }: Column): unknown {
  if (kind === 'text') return cell;
  if (kind === 'keyword') return cell.toLowerCase();
  const words = cell.split(/[\s,;|]+/).filter(Boolean);
  return kind === 'names' ? words : words.map((word) => (/^\d+$/.test(word) ? Number(word) : word));
}

function quoted(cell: string): string {
  return `"${cell.length > 40 ? `${cell.slice(0, 40)}…` : cell}"`;
}
