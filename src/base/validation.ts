// Turns a schema's complaint into one sentence that names the field and the likely fix.
import { z } from 'zod';
import { CairnError, type ErrorCode } from './errors.js';

const MAX_RESPELT = 1000;

export interface Fault {
  path: PropertyKey[];
  /** Such as "exclude.nodes[1]"; empty for the whole value. */
  field: string;
  message: string;
}

/** The parsed value, or a `CairnError` that names the first field at fault. `within` is the value's own place. */
export function parseOrRefuse<T>(
  schema: z.ZodType<T>,
  value: unknown,
  code: ErrorCode = 'invalid-request',
  within: PropertyKey[] = [],
): T {
  let result = schema.safeParse(value);
  if (!result.success) {
    const respelt = result.error.issues.slice(0, MAX_RESPELT).reduce(withChoiceRespelt, value);
    if (respelt !== value) result = schema.safeParse((value = respelt));
  }
  if (result.success) return result.data;
  const { field, message } = firstFault(schema, value, result.error, within);
  throw new CairnError(code, message, { field: field || undefined });
}

/** Takes a choice in any letter case. The value that was given stays as it is. */
function withChoiceRespelt(value: unknown, issue: z.core.$ZodIssue): unknown {
  const given = issue.code === 'invalid_value' && valueAt(value, issue.path);
  if (issue.code !== 'invalid_value' || typeof given !== 'string') return value;
  const meant = issue.values.find(
    (choice) => typeof choice === 'string' && choice.toLowerCase() === given.toLowerCase(),
  );
  return meant === undefined ? value : withValueAt(value, issue.path, meant);
}

function withValueAt(outer: unknown, [key, ...rest]: PropertyKey[], value: unknown): unknown {
  if (key === undefined) return value;
  const copy = Array.isArray(outer) ? [...(outer as unknown[])] : { ...(outer as object) };
  return Object.assign(copy, { [key]: withValueAt(valueAt(outer, [key]), rest, value) });
}

export function firstFault(schema: z.ZodType, value: unknown, error: z.ZodError, within: PropertyKey[] = []): Fault {
  const issue = mostTelling(error.issues);
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]!] : issue.path;
  const field = z.core.toDotPath([...within, ...path]).slice(0, 200);
  let complaint = issue.message.replace(/^Invalid (input|option): /, '').replace(/^\w/, (first) => first.toLowerCase());
  if (issue.code === 'unrecognized_keys') {
    const meant = closest(issue.keys[0]!, fieldsAt(schema, issue.path));
    complaint = meant === undefined ? 'unknown field' : `unknown field; did you mean "${meant}"?`;
  } else if (path.length > 0 && valueAt(value, path) === undefined) {
    complaint = 'required';
  }
  return { path, field, message: field ? `${field}: ${complaint}` : complaint };
}

/** A misspelt field explains the missing one; of a union's branches, the one that got furthest was meant. */
function mostTelling(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!;
  if (issue.code !== 'invalid_union') return issue;
  const inner = issue.errors.map(mostTelling).find(({ code, path }) => path.length > 0 || code !== 'invalid_type');
  return inner && inner.code !== 'invalid_value' ? { ...inner, path: [...issue.path, ...inner.path] } : issue;
}

function valueAt(value: unknown, path: PropertyKey[]): unknown {
  return path.reduce((inner, key) => (inner as Record<PropertyKey, unknown> | null | undefined)?.[key], value);
}

function fieldsAt(schema: unknown, path: PropertyKey[]): string[] {
  if (schema instanceof z.ZodObject) {
    const shape = schema.shape as Record<PropertyKey, unknown>;
    return path.length === 0 ? Object.keys(shape) : fieldsAt(shape[path[0]!], path.slice(1));
  }
  if (schema instanceof z.ZodArray) return fieldsAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodRecord) return fieldsAt(schema.valueType, path.slice(1));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => fieldsAt(option, path));
  if (schema instanceof z.ZodPipe) return [...fieldsAt(schema.in, path), ...fieldsAt(schema.out, path)];
  const inner = (schema as { def?: { innerType?: unknown } } | undefined)?.def?.innerType;
  return inner ? fieldsAt(inner, path) : [];
}

/** The candidate that a typing slip, another letter case or a missing unit would explain. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  const wanted = plain(typed.slice(0, 64));
  let best: string | undefined;
  let least = wanted.length > 4 ? 3 : 2;
  for (const candidate of candidates) {
    const other = plain(candidate);
    if (Math.abs(other.length - wanted.length) > 12) continue;
    const extendsIt = wanted.length > 2 && other !== wanted && other.startsWith(wanted);
    const distance = extendsIt ? 1.5 : editDistance(wanted, other);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let line = 1; line <= a.length; line++) {
    const next = [line];
    for (let column = 1; column <= b.length; column++) {
      const replace = row[column - 1]! + (a[line - 1] === b[column - 1] ? 0 : 1);
      next.push(Math.min(replace, row[column]! + 1, next[column - 1]! + 1));
    }
    row = next;
  }
  return row[b.length]!;
}
