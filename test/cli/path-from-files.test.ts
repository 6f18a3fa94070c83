import { expect, test } from 'vitest';
import { cairn, fixture, scratchFile } from '../support/cairn.js';

const SIX = ['--load', fixture('captures/six-ospf.pcap')];

test.each([
  ['a path, by name', ['10.255.0.1', '10.255.0.6', '--fail-node', '10.255.0.2', '--setup', 'sr'], 0],
  ['no path, as JSON', ['10.255.0.1', '10.255.0.6', '--bandwidth', '900T', '--json'], 1],
  ['a refusal', ['10.255.0.1', '10.255.0.6', '--count', 'many'], 2],
])('cairn path gives %s without the HTTP server, just as with it', async (_, words, status) => {
  const listLoaded = scratchFile(
    'loaded.cjs',
    `process.on('exit', () => Object.keys(require.cache).some((file) => /fastify|pino/.test(file)) && console.log('server'));`,
  );
  const run = (...more) =>
    cairn(['path', ...words, ...SIX, ...more], { env: { NODE_OPTIONS: `--require ${listLoaded}` } });
  const [direct, served] = await Promise.all([run(), run('--config', scratchFile('cairn.yaml', 'demo: false'))]);
  expect(direct.status).toBe(status);
  // Only the service's history numbers the versions of a capture.
  const unversioned = (text) => text.replace(/"topologyVersion":\d+/, '');
  expect([unversioned(`${direct.stdout}server\n`), direct.stderr]).toEqual([unversioned(served.stdout), served.stderr]);
});
