// Tables for people, JSON for programs.
import { createRequire } from 'node:module';

export const EXIT = { done: 0, noPath: 1, faultsFound: 1, badInput: 2, undecided: 3, crashed: 70 } as const;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Escapes what could steer a terminal or forge a line, since names come from routers. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escaped);
}

/** The same value, with those of the characters escaped that JSON leaves as they are. */
export function printableJson(json: string): string {
  return json.replace(/[\x7f-\x9f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escaped);
}

export function warn(message: string): void {
  process.stderr.write(`cairn: ${printable(message)}\n`);
}

let stringWidth: typeof import('string-width').default | undefined;

/** In a terminal's columns. The tables of wide characters take time to load, and most names need none. */
function widthOf(text = ''): number {
  if (/^[ -~µ]*$/.test(text)) return text.length;
  stringWidth ??= (createRequire(import.meta.url)('string-width') as typeof import('string-width')).default;
  return stringWidth(text);
}

export function print(line = ''): void {
  process.stdout.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${printableJson(JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined))}\n`);
}

/** Aligned columns; an absent value shows as "-". */
export function printTable(header: string[], rows: (string | number | undefined)[][]): void {
  const lines = [header, ...rows].map((row) => row.map((cell) => printable(String(cell ?? '-'))));
  const widths = header.map((_, column) => lines.reduce((most, row) => Math.max(most, widthOf(row[column])), 0));
  const align = (row: string[]): string =>
    row.map((cell, column) => cell + ' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)))).join('  ');
  process.stdout.write(lines.map((row) => `${align(row).trimEnd()}\n`).join(''));
}

/** "1 router", "6 routers". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
