// Graphviz's DOT language.
import dotparser, { type Attr, type Graph as DotGraph, type Stmt } from 'dotparser';
import { CairnError, messageOf } from '../../base/errors.js';
import { wholeText } from '../decode.js';
import { faultAt } from '../faults.js';
import { unescapeEntities } from './gml.js';
import type { GraphParser } from './graph.js';

/** The parser holds the whole syntax tree. */
const MAX_DOT_BYTES = 32 << 20;

type Attributes = Record<string, unknown>;

const unescaped = (text: string | number): string => String(text).replaceAll('\\\\', '\\');

function attributesOf(list: Attr[]): Attributes {
  return Object.fromEntries(list.flatMap(({ id, eq }) => (typeof eq === 'object' ? [] : [[id, unescaped(eq)]])));
}

export const parseDot: GraphParser = async (bytes, graph, warn) => {
  if (bytes.length > MAX_DOT_BYTES)
    throw new CairnError('too-large', `DOT is over the limit of ${MAX_DOT_BYTES >> 20} MiB`);
  const { type, children } = syntaxOf(await wholeText(bytes, warn));
  const nodes = new Map<string, Attributes>();

  /** Returns the nodes that the statements name. */
  function walk(statements: Stmt[], inherited: { node: Attributes; edge: Attributes }): string[] {
    const defaults = { ...inherited };
    const named = new Set<string>();
    const mention = (written: string | number, attributes: Attributes = {}): string => {
      const id = unescaped(written);
      nodes.set(id, { ...(nodes.get(id) ?? defaults.node), ...attributes });
      named.add(id);
      return id;
    };
    const walkInto = (inner: Stmt[]): string[] => walk(inner, defaults).map((id) => (named.add(id), id));
    for (const statement of statements) {
      if (statement.type === 'subgraph') walkInto(statement.children);
      else if (statement.type === 'node_stmt') mention(statement.node_id.id, attributesOf(statement.attr_list));
      else if (statement.type === 'attr_stmt') {
        const { target, attr_list: list } = statement;
        if (target !== 'graph') defaults[target] = { ...defaults[target], ...attributesOf(list) };
      } else {
        const attributes = { ...defaults.edge, ...attributesOf(statement.attr_list) };
        const directed = type === 'digraph' && attributes.dir !== 'both' && attributes.dir !== 'none';
        const ends = statement.edge_list.map((end) =>
          end.type === 'subgraph' ? walkInto(end.children) : [mention(end.id)],
        );
        ends.slice(1).forEach((targets, index) => {
          for (const source of ends[index]!) {
            for (const target of targets)
              graph.addEdge({ place: `edge ${source} to ${target}`, source, target, directed, attributes });
          }
        });
      }
    }
    return [...named];
  }

  walk(children, { node: {}, edge: {} });
  for (const [id, { label, ...attributes }] of nodes) {
    // "\N" stands for the node's id.
    const name = typeof label === 'string' && label !== '\\N' ? unescapeEntities(label) : undefined;
    graph.addNode({ place: `node ${id}`, id, attributes: { ...attributes, label: name } });
  }
};

function syntaxOf(text: string): DotGraph {
  try {
    return (dotparser as unknown as (text: string) => DotGraph[])(text)[0]!;
  } catch (error) {
    const { location } = error as { location?: { start: { line: number } } };
    throw faultAt(location?.start.line ?? 1, `not valid DOT (${messageOf(error).slice(0, 200)})`);
  }
}
