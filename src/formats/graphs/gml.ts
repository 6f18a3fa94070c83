// GML (Himsolt, 1997): nested lists of keys and values.
import { wholeText } from '../decode.js';
import { faultAt, overLimit, quoted } from '../faults.js';
import type { GraphParser } from './graph.js';

const MAX_DEPTH = 64;
const NAMED_ENTITIES: Record<string, string> = { amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" };

interface List {
  key: string;
  line: number;
  values: Map<string, unknown>;
}

export const parseGml: GraphParser = async (bytes, graph, warn) => {
  const open: List[] = [{ key: '', line: 1, values: new Map() }];
  let key: string | undefined;
  let line = 1;
  let directed = false;

  function close({ key, line, values }: List, parent: List): void {
    const { id, source, target, ...attributes } = Object.fromEntries(values);
    const place = `line ${line}`;
    if (key === 'graph') directed = values.get('directed') === 1;
    else if (parent.key !== 'graph') return;
    else if (key === 'node') graph.addNode({ place, id, attributes });
    else if (key === 'edge') graph.addEdge({ place, source, target, directed, attributes: { id, ...attributes } });
  }

  for (const [token] of (await wholeText(bytes, warn)).matchAll(/\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token === '\n' || token.startsWith('#')) {
      line += Number(token === '\n');
    } else if (key === undefined && token === ']' && open.length > 1) {
      close(open.pop()!, open.at(-1)!);
    } else if (key === undefined) {
      if (!/^\w/.test(token)) throw faultAt(line, `expected a key, but found ${quoted(token)}`);
      key = token;
    } else {
      if (token === ']') throw faultAt(line, `${quoted(key)} has no value`);
      if (token !== '[') addValue(open.at(-1)!.values, key, valueOf(token, line));
      else if (open.push({ key, line, values: new Map() }) > MAX_DEPTH) throw overLimit('levels of lists', MAX_DEPTH);
      line += token.split('\n').length - 1;
      key = undefined;
    }
  }
  if (open.length > 1)
    throw faultAt(open.at(-1)!.line, `the list ${quoted(open.at(-1)!.key)} is not closed; is the file cut short?`);
  // "directed" may stand after the edges.
  for (const edge of graph.edges) edge.directed = directed;
};

/** A key that is repeated makes a list. */
function addValue(values: Map<string, unknown>, key: string, value: string | number): void {
  const earlier = values.get(key);
  if (Array.isArray(earlier)) earlier.push(value);
  else if (value === '_networkx_list_start') values.set(key, []);
  else values.set(key, earlier === undefined ? value : [earlier, value]);
}

function valueOf(token: string, line: number): string | number {
  if (!token.startsWith('"')) return Number.isFinite(Number(token)) ? Number(token) : token;
  if (token.length < 2 || !token.endsWith('"')) throw faultAt(line, 'a quote is left open');
  return unescapeEntities(token.slice(1, -1));
}

export function unescapeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(amp|quot|lt|gt|apos));/g, (_, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : NAMED_ENTITIES[name!]!,
  );
}
