import { isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import { CairnError, messageOf } from '../base/errors.js';
import { detectEncoding } from '../base/text.js';
import { faultAt, type Warn } from './faults.js';

const CHUNK_BYTES = 32 << 10;
const JUDGED_BYTES = 256 << 10;
const MAX_LINE_CHARACTERS = 1 << 20;

/**
 * A file's text, a chunk at a time and with "\n" for every line ending. What is neither UTF-8 nor UTF-16, and declares
 * nothing, is taken for Windows-1252, which is what spreadsheets save in the West.
 */
export async function* textChunks(bytes: Uint8Array, warn: Warn, declared?: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encodingOf(bytes, warn, declared));
  let endedInReturn = false;
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    if (start > 0) await setImmediate();
    // Without `stream`, Node 20 also reads Windows-1252 as Latin-1.
    const text = decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true });
    yield (endedInReturn ? text.replace(/^\n/, '') : text).replace(/\r\n?/g, '\n');
    endedInReturn = text.endsWith('\r');
  }
  yield decoder.decode();
}

function encodingOf(bytes: Uint8Array, warn: Warn, declared?: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-32') throw new CairnError('invalid-file', 'this is UTF-32; save it as UTF-8');
  if (encoding !== 'utf-8' || isUtf8(bytes)) return encoding;
  if (declared && !/^utf/i.test(declared)) {
    try {
      return new TextDecoder(declared).encoding;
    } catch {
      throw new CairnError('invalid-file', `its encoding, ${declared}, is not known; save it as UTF-8`);
    }
  }
  refuseUnlessWestern(Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, JUDGED_BYTES)));
  warn('not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8');
  return 'windows-1252';
}

/** Western text has its accents one or two at a time, and they hardly ever make valid UTF-8. */
function refuseUnlessWestern(start: Buffer): void {
  const lineAt = (text: string, at: number): number => text.slice(0, at).split(/\r\n?|\n/).length;
  const [asUtf8, asBytes] = [start.toString(), start.toString('latin1')];
  const run = asBytes.search(/[\x80-\xff]{4}/);
  const firstInvalid = asUtf8.indexOf('\ufffd');
  const isMostlyUtf8 = asUtf8.replace(/[\0-\x7f\ufffd]+/g, '').length >= Math.max(1, asUtf8.split('\ufffd').length - 1);
  if (!isMostlyUtf8 && run < 0) return;
  const place = !isMostlyUtf8 ? lineAt(asBytes, run) : firstInvalid < 0 ? 'a later line' : lineAt(asUtf8, firstInvalid);
  throw faultAt(place, 'neither UTF-8 nor Windows-1252, perhaps another code page or a mix; save it as UTF-8');
}

export async function wholeText(bytes: Uint8Array, warn: Warn): Promise<string> {
  let text = '';
  for await (const chunk of textChunks(bytes, warn)) text += chunk;
  return text;
}

export function parseJsonText(text: string, reviver?: (name: string, value: unknown) => unknown): unknown {
  try {
    return JSON.parse(text, reviver);
  } catch (error) {
    throw new CairnError('invalid-file', `not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
}

/** Visits each line that is not blank, trimmed, with its number. */
export async function forEachLine(
  bytes: Uint8Array,
  warn: Warn,
  visit: (text: string, line: number) => void,
): Promise<void> {
  let [rest, line] = ['', 0];
  const take = (text: string): void => {
    line++;
    if (text.trim() !== '') visit(text.trim(), line);
  };
  for await (const chunk of textChunks(bytes, warn)) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop()!;
    lines.forEach(take);
    if (rest.length > MAX_LINE_CHARACTERS) throw new CairnError('too-large', `line ${line + 1} is over 1 MiB`);
  }
  take(rest);
}
