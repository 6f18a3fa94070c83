// One small network, written out in each dialect: ash (192.0.2.1) and its neighbour.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/feeds/show/commands.js';
import { COMMANDS as ON_THE_MAP } from '../../web/commands.js';
import { fixture, ROOT } from '../support/cairn.js';
import { load, paste } from './support.js';

const PARTS = {
  addresses: ({ link }) => expect(link).toMatchObject({ localAddress: '198.51.100.1' }),
  te: ({ link }) =>
    expect(link).toMatchObject({ teMetric: 15, maxBandwidth: 1e10, reservableBandwidth: 8e9, adminGroups: [0, 2] }),
  unreserved: ({ link }) => expect(link.unreservedBandwidth).toEqual([8e9, 8e9, 8e9, 8e9, 4e9, 4e9, 4e9, 4e9]),
  delay: ({ link }) => expect(link).toMatchObject({ minDelayUs: 890, maxDelayUs: 910 }),
  srlgs: ({ link }) => expect(link.srlgs).toEqual([7, 4e9]),
  application: ({ link }) =>
    expect(link.applicationAttributes).toEqual([{ applications: ['flex-algo'], teMetric: 77 }]),
  adjacencySid: ({ link }) => expect(link.adjacencySids).toEqual([{ label: 24001 }]),
  nodeSid: ({ node }) =>
    expect(node.segmentRouting).toMatchObject({
      srgb: [{ start: 16000, size: 8000 }],
      prefixSids: [{ prefix: '192.0.2.1/32', index: 1, node: true }],
    }),
  definition: ({ node }) =>
    expect(node.segmentRouting).toMatchObject({
      algorithms: [0, 128],
      definitions: [{ algorithm: 128, metricType: 'delay', priority: 100, excludeAny: [33], usesPrefixMetrics: true }],
    }),
  locator: ({ node }) =>
    expect(node.srv6.locators).toEqual([
      {
        prefix: '2001:db8:1::/48',
        sids: [{ sid: '2001:db8:1::', behavior: 48, structure: { block: 32, node: 16, function: 0, argument: 0 } }],
      },
    ]),
  endX: ({ link, node }) => {
    expect(link.srv6Sids).toEqual([
      { sid: '2001:db8:1:e000::', behavior: 57, structure: { block: 32, node: 16, function: 16, argument: 0 } },
    ]);
    expect(node).toMatchObject({ srv6: { msd: { encapsulation: 4 } }, segmentRouting: { msd: 10 } });
  },
};
const SR = 'addresses te unreserved adjacencySid nodeSid';
const SAMPLES = [
  ['ios-ospf.txt', 'IOS OSPF', `${SR} delay application`],
  ['junos-ospf.txt', 'Junos OSPF', SR],
  ['huawei-ospf.txt', 'Huawei OSPF', 'addresses te unreserved'],
  ['nokia-ospf.txt', 'Nokia SR OS OSPF', 'addresses'],
  ['bird.txt', 'BIRD OSPF', ''],
  ['ios-isis.txt', 'IOS IS-IS', `${SR} delay application definition`],
  ['xr-isis.txt', 'IOS XR IS-IS', `${SR} delay application srlgs definition locator endX`],
  ['nxos-isis.txt', 'NX-OS IS-IS', ''],
  ['arista-isis.txt', 'Arista IS-IS', `${SR} delay application srlgs definition locator`],
  ['junos-isis.txt', 'Junos IS-IS', SR],
  ['nokia-isis.txt', 'Nokia SR OS IS-IS', `${SR} delay application definition locator endX`],
  ['yang-isis.json', 'IETF YANG IS-IS', 'addresses te unreserved'],
  ['junos-ted.txt', 'Junos TE', `${SR} delay`],
  ['xr-te.txt', 'IOS XR TE', 'addresses te unreserved'],
  ['ios-sr-te.txt', 'IOS SR-TE', 'addresses te adjacencySid'],
];
const textOf = (name) => readFileSync(fixture(`show/${name}`), 'utf8');
const graphOf = ({ nodes, links, inactiveLinks }) => ({ nodes, links, inactiveLinks });
const everyNth = (text, step, change) =>
  text
    .split('\n')
    .map((line, at) => (at % step === step - 1 ? change(line) : line))
    .join('\n');
const erased = (text) => `${text}${'\b'.repeat(text.length)}${' '.repeat(text.length)}${'\b'.repeat(text.length)}`;

/** What terminals, pagers and editors do to output. */
const MANGLINGS = {
  'CRLF and trailing spaces': (text) => text.replaceAll('\n', '  \r\n'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'an indent throughout': (text) => text.replace(/^/gm, '    '),
  'doubled newlines': (text) => text.replaceAll('\n', '\r\r\n'),
  "Cisco's pager": (text) => everyNth(text, 3, (line) => erased(' --More-- ') + line),
  "Junos's pager": (text) => everyNth(text, 4, (line) => `---(more 42%)---\r${' '.repeat(40)}\r${line}`),
  "Huawei's pager": (text) => everyNth(text, 5, (line) => `  ---- More ----\x1b[42D${' '.repeat(42)}\x1b[42D${line}`),
  "SR OS's pager": (text) =>
    everyNth(text, 6, (line) => `Press any key to continue (Q to quit)\r${' '.repeat(37)}\r${line}`),
  colours: (text) => text.replace(/^.+$/gm, '\x1b[1;32m$&\x1b[0m'),
  'other commands around it': (text) =>
    `r1#show version\nuptime is 3 weeks\nr1#show it\n${text}\nr1#show clock\nMetric: 5\n`,
};

describe.each(SAMPLES)('%s', (name, dialect, parts) => {
  test('gives all that it prints', async () => {
    const { nodes, links, formats, warnings } = await load(fixture(`show/${name}`));
    expect(formats[0]).toMatch(new RegExp(`^${dialect} `));
    expect(warnings.filter((warning) => !warning.includes('no TE'))).toEqual([]);
    expect(links.map(({ from, to, igpMetric }) => [from, to, igpMetric]).sort()).toEqual([
      ['192.0.2.1', '192.0.2.2', 10],
      ['192.0.2.2', '192.0.2.1', 20],
    ]);
    const own = {
      node: nodes.find(({ id }) => id === '192.0.2.1'),
      link: links.find(({ from }) => from === '192.0.2.1'),
    };
    for (const part of parts.split(' ').filter(Boolean)) PARTS[part](own);
  });

  test('reads alike after a terminal has had it', async () => {
    const clean = graphOf(await paste(textOf(name)));
    for (const [how, mangle] of Object.entries(MANGLINGS))
      expect(graphOf(await paste(mangle(textOf(name)))), how).toEqual(clean);
    expect(graphOf(await paste(textOf(name), textOf(name))), 'twice').toEqual(clean);
  });

  test('never gives a wrong value when it is cut short', async () => {
    const lines = textOf(name).split('\n');
    const whole = (await paste(textOf(name))).links.find(({ from }) => from === '192.0.2.1');
    for (let length = 1; length < lines.length; length += 3) {
      const cut = await paste(lines.slice(0, length).join('\n')).catch(
        (error) => void expect(error.code).toBe('invalid-file'),
      );
      for (const link of cut?.allLinks.filter(({ from }) => from === '192.0.2.1') ?? []) {
        for (const field of ['teMetric', 'maxBandwidth', 'unreservedBandwidth', 'adminGroups'])
          if (link[field] !== undefined) expect(link[field], `${field} after ${length} lines`).toEqual(whole[field]);
      }
    }
  });
});

test("Junos's TE database has depths, definitions and SRv6 without compression", async () => {
  const { nodes, links } = await load(fixture('show/junos-ted.txt'));
  expect(links[0]).toMatchObject({ msd: 5, srv6Sids: [{ behavior: 33, backup: true, structure: { function: 16 } }] });
  expect(nodes[0]).toMatchObject({
    segmentRouting: {
      msd: 10,
      definitions: [{ algorithm: 128, metricType: 'te', priority: 100, usesPrefixMetrics: true }],
    },
    srv6: { msd: { encapsulation: 4 }, locators: [{ prefix: '2001:db8:1::/48', sids: [{ behavior: 29 }] }] },
  });
});

test('all the dialects in one paste are each read', async () => {
  const { formats, warnings } = await paste(SAMPLES.map(([name]) => textOf(name)).join(''));
  for (const [, dialect] of SAMPLES) expect(formats[0]).toContain(dialect);
  expect(warnings.filter((warning) => warning.includes('not understood'))).toEqual([]);
});

test('the map and the manual list the commands that the messages name', () => {
  const named = ({ ospf = {}, ...others }) => [...Object.values(ospf), ...Object.values(others)].sort();
  const manual = readFileSync(`${ROOT}/docs/imports.md`, 'utf8');
  expect(Object.keys(ON_THE_MAP)).toEqual(Object.keys(COMMANDS));
  for (const [vendor, commands] of Object.entries(COMMANDS)) {
    expect(Object.values(ON_THE_MAP[vendor]).flat().sort()).toEqual(named(commands));
    for (const command of [commands.ospf?.all, commands.ospf?.router, commands.isis, commands.te].filter(Boolean))
      expect(manual).toContain(`\`${command}\``);
  }
});
