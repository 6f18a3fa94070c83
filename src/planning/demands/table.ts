// Finds the table in a CSV file: its header, its separator and its rows.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Info, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { CairnError } from '../../base/errors.js';
import { type Column, findColumn, unknownColumn } from './columns.js';

const SEPARATORS = [',', ';', '\t', '|'];
const REQUIRED = ['from', 'to', 'bandwidth'];
const MAX_LINES_ABOVE_HEADER = 50;
const MAX_ROW_CHARACTERS = 16_384;
const CHUNK_BYTES = 1 << 15;

export interface Row {
  line: number;
  cells: string[];
}

export interface DemandTable {
  separator: string;
  /** Absent for a column without a title. */
  columns: (Column | undefined)[];
  rows: Row[];
}

export function faultAt(line: number, message: string): CairnError {
  return new CairnError('invalid-file', `line ${line}: ${message}`);
}

export async function readTable(text: string, maxRows: number): Promise<DemandTable> {
  const lines = text.split('\n', MAX_LINES_ABOVE_HEADER + 1);
  const { line: headerLine, separator, titles } = findHeader(lines);
  const columns = columnsOf(titles, headerLine);
  const body = Buffer.from(text.slice(lines.slice(0, headerLine).join('\n').length + 1));

  const rows: Row[] = [];
  let line = headerLine + 1;
  // Rows are taken here, and not from the stream, which drops those that it holds when a later one is malformed.
  const take = (record: string[], { lines: linesRead }: Info): null => {
    const cells = record.map(tidy);
    if (!isFiller(cells, titles)) rows.push({ line, cells });
    if (rows.length > maxRows) throw new CairnError('too-large', `there are more than ${maxRows} demands`);
    line = headerLine + linesRead + 1;
    return null;
  };
  try {
    await pipeline(Readable.from(chunksOf(body)), parse({ ...dialect(separator), on_record: take }).resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isTooLong = error.code === 'CSV_MAX_RECORD_SIZE';
    throw faultAt(
      line,
      isTooLong
        ? `the row is over ${MAX_ROW_CHARACTERS} characters; is a quote left open?`
        : 'a quote is left open, or text follows it',
    );
  }
  return { separator, columns, rows };
}

function dialect(delimiter: string) {
  return {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_ROW_CHARACTERS,
  };
}

/** With pauses, in which hellos and other requests get their turn. */
async function* chunksOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    if (start > 0) await setImmediate();
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

/** Drops the invisible characters that pasting brings along. */
function tidy(cell: string): string {
  return cell.replace(/[\u200b\u200e\u200f\ufeff]/g, '').trim();
}

/** An empty row, a comment, or the header again where files were joined. */
function isFiller(cells: string[], titles: string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  if (filled.length <= 1) return filled[0]?.startsWith('#') ?? true;
  return titles.every((title, at) => title === cells[at]);
}

function findHeader(lines: string[]): { line: number; separator: string; titles: string[] } {
  let nearest = { line: 0, missing: REQUIRED };
  for (const [index, text] of lines.entries()) {
    for (const separator of SEPARATORS.filter((candidate) => text.includes(candidate))) {
      const titles = cellsOf(text, separator);
      const missing = REQUIRED.filter((field) => !titles.some((title) => findColumn(title)?.path[0] === field));
      if (missing.length === 0) return { line: index + 1, separator, titles };
      if (missing.length < nearest.missing.length) nearest = { line: index + 1, missing };
    }
  }
  if (nearest.line > 0) throw faultAt(nearest.line, `the header has no column "${nearest.missing.join('" or "')}"`);
  throw new CairnError('invalid-file', 'there is no header row; begin the table with "from,to,bandwidth"');
}

function cellsOf(line: string, separator: string): string[] {
  try {
    return (parseAtOnce(line, dialect(separator))[0] ?? []).map(tidy);
  } catch {
    return [];
  }
}

/** An unknown column might hold a constraint, and no constraint is ever ignored. */
function columnsOf(titles: string[], line: number): (Column | undefined)[] {
  const titleByField = new Map<string, string>();
  return titles.map((title) => {
    if (title === '') return undefined;
    const column = findColumn(title);
    if (!column) throw faultAt(line, unknownColumn(title));
    const field = column.path.join('.');
    if (field && titleByField.has(field)) {
      throw faultAt(line, `the columns "${titleByField.get(field)}" and "${title}" mean the same`);
    }
    titleByField.set(field, title);
    return column;
  });
}
