import { expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { findDiverseSet } from '../../src/paths/diverse/set.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { scratchFile, serve } from '../support/cairn.js';
import { square } from '../support/pcc.js';
import { BruteForce } from './brute-force.js';
import { forManySeeds, randomNetwork, randomRequest } from './random.js';

/** The least total cost over every choice of one loop-free path for each request. */
function leastCost(network, requests, levels) {
  const oracles = requests.map((request) => new BruteForce(network, request));
  const areApart = (a, i, b, j) => {
    const judge = new BruteForce(network, { ...requests[i], partner: requests[j] });
    return levels.every((level) => judge.shared(a, b, level).length === 0);
  };
  const options = oracles.map((oracle, at) =>
    oracle.pathsBetween(requests[at].from, requests[at].to).filter((path) => oracle.isValid(path)),
  );
  const extend = (chosen) => {
    const at = chosen.length;
    if (at === requests.length) return 0;
    const fitting = options[at].filter((path) => chosen.every((other, index) => areApart(other, index, path, at)));
    return Math.min(...fitting.map((path) => oracles[at].score([path])[1] + extend([...chosen, path])));
  };
  return { cost: extend([]), areApart };
}

test('a diverse set is that of brute force', async () => {
  const cases = [];
  forManySeeds(80, (dice) => {
    const network = randomNetwork(dice, {});
    const first = randomRequest(dice, network, []);
    const another = () => ({
      ...randomRequest(dice, network, dice.some(25, ['bandwidth', 'affinity'])),
      ...(dice.chance(60) && first),
    });
    const requests = [first, ...Array.from({ length: dice.pick(1, 1, 2) }, another)];
    cases.push({ network, requests, levels: dice.pick(['link'], ['link'], ['node'], ['srlg'], ['node', 'srlg']) });
  });
  let found = 0;
  for (const { network, requests, levels } of cases) {
    const snapshot = Snapshot.of(network);
    const diversity = Object.fromEntries(levels.map((level) => [level, true]));
    const { status, optimal, paths } = await findDiverseSet({ compute: computePath }, snapshot, {
      requests,
      diversity,
      timeoutMs: 60_000,
    });
    const { cost, areApart } = leastCost(network, requests, levels);
    const context = JSON.stringify({ requests, levels, network });
    expect(status, context).toBe(cost === Infinity ? 'no-path' : 'found');
    if (status !== 'found') continue;
    found++;
    expect([optimal, paths.reduce((sum, { metrics }) => sum + metrics.te, 0)], context).toEqual([true, cost]);
    const routes = paths.map(({ links }) => links.map((id) => snapshot.links.get(id)));
    expect(
      routes.every((a, i) => routes.slice(0, i).every((b, j) => areApart(a, i, b, j))),
      context,
    ).toBe(true);
  }
  expect(found).toBeGreaterThan(cases.length / 10);
  expect(found).toBeLessThan(cases.length);
});

test('POST /v1/paths/diverse takes requests that differ, and names the one at fault', async () => {
  const cairn = await serve(['--load', scratchFile('square.json', JSON.stringify(square()))]);
  const ask = (...requests) =>
    cairn.post('/v1/paths/diverse', { requests, disjoint: ['node', 'srlg'], timeoutMs: 60_000 });
  const plain = { from: 'R1', to: 'R4' };
  const { paths } = await ask(plain, { ...plain, bounds: { te: 20 } });
  expect(paths.map(({ links }) => links.join())).toEqual(['R1-R3,R3-R4', 'R1-R2,R2-R4']);
  expect(await ask(plain, plain, plain)).toMatchObject({ status: 'no-path', reason: { code: 'not-disjoint' } });
  expect((await ask(plain, { ...plain, bandwidth: '2G' })).reason.message).toMatch(/^requests\[1]: /);
  expect(await ask(plain, { ...plain, to: 'R9' })).toMatchObject({ status: 422, field: 'requests[1].to' });
});
