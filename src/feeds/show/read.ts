// Router output as a source: what "show" commands print of a link-state or TE database, pasted or logged.
//
//   text/      one reader for labelled, nested text; JSON is put into the same words
//   ospf/, isis/, te/   a table of labels for each dialect, a cursor that collects what they say, and a database
//
// OSPF and IS-IS output becomes the LSAs and LSPs that the wire gives, so the protocols' own code makes the facts. One
// file may need another (router LSAs, then opaque ones), so nothing is published until the last has been read.
import type { FeedOpener } from '../../ted/facts.js';
import type { FileReport } from '../../wire/capture/report.js';
import { leftoversOf, Tally, whyEmpty } from './account.js';
import { some, type Warn } from './commands.js';
import { DIALECTS, JSON_TABLES } from './dialects.js';
import { IsisCursor } from './isis/cursor.js';
import { PrintedIsis } from './isis/database.js';
import { OspfCursor } from './ospf/cursor.js';
import { PrintedOspf } from './ospf/database.js';
import { TeCursor } from './te/cursor.js';
import { PrintedTe } from './te/database.js';
import type { Cursor } from './text/cursor.js';
import { Reader } from './text/reader.js';

interface Pasted {
  name: string;
  lenientText(): string;
  refuse(message: string): never;
}

interface Target {
  ted: FeedOpener;
  report: FileReport;
  afterLastFile: (step: () => void) => void;
}

class Databases {
  readonly ospf: PrintedOspf;
  readonly isis: PrintedIsis;
  readonly te: PrintedTe;
  /** That of the last file, which gets what is missing from them all. */
  warn: Warn = () => {};

  constructor(ted: FeedOpener) {
    [this.ospf, this.isis, this.te] = [new PrintedOspf(ted), new PrintedIsis(ted), new PrintedTe(ted)];
  }

  readonly publish = (): void => {
    this.ospf.publish(this.te.has('ospfv2'), this.warn);
    this.isis.publish(this.te.has('isis'), this.warn);
    this.te.publish(this.warn);
  };
}

const databasesByTed = new WeakMap<FeedOpener, Databases>();

export async function readRouterOutput(file: Pasted, { ted, report, afterLastFile }: Target): Promise<void> {
  const text = file.lenientText();
  const outputs = await new Reader(text, DIALECTS, JSON_TABLES, (message) => file.refuse(message)).readAll();
  const databases = databasesByTed.get(ted) ?? new Databases(ted);
  databasesByTed.set(ted, databases);

  const warnings: string[] = [];
  const tally = new Tally(report);
  const cursors = outputs.flatMap((output) => [...output.cursors.values()]);
  for (const cursor of cursors) {
    store(cursor, databases, file.name, tally, (message) => warnings.push(message));
    for (const [message, line] of cursor.remarks) warnings.push(`line ${line}: ${message}`);
  }
  const vrfs = new Set(cursors.flatMap(vrfsOf));
  if (vrfs.size > 1)
    warnings.push(
      `it holds the VRFs ${some(vrfs)}, and routers that have one ID in several count as one; load each as a domain of its own`,
    );
  if (tally.isEmpty) file.refuse(warnings[0] ?? whyEmpty(outputs));

  const garbled = text.indexOf('\ufffd');
  if (garbled >= 0)
    warnings.push(
      `line ${text.slice(0, garbled).split('\n').length} is not UTF-8, so a name there may be garbled; save it as UTF-8`,
    );

  report.summary = tally.toString();
  databases.warn = (message) => report.warn(message, message);
  for (const message of [...warnings, ...leftoversOf(outputs, report)]) databases.warn(message);
  afterLastFile(databases.publish);
}

function vrfsOf(cursor: Cursor): string[] {
  const origins =
    cursor instanceof OspfCursor
      ? cursor.lsas.map(({ process }) => process)
      : cursor instanceof IsisCursor
        ? cursor.databases
        : [];
  return [...new Set(origins.map(({ vrf = 'default' }) => vrf))];
}

function store(cursor: Cursor, { ospf, isis, te }: Databases, fileName: string, tally: Tally, warn: Warn): void {
  const { dialect } = cursor;
  if (cursor instanceof OspfCursor) {
    for (const { body } of ospf.add(cursor.lsas, fileName, warn))
      tally.add(dialect, `${body.kind.replace(/\bte$/, 'TE')} LSA`, 'lsas');
  } else if (cursor instanceof IsisCursor) {
    for (const [systemId, name] of cursor.hostnames) isis.addHostname(systemId, name);
    tally.add('IS-IS hostnames', 'name', 'hostnames', cursor.hostnames.length);
    for (const one of cursor.databases) tally.add(dialect, `level-${one.level} LSP`, 'lsps', isis.add(one, warn));
  } else if (cursor instanceof TeCursor) {
    for (const node of cursor.nodes.filter(({ memberships }) => memberships.length > 0)) {
      te.add(node);
      tally.add(dialect, 'node', 'nodes');
      tally.add(dialect, 'link', 'links', node.links.length);
    }
  }
}
