// An invented European backbone. The cities are real; the operator, its fibres and its figures are not.
import type { Inventory } from '../../ted/merge-node.js';

const CITIES = {
  Lisbon: [38.72, -9.14],
  Madrid: [40.42, -3.7],
  Bilbao: [43.26, -2.93],
  Barcelona: [41.39, 2.17],
  Bordeaux: [44.84, -0.58],
  Marseille: [43.3, 5.37],
  Lyon: [45.76, 4.84],
  Paris: [48.86, 2.35],
  London: [51.51, -0.13],
  Manchester: [53.48, -2.24],
  Dublin: [53.35, -6.26],
  Amsterdam: [52.37, 4.9],
  Frankfurt: [50.11, 8.68],
  Hamburg: [53.55, 9.99],
  Berlin: [52.52, 13.4],
  Munich: [48.14, 11.58],
  Zurich: [47.38, 8.54],
  Milan: [45.46, 9.19],
  Rome: [41.9, 12.5],
  Vienna: [48.21, 16.37],
  Prague: [50.08, 14.44],
  Warsaw: [52.23, 21.01],
  Budapest: [47.5, 19.04],
  Zagreb: [45.81, 15.98],
  Bucharest: [44.43, 26.1],
  Sofia: [42.7, 23.32],
  Athens: [37.98, 23.73],
  Copenhagen: [55.68, 12.57],
  Oslo: [59.91, 10.75],
  Stockholm: [59.33, 18.07],
  Helsinki: [60.17, 24.94],
  Riga: [56.95, 24.11],
} as const;

type City = keyof typeof CITIES;

const ADMIN_GROUPS = { core: 0, regional: 1, subsea: 2, leased: 3, optical: 4 };

export interface Span {
  ends: [City, City];
  gigabits: number;
  groups: (keyof typeof ADMIN_GROUPS)[];
  /** Ducts, tunnels and cable landings that it shares with other spans. */
  srlgs?: number[];
  /** Set by the operator, where two planes are to cost the same. */
  igpMetric?: number;
  /** A GMPLS link, which carries no packets itself, and so no adjacency. */
  switching?: 'lsc' | 'tdm';
}

const span = (
  a: City,
  b: City,
  gigabits: number,
  groups: Span['groups'],
  more?: Pick<Span, 'srlgs' | 'igpMetric' | 'switching'>,
): Span => ({
  ends: [a, b],
  gigabits,
  groups,
  ...more,
});

const [CHANNEL, PYRENEES, RHONE, ALPS, BALTIC, DANUBE, IRISH_SEA, RHINE] = [101, 102, 103, 104, 105, 106, 107, 108];

export const SPANS: Span[] = [
  span('London', 'Paris', 400, ['core', 'subsea'], { srlgs: [CHANNEL] }),
  span('London', 'Amsterdam', 400, ['core', 'subsea']),
  span('Paris', 'Amsterdam', 100, ['core']),
  span('Paris', 'Frankfurt', 400, ['core'], { igpMetric: 10 }),
  span('Amsterdam', 'Frankfurt', 400, ['core'], { srlgs: [RHINE] }),
  span('Amsterdam', 'Frankfurt', 100, ['core', 'leased']),
  span('Amsterdam', 'Hamburg', 100, ['core']),
  span('Frankfurt', 'Hamburg', 400, ['core']),
  span('Frankfurt', 'Prague', 100, ['core']),
  span('Frankfurt', 'Munich', 400, ['core']),
  span('Frankfurt', 'Zurich', 100, ['core'], { srlgs: [RHINE] }),
  span('Paris', 'Lyon', 400, ['core']),
  span('Lyon', 'Marseille', 400, ['core'], { srlgs: [RHONE] }),
  span('Lyon', 'Zurich', 100, ['regional'], { srlgs: [RHONE] }),
  span('Marseille', 'Milan', 100, ['core']),
  span('Zurich', 'Milan', 100, ['core'], { srlgs: [ALPS] }),
  span('Munich', 'Milan', 100, ['regional'], { srlgs: [ALPS] }),
  span('Munich', 'Vienna', 400, ['core'], { srlgs: [DANUBE] }),
  span('Hamburg', 'Berlin', 100, ['core']),
  span('Berlin', 'Prague', 100, ['regional']),
  span('Berlin', 'Warsaw', 100, ['core']),
  span('Prague', 'Vienna', 100, ['core']),
  span('Paris', 'Bordeaux', 100, ['core']),
  span('Bordeaux', 'Bilbao', 100, ['core'], { srlgs: [PYRENEES] }),
  span('Bordeaux', 'Barcelona', 10, ['regional', 'leased'], { srlgs: [PYRENEES] }),
  span('Bilbao', 'Madrid', 100, ['core']),
  span('Madrid', 'Barcelona', 100, ['core']),
  span('Barcelona', 'Marseille', 100, ['core']),
  span('Lisbon', 'Madrid', 100, ['regional']),
  span('Lisbon', 'Bilbao', 10, ['regional', 'leased']),
  span('Lisbon', 'Dublin', 100, ['subsea', 'leased']),
  span('London', 'Manchester', 100, ['regional']),
  span('Manchester', 'Dublin', 100, ['regional', 'subsea'], { srlgs: [IRISH_SEA] }),
  span('London', 'Dublin', 10, ['regional', 'subsea'], { srlgs: [IRISH_SEA] }),
  span('Manchester', 'Oslo', 100, ['subsea', 'leased']),
  span('Milan', 'Rome', 100, ['regional']),
  span('Marseille', 'Rome', 10, ['subsea']),
  span('Rome', 'Athens', 100, ['subsea', 'leased']),
  span('Milan', 'Zagreb', 10, ['regional']),
  span('Vienna', 'Zagreb', 100, ['regional']),
  span('Vienna', 'Budapest', 100, ['core'], { srlgs: [DANUBE] }),
  span('Budapest', 'Warsaw', 10, ['regional', 'leased']),
  span('Budapest', 'Bucharest', 100, ['regional']),
  span('Zagreb', 'Sofia', 10, ['regional', 'leased']),
  span('Bucharest', 'Sofia', 100, ['regional']),
  span('Sofia', 'Athens', 100, ['regional']),
  span('Hamburg', 'Copenhagen', 400, ['core']),
  span('Berlin', 'Copenhagen', 10, ['regional', 'subsea']),
  span('Copenhagen', 'Oslo', 100, ['regional']),
  span('Copenhagen', 'Stockholm', 100, ['core']),
  span('Oslo', 'Stockholm', 100, ['regional']),
  span('Stockholm', 'Helsinki', 100, ['core', 'subsea'], { srlgs: [BALTIC] }),
  span('Helsinki', 'Riga', 10, ['regional', 'subsea'], { srlgs: [BALTIC] }),
  span('Riga', 'Warsaw', 100, ['regional']),
  span('London', 'Paris', 800, ['optical', 'subsea'], { srlgs: [CHANNEL], switching: 'lsc' }),
  span('Paris', 'Frankfurt', 800, ['optical'], { switching: 'lsc' }),
  span('Frankfurt', 'Munich', 800, ['optical'], { switching: 'lsc' }),
  span('Vienna', 'Budapest', 9.95328, ['optical'], { srlgs: [DANUBE], switching: 'tdm' }),
  span('London', 'Amsterdam', 800, ['optical', 'subsea'], { switching: 'lsc' }),
  span('Amsterdam', 'Munich', 800, ['optical'], { srlgs: [RHINE], switching: 'lsc' }),
  // The core's second plane.
  span('Paris', 'Lyon', 400, ['core']),
  span('Frankfurt', 'Munich', 400, ['core']),
];

export const ROUTERS = (Object.keys(CITIES) as City[]).map((name, index) => ({
  name,
  /** Also its node SID index. */
  number: index + 1,
  id: `10.255.0.${index + 1}`,
  definesAlgorithms: name === 'Paris' || name === 'Frankfurt',
  position: { latitude: CITIES[name][0], longitude: CITIES[name][1] },
}));

/** OSPF carries the routers' names; positions and colour names come from an inventory, as in a real network. */
export const DEMO_INVENTORY: Inventory = {
  routers: Object.fromEntries(ROUTERS.map(({ id, position }) => [id, { position }])),
  adminGroups: ADMIN_GROUPS,
};

/** Light in glass takes 5 µs a kilometre, and a fibre runs about a third further than the great circle. */
export function propagationDelayUs({ ends }: Span): number {
  const [[latitudeA, longitudeA], [latitudeB, longitudeB]] = ends.map((city) =>
    CITIES[city].map((degrees) => (degrees * Math.PI) / 180),
  ) as [[number, number], [number, number]];
  const cosine =
    Math.sin(latitudeA) * Math.sin(latitudeB) +
    Math.cos(latitudeA) * Math.cos(latitudeB) * Math.cos(longitudeA - longitudeB);
  return Math.round(6371 * Math.acos(cosine) * 1.35 * 5);
}
