import { describe, expect, test } from 'vitest';
import { UNLIMITED } from '../../algorithms/placement/problem.js';
import { LspCopy } from '../../src/planning/lsp-copy.js';
import { simulate } from '../../src/planning/simulate.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';
import { DIAMOND, networkOf, planned } from './support.js';

const simulated = (snapshot, demands, more) =>
  simulate(LspCopy.of(snapshot, []), { demands: planned(snapshot, demands), priority: 7, ...more }, UNLIMITED);

const network = networkOf({ ...DIAMOND, cd: { ...DIAMOND.cd, reservableBandwidth: '4G' }, de: {} });
const demands = [
  { from: 'a', to: 'd', bandwidth: '5G' },
  { from: 'a', to: 'e', bandwidth: '1G', bounds: { delayUs: 5000 }, unknownMetrics: 'zero' },
  { from: 'c', to: 'a', bandwidth: '1G' },
];

describe('a simulation', () => {
  test('reports what moves, what is lost and what overloads', async () => {
    expect(await simulated(network, demands, { changes: { fail: { links: ['ab'] } } })).toMatchObject({
      peakBeforePercent: 60,
      peakUtilizationPercent: 125,
      failedLinks: ['ab', 'ba'],
      overloaded: [{ id: 'cd', beforePercent: 0, afterPercent: 125 }],
      demands: [
        { index: 0, outcome: 'moved', before: [['ab', 'bd']], after: [['ac', 'cd']] },
        { index: 1, outcome: 'lost', reason: { code: 'bounds' } },
      ],
      cutOff: [],
    });
  });

  test('draws traffic to a link that gets cheaper, but not to one that only ties', async () => {
    const moved = (teMetric) =>
      simulated(network, demands, { changes: { set: ['ac', 'cd'].map((link) => ({ link, teMetric })) } }).then(
        (result) => result.demands,
      );
    expect(await moved(9)).toMatchObject([{ index: 0, after: [['ac', 'cd']] }]);
    expect(await moved(10)).toEqual([]);
  });

  test('drains a router of transit, and keeps what ends there', async () => {
    const result = await simulated(network, [demands[0], { from: 'a', to: 'b', bandwidth: 1 }], {
      changes: { drain: { nodes: ['b'] } },
    });
    expect(result.demands).toMatchObject([{ index: 0, outcome: 'moved' }]);
  });
});

describe('a sweep', () => {
  test('ranks the worst first, and names the single points of failure', async () => {
    const { scenarios, singlePointsOfFailure } = (await simulated(network, demands, { sweep: true })).sweep;
    expect(scenarios).toHaveLength(5 + 5 + 1);
    expect(scenarios[0]).toMatchObject({ label: 'SRLG 1', lostDemands: 3, lostBandwidth: 7e9 });
    expect(singlePointsOfFailure).toMatchObject([
      { fail: { srlgs: [1] }, cutOff: ['a'] },
      { fail: { nodes: ['d'] }, cutOff: ['e'] },
      { fail: { links: ['de'] }, cutOff: ['e'] },
    ]);
  });

  test('agrees with a full simulation of each failure', async () => {
    const six = snapshotOf(fixture('topologies/six.json'));
    const routers = [...six.nodes].filter(({ kind }) => kind === 'router').map(({ id }) => id);
    const mesh = routers.flatMap((from) =>
      routers.map((to, at) => ({ from, to, bandwidth: 1e8 * at, bounds: at % 2 ? { hops: 2 } : undefined })),
    );
    const { scenarios } = (await simulated(six, mesh, { sweep: true })).sweep;
    expect(scenarios.length).toBeGreaterThan(15);
    for (const scenario of scenarios) {
      const full = await simulated(six, mesh, { changes: { fail: scenario.fail } });
      const count = (wanted) => full.demands.filter(({ outcome }) => outcome === wanted).length;
      expect(scenario).toMatchObject({
        peakUtilizationPercent: full.peakUtilizationPercent,
        overloadedLinks: full.overloaded.length,
        movedDemands: count('moved'),
        lostDemands: count('lost'),
        cutOffRouters: full.cutOff.length,
      });
    }
  });
});
