import { describe, expect, test } from 'vitest';
import { resolveDestination } from '../../src/routing/destination.js';
import { findLinks, findNode, requireNode } from '../../src/ted/directory.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';

describe('names', () => {
  const six = snapshotOf(fixture('topologies/six.json'));
  const renamed = (snapshot, id, more) => snapshot.with({ nodes: [{ ...snapshot.nodes.get(id), ...more }] });
  const named = renamed(six, '10.255.0.1', { name: 'Lisbon', addresses: ['2001:db8::1'] });

  test.each(['10.255.0.1', 'Lisbon', 'LISBON', '2001:DB8:0::1', '10.0.2.1'])('%s names the first router', (text) => {
    expect(findNode(named, text).id).toBe('10.255.0.1');
  });

  test('each version answers for itself', () => {
    expect([named, six, named].map((snapshot) => findNode(snapshot, 'lisbon')?.id)).toEqual([
      '10.255.0.1',
      undefined,
      '10.255.0.1',
    ]);
  });

  test('an ambiguous name is refused, and a slip gets a suggestion', () => {
    expect(() => findNode(renamed(named, '10.255.0.2', { name: 'Lisbon' }), 'Lisbon')).toThrow('fits 2 nodes');
    expect(() => requireNode(named, 'Lisboa', 'from')).toThrow('did you mean "Lisbon"?');
  });

  test('a link is both its directions, by id or by either address', () => {
    const ids = (text) => findLinks(six, text).map(({ id }) => id);
    expect([ids('l2-r1'), ids('10.0.2.2'), ids('10.0.5.3'), ids('nothing')]).toEqual([
      ['l2-r1', 'l2-r2'],
      ['l2-r2', 'l2-r1'],
      ['l5-r3', 'lan5-r3'],
      [],
    ]);
  });
});

describe('destinations beyond the graph', () => {
  const external = (prefix, more) => ({ prefix, kind: 'external', externalType: 2, metric: 20, ...more });
  const nodes = [
    { id: 'core', prefixes: [{ prefix: '10.1.0.0/16', kind: 'intra-area', metric: 500 }, external('0.0.0.0/0')] },
    {
      id: 'abr1',
      prefixes: [
        { prefix: '10.1.0.0/16', kind: 'inter-area', metric: 1 },
        { prefix: '10.2.0.0/16', kind: 'inter-area', metric: 10 },
      ],
    },
    {
      id: 'abr2',
      prefixes: [
        { prefix: '10.2.0.0/16', kind: 'inter-area', metric: 30 },
        external('198.51.100.0/24', { forwardingAddress: '10.7.7.7' }),
      ],
    },
    {
      id: 'asbr',
      addresses: ['10.7.7.7'],
      prefixes: [external('10.1.9.0/24'), external('2001:db8::/32'), external('192.0.2.0/24', { metric: 1 })],
    },
    { id: 'near', prefixes: [external('192.0.2.0/24', { externalType: 1, metric: 900 })] },
    { id: 'dead', reachable: false, prefixes: [external('10.1.9.9/32')] },
  ];
  const star = (costs) =>
    nodes.slice(0, -1).flatMap(({ id }) => [
      { from: 'head', to: id, igpMetric: costs[id] ?? 5 },
      { from: id, to: 'head', igpMetric: 5 },
    ]);
  const wayOut = (address, costs = {}) => {
    const snapshot = snapshotOf({ nodes: [{ id: 'head' }, ...nodes], links: star(costs) });
    const { node, prefix } = resolveDestination(snapshot, address, 'to', snapshot.nodes.get('head'));
    return `${node.id} ${prefix?.prefix}`;
  };

  test.each([
    ['10.7.7.7', 'asbr undefined'],
    ['10.1.0.1', 'core 10.1.0.0/16'],
    ['10.1.9.9', 'asbr 10.1.9.0/24'],
    ['192.0.2.1', 'near 192.0.2.0/24'],
    ['198.51.100.7', 'asbr 198.51.100.0/24'],
    ['203.0.113.1', 'core 0.0.0.0/0'],
    ['2001:db8:5::1', 'asbr 2001:db8::/32'],
  ])('%s leaves by %s', (address, expected) => expect(wayOut(address)).toBe(expected));

  test('between border routers the whole cost decides', () => {
    expect(wayOut('10.2.0.1')).toBe('abr1 10.2.0.0/16');
    expect(wayOut('10.2.0.1', { abr1: 50 })).toBe('abr2 10.2.0.0/16');
  });

  test('an address that no prefix covers is unknown', () => {
    expect(() => wayOut('fc00::1')).toThrow(expect.objectContaining({ code: 'unknown-node', field: 'to' }));
  });
});
