import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sumOf } from '../../algorithms/graph.js';
import { boundedBy } from '../../algorithms/placement/lightest.js';
import { computePath } from '../../src/paths/compute.js';
import { checkRoutes } from '../../src/paths/explicit.js';
import { METRIC_OF_OBJECTIVE } from '../../src/paths/metrics.js';
import { demandSchema } from '../../src/planning/demands/schema.js';
import { NumberedNetwork } from '../../src/planning/network.js';
import { Cspf } from '../../src/planning/cspf.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';
import { problems } from './placement-oracle.js';
import { DIAMOND, networkOf, optimized, planned } from './support.js';

const diamond = networkOf(DIAMOND, {}, { inventory: { adminGroups: { gold: 3 } } });
const demand = (bandwidth, more) => ({ from: 'a', to: 'd', bandwidth, ...more });
const waysOf = ({ placements }) => placements.map(({ links }) => links[0][1]).join('');

describe('optimising', () => {
  test('spreads the load, and gives the cheap way to as much as the peak allows', () => {
    const result = optimized(diamond, [demand('4G'), demand('3G'), demand('2G')]);
    expect(waysOf(result)).toBe('cbb');
    expect(result).toMatchObject({ peakBeforePercent: 90, peakUtilizationPercent: 50, unplaced: [] });
    expect(result.lowerBoundPercent).toBeCloseTo(45, 1);
  });

  test.each([
    [{ bounds: { delayUs: 2000 } }, 'bb'],
    [{ affinity: { excludeAny: ['gold'] } }, 'cc'],
    [{ exclude: { nodes: ['c'] } }, 'bb'],
    [{ exclude: { links: ['db'] } }, 'cc'],
  ])('keeps %j at the price of a higher peak, and proves that price', (constraints, ways) => {
    const result = optimized(diamond, [demand('4G', constraints), demand('4G', constraints)]);
    expect(waysOf(result)).toBe(ways);
    expect(result.lowerBoundPercent).toBeCloseTo(80, 1);
  });

  test('counts what the routers have reserved at the priority', () => {
    const busy = networkOf({
      ...DIAMOND,
      ab: { unreservedBandwidth: [...Array(4).fill('10G'), ...Array(4).fill('5G')] },
    });
    expect(optimized(busy, [demand('2G', { priority: 3 })])).toMatchObject({
      peakUtilizationPercent: 20,
      placements: [{ links: ['ab', 'bd'] }],
    });
    expect(optimized(busy, [demand('2G', { priority: 4 })])).toMatchObject({
      peakUtilizationPercent: 50,
      placements: [{ links: ['ac', 'cd'] }],
    });
  });

  test('leaves out the weakest when there is no room, unless it may overbook', () => {
    const demands = [demand('7G'), demand('6G', { priority: 1 }), demand('6G', { priority: 2 })];
    expect(optimized(diamond, demands).unplaced).toMatchObject([{ index: 0, reason: { code: 'no-room' } }]);
    expect(optimized(diamond, demands, { overbook: true })).toMatchObject({
      unplaced: [],
      peakUtilizationPercent: 120,
    });
  });

  test('fits 100G on a link that advertises it in float32', () => {
    const result = optimized(networkOf({ ad: { reservableBandwidth: '100G' } }), [demand('60G'), demand('40G')]);
    expect(result).toMatchObject({ unplaced: [], peakUtilizationPercent: 100 });
  });

  test.each([
    ['bandwidth', demand('11G'), {}],
    ['bounds', demand(1, { bounds: { delayUs: 1999 } }), {}],
    ['excluded', demand(1, { exclude: { srlgs: [1] } }), {}],
    ['unknown-metrics', demand(1, { objective: 'jitter' }), {}],
    ['disconnected', demand(1), { fail: { nodes: ['d'] } }],
  ])('explains a demand without a path: %s', (code, unplaceable, changes) => {
    expect(optimized(diamond, [unplaceable], { changes }).unplaced).toMatchObject([{ reason: { code } }]);
  });

  test('takes a drained link only where nothing else will do, and a drained router never', () => {
    const demands = [demand('4G'), demand('4G'), demand('1G', { exclude: { nodes: ['c'] } })];
    expect(waysOf(optimized(diamond, demands, { changes: { drain: { links: ['ab'] } } }))).toBe('ccb');
    expect(waysOf(optimized(diamond, demands, { changes: { drain: { nodes: ['b'] } } }))).toBe('cc');
  });

  test('keeps packets off a lambda link, and crosses a LAN in one hop', () => {
    const lambda = {
      switchingCapabilities: [{ type: 'lsc', encoding: 'lambda', maxLspBandwidth: Array(8).fill(1e10) }],
    };
    const network = networkOf(
      {
        ad: { ...lambda, teMetric: 1 },
        al: {},
        ld: { reservableBandwidth: undefined, unreservedBandwidth: undefined },
      },
      { l: { kind: 'network' } },
    );
    expect(optimized(network, [demand('1G', { bounds: { hops: 1 } })]).placements[0].links).toEqual(['al', 'ld']);
  });
});

test('the bounded search finds what brute force does', () => {
  const weightLists = fc.array(fc.oneof(fc.nat(9), fc.nat(9), fc.nat(9), fc.constant(Infinity)), {
    minLength: 18,
    maxLength: 18,
  });
  let found = 0;
  fc.assert(
    fc.property(problems(), weightLists, fc.nat(20), ({ network, demands }, list, most) => {
      const weights = network.capacity.map((_, link) => list[link]);
      for (const demand of demands) {
        const hops = Math.max(...demand.choices.map((route) => route.length));
        const bounds = [
          { weight: weights.map(() => 1), max: hops },
          { weight: network.reserved, max: most },
        ];
        const open = weights.map((weight, link) => (demand.rules.cost[link] === Infinity ? Infinity : weight));
        const allowed = demand.choices.filter((route) => sumOf(network.reserved, route) <= most);
        const answer = boundedBy(network, demand, bounds).lightest(open);
        expect(answer ? sumOf(open, answer.route) : Infinity).toBe(
          Math.min(...allowed.map((route) => sumOf(open, route))),
        );
        if (answer && ++found) expect(allowed).toContainEqual(answer.route);
      }
    }),
  );
  expect(found).toBeGreaterThan(100);
});

test.each(['six-full', 'areas-full'])('a demand alone gets a path as cheap as the path engine does, on %s', (name) => {
  const snapshot = snapshotOf(fixture(`topologies/${name.replace('-full', '')}.json`));
  const network = new NumberedNetwork(snapshot);
  const router = new Cspf(network, true);
  const cases = readFileSync(fixture(`cases/${name}.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const demands = cases.flatMap(({ request }) => demandSchema.safeParse({ bandwidth: 0, ...request }).data ?? []);
  expect(demands.length).toBeGreaterThan(5);
  for (const demand of demands) {
    const routed = router.route(planned(snapshot, [demand])[0]);
    const [expected] = computePath(snapshot, demand).paths;
    const metric = METRIC_OF_OBJECTIVE[demand.objective ?? 'te'];
    expect(routed && checkRoutes(snapshot, demand, [network.idsOf(routed.route)])[0].metrics[metric]).toBe(
      expected?.metrics[metric],
    );
  }
});
