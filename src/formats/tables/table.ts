import { stripVTControlCharacters } from 'node:util';

/** A number is one that a workbook holds as a number, so no country's way of writing it is in doubt. */
export type Cell = string | number;

export interface Row {
  line: number;
  cells: Cell[];
}

export interface Table {
  /** Of a workbook. */
  sheet?: string;
  /** Of a CSV file. */
  separator?: string;
  /** The text above the header. */
  caption: string;
  headerLine: number;
  titles: string[];
  rows: Row[];
}

export interface TableSearch {
  /** `next` is the row below. */
  isHeader(titles: string[], next: Cell[], line: number): boolean;
  maxRows: number;
  /** What the rows are: "demands". */
  noun: string;
}

export const MAX_LINES_ABOVE_HEADER = 50;
export const MAX_CELLS = 4_000_000;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

export function placeOf({ sheet }: Pick<Table, 'sheet'>, line: number): string {
  return sheet === undefined ? `line ${line}` : `sheet "${sheet}", row ${line}`;
}

/** Drops the invisible characters that pasting brings along, and spells each accent in one way. */
export function tidy(cell: string): string {
  if (/^[!-~]*$/.test(cell)) return cell;
  return stripVTControlCharacters(cell)
    .replace(/[\u200b\u200e\u200f\ufeff]|\p{Cc}(?<!\s)/gu, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .normalize();
}

/** An empty row, a comment, a ruled line, a sum, or the header again where files were joined. */
export function isFiller(cells: Cell[], titles: string[]): boolean {
  const filled = cells.filter((cell) => cell !== '').map(String);
  if (filled.length <= 1) return /^(#|```|$)/.test(filled[0] ?? '');
  if (/^(grand )?total:?$/i.test(filled[0]!) && cells[cells.indexOf(filled[0]!) + 1] === '') return true;
  return filled.every((cell) => /^:?-{3,}:?$/.test(cell)) || titles.every((title, at) => title === cells[at]);
}
