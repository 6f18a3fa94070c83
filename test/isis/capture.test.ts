import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Lsdb } from '../../src/feeds/isis/lsdb.js';
import { encodePdu } from '../../src/feeds/isis/packet/encode.js';
import { framesOf, hex } from '../capture/support.js';
import { fixture } from '../support/cairn.js';
import { captureOf, counted, ip, load, loadPdus, lsp, neighbor, nodeId, systemId, text, tlv } from './support.js';

const named = (name) => tlv(137, text(name));
const namesIn = ({ nodes }) => nodes.map(({ name }) => name);
const hello = (router) =>
  encodePdu({
    kind: 'pointToPointHello',
    source: systemId(router),
    levels: [2],
    holdingSeconds: 30,
    areas: [],
    protocols: [],
    addresses: [],
    topologies: [],
  });

test.each(['six-isis.pcap', 'six-all.pcapng'])('%s gives 6 routers, 1 LAN and 17 links', async (name) => {
  const { nodes, links, inactiveLinks, warnings } = await load([fixture(`captures/${name}`)]);
  expect(nodes.map(({ id }) => id)).toEqual(
    [1, 2, 3, 4, 5, 6].map((router) => `10.255.0.${router}`).concat('lan-10.0.5.0-24'),
  );
  expect([links.filter(({ from }) => !from.startsWith('lan')).length, warnings]).toEqual([17, []]);
  // OSPFv3 shows no addresses, so nothing tells whether its direct links are the others' wires.
  for (const link of inactiveLinks) expect(link).toMatchObject({ protocols: ['ospfv3'], reason: 'possible-duplicate' });
});

test('any order of the same LSPs gives the same TED, however often it is looked at', async () => {
  const pdus = [
    ...framesOf('six-isis.pcap')
      .filter((frame) => frame[21] === 20)
      .map((frame) => frame.subarray(17)),
    lsp(6, [], { sequence: 2, lifetime: 0 }),
    lsp(7, [neighbor(8, 1)], { fragment: 1 }),
    lsp(7, [named('one checksum')]),
    lsp(7, [named('another checksum')]),
    lsp(8, [neighbor(7, 1)], { level: 1 }),
    lsp(8, [neighbor(7, 2)]),
    lsp(9, [named('purged')]),
    lsp(9, [], { lifetime: 0 }),
  ];
  const topologyOf = async (files) => {
    const { nodes, links, inactiveLinks } = await load(files.map(captureOf));
    return { nodes, links, inactiveLinks };
  };
  const expected = await topologyOf([pdus]);
  expect(expected.nodes).toHaveLength(8);
  const orders = fc.shuffledSubarray(pdus, { minLength: pdus.length });
  await fc.assert(
    fc.asyncProperty(orders, fc.nat(pdus.length), async (order, cut) => {
      expect(await topologyOf([order.slice(0, cut), order.slice(cut)])).toEqual(expected);
    }),
    { numRuns: 50 },
  );
});

describe('the database', () => {
  test('counts fragments only while the first is there, and only its overload bit', async () => {
    const second = lsp(1, [named('a')], { fragment: 1, flags: 7 });
    expect((await loadPdus([second])).nodes).toEqual([]);
    expect((await loadPdus([second, lsp(1, [])])).nodes).toEqual([expect.not.objectContaining({ overloaded: true })]);
    expect((await loadPdus([second, lsp(1, [], { flags: 7 })])).nodes).toMatchObject([{ name: 'a', overloaded: true }]);
  });

  test('takes a lower sequence number only once a purge is forgotten', async () => {
    const purged = [lsp(1, [named('old')], { sequence: 9 }), lsp(1, [], { sequence: 9, lifetime: 0 })];
    expect(namesIn(await loadPdus([...purged, [30, lsp(1, [named('new')])]]))).toEqual([]);
    expect(namesIn(await loadPdus([...purged, [62, lsp(1, [named('new')])]]))).toEqual(['new']);
  });

  test("ages on the capture's clock, and not on the next file's", async () => {
    const [first, later] = [lsp(1, [named('a')], { lifetime: 100 }), lsp(2, [named('b')])];
    expect(namesIn(await loadPdus([first, [99, later]]))).toEqual(['a', 'b']);
    expect(namesIn(await loadPdus([first, [102, later]]))).toEqual(['b']);
    expect(namesIn(await load([captureOf([first]), captureOf([[9999, later]])]))).toEqual(['a', 'b']);
  });

  test('skips an LSP with a bad checksum', async () => {
    const { nodes, warnings } = await loadPdus([lsp(1, [named('a')]).fill(0x62, 29), lsp(2, [])]);
    expect(nodes).toHaveLength(1);
    expect(warnings).toEqual([expect.stringContaining('LSP 0000.0000.0001.00-00 has a bad checksum')]);
  });

  test('has a capacity', () => {
    const database = new Lsdb({ changed() {}, replaced() {} }, 1);
    database.install({ id: 'held', lifetimeSeconds: 1 }, {}, 0);
    expect([database.hasRoomFor('held'), database.hasRoomFor('other')]).toEqual([true, false]);
  });
});

test('a router that fell silent is no vantage', async () => {
  const { nodes } = await loadPdus([hello(1), hello(2), lsp(1, []), lsp(2, [neighbor(1, 1)]), [60, hello(1)]]);
  expect(nodes.map(({ reachable }) => reachable)).toEqual([true, false]);
});

test('LSPs that the CSNPs list and the capture lacks are reported', async () => {
  const entries = [1, 2].map((router) => ({
    id: `${systemId(router)}.00-00`,
    sequence: 1,
    lifetimeSeconds: 9,
    checksum: 1,
  }));
  const csnp = encodePdu({
    kind: 'csnp',
    level: 2,
    source: systemId(1),
    startId: entries[0].id,
    endId: entries[1].id,
    entries,
  });
  expect((await loadPdus([csnp, lsp(1, [])])).warnings).toEqual([
    expect.stringMatching(/lacks 1 of .* 0000.0000.0002.00-00/),
  ]);
});

test('a listener with its default system ID is left out, with its SIDs', async () => {
  const sidForListener = tlv(32, '3000 cfce00000001 000010');
  const { inactiveLinks } = await loadPdus([
    lsp(1, [neighbor(hex('cfce0000000100'), 10), neighbor(nodeId(2, 1), 10, sidForListener)]),
  ]);
  expect(inactiveLinks).toMatchObject([{ to: '0000.0000.0002.01', adjacencySids: [] }]);
});

test('both levels give one router and one link', async () => {
  const { nodes, links } = await loadPdus(
    [1, 2].flatMap((level) => [lsp(1, [neighbor(2, 1)], { level }), lsp(2, [neighbor(1, 1)], { level })]),
  );
  expect([nodes.map(({ areas }) => areas), links.length]).toEqual([Array(2).fill(['level-1', 'level-2']), 2]);
});

test('two routers with one system ID are marked until they are quiet', async () => {
  const fight = [2, 3, 2, 3].map((other, round) => [10 * round, lsp(1, [neighbor(other, 1)], { sequence: round + 1 })]);
  const bystander = lsp(3, [neighbor(1, 1)]);
  const during = await loadPdus([bystander, ...fight]);
  expect([during.nodes[0].faults[0].code, during.links]).toEqual(['duplicate-id', []]);
  expect((await loadPdus([bystander, ...fight, [200, bystander]])).links).toHaveLength(2);
  expect((await loadPdus([bystander, ...fight.slice(0, 3)])).nodes[0].faults).toBeUndefined();
});

test('prefixes of every form, and only the SIDs that are its own', async () => {
  const sid = (flags, algorithm = '00') => tlv(3, flags, algorithm, '00000005');
  const { nodes } = await loadPdus([
    lsp(1, [
      tlv(128, '0a808080', ip('10.1.0.0'), ip('255.255.0.0')),
      tlv(130, '45808080', ip('10.2.0.0'), ip('255.255.0.0')),
      tlv(135, '00000014 97 0a03ff', 'fe000001 08 0b'),
      tlv(135, '00000001 60 0a040001', counted(sid('40'), tlv(4, '40'))),
      tlv(135, '00000001 58 0a0500', counted(sid('40'), sid('40', '80'), sid('48'))),
      tlv(237, '0002 00000007 40 20 20010db8'),
      tlv(235, '0003 00000001 08 0c'),
      tlv(242, ip('10.9.9.9'), '03', tlv(23, '0103')),
    ]),
  ]);
  expect(nodes[0].prefixes.map(({ prefix, kind, metric }) => `${prefix} ${kind} ${metric}`)).toEqual([
    '10.1.0.0/16 intra-area 10',
    '10.2.0.0/16 external 5',
    '10.3.254.0/23 inter-area 20',
    '10.4.0.1/32 inter-area 1',
    '10.5.0.0/24 intra-area 1',
    '2001:db8::/32 external 7',
  ]);
  expect(nodes[0].segmentRouting).toEqual({ prefixSids: [{ prefix: '10.5.0.0/24', index: 5 }] });
});

test('the LSPs behind a link are listed, without their password', async () => {
  const password = tlv(10, '01', text('hunter2'));
  const { ted, links } = await loadPdus([
    lsp(1, [password]),
    lsp(1, [password, neighbor(nodeId(2), 1)], { fragment: 1 }),
    lsp(2, [neighbor(1, 1)]),
  ]);
  const behind = [...ted.advertisements({ node: links[0].from, link: links[0].id })];
  expect(behind).toMatchObject([{ id: '0000.0000.0001.00-01', body: { authentication: { algorithm: 'simple' } } }]);
  expect(JSON.stringify([...ted.advertisements()])).not.toMatch(/hunter2|68756e74657232/);
});

test.each([
  ['links that flap in turn', [[2], [3], [2, 3], [3], [2], [2, 3], [2], [3]]],
  ['a LAN that changes its DIS', [2, 3, 2, 3].map((router) => [nodeId(router, 1)])],
])('%s make no duplicate of one router', async (_, lists) => {
  const lsps = lists.map((list, round) =>
    lsp(
      1,
      list.map((to) => neighbor(to, 1)),
      { sequence: round + 1 },
    ),
  );
  expect((await loadPdus(lsps)).nodes[0].faults).toBeUndefined();
});

test('a link at the highest metric serves TE at that metric', async () => {
  const { links } = await loadPdus([lsp(1, [neighbor(2, 0xffffff)]), lsp(2, [neighbor(1, 10)])]);
  expect([links[0].igpMetric, links[0].teMetric]).toEqual([undefined, 0xffffff]);
});

test.each([
  ['attributes for RSVP-TE and risks for all', '0100 80', '0000', { teMetric: 500, srlgs: [7] }],
  ['attributes for all and risks for RSVP-TE', '0000', '0100 80', { teMetric: 500, srlgs: [7] }],
  ['the L flag, against a set for all', '8100 80', '0000', { srlgs: [7] }],
])('RSVP-TE gets its due from %s', async (_, attributeMask, riskMask, expected) => {
  const [local, metric] = [tlv(6, '0a000001'), tlv(18, '0001f4')];
  const sets = [tlv(16, attributeMask, metric), tlv(16, '0000', metric)];
  const own = lsp(1, [neighbor(2, 10, local, ...sets), tlv(238, nodeId(2), riskMask, '06', local, '00000007')]);
  const { links } = await loadPdus([own, lsp(2, [neighbor(1, 10)])]);
  expect(links[0].applicationAttributes).toContainEqual({ applications: ['rsvp-te'], ...expected });
});
