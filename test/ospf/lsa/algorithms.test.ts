import { expect, test } from 'vitest';
import { LinkStateDatabase } from '../../../src/feeds/bgpls/lsdb.js';
import { loadNetwork } from '../../../src/index.js';
import { topologySchema } from '../../../src/ted/model.js';
import { Snapshot } from '../../../src/ted/snapshot.js';
import { Ted } from '../../../src/ted/ted.js';
import { applyMessages, exportedMessages } from '../../support/bgp-ls.js';
import { fixture } from '../../support/cairn.js';
import { V2_ALGORITHM_FIGURES, V3_ALGORITHM_FIGURES } from './algorithm-figures.js';
import { network, rawLsa, tlv, V2, V3 } from './support.js';

function loaded(instance, lsas) {
  const world = network(instance);
  for (const lsa of lsas) expect(world.install(lsa)).toBe('newer');
  return topologySchema.parse(world.topology());
}

const DEFINITION = {
  algorithm: 128,
  metricType: 'delay',
  priority: 200,
  excludeAny: [1],
  includeAll: [0, 33],
  usesPrefixMetrics: true,
  excludeSrlgs: [7],
  area: '0.0.0.0',
};

test('RFC 9350 in OSPFv2: the definition, and the metrics of a summary and of a boundary router', () => {
  const [{ segmentRouting, prefixes }] = loaded(V2, Object.values(V2_ALGORITHM_FIGURES)).nodes;
  expect(segmentRouting.definitions).toEqual([{ ...DEFINITION, protocol: 'ospfv2' }]);
  expect(prefixes).toMatchObject([
    {
      prefix: '192.0.2.9/32',
      metric: 30,
      sids: [{ index: 99, algorithm: 128 }],
      algorithmMetrics: [{ algorithm: 128, metric: 1000 }],
    },
    { prefix: '10.0.0.9/32', asBoundary: true, algorithmMetrics: [{ algorithm: 128, metric: 2000 }] },
  ]);
});

test.each([
  ['a repeated sub-TLV is ignored', ['80 00 00 01', tlv(1, '00000001'), tlv(1, '00000002')], undefined],
  ['a number below 128 is ignored', ['7f 00 00 01'], undefined],
  ['an unknown constraint is unsupported', ['80 00 00 01', tlv(99, '00')], [{ unsupported: true }]],
  ['an unknown flag is unsupported', ['80 00 00 01', tlv(4, '40000000')], [{ unsupported: true }]],
])('a definition with %s', (_, parts, expected) => {
  const [{ segmentRouting }] = loaded(V2, [
    rawLsa(0x420a, '4.0.0.0', '10.0.0.1', tlv(8, '00') + tlv(16, ...parts)),
  ]).nodes;
  expect(segmentRouting.definitions?.map(({ unsupported }) => ({ unsupported }))).toEqual(expected);
});

test('RFC 9513 and 9350 in OSPFv3', () => {
  const { nodes, links } = loaded(V3, Object.values(V3_ALGORITHM_FIGURES));
  expect(nodes[0].segmentRouting.definitions).toEqual([{ ...DEFINITION, protocol: 'ospfv3' }]);
  expect(nodes[0].srv6).toEqual({
    msd: { segmentsLeft: 5, encapsulation: 3 },
    locators: [
      {
        prefix: 'fc00:0:1::/48',
        algorithm: 128,
        anycast: true,
        sids: [{ sid: 'fc00:0:1::', behavior: 43, structure: { block: 32, node: 16, function: 0, argument: 80 } }],
      },
    ],
  });
  expect(nodes[0].prefixes).toMatchObject([
    { prefix: '2001:db8::/32', algorithmMetrics: [{ algorithm: 128, metric: 1000 }] },
    { prefix: 'fc00:0:1::/48', metric: 5, algorithm: 128 },
  ]);
  expect(links[0].srv6Sids).toEqual([
    {
      sid: 'fc00:0:1:e001::',
      behavior: 52,
      backup: true,
      algorithm: 128,
      weight: 3,
      structure: { block: 32, node: 16, function: 16, argument: 0 },
    },
  ]);
});

test.each([
  ['OSPFv3', () => loaded(V3, Object.values(V3_ALGORITHM_FIGURES))],
  ['IS-IS', async () => (await loadNetwork(fixture('routes/flex.pcapng.gz'))).topology()],
])("BGP-LS carries %s's definitions, locators and SIDs", async (_, load) => {
  const original = await load();
  const ted = new Ted();
  applyMessages(new LinkStateDatabase(ted, 'peer'), exportedMessages(Snapshot.of(original)));
  const essence = ({ nodes, links }) => [
    nodes.map(({ srv6, segmentRouting }) => [srv6, segmentRouting?.definitions]),
    links.map(({ srv6Sids }) => srv6Sids),
  ];
  expect(essence(ted.snapshot().toTopology())).toEqual(essence(original));
});
