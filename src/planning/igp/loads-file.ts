// Measured link loads in a CSV file or a workbook: a row for each direction of a link.
import { CairnError } from '../../base/errors.js';
import { forEachInTurns, mapInTurns } from '../../base/turns.js';
import { faultAt, quoted, type Warn } from '../../formats/faults.js';
import { NumberReader } from '../../formats/tables/numbers.js';
import { type Cell, placeOf } from '../../formats/tables/table.js';
import { chooseTable, DEMAND_SHEET, readTables } from '../../formats/tables/tables.js';
import { endTitles, FAR_SIDES, NEAR_SIDES, plainTitle, unitReadings } from '../../formats/tables/titles.js';
import { requireLinks, requireNode } from '../../ted/directory.js';
import type { Link } from '../../ted/model.js';
import { isRouted, type Snapshot } from '../../ted/snapshot.js';
import { bandwidthIn } from '../demands/cells.js';
import { MAX_DEMANDS } from '../demands/schema.js';
import type { MeasuredLoad } from '../requests.js';

const LOAD_SHEET = /load|utili[sz]|traffic|link/i;
const LOAD_TITLES = [
  'load',
  'traffic',
  'utilization',
  'utilisation',
  'utilized',
  'utilised',
  'utilizedbandwidth',
  'measured',
  'out',
  'tx',
  'rate',
  'bandwidth',
];
const LINK_TITLES = ['link', 'linkid', 'id', 'localaddress', 'address', 'ip'];

/** Positions in a row, or -1. Other columns are passed over, since monitoring systems export many. */
function layoutOf(titles: string[]) {
  const plain = titles.map(plainTitle);
  const find = (names: string[]): number => names.map((name) => plain.indexOf(name)).find((at) => at >= 0) ?? -1;
  const readings = titles.flatMap((title, at) =>
    [...unitReadings(title), { name: plain[at]!, unit: '', dimension: 'bandwidth' }]
      .filter(({ dimension }) => dimension === 'bandwidth' || dimension === 'percent')
      .map(({ name, unit, dimension }) => ({ at, title, name, unit: dimension === 'percent' ? '%' : unit })),
  );
  const load = [...LOAD_TITLES, ''].flatMap((wanted) =>
    readings.filter(({ name, unit }) => name === wanted && (name || unit)),
  )[0];
  const [link, from, to] = [find(LINK_TITLES), find(endTitles(NEAR_SIDES)), find(endTitles(FAR_SIDES))];
  return load && (link >= 0 || (from >= 0 && to >= 0)) ? { link, from, to, load } : undefined;
}

export async function readLoads(bytes: Uint8Array, snapshot: Snapshot, warn: Warn): Promise<MeasuredLoad[]> {
  const search = {
    isHeader: (titles: string[]) => layoutOf(titles) !== undefined,
    maxRows: MAX_DEMANDS,
    noun: 'loads',
  };
  const table = chooseTable(await readTables(bytes, search, warn), LOAD_SHEET, DEMAND_SHEET, warn);
  if (!table)
    throw new CairnError('invalid-file', 'there is no header row; begin the table with "link,load" or "from,to,load"');
  const layout = layoutOf(table.titles)!;
  const rows = table.rows.filter(({ cells }) => (cells[layout.load.at] ?? '') !== '');
  if (rows.length === 0) throw new CairnError('invalid-file', 'there are no loads in the file');
  if (rows.length < table.rows.length)
    warn(`${table.rows.length - rows.length} of the rows have no load, and count as not measured`);

  const numbers = new NumberReader();
  await forEachInTurns(rows, ({ cells }) => numbers.learnFrom(cells[layout.load.at]!));
  const byEnds = new Map<string, Link[]>();
  await forEachInTurns(layout.from < 0 ? [] : snapshot.links, (link) => {
    const ends = `${link.from} ${link.to}`;
    if (isRouted(link) && !byEnds.get(ends)?.push(link)) byEnds.set(ends, [link]);
  });

  function linkIn(cells: Cell[], place: string): Link {
    const [named, from, to] = [layout.link, layout.from, layout.to].map((at) => String(cells[at] ?? '')) as [
      string,
      string,
      string,
    ];
    if (named !== '' || layout.from < 0) return requireLinks(snapshot, named, place)[0]!;
    const links = byEnds.get(`${requireNode(snapshot, from, place).id} ${requireNode(snapshot, to, place).id}`) ?? [];
    if (links.length === 1) return links[0]!;
    const remedy = links.length > 1 ? '; name each by its id or address, in a column "link"' : '';
    throw faultAt(place, `${links.length} links lead from ${quoted(from)} to ${quoted(to)}${remedy}`);
  }

  function bitsIn(cell: Cell, { maxBandwidth }: Link, place: string): number {
    const { title, unit } = layout.load;
    const quantity = numbers.read(cell, `${place}: ${title}`);
    if (!quantity || (quantity.unit || unit) !== '%') {
      if (quantity?.unit === '' && unit === '' && /^utili[sz]ation$/.test(layout.load.name)) {
        throw faultAt(
          place,
          `${title}: ${quoted(cell)} could be a percentage or bit/s; give a unit, as in "${title} (%)"`,
        );
      }
      return bandwidthIn(cell, layout.load, numbers, place).value;
    }
    if (Number(quantity.number) < 0) throw faultAt(place, `${title}: a load cannot be negative`);
    if (maxBandwidth === undefined)
      throw faultAt(place, "a percentage needs the link's maximum bandwidth, which is not known");
    return (Number(quantity.number) / 100) * maxBandwidth;
  }

  const places = new Map<string, string>();
  return mapInTurns(rows, ({ line, cells }) => {
    const place = placeOf(table, line);
    const link = linkIn(cells, place);
    if (places.has(link.id)) throw faultAt(place, `this link has a load already, in ${places.get(link.id)}`);
    places.set(link.id, place);
    return { link: link.id, bandwidth: bitsIn(cells[layout.load.at]!, link, place) };
  });
}
