// Plans of policies and of metrics. Each peak is worked out again from the plan alone.
import { describe, expect, onTestFinished, test } from 'vitest';
import { Jobs } from '../../src/planning/jobs.js';
import { Planner } from '../../src/planning/planner.js';
import { lspService } from '../lsps/support.js';
import { forwardingOf } from '../support/ip-forwarding.js';
import { snapshotOf } from '../support/topology.js';
import { AREAS, ipDocument, percentsIn, planningOn, randomNetwork, SEEDS, withSids } from './igp-support.js';

/** Three ways from a to d, each longer than the last, behind the sources x, y and z. */
const FAN = { ad: {}, ab: {}, bd: {}, ac: { igpMetric: 15, adminGroups: [1] }, cd: { igpMetric: 15 } };
const WIDE = { maxBandwidth: 1e11, reservableBandwidth: 1e11 };
const FAN_IN = ipDocument({ ...FAN, xa: WIDE, ya: WIDE, za: WIDE });
const THREE = [...'xyz'].map((from) => ({ from, to: 'd', bandwidth: 6e9 }));

describe('policies', () => {
  test.each(SEEDS(6))('give the peak that is claimed, within depth, limit and bound: network %d', async (seed) => {
    const { document: plain, demands } = randomNetwork(seed);
    const [depth, maxPolicies] = [2 + (seed % 3), seed < 3 ? 2 : undefined];
    const document = withSids(plain, depth);
    const plan = await planningOn(document).optimize({ by: 'policies', demands, maxPolicies, effort: 0.5 });
    expect(plan.peakUtilizationPercent).toBeCloseTo(forwardingOf(document).peakOf(demands, plan.policies), 3);
    expect(plan.peakUtilizationPercent).toBeLessThan(plan.peakBeforePercent);
    expect(plan.peakUtilizationPercent).toBeGreaterThanOrEqual(plan.lowerBoundPercent);
    expect(plan.policies.length).toBeLessThanOrEqual(maxPolicies ?? 20);
    expect(plan.policies.filter(({ segments }) => segments.length > depth)).toEqual([]);
  });

  test.each([1, 5, 9, 13])('one alone is as good as any with one midpoint: network %d', async (seed) => {
    const { document, demands } = randomNetwork(seed, 6);
    const { peakOf, loadsOf } = forwardingOf(document);
    const through = ({ from, to }, midpoint) => [
      { from, to, segments: [midpoint, to].map((end) => ({ kind: 'node', to: end })) },
    ];
    const headsOf = (from, to) =>
      document.links.filter(({ id }) => loadsOf([{ from, to, bandwidth: 1 }]).get(id) > 0).map((link) => link.to);
    const isLoopFree = ({ from, to }, midpoint) =>
      !headsOf(midpoint, to).some((node) => [from, ...headsOf(from, midpoint)].includes(node));
    const peaks = demands.flatMap((demand) =>
      document.nodes.filter(({ id }) => isLoopFree(demand, id)).map(({ id }) => peakOf(demands, through(demand, id))),
    );
    const plan = await planningOn(document).optimize({ by: 'policies', demands, maxPolicies: 1 });
    expect(plan.peakUtilizationPercent).toBeLessThanOrEqual(Math.min(...peaks) * 1.0051);
  });

  test('are no more than the target needs, and have no labels where no router has SIDs', async () => {
    const { optimize } = planningOn(FAN_IN);
    const outcome = async (targetPercent) => {
      const plan = await optimize({ by: 'policies', demands: THREE, targetPercent });
      return [plan.peakUtilizationPercent, plan.policies.length];
    };
    expect([await outcome(), await outcome(125), await outcome(180), await outcome(10)]).toEqual([
      [60, 2],
      [120, 1],
      [180, 0],
      [60, 2],
    ]);
    const { assumesSids, policies, lowerBoundPercent } = await optimize({ by: 'policies', demands: THREE });
    expect([assumesSids, policies[0].segments[0].label]).toEqual([true, undefined]);
    expect(lowerBoundPercent).toBeCloseTo(60, 0);
  });

  test.each([FAN_IN, withSids(FAN_IN)])(
    'keep constraints, mend a route that breaks them, and say where none can: %#',
    async (document) => {
      const { optimize } = planningOn(document);
      const demands = THREE.map((demand) => ({ ...demand, affinity: { excludeAny: [1] } }));
      expect(percentsIn(await optimize({ by: 'policies', demands }))).not.toHaveProperty('ac');
      const small = { from: 'x', to: 'd', bandwidth: 1e9, exclude: { links: ['ad'] } };
      const plan = await optimize({
        by: 'policies',
        demands: [small, { ...small, from: 'y', bounds: { hops: 2 } }],
        targetPercent: 100,
      });
      expect(percentsIn(plan)).toMatchObject({ ab: 10, ad: 10 });
      expect([plan.policies.map(({ from }) => from), plan.violations.map(({ from }) => from)]).toEqual([['x'], ['y']]);
    },
  );

  test('are booked all or none, once, and a simulation then finds the planned loads', async () => {
    const { ted, lsps, create, call } = await lspService(snapshotOf(withSids(FAN_IN)));
    const jobs = new Jobs({ threads: 1, maxQueued: 0, memoryMb: 512 });
    onTestFinished(() => jobs.stop());
    const planner = new Planner(jobs, ted, undefined, lsps);
    const resultOf = async (job) => (await job.ended, JSON.parse(job.resultJson));
    const job = await planner.optimize({ by: 'policies', demands: THREE });
    const plan = await resultOf(job);

    await create('in the way', '5G', { via: ['c'] });
    await expect(planner.apply(job)).rejects.toThrow('no room for 6');
    expect(lsps.all()).toHaveLength(1);
    await call('DELETE', '/v1/lsps/in the way');
    expect(await planner.apply(job, { color: 7, install: true })).toEqual({ moved: 0, booked: 2 });
    expect(lsps.all()).toMatchObject(
      plan.policies.map(({ from, segments }) => ({
        from,
        color: 7,
        install: true,
        state: 'up',
        paths: [{ segments }],
      })),
    );
    await expect(planner.apply(job)).rejects.toThrow('already');
    expect(percentsIn(await resultOf(await planner.simulate({ routing: 'igp', demands: THREE })))).toEqual(
      percentsIn(plan),
    );
  });
});

describe('metrics', () => {
  const wiresOf = ({ links }) => links.filter((_, at) => at % 2 === 0).map(({ id, reverse }) => [id, reverse]);

  test.each(SEEDS(6))(
    'give the peaks that are claimed, within the limit and symmetric if asked: network %d',
    async (seed) => {
      const { document, demands } = randomNetwork(seed);
      const [symmetric, survive] = [seed % 3 === 0, seed > 3];
      const plan = await planningOn(document).optimize({
        by: 'metrics',
        demands,
        maxChanges: 4,
        symmetric,
        survive,
        effort: 0.03,
      });
      const { metrics } = plan;
      expect(plan.peakUtilizationPercent).toBeCloseTo(forwardingOf(document, { metrics }).peakOf(demands), 3);
      expect(metrics.length).toBeGreaterThan(0);
      expect(metrics.length).toBeLessThanOrEqual(4);
      const metricOf = (id) =>
        (metrics.find(({ link }) => link === id) ?? document.links.find((link) => link.id === id)).igpMetric;
      for (const { link, to } of symmetric ? metrics : []) {
        if (to !== 'lan') expect(metricOf(document.links.find(({ id }) => id === link).reverse)).toBe(metricOf(link));
      }
      if (!survive) return expect(plan.peakUtilizationPercent).toBeLessThan(plan.peakBeforePercent);
      const worstWith = (changes) =>
        Math.max(
          ...[[], ...wiresOf(document)].map((failed) =>
            forwardingOf(document, { metrics: changes, failed }).peakOf(demands),
          ),
        );
      expect(plan.worstFailure.beforePercent).toBeCloseTo(worstWith([]), 3);
      expect(plan.worstFailure.afterPercent).toBeCloseTo(worstWith(metrics), 3);
      expect(worstWith(metrics)).toBeLessThan(worstWith([]));
    },
  );

  test.each([1, 2, 3])('one change is the best that there is: network %d', async (seed) => {
    const { document, demands } = randomNetwork(seed, 6);
    const peaks = document.links.flatMap(({ id: link }) =>
      SEEDS(10).map((step) => forwardingOf(document, { metrics: [{ link, igpMetric: step + 1 }] }).peakOf(demands)),
    );
    const plan = await planningOn(document).optimize({ by: 'metrics', demands, maxChanges: 1, effort: 0.1 });
    expect(plan.peakUtilizationPercent).toBeCloseTo(Math.min(...peaks), 3);
  });

  test('are no more than the target needs', async () => {
    const { optimize } = planningOn(FAN_IN);
    const outcome = async (targetPercent) => {
      const plan = await optimize({ by: 'metrics', demands: THREE, targetPercent, effort: 0.1 });
      return [plan.peakUtilizationPercent, plan.metrics.length];
    };
    expect([await outcome(), await outcome(95), await outcome(180)]).toEqual([
      [60, 2],
      [90, 1],
      [180, 0],
    ]);
  });

  test('heed areas, where the shortest path is not the route', async () => {
    const demands = [{ from: 'a', to: 'b', bandwidth: 8e9 }];
    const plan = await planningOn(AREAS).optimize({ by: 'metrics', demands, effort: 0.1 });
    expect([percentsIn(plan), plan.metrics.length]).toEqual([{ ab: 40, ae: 40, eb: 40 }, 1]);
  });

  test.each([
    ['0.0.0.1', 'frr', 'interface xe-0/0/1.0\n ip ospf cost 20\nexit'],
    ['0.0.0.1', 'iosxr', 'router ospf PROCESS area 0.0.0.1 interface xe-0/0/1.0 cost 20'],
    ['0.0.0.1', 'junos', 'set protocols ospf area 0.0.0.1 interface xe-0/0/1.0 metric 20'],
    ['level-2', 'frr', 'interface xe-0/0/1.0\n isis metric level-2 20\nexit'],
    ['level-1', 'iosxr', 'router isis PROCESS interface xe-0/0/1.0 address-family ipv4 unicast metric 20 level 1'],
    ['level-2', 'junos', 'set protocols isis interface xe-0/0/1.0 level 2 metric 20'],
  ])('are written for %s in the words of %s, where names stay text', async (area, syntax, lines) => {
    const linesFor = async (name) => {
      const document = ipDocument(
        { ad: { area, interface: name }, ab: { area }, bd: { area } },
        { a: { name: 'a\nreload' } },
      );
      const plan = await planningOn(document).optimize({
        by: 'metrics',
        demands: [{ from: 'a', to: 'd', bandwidth: 1e9 }],
        effort: 0.05,
      });
      return plan.configuration[syntax].split('\n').filter((line) => /^[^!#]/.test(line));
    };
    expect((await linesFor('xe-0/0/1.0')).join('\n')).toBe(lines);
    expect(await linesFor('eth0\nshutdown')).toEqual([]);
  });
});

test.each([
  [{ by: 'policies', maxChanges: 1 }, 'maxChanges: goes with "by": "metrics"'],
  [{ targetPercent: 50 }, 'targetPercent: goes with "by": "policies" or "by": "metrics"'],
  [{ by: 'metrics', overbook: true }, 'overbook: goes with "by": "paths"'],
])('%j is refused', (request, message) =>
  expect(planningOn(FAN_IN).optimize({ demands: THREE, ...request })).rejects.toThrow(message),
);
