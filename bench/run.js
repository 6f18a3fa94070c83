// npm run bench [NAME...]: runs each bench/NAME.bench.js in a process of its own.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const SUFFIX = '.bench.js';
const all = readdirSync(import.meta.dirname).flatMap((file) =>
  file.endsWith(SUFFIX) ? [file.replace(SUFFIX, '')] : [],
);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;

const unknown = wanted.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${all.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
for (const name of wanted) {
  console.log(`\n${name}`);
  const script = join(import.meta.dirname, name + SUFFIX);
  if (spawnSync(process.execPath, ['--expose-gc', script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
