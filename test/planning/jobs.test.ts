import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { planningRoutes } from '../../api/routes/planning.js';
import { History } from '../../src/history/history.js';
import { Jobs } from '../../src/planning/jobs.js';
import { Planner } from '../../src/planning/planner.js';
import { until } from '../support/cairn.js';
import { editableSource, snapshotOf } from '../support/topology.js';
import { createServer } from '../../api/server.js';
import { optimizationResultSchema, simulationResultSchema } from '../../src/planning/results.js';
import { DIAMOND, networkOf } from './support.js';

async function service(snapshot, limits) {
  const app = await createServer();
  const jobs = new Jobs({ threads: 1, maxQueued: 1, memoryMb: 512, ...limits });
  planningRoutes(app, new Planner(jobs, editableSource(snapshot), new History().snapshotAt));
  afterAll(() => jobs.stop());
  const call = (method, url, payload, headers) => app.inject({ method, url, payload, headers });
  const reaches = (started, state) =>
    until(async () => {
      const job = (await call('GET', started.headers.location)).json();
      return job.state === state && job;
    });
  return { call, reaches };
}

const demands = Array(2).fill({ from: 'a', to: 'd', bandwidth: '4G' });

describe('jobs', async () => {
  const { call, reaches } = await service(networkOf(DIAMOND));

  test('an optimisation is accepted, and then has a result', async () => {
    const started = await call('POST', '/v1/optimizations', { demands });
    expect(started.statusCode).toBe(202);
    const { result, progressPercent } = await reaches(started, 'done');
    expect(progressPercent).toBe(100);
    expect(optimizationResultSchema.parse(result).peakUtilizationPercent).toBe(40);
    expect((await call('GET', '/v1/optimizations')).json().items).toMatchObject([{ id: started.json().id }]);
    expect((await call('GET', `/v1/simulations/${started.json().id}`)).statusCode).toBe(404);
  });

  test('a simulation takes CSV', async () => {
    const started = await call('POST', '/v1/simulations', 'from;to;bandwidth\na;d;2,5G', {
      'content-type': 'text/csv',
    });
    const { result } = await reaches(started, 'done');
    expect(simulationResultSchema.parse(result).peakUtilizationPercent).toBe(25);
  });

  test.each([
    [{ demands: [...demands, { ...demands[0], to: 'x' }] }, 422, 'demands[2].to'],
    [{ demands, changes: { fail: { links: ['x'] } } }, 422, 'changes.fail.links[0]'],
    [{ demands, maxMoves: 1 }, 400, 'maxMoves'],
    [{ demands, at: '2020-01-01T00:00:00Z' }, 404, 'at'],
    [{}, 400, 'demands'],
  ])('a faulty request is refused at once: %#', async (body, status, field) => {
    expect((await call('POST', '/v1/optimizations', body)).json()).toMatchObject({ status, field });
  });
});

describe('a long job', async () => {
  // Each of the ring's 6,000 failures reroutes a hundred long demands, which takes far longer than any test waits.
  const ids = Array.from({ length: 3000 }, (_, at) => `r${at}`);
  const ring = snapshotOf({
    nodes: ids.map((id) => ({ id })),
    links: ids.flatMap((id, at) =>
      [1, ids.length - 1].map((step) => ({ from: id, to: ids[(at + step) % ids.length], teMetric: 1 })),
    ),
  });
  const sweep = {
    sweep: true,
    demands: ids.slice(0, 1000).map((from, at) => ({ from, to: ids[at + 1400], bandwidth: 1 })),
  };
  const { call, reaches } = await service(ring);

  test('fills the queue, and frees its thread when cancelled', async () => {
    const first = await call('POST', '/v1/simulations', sweep);
    await reaches(first, 'running');
    const second = await call('POST', '/v1/simulations', {});
    expect(second.json().state).toBe('queued');
    expect((await call('POST', '/v1/simulations', {})).statusCode).toBe(429);
    // Long enough for the second to be waiting for the thread, and no longer for its input.
    await sleep(1000);
    expect((await call('DELETE', first.headers.location)).json().state).toBe('cancelled');
    await reaches(second, 'done');
    expect((await call('GET', first.headers.location)).json()).not.toHaveProperty('result');
  });

  test('says what it had no time for', async () => {
    const { result } = await reaches(await call('POST', '/v1/simulations', { ...sweep, timeoutMs: 1 }), 'done');
    expect(result.sweep.untried).toBeGreaterThan(1000);
  });
});
