// Plans and simulations on the LSPs of a running service.
import { describe, expect, onTestFinished, test } from 'vitest';
import { Jobs } from '../../src/planning/jobs.js';
import { Planner } from '../../src/planning/planner.js';
import { optimizationResultSchema, simulationResultSchema } from '../../src/planning/results.js';
import { lspService } from '../lsps/support.js';
import { until } from '../support/cairn.js';
import { DIAMOND, networkOf } from './support.js';

async function planning() {
  const service = await lspService(networkOf(DIAMOND));
  const jobs = new Jobs({ threads: 1, maxQueued: 0, memoryMb: 512 });
  onTestFinished(() => jobs.stop());
  const planner = new Planner(jobs, service.ted, undefined, service.lsps);
  const run = (aim, schema) => async (request) => {
    const job = await planner[aim](request);
    await job.ended;
    expect(job.status().error).toBeUndefined();
    return { ...schema.parse(JSON.parse(job.resultJson)), apply: () => planner.apply(job) };
  };
  for (const name of ['w', 'x', 'y']) await service.create(name, '2G');
  await service.create('z', '2G', { via: ['b'] });
  return {
    ...service,
    optimize: run('optimize', optimizationResultSchema),
    simulate: run('simulate', simulationResultSchema),
  };
}

describe('a plan for the LSPs', () => {
  test('keeps to its limit, moves nothing until it is applied, and is applied once', async () => {
    const { optimize, way } = await planning();
    expect(await optimize({ lsps: true, maxMoves: 1 })).toMatchObject({
      peakBeforePercent: 80,
      peakUtilizationPercent: 60,
      moves: [{}],
    });
    const plan = await optimize({ lsps: true });
    expect(plan.peakUtilizationPercent).toBe(40);
    expect([...'wxyz'].map(way)).toEqual(Array(4).fill('abd'));
    expect(await plan.apply()).toEqual({ moved: 2 });
    expect([[...'wxy'].map(way).sort(), way('z')]).toEqual([['abd', 'acd', 'acd'], 'abd']);
    await expect(plan.apply()).rejects.toThrow('outdated');
  });

  test('is refused whole once the network or the bookings have outdated it, but not for a new delay', async () => {
    const { optimize, become, create, call, way } = await planning();
    const plan = await optimize({ lsps: true });
    become({ set: [{ link: 'cd', teMetric: 21 }] });
    await expect(plan.apply()).rejects.toThrow(/the link (cd|dc) has changed/);
    become({ set: [{ link: 'cd', delayUs: 9001 }] });
    await create('late', '7G');
    await expect(plan.apply()).rejects.toThrow('does not fit');
    expect([...'wxyz'].map(way)).toEqual(Array(4).fill('abd'));
    await call('DELETE', '/v1/lsps/late');
    expect(await plan.apply()).toEqual({ moved: 2 });
  });
});

test('demands are placed round the bookings', async () => {
  const { optimize } = await planning();
  const { placements, peakUtilizationPercent } = await optimize({ demands: [{ from: 'a', to: 'd', bandwidth: '1G' }] });
  expect([placements[0].links, peakUtilizationPercent]).toEqual([['ac', 'cd'], 80]);
});

describe('a simulation', () => {
  test('leaves the LSPs alone, and foretells what the real failure does to them', async () => {
    const { simulate, create, become, lsps } = await planning();
    await create('in the way', '7G');
    const before = lsps.all();
    const changes = { fail: { links: ['bd'] } };
    const result = await simulate({ changes });
    expect(lsps.all()).toEqual(before);
    expect(result.lsps.map(({ outcome }) => outcome)).toEqual(['moved', 'lost', 'lost', 'lost']);
    expect(result.peakUtilizationPercent).toBe(90);

    become(changes);
    await until(() => lsps.ledger.notUp().length === 3);
    for (const { id, after } of result.lsps) expect(lsps.ledger.get(id).paths.map(({ links }) => links)).toEqual(after);
  });

  test('names the protected LSPs whose two paths share a risk', async () => {
    const { simulate, create } = await planning();
    await create('pair', '1G', { disjoint: 'node' });
    const { sweep } = await simulate({ sweep: true });
    expect(sweep.sharedRisks).toMatchObject([{ name: 'pair', risks: [{ label: 'SRLG 1' }] }]);
    expect(sweep.scenarios[0]).toMatchObject({ label: 'SRLG 1', lostLsps: 5, lostBandwidth: 9e9 });
  });
});
