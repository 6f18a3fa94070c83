// What the planning commands print.
import { beforeAll, expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { cairn, scratchFile, serve } from '../support/cairn.js';
import { ipDocument, withSids } from './igp-support.js';

const document = withSids(ipDocument({ ab: {}, bd: {}, ad: { utilizedBandwidth: 8e9 } }, { b: { name: '=b' } }));
const topology = scratchFile('network.json', JSON.stringify(document));
const demands = scratchFile('demands.csv', 'from,to,bandwidth\na,d,8G\na,d,8G\na,d,8G');
let run;
beforeAll(async () => {
  const { url } = await serve(['--load', topology]);
  run = (...args) => cairn([...args, '--server', url]);
});

test('a placement leads with what was not placed, and says what its bound is a bound on', async () => {
  const { status, stdout } = await run('optimize', '--demands', demands);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Not placed: 1 of 3 demands, 8 Gbit\/s.*\n.*\nPeak reserved utilisation: /);
  expect(stdout).toContain('proved for any placement of just the 2 demands placed');
});

test('an estimate says that it is one, and reads back as demands; a table is CSV that a spreadsheet will not run', async () => {
  const { stdout, stderr } = await run('estimate', '--endpoint', 'a', '--endpoint', 'd');
  expect(stderr).toMatch(
    /^Estimate: 2 demands inferred from link loads, not measured\nFit: 0.00 % off .* 2 links; no figure for 4/,
  );
  const links = await run(
    'simulate',
    '--routing',
    'igp',
    '--demands',
    scratchFile('e.csv', stdout),
    '--fail-link',
    'ad',
    '--csv',
    'links',
  );
  expect(links.stdout.split('\n').slice(0, 3)).toEqual([
    '"Link","Id","Simulated before (%)","Simulated after (%)"',
    '"a → =b","ab",0,80',
    `"'=b → a","ba",0,80`,
  ]);
});

test('the library gives what the service gives', async () => {
  const network = await loadNetwork(topology);
  const request = { demands: await network.readDemands(demands), by: 'metrics', effort: 0.1, targetPercent: 100 };
  const { status, stdout } = await run(
    'optimize',
    '--demands',
    demands,
    '--by',
    'metrics',
    '--effort',
    '0.1',
    '--target',
    '100%',
    '--json',
  );
  expect([status, JSON.parse(stdout)]).toEqual([1, await network.optimize(request)]);
  expect((await network.simulate({ routing: 'igp' })).estimate).toEqual((await network.estimate()).fit);
  await expect(network.simulate({ at: '2026-01-01T00:00:00Z' })).rejects.toThrow('at');
});
