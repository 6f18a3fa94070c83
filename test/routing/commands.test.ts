import { beforeAll, expect, test } from 'vitest';
import { cairn, scratchFile, serve } from '../support/cairn.js';

const both = ([from, to]) => [
  { from, to, igpMetric: 10 },
  { from: to, to: from, igpMetric: 10 },
];
const square = {
  nodes: [...'abcd'].map((id, at) => ({
    id,
    prefixes: [{ prefix: `10.0.0.${at + 1}/32`, kind: 'intra-area', metric: 0 }],
  })),
  links: ['ab', 'ac', 'bd', 'cd'].flatMap(both),
};
let service;
beforeAll(async () => void (service = await serve(['--load', scratchFile('square.json', JSON.stringify(square))])));

test.each([
  [{}, ['abd', 'acd']],
  [{ fail: { links: ['a-b'] } }, ['acd']],
  [{ drain: { links: ['a-b'] } }, ['acd']],
  [{ drain: { nodes: ['c'] } }, ['abd']],
])('with %j, a trace and the route table agree on %j', async (changes, wanted) => {
  const { branches } = await service.post('/v1/traces', { from: 'a', to: 'd', changes });
  const { routes } = await service.get(`/v1/nodes/a/routes?changes=${JSON.stringify(changes)}`);
  expect(branches.map(({ nodes }) => nodes.join('')).sort()).toEqual(wanted);
  const { nextHops } = routes.find(({ prefix }) => prefix === '10.0.0.4/32');
  expect(nextHops.map(({ node }) => node).sort()).toEqual(wanted.map(([, second]) => second));
});

test('the commands print routes, and a trace that is dropped is status 1', async () => {
  const run = (...args) => cairn([...args, '--server', service.url]);
  expect((await run('routes', 'a')).stdout).toMatch(/10\.0\.0\.4\/32.* 20 /);
  expect((await run('trace', 'a', 'd', '--fail-link', 'a-b,a-c')).status).toBe(1);
});
