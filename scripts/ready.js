// Lets `npm start` and `npm test` work in a fresh clone: installs and builds, each only when it is out of date.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const SOURCES = ['algorithms', 'api', 'cli', 'src', 'web', 'openapi.yaml', 'package.json', 'tsconfig.json'];

function newestChange(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(0, ...readdirSync(join(root, path)).map((name) => newestChange(join(path, name))));
}

function npm(...args) {
  const { status } = spawnSync('npm', args, { cwd: root, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

if (newestChange('node_modules/.package-lock.json') < newestChange('package-lock.json')) {
  // Its prepare step builds too.
  npm('ci', '--include=dev');
} else if (newestChange('dist/web/index.html') < Math.max(...SOURCES.map(newestChange))) {
  npm('run', 'build');
}
