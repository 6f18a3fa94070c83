import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { loadContents as load, workbook } from '../support/files.js';

const CLEAN = 'source,destination,capacity,cost,latency (ms)\nKöln,Paris,10G,10,2.5\nParis,Šid,400M,20,12\n';
const ROWS = [
  ['source', 'destination', 'Gbps', 'cost', 'latency (ms)'],
  ['Köln', 'Paris', 10, 10, 2.5],
  ['Paris', 'Šid', 0.4, 20, 12],
];
const body = (...rows) => rows.map((row) => `${row}\n`).join('');

describe('a link list', () => {
  test.each(
    Object.entries({
      'clean CSV': CLEAN,
      'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN.replace('Š', '\x8a'), 'latin1'),
      'a title, and empty rows': `Backbone, May\n\n${CLEAN.replace('\nParis', '\n,,,,\nParis')}\n`,
      'accents and letter case that vary': CLEAN.replace('\nParis', '\nPARIS').normalize('NFD'),
      'semicolons and decimal commas': body(
        'A End;Z End;Speed [Gb/s];IGP metric;Delay',
        'Köln;Paris;10;10;2,5',
        'Paris;Šid;0,4;20;12',
      ),
      'units in titles': body(
        'node1,node2,CAPACITY_MBPS,weight,delayUs',
        'Köln,Paris,10000,10,2500',
        'Paris,Šid,400,20,12000',
      ),
      'units in cells': body('From,To,BW,Metric,Latency', 'Köln,Paris,10GE,10,2500 µs', 'Paris,Šid,4x100M,20,12ms'),
      'a column of units': body('a,b,capacity,unit,cost,km', 'Köln,Paris,10,Gbps,10,500', 'Paris,Šid,400,Mbps,20,2400'),
      'sites beside routers': body(
        'A site,A router,B site,B router,Mbps,cost,delay',
        'x,Köln,y,Paris,10000,10,2.5',
        'y,Paris,z,Šid,400,20,12',
      ),
      'a row of units, and a sum': body(
        'from,to,speed,cost,delay',
        ',,Gbps,$,(ms)',
        'Köln,Paris,10,10,2.5',
        'Paris,Šid,0.4,20,12',
        'Total,,10.4,,',
      ),
      'full-width signs': CLEAN.replace('(ms)', '（ms）').replace('12', '１２'),
      'a row for each direction': `${CLEAN}Paris,Köln,10G,10,2.5\nŠid,Paris,400M,20,12\n`,
      'a Markdown table': CLEAN.replace('\n', '\n---,---,---,---,---\n').replace(
        /.+/g,
        (row) => `| ${row.replaceAll(',', ' | ')} |`,
      ),
      'a workbook': workbook({
        Notes: [['By the NOC']],
        Demands: [ROWS[0], ['a', 'b', 1]],
        Circuits: [['May'], ...ROWS],
      }),
    }),
  )('is read with %s', async (_, content) => {
    const { nodes, links, link, snapshot } = await load(content);
    expect([nodes.map(({ id }) => id), links.length]).toEqual([['Köln', 'Paris', 'Šid'], 4]);
    expect(link('Paris', 'Köln')).toMatchObject({ maxBandwidth: 1e10, igpMetric: 10, delayUs: 2500 });
    expect(link('Paris', 'Šid')).toMatchObject({ maxBandwidth: 4e8, igpMetric: 20, delayUs: 12_000 });
    const status = (bandwidth) => computePath(snapshot, { from: 'köln', to: 'Šid', bandwidth }).status;
    expect([status('400M'), status('401M')]).toEqual(['found', 'no-path']);
  });

  test('gives directions, addresses, groups and states', async () => {
    const { link, inactiveLinks } = await load(
      body(
        'circuit id,from,to,direction,cost,reverse cost,A IP,B IP,SRLG,admin groups,loss (%),status',
        'c1,a,b,both,1,9,10.0.0.0/31,10.0.0.1/31,7;8,0 3,0.1,up',
        'c2,b,c,one-way,2,,,,,,,',
        'c3,a,c,,3,,,,,,,planned',
      ),
    );
    expect(link('a', 'b')).toMatchObject({ id: 'c1', igpMetric: 1, localAddress: '10.0.0.0', lossPercent: 0.1 });
    expect(link('b', 'a')).toMatchObject({
      reverse: 'c1',
      igpMetric: 9,
      localAddress: '10.0.0.1',
      srlgs: [7, 8],
      adminGroups: [0, 3],
    });
    expect([link('b', 'c').igpMetric, link('c', 'b'), link('a', 'c')]).toEqual([2, undefined, undefined]);
    expect(inactiveLinks.map(({ id }) => id)).toEqual(['c3', 'c3-reverse']);
  });

  test('takes its routers from a sheet, or from a file of their own', async () => {
    const routers = [
      ['Router', 'Loopback', 'Lat', 'Lon'],
      ['Paris', '10.0.0.1/32', 48.856, -2.125],
    ];
    const inOne = await load(workbook({ Links: ROWS, Routers: routers }));
    const inTwo = await load(CLEAN, body(routers[0], 'Paris,10.0.0.1,48.8560,-2.125'));
    for (const { nodes } of [inOne, inTwo]) {
      expect(nodes).toHaveLength(3);
      expect(nodes[1]).toMatchObject({ addresses: ['10.0.0.1'], position: { latitude: 48.856, longitude: -2.125 } });
    }
    expect(inOne.warnings).toContain('not in the sheet "Routers": "Köln", "Šid"');
  });

  test.each([
    ['from,to,latency\na,b,12', '"latency" has no unit; assumed ms'],
    ['from,to,latency\na,b,12000', 'assumed µs'],
    ['from,to,capacity\na,b,10000', 'with only 10 kbit/s; write a unit'],
    ['from,to,capacity\na,b,10G', 'assumed that all of the capacity can be reserved'],
    ['from,to,cost,carrier\na,b,1,x', 'not read, of links: "carrier"'],
    ['from,to\na,b', 'assumed 1 on every link'],
    ['from,to,cost\na,b,1\nb,c,n/a', 'no metric on 1 of 2 links (first: line 3)'],
    ['from,to,cost\na,b,1.5\nb,c,2', 'multiplied by 10'],
    ['from,to\na,b\nb,a\nb,c', 'line 2: a to b is also listed the other way round; read as parallel links'],
    ['from,to\na,b\nb,b', 'both ends are the same on 1 of 2 links'],
  ])('says what it assumes: %j', async (content, warning) => {
    expect((await load(content)).warnings).toContain(warning);
  });

  test.each([
    [`${CLEAN}a,b,fast`, 'file0: line 4: capacity: expected a bandwidth'],
    [`${CLEAN}a,b,10 MB/s`, 'in bits and not "MB/s"'],
    [`${CLEAN}a,b,-1G`, 'line 4: capacity: expected'],
    [`${CLEAN}a,b,1G,-1`, 'line 4: cost: expected a number from 0'],
    [`${CLEAN}a,b,2,5G,1,1`, 'line 4: "1" is under no column'],
    [`${CLEAN}a,,1G`, 'line 4: destination: a router is needed'],
    ['from,to,Mbps\na,b,"2,500"', 'line 2: Mbps: "2,500" is ambiguous'],
    ['from,to,cost,Cost\na,b,1,2', 'line 1: the columns "cost" and "Cost" mean the same'],
    ['from,to,srlg\na,b,duct', 'line 2: srlg: expected whole numbers'],
    ['from,to,direction\na,b,east', 'expected "one-way" or "both"'],
    [Buffer.concat([Buffer.from(CLEAN), Buffer.from('caf\xe9,b', 'latin1')]), 'line 4: neither UTF-8 nor Windows-1252'],
    [Buffer.from('from,to\n\xcc\xee\xf1\xea\xe2\xe0,b', 'latin1'), 'line 2: neither UTF-8 nor Windows-1252'],
    ['from,to\n', 'no rows below this header'],
    ['A,B,10G\nB,C,10G', 'a table whose header names both ends'],
    [workbook({ Links: [...ROWS, ['a', 'b', 'x']] }), 'sheet "Links", row 4: Gbps: expected'],
    [workbook({ Sheet1: [['a']] }), 'no sheet has a header'],
    [zipSync({ 'a.pcap': new Uint8Array(9) }), 'a zip file; unpack it first'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an XLS workbook'],
  ])('is refused: %#', async (content, message) => {
    await expect(load(content)).rejects.toThrow(message);
  });

  test('keeps each of many parallel links with its own way back', async () => {
    const row = fc.tuple(
      fc.constantFrom('p', 'q'),
      fc.constantFrom('r', 's'),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 3 }),
    );
    const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
      const { links, snapshot } = await load(body('from,to,cost,Gbps', ...rows));
      const rowOf = ({ from, to, igpMetric, maxBandwidth }) =>
        `${[from, to].sort()},${igpMetric},${Math.round(maxBandwidth / 1e9)}`;
      expect(links.map(rowOf).sort()).toEqual([...rows, ...rows].map(String).sort());
      for (const link of links) expect(rowOf(snapshot.links.get(link.reverse))).toBe(rowOf(link));
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

describe('a workbook may not expand without limit', () => {
  const withStatedSize = (size) => {
    const bytes = workbook({ Links: `<a>${' '.repeat(1 << 20)}</a>` });
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    return bytes;
  };
  test.each([
    ['its stated size', withStatedSize(2 ** 31), 'limit of 128 MiB'],
    ['a false size', withStatedSize(100), 'too many bytes'],
    [
      'cells far apart',
      workbook({ Links: `<a>${'<row><c r="XFD1"><v>1</v></c></row>'.repeat(300)}</a>` }),
      'more than 4000000 cells',
    ],
  ])('by %s', async (_, bytes, message) => {
    await expect(load(bytes)).rejects.toThrow(message);
  });
});

describe('a document', () => {
  const documentWith = (link) =>
    JSON.stringify({ nodes: [{ id: 'a' }, { id: 'b' }], links: [{ from: 'a', to: 'b', teMetric: 1, ...link }] });
  test.each([
    [{ maxBandwidth: '10G' }, 1e10, /^no unreserved bandwidth on 1 link, such as a to b; assumed[^\n]*$/],
    [{ maxBandwidth: '10G', reservableBandwidth: '8G' }, 8e9, /assumed/],
    [{ maxBandwidth: 100 }, 100, /only 100 bit\/s/],
    [{ maxBandwidth: '64k' }, 64_000, /^[^\n]*assumed[^\n]*$/],
    [{ maxBandwidth: '10G', unreservedBandwidth: Array(8).fill(0) }, 0, /^$/],
    [{ maxBandwidth: 64_000, protocols: ['isis'] }, undefined, /^$/],
  ])('with %j offers %s', async (given, unreserved, warning) => {
    const { links, warnings } = await load(documentWith(given));
    expect([links[0].unreservedBandwidth?.[7], warnings]).toEqual([unreserved, expect.stringMatching(warning)]);
  });
});
