// Placing the REPETITA matrices, beside HiGHS on the linear program that gives only their bound; and a failure sweep.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import loadHighs from 'highs';
import { CAIRN, report, ROOT } from './support.js';

const FOLDER = join(ROOT, '../shared/topologies');
const PEER_LIMIT_SECONDS = 20;

if (!existsSync(FOLDER)) {
  console.log(`  It needs the REPETITA networks in ${FOLDER}.`);
  process.exit(0);
}

const filesOf = (name) => [join(FOLDER, `${name}.json`), join(FOLDER, `${name}.demands.csv`)];

function timed(work) {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

/** The whole command: start-up, reading both files, the job and its JSON. */
function cairn(command, name, ...flags) {
  const [topology, demands] = filesOf(name);
  const args = [CAIRN, command, '--load', topology, '--demands', demands, '--priority', '0', '--json', ...flags];
  return timed(() => JSON.parse(execFileSync(process.execPath, args, { maxBuffer: 1 << 28 })));
}

/** Least peak with demands that may split, in its compact form: one flow for each source, in Gbit/s. */
function linearProgram(name) {
  const [topology, demands] = filesOf(name).map((file) => readFileSync(file, 'utf8'));
  const { nodes, links } = JSON.parse(topology);
  const wanted = new Map();
  for (const [from, to, bits] of demands
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','))) {
    wanted.set(`${from} ${to}`, (wanted.get(`${from} ${to}`) ?? 0) + bits / 1e9);
  }
  const conservation = nodes.flatMap((source, flow) =>
    nodes
      .filter((node) => node !== source)
      .map(({ id }) => {
        const terms = links.flatMap(({ from, to }, at) =>
          to === id || from === id ? `${to === id ? '+' : '-'} x${flow}_${at}` : [],
        );
        return `${terms.join(' ')} = ${wanted.get(`${source.id} ${id}`) ?? 0}`;
      }),
  );
  const capacity = links.map(
    (link, at) =>
      `${nodes.map((_, flow) => `+ x${flow}_${at}`).join(' ')} - ${link.reservableBandwidth / 1e9} peak <= 0`,
  );
  return ['Minimize', 'peak', 'Subject To', ...conservation, ...capacity, 'End'].join('\n');
}

const highs = await loadHighs();
for (const name of ['geant', 'rf1755', 'rf3967', 'rf6461']) {
  const [result, seconds] = cairn('optimize', name);
  const { placements, peakUtilizationPercent: peak, lowerBoundPercent: bound } = result;
  report(`${name}: ${placements.length} demands placed`, `${seconds.toFixed(2)} s`, {
    met: seconds < 5,
    text: 'under 5 s',
  });
  report('  peak, and proved bound', `${peak.toFixed(2)} %, ${bound.toFixed(2)} %`, {
    met: peak <= 1.005 * bound,
    text: 'within 0.5 %',
  });

  const program = linearProgram(name);
  const [{ Status, ObjectiveValue }, peerSeconds] = timed(() =>
    highs.solve(program, { time_limit: PEER_LIMIT_SECONDS }),
  );
  const answer = Status === 'Optimal' ? `${(100 * ObjectiveValue).toFixed(2)} % in` : 'no answer after';
  report(
    '  HiGHS (WebAssembly), the bound alone',
    `${answer} ${peerSeconds.toFixed(2)} s, ${(peerSeconds / seconds).toFixed(1)} times ours`,
  );
}

const [{ sweep }, seconds] = cairn('simulate', 'rf1755', '--sweep');
report(`rf1755: sweep of ${sweep.scenarios.length} failures`, `${seconds.toFixed(2)} s`, {
  met: seconds < 30 && sweep.untried === 0,
  text: 'under 30 s',
});
