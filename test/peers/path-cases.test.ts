// The optimal costs in these cases come from networkx, HiGHS and Boost.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixture, ROOT, scratchFile } from '../support/cairn.js';
import { allRight, checkPathsFrom } from '../support/check-paths.js';

const casesOf = (...names) => names.map((name) => fixture(`cases/${name}.jsonl`));

test.each(['topologies/six.json', 'captures/six-isis.pcap', 'captures/six-all.pcapng'])(
  'six, from %s',
  async (file) => {
    const verdicts = await checkPathsFrom([fixture(file)], fixture('topologies/six.json'), casesOf('six', 'six-full'));
    expect(verdicts).toEqual([allRight(50), allRight(60)]);
  },
);

test('areas', async () => {
  const topology = fixture('topologies/areas.json');
  expect(await checkPathsFrom([topology], topology, casesOf('areas', 'areas-full'))).toEqual([
    allRight(51),
    allRight(40),
  ]);
});

test.each([
  [1000, 100],
  [10_000, 90],
])('a mesh of %i routers', async (routers, count) => {
  const document = execFileSync(join(ROOT, 'test/tools/make-topology'), [`${routers}`, '1'], { maxBuffer: 1 << 28 });
  const topology = scratchFile('mesh.json', document);
  expect(await checkPathsFrom([topology], topology, casesOf(`mesh-${routers}`))).toEqual([allRight(count)]);
});
