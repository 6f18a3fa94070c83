// Small networks that are rich in equal-cost routes, with areas, anycast SIDs, a flexible algorithm and SRv6.
import { FEATURES, randomNetwork, withoutAbsent } from '../paths/random.js';

export const ANYCAST = '10.254.0.1';

export const LIST_FEATURES = {
  ...Object.fromEntries(
    'objective widest bandwidth affinity exclude bounds unknownMetrics via count disjoint partner'
      .split(' ')
      .map((name) => [name, FEATURES[name]]),
  ),
  margin: ({ pick }) => ({ margin: pick(1, 4, '50%') }),
  sidProtection: ({ pick }) => ({ sidProtection: pick('required', 'preferred', 'unwanted', 'forbidden') }),
  algorithm: ({ pick }) => ({ algorithm: 128, objective: pick('te', 'delay') }),
  srv6: ({ pick }) => ({ setup: 'srv6', msd: pick(1, 2, 3) }),
  anycast: () => ({ to: ANYCAST }),
  areas: () => ({}),
};

function addSids(dice, router, number, { isUniform, anycast }) {
  if (isUniform) {
    const prefixSids = dice.maybe(95, [{ prefix: `10.255.0.${number}/32`, index: number, node: true }]);
    router.segmentRouting = { ...router.segmentRouting, srgb: [{ start: 16000, size: 99 }], prefixSids };
  }
  const locator = (name, more) => ({
    prefix: `fc00:${name}::/32`,
    sids: [{ sid: `fc00:${name}::1`, behavior: 1 }],
    ...more,
  });
  const inAlgorithm = dice.chance(90);
  const locators = [locator(number + 1), ...(inAlgorithm ? [locator(number + 81, { algorithm: 128 })] : [])];
  router.srv6 = { locators: [...locators, ...(anycast ? [locator('aa', { anycast })] : [])] };
  if (anycast) router.addresses = [ANYCAST];
  const { segmentRouting: sr } = router;
  if (!sr) return;
  sr.algorithms = inAlgorithm ? [0, 128] : [0];
  sr.definitions = [{ algorithm: 128, metricType: 'te', priority: 1, excludeSrlgs: [2] }];
  sr.prefixSids = [
    ...(sr.prefixSids ?? []),
    ...(inAlgorithm && isUniform
      ? [{ prefix: `10.255.0.${number}/32`, index: 6 + number, algorithm: 128, node: true }]
      : []),
    ...(anycast ? [{ prefix: `${ANYCAST}/32`, index: 12 }] : []),
  ];
}

export function randomSrNetwork(dice, features) {
  const { maybe, chance, pick } = dice;
  const network = randomNetwork(dice, { sr: true, gaps: maybe(20, true), reluctant: maybe(25, true) });
  const routers = network.nodes.filter(({ kind }) => kind === 'router');
  const isUniform = features.includes('algorithm') || chance(60);
  const owners = features.includes('anycast') || chance(40) ? dice.shuffled(routers).slice(0, pick(2, 2, 3)) : [];
  routers.forEach((router, number) => addSids(dice, router, number, { isUniform, anycast: owners.includes(router) }));

  const hasAreas = features.includes('areas') || chance(15);
  const areas = new Map();
  const isLan = (id) => id.startsWith('lan');
  network.links.forEach((link, number) => {
    const wire = [link.from, link.to].find(isLan) ?? link.id.slice(0, -1);
    if (!areas.has(wire)) areas.set(wire, pick('0.0.0.0', '0.0.0.0', '0.0.0.1', '0.0.0.2'));
    if (hasAreas) link.area = areas.get(wire);
    if (isLan(link.from)) return;
    link.igpMetric &&= pick(1, 1, 1, 2);
    link.teMetric &&= pick(1, 2, 2, 5);
    if (link.teMetric === 0) link.teMetric = features.includes('algorithm') ? 1 : 0;
    for (const sid of link.adjacencySids ?? [])
      Object.assign(sid, { label: 1000 + 10 * number + link.adjacencySids.indexOf(sid), backup: maybe(50, true) });
    const block = Number(link.from.slice(1)) + 1;
    link.srv6Sids = link.adjacencySids?.flatMap(({ label, neighbor, backup }) =>
      [undefined, 128].map((algorithm) => ({
        sid: `fc00:${block + (algorithm ? 80 : 0)}::${label}`,
        behavior: 5,
        neighbor,
        backup,
        algorithm,
      })),
    );
    if (features.includes('srv6')) link.msd = undefined;
  });
  return withoutAbsent(network);
}

export function randomListRequest(dice, { nodes, links }, features) {
  const routers = dice.shuffled(nodes.filter(({ kind }) => kind === 'router'));
  // A head end that has the anycast address is there already.
  if (features.includes('anycast')) routers.sort((a, b) => +!!a.addresses - +!!b.addresses);
  const [from, to, ...others] = routers.map(({ id }) => id);
  const parts = features.map((feature) => LIST_FEATURES[feature](dice, others, links));
  const request = Object.assign(
    { from, to, setup: 'sr', ecmp: true, msd: dice.maybe(70, dice.pick(1, 2, 3, 3)) },
    ...parts,
  );
  if (request.disjoint) delete request.count;
  if (request.to === ANYCAST) delete request.partner;
  if (['bandwidth', 'loss'].includes(request.objective)) delete request.margin;
  request.via &&= request.via.filter((id) => !Object.values(request.partner ?? {}).includes(id));
  if (request.to === ANYCAST)
    request.via &&= request.via.filter((id) => !nodes.find((node) => node.id === id).addresses);
  return withoutAbsent(request);
}
