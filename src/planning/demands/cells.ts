// Turns the rows of a list of demands into the objects that the JSON form would hold.
import { forEachInTurns } from '../../base/turns.js';
import { parseBandwidth, parseDurationUs } from '../../base/units.js';
import { faultAt, quoted } from '../../formats/faults.js';
import { NumberReader } from '../../formats/tables/numbers.js';
import { type Cell, placeOf, type Row, type Table } from '../../formats/tables/table.js';
import { type Column, columnsOf } from './columns.js';
import type { WrittenDemand } from './schema.js';

const QUANTITIES = {
  bandwidth: { parse: parseBandwidth, expected: 'bit/s, such as 2500000, 2.5G or 400 Mbps' },
  duration: { parse: parseDurationUs, expected: 'a time with its unit, such as 20ms' },
  number: { parse: (text: string) => (Number.isFinite(Number(text)) ? Number(text) : undefined), expected: 'a number' },
  percent: {
    parse: (text: string) => (/^[\d.e+-]+%?$/.test(text) ? parseFloat(text) : undefined),
    expected: 'a number',
  },
};

type Titled = Pick<Column, 'title' | 'unit'>;
type QuantityColumn = Titled & { kind: keyof typeof QUANTITIES };

const holdsQuantities = (column?: Column): column is Column & QuantityColumn =>
  column !== undefined && column.kind in QUANTITIES;

export async function listedDemands(table: Table): Promise<Iterable<WrittenDemand>> {
  const columns = columnsOf(table.titles, placeOf(table, table.headerLine));
  const firstTitled = columns.findIndex(Boolean);
  const numbers = new NumberReader();
  await forEachInTurns(table.rows, ({ cells }) =>
    cells.forEach((cell, at) => holdsQuantities(columns[at]) && numbers.learnFrom(cell)),
  );

  function demandIn({ line, cells }: Row): WrittenDemand {
    const place = placeOf(table, line);
    const demand: Record<string, unknown> = {};
    let hasUnit = false;
    // Untitled columns in front are a margin or row numbers. Elsewhere they mean that a value was split.
    for (let at = firstTitled; at < cells.length; at++) {
      const [cell, column] = [cells[at]!, columns[at]];
      if (cell === '' || column?.path.length === 0) continue;
      if (!column) {
        const remedy = table.separator
          ? `put quotes round a value that holds "${table.separator}"`
          : 'title it "comment" to have it ignored';
        throw faultAt(place, `${quoted(cell)} is under no column; ${remedy}`);
      }
      const quantity = holdsQuantities(column) ? quantityIn(cell, column, numbers, place) : undefined;
      if (column.kind === 'bandwidth') hasUnit = quantity!.hasUnit;
      const value = quantity?.value ?? wordsIn(String(cell), column);
      const [field, inner] = column.path as [string, string?];
      demand[field] = inner === undefined ? value : { ...(demand[field] as object), [inner]: value };
    }
    return { place, demand, hasUnit };
  }

  function* demands(): Iterable<WrittenDemand> {
    for (const row of table.rows) yield demandIn(row);
  }
  return demands();
}

export function bandwidthIn(
  cell: Cell,
  column: Titled,
  numbers: NumberReader,
  place: string,
): { value: number; hasUnit: boolean } {
  return quantityIn(cell, { ...column, kind: 'bandwidth' }, numbers, place);
}

function quantityIn(cell: Cell, column: QuantityColumn, numbers: NumberReader, place: string) {
  const { parse, expected } = QUANTITIES[column.kind];
  const quantity = numbers.read(cell, `${place}: ${column.title}`);
  const unit = quantity?.unit || column.unit;
  const value = quantity && parse(quantity.number + unit);
  if (value !== undefined) return { value, hasUnit: unit !== '' };
  throw faultAt(
    place,
    `${column.title}: expected ${expected}, but found ${quoted(cell + (quantity?.unit === '' ? unit : ''))}`,
  );
}

function wordsIn(cell: string, { kind }: Column): unknown {
  if (kind === 'text') return cell;
  if (kind === 'keyword') return cell.toLowerCase();
  const words = cell.split(/[\s,;|]+/).filter(Boolean);
  return kind === 'names' ? words : words.map((word) => (/^\d+$/.test(word) ? Number(word) : word));
}
