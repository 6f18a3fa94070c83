// From process start to the first path, against the time that tshark takes to read the same capture.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { startCairn } from './service.js';
import { median, meshCapture, report } from './support.js';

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

function tshark(capture) {
  const start = performance.now();
  execFileSync('tshark', ['-r', capture, '-T', 'fields', '-e', 'ospf.mpls.te_metric'], { stdio: 'ignore' });
  return (performance.now() - start) / 1000;
}

for (const routers of (process.env.NETWORKS ?? '1000,10000,50000').split(',').map(Number).filter(Boolean)) {
  const capture = meshCapture(routers);
  const runs = [];
  for (let count = routers > 10_000 ? 1 : 5; count > 0; count--)
    runs.push({ ...(await firstPath(capture)), peer: tshark(capture) });
  const [seconds, megabytes, peer] = ['seconds', 'megabytes', 'peer'].map((name) =>
    median(runs.map((run) => run[name])),
  );
  const figure = `${(seconds / peer).toFixed(2)} of tshark's time (${seconds.toFixed(2)} s against ${peer.toFixed(2)} s), ${megabytes.toFixed(0)} MB at the peak`;
  report(
    `${routers} routers`,
    figure,
    routers === 10_000 && { met: seconds <= peer && megabytes < 500, text: 'no slower, under 500 MB' },
  );
}
