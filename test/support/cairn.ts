// Runs the built command, as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CAIRN = join(ROOT, 'dist/cli/main.js');

export const fixture = (path) => join(ROOT, 'test/fixtures', path);
export const shared = (path) => join(ROOT, '../shared', path);

let scratchRoot;
const children = new Set();

export function cleanUp() {
  for (const child of children) child.kill('SIGKILL');
  if (scratchRoot) rmSync(scratchRoot, { recursive: true, force: true });
  scratchRoot = undefined;
}

/** A new folder, removed after the test file. */
export const scratch = () => mkdtempSync(join((scratchRoot ??= mkdtempSync(join(tmpdir(), 'cairn-test-'))), 'folder-'));

export function scratchFile(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** `prefix` is a command that runs the rest, such as `ip netns exec NAME`. */
function launch(args, { prefix = [], env = {}, program = CAIRN }) {
  const [command, ...rest] = [...prefix, process.execPath, program, ...args];
  // Node parses extra authorities at each start, and no test leaves this host.
  const own = { XDG_STATE_HOME: scratch(), NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(command, rest, { env: { ...process.env, ...own, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {});
  children.add(child);
  const exited = once(child, 'close').then(([status]) => (children.delete(child), status));
  return { child, output, exited };
}

/** Runs to the end: `{ status, stdout, stderr }`. */
export async function cairn(args, { input, ...options } = {}) {
  const { child, output, exited } = launch(args, options);
  child.stdin.end(input);
  const status = await exited;
  return { status, ...output };
}

/** Starts `cairn serve` on a free loopback port, unless `args` has --listen, and returns once it listens. */
export async function serve(args, options = {}) {
  const listen = args.includes('--listen') ? [] : ['--listen', '127.0.0.1:0'];
  const { child, output, exited } = launch(['serve', ...listen, ...args], options);
  let url;
  while (!(url = /listening on (https?:\/\/[^\s"]+)/.exec(output.stderr)?.[1])) {
    if (!children.has(child)) throw new Error(`cairn serve ended:\n${output.stderr}`);
    await sleep(10);
  }
  const call = async (method, route, body, headers = {}) => {
    const json = body === undefined ? {} : { 'content-type': 'application/json' };
    const response = await fetch(url + route, { method, body: JSON.stringify(body), headers: { ...json, ...headers } });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  };
  return {
    url,
    child,
    call,
    get: async (route) => (await call('GET', route)).body,
    post: async (route, body) => (await call('POST', route, body)).body,
    log: () => output.stderr,
    stop: (signal = 'SIGTERM') => (child.kill(signal), exited),
  };
}

/** Polls until `check` returns something truthy without throwing, and returns that. */
export async function until(check, { timeoutMs = 30_000, intervalMs = 50 } = {}) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let cause;
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`not within ${timeoutMs} ms: ${cause ?? check}`, { cause });
    await sleep(intervalMs);
  }
}
