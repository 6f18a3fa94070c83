// Other programs' files: tables/ finds the tables in CSV and XLSX, and graphs/ parses graph and research formats. They
// give rows and attributes as the file has them. What those mean is for feeds/files and planning/demands to say.
import { CairnError } from '../base/errors.js';

/** Tells the user what was assumed or left out. */
export type Warn = (message: string) => void;

/** `place` is a line number, or words such as `sheet "Links", row 4`. */
export function faultAt(place: number | string, message: string): CairnError {
  return new CairnError('invalid-file', `${typeof place === 'number' ? `line ${place}` : place}: ${message}`);
}

export function overLimit(what: string, limit: number): CairnError {
  return new CairnError('too-large', `there are more than ${limit} ${what}`);
}

export function quoted(cell: string | number): string {
  const text = String(cell);
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** The first few, in quotes. */
export function listed(names: string[], most = 8): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).map(quoted).join(', ') + rest;
}
