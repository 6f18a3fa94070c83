// The IGP's traffic on REPETITA's networks, with a small part of the default effort. bench/igp-planning.bench.js uses it all.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { shared } from '../support/cairn.js';
import { demandsIn, forwardingOf, peakErrors } from '../support/ip-forwarding.js';

const timeoutMs = 3_600_000;

test('150G across the ladder fills no link beyond 75 %', async () => {
  const network = await loadNetwork(shared('topologies/ladder.json'));
  const { nodes } = network.topology();
  const demands = [{ from: nodes[0].id, to: nodes.at(-1).id, bandwidth: '150G' }];
  expect((await network.simulate({ demands })).peakUtilizationPercent).toBeCloseTo(150, 2);
  expect((await network.simulate({ demands, routing: 'igp' })).peakUtilizationPercent).toBeLessThanOrEqual(75.001);
});

// Peak, count and effort. With so little effort, geant's metrics are held to less than in the bench.
describe.each([
  ['geant', { igp: 210.17, bound: 90, policies: [91.8, 100, 0.5], metrics: [100, 35, 0.03] }],
  ['rf1755', { igp: 142.33, bound: 76.07, policies: [77.6, 680, 0.4], metrics: [90, 75, 0.05] }],
  ['rf3967', { igp: 123.08, bound: 67.88, policies: [70, 400, 0.4], metrics: [80, 40, 0.05] }],
  ['rf6461', { igp: 194.88, bound: 69.82, policies: [71.2, 1750, 0.5], metrics: [95, 110, 0.11] }],
])('%s', async (name, limits) => {
  const network = await loadNetwork(shared(`topologies/${name}.json`));
  const document = JSON.parse(readFileSync(shared(`topologies/${name}.json`), 'utf8'));
  const demands = demandsIn(readFileSync(shared(`topologies/${name}.demands.csv`), 'utf8'));
  const forwarding = forwardingOf(document);

  test.each(['policies', 'metrics'])('a few %s lower the peak', async (by) => {
    const [peak, count, effort] = limits[by];
    const plan = await network.optimize({ by, demands, effort, timeoutMs });
    const recomputed = (plan.metrics ? forwardingOf(document, plan) : forwarding).peakOf(demands, plan.policies);
    expect(plan.peakBeforePercent).toBeCloseTo(limits.igp, 2);
    expect(plan.peakUtilizationPercent).toBeCloseTo(recomputed, 3);
    expect(recomputed).toBeLessThanOrEqual(peak);
    expect(plan[by].length).toBeLessThanOrEqual(count);
    expect(plan.lowerBoundPercent).toBeLessThanOrEqual(limits.bound);
    expect(plan.lowerBoundPercent).toBeGreaterThan(limits.bound * 0.995);
  });

  test('loads alone foretell the peak after each failure', async () => {
    const loads = [...forwarding.loadsOf(demands)].map(([link, bandwidth]) => ({ link, bandwidth }));
    const { sweep } = await network.simulate({ routing: 'igp', demands, sweep: true, timeoutMs });
    const estimated = await network.simulate({ routing: 'igp', estimate: { loads }, sweep: true, timeoutMs });
    expect(peakErrors(sweep, estimated.sweep).mean).toBeLessThan(2);

    const { fail, peakUtilizationPercent } = sweep.scenarios.find(
      ({ kind, lostBandwidth }) => kind === 'link' && lostBandwidth === 0,
    );
    const failed = [fail.links[0], network.topology().links.find(({ id }) => id === fail.links[0]).reverse];
    expect(peakUtilizationPercent).toBeCloseTo(forwardingOf(document, { failed }).peakOf(demands), 3);
  });
});
