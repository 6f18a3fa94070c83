// Tables for people, JSON for programs.

export const EXIT = { done: 0, noPath: 1, faultsFound: 1, badInput: 2, undecided: 3, crashed: 70 } as const;

/** Escapes what could steer a terminal or forge a line, since names come from routers. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function print(line = ''): void {
  process.stdout.write(`${printable(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, process.stdout.isTTY ? 2 : undefined)}\n`);
}

/** Aligned columns; an absent value shows as "-". */
export function printTable(header: string[], rows: (string | number | undefined)[][]): void {
  const lines = [header, ...rows].map((row) => row.map((cell) => printable(String(cell ?? '-'))));
  const widths = header.map((_, column) => lines.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const align = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ');
  process.stdout.write(lines.map((row) => `${align(row).trimEnd()}\n`).join(''));
}

/** "1 router", "6 routers". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
