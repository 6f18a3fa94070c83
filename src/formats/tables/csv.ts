// Finds the table in a CSV file: its header, its separator and its rows.
import { pipeline } from 'node:stream/promises';
import { CsvError, type Info, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { textChunks } from '../decode.js';
import { faultAt, overLimit, type Warn } from '../faults.js';
import { isFiller, MAX_CELLS, MAX_LINES_ABOVE_HEADER, type Row, type Table, type TableSearch, tidy } from './table.js';

const SEPARATORS = [',', ';', '\t', '|'];
const MAX_ROW_CHARACTERS = 16_384;
const HEAD_CHARACTERS = 64 << 10;
const TOO_LONG = `the row is over ${MAX_ROW_CHARACTERS} characters; is a quote left open?`;

export async function readCsv(bytes: Uint8Array, search: TableSearch, warn: Warn): Promise<Table | undefined> {
  const chunks = textChunks(bytes, warn);
  let head = '';
  for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
    head += next.value;
    if (head.length >= HEAD_CHARACTERS) break;
  }
  const header = findHeader(head, search);
  if (!header) return undefined;
  const { headerLine, titles, separator } = header;

  const rows: Row[] = [];
  let [line, cellCount, charactersSinceRow] = [headerLine + 1, 0, 0];
  // Rows are taken here, and not from the stream, which drops those that it holds when a later one is malformed.
  const take = (record: string[], { lines: linesRead }: Info): null => {
    const cells = record.map(tidy);
    if (!isFiller(cells, titles)) rows.push({ line, cells });
    if (rows.length > search.maxRows) throw overLimit(search.noun, search.maxRows);
    if ((cellCount += cells.length) > MAX_CELLS) throw overLimit('cells', MAX_CELLS);
    [line, charactersSinceRow] = [headerLine + linesRead + 1, 0];
    return null;
  };
  async function* body(): AsyncGenerator<string> {
    yield head.slice(head.split('\n', headerLine).join('\n').length + 1);
    for await (const chunk of chunks) {
      // The parser's own limit does not count separators.
      if ((charactersSinceRow += chunk.length) > 16 * MAX_ROW_CHARACTERS) throw faultAt(line, TOO_LONG);
      yield chunk;
    }
  }
  try {
    await pipeline(body, parse({ ...dialect(separator), on_record: take }).resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw faultAt(line, error.code === 'CSV_MAX_RECORD_SIZE' ? TOO_LONG : 'a quote is left open, or text follows it');
  }
  return { ...header, rows };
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

/** `head` is the start of the text. */
export function findHeader(
  head: string,
  search: TableSearch,
): (Omit<Table, 'rows'> & { separator: string }) | undefined {
  const lines = head.split('\n', 2 * MAX_LINES_ABOVE_HEADER);
  for (const [index, text] of lines.slice(0, MAX_LINES_ABOVE_HEADER + 1).entries()) {
    for (const separator of SEPARATORS.filter((candidate) => text.includes(candidate))) {
      const titles = cellsOf(text, separator);
      const below = lines.find((other, at) => at > index && /[\p{L}\d]/u.test(other)) ?? '';
      if (!search.isHeader(titles, cellsOf(below, separator), index + 1)) continue;
      return { caption: lines.slice(0, index).join('\n'), headerLine: index + 1, separator, titles };
    }
  }
  return undefined;
}

function cellsOf(line: string, separator: string): string[] {
  try {
    return line.length > MAX_ROW_CHARACTERS ? [] : (parseAtOnce(line, dialect(separator))[0] ?? []).map(tidy);
  } catch {
    return [];
  }
}
