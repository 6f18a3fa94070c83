// test/tools/inject-lsas, which floods a real router with a mesh's database.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { meshCapture, tool } from './support.js';

/** `namespace` has the interface, with this address. `loaded` resolves once the router has acknowledged every LSA. */
export function startInjector(namespace, name, address, routers) {
  const words = ['netns', 'exec', namespace, tool('inject-lsas'), name, address, meshCapture(routers)];
  const child = spawn('ip', words, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const done = async () => {
    const { value } = await lines.next();
    if (!value) throw new Error('inject-lsas has ended');
    return { lsas: Number(value.split(' ')[2]) };
  };
  return {
    loaded: done(),
    flood: (command) => (child.stdin.write(`${command}\n`), done()),
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

/** A TE metric after one `change`. */
export const changedMetric = (metric) => (metric & ~255) | ((metric & 255) ^ 1 || 2);
