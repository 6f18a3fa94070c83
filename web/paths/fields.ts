// One entry for each field of a path request.
import type { Request } from './request.js';

export interface Field {
  label: string;
  path: [keyof Request] | [keyof Request, string];
  /** `ms` and `µs` are times, and say what a bare number means. */
  kind:
    | 'text'
    | 'number'
    | 'bandwidth'
    | 'ms'
    | 'µs'
    | 'percent'
    | 'numbers'
    | 'groups'
    | 'names'
    | 'flag'
    | (string | number)[];
  hint?: string;
}

export const MAIN_FIELDS: Field[] = [
  { label: 'From', path: ['from'], kind: 'text', hint: 'Click a router' },
  { label: 'To', path: ['to'], kind: 'text', hint: 'Then another' },
  { label: 'Bandwidth', path: ['bandwidth'], kind: 'bandwidth', hint: '10G' },
  { label: 'Max delay (ms)', path: ['bounds', 'delayUs'], kind: 'ms', hint: '20 ms' },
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
  { label: 'Via', path: ['via'], kind: 'names', hint: 'a, b' },
  { label: 'Max hops', path: ['bounds', 'hops'], kind: 'number' },
  { label: 'Max jitter (µs)', path: ['bounds', 'jitterUs'], kind: 'µs' },
  { label: 'Max loss (%)', path: ['bounds', 'lossPercent'], kind: 'percent' },
  { label: 'Max TE cost', path: ['bounds', 'te'], kind: 'number' },
  { label: 'Max IGP cost', path: ['bounds', 'igp'], kind: 'number' },
  { label: 'Max measured use (%)', path: ['bounds', 'utilizationPercent'], kind: 'percent' },
  { label: 'Include any group', path: ['affinity', 'includeAny'], kind: 'groups', hint: '0, gold' },
  { label: 'Include all groups', path: ['affinity', 'includeAll'], kind: 'groups' },
  { label: 'Exclude groups', path: ['affinity', 'excludeAny'], kind: 'groups' },
  { label: 'Exclude routers', path: ['exclude', 'nodes'], kind: 'names', hint: 'a, b' },
  { label: 'Exclude links', path: ['exclude', 'links'], kind: 'names', hint: 'a-b, or an address' },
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
  { label: 'Time limit (ms)', path: ['timeoutMs'], kind: 'ms', hint: '2 s' },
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
