// The package as users get it, installed outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { fixture, ROOT, scratch, serve, until } from '../support/cairn.js';
import { startLab } from '../support/lab.js';

// What `npm run` sets would make the inner npm work on the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
/** A PATH with no compiler on it, nor the make and Python that would drive one. */
function pathWithoutCompiler() {
  const folder = scratch();
  const tools = process.env.PATH.split(':')
    .filter(existsSync)
    .flatMap((directory) => readdirSync(directory).map((name) => [name, join(directory, name)]));
  for (const [name, path] of new Map(tools.reverse()))
    if (!/cc\b|\+\+|clang|^c[89]9|make|python/.test(name)) symlinkSync(path, join(folder, name));
  return folder;
}

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env: { ...env, PATH: pathWithoutCompiler() } })).stdout.trim();

async function tarball() {
  const folder = scratch();
  const [{ filename }] = JSON.parse(
    await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', folder),
  );
  return join(folder, filename);
}

test.each([
  ['a packed tarball', tarball],
  ['a git URL', () => `git+file://${ROOT}`],
])('from %s, the demo, the map, the library and the live listeners work', { timeout: 600_000 }, async (_, source) => {
  const home = scratch();
  await run(home, 'npm', 'install', '--global', '--prefix', home, '--prefer-offline', await source());

  const installed = join(home, 'lib/node_modules/cairn-pce');
  const linked = [...readFileSync(join(installed, 'README.md'), 'utf8').matchAll(/\]\(([^#):]+)[#)]/g)];
  expect(linked.map(([, target]) => target).filter((target) => !existsSync(join(installed, target)))).toEqual([]);

  const program = join(home, 'bin/cairn');
  const cairn = await serve(['--demo'], { program, env: { PATH: pathWithoutCompiler() } });
  expect(await cairn.post('/v1/paths', { from: 'Lisbon', to: 'Helsinki', bandwidth: '1G' })).toMatchObject({
    status: 'found',
    optimal: true,
  });
  expect(await cairn.get('/')).toContain('<title>Cairn</title>');
  expect((await cairn.call('POST', '/v1/lsps', { from: 'Lisbon', to: 'Oslo' })).status).toBe(201);
  await cairn.stop();

  cpSync(fixture('topologies/six.json'), join(home, 'lib/six.json'));
  const script =
    "import 'cairn-pce/client'; import { loadNetwork } from 'cairn-pce'; console.log((await loadNetwork('six.json')).topology().nodes.length)";
  expect(await run(join(home, 'lib'), process.execPath, '--input-type=module', '--eval', script)).toBe('7');

  const lab = await startLab({ protocols: ['ospf', 'isis'] });
  const listener = await lab.serve(['--ospf', 'tap1', '--isis', 'tap1'], { program });
  await until(async () => (await listener.call('GET', '/readyz')).status === 200, { timeoutMs: 90_000 });
  expect((await listener.get('/v1/nodes/10.255.0.1')).id).toBe('10.255.0.1');
  await lab.down();
});
