import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, serve } from '../support/cairn.js';

const run = (command, args, input) => spawnSync(command, args, { encoding: 'utf8', input });

test('systemd accepts the unit', () => {
  expect(run('systemd-analyze', ['verify', join(ROOT, 'deploy/cairn.service')])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test("Prometheus accepts the alerts, and Cairn's own metrics", async () => {
  expect(run('promtool', ['check', 'rules', join(ROOT, 'deploy/alerts.yaml')]).status).toBe(0);
  const own = (await (await serve(['--demo'])).get('/metrics')).split('\n').filter((line) => line.includes('cairn_'));
  expect(run('promtool', ['check', 'metrics'], `${own.join('\n')}\n`)).toMatchObject({ status: 0 });
});
