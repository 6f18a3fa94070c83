// Requests a second on rf1239, against a bare Fastify echo route. wrk sends both the same random requests.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadDocument, requestMaker } from './network.js';
import { startCairn, startProgram } from './service.js';
import { cached, median, report, ROOT } from './support.js';

const network = join(ROOT, '../shared/topologies/rf1239.json');
const script = cached('rf1239-requests.lua', (path) => {
  const bodies = Array.from({ length: 20_000 }, requestMaker(loadDocument(network))).map(
    (request) => `[[${JSON.stringify(request)}]]`,
  );
  const format = 'wrk.format("POST", nil, { ["content-type"] = "application/json" }, body)';
  writeFileSync(
    path,
    `local all, at = {${bodies.join(',\n')}}, 0\ninit = function() for i, body in ipairs(all) do all[i] = ${format} end end\nrequest = function() at = at % #all + 1 return all[at] end\n`,
  );
});

const ECHO = `import Fastify from 'fastify';
  const app = Fastify().post('/v1/paths', async ({ body }) => body);
  console.error('listening on', await app.listen({ host: '127.0.0.1', port: 0 }));`;

function rate({ url }) {
  const output = execFileSync(
    'wrk',
    ['--threads', '1', '--connections', '32', '--duration', '3s', '--script', script, `${url}/v1/paths`],
    { encoding: 'utf8' },
  );
  assert.doesNotMatch(output, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)[1]);
}

process.chdir(ROOT);
const servers = [await startCairn('--load', network), await startProgram(['--input-type=module', '--eval', ECHO])];
try {
  // The first round warms both up.
  const rounds = Array.from({ length: 4 }, () => servers.map(rate)).slice(1);
  const [cairn, echo] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  report(
    'POST /v1/paths',
    `${(cairn / echo).toFixed(2)} of the echo route (${cairn.toFixed(0)} against ${echo.toFixed(0)} a second)`,
    { met: cairn >= echo / 2, text: '0.5' },
  );
} finally {
  await Promise.all(servers.map(({ stop }) => stop()));
}
