import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');
export const CAIRN = join(ROOT, 'dist/cli/main.js');

export const tool = (name) => join(ROOT, 'test/tools', name);

/** The path of a file under .cache/bench, which `make(path)` writes if it is not there yet. */
export function cached(name, make) {
  const path = join(ROOT, '.cache/bench', name);
  if (!existsSync(path)) {
    mkdirSync(join(ROOT, '.cache/bench'), { recursive: true });
    make(`${path}.${process.pid}`);
    renameSync(`${path}.${process.pid}`, path);
  }
  return path;
}

/** The topology document of `make-topology ROUTERS 1`. */
export const meshDocument = (routers) =>
  cached(`mesh-${routers}.json`, (path) =>
    writeFileSync(path, execFileSync(tool('make-topology'), [`${routers}`, '1'], { maxBuffer: 1 << 30 })),
  );

/** The same network, flooded as OSPFv2. */
export const meshCapture = (routers) =>
  cached(`mesh-${routers}.pcap`, (path) => execFileSync(tool('topology-to-pcap'), [meshDocument(routers), path]));

export function quantile(values, share) {
  return [...values].sort((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => quantile(values, 0.5);

/** Prints one figure, and whether it meets its target where it has one. */
export function report(label, figure, target) {
  const verdict = target ? `  [${target.met ? 'met' : 'MISSED'}: ${target.text}]` : '';
  console.log(`  ${label.padEnd(58)} ${figure}${verdict}`);
}
