import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shared } from '../support/cairn.js';
import { allRight, checkPathsFrom } from '../support/check-paths.js';

test.each(['geant', 'rf1239'])('every case on %s is answered at its optimal cost', async (name) => {
  const [topology, cases] = [shared(`topologies/${name}.json`), shared(`cases/${name}.jsonl`)];
  const count = readFileSync(cases, 'utf8').trim().split('\n').length;
  expect(await checkPathsFrom([topology], topology, [cases])).toEqual([allRight(count)]);
});
