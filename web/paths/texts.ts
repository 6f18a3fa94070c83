// A field's value as people write it. What cannot be read is sent as typed, and the service names the fault.
import { groupName } from '../state/groups.js';
import { shown } from '../state/network.js';
import type { Field } from './fields.js';

const MICROSECONDS: Record<string, number> = { s: 1e6, ms: 1e3, µs: 1, μs: 1, us: 1 };
const NUMBER_AND_UNIT = /^(\d*[.]?\d+)\s*(%|[mµμu]?s)?$/i;

/** Without the noise of binary fractions, and with every digit that was meant. */
const exact = (value: number): number => Number(value.toPrecision(15));

function inThousands(value: number, units: string[]): string {
  const step = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(value) / 3)));
  return `${exact(value / 1000 ** step)}${units[step]}`;
}

const unitOf = ({ path }: Field): number => (path.at(-1)!.endsWith('Ms') ? 1000 : 1);

export function toText(field: Field, value: unknown): string {
  const { kind } = field;
  if (Array.isArray(value)) {
    const items = (value as (string | number)[]).map(kind === 'groups' ? groupName : String);
    return items.join(items.some((item) => item.includes(',')) ? '; ' : ', ');
  }
  if (typeof value !== 'number') return typeof value === 'string' ? value : '';
  if (kind === 'bandwidth') return inThousands(value, ['', 'k', 'M', 'G', 'T']);
  return kind === 'ms' || kind === 'µs' ? inThousands(value * unitOf(field), [' µs', ' ms', ' s']) : `${value}`;
}

/** Commas part the items, unless there are semicolons or the whole is one name: a router's name can hold a comma. */
export function itemsOf(text: string): string[] {
  const isOneName = [...shown.peek().nodes.values()].some(({ name }) => name === text.trim());
  return text
    .split(isOneName || text.includes(';') ? ';' : ',')
    .map((item) => item.trim())
    .filter(Boolean);
}

function numberOf(field: Field, text: string): number | string {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text) ?? [];
  if (digits === undefined) return text;
  const { kind } = field;
  if ((kind === 'ms' || kind === 'µs') && unit !== '%')
    return exact((Number(digits) * MICROSECONDS[unit?.toLowerCase() ?? kind]!) / unitOf(field));
  return unit === undefined || (unit === '%' && kind === 'percent') ? Number(digits) : text;
}

export function fromText(field: Field, typed: string): unknown {
  const { kind } = field;
  const text = typed.trim();
  if (text === '') return undefined;
  if (kind === 'text' || kind === 'bandwidth') return text;
  if (kind === 'names') return itemsOf(text);
  if (kind === 'groups' || kind === 'numbers')
    return text.split(/[,;]/).flatMap((item) => (item.trim() ? numberOf(field, item.trim()) : []));
  return numberOf(field, text);
}
