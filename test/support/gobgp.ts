// GoBGP on loopback, with passive link-state neighbours.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { scratchFile, until } from './cairn.js';

const running = new Set();
afterAll(() => running.forEach((daemon) => daemon.kill('SIGKILL')));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `family` adds to the settings of the link-state family, and the rest to the neighbour's. */
export const gobgpNeighbor = (address, asn, { family, ...settings } = {}) => ({
  config: { 'neighbor-address': address, 'peer-as': asn },
  transport: { config: { 'passive-mode': true } },
  timers: { config: { 'idle-hold-time-after-reset': 1 } },
  'afi-safis': [{ config: { 'afi-safi-name': 'ls' }, ...family }],
  ...settings,
});

export async function startGobgp(neighbors) {
  const [port, apiPort] = [await freePort(), await freePort()];
  const global = { config: { as: 65000, 'router-id': '192.0.2.9', port, 'local-address-list': ['127.0.0.1'] } };
  const file = scratchFile('gobgpd.json', JSON.stringify({ global, neighbors }));
  const words = ['-t', 'json', '-f', file, '--api-hosts', `127.0.0.1:${apiPort}`, '--pprof-disable', '-l', 'debug'];
  let daemon;
  const gobgp = {
    port,
    log: '',
    show: async (...command) =>
      JSON.parse(
        (await promisify(execFile)('gobgp', ['-u', '127.0.0.1', '-p', `${apiPort}`, ...command, '-j'])).stdout,
      ),
    routes: async () => Object.entries(await gobgp.show('global', 'rib', '-a', 'ls')),
    async start(...flags) {
      running.add((daemon = spawn('gobgpd', [...words, ...flags])));
      daemon.stdout.on('data', (text) => (gobgp.log += text));
      await until(gobgp.routes);
    },
    kill: () => (daemon.kill('SIGKILL'), once(daemon, 'exit')),
  };
  await gobgp.start();
  return gobgp;
}
