// Reads YAML against a schema. Messages give the line and never quote the file, which holds keys.
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit, type YAMLError } from 'yaml';
import type { z } from 'zod';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { firstFault } from '../../src/base/validation.js';

const SYNTAX_ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  BAD_INDENT: 'the indentation does not match the lines around it',
  DUPLICATE_KEY: 'this key is given twice; keep one',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put a value that holds ": " in quotes',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value"; a title or a remark needs a # before it',
  MISSING_CHAR: 'a quote, a bracket or the ": " after a key is missing',
  BAD_DQ_ESCAPE: 'put a value with backslashes in single quotes',
  MULTIPLE_DOCS: 'expected one document; remove the second "---"',
};
const MAX_REPAIR_ROUNDS = 4;

export function parseYaml<T>(schema: z.ZodType<T>, text: string, fileName: string): T {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'silent' });
  const refuse = (offset: number, message: string): never => {
    throw new CairnError('invalid-config', `${fileName}, line ${lineCounter.linePos(offset).line}: ${message}`);
  };
  // A warning is a tag that was dropped, as from a key that starts with "!": the value would be silently wrong.
  const [syntax] = [...document.errors, ...document.warnings];
  if (syntax)
    refuse(syntax.pos[0], SYNTAX_ADVICE[syntax.code] ?? 'not valid YAML; put values with punctuation in quotes');
  visit(document, {
    Alias: (_, alias) =>
      void (alias.resolve(document) ?? refuse(alias.range![0], 'put a value that starts with * in quotes')),
    // A key with nothing after it counts as not given.
    Pair: (_, { value }) => (value === null || (isScalar(value) && value.value === null) ? visit.REMOVE : undefined),
  });

  for (let round = 0; ; round++) {
    let value: unknown;
    try {
      value = document.toJS() ?? {};
    } catch (error) {
      refuse(0, messageOf(error));
    }
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    if (round < MAX_REPAIR_ROUNDS && repair(document, result.error.issues)) continue;
    const { path, message } = firstFault(schema, value, result.error);
    refuse(offsetOf(document, path), message);
  }
}

/**
 * Takes what YAML made a number or a boolean (the area 49.0010, the key 0123) as typed, one value as a list of one, and
 * a choice in any letter case.
 */
function repair(document: Document, issues: readonly z.core.$ZodIssue[], base: PropertyKey[] = []): boolean {
  let repaired = false;
  for (const issue of issues) {
    const path = [...base, ...issue.path];
    const node = document.getIn(path, true);
    if (issue.code === 'invalid_union') {
      repaired = issue.errors.some((branch) => repair(document, branch, path)) || repaired;
    } else if (issue.code === 'invalid_type' && issue.expected === 'string') {
      if (!isScalar(node) || typeof node.value === 'string') continue;
      node.value = node.source;
      repaired = true;
    } else if (issue.code === 'invalid_type' && issue.expected === 'array' && (isScalar(node) || isMap(node))) {
      document.setIn(path, document.createNode([node]));
      repaired = true;
    } else if (issue.code === 'invalid_value' && isScalar(node)) {
      const meant = issue.values.find((choice) => choice === node.source?.toLowerCase());
      if (meant === undefined || meant === node.value) continue;
      node.value = meant;
      repaired = true;
    }
  }
  return repaired;
}

/** Where the field stands, or the nearest thing around it that does. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  if (path.length === 0) return 0;
  const parent = document.getIn(path.slice(0, -1), true);
  const pair = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))
    : undefined;
  const node = pair?.key ?? document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}
