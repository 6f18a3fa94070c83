// Policies, metrics, estimates and sweeps on REPETITA's networks, as whole commands. Each peak is worked out again from
// the plan alone. With arguments, only the parts and networks that they name: node bench/igp-planning.bench.js metrics geant
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demandsIn, forwardingOf, peakErrors } from '../test/support/ip-forwarding.js';
import { cached, CAIRN, report, ROOT } from './support.js';

const SHARED = join(ROOT, '../shared');
/** The highest peak in percent, and the most policies or changes. */
const TARGETS = {
  geant: { policies: [91.8, 100], metrics: [90.5, 35] },
  rf1755: { policies: [77.6, 680], metrics: [90, 75] },
  rf3967: { policies: [70, 400], metrics: [80, 40] },
  rf6461: { policies: [71.2, 1750], metrics: [95, 110] },
};
const SECONDS = { policies: 10, metrics: 30 };

if (!existsSync(join(SHARED, 'topologies'))) {
  console.log(`  It needs the REPETITA networks in ${SHARED}.`);
  process.exit(0);
}

function chosen(all) {
  const named = all.filter((name) => process.argv.includes(name));
  return named.length > 0 ? named : all;
}

function cairn(...args) {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, [CAIRN, ...args, '--json'], {
    maxBuffer: 1 << 28,
    encoding: 'utf8',
  });
  if (stdout === '') throw new Error(stderr);
  return [JSON.parse(stdout), (performance.now() - start) / 1000];
}

const filesOf = (name) => ['json', 'demands.csv'].map((ending) => join(SHARED, `topologies/${name}.${ending}`));

function plan(name, by) {
  const [topology, matrix] = filesOf(name);
  const [result, seconds] = cairn('optimize', '--by', by, '--load', topology, '--demands', matrix);
  const forwarding = forwardingOf(JSON.parse(readFileSync(topology, 'utf8')), result);
  const peak = forwarding.peakOf(demandsIn(readFileSync(matrix, 'utf8')), result.policies);
  if (Math.abs(peak - result.peakUtilizationPercent) > 1e-3) throw new Error(`${name}: the plan gives ${peak} %`);
  const [highest, most] = TARGETS[name][by];
  report(
    `${name}: from ${result.peakBeforePercent.toFixed(2)} % by ${by}, bound ${result.lowerBoundPercent} %`,
    `${peak.toFixed(2)} % with ${result[by].length} in ${seconds.toFixed(1)} s`,
    {
      met: peak <= highest && result[by].length <= most && seconds < SECONDS[by],
      text: `${highest} % with ${most} in ${SECONDS[by]} s`,
    },
  );
}

/** The true matrix gives the loads and the true peaks. The estimate sees the loads alone. */
function estimate(name, topology, matrix, isTargeted) {
  const simulate = ['simulate', '--routing', 'igp', '--sweep', '--load', topology];
  const [truth, seconds] = cairn(...simulate, '--demands', matrix);
  report(`${name}: sweep of ${truth.sweep.scenarios.length} failures`, `${seconds.toFixed(2)} s`, {
    met: seconds < 5,
    text: 'under 5 s',
  });
  const rows = truth.links.map(({ id, afterPercent }) => `"${id}",${afterPercent.toFixed(4)}%`);
  const loads = cached(`${name}.loads.csv`, (path) => writeFileSync(path, ['link,load', ...rows].join('\n')));
  const [estimated] = cairn(...simulate, '--measured', loads);
  const { mean, worst } = peakErrors(truth.sweep, estimated.sweep);
  report(
    `  peak after a failure, from loads that fit to ${estimated.estimate.errorPercent.toFixed(2)} %`,
    `off by ${mean.toFixed(2)} % on average, ${worst.toFixed(1)} % at worst`,
    isTargeted && { met: mean < 2, text: '2 % on average' },
  );
}

for (const part of chosen(['policies', 'metrics', 'estimates'])) {
  for (const name of chosen([...Object.keys(TARGETS), 'abilene'])) {
    const abilene = join(SHARED, 'imports/planning/sndlib-native/abilene.txt');
    if (part === 'estimates') estimate(name, ...(TARGETS[name] ? filesOf(name) : [abilene, abilene]), name in TARGETS);
    else if (TARGETS[name]) plan(name, part);
  }
}
