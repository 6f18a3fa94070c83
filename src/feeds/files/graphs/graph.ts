// Link lists and graph formats. Each becomes a Graph, whose attributes are read by one vocabulary (attributes.ts) into a
// topology document. So all of them know the same titles, units and assumptions.
import { CairnError } from '../../../base/errors.js';
import type { Warn } from '../../../formats/faults.js';
import type { GraphFormat } from '../../../formats/graphs/formats.js';
import { Graph } from '../../../formats/graphs/graph.js';
import { NumberReader } from '../../../formats/tables/numbers.js';
import { LinkMaker, requireEnds } from './links.js';
import { nodesOf } from './nodes.js';

/** What a reader makes of a file. */
export interface Reading {
  format: string;
  document: object;
  demands?: number;
}

export async function readGraph(format: GraphFormat, bytes: Uint8Array, warn: Warn): Promise<Reading> {
  const graph = new Graph();
  await (
    await format.load()
  )(bytes, graph, warn);
  const demands = graph.demands.length || undefined;
  if (graph.nodes.length === 0) {
    const holds = demands ? 'demands and no network; give it to --demands, and the network to --load' : 'no nodes';
    throw new CairnError('invalid-file', `this ${format.name} file holds ${holds}`);
  }
  if (demands) warn(`it also holds ${demands} demands; to plan with them, give the same file to --demands`);
  const document = graph.isExport ? exportedDocument(graph) : documentOf(graph, new NumberReader('.'), warn);
  return { format: format.name, document, demands };
}

export function documentOf(graph: Graph, numbers: NumberReader, warn: Warn): object {
  const nodes = nodesOf(graph.nodes, numbers, warn);
  requireEnds(graph.edges, new Set(nodes.map(({ id }) => id)));
  const lans = new Set(nodes.filter(({ kind }) => kind === 'network').map(({ id }) => id));
  const links = new LinkMaker(graph.edges, numbers, warn).links((id) => lans.has(id));
  return { nodes, links };
}

function exportedDocument({ nodes, edges }: Graph): object {
  return {
    nodes: nodes.map(({ id, attributes }) => ({ ...attributes, id })),
    links: edges.map(({ source, target, attributes }) => ({ ...attributes, from: source, to: target })),
  };
}
