// JSON output says what the text says. A table gives each key's line, and a dialect's rules read that.
import type { Dialect } from './dialect.js';

/**
 * In a line, "{}" is the key's value, "{*}" the key, and "{a.b}" a field of its object or of one around it. A line that
 * lacks a field is left out, unless the field ends in "?"; an object that gives no line is not understood.
 * A key with no lines is known, and skipped with all it holds.
 */
type Wording = string | string[];

export interface JsonTable {
  /** Found in the text of such a document. */
  sign: RegExp;
  dialect: Dialect;
  /** By "key", "parent.key" or "parent.*". Letter case, hyphens and YANG's module names do not count. */
  keys: Record<string, Wording>;
  /** Further keys that are known and of no use. */
  unused: string;
}

export interface JsonLine {
  /** Absent where the key was not understood. */
  text?: string;
  key: string;
  depth: number;
}

interface Scope {
  fields: Map<string, unknown>;
  outer?: Scope;
}

const MAX_DEPTH = 64;
const FIELD = /\{([^{}?]*)(\??)\}/g;

const plain = (key: string): string =>
  key
    .replace(/^[a-z-]+:(?=[a-z])/, '')
    .replaceAll('-', '')
    .toLowerCase();

export function* linesOfJson(document: unknown, table: JsonTable): Iterable<JsonLine> {
  const wordings = new Map(Object.entries(table.keys).map(([key, lines]) => [plain(key), [lines].flat()]));
  for (const key of table.unused.split(/\s+/)) wordings.set(plain(key), []);
  const named = [...wordings.values()].flat().flatMap((line) => [...line.matchAll(FIELD)].map(([, path]) => path!));
  const usedInLines = new Set(named.flatMap((path) => path.split('.').map(plain)));

  function* walk(object: object, parent: string, scope: Scope, depth: number): Iterable<JsonLine> {
    for (const [key, values] of Object.entries(object)) {
      const name = plain(key);
      const lines = wordings.get(`${parent}.${name}`) ?? wordings.get(name) ?? wordings.get(`${parent}.*`);
      if (lines?.length === 0) continue;
      for (const value of itemsOf(values)) {
        const inner = isObject(value) ? { fields: fieldsOf(value), outer: scope } : scope;
        const valueOf = (path: string): string | undefined =>
          path === '*' ? key : textOf(path ? lookUp(path, inner) : value);
        const texts = lines?.flatMap((line) => fill(line, valueOf) ?? []);
        for (const text of texts ?? []) yield { text, key, depth };
        // What it holds would be taken for the object before it.
        if (texts?.length === 0 && inner !== scope && inner.fields.size > 0) yield { key, depth };
        else if (isObject(value) && depth < MAX_DEPTH) yield* walk(value, name, inner, depth + 1);
        else if (!lines && !usedInLines.has(name)) yield { key, depth };
      }
    }
  }
  if (isObject(document)) yield* walk(document, '', { fields: fieldsOf(document) }, 1);
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const fieldsOf = (object: object): Map<string, unknown> =>
  new Map(Object.entries(object).map(([key, value]) => [plain(key), value]));

/** Junos wraps each value as [{ "data": value }]. */
function itemsOf(value: unknown): unknown[] {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.map((item) => (isObject(item) && 'data' in item ? item.data : item)).filter((item) => item !== null);
}

function lookUp(path: string, innermost: Scope): unknown {
  const [first = '', ...rest] = path.split('.').map(plain);
  let scope: Scope | undefined = innermost;
  while (scope && !scope.fields.has(first)) scope = scope.outer;
  return rest.reduce((value, name) => {
    const [object] = itemsOf(value);
    return isObject(object) ? fieldsOf(object).get(name) : undefined;
  }, scope?.fields.get(first));
}

function textOf(value: unknown): string | undefined {
  const words = itemsOf(value).flatMap((item) =>
    typeof item === 'string' ? item.trim() : typeof item === 'number' || typeof item === 'boolean' ? `${+item}` : [],
  );
  return words.length > 0 ? words.join(' ') : undefined;
}

function fill(line: string, valueOf: (path: string) => string | undefined): string | undefined {
  let isWhole = true;
  const text = line.replace(FIELD, (_, path: string, isOptional: string) => {
    const value = valueOf(path);
    isWhole &&= value !== undefined || isOptional !== '';
    return value ?? '';
  });
  return isWhole ? text : undefined;
}

/** The position just behind the JSON object that starts at or after `start`, or -1 if it never ends. */
export function endOfJson(text: string, start: number): number {
  let [depth, isInString] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += +(character === '\\');
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
  }
  return -1;
}
