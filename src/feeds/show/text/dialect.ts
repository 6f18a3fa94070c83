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

type Apply = (into: Cursor, ...values: string[]) => unknown;

interface CompiledRule {
  pattern: RegExp;
  apply?: Apply;
}

/** What a line says. It depends on the text alone, so it serves each time that the line comes. */
export interface Parse {
  steps: [Apply, string[]][];
  /** How far the line was understood. */
  end: number;
}

const ASIDE = /\([^()]*\)|<[^<>]*>/y;
const SEPARATORS = /[ ,;]*/y;
/** One pattern for so many rules rules them all out far faster than trying each. */
const RULES_IN_A_GROUP = 10;

export class Dialect {
  private opening: RegExp | undefined;
  private groups: { any: RegExp; rules: CompiledRule[] }[] | undefined;

  private constructor(readonly table: DialectTable<Cursor>) {}

  static of<C extends Cursor>(table: DialectTable<C>): Dialect {
    // Its rules only ever get a cursor of its own class.
    return new Dialect(table as unknown as DialectTable<Cursor>);
  }

  isOpenedBy(text: string): boolean {
    return fits((this.opening ??= anyOf(this.table.openers.map(compile))), text, 0);
  }

  /** How far the line was understood, or -1 where a rule fits and refuses it. */
  read(text: string, into: Cursor, { steps, end } = this.parse(text)): number {
    try {
      for (const [apply, values] of steps) apply(into, ...values);
    } catch (error) {
      if (error === NOT_UNDERSTOOD) return -1;
      throw error;
    }
    return end;
  }

  parse(text: string): Parse {
    const steps: Parse['steps'] = [];
    let end = 0;
    while (end < text.length) {
      const rule = this.ruleAt(text, end);
      const pattern = rule?.pattern ?? ASIDE;
      pattern.lastIndex = end;
      const match = (rule ?? end > 0) && pattern.exec(text);
      if (!match || match[0] === '') break;
      if (rule?.apply) steps.push([rule.apply, match.slice(1).map((value: string | undefined) => value ?? '')]);
      fits(SEPARATORS, text, pattern.lastIndex);
      end = SEPARATORS.lastIndex;
    }
    return { steps, end };
  }

  private ruleAt(text: string, at: number): CompiledRule | undefined {
    for (const { any, rules } of (this.groups ??= grouped([...this.table.openers, ...this.table.rules].map(compile)))) {
      if (fits(any, text, at)) return rules.find(({ pattern }) => fits(pattern, text, at));
    }
    return undefined;
  }
}

function fits(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

const anyOf = (rules: CompiledRule[]): RegExp => new RegExp(rules.map(({ pattern }) => pattern.source).join('|'), 'iy');

function grouped(all: CompiledRule[]): { any: RegExp; rules: CompiledRule[] }[] {
  return Array.from({ length: Math.ceil(all.length / RULES_IN_A_GROUP) }, (_, group) => {
    const rules = all.slice(group * RULES_IN_A_GROUP, (group + 1) * RULES_IN_A_GROUP);
    return { any: anyOf(rules), rules };
  });
}

function compile(rule: Rule<Cursor>): CompiledRule {
  const [{ source }, apply] = rule instanceof RegExp ? [rule] : rule;
  const expanded = source
    .replace(/(?<!\(\?): (?![?*])/g, ': ?')
    .replace(/<(\w+)>/g, (whole, name: string) => FIELDS[name] ?? whole);
  // A match never ends inside a word or a number.
  return { pattern: new RegExp(String.raw`(?:${expanded})(?!(?<=\w)\.?\w|(?<=\d),\d{3}\b)`, 'iy'), apply };
}
