// The CPU time that Cairn needs to follow a large database, against that of the FRR router that gives it. It needs root.
//
//   inject-lsas --- FRR's ospfd --- Cairn
import assert from 'node:assert/strict';
import { execFile, execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { changedMetric, startInjector } from './injector.js';
import { CAIRN, meshDocument, report, tool } from './support.js';

const ROUTERS = Number(process.env.ROUTERS ?? 10_000);
const [HELLO_SECONDS, PATIENCE_MS] = [1, 200_000];
// A router keeps no history, and Cairn by default does, so both are measured unless HISTORY is "on" or "off".
if (!process.env.HISTORY) {
  for (const HISTORY of ['off', 'on'])
    execFileSync(process.execPath, [import.meta.filename], { stdio: 'inherit', env: { ...process.env, HISTORY } });
  process.exit();
}
const KEEPS_HISTORY = process.env.HISTORY === 'on';

const folder = mkdtempSync(join(tmpdir(), 'cairn-bench-'));
const [lab, labFile] = [`bench${process.pid}`, join(folder, 'lab.json')];
const inPce = (...words) => ['netns', 'exec', `${lab}-pce`, ...words];
const timers = [`ip ospf hello-interval ${HELLO_SECONDS}`, 'ip ospf dead-interval 60'];
const tap = { router: 1, config: ['ip ospf area 0', 'ip ospf network point-to-point', ...timers] };
const config = ['router ospf', ' ospf router-id 10.255.0.1', ' capability opaque'];
const description = { routers: 1, protocols: [], links: [], taps: [tap, tap], daemons: { 1: ['ospfd'] } };
writeFileSync(labFile, JSON.stringify({ ...description, name: lab, config: { 1: config } }));
process.once('exit', () => {
  execFileSync(tool('frr-lab'), ['down', labFile]);
  rmSync(folder, { recursive: true });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

/** Of all its threads, in user and kernel mode. */
function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

async function until(what, check) {
  for (const endMs = Date.now() + PATIENCE_MS; !(await check()); await sleep(1000))
    assert(Date.now() < endMs, `gave up waiting for ${what}`);
}

function untilIdle(pids) {
  let before;
  return until('the processes to fall idle', () => {
    const [last, now] = [before, (before = pids.map(cpuSeconds))];
    return last?.every((seconds, at) => now[at] - seconds < 0.04);
  });
}

function startCairn() {
  const file = join(folder, 'cairn.json');
  // A flush cuts the router off from the network, which Cairn is to follow at once here.
  const ospf = [{ interface: 'tap1', rejoinSeconds: 0 }];
  writeFileSync(file, JSON.stringify({ data: 'data', history: { enabled: KEEPS_HISTORY }, logLevel: 'error', ospf }));
  return spawn('ip', inPce(process.execPath, CAIRN, 'serve', '--config', file), { stdio: 'inherit' }).pid;
}

const get = (route) =>
  promisify(execFile)('ip', inPce('curl', '-s', `http://127.0.0.1:8080${route}`)).then(
    ({ stdout }) => JSON.parse(stdout),
    () => undefined,
  );

/** The times of Cairn's hellos, as tcpdump sees them leave. */
function watchHellos() {
  const filter = 'proto 89 and ip[21] == 1 and src 10.9.1.100';
  const words = ['netns', 'exec', `${lab}-r1`, 'tcpdump', '-i', 'tap1', '-nqltt', filter];
  const times = [];
  const { stdout } = spawn('ip', words, { stdio: ['ignore', 'pipe', 'ignore'] });
  createInterface(stdout).on('line', (line) => times.push(parseFloat(line)));
  return times;
}

execFileSync(tool('frr-lab'), ['up', labFile], { stdio: 'ignore' });
const ospfd = Number(readFileSync(`/var/run/frr/${lab}-r1/ospfd.pid`, 'utf8'));
const setTap = (state) => execFileSync('ip', inPce('ip', 'link', 'set', 'tap1', state));
const last = JSON.parse(readFileSync(meshDocument(ROUTERS), 'utf8')).links.at(-1);
const hellos = watchHellos();
setTap('down');
const injector = startInjector(`${lab}-pce`, 'tap2', '10.9.2.100', ROUTERS);
const pids = [ospfd, startCairn()];
const { lsas } = await injector.loaded;
await until('Cairn to start', () => get('/v1/sources'));
await untilIdle(pids);
console.log(`  ${ROUTERS} routers, ${lsas} LSAs, history ${KEEPS_HISTORY ? 'on' : 'off'}`);

const metricIs = (metric) => async () => (await get(`/v1/links/${last.localAddress}`)).teMetric === metric;
const isRefreshed = async () =>
  (await get(`/v1/lsdb?node=${last.from}`)).items.every(({ sequence }) => sequence === 0x80000002);
const isFlushed = async () => (await get('/v1/nodes?limit=3')).items.length === 2;
for (const [work, begin, isDone, most] of [
  ['first sync', () => setTap('up'), metricIs(last.teMetric), 2],
  ['refresh of all', () => injector.flood('refresh'), isRefreshed, 2],
  ['change of all', () => injector.flood('change'), metricIs(changedMetric(last.teMetric)), 3],
  ['flush', () => injector.flood('flush'), isFlushed, 2],
]) {
  const before = pids.map(cpuSeconds);
  await begin();
  await until(`the ${work}`, isDone);
  await untilIdle(pids);
  const [peer, ours] = pids.map((pid, at) => cpuSeconds(pid) - before[at]);
  const figure = `${(ours / peer).toFixed(1)} times FRR's (${ours.toFixed(2)} s against ${peer.toFixed(2)} s)`;
  report(work, figure, { met: ours <= most * peer, text: `at most ${most} times` });
}

assert.equal((await get('/v1/sources')).items[0].counters.adjacenciesLost, 0);
const gaps = hellos.slice(1).map((time, at) => 1000 * (time - hellos[at] - HELLO_SECONDS));
assert(gaps.length > 3, 'tcpdump saw no hellos');
const longest = Math.max(...gaps);
report(`longest delay of ${gaps.length} hellos`, `${longest.toFixed(0)} ms`, { met: longest <= 100, text: '100 ms' });
process.exit();
