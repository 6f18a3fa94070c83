// One entry for each field of a path request. What cannot be read is sent as typed, and the service names the fault.
import type { Request } from './request.js';

export interface Field {
  label: string;
  path: [keyof Request] | [keyof Request, string];
  /** A number is multiplied by `factor`; names are split at semicolons, since a router's name can hold a comma. */
  kind: 'text' | 'number' | 'numbers' | 'groups' | 'names' | 'flag' | (string | number)[];
  factor?: number;
  hint?: string;
}

export const MAIN_FIELDS: Field[] = [
  { label: 'From', path: ['from'], kind: 'text', hint: 'Click a router' },
  { label: 'To', path: ['to'], kind: 'text', hint: 'Then another' },
  { label: 'Bandwidth', path: ['bandwidth'], kind: 'text', hint: '10G' },
  { label: 'Max delay (ms)', path: ['bounds', 'delayUs'], kind: 'number', factor: 1000 },
  {
    label: 'Objective',
    path: ['objective'],
    kind: ['te', 'igp', 'delay', 'jitter', 'loss', 'hops', 'bandwidth'],
    hint: 'te',
  },
  { label: 'Disjoint pair', path: ['disjoint'], kind: ['link', 'node', 'srlg'], hint: 'no' },
];

export const MORE_FIELDS: Field[] = [
  { label: 'Best paths', path: ['count'], kind: 'number', hint: '1' },
  { label: 'Priority', path: ['priority'], kind: [0, 1, 2, 3, 4, 5, 6], hint: '7' },
  { label: 'Via', path: ['via'], kind: 'names', hint: 'a; b' },
  { label: 'Max hops', path: ['bounds', 'hops'], kind: 'number' },
  { label: 'Max jitter (µs)', path: ['bounds', 'jitterUs'], kind: 'number' },
  { label: 'Max loss (%)', path: ['bounds', 'lossPercent'], kind: 'number' },
  { label: 'Max TE cost', path: ['bounds', 'te'], kind: 'number' },
  { label: 'Max IGP cost', path: ['bounds', 'igp'], kind: 'number' },
  { label: 'Max utilisation (%)', path: ['bounds', 'utilizationPercent'], kind: 'number' },
  { label: 'Include any group', path: ['affinity', 'includeAny'], kind: 'groups', hint: '0, gold' },
  { label: 'Include all groups', path: ['affinity', 'includeAll'], kind: 'groups' },
  { label: 'Exclude groups', path: ['affinity', 'excludeAny'], kind: 'groups' },
  { label: 'Exclude routers', path: ['exclude', 'nodes'], kind: 'names', hint: 'a; b' },
  { label: 'Exclude links', path: ['exclude', 'links'], kind: 'names', hint: 'Address or id' },
  { label: 'Exclude SRLGs', path: ['exclude', 'srlgs'], kind: 'numbers' },
  { label: 'Unknown metrics', path: ['unknownMetrics'], kind: ['zero'], hint: 'unusable' },
  { label: 'Second path from', path: ['partner', 'from'], kind: 'text' },
  { label: 'Second path to', path: ['partner', 'to'], kind: 'text' },
  { label: 'Setup', path: ['setup'], kind: ['sr', 'srv6'], hint: 'rsvp-te' },
  { label: 'Max segments', path: ['msd'], kind: 'number' },
  { label: 'Flexible algorithm', path: ['algorithm'], kind: 'number', hint: '128' },
  { label: 'ECMP margin', path: ['margin'], kind: 'number', hint: '20 or 10%' },
  {
    label: 'SID protection',
    path: ['sidProtection'],
    kind: ['required', 'preferred', 'unwanted', 'forbidden'],
    hint: 'any',
  },
  {
    label: 'Switching',
    path: ['gmpls', 'switching'],
    kind: ['psc-1', 'psc-2', 'psc-3', 'psc-4', 'l2sc', 'tdm', 'lsc', 'fsc'],
    hint: 'packet',
  },
  {
    label: 'Encoding',
    path: ['gmpls', 'encoding'],
    kind: ['packet', 'ethernet', 'pdh', 'sdh', 'digital-wrapper', 'lambda', 'fiber', 'fiber-channel'],
    hint: 'any',
  },
  {
    label: 'Least protection',
    path: ['gmpls', 'protection'],
    kind: ['unprotected', 'shared', 'dedicated-1:1', 'dedicated-1+1', 'enhanced'],
    hint: 'any',
  },
  { label: 'Least MTU', path: ['gmpls', 'mtu'], kind: 'number' },
  { label: 'Link descriptor type', path: ['gmpls', 'linkType'], kind: 'number' },
  { label: 'Time limit (ms)', path: ['timeoutMs'], kind: 'number', hint: '2000' },
  { label: 'Spread over ECMP', path: ['ecmp'], kind: 'flag' },
  { label: 'Avoid anomalous', path: ['exclude', 'anomalous'], kind: 'flag' },
  { label: 'Bidirectional', path: ['bidirectional'], kind: 'flag' },
  { label: 'Allow a weaker pair', path: ['allowWeaker'], kind: 'flag' },
];

export function valueIn(request: Request, { path: [name, member] }: Field): unknown {
  return member === undefined ? request[name] : (request[name] as Record<string, unknown> | undefined)?.[member];
}

export function withValue(request: Request, { path: [name, member] }: Field, value: unknown): Request {
  if (member === undefined) return { ...request, [name]: value };
  const members = Object.entries({ ...(request[name] as object), [member]: value }).filter(
    ([, kept]) => kept !== undefined,
  );
  return { ...request, [name]: members.length > 0 ? Object.fromEntries(members) : undefined };
}

export function toText({ kind, factor = 1 }: Field, value: unknown): string {
  if (Array.isArray(value)) return value.join(kind === 'names' ? '; ' : ', ');
  return typeof value === 'number' ? `${value / factor}` : typeof value === 'string' ? value : '';
}

export function fromText({ kind, factor = 1 }: Field, typed: string): unknown {
  const text = typed.trim();
  const numeric = (item: string): unknown =>
    /^\d*\.?\d+$/.test(item) ? Number((Number(item) * factor).toPrecision(15)) : item;
  const items = text
    .split(kind === 'names' ? ';' : /[,;]/)
    .map((item) => item.trim())
    .filter(Boolean);
  if (text === '') return undefined;
  if (kind === 'names') return items;
  return kind === 'groups' || kind === 'numbers' ? items.map(numeric) : kind === 'text' ? text : numeric(text);
}
