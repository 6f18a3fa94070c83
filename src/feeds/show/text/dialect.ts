// A dialect is a table of labels. A line is read from left to right, label by label, by the first rule that fits.
import type { Cursor } from './cursor.js';
import type { Command } from './terminal.js';
import { NOT_UNDERSTOOD } from './values.js';

/**
 * A pattern and what to do with its groups, or a pattern alone for what is known and of no use. Letter case does not
 * count, the space after a colon is optional, and the names in `FIELDS` stand for their groups.
 */
export type Rule<C> = readonly [RegExp, (into: C, ...values: string[]) => unknown] | RegExp;

const FIELDS: Record<string, string> = {
  n: String.raw`(0x[\da-f]+|\d+)`,
  hex: String.raw`((?:0x)?[\da-f]+)`,
  ip: String.raw`([\da-f]*[:.][\da-f:.]{1,44})`,
  prefix: String.raw`([\da-f:.]{2,45}\/\d+)`,
  rate: String.raw`((?:0x[\da-f.]+(?:p\+?\d+)?|[\d.]+(?:e[+-]?\d+)?)(?: ?\(?(?:[kmgt]?b(?:ps|its?\/s(?:ec)?)|bytes\/s(?:ec)?)\)?|(?! ?\(?[kmgt]?b(?!w)| ?[kmgt]\b)))`,
  word: String.raw`([^\s,]+)`,
  /** An IS-IS node: a system ID or a hostname, and a pseudonode number. */
  node: String.raw`(\S+\.[\da-f]{2})`,
  lsp: String.raw`(\S+\.[\da-f]{2}-[\da-f]{2})`,
  rest: '(.*)',
};

export interface DialectTable<C extends Cursor> {
  /** What the output holds: "OSPF database". Headings that several vendors share have none. */
  name?: string;
  /** The first whose sign is in the lines around the start; one without a sign is the default. */
  vendors?: [vendor: string, sign?: RegExp][];
  /** Its masks of extended admin groups end with groups 0 to 31, and not as on the wire. */
  isHighWordFirst?: boolean;
  cursor: new (command: Command) => C;
  /** The lines that tell this dialect from all others. */
  openers: Rule<C>[];
  rules: Rule<C>[];
}

interface CompiledRule {
  pattern: RegExp;
  apply?: (into: Cursor, ...values: string[]) => unknown;
}

const ASIDE = /\([^()]*\)|<[^<>]*>/y;
const SEPARATORS = /[ ,;]*/y;

export class Dialect {
  private readonly openers: CompiledRule[];
  private readonly rules: CompiledRule[];

  private constructor(readonly table: DialectTable<Cursor>) {
    this.openers = table.openers.map(compile);
    this.rules = [...this.openers, ...table.rules.map(compile)];
  }

  static of<C extends Cursor>(table: DialectTable<C>): Dialect {
    // Its rules only ever get a cursor of its own class.
    return new Dialect(table as unknown as DialectTable<Cursor>);
  }

  isOpenedBy(text: string): boolean {
    return this.openers.some(({ pattern }) => ((pattern.lastIndex = 0), pattern.test(text)));
  }

  /** How far the line was understood, or -1 where a rule fits and refuses it. */
  read(text: string, into: Cursor): number {
    let at = 0;
    try {
      while (at < text.length) {
        const end = this.readLabel(text, at, into);
        if (end === at) break;
        SEPARATORS.lastIndex = end;
        SEPARATORS.test(text);
        at = SEPARATORS.lastIndex;
      }
    } catch (error) {
      if (error === NOT_UNDERSTOOD) return -1;
      throw error;
    }
    return at;
  }

  private readLabel(text: string, at: number, into: Cursor): number {
    for (const { pattern, apply } of this.rules) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) continue;
      apply?.(into, ...match.slice(1).map((value: string | undefined) => value ?? ''));
      return at + match[0].length;
    }
    ASIDE.lastIndex = at;
    return at > 0 && ASIDE.test(text) ? ASIDE.lastIndex : at;
  }
}

function compile(rule: Rule<Cursor>): CompiledRule {
  const [{ source }, apply] = rule instanceof RegExp ? [rule] : rule;
  const expanded = source
    .replace(/(?<!\(\?): (?![?*])/g, ': ?')
    .replace(/<(\w+)>/g, (whole, name: string) => FIELDS[name] ?? whole);
  // A match never ends inside a word or a number.
  return { pattern: new RegExp(String.raw`(?:${expanded})(?!(?<=\w)\.?\w|(?<=\d),\d{3}\b)`, 'iy'), apply };
}
