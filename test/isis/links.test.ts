import { describe, expect, test } from 'vitest';
import { join } from '../capture/support.js';
import {
  addresses,
  bandwidth,
  counted,
  ip,
  loadPdus,
  lsp,
  neighbor,
  nodeId,
  reach,
  RICH_LSP,
  systemId,
  tlv,
} from './support.js';

const NUMBERED = addresses('10.0.1.1', '10.0.1.2');
const PARALLEL = addresses('10.0.2.1', '10.0.2.2');
const IPV6 = (last) => `20010db800000000000000000000000${last}`;

/** The links of router 1, whose only neighbour says nothing. */
const linksOf = async (tlvs, settings) => (await loadPdus([lsp(1, tlvs)], settings)).inactiveLinks;
const linkWith = async (...subTlvs) => (await linksOf([neighbor(2, 10, ...subTlvs)]))[0];

test('GMPLS, metric, segment routing and application attributes', async () => {
  const { inactiveLinks, nodes, warnings } = await loadPdus([RICH_LSP]);
  expect(warnings).toEqual([]);
  expect(inactiveLinks).toMatchObject([
    {
      localId: 7,
      remoteId: 9,
      protection: ['shared', 'dedicated-1+1'],
      switchingCapabilities: [
        { type: 'psc-1', encoding: 'ethernet', maxLspBandwidth: Array(8).fill(8e9), minLspBandwidth: 8e6, mtu: 1500 },
      ],
      adminGroups: [0, 2, 63],
      srlgs: [17, 0xffffffff],
      delayUs: 1000,
      minDelayUs: 900,
      maxDelayUs: 1100,
      jitterUs: 20,
      lossPercent: expect.closeTo(0.3, 9),
      anomalous: true,
      adjacencySids: [{ label: 24001, backup: true, weight: 5 }],
      msd: 6,
      applicationAttributes: [{ applications: ['sr-policy'], teMetric: 77 }],
    },
  ]);
  expect(nodes[0].segmentRouting).toEqual({
    srgb: [{ start: 16000, size: 8000 }],
    srlb: [{ start: 15000, size: 1000 }],
    algorithms: [0, 1],
    msd: 10,
    prefixSids: [{ prefix: '10.255.0.1/32', index: 101, node: true, noPhp: true }],
  });
});

test('bandwidths of RFC 7810 are read with and without their reserved byte', async () => {
  const link = await linkWith(tlv(37, '00', bandwidth(8e8)), tlv(38, bandwidth(4e8)), tlv(39, '00', bandwidth(2e8)));
  expect(link).toMatchObject({ residualBandwidth: 8e8, availableBandwidth: 4e8, utilizedBandwidth: 2e8 });
});

test.each([NaN, -8, Infinity])('a bandwidth of %d is left out, and its router is marked', async (value) => {
  const entry = neighbor(2, 10, NUMBERED, tlv(9, bandwidth(value)), tlv(18, '000005'));
  const { inactiveLinks: links, nodes } = await loadPdus([lsp(1, [entry])]);
  expect(links).toMatchObject([{ teMetric: 5 }]);
  expect(links[0]).not.toHaveProperty('maxBandwidth');
  expect(nodes[0].faults).toEqual([{ code: 'invalid-bandwidth', message: expect.stringContaining('10.0.1.1') }]);
});

test('identifiers and protection that occur twice are ignored, and switching capabilities add up', async () => {
  const descriptor = (head, ...tail) => tlv(21, head, ...Array(8).fill(bandwidth(8)), ...tail);
  const link = await linkWith(
    tlv(4, '0000000100000002'),
    tlv(4, '0000000300000004'),
    tlv(20, '0200'),
    tlv(20, '0200'),
    descriptor('64050000', bandwidth(8), '01'),
    descriptor('96080000'),
  );
  expect([link.localId, link.protection]).toEqual([undefined, undefined]);
  expect(link.switchingCapabilities).toMatchObject([
    { type: 'tdm', encoding: 'sdh', sonetSdh: 'arbitrary' },
    { type: 'lsc', encoding: 'lambda' },
  ]);
});

test('a malformed TLV or sub-TLV is counted and skipped, and an unknown one is shown', async () => {
  const tlvs = [
    tlv(134, '0a'),
    tlv(200, 'beef'),
    neighbor(2, 10, tlv(9, '01'), tlv(250, 'cafe'), tlv(18, '000005')),
    '87ff00',
  ];
  const { inactiveLinks: links, counters, ted } = await loadPdus([lsp(1, tlvs)]);
  expect(links).toMatchObject([{ teMetric: 5 }]);
  expect(counters.malformedTlvs).toBe(3);
  const [{ body }] = ted.advertisements();
  expect(body).toMatchObject({
    unknownTlvs: [{ type: 200, hex: 'beef' }],
    neighbors: [{ unknownTlvs: [{ type: 250, hex: 'cafe' }] }],
  });
});

test('the highest metric keeps a link for traffic engineering alone', async () => {
  const [link] = await linksOf([neighbor(2, 0xffffff, tlv(18, '000005'))]);
  expect([link.igpMetric, link.teMetric]).toEqual([undefined, 5]);
});

describe('risk groups', () => {
  const srlgsOf = async (...tlvs) =>
    (
      await linksOf([neighbor(2, 10, NUMBERED, tlv(12, IPV6(1))), neighbor(2, 10, PARALLEL, tlv(12, IPV6(2))), ...tlvs])
    ).map(({ srlgs }) => srlgs);
  const second = join(ip('10.0.2.1'), ip('10.0.2.2'));

  test('go to the parallel link that they name, and add up', async () => {
    expect(
      await srlgsOf(
        tlv(138, nodeId(2), '01', second, '00000009 00000003'),
        tlv(138, nodeId(2), '01', second, '00000003 00000004'),
      ),
    ).toEqual([undefined, [3, 4, 9]]);
  });

  test("have the draft's head of 15 bytes", async () => {
    expect(await srlgsOf(tlv(138, nodeId(2), second, '00000009'))).toEqual([undefined, [9]]);
  });

  test('for IPv6 count only where there are none for IPv4, and their flags are known', async () => {
    const forIpv6 = [
      tlv(139, nodeId(2), '01', IPV6(1), IPV6(9), '00000001'),
      tlv(139, nodeId(2), '00', IPV6(2), '00000002'),
      tlv(139, nodeId(2), '02', IPV6(1), '00000007'),
    ];
    expect(await srlgsOf(...forIpv6, tlv(138, nodeId(2), '01', second, '00000009'))).toEqual([[1], [9]]);
  });

  test('go to every link that they may mean', async () => {
    expect(await srlgsOf(tlv(138, nodeId(2), '00 00000001 00000002 00000009'))).toEqual([[9], [9]]);
  });
});

describe('draft-kompella-isis-ompls-extensions-00', () => {
  test('link descriptors', async () => {
    const descriptors = [
      join('01 07', bandwidth(51_840_000), bandwidth(2_488_320_000)),
      join('06 03', bandwidth(1e9), bandwidth(1e9)),
    ];
    const [link] = await linksOf([
      neighbor(2, 10, NUMBERED),
      tlv(136, nodeId(2), ip('10.0.1.1'), ip('10.0.1.2'), ...descriptors),
    ]);
    expect(link.linkDescriptors).toEqual([
      { linkType: 1, priority: 7, minBandwidth: 51_840_000, maxBandwidth: 2_488_320_000 },
      { linkType: 6, priority: 3, minBandwidth: 1e9, maxBandwidth: 1e9 },
    ]);
  });

  test.each([
    ['01', ['unprotected'], ['extra-traffic']],
    ['02', ['dedicated-1+1'], ['unprotected']],
    ['03', ['shared'], ['extra-traffic', 'unprotected']],
    ['04', ['enhanced'], ['shared']],
  ])('protection %s depends on the setting', async (value, byDraft, byRfc) => {
    const protectionWith = async (isisDraftProtection) =>
      (await linksOf([neighbor(2, 10, tlv(20, value, '00'))], { isisDraftProtection }))[0].protection;
    expect([await protectionWith(true), await protectionWith(false)]).toEqual([byDraft, byRfc]);
  });
});

describe('application-specific attributes', () => {
  const metric = (value) => tlv(18, `0000${value}`);

  test('fill in what the link lacks, RSVP-TE first', async () => {
    const link = await linkWith(
      metric('01'),
      tlv(16, '0100 40', tlv(33, '00000064')),
      tlv(16, '0100 80', metric('02'), tlv(33, '000000c8')),
    );
    expect(link).toMatchObject({ teMetric: 1, delayUs: 200 });
  });

  test('keep the first value, and give way to the legacy flag', async () => {
    const link = await linkWith(
      tlv(16, '0101 c0 40', metric('02')),
      tlv(16, '0100 40', metric('03')),
      tlv(16, '8100 80'),
      tlv(16, '0900', '00'.repeat(9), metric('04')),
    );
    expect(link.applicationAttributes).toEqual([
      { applications: ['sr-policy'], teMetric: 2 },
      { applications: ['user-1'], teMetric: 2 },
    ]);
  });

  test('lose bandwidths that conflict, or that are for RSVP-TE alone', async () => {
    const link = await linkWith(
      tlv(16, '0100 40', tlv(9, bandwidth(8)), tlv(10, bandwidth(8))),
      tlv(16, '0100 80', tlv(9, bandwidth(16)), tlv(10, bandwidth(16))),
    );
    expect(link.applicationAttributes).toEqual([{ applications: ['rsvp-te'], reservableBandwidth: 16 }]);
  });

  test('include risk groups, which must name their link', async () => {
    const [link] = await linksOf([
      neighbor(2, 10, NUMBERED),
      tlv(238, nodeId(2), '0000', counted(NUMBERED), '00000008'),
      tlv(238, nodeId(2), '0000 00 00000009'),
    ]);
    expect(link).toMatchObject({ srlgs: [8], applicationAttributes: [{ applications: [], srlgs: [8] }] });
  });
});

describe('one adjacency is one link', () => {
  test('with both kinds of metric', async () => {
    const narrow = tlv(2, '00 3f808080', nodeId(2), '05808080', nodeId(3));
    expect(await linksOf([narrow, neighbor(2, 100)])).toMatchObject([{ igpMetric: 100 }, { igpMetric: 5 }]);
  });

  test('in several topologies', async () => {
    const links = await linksOf([
      neighbor(2, 10, NUMBERED),
      tlv(222, '0002', reach(2, 99, tlv(12, IPV6(1))), reach(3, 7)),
      tlv(222, '0003', reach(4, 1)),
      tlv(222, '0000', reach(5, 1)),
    ]);
    expect(links.toSorted((a, b) => b.igpMetric - a.igpMetric)).toMatchObject([
      { igpMetric: 10, localIpv6Address: '2001:db8::1' },
      { to: systemId(3), igpMetric: 7 },
    ]);
  });

  test('in several parts', async () => {
    const sidFor = (router, label) => tlv(32, '3000', nodeId(router).subarray(0, 6), label);
    const links = await linksOf([
      neighbor(nodeId(2, 1), 10, NUMBERED, sidFor(2, '000010')),
      neighbor(nodeId(2, 1), 10, sidFor(3, '000011')),
    ]);
    expect(links).toMatchObject([
      {
        adjacencySids: [
          { neighbor: systemId(2), label: 16 },
          { neighbor: systemId(3), label: 17 },
        ],
      },
    ]);
  });

  test('while parallel links stay apart, with or without identifiers', async () => {
    const unnumbered = (id) => neighbor(2, 10, tlv(6, ip('10.255.0.1')), tlv(4, `0000000${id} 00000000`));
    expect(await linksOf([unnumbered(1), unnumbered(2), neighbor(3, 10), neighbor(3, 10)])).toHaveLength(4);
  });
});
