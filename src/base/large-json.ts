// JSON from outside. Parsing it, and finding fault with it, cost time and memory by the value and not by the byte. So
// a scan counts values first, and notes where the outermost lists can be cut. Their items are then parsed and checked a
// few at a time, up to the first fault. No step is larger than an ordinary request.
import { z } from 'zod';
import { CairnError, type ErrorCode, messageOf } from './errors.js';
import { forEachInTurns, mapInTurns } from './turns.js';
import { parseOrRefuse } from './validation.js';

const MAX_DEPTH = 32;
const MAX_LIST_ITEMS = 250_000;
const MAX_FIELDS = 2000;
/** A field of ours takes about this much, with its name. */
const BYTES_PER_VALUE = 16;
/** Of one item of an outermost list, and of all that is in no such list. */
const MAX_PART_BYTES = 4 << 20;
const MAX_PART_VALUES = 65_536;
const MAX_STRAY_LIST_BYTES = 64 << 10;
const SLICE_BYTES = 32 << 10;

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\,[]{}'].map((sign) =>
  sign.charCodeAt(0),
);
const [ANYTHING, NOTHING] = [z.unknown(), z.never()];
const decoder = new TextDecoder();

function tooLarge(fault: string): never {
  throw new CairnError('too-large', `the JSON ${fault}`);
}

/** Syntax is left to the parser. */
class Scan {
  /** For each outermost list: where its brackets are, and between them the commas at which to cut it. */
  readonly lists: number[][] = [];
  private readonly outerLengths: number[] = [];
  private readonly openers: unknown[] = [];
  private cuts: number[] | undefined;
  private listDepth = 0;
  private length = 1;
  private values = 0;
  private valuesOutside = 0;
  private valuesInItem = 0;
  private mostInPart = 0;
  private isInString = false;
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly maxValues: number,
  ) {}

  advanceTo(limit: number): void {
    const { bytes } = this;
    const end = Math.min(limit, bytes.length);
    let { at, isInString } = this;
    for (; at < end; at++) {
      const sign = bytes[at];
      if (isInString) {
        if (sign === BACKSLASH) at++;
        else if (sign === QUOTE) isInString = false;
      } else if (sign === QUOTE) isInString = true;
      else if (sign === COMMA) this.comma(at);
      else if (sign === OPEN_LIST || sign === OPEN_OBJECT) this.open(at);
      else if (sign === CLOSE_LIST || sign === CLOSE_OBJECT) this.close(at);
    }
    [this.at, this.isInString] = [at, isInString];
    if (at < bytes.length) return;
    if (this.mostInPart > MAX_PART_VALUES) tooLarge(`has more than ${MAX_PART_VALUES} values in one item`);
    this.cuts?.push(bytes.length);
  }

  private comma(at: number): void {
    if (this.length >= MAX_FIELDS && this.openers.at(-1) === OPEN_OBJECT)
      tooLarge(`has an object of more than ${MAX_FIELDS} fields`);
    if (++this.length > MAX_LIST_ITEMS) tooLarge(`has a list of more than ${MAX_LIST_ITEMS} items`);
    this.count();
    if (!this.cuts || this.outerLengths.length > this.listDepth) return;
    this.valuesInItem = 0;
    if (at - this.cuts.at(-1)! > SLICE_BYTES) this.cuts.push(at);
  }

  private open(at: number): void {
    const depth = this.outerLengths.push(this.length);
    if (depth > MAX_DEPTH) tooLarge(`is nested more than ${MAX_DEPTH} deep`);
    this.openers.push(this.bytes[at]);
    this.length = 1;
    this.count();
    if (this.cuts || this.bytes[at] !== OPEN_LIST || this.valuesOutside > MAX_PART_VALUES) return;
    this.lists.push((this.cuts = [at]));
    [this.listDepth, this.valuesInItem] = [depth, 0];
  }

  private close(at: number): void {
    if (this.cuts && this.outerLengths.length === this.listDepth) {
      this.cuts.push(at);
      this.cuts = undefined;
    }
    this.openers.pop();
    this.length = this.outerLengths.pop() ?? 1;
  }

  private count(): void {
    if (++this.values > this.maxValues) tooLarge(`has more than ${this.maxValues} values`);
    this.mostInPart = Math.max(this.mostInPart, this.cuts ? ++this.valuesInItem : ++this.valuesOutside);
  }
}

/** An outermost list, whose items are parsed only as they are asked for. */
export class JsonList {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly cuts: number[],
    private readonly code: ErrorCode,
  ) {}

  inOneStep(): unknown[] {
    if (this.cuts.at(-1)! - this.cuts[0]! > MAX_STRAY_LIST_BYTES) tooLarge('has a long list where none is expected');
    return [...this];
  }

  *[Symbol.iterator](): Iterator<unknown> {
    const { bytes, cuts, code } = this;
    for (let index = 1; index < cuts.length; index++) {
      const items = parse(`[${textOf(bytes, cuts[index - 1]! + 1, cuts[index]!)}]`, code) as unknown[];
      if (items.length === 0 && cuts.length > 2) throw new CairnError(code, 'not valid JSON (a comma too many)');
      yield* items;
    }
  }
}

function checkPartSize(bytes: number): void {
  if (bytes > MAX_PART_BYTES) tooLarge(`has more than ${MAX_PART_BYTES >> 20} MiB in one item`);
}

function textOf(bytes: Uint8Array, start: number, end: number): string {
  checkPartSize(end - start);
  return decoder.decode(bytes.subarray(start, end));
}

function parse(text: string, code: ErrorCode): unknown {
  // Schemas pass over this one name, and no field is ever ignored.
  if (text.includes('"__proto__"') && /"__proto__"\s*:/.test(text))
    throw new CairnError(code, '__proto__: unknown field');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new CairnError(code, `not valid JSON (${messageOf(error).replace(/ in JSON at position.*/, '')})`);
  }
}

/** For text so short that one step will do. */
export function parseSmallJson(bytes: Uint8Array, code: ErrorCode): unknown {
  new Scan(bytes, Infinity).advanceTo(bytes.length);
  return parse(decoder.decode(bytes), code);
}

/** The value, in which each list that is in no other is a `JsonList`. */
export async function openJson(bytes: Uint8Array, maxBytes: number, code: ErrorCode): Promise<unknown> {
  const scan = new Scan(bytes, maxBytes / BYTES_PER_VALUE);
  const slices = Array<void>(1 + Math.floor(bytes.length / SLICE_BYTES));
  await forEachInTurns(slices, (_, index) => scan.advanceTo((index + 1) * SLICE_BYTES));

  // Each list leaves its number behind.
  checkPartSize(scan.lists.reduce((rest, cuts) => rest - (cuts.at(-1)! - cuts[0]!), bytes.length));
  let [text, start] = ['', 0];
  scan.lists.forEach((cuts, index) => {
    text += `${textOf(bytes, start, cuts[0]!)}[${index}`;
    start = cuts.at(-1)!;
  });
  const value = parse(text + textOf(bytes, start, bytes.length), code);
  const opened = (member: unknown): unknown => {
    if (Array.isArray(member)) return new JsonList(bytes, scan.lists[member[0] as number]!, code);
    return isObject(member)
      ? Object.fromEntries(Object.entries(member).map(([name, inner]) => [name, opened(inner)]))
      : member;
  };
  return opened(value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof JsonList);
}

/** As `parseOrRefuse`, for what `openJson` gave. */
export async function checkJson<T>(schema: z.ZodType<T>, value: unknown): Promise<T> {
  return parseOrRefuse(...(await checkItems(schema, value, []))) as T;
}

/** The value with its lists parsed and their items checked, and the schema of what is left to check. */
async function checkItems(schema: z.ZodType, value: unknown, path: PropertyKey[]): Promise<[z.ZodType, unknown]> {
  if (typeof value !== 'object' || value === null) return [schema, value];
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable || schema instanceof z.ZodDefault) {
    const [innerType, checked] = await checkItems(schema.unwrap() as z.ZodType, value, path);
    return [changed(schema as z.ZodType, { innerType }), checked];
  }
  if (value instanceof JsonList && schema instanceof z.ZodArray) {
    const check = (item: unknown, index: number) =>
      parseOrRefuse(schema.element as z.ZodType, item, undefined, [...path, index]);
    return [changed(schema as z.ZodType, { element: ANYTHING }), await mapInTurns(value, check)];
  }
  if (value instanceof JsonList) {
    // Where no list belongs, an empty one shows the mistake as well.
    return [schema, schema instanceof z.ZodNever || schema instanceof z.ZodObject ? [] : value.inOneStep()];
  }
  const shape = schema instanceof z.ZodObject ? { ...(schema.shape as Record<string, z.ZodType>) } : undefined;
  const members: Record<string, unknown> = {};
  for (const [name, member] of Object.entries(value)) {
    const isKnown = shape !== undefined && Object.hasOwn(shape, name);
    const [rest, checked] = await checkItems(isKnown ? shape[name]! : shape ? NOTHING : ANYTHING, member, [
      ...path,
      name,
    ]);
    if (isKnown) shape[name] = rest;
    members[name] = checked;
  }
  return [shape ? changed(schema, { shape }) : schema, members];
}

function changed<T>(schema: z.ZodType<T>, definition: object): z.ZodType<T> {
  return schema.clone({ ...schema.def, ...definition });
}
