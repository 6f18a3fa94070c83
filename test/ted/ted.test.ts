import { describe, expect, test, vi } from 'vitest';
import { ends, lan, router, tedOf } from './support.js';

const numbered = (to, localAddress, more) => ({ to, localAddress, ...more });

describe('the two-way check', () => {
  test('a link that one end advertises, or that leads nowhere, is inactive', () => {
    const { links, inactiveLinks } = tedOf({
      ospfv2: [router('a', ['b', 'c', 'x']), router('b', ['a']), router('c')],
    }).topology();
    expect(ends(links)).toEqual(['a>b', 'b>a']);
    expect(ends(inactiveLinks)).toEqual(['a>c one-way', 'a>x unknown-neighbor']);
  });

  test('parallel links without TE pair by subnet, and fail one at a time', () => {
    const { links, inactiveLinks } = tedOf({
      ospfv2: [
        router('a', [numbered('b', '10.0.1.1'), numbered('b', '10.0.2.1')]),
        router('b', [numbered('a', '10.0.2.2')]),
      ],
    }).topology();
    expect(links.map((link) => [link.localAddress, link.remoteAddress])).toEqual([
      ['10.0.2.1', '10.0.2.2'],
      ['10.0.2.2', '10.0.2.1'],
    ]);
    expect(inactiveLinks).toMatchObject([{ localAddress: '10.0.1.1', reason: 'one-way' }]);
  });

  test('unnumbered parallel links pair by identifier', () => {
    const link = (to, localId, remoteId) => ({ to, localId, remoteId });
    const { links } = tedOf({
      ospfv2: [router('a', [link('b', 1, 8), link('b', 2, 7)]), router('b', [link('a', 7, 2), link('a', 8, 1)])],
    }).topology();
    expect(Object.fromEntries(links.map(({ id, reverse }) => [id, reverse]))).toMatchObject({
      a_if1_b: 'b_if8_a',
      a_if2_b: 'b_if7_a',
    });
  });

  test('the halves of two different links do not make one', () => {
    const { links } = tedOf({
      ospfv2: [
        router('a', [numbered('b', '10.0.1.1', { remoteAddress: '10.0.1.2' })]),
        router('b', [numbered('a', '10.0.2.2', { remoteAddress: '10.0.2.1' })]),
      ],
    }).topology();
    expect(links).toEqual([]);
  });

  test('only the link out of a LAN has a remote address', () => {
    const attached = (key, address) => router(key, [numbered('dr', address, { remoteAddress: '10.0.5.9' })]);
    const { links } = tedOf({
      ospfv2: [attached('a', '10.0.5.1'), attached('b', '10.0.5.2'), lan('dr', ['a', 'b'])],
    }).topology();
    expect(links.map((link) => link.remoteAddress)).toEqual([undefined, undefined, '10.0.5.1', '10.0.5.2']);
  });
});

describe('RFC 5250 section 3.1', () => {
  const islands = [router('a', ['b']), router('b', ['a']), router('c', ['d']), router('d', ['c'])];

  test('links beyond a partition are inactive, and their routers stay listed', () => {
    const { feeds, topology } = tedOf({ ospfv2: islands });
    feeds.ospfv2.setVantages([{ key: 'a', area: '0' }]);
    expect(ends(topology().inactiveLinks)).toEqual(['c>d unreachable', 'd>c unreachable']);
    expect(topology().nodes.map((node) => node.reachable)).toEqual([true, true, false, false]);
  });

  test('the check is skipped while the router that we heard has no advertisement', () => {
    const { feeds, topology } = tedOf({ ospfv2: islands });
    feeds.ospfv2.setVantages([{ key: 'z', area: '0' }]);
    expect(topology().links).toHaveLength(4);
  });

  test('a virtual link joins the backbone and is no link itself', () => {
    const virtual = (to) => ({ to, virtual: true });
    const { feeds, topology } = tedOf({
      ospfv2: [islands[0], router('b', ['a', virtual('c')]), router('c', ['d', virtual('b')]), islands[3]],
    });
    feeds.ospfv2.setVantages([{ key: 'a', area: '0' }]);
    expect(ends(topology().links)).toEqual(['a>b', 'b>a', 'c>d', 'd>c']);
  });
});

describe('merging sources', () => {
  const ospf = [router('a', [numbered('b', '10.0.1.1', { teMetric: 5 })]), router('b', [numbered('a', '10.0.1.2')])];
  const isis = (toB, toA) => [
    router('0001', [{ to: '0002', ...toB }], { name: 'one' }, ['a']),
    router('0002', [{ to: '0001', ...toA }], {}, ['b']),
  ];

  test('one link in two protocols is one link, with what either knows', () => {
    const { nodes, links } = tedOf({
      ospfv2: ospf,
      isis: isis(
        { localAddress: '10.0.1.1', localIpv6Address: 'fc00::1', teMetric: 9, delayUs: 70 },
        { localAddress: '10.0.1.2' },
      ),
    }).topology();
    expect(nodes).toMatchObject([{ id: 'a', name: 'one', protocols: ['ospfv2', 'isis'] }, { id: 'b' }]);
    expect(links).toMatchObject([
      { teMetric: 5, delayUs: 70, localIpv6Address: 'fc00::1' },
      { remoteIpv6Address: 'fc00::1' },
    ]);
  });

  test('where links cannot be matched, the less preferred one is set aside', () => {
    const facts = { ospfv2: ospf, isis: isis({ igpMetric: 77 }, {}) };
    expect(tedOf(facts).topology()).toMatchObject({
      links: [{ igpMetric: 10 }, {}],
      inactiveLinks: [{ igpMetric: 77, reason: 'possible-duplicate' }, {}],
    });
    expect(tedOf(facts, { prefer: ['isis'] }).topology().links).toMatchObject([{ igpMetric: 77 }, {}]);
  });

  test('a wire that is a LAN in one protocol and point-to-point in another is not two wires', () => {
    const asLan = [router('a', ['dr']), router('b', ['dr']), lan('dr', ['a', 'b'])];
    expect(ends(tedOf({ ospfv2: ospf, ospfv3: asLan }).topology().links)).toEqual(['a>b', 'b>a']);
    expect(tedOf({ ospfv2: asLan, ospfv3: ospf }).topology().links).toHaveLength(4);
  });

  test('two routers of one feed that claim one TE address stay two', () => {
    const twins = ['0001', '0002'].map((key) => router(key, [], { id: '10.0.0.1' }, ['10.0.0.1']));
    expect(
      tedOf({ isis: twins })
        .topology()
        .nodes.map(({ id }) => id),
    ).toEqual(['0002', '10.0.0.1']);
  });

  test('a LAN and its links keep their ids when the designated router changes', () => {
    const members = (dr) => [
      router('a', [numbered(dr, '10.0.5.1')]),
      router('b', [numbered(dr, '10.0.5.2')]),
      lan(dr, ['a', 'b'], 'lan-5'),
    ];
    const { feeds, topology } = tedOf({ ospfv2: members('old') });
    const before = topology().links;
    for (const facts of members('young')) feeds.ospfv2.set(facts);
    expect(topology().links).toEqual(before);
  });
});

describe('snapshots', () => {
  const pair = (teMetric) => [router('a', [{ to: 'b', teMetric }]), router('b', ['a'])];

  test('a refresh is no new version, and a change leaves the earlier snapshot as it was', () => {
    const { ted, feeds } = tedOf({ ospfv2: pair(1) });
    const first = ted.snapshot();
    feeds.ospfv2.set(pair(1)[0]);
    expect(ted.snapshot()).toBe(first);
    feeds.ospfv2.set(pair(2)[0]);
    expect(ted.snapshot().version).toBe(first.version + 1);
    expect(ted.snapshot().changesSince(first)).toMatchObject({
      nodes: [],
      links: [{ before: { teMetric: 1 }, after: { teMetric: 2 } }],
    });
  });

  test('a burst reaches a listener once, and staleness is a change', async () => {
    const { ted, feeds } = tedOf({ ospfv2: pair(1) });
    const listener = vi.fn();
    ted.subscribe(listener);
    feeds.ospfv2.set(pair(2)[0]);
    ted.snapshot();
    feeds.ospfv2.setStale(true);
    await vi.waitFor(() => expect(listener).toHaveBeenCalled());
    expect(listener.mock.calls).toMatchObject([
      [
        { version: 3, stale: true },
        { version: 1, stale: false },
      ],
    ]);
  });

  test('the slots of links that are gone are given back in the end', () => {
    const { ted, feeds } = tedOf({ ospfv2: [] });
    for (let round = 0; round < 100; round++) {
      feeds.ospfv2.set(
        router(
          'a',
          Array.from({ length: 100 }, (_, index) => `gone-${round}-${index}`),
        ),
      );
      ted.snapshot();
    }
    expect(ted.snapshot().links.size).toBe(100);
    expect(ted.snapshot().links.slotCount).toBeLessThan(5000);
  });

  test('the inventory names and places routers', () => {
    const position = { latitude: 1, longitude: 2 };
    const inventory = { routers: { a: { name: 'alpha' }, beta: { position } } };
    const { nodes } = tedOf(
      { ospfv2: [router('a', [], { name: 'r1' }), router('b', [], { name: 'beta' }), router('constructor')] },
      { inventory },
    ).topology();
    expect(nodes).toMatchObject([{ name: 'alpha' }, { name: 'beta', position }, { name: undefined }]);
  });
});
