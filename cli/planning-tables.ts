// How plans and simulations are shown to people. Long lists are cut short; --json has all.
import { type CairnClient, type Schemas, unwrap } from '../api/client/index.js';
import { formatBandwidth } from '../src/base/units.js';
import { allPages } from './connect.js';
import { print, printTable } from './output.js';

const MOST_ROWS = 15;

type Cell = string | number | undefined;
type Flow = { name?: string; from: string; to: string; bandwidth: number };

export const FLOW_HEADER = ['NAME', 'FROM', 'TO', 'BANDWIDTH'];

export const percent = (value: number | undefined): string => (value === undefined ? '-' : `${value.toFixed(2)} %`);

export function printSection<T>(title: string, header: string[], items: T[], toRow: (item: T) => Cell[]): void {
  if (items.length === 0) return;
  print();
  print(items.length > MOST_ROWS ? `${title} (${MOST_ROWS} of ${items.length}; --json has all)` : title);
  printTable(header, items.slice(0, MOST_ROWS).map(toRow));
}

export function printLoads(title: string, links: Schemas['LinkLoad'][]): void {
  printSection(title, ['LINK', 'ID', 'BEFORE', 'AFTER'], links, ({ label, id, beforePercent, afterPercent }) => [
    label,
    id,
    percent(beforePercent),
    percent(afterPercent),
  ]);
}

export interface Names {
  node: (id: string) => string;
  flow: (flow: Flow) => Cell[];
  /** The nodes along these links. */
  path: (links: string[]) => string;
}

export async function readNames(client: CairnClient, at?: string): Promise<Names> {
  const nodes = await allPages((page) => unwrap(client.GET('/v1/nodes', { params: { query: { ...page, at } } })));
  const links = await allPages((page) =>
    unwrap(client.GET('/v1/links', { params: { query: { ...page, at, state: 'all' } } })),
  );
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  const ends = new Map(links.map(({ id, from, to }) => [id, [from, to]]));
  const node = (id: string): string => names.get(id) ?? id;
  return {
    node,
    flow: ({ name, from, to, bandwidth }) => [name, node(from), node(to), formatBandwidth(bandwidth)],
    path: (ids) => [...new Set(ids.flatMap((id) => ends.get(id) ?? id))].map(node).join(' > '),
  };
}
