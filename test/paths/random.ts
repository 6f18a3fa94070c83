// Small random multigraphs and requests. Values come from short lists, so that ties and exact fits are common.
import fc from 'fast-check';

const G = 2 ** 30;

/** Runs `check(dice)` for many seeds. Another `salt` gives other ones. */
export function forManySeeds(numRuns, check, salt = 0) {
  const runs = numRuns * Number(process.env.RUNS ?? 1);
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => void check(diceOf(seed + salt)));
  fc.assert(property, { numRuns: runs });
}

function diceOf(seed) {
  let state = seed;
  const below = (count) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  const chance = (percent) => below(100) < percent;
  return {
    below,
    chance,
    pick: (...values) => values[below(values.length)],
    maybe: (percent, value) => (chance(percent) ? value : undefined),
    some: (percent, values) => values.filter(() => chance(percent)),
    shuffled: (values) =>
      values
        .map((value) => [below(1e9), value])
        .sort(([a], [b]) => a - b)
        .map(([, value]) => value),
  };
}

export const withoutAbsent = (value) => JSON.parse(JSON.stringify(value));

/** `traits` turns on what real networks have only sometimes: `gaps`, `reluctant`, `gmpls`, `applications` and `sr`. */
export function randomAttributes(dice, traits) {
  const { pick, maybe, some } = dice;
  const usually = (value) => maybe(traits.gaps ? 88 : 100, value);
  const [high, low] = [pick(1, 2, 4, 4), pick(0, 1, 2, 4)].sort((a, b) => b - a);
  const descriptor = () => ({
    type: pick('psc-1', 'psc-1', 'psc-2', 'lsc'),
    encoding: pick('packet', 'packet', 'ethernet'),
    maxLspBandwidth: Array(8).fill(pick(1, 4) * G),
    minLspBandwidth: maybe(30, 2 * G),
    mtu: maybe(80, pick(1500, 9000)),
  });
  return withoutAbsent({
    // No IGP forwards sanely over links that cost nothing.
    igpMetric: usually(pick(traits.sr ? 1 : 0, 1, 2, 2, 3)),
    teMetric: maybe(85, pick(0, 1, 2, 3, 5, 8)),
    delayUs: usually(pick(0, 10, 20, 30, 70)),
    jitterUs: usually(pick(0, 1, 2, 5)),
    lossPercent: usually(pick(0, 0, 0.5, 1, 10)),
    unreservedBandwidth: usually([...Array(4).fill(high * G), ...Array(4).fill(low * G)]),
    maxBandwidth: 4 * G,
    utilizedBandwidth: usually(pick(0, 1, 2, 3) * G),
    adminGroups: some(60, [0, 31, 40]),
    srlgs: some(15, [1, 2, 0xffffffff]),
    anomalous: maybe(10, true),
    shuttingDown: traits.reluctant && maybe(10, true),
    ...(traits.gmpls && {
      switchingCapabilities: maybe(50, [descriptor(), descriptor()].slice(dice.below(2))),
      protection: maybe(80, [pick('extra-traffic', 'shared', 'enhanced')]),
      linkDescriptors: maybe(85, [
        { linkType: pick(1, 1, 1, 2), priority: pick(3, 7, 7), minBandwidth: G, maxBandwidth: pick(1, 4) * G },
      ]),
    }),
    applicationAttributes:
      traits.applications &&
      maybe(40, [
        {
          applications: pick([], ['rsvp-te'], ['sr-policy'], ['lfa']),
          teMetric: pick(0, 9),
          delayUs: maybe(50, 5),
          srlgs: maybe(30, [2]),
        },
      ]),
  });
}

export function randomRouter(dice, index, traits) {
  const { pick, maybe } = dice;
  const srgb = pick(
    [{ start: 16000, size: 99 }],
    [
      { start: 20000, size: 2 },
      { start: 30000, size: 99 },
    ],
    [{ start: 17000, size: 4 }],
  );
  const prefixSids = maybe(90, [{ prefix: `10.255.0.${index}/32`, index: dice.chance(5) ? 0 : index, node: true }]);
  return withoutAbsent({
    id: `r${index}`,
    kind: 'router',
    reachable: true,
    ...(traits.reluctant && { overloaded: maybe(10, true), stubRouter: maybe(15, true), restarting: maybe(5, true) }),
    segmentRouting: traits.sr && maybe(92, { srgb, prefixSids, msd: maybe(80, pick(1, 2, 3)) }),
  });
}

/** Both directions of a link between two routers, or one alone. */
export function randomLink(dice, name, [from, to], traits) {
  const direction = (id, from, to, reverse) => {
    const label = 100 + [...id].reduce((sum, character) => 31 * sum + character.charCodeAt(0), 0) * 1e5;
    const sr = traits.sr && { adjacencySids: dice.maybe(75, [{ label }]), msd: dice.maybe(10, 2) };
    return withoutAbsent({ id, from, to, reverse, ...randomAttributes(dice, traits), ...sr });
  };
  if (dice.chance(12)) return [direction(`${name}a`, from, to)];
  return [direction(`${name}a`, from, to, `${name}b`), direction(`${name}b`, to, from, `${name}a`)];
}

function randomLan(dice, lan, members, traits) {
  return members.flatMap((router) => {
    const others = dice.some(
      75,
      members.filter((other) => other !== router),
    );
    const adjacencySids = others.map((neighbor) => ({
      neighbor,
      label: 500 + 10 * Number(lan.slice(3)) + members.indexOf(neighbor),
    }));
    const [into, out] = [`${router}-${lan}`, `${lan}-${router}`];
    return [
      {
        id: into,
        from: router,
        to: lan,
        reverse: out,
        ...randomAttributes(dice, traits),
        ...(traits.sr && { adjacencySids }),
      },
      { id: out, from: lan, to: router, reverse: into },
    ];
  });
}

export function randomNetwork(dice, traits) {
  const routers = Array.from({ length: 4 + dice.below(3) }, (_, index) => randomRouter(dice, index, traits));
  const ids = routers.map(({ id }) => id);
  const lans = dice.some(30, ['lan1', 'lan2']);
  const cables = Array.from({ length: routers.length + 1 + dice.below(5) }, (_, index) =>
    randomLink(dice, `l${index}`, dice.shuffled(ids), traits),
  );
  return {
    nodes: [...routers, ...lans.map((id) => ({ id, kind: 'network', reachable: true }))],
    links: [...cables.flat(), ...lans.flatMap((lan) => randomLan(dice, lan, dice.shuffled(ids).slice(0, 3), traits))],
  };
}

/** Each feature's part of a request. `others` are routers that are neither end. */
export const FEATURES = {
  objective: ({ pick }) => ({ objective: pick('te', 'igp', 'delay', 'jitter', 'loss', 'hops') }),
  widest: ({ pick }) => ({ objective: 'bandwidth', priority: pick(0, 7) }),
  bandwidth: ({ pick, maybe }) => ({ bandwidth: pick(1, G, G + 1, 2 * G, 3 * G), priority: maybe(70, pick(0, 3, 4)) }),
  affinity: ({ some }) => ({
    affinity: { includeAny: some(40, [0, 40]), includeAll: some(15, [0, 31]), excludeAny: some(20, [40]) },
  }),
  exclude: ({ some, maybe }, others, links) => ({
    exclude: {
      nodes: some(15, others),
      links: some(
        6,
        links.map(({ id }) => id),
      ),
      srlgs: some(30, [1, 0xffffffff]),
      anomalous: maybe(30, true),
    },
  }),
  bounds: ({ pick, maybe }) => ({
    bounds: {
      delayUs: maybe(50, pick(20, 50, 90)),
      jitterUs: maybe(25, pick(2, 6)),
      lossPercent: maybe(25, pick(0, 1, 1.495, 11)),
      hops: maybe(25, pick(1, 2, 3)),
      te: maybe(20, pick(4, 9)),
      igp: maybe(20, pick(3, 5)),
      utilizationPercent: maybe(15, 50),
    },
  }),
  unknownMetrics: () => ({ unknownMetrics: 'zero' }),
  via: ({ pick }, others) => ({ via: others.slice(0, pick(1, 1, 2)) }),
  count: ({ pick }) => ({ count: pick(2, 3, 20) }),
  disjoint: ({ pick }) => ({ disjoint: pick('link', 'node', 'srlg') }),
  partner: ({ pick }, others) => ({
    disjoint: pick('link', 'node', 'srlg'),
    partner: pick({ from: others.at(-1) }, { to: others.at(-1) }, { from: others.at(-1), to: others.at(-2) }),
  }),
  allowWeaker: ({ pick }) => ({ disjoint: pick('link', 'node', 'srlg'), allowWeaker: true }),
  bidirectional: () => ({ bidirectional: true }),
  gmpls: ({ pick, maybe }) => ({
    gmpls: {
      switching: maybe(25, pick('psc-1', 'psc-1', 'lsc')),
      encoding: maybe(25, 'packet'),
      mtu: maybe(15, pick(1500, 1501)),
      protection: maybe(30, pick('unprotected', 'shared')),
      linkType: maybe(30, 1),
    },
  }),
  sr: ({ pick, maybe }) => ({ setup: 'sr', msd: maybe(50, pick(1, 2, 3)) }),
};

export function randomRequest(dice, { nodes, links }, features) {
  const [from, to, ...others] = dice.shuffled(nodes.filter(({ kind }) => kind === 'router').map(({ id }) => id));
  const request = Object.assign({ from, to }, ...features.map((feature) => FEATURES[feature](dice, others, links)));
  if (request.disjoint) delete request.count;
  request.via &&= request.via.filter((id) => !Object.values(request.partner ?? {}).includes(id));
  return withoutAbsent(request);
}

export function randomTraits({ maybe }, features = []) {
  const [gmpls, sr] = ['gmpls', 'sr'].map((feature) => maybe(features.includes(feature) ? 100 : 15, true));
  return { gaps: maybe(40, true), reluctant: maybe(30, true), applications: maybe(20, true), gmpls, sr };
}
