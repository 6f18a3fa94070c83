// A table of links, a table of routers, or a workbook with a sheet of each.
import { CairnError } from '../../../base/errors.js';
import { faultAt, listed, quoted, type Warn } from '../../../formats/faults.js';
import { Graph, type GraphEdge, type GraphRecord } from '../../../formats/graphs/graph.js';
import { findHeader } from '../../../formats/tables/csv.js';
import { NumberReader } from '../../../formats/tables/numbers.js';
import { placeOf, type Table, type TableSearch } from '../../../formats/tables/table.js';
import { chooseTable, DEMAND_SHEET, LINK_SHEET, readTables } from '../../../formats/tables/tables.js';
import { isRowOfValues } from '../../../formats/tables/titles.js';
import { END_TITLES, findColumns, LINK_TITLES, NODE_TITLES } from './attributes.js';
import { documentOf, type Reading } from './graph.js';
import { asWritten } from './values.js';

const MAX_ROWS = 500_000;
const ROUTER_SHEET = /router|node|device|site/i;
const ROUTER_TITLES = { ...NODE_TITLES, id: [['id', 'nodeid']] as [string[]] };
const ALL_LINK_TITLES = { ...END_TITLES, ...LINK_TITLES };
const QUANTITIES = [
  'igpMetric',
  'reverseMetric',
  'teMetric',
  'maxBandwidth',
  'reservableBandwidth',
  'unreservedBandwidth',
  'utilizedBandwidth',
  'delayUs',
  'jitterUs',
  'distance',
  'lossPercent',
  'latitude',
  'longitude',
];

function isOfLinks(titles: string[]): boolean {
  const { from, to } = findColumns(END_TITLES, titles);
  return from !== undefined && to !== undefined && !isRowOfValues(titles);
}

function isOfRouters(titles: string[]): boolean {
  const { id, name, address, latitude, x } = findColumns(ROUTER_TITLES, titles);
  return !isOfLinks(titles) && (id ?? name) !== undefined && (address ?? latitude ?? x ?? (id && name)) !== undefined;
}

const SEARCH: TableSearch = {
  isHeader: (titles) => isOfLinks(titles) || isOfRouters(titles),
  maxRows: MAX_ROWS,
  noun: 'rows',
};

export const looksLikeLinkList = (sample: string): boolean => findHeader(sample, SEARCH) !== undefined;

export async function readLinkList(bytes: Uint8Array, warn: Warn): Promise<Reading> {
  const tables = await readTables(bytes, SEARCH, warn);
  const links = chooseTable(
    tables.filter(({ titles }) => isOfLinks(titles)),
    LINK_SHEET,
    DEMAND_SHEET,
    warn,
  );
  const routers = chooseTable(
    tables.filter(({ titles }) => isOfRouters(titles)),
    ROUTER_SHEET,
    LINK_SHEET,
    warn,
  );
  if (!links && (!routers || routers.sheet !== undefined)) {
    throw new CairnError(
      'invalid-file',
      'no sheet has a header that names both ends of a link, such as "source" and "destination"',
    );
  }
  const numbers = new NumberReader();
  const graph = new Graph();
  const directory = new Directory(graph);
  if (routers) directory.addListed(routers, recordsOf(routers, ROUTER_TITLES, numbers));
  if (links) addEdges(links, recordsOf(links, ALL_LINK_TITLES, numbers), directory, graph, warn);
  if (routers && directory.unlisted.length > 0)
    warn(`not in the sheet "${routers.sheet}": ${listed(directory.unlisted)}`);
  const format = `${(links ?? routers)!.sheet === undefined ? 'CSV' : 'XLSX'} ${links ? 'link' : 'router'} list`;
  return { format, document: documentOf(graph, numbers, warn) };
}

function recordsOf(table: Table, vocabulary: Parameters<typeof findColumns>[0], numbers: NumberReader): GraphRecord[] {
  const { titles, rows, separator } = table;
  const header = placeOf(table, table.headerLine);
  if (rows.length === 0) throw faultAt(header, 'there are no rows below this header');
  const columns = findColumns(vocabulary, titles, header);
  const quantities = new Set(QUANTITIES.map((field) => columns[field]?.title));
  const firstTitled = titles.findIndex(Boolean);
  return rows.map(({ line, cells }) => {
    const place = placeOf(table, line);
    const entries = cells.flatMap((cell, at): [string, unknown][] => {
      const title = titles[at];
      if (quantities.has(title)) numbers.learnFrom(cell);
      // Untitled columns in front are a margin or row numbers. Elsewhere in a CSV file they mean that a value was split.
      if (title || cell === '' || at < firstTitled || !separator) return title ? [[title, cell]] : [];
      throw faultAt(place, `${quoted(cell)} is under no column; put quotes round a value that holds "${separator}"`);
    });
    return { place, attributes: Object.fromEntries(entries) };
  });
}

/** Routers by what a table calls them, in any letter case. */
class Directory {
  readonly unlisted: string[] = [];
  private readonly ids = new Map<string, string>();

  constructor(private readonly graph: Graph) {}

  addListed({ titles }: Table, records: GraphRecord[]): void {
    const columns = findColumns(ROUTER_TITLES, titles);
    for (const { place, attributes } of records) {
      const [id, name, address] = [columns.id, columns.name, columns.address].map((column) =>
        asWritten(attributes[column?.title ?? '']),
      );
      if (columns.id) delete attributes[columns.id.title];
      this.graph.addNode({ place, id: id || name, attributes });
      for (const alias of [id || name, name, address?.replace(/\/\d+$/, '')]) {
        if (alias && !this.ids.has(alias.toLowerCase())) this.ids.set(alias.toLowerCase(), (id || name)!);
      }
    }
  }

  idOf(written: string, place: string): string {
    const known = this.ids.get(written.toLowerCase());
    if (known !== undefined) return known;
    this.graph.addNode({ place, id: written, attributes: {} });
    this.ids.set(written.toLowerCase(), written);
    this.unlisted.push(written);
    return written;
  }
}

function addEdges({ titles }: Table, records: GraphRecord[], directory: Directory, graph: Graph, warn: Warn): void {
  const { from, to, direction, oneWay, bothWays } = findColumns(ALL_LINK_TITLES, titles);
  for (const { place, attributes } of records) {
    const { [from!.title]: near = '', [to!.title]: far = '', ...rest } = attributes;
    if (near === '' || far === '') throw faultAt(place, `${(near === '' ? from : to)!.title}: a router is needed here`);
    const [source, target] = [near, far].map((end) => directory.idOf(String(end), place));
    graph.addEdge({ place, source, target, directed: false, attributes: rest });
  }
  if (!(direction ?? oneWay ?? bothWays)) inferDirections(graph.edges, warn);
}

/** A table in which every row has its mirror image lists directions, and not circuits. */
function inferDirections(edges: GraphEdge[], warn: Warn): void {
  const counts = new Map<string, number>();
  const countOf = (source: string, target: string): number => counts.get(`${source}\n${target}`) ?? 0;
  for (const { source, target } of edges) counts.set(`${source}\n${target}`, countOf(source, target) + 1);
  const mirrored = edges.find(({ source, target }) => source !== target && countOf(target, source) > 0);
  if (!mirrored) return;
  const remedy = 'A column "direction" with "one-way" or "both" settles it';
  if (edges.every(({ source, target }) => countOf(source, target) === countOf(target, source))) {
    for (const edge of edges) edge.directed = true;
    warn(`every row has one for the way back, so each is read as one direction. ${remedy}`);
  } else {
    const { place, source, target } = mirrored;
    warn(`${place}: ${source} to ${target} is also listed the other way round; read as parallel links. ${remedy}`);
  }
}
