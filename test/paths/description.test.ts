// What the forwarding simulation leaves out: node SIDs across areas, and the forms of an ERO hop.
import { expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { snapshotOf } from '../support/topology.js';

const router = (index, area) => {
  const prefix = `10.255.0.${index}/32`;
  const segmentRouting = { srgb: [{ start: 1000 * index, size: 100 }], prefixSids: [{ prefix, index, node: true }] };
  return {
    id: `10.255.0.${index}`,
    addresses: [`2001:db8:ff::${index}`],
    segmentRouting,
    prefixes: [{ prefix, kind: 'intra-area', area }],
  };
};
const link = (from, to, area, more) => ({
  from: `10.255.0.${from}`,
  to: `10.255.0.${to}`,
  area,
  igpMetric: 1,
  ...more,
});

const snapshot = snapshotOf({
  nodes: [router(1, 'a'), router(2, 'a'), router(3, 'a'), router(4, 'b'), router(5, 'b')],
  links: [
    link(1, 2, 'a', { remoteAddress: '10.0.1.2', remoteIpv6Address: '2001:db8:1::2' }),
    link(2, 3, 'a', { localId: 7, remoteId: 9 }),
    link(3, 4, 'b'),
    link(4, 5, 'b', { remoteAddress: '10.0.4.5' }),
  ],
});
const pathTo = (to) => computePath(snapshot, { from: '10.255.0.1', to }).paths[0];

test('a node segment stays within one area, and has the label of the router at which it starts', () => {
  expect(pathTo('10.255.0.5').segments).toMatchObject([
    { kind: 'node', label: 1003, to: '10.255.0.3' },
    { kind: 'node', label: 3005, to: '10.255.0.5' },
  ]);
});

test("a hop is the far interface's address, else its identifier, else the router's address", () => {
  expect(pathTo('10.255.0.5').ero).toMatchObject([
    { address: '10.0.1.2' },
    { routerId: '10.255.0.3', interfaceId: 9 },
    { address: '10.255.0.4' },
    { address: '10.0.4.5' },
  ]);
  expect(pathTo('2001:db8:ff::4').ero).toMatchObject([
    { address: '2001:db8:1::2' },
    { interfaceId: 9 },
    { address: '2001:db8:ff::4' },
  ]);
});

test('a relaxation claims a limit only where it is one, in figures that work when typed back', () => {
  const link = (from, to, bandwidth, delayUs) => ({
    from,
    to,
    teMetric: 1,
    delayUs,
    unreservedBandwidth: Array(8).fill(bandwidth),
  });
  const direct = link('a', 'b', 1_234_999_936, 12_881);
  const offered = (links, constraint) => {
    const snapshot = snapshotOf({
      nodes: [{ id: 'a' }, { id: 'b' }, { id: 'c', stubRouter: links.length > 1 }],
      links,
    });
    return computePath(snapshot, { from: 'a', to: 'b', ...constraint }).reason.relaxations[0].message;
  };
  expect(offered([direct], { bandwidth: 2e10 })).toBe('at most 1.234 Gbit/s fits');
  expect(offered([direct], { bounds: { delayUs: 1 } })).toBe('the least delay is 12.881 ms');
  const byStub = [direct, link('a', 'c', 1e10, 5), link('c', 'b', 1e10, 5)];
  expect(offered(byStub, { bandwidth: 2e10 })).toBe('possible with 1.234 Gbit/s');
});
