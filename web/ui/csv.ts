type Cell = string | number | undefined;

/** A spreadsheet runs text that starts like a formula, even in quotes; an apostrophe keeps it text. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return `${cell ?? ''}`;
  const text = cell.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, ' ');
  return `"${(/^\s*[=+\-@]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

export function downloadCsv(fileName: string, rows: Cell[][]): void {
  // Excel needs the byte-order mark to read UTF-8.
  const text = `\ufeff${rows.map((row) => row.map(cellText).join(',')).join('\r\n')}\r\n`;
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
