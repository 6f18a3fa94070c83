// Loading a file, whose format is told by its content and never by its name. A capture streams through the protocols'
// consumers. Anything else is read whole, by the first row of readers.ts that recognises it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getSystemErrorMap } from 'node:util';
import { CairnError, messageOf } from '../../base/errors.js';
import { type Log, silentLog } from '../../base/log.js';
import type { Sources, SourceStatus } from '../../base/sources.js';
import { readContent } from './content.js';
import type { FeedOpener } from '../../ted/facts.js';
import { Follower } from './follower.js';
import { type FileInput, isUnzipError, nameOf, openInput } from './input.js';
import { readByContent } from './readers.js';
import { captureFormat, type CaptureOptions, CaptureReader } from '../../wire/capture/reader.js';
import { FileReport } from '../../wire/capture/report.js';

export const MAX_UNZIPPED_BYTES = 2 * 2 ** 30;
const MAX_CONTENT_BYTES = 256 * 2 ** 20;

export interface LoadOptions extends CaptureOptions {
  /** Where a file that is no capture goes. The consumers have their own way to the TED. */
  ted: FeedOpener;
  sources?: Sources;
  log?: Log;
  maxUnzippedBytes?: number;
  /** The input is a live pipe: publish as packets come. */
  follow?: boolean;
  /** Another file comes next, so what needs them all can wait. */
  isFollowedByFile?: boolean;
}

/** By the consumers that a run's files share: the steps that wait for its last file. */
const waitingSteps = new WeakMap<object, Set<() => void>>();

/** Reads to the end, and says what the file held. What cannot be read at all is refused with a CairnError. */
export async function loadFile(
  input: FileInput,
  options: LoadOptions,
): Promise<Omit<SourceStatus, 'id'> & { summary?: string }> {
  const { log = silentLog, maxUnzippedBytes = MAX_UNZIPPED_BYTES } = options;
  const name = nameOf(input);
  const report = new FileReport(name, log);
  options.sources?.add(report);
  if (options.follow) report.setState('starting', 'no LSA or LSP has come down the pipe yet');
  const waiting = waitingSteps.get(options.consumers) ?? new Set();
  waitingSteps.set(options.consumers, waiting);
  try {
    const opened = await openInput(input, maxUnzippedBytes);
    const format = captureFormat(opened.head);
    if (format) {
      const reader = new CaptureReader(format, report, options);
      await readCapture(opened.chunks, reader, options.follow ? new Follower(reader, report) : undefined);
    } else {
      const file = await readContent(opened, name, Math.min(MAX_CONTENT_BYTES, maxUnzippedBytes));
      const afterLastFile = (step: () => void): void => void waiting.add(step);
      await readByContent(file, { ted: options.ted, consumers: options.consumers, report, afterLastFile });
    }
    if (!options.isFollowedByFile) for (const step of waiting) if (waiting.delete(step)) step();
  } catch (cause) {
    const error = asRefusal(cause, name);
    report.setState('down', messageOf(error));
    throw error;
  }
  report.setState('ready');
  log.info(report.counters, `loaded ${name} (${report.summary ?? report.format ?? 'capture'})`);
  return { ...report.status(), summary: report.summary };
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
