// Loading a file: a capture or a topology document, told apart by content.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { CairnError, messageOf } from '../../base/errors.js';
import { type Log, silentLog } from '../../base/log.js';
import type { Sources, SourceStatus } from '../../base/sources.js';
import { feedDocument } from './document.js';
import type { FeedOpener } from '../../ted/facts.js';
import { Follower } from './follower.js';
import { type FileInput, isUnzipError, nameOf, type OpenedInput, openInput, tooLarge } from './input.js';
import { captureFormat, type CaptureOptions, CaptureReader } from '../../wire/capture/reader.js';
import { FileReport } from '../../wire/capture/report.js';

export const MAX_UNZIPPED_BYTES = 2 * 2 ** 30;
const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;

export interface LoadOptions extends CaptureOptions {
  /** Where a document goes. The consumers have their own way to the TED. */
  ted: FeedOpener;
  sources?: Sources;
  log?: Log;
  maxUnzippedBytes?: number;
  /** The input is a live pipe: publish as packets come. */
  follow?: boolean;
}

/** Reads to the end, and says what the file held. What cannot be read at all is refused with a CairnError. */
export async function loadFile(input: FileInput, options: LoadOptions): Promise<Omit<SourceStatus, 'id'>> {
  const { log = silentLog, maxUnzippedBytes = MAX_UNZIPPED_BYTES } = options;
  const name = nameOf(input);
  const report = new FileReport(name, log);
  options.sources?.add(report);
  if (options.follow) report.setState('starting', 'no LSA or LSP has come down the pipe yet');
  try {
    const opened = await openInput(input, maxUnzippedBytes);
    const format = captureFormat(opened.head);
    if (format) {
      const reader = new CaptureReader(format, report, options);
      await readCapture(opened.chunks, reader, options.follow ? new Follower(reader, report) : undefined);
    } else {
      const bytes = await readDocument(opened, name, Math.min(MAX_DOCUMENT_BYTES, maxUnzippedBytes));
      Object.assign(report.counters, feedDocument(options.ted, bytes, name));
    }
  } catch (cause) {
    const error = asRefusal(cause, name);
    report.setState('down', messageOf(error));
    throw error;
  }
  report.setState('ready');
  log.info(report.counters, `loaded ${name}`);
  return report.status();
}

async function readCapture(
  chunks: AsyncIterable<Uint8Array>,
  reader: CaptureReader,
  follower?: Follower,
): Promise<void> {
  try {
    for await (const chunk of chunks) {
      reader.push(chunk);
      if (reader.isDamaged) break;
      follower?.noteChunk();
      await nextTurn();
    }
  } catch (error) {
    if (!isUnzipError(error)) throw error;
    reader.damaged(`gzip: ${error.message}`);
  } finally {
    follower?.stop();
  }
  reader.end();
}

function asRefusal(cause: unknown, name: string): unknown {
  if (isUnzipError(cause)) return new CairnError('invalid-file', `${name} is a damaged gzip file: ${cause.message}`);
  const [, systemMessage] = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0) ?? [];
  return systemMessage ? new CairnError('invalid-file', `cannot read ${name}: ${systemMessage}`, { cause }) : cause;
}

// A file that is no capture: a topology document, or something that deserves a better message than "not JSON".

const unpack = (kind: string): string => `${kind} file; unpack it first, since only gzip is read directly`;
const convert = (kind: string): string => `${kind} capture; convert it with "editcap -F pcapng IN OUT"`;

const OTHER_FORMATS: [magic: string, description: string][] = [
  ['PK\x03\x04', unpack('a zip')],
  ['BZh', unpack('a bzip2')],
  ['\xfd7zXZ', unpack('an xz')],
  ['\x28\xb5\x2f\xfd', unpack('a zstd')],
  ['\x04\x22\x4d\x18', unpack('an lz4')],
  ['\x1f\x8b', 'gzipped twice; unpack it once'],
  ['snoop\0', convert('a snoop')],
  ['GMBU', convert('a Network Monitor')],
  ['XCP\0', convert('a NetXray')],
];

/** Byte-order marks, white space and the zero bytes of UTF-16 may come before the brace. */
const BEFORE_THE_BRACE = new Set([0x00, 0x09, 0x0a, 0x0d, 0x20, 0xbb, 0xbf, 0xef, 0xfe, 0xff]);

export async function readDocument({ head, chunks }: OpenedInput, name: string, limit: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    const problem = total === 0 ? whyNoDocument(head) : undefined;
    if (problem) throw new CairnError('invalid-file', `${name} is ${problem}`);
    total += chunk.length;
    if (total > limit) throw tooLarge(name, 'the topology document', limit);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

function whyNoDocument(head: Uint8Array): string | undefined {
  if (head.length === 0) return 'empty';
  const first = head.find((byte) => !BEFORE_THE_BRACE.has(byte));
  const isBlankSoFar = first === undefined && head.some((byte) => byte !== 0);
  if (first === '{'.charCodeAt(0) || isBlankSoFar) return undefined;
  const start = String.fromCharCode(...head.subarray(0, 8));
  const known = OTHER_FORMATS.find(([magic]) => start.startsWith(magic));
  return (
    known?.[1] ?? 'neither a capture (pcap or pcapng) nor a topology document (a JSON object with nodes and links)'
  );
}
