// What HTTP clients expect of any API, and the reference's own examples.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { fixture, ROOT, serve, until } from '../support/cairn.js';

let demo;
// The captures add an NSSA, which the demo lacks.
const captures = ['r1', 'r4'].flatMap((name) => ['--load', fixture(`captures/areas-${name}.pcap`)]);
beforeAll(async () => void (demo = await serve(['--demo', ...captures])));

async function send(method, route, type, body) {
  const response = await fetch(demo.url + route, { method, body, headers: type && { 'content-type': type } });
  const isEndless = response.headers.get('content-type')?.includes('event-stream');
  return {
    status: response.status,
    headers: response.headers,
    text: await (isEndless ? response.body.cancel() : response.text()),
  };
}

test("every operation's example works, and its answers are described", { timeout: 180_000 }, async () => {
  const { paths } = parse(readFileSync(join(ROOT, 'openapi.yaml'), 'utf8'));
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method })),
  );
  const ORDER = ['post', 'put', 'patch', 'get', 'delete'];
  // A job's id comes from starting one, and only a plan for the LSPs can be applied.
  const jobIds = {};
  const finishedJob = async (path) => {
    const list = path.slice(0, path.indexOf('/{'));
    const id = path.endsWith('/apply') ? (await demo.post(list, { lsps: true, timeoutMs: 500 })).id : jobIds[list];
    const read = () => demo.get(`${list}/${id}`);
    await until(async () => !/queued|running/.test((await read()).state), { timeoutMs: 120_000, intervalMs: 200 });
    expect(await read()).toMatchObject({ state: 'done' });
    return id;
  };
  await until(async () => (await send('GET', '/v1/history/diff?since=1s')).status === 200);

  for (const { path, method, parameters = [], requestBody, responses } of operations.sort(
    (a, b) => ORDER.indexOf(a.method) - ORDER.indexOf(b.method) || a.path.localeCompare(b.path),
  )) {
    const query = parameters.flatMap((one) => (one.in === 'query' && one.example ? [[one.name, one.example]] : []));
    const id = parameters.find((one) => one.in === 'path');
    const route = `${id ? path.replace(/\{\w+\}/, id.example ?? (await finishedJob(path))) : path}?${new URLSearchParams(query)}`;
    const [type, { example } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
    const { status, text } = await send(
      method.toUpperCase(),
      route,
      type,
      typeof example === 'object' ? JSON.stringify(example) : example,
    );
    // The demo's load moves on, which may outdate a plan at any moment.
    if (path.endsWith('/apply') && text.includes('the plan is outdated')) continue;
    expect(Object.keys(responses), `${method} ${path}: ${text}`).toContain(String(status));
    expect(text ?? '', `${method} ${path}`).not.toContain('"status":"no-path"');
    expect(responses[status].description, `${method} ${path} needs a row in api/examples.ts`).not.toBe(
      'Default Response',
    );
    if (status === 202) jobIds[path] = JSON.parse(text).id;
  }
});

test('a merge patch, a content type without a body, and no body where all is optional', async () => {
  await demo.post('/v1/lsps', { name: 'one', from: 'Paris', to: 'Lyon' });
  expect(
    (await send('PATCH', '/v1/lsps/one', 'application/merge-patch+json; charset=utf-8', '{"name":"two"}')).status,
  ).toBe(200);
  expect((await send('POST', '/v1/lsps/reoptimize')).status).toBe(200);
  expect((await send('POST', '/v1/lsps/reoptimize', 'application/x-www-form-urlencoded', '')).status).toBe(200);
  expect((await send('POST', '/v1/paths')).text).toContain('from: required');
  expect((await send('DELETE', '/v1/lsps/two', 'application/json')).status).toBe(204);
});

test.each([
  ['GET', '/v1/paths', 'POST'],
  ['POST', '/v1/nodes/Paris?at=1h', 'GET, HEAD'],
  ['PUT', '/v1/lsps/one', 'GET, HEAD, PATCH, DELETE'],
])('%s %s is 405', async (method, route, allowed) => {
  const { status, headers } = await send(method, route);
  expect([status, headers.get('allow')]).toEqual([405, allowed]);
});

test.each([
  ['/v1/paths', 'text/plain', 'application/json'],
  ['/v1/paths', 'application/x-www-form-urlencoded', 'application/json'],
  ['/v1/previews', 'application/json', 'application/octet-stream'],
])('%s refuses %s and names %s', async (route, given, wanted) => {
  expect(await send('POST', route, given, '{}')).toMatchObject({
    status: 415,
    text: expect.stringContaining(`Content-Type: ${wanted}`),
  });
});

test('choices in any letter case', async () => {
  const request = { from: 'paris', to: 'LYON', bandwidth: '1GE', objective: 'Delay', gmpls: { encoding: 'PACKET' } };
  expect((await demo.call('POST', '/v1/paths', request)).status).toBe(200);
  expect((await demo.get('/v1/nodes?kind=Router&limit=1')).items).toHaveLength(1);
});

test('a no-path with two causes gives figures that work together', async () => {
  const { reason } = await demo.post('/v1/paths', {
    from: 'Lisbon',
    to: 'Oslo',
    bandwidth: '9T',
    bounds: { delayUs: 1 },
  });
  expect(reason.message).toMatch(/possible with [\d.]+ Gbit\/s and with a delay of [\d.]+ ms/);
  const { request } = reason.relaxations[0];
  expect(request).toMatchObject({ bandwidth: expect.any(Number), bounds: { delayUs: expect.any(Number) } });
  // The demo's load moves on, so leave it some room.
  expect(
    (
      await demo.post('/v1/paths', {
        ...request,
        bandwidth: request.bandwidth / 2,
        bounds: { delayUs: 2 * request.bounds.delayUs },
      })
    ).status,
  ).toBe('found');
});

test('a link by its ends is every link between them', async () => {
  const between = (await demo.get('/v1/links?from=London&to=Paris')).items;
  expect(await demo.get('/v1/links/paris-LONDON')).toMatchObject({ from: between[0].to, to: between[0].from });
  const hops = async (more) =>
    (await demo.post('/v1/paths', { from: 'Paris', to: 'London', ...more })).paths[0].links.length;
  expect([await hops(), await hops({ exclude: { links: ['London-Paris'] } })]).toEqual([1, 2]);
  expect((await demo.post('/v1/paths', { from: 'Paris', to: 'Lyon', exclude: { links: ['London-Lyon'] } })).code).toBe(
    'unknown-link',
  );
});
