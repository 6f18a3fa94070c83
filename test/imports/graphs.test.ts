import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXPORTERS } from '../../src/export/formats.js';
import { readDemands } from '../../src/planning/demands/file.js';
import { fixture } from '../support/cairn.js';
import { loadContents as load } from '../support/files.js';

const sample = (name) => readFileSync(fixture(`graphs/${name}`));

describe('one triangle in each format', () => {
  test.each([
    'triangle.graphml',
    'triangle.gexf',
    'triangle.gml',
    'triangle.dot',
    'triangle.json',
    'sndlib.txt',
    'sndlib.xml',
    'repetita.txt',
  ])('%s', async (name) => {
    const { nodes, links, link } = await load(sample(name));
    expect([nodes.length, links.length]).toEqual([3, 6]);
    expect(nodes.find((node) => node.name === 'Köln').position).toEqual({ latitude: 50.9, longitude: 6.9 });
    expect(link('Paris', 'Köln')).toMatchObject({ igpMetric: 5, maxBandwidth: 1e10 });
    expect(link('Paris', 'Lyon')).toMatchObject({ igpMetric: 7, maxBandwidth: 4e8 });
  });

  test.each(['triangle.json', 'sndlib.txt', 'sndlib.xml', 'repetita.txt'])('%s has its demands', async (name) => {
    const { snapshot, warnings } = await load(sample(name));
    const demands = await readDemands(sample(name), snapshot);
    expect(
      demands.map(({ from, to, bandwidth }) => [snapshot.nodes.get(from).name, snapshot.nodes.get(to).name, bandwidth]),
    ).toEqual([['Köln', 'Lyon', 2.5e8]]);
    expect(warnings).toContain('give the same file to --demands');
  });

  test.each([
    ['triangle.graphml', (text) => text.slice(0, -30), /line \d+: not valid XML/],
    ['triangle.graphml', (text) => text.replace('target="p"', 'target="x"'), /line \d+: "x" is not the id of a node/],
    ['triangle.gml', (text) => text.slice(0, -2), 'line 2: the list "graph" is not closed'],
    ['triangle.gml', (text) => text.replace('id 1', 'id 0'), 'line 4: "0" is listed twice'],
    ['triangle.dot', (text) => text.slice(0, -2), 'not valid DOT'],
    ['sndlib.txt', (text) => text.slice(0, text.indexOf('  L3')), 'the section LINKS is not closed'],
    ['repetita.txt', (text) => text.replace(/e5.*\n/, ''), 'EDGES promises 6 rows, and has 5'],
    ['repetita.txt', (text) => text.slice(text.indexOf('DEMANDS')), 'give it to --demands'],
  ])('%s is refused when damaged: %#', async (name, damage, message) => {
    await expect(load(damage(sample(name).toString()))).rejects.toThrow(message);
  });

  test('XML in the encoding that it declares', async () => {
    const text = sample('triangle.graphml').toString().replace('UTF-8', 'ISO-8859-2').replace('Lyon', '\xa3\xf3d\xbc');
    expect((await load(Buffer.from(text, 'latin1'))).link('Paris', 'Łódź')).toBeDefined();
  });
});

test.each([
  ['entities', '<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', 'defines entities'],
  ['depth', `<graphml>${'<a>'.repeat(100)}`, 'more than 64 levels'],
  ['one element', `<graphml><node id="a">${'<a/>'.repeat(100_001)}`, 'more than 100000 parts'],
])('XML may not expand by %s', async (_, text, message) => {
  await expect(load(text)).rejects.toThrow(message);
});

describe("Cairn's own exports read back", async () => {
  const six = JSON.parse(readFileSync(fixture('topologies/six.json')));
  six.nodes[0].name = 'a"b\\c <&lt; é';
  six.links[0].adminGroups = [0, 31, 40];
  const original = await load(JSON.stringify(six));
  const reread = (format) => load([...EXPORTERS[format].write(original.snapshot.toTopology())].join(''));
  const only = (fields) => (record) =>
    Object.fromEntries(fields.map((field) => [field, record[field]?.length === 0 ? undefined : record[field]]));
  const SHARED = [
    'id',
    'from',
    'to',
    'reverse',
    'localAddress',
    'igpMetric',
    'teMetric',
    'delayUs',
    'maxBandwidth',
    'reservableBandwidth',
    'unreservedBandwidth',
    'adminGroups',
    'srlgs',
  ];

  test.each(['json', 'graphology'])('%s, whole', async (format) => {
    expect(await reread(format)).toMatchObject({ nodes: original.nodes, links: original.links, warnings: '' });
  });

  test.each([
    ['ietf-te', SHARED],
    ['gexf', [...SHARED, 'remoteAddress', 'area', 'jitterUs', 'lossPercent', 'utilizedBandwidth']],
    ['dot', [...SHARED, 'remoteAddress', 'area', 'jitterUs', 'lossPercent', 'utilizedBandwidth']],
  ])('%s, with all that it holds', async (format, fields) => {
    const { nodes, links, warnings } = await reread(format);
    expect(links.map(only(fields))).toEqual(original.links.map(only(fields)));
    expect(nodes.map(only(['id', 'kind', 'name']))).toEqual(original.nodes.map(only(['id', 'kind', 'name'])));
    expect(warnings).toBe('');
  });
});
