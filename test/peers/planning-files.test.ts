// Files that networkx, Graphviz, openpyxl and XlsxWriter wrote.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readDemands } from '../../src/planning/demands/file.js';
import { fixture, ROOT, scratch } from '../support/cairn.js';
import { loadContents } from '../support/files.js';

const folder = scratch();
const bytesOf = (name) => readFileSync(join(folder, name));
beforeAll(() => void execFileSync(join(ROOT, 'test/tools/write-planning-files'), [folder]));

test.each([
  'networkx.graphml',
  'networkx.gml',
  'networkx.gexf',
  'node-link.json',
  'adjacency.json',
  'openpyxl.xlsx',
  'xlsxwriter.xlsx',
])('%s', async (name) => {
  const { links, snapshot } = await loadContents(bytesOf(name));
  const nameOf = (id) => snapshot.nodes.get(id).name;
  const inward = links.filter(({ to }) => nameOf(to) === 'A & B').sort((a, b) => a.igpMetric - b.igpMetric);
  expect(links).toHaveLength(6);
  expect(
    inward.map((link) => [nameOf(link.from), link.maxBandwidth, link.igpMetric, link.delayUs, link.lossPercent]),
  ).toEqual([
    ['Köln', 1e10, 5, 2125, 0.1],
    ['Köln', 99_999_997_952, 6, 3000, 0],
    ['東京', 4e8, 7, 120_000, 0],
  ]);
});

test('the matrix beside the links of a workbook', async () => {
  expect(await readDemands(bytesOf('openpyxl.xlsx'))).toEqual([
    { from: 'Köln', to: '東京', bandwidth: 1_125_000 },
    { from: '東京', to: 'Köln', bandwidth: 2e7 },
  ]);
});

test('DOT that Graphviz has laid out', async () => {
  const { links, link } = await loadContents(execFileSync('dot', ['-Tdot', fixture('graphs/triangle.dot')]));
  expect([links.length, link('Paris', 'Köln').maxBandwidth, link('Paris', 'Lyon').igpMetric]).toEqual([6, 1e10, 7]);
});
