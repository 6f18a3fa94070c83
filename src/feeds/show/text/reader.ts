// Reads a whole paste: it finds where each command's output starts, which dialect it is in, and what was left over.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.js';
import type { Cursor } from './cursor.js';
import type { Dialect, Parse } from './dialect.js';
import { endOfJson, type JsonTable, linesOfJson } from './json.js';
import { asDisplayed, type Command, commandIn, DECORATION, type Line, lineOf } from './terminal.js';

/** No router prints a longer line of text, and patterns need not be safe on one. */
export const MAX_LINE_LENGTH = 2000;
const MAX_KINDS = 1000;
const LINES_PER_TURN = 20_000;
/** How many characters before and after a dialect's first line a vendor's sign is looked for. */
const [SIGN_BEFORE, SIGN_AFTER] = [600, 10_000];

/** Most lines of a database come again and again, and are worked out once. */
const MAX_KNOWN_LINES = 10_000;

interface KnownLine extends Line {
  isBlank: boolean;
  command?: Command;
  dialect?: Dialect;
  parse?: Parse;
}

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

  constructor(
    readonly command: Command,
    /** Its position in the paste. */
    readonly start: number,
  ) {}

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
  readonly outputs = [new Output({ prompt: '', text: '' }, 0)];
  /** Where the line that is being read starts. */
  private position = 0;
  private current: { dialect: Dialect; cursor: Cursor } | undefined;
  private readonly known = new Map<string, KnownLine>();
  private readonly vendors = new Map<Dialect, string>();

  constructor(
    private readonly text: string,
    private readonly dialects: Dialect[],
    private readonly jsonTables: JsonTable[],
    private readonly refuse: (message: string) => never,
  ) {}

  private get output(): Output {
    return this.outputs.at(-1)!;
  }

  async readAll(): Promise<Output[]> {
    const { text } = this;
    for (let number = 1; this.position < text.length; number++) {
      const newline = text.indexOf('\n', this.position);
      let end = newline < 0 ? text.length : newline;
      const raw = text.slice(this.position, end);
      const known = this.known.get(raw);
      if (known) {
        this.readLine(number, known);
      } else if (raw.includes('{') && /^\s*\{\s*(?:"|$)/.test(asDisplayed(raw.slice(0, MAX_LINE_LENGTH)))) {
        const behind = endOfJson(text, this.position);
        const lines = text.slice(this.position, behind < 0 ? undefined : behind).split('\n');
        this.readJson(number, lines.map(asDisplayed), behind >= 0);
        // What follows on its last line is read as a line with the same number.
        number += lines.length - 2;
        end = behind < 0 ? text.length : behind - 1;
      } else if (raw.length > MAX_LINE_LENGTH) {
        this.leaveOver(number, raw.trim(), 0);
      } else {
        this.readLine(number, this.learn(raw));
      }
      this.position = end + 1;
      if (number % LINES_PER_TURN === 0) await nextTurn();
    }
    return this.outputs;
  }

  private learn(raw: string): KnownLine {
    const { text, indent } = lineOf(raw);
    const isBlank = text === '' || DECORATION.test(text);
    const line = { text, indent, isBlank, command: commandIn(text), dialect: undefined, parse: undefined };
    if (this.known.size === MAX_KNOWN_LINES) this.known.clear();
    this.known.set(raw, line);
    return line;
  }

  private readLine(number: number, line: KnownLine): void {
    if (line.isBlank) return;
    const { command } = line;
    if (command?.text) this.startOutput(command);
    if (command || this.current?.cursor.enter(number, line.indent) === false) return;

    let { text } = line;
    let understood = 0;
    if (this.current) {
      const { dialect, cursor } = this.current;
      if (cursor.carry) text = `${cursor.carry} ${text}`.slice(0, MAX_LINE_LENGTH);
      cursor.carry = '';
      cursor.endApplicationIfOutdented();
      if (text === line.text && line.dialect !== dialect) [line.dialect, line.parse] = [dialect, dialect.parse(text)];
      understood = dialect.read(text, cursor, text === line.text ? line.parse : undefined);
    }
    const next = understood === 0 && this.dialects.find((dialect) => dialect.isOpenedBy(text));
    if (next) {
      const cursor = this.open(next);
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
    this.outputs.push(new Output(command, this.position));
    this.current = undefined;
    this.vendors.clear();
  }

  private open(dialect: Dialect): Cursor {
    const { name, vendors = [] } = dialect.table;
    const cursor = this.output.cursorOf(dialect);
    if (name && !this.vendors.has(dialect)) {
      const after = this.text.slice(this.position, this.position + SIGN_AFTER).split('\n');
      const end = after.findIndex((line) => commandIn(lineOf(line.slice(0, MAX_LINE_LENGTH)).text)?.text);
      const before = this.text.slice(Math.max(0, this.position - SIGN_BEFORE, this.output.start), this.position);
      const text = [before, ...after.slice(0, end < 0 ? undefined : end)].join('\n');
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

  private readJson(first: number, lines: string[], isWhole: boolean): void {
    const text = lines.join('\n');
    const tables = this.jsonTables.filter(({ sign }) => sign.test(text));
    if (tables.length === 0) return void (this.output.firstStrayLine ??= first);
    if (!isWhole) this.refuse(`line ${first}: the JSON that starts here is cut short`);

    const document = this.parse(text.slice(text.indexOf('{')), first);
    const offsetOf = (key: string): number => lines.findIndex((one) => one.includes(`"${key}"`));
    const lineOfKey = (key: string): number => first + Math.max(0, offsetOf(key));
    for (const table of tables) {
      this.startOutput(this.output.command);
      const cursor = this.open(table.dialect);
      const { leftovers } = this.output;
      for (const { text, key, depth } of linesOfJson(document, table)) {
        const line = text
          ?.slice(0, 100 * MAX_LINE_LENGTH)
          .replace(/\s+/g, ' ')
          .trim();
        if (!cursor.enter(first, depth)) continue;
        cursor.endApplicationIfOutdented();
        const understood = line === undefined ? 0 : table.dialect.read(line, cursor);
        if (understood === line?.length) continue;
        if (line !== undefined) cursor.closeOuterBlocks(true);
        if (leftovers.size < MAX_KINDS) this.output.leaveOver(leftovers.has(key) ? 0 : lineOfKey(key), key, key);
      }
    }
    this.startOutput(this.output.command);
  }

  private parse(text: string, line: number): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      return this.refuse(`line ${line}: the JSON that starts here is not valid (${messageOf(error).slice(0, 200)})`);
    }
  }
}
