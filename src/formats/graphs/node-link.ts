// JSON with a list of nodes and one of edges: networkx's node-link and adjacency forms, d3's, graphology's and TopoHub's.
import { z } from 'zod';
import { parseOrRefuse } from '../../base/validation.js';
import { parseJsonText, wholeText } from '../decode.js';
import type { Warn } from '../faults.js';
import { amountIn, type Graph, type GraphParser } from './graph.js';

const record = z.record(z.string(), z.unknown());
const records = z.array(record);

/** TopoHub's: by source, then by target. */
const graphSchema = z
  .object({ demands: z.record(z.string(), record).optional().catch(undefined) })
  .optional()
  .catch(undefined);

const nodeLinkSchema = z.object({
  directed: z.boolean().optional(),
  graph: graphSchema,
  options: z.object({ type: z.string().optional() }).optional(),
  attributes: record.optional(),
  nodes: records,
  links: records.optional(),
  edges: records.optional(),
  adjacency: z.array(records).optional(),
});

export const parseNodeLink: GraphParser = async (bytes, graph, warn) => {
  // Python writes a missing number as NaN, which JSON lacks.
  const written = await wholeText(bytes, warn);
  const text = !written.includes('NaN')
    ? written
    : written.replace(/"(?:[^"\\]|\\.){0,999}"|NaN/g, (token) => (token === 'NaN' ? 'null' : token));
  const file = parseOrRefuse(nodeLinkSchema, parseJsonText(text), 'invalid-file');
  const isGraphology = file.options !== undefined || file.nodes[0]?.attributes !== undefined;
  const isDirected = file.directed ?? (isGraphology && file.options?.type !== 'undirected');
  const ownAttributes = (rest: Record<string, unknown>) =>
    isGraphology ? (record.safeParse(rest.attributes).data ?? {}) : rest;
  graph.isExport = isGraphology && typeof file.attributes?.stale === 'boolean' && 'version' in file.attributes;

  // Without ids, d3 refers to nodes by their position in the list.
  file.nodes.forEach(({ id, key, ...rest }, index) => {
    graph.addNode({ place: `nodes[${index}]`, id: id ?? key ?? index, attributes: ownAttributes(rest) });
  });
  const list = file.links ? 'links' : 'edges';
  file[list]?.forEach(({ source, target, key, undirected, ...rest }, index) => {
    const attributes = { ...(isGraphology && { id: key }), ...ownAttributes(rest) };
    graph.addEdge({ place: `${list}[${index}]`, source, target, directed: isDirected && !undirected, attributes });
  });
  // This form lists an undirected edge at both its ends.
  file.adjacency?.forEach((neighbors, index) => {
    for (const { id: target, ...attributes } of neighbors) {
      delete attributes.key;
      graph.addEdge({
        place: `adjacency[${index}]`,
        source: graph.nodes[index]?.id,
        target,
        directed: true,
        attributes,
      });
    }
  });
  addTopoHubDemands(file.graph, graph);
};

export function addTopoHubDemands(graphMember: unknown, graph: Graph, warn?: Warn): void {
  for (const [source, row] of Object.entries(graphSchema.parse(graphMember)?.demands ?? {})) {
    for (const [target, value] of Object.entries(row)) {
      const place = `graph.demands.${source}.${target}`;
      graph.addDemand({ place, source, target, bandwidth: 1e6 * amountIn(value, 'demand', place) });
    }
  }
  if (graph.demands.length > 0) warn?.('the demands have no unit; assumed Mbit/s, as in SNDlib');
}
