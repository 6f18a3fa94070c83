import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { fixture, ROOT, serve } from '../support/cairn.js';

test.each(['six-isis.pcap', 'six-all.pcapng'])('check-paths passes from %s', async (capture) => {
  const cairn = await serve(['--load', fixture(`captures/${capture}`)]);
  for (const cases of ['six', 'six-full']) {
    const files = [fixture('topologies/six.json'), fixture(`cases/${cases}.jsonl`)];
    const { stdout } = await promisify(execFile)(`${ROOT}/test/tools/check-paths`, [cairn.url, ...files]);
    expect(stdout).toMatch(/(\d\d) of \1 answers right, 0 topology differences/);
  }
  await cairn.stop();
});
