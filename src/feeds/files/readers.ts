// Every format other than captures. A reader's code is imported only once a file needs it, to keep start-up short.
import { CairnError } from '../../base/errors.js';
import { peekText } from '../../base/text.js';
import type { Warn } from '../../formats/faults.js';
import { GRAPH_FORMATS, showsSigns } from '../../formats/graphs/formats.js';
import { isZip } from '../../formats/tables/table.js';
import type { FeedOpener } from '../../ted/facts.js';
import type { CaptureConsumer } from '../../wire/capture/consumer.js';
import type { FileReport } from '../../wire/capture/report.js';
import type { FileContent } from './content.js';
import { feedDocument, feedParsedDocument } from './document.js';
import type { Reading } from './graphs/graph.js';

export interface ReadTarget {
  ted: FeedOpener;
  /** The same for all the files that go into one TED. */
  consumers: readonly CaptureConsumer[];
  report: FileReport;
  /** For what needs all the files: the step runs once, when the last has been read. */
  afterLastFile: (step: () => void) => void;
}

interface Reader {
  recognises(file: FileContent): boolean | Promise<boolean>;
  /** What cannot be read at all is refused with `file.refuse`; the rest is said in the report. */
  read(file: FileContent, target: ReadTarget): void | Promise<void>;
}

const startsLike = (pattern: RegExp) => (file: FileContent) => pattern.test(file.sample);

/** Says each thing once. */
function warnerOf(report: FileReport): Warn {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) report.warn(message, message);
    said.add(message);
  };
}

function readDocument(file: FileContent, { ted, report }: ReadTarget): void {
  report.format = 'topology document';
  Object.assign(report.counters, feedDocument(ted, file.bytes, file.name, warnerOf(report)));
}

/** A reader of a format that can be turned into a topology document. */
function converting(convert: (bytes: Uint8Array, warn: Warn) => Promise<Reading>): Reader['read'] {
  return async (file, { ted, report }) => {
    const warn = warnerOf(report);
    const { format, document, demands } = await convert(file.bytes, warn).catch((error: unknown) => {
      throw error instanceof CairnError ? new CairnError(error.code, `${file.name}: ${error.message}`) : error;
    });
    report.format = format;
    Object.assign(report.counters, feedParsedDocument(ted, document, file.name, warn), demands && { demands });
  };
}

const linkLists = () => import('./graphs/link-list.js');
const readLinkList = converting(async (bytes, warn) => (await linkLists()).readLinkList(bytes, warn));

/** A terminal log may have a long configuration above its first database. */
const LOG_SEARCHED_BYTES = 4 * 2 ** 20;

/** The first that recognises a file reads it, so the formats with the surest signs come first. */
const READERS: Reader[] = [
  { recognises: ({ bytes }) => isZip(bytes), read: readLinkList },
  ...GRAPH_FORMATS.map((format) => ({
    recognises: ({ sample }: FileContent) => showsSigns(format, sample),
    read: converting(async (bytes, warn) => (await import('./graphs/graph.js')).readGraph(format, bytes, warn)),
  })),
  { recognises: startsLike(/^\s*\{\s*"(version|stale|nodes|links|inactiveLinks)"/), read: readDocument },
  {
    recognises: startsLike(/^\s*\{[^]*"ietf-network:networks?"\s*:/),
    read: converting(async (bytes, warn) => (await import('./ietf-te.js')).readIetfTe(bytes, warn)),
  },
  {
    recognises: async ({ bytes }) =>
      (await import('../show/dialects.js')).isRouterOutput(peekText(bytes.subarray(0, LOG_SEARCHED_BYTES))),
    read: async (file, target) => (await import('../show/read.js')).readRouterOutput(file, target),
  },
  // Any other JSON object learns what a document lacks.
  { recognises: startsLike(/^\s*(\{|$)/), read: readDocument },
  { recognises: async ({ sample }) => (await linkLists()).looksLikeLinkList(sample), read: readLinkList },
];

export async function readByContent(file: FileContent, target: ReadTarget): Promise<void> {
  for (const reader of READERS) {
    if (await reader.recognises(file)) return reader.read(file, target);
  }
  throw new CairnError(
    'invalid-file',
    `${file.name} is neither a capture (pcap or pcapng) nor a topology document (a JSON object with nodes and links), ` +
      'nor router output, nor a graph, nor a table whose header names both ends of a link, such as "source,destination,capacity"',
  );
}
