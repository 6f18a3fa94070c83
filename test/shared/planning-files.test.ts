// Other people's planning files, and the same networks in different formats against each other.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDemands } from '../../src/planning/demands/file.js';
import { shared } from '../support/cairn.js';
import { loadContents } from '../support/files.js';

const bytesOf = (file) => readFileSync(shared(`imports/planning/${file}`));
const load = (file) => loadContents(bytesOf(file));
const indexed = readFileSync(shared('imports/INDEX.tsv'), 'utf8')
  .split('\n')
  .map((line) => line.split('\t'))
  .filter(([file, , , , , , , routers]) => file.startsWith('planning/') && routers !== '-')
  .map(([file, , , , , , , routers]) => [file.replace('planning/', ''), Number(routers)]);

async function summary(file, fields) {
  const { links, snapshot } = await load(file);
  const name = (id) => snapshot.nodes.get(id).name.replace(/^\d+_/, '').replaceAll('_', ' ');
  return links.map((link) => [name(link.from), name(link.to), ...fields.map((field) => link[field])].join()).sort();
}

async function traffic(network, file = network) {
  const { snapshot } = await load(network);
  const demands = await readDemands(bytesOf(file), snapshot);
  return demands
    .map(({ from, to, bandwidth }) => [snapshot.nodes.get(from).name, snapshot.nodes.get(to).name, bandwidth].join())
    .sort();
}

test.each(indexed)('%s has %i routers', async (file, routers) => {
  const { nodes, links } = await load(file);
  expect(nodes).toHaveLength(routers);
  expect(links.length).toBeGreaterThanOrEqual(2 * (routers - 1));
  expect(links.filter(({ reverse }) => reverse === undefined)).toEqual([]);
});

test.each([
  ['zoo-gml/Geant2012.gml', 'zoo-graphml/Geant2012.graphml'],
  ['zoo-gml/Uninett2011.gml', 'zoo-graphml/Uninett2011.graphml'],
  ['zoo-gml/Abilene.gml', 'repetita/Abilene.graph'],
  ['sndlib-native/abilene.txt', 'sndlib-xml/abilene.xml'],
  ['sndlib-native/polska.txt', 'topohub/sndlib-polska.json'],
])('%s has the links and capacities of %s', async (one, other) => {
  expect(await summary(one, ['maxBandwidth'])).toEqual(await summary(other, ['maxBandwidth']));
});

test.each([
  ['sndlib-native/abilene.txt', 'sndlib-xml/abilene.xml', 132],
  ['sndlib-native/polska.txt', 'sndlib-xml/polska.xml', 66],
  ['sndlib-native/germany50.txt', 'topohub/sndlib-germany50.json', 662],
])('%s has the demands of %s', async (one, other, count) => {
  expect(await traffic(one)).toHaveLength(count);
  expect(await traffic(one)).toEqual(await traffic(other));
});

test("REPETITA's demands are in kbit/s, and polska says that it has no capacity", async () => {
  expect(await traffic('repetita/Abilene.graph', 'repetita/Abilene.0000.demands')).toContain(
    '0_New_York,1_Chicago,300632000',
  );
  expect((await load('sndlib-xml/polska.xml')).warnings).toContain('no installed capacity on any link');
});
