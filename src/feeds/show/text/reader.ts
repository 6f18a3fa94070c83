// Reads a whole paste: it finds where each command's output starts, which dialect it is in, and what was left over.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.js';
import type { Cursor } from './cursor.js';
import type { Dialect } from './dialect.js';
import { endOfJson, type JsonTable, linesOfJson } from './json.js';
import { asDisplayed, type Command, commandIn, DECORATION, type Line, lineOf } from './terminal.js';

/** No router prints a longer line of text, and patterns need not be safe on one. */
export const MAX_LINE_LENGTH = 2000;
const MAX_KINDS = 1000;
const LINES_PER_TURN = 20_000;
/** How far before and after a dialect's first line a vendor's sign is looked for. */
const [SIGN_BEFORE, SIGN_AFTER] = [12, 200];

export interface Leftover {
  line: number;
  text: string;
  times: number;
}

/** What one command printed. */
export class Output {
  readonly cursors = new Map<unknown, Cursor>();
  /** The lines that no rule read, by kind. */
  readonly leftovers = new Map<string, Leftover>();
  /** Where the lines start that belong to no database. They may be configuration, so their text is not kept. */
  firstStrayLine: number | undefined;

  constructor(readonly command: Command) {}

  get isEmpty(): boolean {
    return [...this.cursors.values()].every(({ size }) => size === 0);
  }

  cursorOf({ table }: Dialect): Cursor {
    if (!this.cursors.has(table.cursor)) this.cursors.set(table.cursor, new table.cursor(this.command));
    return this.cursors.get(table.cursor)!;
  }

  leaveOver(line: number, text: string, kind: string): void {
    const known = this.leftovers.get(kind);
    if (known) known.times++;
    else if (this.leftovers.size < MAX_KINDS) this.leftovers.set(kind, { line, text: text.slice(0, 120), times: 1 });
  }
}

export class Reader {
  readonly outputs = [new Output({ prompt: '', text: '' })];
  private readonly lines: string[];
  private current: { dialect: Dialect; cursor: Cursor } | undefined;
  private readonly vendors = new Map<Dialect, string>();

  constructor(
    text: string,
    private readonly dialects: Dialect[],
    private readonly jsonTables: JsonTable[],
    private readonly refuse: (message: string) => never,
  ) {
    this.lines = text.split('\n');
  }

  private get output(): Output {
    return this.outputs.at(-1)!;
  }

  async readAll(): Promise<Output[]> {
    for (let at = 0; at < this.lines.length; at++) {
      const raw = this.lines[at]!;
      if (raw.includes('{') && /^\s*\{\s*(?:"|$)/.test(asDisplayed(raw.slice(0, MAX_LINE_LENGTH))))
        at = this.readJson(at);
      else if (raw.length > MAX_LINE_LENGTH) this.leaveOver(at + 1, raw.trim(), 0);
      else this.readLine(at + 1, lineOf(raw));
      if (at % LINES_PER_TURN === 0) await nextTurn();
    }
    return this.outputs;
  }

  private readLine(number: number, line: Line): void {
    if (line.text === '' || DECORATION.test(line.text)) return;
    const command = commandIn(line);
    if (command?.text) this.startOutput(command);
    if (command || this.current?.cursor.enter(number, line.indent) === false) return;

    let { text } = line;
    let understood = 0;
    if (this.current) {
      const { dialect, cursor } = this.current;
      if (cursor.carry) text = `${cursor.carry} ${text}`.slice(0, MAX_LINE_LENGTH);
      cursor.carry = '';
      cursor.endApplicationIfOutdented();
      understood = dialect.read(text, cursor);
    }
    const next = understood === 0 && this.dialects.find((dialect) => dialect.isOpenedBy(text));
    if (next) {
      const cursor = this.open(next, number);
      cursor.enter(number, line.indent);
      understood = next.read(text, cursor);
    }
    if (understood === text.length) return;
    // It may have opened something unknown, whose attributes are not those of the link before it. A line at the margin
    // that fits no rule is more likely a log message.
    if (understood < 0 || (understood === 0 && line.indent > 0)) this.current?.cursor.closeOuterBlocks(understood < 0);
    this.leaveOver(number, text, understood);
  }

  private startOutput(command: Command): void {
    this.outputs.push(new Output(command));
    this.current = undefined;
    this.vendors.clear();
  }

  private open(dialect: Dialect, number: number): Cursor {
    const { name, vendors = [] } = dialect.table;
    const cursor = this.output.cursorOf(dialect);
    if (name && !this.vendors.has(dialect)) {
      const around = this.lines.slice(Math.max(0, number - SIGN_BEFORE), number + SIGN_AFTER);
      const own = around.map((line) => line.slice(0, 200));
      const end = own.findIndex((line, at) => at >= Math.min(number, SIGN_BEFORE) && commandIn(lineOf(line))?.text);
      const text = [this.output.command.prompt, ...own.slice(0, end < 0 ? undefined : end)].join('\n');
      this.vendors.set(dialect, vendors.find(([, sign]) => sign?.test(text) ?? true)?.[0] ?? '');
    }
    if (name) {
      cursor.isHighWordFirst = dialect.table.isHighWordFirst ?? false;
      cursor.vendor = this.vendors.get(dialect)!;
      cursor.dialect = `${cursor.vendor} ${name}`;
    }
    this.current = { dialect, cursor };
    return cursor;
  }

  private leaveOver(number: number, text: string, understood: number): void {
    if (!this.current) return void (this.output.firstStrayLine ??= number);
    const label = /^[^:\d]{0,60}/.exec(text.slice(Math.max(0, understood)))![0];
    this.output.leaveOver(number, text, label.trim().toLowerCase());
  }

  /** Returns the index of its last line. */
  private readJson(first: number): number {
    const last = endOfJson(this.lines, first);
    const lines = this.lines.slice(first, last < 0 ? undefined : last + 1).map(asDisplayed);
    const text = lines.join('\n');
    const tables = this.jsonTables.filter(({ sign }) => sign.test(text));
    if (tables.length === 0) this.output.firstStrayLine ??= first + 1;
    if (tables.length === 0) return last < 0 ? this.lines.length : last;
    if (last < 0) this.refuse(`line ${first + 1}: the JSON that starts here is cut short`);

    const document = this.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1), first + 1);
    const lineOfKey = (key: string): number =>
      first +
      1 +
      Math.max(
        0,
        lines.findIndex((one) => one.includes(`"${key}"`)),
      );
    for (const table of tables) {
      this.startOutput(this.output.command);
      const cursor = this.open(table.dialect, first + 1);
      const { leftovers } = this.output;
      for (const { text, key, depth } of linesOfJson(document, table)) {
        const line = text
          ?.slice(0, 100 * MAX_LINE_LENGTH)
          .replace(/\s+/g, ' ')
          .trim();
        if (!cursor.enter(first + 1, depth)) continue;
        cursor.endApplicationIfOutdented();
        const understood = line === undefined ? 0 : table.dialect.read(line, cursor);
        if (understood === line?.length) continue;
        if (line !== undefined) cursor.closeOuterBlocks(true);
        if (leftovers.size < MAX_KINDS) this.output.leaveOver(leftovers.has(key) ? 0 : lineOfKey(key), key, key);
      }
    }
    this.startOutput(this.output.command);
    return last;
  }

  private parse(text: string, line: number): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      return this.refuse(`line ${line}: the JSON that starts here is not valid (${messageOf(error).slice(0, 200)})`);
    }
  }
}
