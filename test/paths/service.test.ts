import { afterAll, expect, test } from 'vitest';
import { MAX_LONG_SEARCHES, PathService } from '../../src/paths/service.js';
import { until } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';

/** Subset sum: each step costs either TE metric or delay, so no partial path beats another. */
function ladder(steps) {
  const sizes = Array.from({ length: steps }, (_, step) => 2 * (1e6 + (((step + 1) ** 5 * 7919) % 1e6)));
  const links = sizes.flatMap((size, step) => [
    { from: `r${step}`, to: `r${step + 1}`, teMetric: size, delayUs: 0 },
    { from: `r${step}`, to: `r${step + 1}`, teMetric: 0, delayUs: size },
  ]);
  const nodes = Array.from({ length: steps + 1 }, (_, step) => ({ id: `r${step}` }));
  const total = sizes.reduce((sum, size) => sum + size);
  const request = {
    from: 'r0',
    to: `r${steps}`,
    bounds: { delayUs: 2 * Math.floor(total / 4) + 1 },
    timeoutMs: 60_000,
  };
  return { snapshot: snapshotOf({ nodes, links }), request, sizes, total };
}

const service = new PathService();
afterAll(() => service.close());
const ENDLESS = ladder(40);

test('a long search moves to a worker, and is still exact', async () => {
  const { snapshot, request, sizes, total } = ladder(15);
  const delays = sizes.reduce((sums, size) => sums.flatMap((sum) => [sum, sum + size]), [0]);
  const longestAllowed = Math.max(...delays.filter((delay) => delay <= request.bounds.delayUs));
  const answering = service.compute(snapshot, request);
  expect(service.longSearches).toBe(1);
  expect(await answering).toMatchObject({ optimal: true, paths: [{ metrics: { te: total - longestAllowed } }] });
});

test('out of time, the answer is a valid path that does not claim to be the best', async () => {
  const { optimal, lowerBound, paths } = await service.compute(ENDLESS.snapshot, {
    ...ENDLESS.request,
    timeoutMs: 200,
  });
  expect(optimal).toBe(false);
  expect(paths[0].metrics.delayUs).toBeLessThanOrEqual(ENDLESS.request.bounds.delayUs);
  expect(lowerBound).toBeLessThanOrEqual(paths[0].metrics.te);
});

test('a flood of long searches is refused, easy ones go on, and cancelling frees the workers', async () => {
  const { snapshot, request } = ENDLESS;
  const clients = Array.from({ length: MAX_LONG_SEARCHES }, () => new AbortController());
  const flood = Promise.allSettled(
    clients.map(({ signal }) => service.compute(snapshot, request, { cancellation: () => signal })),
  );
  await expect(service.compute(snapshot, request)).rejects.toMatchObject({ code: 'busy' });
  expect(await service.compute(snapshot, { from: 'r0', to: 'r40' })).toMatchObject({ optimal: true });
  for (const client of clients) client.abort();
  await until(() => service.longSearches === 0);
  expect((await flood).map(({ reason }) => reason.code)).toEqual(clients.map(() => 'unavailable'));
});
