// Every format other than captures. A reader's code is imported only once a file needs it, to keep start-up short.
import { CairnError } from '../../base/errors.js';
import type { FeedOpener } from '../../ted/facts.js';
import type { CaptureConsumer } from '../../wire/capture/consumer.js';
import type { FileReport } from '../../wire/capture/report.js';
import type { FileContent } from './content.js';
import { feedDocument } from './document.js';

export interface ReadTarget {
  ted: FeedOpener;
  /** The same for all the files that go into one TED. */
  consumers: readonly CaptureConsumer[];
  report: FileReport;
}

interface Reader {
  recognises(file: FileContent): boolean | Promise<boolean>;
  /** What cannot be read at all is refused with `file.refuse`; the rest is said in the report. */
  read(file: FileContent, target: ReadTarget): void | Promise<void>;
}

const startsLike = (pattern: RegExp) => (file: FileContent) => pattern.test(file.sample);

function readDocument(file: FileContent, { ted, report }: ReadTarget): void {
  Object.assign(report.counters, feedDocument(ted, file.bytes, file.name));
}

/** The first that recognises a file reads it, so the formats with the surest signs come first. */
const READERS: Reader[] = [
  { recognises: startsLike(/^\s*\{\s*"(version|stale|nodes|links|inactiveLinks)"/), read: readDocument },
  // Any other JSON object learns what a document lacks.
  { recognises: startsLike(/^\s*(\{|$)/), read: readDocument },
];

export async function readByContent(file: FileContent, target: ReadTarget): Promise<void> {
  for (const reader of READERS) {
    if (await reader.recognises(file)) return reader.read(file, target);
  }
  throw new CairnError(
    'invalid-file',
    `${file.name} is neither a capture (pcap or pcapng) nor a topology document (a JSON object with nodes and links)`,
  );
}
