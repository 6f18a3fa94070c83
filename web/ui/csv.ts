import { type Cell, csvOf } from '../../api/client/reports/report.js';

export function downloadCsv(fileName: string, rows: Cell[][]): void {
  // Excel needs the byte-order mark to read UTF-8.
  const text = `\ufeff${csvOf(rows)}`;
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
