import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CairnError, loadNetwork } from '../../src/index.js';
import { fixture, ROOT, serve, until } from '../support/cairn.js';

test('the library loads a capture and computes a path', async () => {
  const network = await loadNetwork(fixture('captures/six-all.pcapng'));
  expect(network.topology().nodes).toHaveLength(7);
  expect(network.computePath({ from: 'r1', to: 'r6', bandwidth: '1G' }).paths[0].metrics.te).toBe(35);
  expect(() => network.computePath({ from: 'r1', to: 'r6', bandwith: '1G' })).toThrow(CairnError);
});

test('the example controller books an LSP, follows its reroute and gives it back', async () => {
  const capture = readFileSync(fixture('captures/six-failure.pcap'));
  const cairn = await serve(['--load', '-']);
  let sent = 0;
  const sendMore = (bytes) => void cairn.child.stdin.write(capture.subarray(sent, (sent += bytes)));
  const isWhole = ({ links }) =>
    links.length === 20 && links.every((link) => link.teMetric || link.from.startsWith('lan'));
  await until(async () => isWhole(await cairn.get('/v1/topology')) || sendMore(200), { intervalMs: 150 });

  const controller = spawn(process.execPath, [
    join(ROOT, 'examples/controller.js'),
    cairn.url,
    '10.255.0.2',
    '10.255.0.6',
    '1G',
  ]);
  onTestFinished(() => controller.kill('SIGKILL'));
  let output = '';
  for (const stream of [controller.stdout, controller.stderr]) stream.on('data', (text) => (output += text));
  await expect.poll(() => output, { timeout: 30_000 }).toBe('up 10.255.0.2 > 10.255.0.6\n');
  sendMore(capture.length);
  await expect.poll(() => output, { timeout: 30_000 }).toContain('up 10.255.0.2 > 10.255.0.4 > 10.255.0.6\n');
  controller.kill('SIGINT');
  expect(await once(controller, 'exit')).toEqual([0, null]);
  expect((await cairn.get('/v1/lsps')).items).toEqual([]);
});

test('the service outlives the reader of its log', async () => {
  const service = await serve(['--demo']);
  service.child.stderr.destroy();
  for (const name of ['first', 'second', 'third']) {
    expect((await service.call('POST', '/v1/lsps', { name, from: 'Lisbon', to: 'Oslo' })).status).toBe(201);
  }
});
