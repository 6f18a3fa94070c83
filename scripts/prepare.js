// npm's prepare step: builds the package.
//
// For a git URL, npm runs a second install in its temporary clone to fetch the build tools. Under --global that one is
// global too: it fetches nothing, and puts a link to the clone where the first is unpacking the package. So this script
// fetches the tools itself, and turns the link back into a folder with the dependencies.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const root = realpathSync(join(import.meta.dirname, '..'));
const isWindows = process.platform === 'win32';
const { npm_config_global_prefix: prefix = '', _PACOTE_NO_PREPARE_: gitUrl } = process.env;
const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const installed = join(prefix, isWindows ? '' : 'lib', 'node_modules', name);

function npm(...args) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
  execFileSync('npm', [...args, '--prefix', root], { cwd: root, env, stdio: 'inherit', shell: isWindows });
}

const isLinkedByMistake =
  gitUrl && existsSync(installed) && lstatSync(installed).isSymbolicLink() && realpathSync(installed) === root;
const hasTools = existsSync(join(root, 'node_modules/.bin/tsc'));

if (isLinkedByMistake) {
  unlinkSync(installed);
  mkdirSync(installed, { recursive: true });
}
// npm prepares the clone a second time, when it is built and the tools have gone.
if (hasTools || !existsSync(join(root, 'dist'))) {
  if (!hasTools) npm('ci', '--include=dev', '--ignore-scripts', '--no-audit');
  npm('run', 'build');
}
if (isLinkedByMistake) {
  npm('prune', '--omit=dev', '--ignore-scripts', '--no-audit');
  rmSync(join(installed, 'node_modules'), { recursive: true, force: true });
  cpSync(join(root, 'node_modules'), join(installed, 'node_modules'), { recursive: true, verbatimSymlinks: true });
}
