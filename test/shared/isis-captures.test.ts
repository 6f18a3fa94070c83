import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load } from '../isis/support.js';
import { shared } from '../support/cairn.js';

const [, ...rows] = readFileSync(shared('captures/public/INDEX.tsv'), 'utf8').trim().split('\n');
const files = rows.map((row) => row.split('\t')).map(([file, , routers]) => [file, Number(routers)]);

test.each(files)('%s loads, with %i IS-IS routers', async (file, count) => {
  const { nodes, counters } = await load([shared(`captures/public/${file}`)]);
  expect(nodes.filter(({ systemId }) => systemId)).toHaveLength(count);
  expect(counters.routingPackets).toBeGreaterThan(0);
  expect([counters.malformedFrames, counters.malformedPdus, counters.malformedTlvs]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
