// Forms that the RFCs allow and that FRR never sends.
import { expect, test } from 'vitest';
import { analyzeNssa } from '../../../src/feeds/ospf/nssa/analyze.js';
import { parseIpv4 } from '../../../src/wire/address.js';
import { network, rawLsa, tlv, V2, V3 } from './support.js';

const [A, B, C] = ['1.1.1.1', '2.2.2.2', '3.3.3.3'];
const hex = (number, digits = 8) => number.toString(16).padStart(digits, '0');
const ip = (address) => hex(parseIpv4(address));
const routerLsa = (id, links, flags = '00', type = 0x0201) =>
  rawLsa(
    type,
    id,
    id,
    `${flags}00${hex(links.length, 4)}${links.map(([to, data]) => `${ip(to)}${ip(data)}0100000a`).join('')}`,
  );
const opaque = (id, router, ...tlvs) => rawLsa(0x020a, id, router, tlvs.join(''));
const teLsa = (router, instance, to, local, remote, metric) =>
  opaque(
    `1.0.0.${instance}`,
    router,
    tlv(2, tlv(1, '01'), tlv(2, ip(to)), tlv(11, hex(local), hex(remote)), tlv(5, hex(metric))),
  );
const interAsLsa = (router, far) =>
  opaque('6.0.0.1', router, tlv(2, tlv(1, '01'), tlv(21, hex(65001)), tlv(22, ip(far))));

function worldOf(instance, ...lsas) {
  const world = network(instance, 'live');
  for (const lsa of lsas) world.install(lsa);
  return world;
}
const leavingA = (world) => world.topology().links.filter(({ from }) => from === A);

test('unnumbered links join their TE data by an index of 32 bits', () => {
  const [base, data] = [0x1a000000, (index) => `26.0.0.${index}`];
  const links = leavingA(
    worldOf(
      V2,
      routerLsa(
        A,
        [1, 2].map((index) => [B, data(index)]),
      ),
      routerLsa(
        B,
        [3, 4].map((index) => [A, data(index)]),
      ),
      teLsa(A, 1, B, base + 2, base + 4, 222),
      teLsa(A, 2, B, base + 1, base + 3, 111),
    ),
  );
  expect(links.map(({ localId, localAddress, teMetric }) => [localId - base, localAddress, teMetric])).toEqual([
    [1, undefined, 111],
    [2, undefined, 222],
  ]);
});

test("a sole unnumbered link's identifier need not be its index", () => {
  const world = worldOf(
    V2,
    routerLsa(A, [[B, '0.0.0.1']]),
    routerLsa(B, [[A, '0.0.0.3']]),
    teLsa(A, 1, B, 70, 71, 5),
    teLsa(B, 1, A, 71, 70, 5),
  );
  expect(leavingA(world)).toMatchObject([{ localId: 70, remoteId: 71, teMetric: 5 }]);
});

test('an inter-AS link may name a TE router address that is heard of later, and needs both ends reachable', () => {
  const world = worldOf(
    V2,
    routerLsa(A, []),
    routerLsa(B, []),
    routerLsa(C, []),
    interAsLsa(A, '10.0.0.2'),
    interAsLsa(B, A),
  );
  expect(leavingA(world)).toEqual([]);
  world.install(opaque('1.0.0.0', B, tlv(1, ip('10.0.0.2'))));
  expect(leavingA(world)).toMatchObject([{ to: B, remoteAs: 65001 }]);
  expect(world.topology([{ routerId: parseIpv4(C), areaId: 0 }]).links).toEqual([]);
});

test('an OSPFv3 router without the V6 bit carries no IPv6 transit, though it does IPv4', () => {
  const isOverloaded = (instanceId) =>
    worldOf({ version: 3, instanceId }, rawLsa(0x2001, '0.0.0.0', A, '00000112')).topology().nodes[0].overloaded;
  expect([0, 64].map(isOverloaded)).toEqual([true, undefined]);
});

test.each([
  ['04000000 40000000', [{ applications: ['sr-policy'], teMetric: 7 }]],
  ['00000000', [{ applications: [], teMetric: 7 }]],
  ['04000000 00000000', undefined],
  ['01000000 40000000', undefined],
])('the application masks %s cost at most their own set', (masks, expected) => {
  const extended = (id, to, ...more) =>
    rawLsa(0xa021, '0.0.0.0', id, `00000013${tlv(1, '0100000a 00000001 00000001', ip(to), ...more)}`);
  const [link] = leavingA(worldOf(V3, extended(A, B, tlv(11, masks, tlv(22, hex(7)))), extended(B, A)));
  expect(link.applicationAttributes).toEqual(expected);
});

test('of clashing segment-routing data, what the RFCs say counts', () => {
  const sid = (index, flags = '00') => tlv(2, flags, '000000', hex(index));
  const prefix = (instance, ...sids) => opaque(`7.0.0.${instance}`, A, tlv(1, '01200040', ip(A), ...sids));
  const block = (type, start) => rawLsa(type, '4.0.0.0', A, tlv(9, '001f4000', tlv(1, hex(start, 6))));
  const seen = (...lsas) =>
    worldOf(V2, routerLsa(A, []), block(0x020a, 16000), ...lsas).topology().nodes[0].segmentRouting;
  expect(seen(prefix(2, sid(2)), prefix(1, sid(1))).prefixSids).toMatchObject([{ index: 1 }]);
  expect(seen(prefix(1, sid(1), sid(2))).prefixSids).toEqual([]);
  expect(seen(prefix(1, sid(1, '04'))).prefixSids).toEqual([]);
  expect(seen(block(0x0209, 50000)).srgb).toEqual([{ start: 16000, size: 8000 }]);
});

test('the NSSA analysis reaches an AS boundary router through its summary', () => {
  const world = worldOf(
    V2,
    routerLsa(A, [[B, '10.0.0.1']], '01'),
    routerLsa(B, [[A, '10.0.0.2']], '01'),
    rawLsa(0x0204, C, B, '00000000 00000007'),
    rawLsa(0x0205, '20.1.0.0', C, 'ffff0000 00000005 00000000 00000000'),
  );
  world.install(routerLsa(A, [], '01', 0x0801), 2);
  world.topology();
  expect(analyzeNssa(world.ted, { area: 2, ranges: [{ prefix: '20.0.0.0/8' }] }).lsas).toMatchObject([{ metric: 22 }]);
});
