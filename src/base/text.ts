import { CairnError } from './errors.js';

/**
 * The text of a file as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a byte-order mark, with any
 * line ending. A legacy code page cannot be told from its neighbours, so it is refused, with its line.
 */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-32') throw new CairnError('invalid-file', `${fileName} is UTF-32; save it as UTF-8`);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split(/\r\n?|\n/).length;
    throw new CairnError(
      'invalid-file',
      `${fileName}, line ${line}: not ${encoding.toUpperCase()} text, perhaps a legacy code page; save it as UTF-8`,
    );
  }
}

/** As `decodeText`, but never refuses: bytes that are no text become U+FFFD. */
export function peekText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  return new TextDecoder(encoding === 'utf-32' ? 'utf-8' : encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

export function detectEncoding([a, b, c, d]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32';
  if ((a === 0xff && b === 0xfe) || (b === 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && c === 0)) return 'utf-16be';
  return 'utf-8';
}
