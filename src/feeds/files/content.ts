// A file that is no capture, whole and in memory, in the forms that readers ask for.
import { CairnError } from '../../base/errors.js';
import { decodeText, peekText } from '../../base/text.js';
import { type OpenedInput, tooLarge } from './input.js';

const SAMPLE_BYTES = 64 * 1024;

export class FileContent {
  /** The start of the text, for telling formats apart. Bytes that are no text become U+FFFD. */
  readonly sample: string;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {
    this.sample = peekText(bytes.subarray(0, SAMPLE_BYTES));
  }

  /** UTF-8 or UTF-16, with "\n" for every line ending. Anything else is refused. */
  text(): string {
    return decodeText(this.bytes, this.name);
  }

  /** As `text`, for terminal logs: bytes that are no text become U+FFFD. */
  lenientText(): string {
    return peekText(this.bytes);
  }

  refuse(message: string): never {
    throw new CairnError('invalid-file', `${this.name}: ${message}`);
  }
}

const unpack = (kind: string): string => `${kind} file; unpack it first, since only gzip is read directly`;
const convert = (kind: string): string => `${kind} capture; convert it with "editcap -F pcapng IN OUT"`;

const UNREAD_FORMATS: [magic: string, description: string][] = [
  ['\xd0\xcf\x11\xe0', 'an XLS workbook, or one with a password; save it as XLSX with none, or as CSV'],
  ['BZh', unpack('a bzip2')],
  ['\xfd7zXZ', unpack('an xz')],
  ['\x28\xb5\x2f\xfd', unpack('a zstd')],
  ['\x04\x22\x4d\x18', unpack('an lz4')],
  ['\x1f\x8b', 'gzipped twice; unpack it once'],
  ['snoop\0', convert('a snoop')],
  ['GMBU', convert('a Network Monitor')],
  ['XCP\0', convert('a NetXray')],
];

/** What the first bytes rule out is refused before the rest is read. */
export async function readContent({ head, chunks }: OpenedInput, name: string, limit: number): Promise<FileContent> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    const problem = total === 0 ? whyUnread(head) : undefined;
    if (problem) throw new CairnError('invalid-file', `${name} is ${problem}`);
    total += chunk.length;
    if (total > limit) throw tooLarge(name, 'a file that is no capture', limit);
    parts.push(chunk);
  }
  return new FileContent(name, Buffer.concat(parts));
}

function whyUnread(head: Uint8Array): string | undefined {
  if (head.length === 0) return 'empty';
  if (head.every((byte) => byte === 0)) return 'neither a capture (pcap or pcapng) nor text: it starts with zeros';
  const start = String.fromCharCode(...head.subarray(0, 8));
  return UNREAD_FORMATS.find(([magic]) => start.startsWith(magic))?.[1];
}
