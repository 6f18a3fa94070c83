// The usable topology for graph tools. These are written piece by piece, which the libraries' writers cannot do.
import type { Link, Node, Topology } from '../ted/model.js';
import { jsonPieces, LazyList } from './json.js';
import { printableOnly } from './text.js';

type Columns<T> = Record<
  string,
  [type: 'string' | 'double' | 'boolean', read: (record: T) => string | number | boolean | undefined]
>;

const NODE_COLUMNS: Columns<Node> = {
  kind: ['string', (node) => node.kind],
  reachable: ['boolean', (node) => node.reachable],
  latitude: ['double', (node) => node.position?.latitude],
  longitude: ['double', (node) => node.position?.longitude],
};

const LINK_NUMBERS = [
  'igpMetric',
  'teMetric',
  'maxBandwidth',
  'reservableBandwidth',
  'utilizedBandwidth',
  'delayUs',
  'jitterUs',
  'lossPercent',
] as const;

const LINK_COLUMNS: Columns<Link> = {
  localAddress: ['string', (link) => link.localAddress],
  remoteAddress: ['string', (link) => link.remoteAddress],
  area: ['string', (link) => link.area],
  ...(Object.fromEntries(LINK_NUMBERS.map((name) => [name, ['double', (link: Link) => link[name]]])) as Columns<Link>),
  unreservedBandwidth: ['string', (link) => link.unreservedBandwidth?.join(' ')],
  adminGroups: ['string', (link) => link.adminGroups?.join(' ') || undefined],
  srlgs: ['string', (link) => link.srlgs?.join(' ') || undefined],
};

function cellsOf<T>(record: T, columns: Columns<T>): [name: string, value: string][] {
  return Object.entries(columns).flatMap(([name, [, read]]) => {
    const value = read(record);
    return value === undefined ? [] : [[name, String(value)]];
  });
}

/** What graphology's `Graph.from` reads. */
export function writeGraphology({ version, stale, nodes, links }: Topology): Iterable<string> {
  return jsonPieces({
    options: { type: 'directed', multi: true, allowSelfLoops: true },
    attributes: { version, stale },
    nodes: new LazyList(nodes, ({ id, ...attributes }) => ({ key: id, attributes })),
    edges: new LazyList(links, ({ id, from, to, ...attributes }) => ({
      key: id,
      source: from,
      target: to,
      attributes,
    })),
  });
}

const xml = (text: string): string =>
  `"${printableOnly(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

export function* writeGexf({ nodes, links }: Topology): Iterable<string> {
  const declare = (kind: string, columns: Columns<never>): string => {
    const lines = Object.entries(columns).map(
      ([name, [type]]) => `<attribute id="${name}" title="${name}" type="${type}"/>\n`,
    );
    return `<attributes class="${kind}">\n${lines.join('')}</attributes>\n`;
  };
  const values = (cells: [string, string][]): string =>
    `<attvalues>${cells.map(([name, value]) => `<attvalue for="${name}" value=${xml(value)}/>`).join('')}</attvalues>`;

  yield '<?xml version="1.0" encoding="UTF-8"?>\n<gexf xmlns="http://gexf.net/1.3" version="1.3">\n';
  yield `<graph defaultedgetype="directed">\n${declare('node', NODE_COLUMNS)}${declare('edge', LINK_COLUMNS)}<nodes>\n`;
  for (const node of nodes) {
    yield `<node id=${xml(node.id)} label=${xml(node.name ?? node.id)}>${values(cellsOf(node, NODE_COLUMNS))}</node>\n`;
  }
  yield '</nodes>\n<edges>\n';
  for (const link of links) {
    yield `<edge id=${xml(link.id)} source=${xml(link.from)} target=${xml(link.to)}>${values(cellsOf(link, LINK_COLUMNS))}</edge>\n`;
  }
  yield '</edges>\n</graph>\n</gexf>\n';
}

const dot = (text: string): string => `"${printableOnly(text).replace(/["\\]/g, '\\$&')}"`;

export function* writeDot({ nodes, links }: Topology): Iterable<string> {
  const list = (cells: [string, string][]): string => cells.map(([name, value]) => `${name}=${dot(value)}`).join(', ');
  yield 'digraph cairn {\n';
  for (const node of nodes) {
    // Graphviz reads entities in a label.
    const label = (node.name ?? node.id).replaceAll('&', '&amp;');
    const shape = node.kind === 'network' ? 'box' : 'ellipse';
    yield `  ${dot(node.id)} [${list([['label', label], ['shape', shape], ...cellsOf(node, NODE_COLUMNS)])}];\n`;
  }
  for (const link of links) {
    yield `  ${dot(link.from)} -> ${dot(link.to)} [${list([['id', link.id], ...cellsOf(link, LINK_COLUMNS)])}];\n`;
  }
  yield '}\n';
}
