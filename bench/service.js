import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CAIRN } from './support.js';

/** Starts a Node program that logs "listening on URL", and returns once it has. */
export async function startProgram(args, env) {
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'inherit', 'pipe'],
    env: { ...process.env, ...env },
  });
  let log = '';
  const url = await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const found = /listening on (http[^\s"]+)/.exec((log += text));
      if (found) resolve(found[1]);
    });
    child.once('exit', () => reject(new Error(log)));
  });
  return { url, pid: child.pid, stop: () => (child.kill(), once(child, 'exit')) };
}

const states = mkdtempSync(join(tmpdir(), 'cairn-bench-'));
process.once('exit', () => rmSync(states, { recursive: true, force: true }));

export function startCairn(...args) {
  const state = mkdtempSync(join(states, 'state-'));
  return startProgram([CAIRN, 'serve', '--listen', '127.0.0.1:0', ...args], { XDG_STATE_HOME: state });
}
