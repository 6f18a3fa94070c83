import { afterAll, expect, test, vi } from 'vitest';
import { MAX_LONG_SEARCHES, PathService } from '../../src/paths/service.js';
import { viewOf } from '../../src/paths/view.js';
import { applyChanges } from '../../src/planning/changes.js';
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

test('a short search in a small network stays on this thread, even if the process was paused', async () => {
  const { snapshot, request } = ladder(4);
  let nowMs = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (nowMs += 100));
  const answering = service.compute(snapshot, request);
  clock.mockRestore();
  expect(service.longSearches).toBe(0);
  expect((await answering).optimal).toBe(true);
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

/** A square grid of routers, whose links all cost 10. */
function grid(side) {
  const nodes = Array.from({ length: side * side }, (_, at) => ({ id: `r${at}` }));
  const links = nodes.flatMap((_, at) =>
    [(at + 1) % side > 0 && at + 1, at + side < nodes.length && at + side]
      .filter(Boolean)
      .flatMap((far) => [
        [at, far],
        [far, at],
      ])
      .map(([from, to]) => ({ id: `${from}>${to}`, from: `r${from}`, to: `r${to}`, teMetric: 10 })),
  );
  return snapshotOf({ nodes, links });
}

test('a search that is slow to look at the clock runs in a worker, even with no time left, and still has a path', async () => {
  const via = [60, 500, 940, 1380, 1820].map((at) => `r${at}`);
  const answering = service.compute(grid(45), { from: 'r0', to: 'r2024', via, timeoutMs: 1 });
  expect(service.longSearches).toBe(1);
  const [{ nodes }] = (await answering).paths;
  expect(nodes.filter((id) => via.includes(id))).toEqual(via);
});

test('a large what-if and the live network take turns, and neither undoes the guides of the other', async () => {
  const live = grid(20);
  const whatIf = applyChanges(live, {
    set: [...live.links].slice(0, 800).map(({ id }) => ({ link: id, teMetric: 1 })),
  });
  const ask = async (snapshot) => (await service.compute(snapshot, { from: 'r0', to: 'r19' })).paths[0].metrics.te;
  for (let turn = 0; turn < 40; turn++) expect([await ask(live), await ask(whatIf)]).toEqual([190, 19]);
  for (const snapshot of [live, whatIf])
    expect(viewOf(snapshot).metric('te').landmarks).toMatchObject({ isComplete: true, repairs: 0 });
  const later = live.with({ links: whatIf.links, version: live.version + 1 });
  expect(await ask(later)).toBe(19);
  // So many cheaper links are not mended one by one.
  expect(viewOf(later).metric('te').landmarks.repairs).toBe(0);
});
