import { describe, expect, test } from 'vitest';
import { readDemands } from '../../src/planning/demands/file.js';
import { MAX_DEMANDS } from '../../src/planning/demands/schema.js';
import { workbook } from '../support/files.js';
import { DIAMOND, networkOf } from './support.js';

const diamond = networkOf(DIAMOND);
const read = (content) => readDemands(Buffer.from(content), diamond);
const CLEAN = 'from,to,bandwidth\na,d,2500000000\nb,c,10000000\n';
const DEMANDS = [
  { from: 'a', to: 'd', bandwidth: 2.5e9 },
  { from: 'b', to: 'c', bandwidth: 1e7 },
];

describe('a demands file', () => {
  test.each(
    Object.entries({
      'clean CSV': CLEAN,
      'a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'semicolons and decimal commas': 'from;to;bandwidth\na;d;2,5G\nb;c;10.000.000\n',
      'a title, and empty rows': `The "busy hour, May\n,,\n${CLEAN.replace('\nb', '\n\n,,\n# later\nb')}\n\n`,
      'another case and order': 'BANDWIDTH , Destination , SRC\n2.5 Gbps , d , a\n10M , c , b',
      'a unit in the header': 'From,To,Bandwidth (Mbit/s)\na,d,2500\nb,c,10\n',
      'grouped digits': 'from,to,bandwidth\na,d,"2,500,000,000"\nb,c,10 000 000\n',
      'a mark that another row proves': 'from;to;bandwidth\na;d;2,500G\nb;c;0,01G\n',
      'scientific notation': 'from;to;bandwidth\na;d;2,500E+09\nb;c;1,00E+07\n',
      'row numbers and comments': ',from,to,bandwidth,Notes\n0,a,d,2.5G,"two\nlines"\n1,b,c,10M,\n',
      'two files joined': CLEAN.replace('\nb', '\nfrom,to,bandwidth\nb'),
      'a workbook': workbook({
        Links: [
          ['from', 'to', 'bandwidth'],
          ['a', 'b', 1],
        ],
        Traffic: [
          ['A end', 'Z end', 'Mbps'],
          ['a', 'd', 2500],
          ['b', 'c', 10],
        ],
      }),
      'a matrix': ',a,b,c,d\na,-,0,,2.5G\nb,,9G,10M,0\n',
      'a matrix with a unit and totals':
        'Busy hour (Mbit/s)\nfrom/to;A;c;d;Total\na;0;0;2500;2500\nb;0;10,0;0;10\nTotal;0;10;2500;2510\n',
      'a matrix with its sources on top': 'to \\ from (Gbps),a,b,d\nd,2.5,,\nc,,0.01,\n',
      'a matrix of other sources than destinations': 'Mbps,d,c\na,2500,\nb,,10\n',
      'a matrix with no corner': '"a","c","d"\n"a",0,0,2.5e+09\n"b",0,1e+07,0\n',
      'a JSON list': JSON.stringify(DEMANDS),
      'a JSON request': JSON.stringify({ demands: DEMANDS }),
    }),
  )('is read with %s', async (_, content) => {
    expect(await read(content)).toEqual(DEMANDS);
  });

  test.each([
    [Buffer.from('from,to,bandwidth,name\na,d,1G,\x80 caf\xe9', 'latin1'), { name: '€ café' }, 'read as Windows-1252'],
    ['from,to,bandwidth\na,d,400', { bandwidth: 400 }, 'the largest demand is only 400 bit/s'],
  ])('says what it assumes: %#', async (content, demand, warning) => {
    const warnings = [];
    expect(await readDemands(Buffer.from(content), diamond, (text) => warnings.push(text))).toMatchObject([demand]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('carries constraints', async () => {
    const text =
      'name,from,to,bandwidth,priority,objective,max delay,max_hops,excludeAny,excludeNodes\nv,a,d,1G,0,IGP,20ms,4,1 31,c';
    expect(await read(text)).toEqual([
      {
        name: 'v',
        from: 'a',
        to: 'd',
        bandwidth: 1e9,
        priority: 0,
        objective: 'igp',
        bounds: { delayUs: 20_000, hops: 4 },
        affinity: { excludeAny: [1, 31] },
        exclude: { nodes: ['c'] },
      },
    ]);
  });

  test.each([
    [`Title\n\n${CLEAN}\na,d,fast`, 'line 7: bandwidth: expected bit/s'],
    [`${CLEAN}a,d,-5`, 'line 4: bandwidth: expected bit/s'],
    [`${CLEAN}a,d,5 MB/s`, 'line 4: bandwidth: expected bit/s'],
    [`${CLEAN}a,d,2,5G`, 'line 4: "5G" is under no column'],
    [`${CLEAN}a,d,"1,500"`, 'line 4: bandwidth: "1,500" is ambiguous'],
    [`${CLEAN}a,d`, 'line 4: bandwidth: required'],
    [`${CLEAN}a,x,1`, 'line 4: to: no node has'],
    [`${CLEAN}"a,d,1\nb,c,2`, 'line 4: a quote is left open'],
    [`${CLEAN}${'a'.repeat(20_000)}`, 'line 4: the row is over'],
    ['from,to,bandwidth,priority\na,d,1,8', 'line 2: priority:'],
    ['from,to,bandwidth,maxDelay\na,d,1,20', 'line 2: maxDelay: expected a time with its unit'],
    ['from,to,bandwidth,priorty\n', 'line 1: unknown column "priorty"; did you mean "priority"?'],
    ['from,to,bandwidth,bw\n', 'line 1: the columns "bandwidth" and "bw" mean the same'],
    ['from,to,size\n', 'line 1: the header has no column "bandwidth"'],
    [',a,x\na,0,1G\n', 'line 2: to: no node has'],
    [',a,d\na,0,1G\nd,much,0', 'line 3: a: expected bit/s'],
    ['a,d,1\n', 'there is no header row'],
    ['from,to,bandwidth\n', 'there are no demands'],
    ['[{ "from": "a", "to": "d", "bandwidth": 1, "count": 2 }]', 'demands[0]: count: unknown field'],
    ['PK\x03\x04', 'a damaged workbook'],
  ])('is refused: %#', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('is refused past the limit', async () => {
    await expect(read(CLEAN + 'a,d,1\n'.repeat(MAX_DEMANDS))).rejects.toMatchObject({ code: 'too-large' });
  });
});
