import { expect, test } from 'vitest';
import { cairn, scratchFile } from '../support/cairn.js';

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
const run = async (...args) =>
  JSON.parse((await cairn([...args, '--json', '--load', scratchFile('square.json', JSON.stringify(square))])).stdout);

test.each([
  [[], ['abd', 'acd']],
  [['--fail-link', 'a-b'], ['acd']],
  [['--drain-link', 'a-b'], ['acd']],
  [['--drain-node', 'c'], ['abd']],
])('with %j, a trace and the route table agree on %j', async (changes, wanted) => {
  const [{ branches }, { routes }] = await Promise.all([
    run('trace', 'a', 'd', ...changes),
    run('routes', 'a', ...changes),
  ]);
  expect(branches.map(({ nodes }) => nodes.join('')).sort()).toEqual(wanted);
  const { nextHops } = routes.find(({ prefix }) => prefix === '10.0.0.4/32');
  expect(nextHops.map(({ node }) => node).sort()).toEqual(wanted.map(([, second]) => second));
});
