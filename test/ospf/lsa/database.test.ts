import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Lsdb } from '../../../src/feeds/ospf/lsdb.js';
import { decodePacket } from '../../../src/feeds/ospf/packet/decode.js';
import { setFletcher } from '../../../src/wire/checksum.js';
import { fixture, scratchFile } from '../../support/cairn.js';
import { ospfPacketsIn } from '../../support/ospf-packets.js';
import { lsasIn, network, rawLsa, tedOfFiles, V2, V3 } from './support.js';

const routerLsa = (metric, header, neighbor = '0a000002') =>
  rawLsa(0x4201, '10.0.0.1', '10.0.0.1', `0000 0001 ${neighbor} 0a000101 01 00 000${metric}`, header);
const metricIn = (world) => world.topology().inactiveLinks[0]?.igpMetric;

describe('RFC 2328', () => {
  test('section 13.1: sequence numbers are signed, and MaxAge wins a tie', () => {
    const world = network();
    const install = (metric, header) => world.install(routerLsa(metric, header));
    expect([
      install(1, { sequence: 0xffffffff }),
      install(2, { sequence: 1 }),
      install(3, { sequence: 0x80000009 }),
      install(2, { sequence: 1, age: 800 }),
    ]).toEqual(['newer', 'newer', 'older', 'duplicate']);
    expect([install(2, { sequence: 1, age: 3600 }), install(2, { sequence: 1 }), metricIn(world)]).toEqual([
      'newer',
      'older',
      undefined,
    ]);
  });

  test('section 14: an LSA ages out unless it is refreshed, or is marked not to age', () => {
    const world = network();
    world.install(routerLsa(1, { age: 600 }));
    world.install(rawLsa(0x4201, '10.0.0.3', '10.0.0.3', '00000000', { age: 0x8005 }));
    world.nowMs = 2_999_000;
    expect(metricIn(world)).toBe(1);
    world.install(routerLsa(1, { sequence: 0x80000002 }));
    world.nowMs += 3_598_000;
    expect(metricIn(world)).toBe(1);
    world.nowMs += 2000;
    expect(world.topology().nodes).toMatchObject([{ id: '10.0.0.3' }]);
  });

  test('section 12.1.6: the sequence number wraps through a flush', () => {
    const world = network();
    world.install(routerLsa(1, { sequence: 0x7fffffff }));
    expect(world.install(routerLsa(2))).toBe('older');
    world.install(routerLsa(1, { sequence: 0x7fffffff, age: 3600 }));
    expect([world.install(routerLsa(2)), metricIn(world)]).toEqual(['newer', 2]);
  });
});

test('RFC 5250 section 3: each type is one LSA within its own scope', () => {
  const places = [
    { areaId: 0, link: 'a' },
    { areaId: 0, link: 'b' },
    { areaId: 1, link: 'c' },
  ];
  const copies = (type) => {
    const database = new Lsdb(V2);
    for (const place of places) database.install(place, rawLsa(0x4200 + type, '200.0.0.0', '10.0.0.1', '00000000'), 0);
    return database.size;
  };
  expect([9, 10, 11].map(copies)).toEqual([3, 2, 1]);
});

test('two routers with one ID are kept out of the topology until they stop', () => {
  const world = network();
  for (let turn = 1; turn <= 4; turn++) world.install(routerLsa(1, { sequence: turn }, `0a00000${2 + (turn % 2)}`));
  expect(world.topology()).toMatchObject({
    nodes: [{ faults: [{ code: 'duplicate-id' }] }],
    inactiveLinks: [{ reason: 'duplicate-id' }],
  });
  world.nowMs = 130_000;
  expect(world.topology().nodes[0].faults).toBeUndefined();
});

test.each([
  ['six-failure.pcap', V2],
  ['areas-r4.pcap', V2],
  ['six-ospfv3.pcap', V3],
])('any order of the LSAs in %s gives the same TED', async (name, instance) => {
  const all = await lsasIn(fixture(`captures/${name}`));
  const heard = [{ routerId: all[0].instance.routerId, areaId: all[0].areaId }];
  const topologyOf = (lsas, lookEvery) => {
    const world = network(instance);
    lsas.forEach(({ lsa, areaId }, index) => (world.install(lsa, areaId), index % lookEvery || world.topology(heard)));
    return world.topology(heard);
  };
  const expected = topologyOf(all, Infinity);
  expect(expected.links.length).toBeGreaterThan(10);
  const orders = fc.shuffledSubarray(all, { minLength: all.length });
  fc.assert(
    fc.property(
      orders,
      fc.integer({ min: 3, max: 40 }),
      (lsas, lookEvery) => void expect(topologyOf(lsas, lookEvery)).toEqual(expected),
    ),
    { numRuns: 30 },
  );
});

test('a malformed LSA is counted and skipped, and its neighbours in the packet survive', async () => {
  const file = fixture('captures/six-ospf.pcap');
  const lsas = (await ospfPacketsIn(file))
    .map(({ bytes }) => decodePacket(bytes).body.lsas ?? [])
    .sort((a, b) => b.length - a.length)[0];
  const victim = lsas.slice(0, -1).find((lsa) => lsa[3] === 10 && lsa[4] === 1);
  const damaged = Buffer.from(victim).fill(0xff, 22, 24);
  setFletcher(damaged, 2, damaged.length, 16);
  const bytes = readFileSync(file);
  for (let at; (at = bytes.indexOf(victim.subarray(2))) >= 0;) damaged.copy(bytes, at, 2);

  const ted = await tedOfFiles(scratchFile('damaged.pcap', bytes));
  expect(ted.reports[0].counters).toMatchObject({ malformedLsas: 1, badPacketChecksums: expect.any(Number) });
  const count = (from, type) => [...from.advertisements()].filter((lsa) => lsa.type === type).length;
  expect([count(ted, 'malformed'), count(ted, 'te')]).toEqual([1, count(await tedOfFiles(file), 'te') - 1]);
});

test('OSPFv3 alone gives the topology of OSPFv2, with its IGP metrics', async () => {
  const shapeOf = async (name) => {
    const { links } = (await tedOfFiles(fixture(`captures/${name}`))).snapshot().toTopology();
    return links.map(({ from, to, igpMetric }) => `${from} ${to} ${igpMetric}`.replace(/lan\S+/, 'lan')).sort();
  };
  expect(await shapeOf('six-ospfv3.pcap')).toEqual(await shapeOf('six-ospf.pcap'));
});
