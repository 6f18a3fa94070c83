// Small captures on which a model with one metric to a link, or one area to a prefix, gives wrong answers.
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { fixture } from '../support/cairn.js';

const sr = { setup: 'sr' };

test.each([
  ['anycast-address-refused', '192.0.2.1', {}, { routers: [1, 2] }],
  ['attached-bit-ignored', '192.0.2.9', {}, { routers: [1, 2] }],
  ['frr-unnumbered-adj-sid-lost', '10.255.0.2', sr, { labels: [15001] }],
  ['ipv6-only-link-for-ipv4-sid', '10.255.0.3', sr, { routers: [1, 2, 3], labels: [16003] }],
  ['isis-external-as-ospf-type-2', '192.0.2.1', {}, { routers: [1, 2] }],
  ['isis-unnumbered-parallel-merged', '10.255.0.2', { bandwidth: '5G' }, { igp: 10 }],
  ['l1-link-hides-l2-link', '10.255.0.2', { bandwidth: '10G' }, { ero: ['10.0.2.2'] }],
  ['l1l2-node-sid-unused', '10.255.0.3', sr, { labels: [16003] }],
  ['multi-area-adjacency-twice', '10.255.0.2', { disjoint: 'link' }, { status: 'no-path' }],
  ['multipart-loses-extended-groups', '10.255.0.2', { affinity: { excludeAny: [40] } }, { status: 'no-path' }],
  ['per-level-metric-wrong-sid', '10.255.0.3', sr, { routers: [1, 3], labels: [15013] }],
  ['stub-default-attracts-backbone', '198.51.100.1', {}, { routers: [1, 3] }],
  ['te-remote-address-kills-link', '10.255.0.2', {}, { ero: ['10.0.1.2'] }],
])('%s', async (name, to, request, right) => {
  const network = await loadNetwork(fixture(`faults/${name}.pcap`));
  const {
    status,
    paths: [path],
  } = network.computePath({ from: '10.255.0.1', to, ...request });
  expect({
    status,
    routers: path?.nodes.map((id) => Number(id.split('.')[3])),
    labels: path?.segments?.map(({ label }) => label),
    ero: path?.ero.map(({ address }) => address),
    igp: path?.metrics.igp,
  }).toMatchObject(right);
});
