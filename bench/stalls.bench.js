// Sends every operation of openapi.yaml its largest valid and its largest wrong input, on 10,000 routers, and shows the
// longest stall of the service's event loop. STALLS=REGEX picks operations by id, and STALLS_LSPS=N makes the import,
// which takes most of the time, smaller.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'yaml';
import { Inputs } from './largest-inputs.js';
import { startProgram } from './service.js';
import { CAIRN, meshDocument, report, ROOT } from './support.js';

const TARGET_MS = 250;
const wanted = new RegExp(process.env.STALLS ?? '');
const openApi = parse(readFileSync(join(ROOT, 'openapi.yaml'), 'utf8'));
const imported = openApi.components.schemas.LspExportInput.properties.lsps;
imported.maxItems = Number(process.env.STALLS_LSPS ?? imported.maxItems);
const folder = mkdtempSync(join(tmpdir(), 'cairn-stalls-'));

// Every link is a finding, since its ends disagree on their groups.
const topology = JSON.parse(readFileSync(meshDocument(10_000), 'utf8'));
const { links, nodes } = topology;
links.forEach((link, index) => (link.adminGroups = [index % 32]));
writeFileSync(join(folder, 'topology.json'), JSON.stringify(topology));

const link = (index) => links[index % links.length];
const farNode = (index) => nodes.at(-1 - index).id;
const inputs = new Inputs(openApi, {
  from: (index) => link(index).from,
  to: (index) => link(index).to,
  bandwidth: () => 1000,
  link: (index) => links.at(-1 - index).id,
  'links[]': (index) => links.at(-1 - index).id,
  'nodes[]': farNode,
  'srlgs[]': () => links.findLast(({ srlgs }) => srlgs?.length).srlgs[0],
  'via[]': (index) => nodes[40 + 10 * index].id,
  'set[]': (index) => ({ link: link(index).id, teMetric: 5 }),
  'excludeAny[]': (index) => 100 + index,
  'includeAny[]': (index) => 999 - index,
  'labels[]': () => 16_001,
  area: () => 2,
  since: () => new Date().toISOString(),
  'lsps[]': (index) => ({
    name: `imported-${index}`,
    from: link(index).from,
    to: link(index).to,
    routes: [[link(index).id]],
  }),
  'ids[]': (index) => `imported-${index}`,
  'delete[].id': (index) => `imported-${2000 + index}`,
  'change[].id': (index) => `imported-${4000 + index}`,
  'ranges[]': (index) => ({ prefix: `10.${index >> 8}.${index & 255}.0/24` }),
  loads: () => links.map(({ id }) => ({ link: id, bandwidth: 1000 })),
  endpoints: () => nodes.slice(0, 316).map(({ id }) => id),
  algorithm: () => 128,
  request: () => JSON.stringify({ from: nodes[0].id, to: farNode(0) }),
  'startOptimization.by': () => 'policies',
  'startSimulation.routing': () => 'igp',
  'startEstimate.timeoutMs': () => 1000,
  'startOptimization.timeoutMs': () => 1000,
  'startSimulation.timeoutMs': () => 1000,
});

/** Files, for the operations that take bytes. */
function* files(operationId, maxBytes) {
  const row = (index) => `${link(index).from},${link(index).to},1000,${'x'.repeat(280)}`;
  const table = () => `from,to,bandwidth,name\n${Array.from({ length: 100_000 }, (_, index) => row(index)).join('\n')}`;
  const loads = () => `link,load\n${links.map(({ id }) => `${id},1000`).join('\n')}`;
  const document = () => JSON.stringify(topology).padEnd(maxBytes);
  yield ['valid', ({ parseDemands: table, parseLoads: loads }[operationId] ?? document)()];
  yield ['one long line', Buffer.alloc(maxBytes, 'a,')];
  yield ['no text', Buffer.alloc(maxBytes, 0x81)];
}

const socket = join(folder, 'probe');
const service = await startProgram(
  ['--import', join(import.meta.dirname, 'stall-probe.js'), CAIRN, 'serve', '--listen', '127.0.0.1:0'].concat([
    ...['r1', 'r4'].flatMap((name) => ['--load', join(ROOT, `test/fixtures/captures/areas-${name}.pcap`)]),
    '--load',
    join(folder, 'topology.json'),
    '--data',
    join(folder, 'data'),
  ]),
  { STALL_SOCKET: socket },
);
const longestStall = () => json(connect(socket));

function send(method, url, body, type) {
  return new Promise((resolve, reject) => {
    const headers = body === undefined ? {} : { 'content-type': type };
    request(service.url + url, { method, headers, agent: false }, async (response) => {
      const isEndless = response.headers['content-type']?.includes('event-stream');
      resolve({ status: response.statusCode, text: isEndless ? (response.destroy(), '') : await text(response) });
    })
      .on('error', reject)
      .end(body);
  });
}

/** The path, with the id of something in the list above it. */
async function urlOf(path) {
  if (!path.includes('{id}')) return path.replace(/\{(\w+)\}/, (_, name) => inputs.known[name]?.(0));
  const list = await send('GET', `${path.slice(0, path.indexOf('/{'))}?limit=1`);
  return path.replace(/\{\w+\}/, encodeURIComponent(JSON.parse(list.text).items?.[0]?.id ?? 'none'));
}

function* casesOf({ operationId, requestBody, 'x-max-body-bytes': maxBytes, ...operation }) {
  const [type, { schema } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  const [query] = inputs.queries(operation, operationId);
  if (!schema) {
    for (const query of inputs.queries(operation, operationId)) yield { name: 'valid', query };
    yield { name: 'a long unknown query', query: { ['x'.repeat(15_000)]: 1 } };
  } else if (schema.format === 'binary') {
    for (const [name, body] of files(operationId, maxBytes)) yield { name, body, type, query };
  } else {
    const valid = inputs.largestValid(schema, operationId, maxBytes);
    for (const [name, body] of inputs.largestWrong(schema, maxBytes, valid)) yield { name, body, type };
    yield { name: 'valid', body: valid, type };
  }
}

/** Gives a job the time to reach its thread, and perhaps to come back with its result. */
async function endJob(url) {
  for (let polls = 0; polls < 25 && /"state":"(running|queued)"/.test((await send('GET', url)).text); polls++)
    await sleep(200);
  await send('DELETE', url);
}

// The import comes first, so that all else meets a full store; then what fills lists, reads them, and empties them.
const rank = ({ operationId, method }) =>
  operationId === 'importLsps' ? -1 : ['post', 'patch', 'put', 'get', 'delete'].indexOf(method);
const operations = Object.entries(openApi.paths)
  .flatMap(([path, methods]) => Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method })))
  .filter(({ operationId }) => wanted.test(operationId))
  .sort((a, b) => rank(a) - rank(b));

try {
  let overall = 0;
  for (const operation of operations) {
    const [method, url] = [operation.method.toUpperCase(), await urlOf(operation.path)];
    const startMs = performance.now();
    const worst = { valid: { clockMs: -1 }, wrong: { clockMs: -1 } };
    for (const { name, query = {}, body, type } of casesOf(operation)) {
      await longestStall();
      const answer = await send(method, `${url}?${new URLSearchParams(query)}`, body, type);
      if (answer.status === 202) await endJob(`${url}/${JSON.parse(answer.text).id}`);
      const [stall, kind] = [await longestStall(), name === 'valid' ? 'valid' : 'wrong'];
      if (stall.clockMs > worst[kind].clockMs) worst[kind] = { ...stall, name, status: answer.status };
      // A refusal would make the figure mean nothing, so it is shown.
      if ((kind === 'valid' && answer.status >= 400) || answer.status === 500)
        console.log(`    ${name}: ${answer.text.slice(0, 240)}`);
    }
    const show = ({ clockMs, cpuMs, status }) =>
      `${clockMs.toFixed(0).padStart(4)} ms (CPU ${cpuMs.toFixed(0).padStart(3)}) ${status}`;
    report(
      `${method} ${operation.path}`,
      `valid ${show(worst.valid)}, wrong ${show(worst.wrong)}: ${worst.wrong.name}; ${((performance.now() - startMs) / 1000).toFixed(0)} s`,
    );
    overall = Math.max(overall, worst.valid.clockMs, worst.wrong.clockMs);
  }
  report('Longest stall', `${overall.toFixed(0)} ms`, { met: overall < TARGET_MS, text: `under ${TARGET_MS} ms` });
} finally {
  await service.stop();
  rmSync(folder, { recursive: true });
}
