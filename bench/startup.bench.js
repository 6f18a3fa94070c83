// From process start to the first path, against the time that tshark takes to read the same capture.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCairn } from './service.js';
import { CAIRN, median, meshCapture, report, ROOT } from './support.js';

async function firstPath(capture) {
  const start = performance.now();
  const { url, pid, stop } = await startCairn('--load', capture);
  const body = JSON.stringify({ from: '10.0.0.1', to: '10.0.3.200', bandwidth: '100M' });
  const answer = await (
    await fetch(`${url}/v1/paths`, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  ).json();
  const seconds = (performance.now() - start) / 1000;
  const megabytes = (1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1e6;
  await stop();
  assert.equal(answer.status, 'found');
  return { seconds, megabytes };
}

function secondsOf(command, ...args) {
  const start = performance.now();
  execFileSync(command, args, { stdio: 'ignore' });
  return (performance.now() - start) / 1000;
}

const tshark = (capture) => secondsOf('tshark', '-r', capture, '-T', 'fields', '-e', 'ospf.mpls.te_metric');

const six = join(ROOT, 'test/fixtures/captures/six-ospf.pcap');
const commands = Array.from({ length: 7 }, () => [
  secondsOf(process.execPath, CAIRN, 'path', '10.255.0.1', '10.255.0.6', '--load', six),
  tshark(six),
]);
const [command, commandPeer] = [0, 1].map((at) => median(commands.map((run) => run[at])));
report(
  'cairn path on six routers',
  `${(command / commandPeer).toFixed(2)} of tshark's time (${command.toFixed(2)} s against ${commandPeer.toFixed(2)} s)`,
  { met: command <= 0.3, text: '0.3 s' },
);

const TARGETS = {
  10_000: ({ seconds, peer }) => ({ met: seconds <= peer, text: 'no slower' }),
  50_000: ({ megabytes }) => ({ met: megabytes <= 700, text: '700 MB' }),
};
const results = [];
for (const routers of (process.env.NETWORKS ?? '1000,10000,50000').split(',').map(Number).filter(Boolean)) {
  const capture = meshCapture(routers);
  const runs = [];
  for (let count = routers > 10_000 ? 1 : 5; count > 0; count--)
    runs.push({ ...(await firstPath(capture)), peer: tshark(capture) });
  const [seconds, megabytes, peer] = ['seconds', 'megabytes', 'peer'].map((name) =>
    median(runs.map((run) => run[name])),
  );
  const figure = `${(seconds / peer).toFixed(2)} of tshark's time (${seconds.toFixed(2)} s against ${peer.toFixed(2)} s), ${megabytes.toFixed(0)} MB at the peak`;
  report(`${routers} routers`, figure, TARGETS[routers]?.({ seconds, megabytes, peer }));
  results.push({ routers, seconds, megabytes, peer });
}

results.slice(1).forEach((larger, at) => {
  const smaller = results[at];
  const each = (name) => (1000 * (larger[name] - smaller[name])) / (larger.routers - smaller.routers);
  report(
    `each 1,000 more, from ${smaller.routers} to ${larger.routers} routers`,
    `${each('seconds').toFixed(3)} s against tshark's ${each('peer').toFixed(3)} s, and ${each('megabytes').toFixed(1)} MB`,
  );
});
