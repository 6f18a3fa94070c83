// Column titles and attribute names, as people write them.

export const LONGEST_TITLE = 60;

export type Dimension = 'bandwidth' | 'duration' | 'distance' | 'percent';

const UNITS: [Dimension, string][] = [
  ['bandwidth', String.raw`[kmgt]?(?:bps|bits?(?:\/s)?|b\/s)|(?<![a-z])[kmgt]b?`],
  ['duration', String.raw`[uµμm]s(?:ec)?|(?<![a-z])s`],
  ['distance', String.raw`km|(?<![a-z])mi(?:les)?`],
  ['percent', String.raw`%|percent|pct`],
];
const TITLES_WITH_UNIT = UNITS.map(
  ([dimension, unit]) => [dimension, new RegExp(String.raw`^(.*?)(?:[\s_(]in[\s_])?(${unit})\s*[)\]]?$`, 'i')] as const,
);

/** Without letter case, spaces and punctuation. */
export const plainTitle = (title: string): string => title.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The ways to read a title such as "Capacity (Mbps)" or "delay_us" as a plain name and a unit. */
export function* unitReadings(title: string): Iterable<{ name: string; unit: string; dimension: Dimension }> {
  if (title.length > LONGEST_TITLE) return;
  for (const [dimension, pattern] of TITLES_WITH_UNIT) {
    const [, name = '', unit] = pattern.exec(title.normalize('NFKC')) ?? [];
    if (unit)
      yield { name: plainTitle(name), unit: dimension === 'duration' ? unit.replace(/ec$/i, '') : unit, dimension };
  }
}

const THINGS = [
  'router',
  'node',
  'device',
  'hostname',
  'host',
  '',
  'end',
  'side',
  'name',
  'id',
  'site',
  'pop',
  'city',
  'location',
];

/** "A end", "source router", "node 1" and the like, from the surest to the vaguest. */
export function endTitles(sides: string[], things = THINGS): string[] {
  return [...new Set(things.flatMap((thing) => sides.flatMap((side) => [side + thing, thing + side])))].filter(
    (title) => !/^\d$/.test(title),
  );
}

export const NEAR_SIDES = [
  'from',
  'source',
  'src',
  'a',
  'aend',
  'aside',
  'local',
  'origin',
  'ingress',
  'head',
  'start',
  '1',
];
export const FAR_SIDES = [
  'to',
  'destination',
  'dest',
  'dst',
  'target',
  'b',
  'z',
  'bend',
  'zend',
  'bside',
  'zside',
  'remote',
  'neighbor',
  'neighbour',
  'peer',
  'egress',
  'tail',
  'end',
  '2',
];

/** "A" and "B" are titles, but in a row such as "A,B,10G" they are routers. */
export const isRowOfValues = (cells: string[]): boolean =>
  cells.some((cell) => /^[a-z]$/i.test(cell)) && cells.some((cell) => /^[\d.,]+ ?\w{0,4}$/.test(cell));
