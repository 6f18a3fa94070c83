// The values of one file's routers or links, by field. A value that is there and cannot be read is refused.
import { parseBandwidth, parseDurationUs } from '../../../base/units.js';
import { faultAt, listed, quoted, type Warn } from '../../../formats/faults.js';
import { type GraphRecord, isScalar } from '../../../formats/graphs/graph.js';
import type { NumberReader } from '../../../formats/tables/numbers.js';
import type { Cell } from '../../../formats/tables/table.js';
import { canonicalAddress } from '../../../wire/address.js';
import type { Column } from './attributes.js';

const NOTHING = /^(|[-–—?]|n\/?a|#n\/a|none|null|nan|tbd|unknown)$/i;
const [YES, NO] = [/^(y|yes|true|1|x)$/i, /^(n|no|false|0)$/i];
const OC1_BITS = 51_840_000;

/** Also "2x10G", "OC-192c" and "STM-64". */
export function lineRate(text: string): number | undefined {
  const [, members = '1', member = text] = /^(\d{1,3}) ?[x×*] ?(.*\D.*)$/i.exec(text.slice(0, 60)) ?? [];
  const [, hierarchy, level] = /^(oc|stm)[- ]?(\d{1,4})c?$/i.exec(member) ?? [];
  const rate = hierarchy ? OC1_BITS * Number(level) * (hierarchy.length === 3 ? 3 : 1) : parseBandwidth(member);
  return rate && rate * Number(members);
}

export class Values<Field extends string> {
  constructor(
    readonly columns: Partial<Record<Field, Column>>,
    private readonly numbers: NumberReader,
  ) {}

  refuse(record: GraphRecord, field: Field, expected: string): never {
    const { title } = this.columns[field]!;
    throw faultAt(
      record.place,
      `${title}: expected ${expected}, but found ${quoted(String(record.attributes[title]))}`,
    );
  }

  cell({ attributes }: GraphRecord, field: Field): Cell | undefined {
    const column = this.columns[field];
    const value = column && attributes[column.title];
    if (typeof value === 'number') return value;
    const text = [value].flat().filter(isScalar).join(' ').trim();
    return NOTHING.test(text) ? undefined : text;
  }

  text(record: GraphRecord, field: Field): string | undefined {
    return this.cell(record, field)?.toString();
  }

  flag(record: GraphRecord, field: Field): boolean | undefined {
    const text = this.text(record, field);
    if (text === undefined) return undefined;
    return YES.test(text) || (NO.test(text) ? false : this.refuse(record, field, 'yes or no'));
  }

  /** With its own unit, else its column's. */
  quantity(record: GraphRecord, field: Field, expected: string): { number: string; unit: string } | undefined {
    const cell = this.cell(record, field);
    if (cell === undefined) return undefined;
    const { title, unit } = this.columns[field]!;
    const quantity = this.numbers.read(cell, `${record.place}: ${title}`) ?? this.refuse(record, field, expected);
    return { number: quantity.number, unit: quantity.unit || unit };
  }

  number(record: GraphRecord, field: Field, least: number, most: number, units = /^$/): number | undefined {
    const expected = `a number from ${least} to ${most}`;
    const quantity = this.quantity(record, field, expected);
    if (!quantity) return undefined;
    const value = Number(quantity.number);
    return value >= least && value <= most && units.test(quantity.unit) ? value : this.refuse(record, field, expected);
  }

  /** As a document has it: text where the unit is known, so that only a bare number is taken for a slip. */
  bandwidth(record: GraphRecord, field: Field, rowUnit = ''): string | number | undefined {
    const expected = 'a bandwidth, such as 10G or 400 Mbps';
    const text = this.text(record, field) ?? '';
    if (/^(oc|stm|\d+ ?[x×*])/i.test(text)) return `${lineRate(text) ?? this.refuse(record, field, expected)} bps`;
    const quantity = this.quantity(record, field, expected);
    if (!quantity) return undefined;
    // The Topology Zoo's raw speed is bit/s, beside the unit of its rounded one.
    const unit = quantity.unit || (/raw$/i.test(this.columns[field]!.title) ? 'bps' : rowUnit);
    const bits = parseBandwidth(quantity.number + unit);
    if (bits === undefined) this.refuse(record, field, unit ? `${expected}, in bits and not "${unit}"` : expected);
    return unit ? `${bits} bps` : bits;
  }

  microseconds(record: GraphRecord, field: Field, assumeUnit: () => string): number | undefined {
    const expected = 'a time, such as 2.5 ms';
    const quantity = this.quantity(record, field, expected);
    if (!quantity) return undefined;
    return parseDurationUs(quantity.number + (quantity.unit || assumeUnit())) ?? this.refuse(record, field, expected);
  }

  wholeNumbers(record: GraphRecord, field: Field, most: number): number[] | undefined {
    const words = this.text(record, field)
      ?.split(/[\s,;|[\]]+/)
      .filter(Boolean);
    const isWhole = (word: string): boolean => /^\d+(\.0)?$/.test(word) && Number(word) <= most;
    return words?.map((word) =>
      isWhole(word) ? Number(word) : this.refuse(record, field, `whole numbers up to ${most}`),
    );
  }

  address(record: GraphRecord, field: Field): string | undefined {
    const text = this.text(record, field);
    return text && (canonicalAddress(text.replace(/\/\d+$/, '')) ?? this.refuse(record, field, 'an IP address'));
  }

  sayWhatIsUnread(titles: Iterable<string>, kind: string, warn: Warn): void {
    const read = new Set(Object.values<Column | undefined>(this.columns).map((column) => column?.title));
    // Graphviz's shape repeats a node's kind.
    const unread = [...titles].filter((title) => !read.has(title) && title !== 'shape');
    if (unread.length > 0) warn(`not read, of ${kind}: ${listed(unread)}`);
  }
}

/** The titles that have a value anywhere. */
export function titlesIn(records: GraphRecord[]): Set<string> {
  const titles = new Set<string>();
  for (const { attributes } of records) {
    for (const title in attributes) if ((attributes[title] ?? '') !== '') titles.add(title);
  }
  return titles;
}

/** A list or an object is no name. */
export const asWritten = (value: unknown): string => (isScalar(value) ? String(value) : '');
