import { describe, expect, test } from 'vitest';
import { decodeLsaBody, encodeLsa } from '../../../src/feeds/ospf/lsa/codec.js';
import { readLsaHeader } from '../../../src/feeds/ospf/lsa/header.js';
import { computePath } from '../../../src/paths/compute.js';
import { topologySchema } from '../../../src/ted/model.js';
import { fixture } from '../../support/cairn.js';
import { V2_FIGURES, V3_FIGURES } from './figures.js';
import { lsasIn, network, rawLsa, tlv, V2, V3 } from './support.js';

const decode = (instance, lsa) => decodeLsaBody(instance, readLsaHeader(lsa, instance.version), lsa);
const encodeAgain = (instance, lsa) => encodeLsa(instance, readLsaHeader(lsa, instance.version), decode(instance, lsa));

function loaded(instance, lsas) {
  const world = network(instance);
  for (const lsa of lsas) expect(world.install(lsa)).toBe('newer');
  return { ...topologySchema.parse(world.topology()), ted: world.ted };
}

describe('OSPFv2', () => {
  const { nodes, links, inactiveLinks, ted } = loaded(V2, Object.values(V2_FIGURES));

  test('RFC 4203, 7308 and 7471 on an unnumbered link', () => {
    const maxLspBandwidth = [...Array(7).fill(1e10), 2.5e9];
    expect(links[0]).toMatchObject({
      ...{ localId: 7, remoteId: 9, igpMetric: 10, teMetric: 100, adminGroups: [0, 31, 40], srlgs: [5, 0xfffffffe] },
      ...{ delayUs: 1000, minDelayUs: 900, maxDelayUs: 1100, jitterUs: 20, lossPercent: 0.3, anomalous: true },
      ...{
        residualBandwidth: 1e10,
        availableBandwidth: 2.5e9,
        utilizedBandwidth: 1e9,
        protection: ['shared', 'dedicated-1+1'],
      },
      switchingCapabilities: [
        { type: 'psc-1', encoding: 'packet', maxLspBandwidth, minLspBandwidth: 1e9, mtu: 9000 },
        { type: 'l2sc', encoding: 'ethernet' },
        { type: 'tdm', encoding: 'sdh', minLspBandwidth: 1e9, sonetSdh: 'arbitrary' },
        { type: 'lsc', encoding: 'lambda' },
        { type: 'fsc', encoding: 'fiber' },
      ],
    });
    expect(computePath(ted.snapshot(), { from: 'pe1', to: '10.0.0.2' }).paths[0].ero).toEqual([
      { node: '10.0.0.2', routerId: '10.0.0.2', interfaceId: 9 },
    ]);
  });

  test('RFC 7684 with 8665, 8476, 8379 and 9492', () => {
    expect(links[0]).toMatchObject({
      adjacencySids: [{ label: 15000, backup: true, weight: 3 }],
      msd: 3,
      shuttingDown: true,
    });
    expect(links[0].applicationAttributes).toEqual([
      { applications: ['sr-policy', 'user-0'], delayUs: 2000, teMetric: 33 },
    ]);
    expect(nodes[0].segmentRouting).toEqual({
      srgb: [
        { start: 16000, size: 100 },
        { start: 32000, size: 200 },
      ],
      algorithms: [0, 1],
      msd: 5,
      prefixSids: [{ prefix: '10.0.0.1/32', index: 150, node: true, noPhp: true }],
    });
  });

  test('RFC 7770, 5642, 5786, 5392 and 3101', () => {
    expect(nodes[0]).toMatchObject({
      name: 'pe1',
      addresses: ['192.0.2.7', '2001:db8::7'],
      capabilities: ['graceful-restart', 'traffic-engineering', 'as-boundary'],
    });
    expect(inactiveLinks).toMatchObject([{ to: '203.0.113.9', remoteAs: 64496, localAddress: '203.0.113.1' }]);
    expect(nodes[1].prefixes).toEqual([
      {
        prefix: '198.51.100.0/24',
        kind: 'nssa',
        area: '0.0.0.0',
        metric: 20,
        externalType: 2,
        forwardingAddress: '10.0.0.2',
        routeTag: 42,
      },
    ]);
    expect(decode(V2, V2_FIGURES.linkLocal)).toEqual({ kind: 'te', linkLocal: { identifier: 7 } });
  });

  test('the LSAs behind a link are listed, with the TLVs that we do not know', () => {
    const behind = [...ted.advertisements({ node: '10.0.0.1', link: links[0].id })];
    expect(behind.map(({ type }) => type)).toEqual(['router', 'te', 'extended-link']);
    expect(behind[1].body.links[0].unknownTlvs).toEqual([{ type: 32770, hex: 'c0ffee' }]);
  });

  test.each(['7fc00000', '7f800000', 'bf800000'])('the bandwidth %s is left out, and reported', (float) => {
    const te = rawLsa(0x420a, '1.0.0.1', '10.0.0.1', tlv(2, tlv(2, '0a000002'), tlv(5, '00000003'), tlv(6, float)));
    const topology = loaded(V2, [V2_FIGURES.router1, V2_FIGURES.router2, te]);
    expect([topology.links[0].teMetric, topology.links[0].maxBandwidth]).toEqual([3, undefined]);
    expect(topology.nodes[0].faults).toMatchObject([{ code: 'invalid-bandwidth' }]);
  });
});

describe('OSPFv3', () => {
  test('RFC 8362 in full mode, with RFC 5329 and 8666', () => {
    const { nodes, links, ted } = loaded(V3, Object.values(V3_FIGURES));
    expect(links[0]).toMatchObject({
      to: '10.0.0.2',
      igpMetric: 10,
      teMetric: 55,
      srlgs: [5],
      delayUs: 1000,
      localAddress: '2001:db8::11',
      adjacencySids: [{ label: 15001 }],
    });
    expect(links.map(({ to }) => to).sort()).toEqual(['10.0.0.1', '10.0.0.2', '10.0.0.2', 'lan-10.0.0.2-4']);
    expect(nodes[0]).toMatchObject({
      name: 'pe1',
      addresses: ['2001:db8::1'],
      prefixes: [
        { prefix: '2001:db8:aa::/48', metric: 30 },
        { prefix: '10.0.0.9/32', metric: 40 },
      ],
    });
    expect(nodes[1].prefixes).toMatchObject([
      { prefix: '::/0', kind: 'nssa', externalType: 1, metric: 7 },
      { prefix: '2001:db8::2/128', kind: 'intra-area' },
      { prefix: '3fff::/32', kind: 'external', externalType: 2, forwardingAddress: '2001:db8::2', routeTag: 42 },
    ]);
    expect(computePath(ted.snapshot(), { from: '2001:db8::1', to: '3fff::1' })).toMatchObject({
      destination: { node: '10.0.0.2' },
      paths: [{ ero: [{ address: '2001:db8::12' }], segments: [{ label: 16002 }] }],
    });
  });

  test('section 6.2: in sparse mode the plain router LSA gives the topology', () => {
    const plain = rawLsa(0x2001, '0.0.0.0', '10.0.0.1', '00 000013  01 00 0063 00000007 00000009 0a000002');
    expect(loaded(V3, [plain, V3_FIGURES.router1, V3_FIGURES.router2]).links[0]).toMatchObject({
      igpMetric: 99,
      adjacencySids: [{ label: 15001 }],
    });
  });

  test.each([
    ['a TLV longer than the LSA', 0xa021, '00000113 0001 0020 01000000'],
    ['a TLV below its least length', 0xa021, '00000113' + tlv(1, '0100000a')],
    ['no attached routers', 0xa022, '00000113'],
    ['no prefix', 0xa023, tlv(99, '00')],
    ['no link-local address', 0x8028, '01000113'],
    ['a prefix of 129 bits', 0xa023, tlv(3, '00000001 81 00 0000', '00'.repeat(20))],
  ])('section 5: %s is malformed', (_, type, hex) => {
    expect(decode(V3, rawLsa(type, '0.0.0.0', '10.0.0.1', hex)).kind).toBe('malformed');
  });

  test('RFC 5838: instance 64 carries IPv4', () => {
    const external = rawLsa(
      0x4005,
      '0.0.0.1',
      '10.0.0.1',
      '06 000014 18 00 0000 c6336400  0a000009 00000000 00000000 00000000',
    );
    expect(decode({ version: 3, instanceId: 64 }, external).route).toMatchObject({
      prefix: '198.51.100.0/24',
      forwardingAddress: '10.0.0.9',
    });
  });
});

describe('encoding', () => {
  const { gmpls, ...exact } = V2_FIGURES;
  test.each([
    ...Object.entries(exact).map((entry) => [V2, ...entry]),
    ...Object.entries(V3_FIGURES).map((entry) => [V3, ...entry]),
  ])('%j %s gives the bytes of the figure', (instance, _, lsa) =>
    expect(encodeAgain(instance, lsa).toString('hex')).toBe(lsa.toString('hex')),
  );

  test("GMPLS, and every LSA of FRR's, mean the same when encoded again", async () => {
    const files = ['six-all.pcapng', 'areas-r4.pcap'].map((name) => lsasIn(fixture(`captures/${name}`)));
    const all = [{ instance: V2, lsa: gmpls }, ...(await Promise.all(files)).flat()];
    expect(all.length).toBeGreaterThan(100);
    for (const { instance, lsa } of all) {
      expect(['malformed', 'unknown']).not.toContain(decode(instance, lsa).kind);
      expect(decode(instance, encodeAgain(instance, lsa))).toEqual(decode(instance, lsa));
    }
  });
});
