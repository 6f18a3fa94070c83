import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cairn, fixture, ROOT, scratch, scratchFile, serve, until } from '../support/cairn.js';

const [READ, WRITE] = ['read-0123456789abcdef', 'write-0123456789abcdef'];
const SIX = ['--load', fixture('topologies/six.json')];
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const tokens = (read) =>
  `access:\n  tokens:\n  - { name: viewer, token: ${read}, role: read }\n  - { name: deployer, token: ${WRITE}, role: write }\n`;

const statusOf = (url, options = {}) =>
  new Promise((resolve, reject) => {
    const request = (url.startsWith('https') ? https : http).request(url, options, (response) => {
      resolve(response.statusCode);
      response.destroy();
    });
    request.on('error', reject).end();
  });

describe('every route in openapi.yaml', () => {
  const PUBLIC = ['GET /healthz', 'GET /readyz'];
  /** These compute or inspect, and change nothing that is kept. */
  const READING =
    /^(GET |POST \/v1\/(paths|previews|nssa|demands|loads|traces)|(POST|DELETE) \/v1\/(optimizations|simulations|estimates)(\/x)?$)/;
  const routes = Object.entries(parse(readFileSync(join(ROOT, 'openapi.yaml'), 'utf8')).paths).flatMap(
    ([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, 'x')}`),
  );
  let service;
  beforeAll(async () => {
    service = await serve([...SIX, '--config', scratchFile('cairn.yaml', tokens(READ))]);
  });

  test.each(routes)('%s', async (route) => {
    const [method, path] = route.split(' ');
    const refusal = async (headers) => {
      const status = await statusOf(service.url + path, { method, headers });
      return status === 401 || status === 403 ? status : 'let in';
    };
    const anonymous = PUBLIC.includes(route) ? 'let in' : 401;
    expect([
      await refusal({}),
      await refusal(bearer(`${READ}x`)),
      await refusal(bearer(READ)),
      await refusal(bearer(WRITE)),
    ]).toEqual([anonymous, anonymous, READING.test(route) ? 'let in' : 403, 'let in']);
  });

  test("a write is logged with its token's name, and no token is in the log", async () => {
    await service.call('POST', '/v1/lsps', { from: '10.255.0.1', to: '10.255.0.6' }, bearer(WRITE));
    await service.stop();
    expect(service.log()).toContain('"caller":"deployer","method":"POST","url":"/v1/lsps","status":201');
    expect(service.log()).not.toContain('0123456789abcdef');
  });
});

test('without tokens, other web pages are kept out', async () => {
  const { url } = await serve([
    ...SIX,
    '--config',
    scratchFile('cairn.yaml', 'access: { allowedHosts: [pce.example] }'),
  ]);
  const status = (headers) => statusOf(`${url}/v1/nodes`, { headers });
  expect(await status({ origin: url })).toBe(200);
  expect(await status({ host: 'localhost:9' })).toBe(200);
  expect(await status({ host: 'PCE.example' })).toBe(200);
  expect(await status({ host: 'rebound.example', origin: 'http://rebound.example' })).toBe(403);
  expect(await status({ origin: 'http://other.example' })).toBe(403);
  expect(await status({ origin: 'http://127.0.0.1:9' })).toBe(403);
  expect(await status({ origin: 'null' })).toBe(403);
});

test('listening beyond loopback without tokens is refused', async () => {
  expect(await cairn(['serve', '--listen', '192.0.2.1:8080'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('beyond loopback'),
  });
});

test('SIGHUP replaces tokens and ends their streams; a broken or emptied file changes nothing', async () => {
  const config = scratchFile('cairn.yaml', tokens(READ));
  const service = await serve([...SIX, '--config', config]);
  const reloadWith = (text, logged) => {
    writeFileSync(config, text);
    service.child.kill('SIGHUP');
    return until(() => service.log().includes(logged));
  };
  const stream = await fetch(`${service.url}/v1/events`, { headers: bearer(READ) });
  const ended = stream.text().catch(() => 'ended');
  await reloadWith('access: [', 'not reloaded');
  await reloadWith('', 'holds no settings');
  await reloadWith('access:\n  tokens:\n', 'no longer has access.tokens');
  expect(await statusOf(`${service.url}/v1/nodes`)).toBe(401);
  expect(await cairn(['topology', '--server', service.url], { env: { CAIRN_TOKEN: READ } })).toMatchObject({
    status: 0,
  });
  await reloadWith(tokens(`new-${READ}`), 'reloaded keys');
  expect(await statusOf(`${service.url}/v1/nodes`, { headers: bearer(READ) })).toBe(401);
  expect(await statusOf(`${service.url}/v1/nodes`, { headers: bearer(`new-${READ}`) })).toBe(200);
  expect(await ended).toBe('ended');
  await reloadWith('access: { tokens: [] }', '');
  await until(async () => (await statusOf(`${service.url}/v1/nodes`)) === 200);
});

test('TLS, with files beside the configuration', async () => {
  const folder = scratch();
  const make =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=cairn';
  execFileSync('openssl', [...make.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd: folder,
    stdio: 'ignore',
  });
  writeFileSync(join(folder, 'cairn.yaml'), 'tls: { certificate: cert.pem, key: key.pem }');
  const { url } = await serve([...SIX, '--config', join(folder, 'cairn.yaml')]);
  expect(url).toMatch(/^https:/);
  expect(await statusOf(`${url}/v1/nodes`, { ca: readFileSync(join(folder, 'cert.pem')) })).toBe(200);
});
