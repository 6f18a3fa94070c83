// Real routers in network namespaces, for the lab tests. test/tools/frr-lab explains descriptions and addresses.
import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { fixture, ROOT, scratchFile, serve } from './cairn.js';

const FRR_LAB = join(ROOT, 'test/tools/frr-lab');
const labs = new Set();

afterAll(() => Promise.all([...labs].map((lab) => lab.down())));

/** Standard output; a failure throws with all the output. */
async function execute(command, ...args) {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 1 << 28 })).stdout;
  } catch (cause) {
    throw new Error(`${cause.message}\n${cause.stdout}`, { cause });
  }
}

/** The description in test/fixtures/labs/NAME.json, to be changed at will. */
export const labDescription = (name) => JSON.parse(readFileSync(fixture(`labs/${name}.json`), 'utf8'));

/** Holds a service against fixtures/topologies/TOPOLOGY.json and fixtures/cases/CASES.jsonl. A difference throws. */
export function checkPaths(url, topology, cases) {
  const files = [fixture(`topologies/${topology}.json`), ...(cases ? [fixture(`cases/${cases}.jsonl`)] : [])];
  return execute(join(ROOT, 'test/tools/check-paths'), url, ...files);
}

/** Returns once the daemons are configured, not converged. The lab goes down after the test file at the latest. */
export async function startLab(description) {
  const lab = new Lab(typeof description === 'string' ? labDescription(description) : description);
  await execute(FRR_LAB, 'up', lab.file);
  return lab;
}

/** A `place` is a router's number, "pce" or "lan". */
class Lab {
  name = `cairn${randomBytes(4).toString('hex')}`;
  file = join(tmpdir(), `${this.name}.json`);
  #keeper;
  #hasNewerFrr;
  #relays = new Map();

  constructor(description) {
    const defaults = { routers: 1, protocols: ['ospf'], links: [], taps: [{ router: 1 }] };
    writeFileSync(this.file, JSON.stringify({ ...defaults, ...description, name: this.name }));
    this.#hasNewerFrr = Boolean(description.frr);
    // It takes the lab down when its input closes, so also when this process is killed.
    this.#keeper = spawn('sh', ['-c', 'cat; "$0" down "$1"; rm "$1"', FRR_LAB, this.file], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    });
    labs.add(this);
  }

  namespace(place) {
    return `${this.name}-${typeof place === 'number' ? `r${place}` : place}`;
  }

  /** The words that run a command in that place. */
  prefix(place) {
    return ['ip', 'netns', 'exec', this.namespace(place)];
  }

  /** Runs a shell command to its end, and returns its output. */
  sh(place, command) {
    return execute(...this.prefix(place), 'sh', '-c', command);
  }

  /** Starts a process, which ends with the lab at the latest. */
  spawn(place, words, options) {
    const [command, ...args] = [...this.prefix(place), ...words];
    return spawn(command, args, options);
  }

  vtysh(router, ...commands) {
    if (this.#hasNewerFrr) return execute(FRR_LAB, 'vtysh', this.file, String(router), ...commands);
    const words = commands.flatMap((command) => ['-c', command]);
    return execute('vtysh', '--config_dir', '/var/run/frr', '-N', this.namespace(router), ...words);
  }

  /** The parsed answer to a vtysh command, to which "json" is added. */
  async show(router, command) {
    return JSON.parse(await this.vtysh(router, `show ${command} json`));
  }

  configure(router, ...lines) {
    return this.vtysh(router, 'configure terminal', ...lines);
  }

  birdc(router, command) {
    return execute('birdc', '-s', `/var/run/frr/${this.namespace(router)}/bird.ctl`, command);
  }

  /** Ends every process of a router without notice. */
  stopRouter(router) {
    return execute(FRR_LAB, 'stop', this.file, String(router));
  }

  /** Starts it again from the description. */
  startRouter(router) {
    return execute(FRR_LAB, 'start', this.file, String(router));
  }

  /** Starts one daemon again, with no configuration. */
  startDaemon(router, daemon) {
    return execute(FRR_LAB, 'daemon', this.file, String(router), daemon);
  }

  async restartRouter(router) {
    await this.stopRouter(router);
    await this.startRouter(router);
  }

  /** A free port, whose connections to 127.0.0.1 out here reach the same port on 127.0.0.1 in that place. */
  async forwardPort(place = 'pce') {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    if (!this.#relays.has(place)) {
      const words = [process.execPath, join(ROOT, 'test/support/relay.js')];
      this.#relays.set(place, this.spawn(place, words, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] }));
    }
    const relay = this.#relays.get(place);
    relay.send(port, server);
    await new Promise((resolve) => relay.on('message', (ready) => ready === port && resolve()));
    server.close();
    return port;
  }

  /**
   * `serve` of cairn.ts inside the lab, with a `url` that works out here. `config` is an object for a --config file,
   * whose path comes back as `configFile`.
   */
  async serve(args, { place = 'pce', config, prefix = [], ...options } = {}) {
    const configFile = config && scratchFile('cairn.yaml', JSON.stringify(config));
    const flags = ['--listen', `127.0.0.1:${await this.forwardPort(place)}`];
    if (configFile) flags.push('--config', configFile);
    const cairn = await serve([...flags, ...args], { ...options, prefix: [...this.prefix(place), ...prefix] });
    return { ...cairn, configFile };
  }

  async down() {
    if (!labs.delete(this)) return;
    this.#keeper.stdin.end();
    await once(this.#keeper, 'exit');
  }
}
