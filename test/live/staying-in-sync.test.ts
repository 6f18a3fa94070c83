import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Merge } from '../../src/feeds/live/merge.js';
import { databaseOf, PROTOCOLS } from './protocols.js';

const LINE = ['1-2', '2-3', '3-4'];
const FRESH = { stale: false, ready: true, settled: true };
const STALE = { stale: true, ready: false, settled: false };

describe.each(PROTOCOLS)('%s', (_, listen) => {
  function connected(links, settings = {}) {
    const net = listen(settings);
    net.connect(0, 1, databaseOf(links));
    expect(net.view()).toMatchObject({ links, ...FRESH });
    return net;
  }

  test('the last topology stays while the neighbour reloads, until it has rejoined', () => {
    const net = connected(LINE);
    net.lose(0);
    net.connect(0, 1, { 1: [] });
    expect(net.view()).toMatchObject({ links: LINE, ...STALE });
    expect(net.status(0)).toMatchObject({ state: 'down', problem: expect.stringContaining('has not rejoined') });
    net.flood(0, { ...databaseOf(LINE), 1: [] });
    net.wait(30);
    expect(net.view()).toMatchObject({ links: LINE, ...STALE });
    net.flood(0, { 1: [2] });
    net.wait(3);
    expect(net.view()).toMatchObject({ links: LINE, ...FRESH });
  });

  test('a neighbour that stays alone is believed after rejoinSeconds', () => {
    const net = connected(LINE, { rejoinSeconds: 30 });
    net.lose(0);
    net.connect(0, 1, { 1: [] });
    net.wait(29);
    expect(net.view()).toMatchObject({ links: LINE, ...STALE });
    net.wait(2);
    expect(net.view()).toMatchObject({ links: [], ...FRESH });
  });

  test('a neighbour that loses the network before it loses Cairn takes nothing with it', () => {
    const net = connected(LINE);
    net.flood(0, { 1: [] });
    expect(net.view()).toMatchObject({ links: LINE, ...STALE });
    net.lose(0);
    net.wait(130);
    expect(net.view()).toMatchObject({ links: LINE, ...STALE });
  });

  test('a failure that cuts off a lesser part counts at once', () => {
    const net = connected(['1-2', '1-4', '2-3', '4-5']);
    net.flood(0, { 1: [2] });
    expect(net.view()).toMatchObject({ links: ['1-2', '2-3'], ...FRESH });
  });

  test('routers that went while Cairn was away hold it up only briefly', () => {
    const net = connected([...LINE, '4-5']);
    net.lose(0);
    net.connect(0, 1, databaseOf(['1-2', '2-3']));
    net.wait(11);
    expect(net.view()).toMatchObject({ links: ['1-2', '2-3'], ...FRESH });
  });

  test('in whatever order a reloaded neighbour gets its links back, no link elsewhere is ever missing', () => {
    const networks = fc.tuple(fc.array(fc.nat(), { minLength: 2, maxLength: 9 }), fc.array(fc.nat(), { maxLength: 9 }));
    fc.assert(
      fc.property(networks, ([parents, order]) => {
        const links = parents
          .map((parent, at) => `${parent % 2 ? 1 : 1 + ((parent >> 1) % (at + 1))}-${at + 2}`)
          .sort();
        const down = links.filter((link) => link.startsWith('1-'));
        const elsewhere = links.filter((link) => !down.includes(link));
        const net = connected(links);
        net.lose(0);
        net.connect(0, 1, { 1: [] });
        for (let step = 0; down.length > 0; step++) {
          net.wait(11);
          expect(net.view().links).toEqual(expect.arrayContaining(elsewhere));
          down.splice((order[step] ?? 0) % down.length, 1);
          net.flood(0, databaseOf(links.filter((link) => !down.includes(link))));
        }
        net.wait(3);
        expect(net.view()).toMatchObject({ links, ...FRESH });
      }),
      { numRuns: 15 },
    );
  });

  test('at the start, a neighbour that is alone is shown, but nothing is concluded from it', () => {
    const net = listen({});
    net.connect(0, 1, { 1: [] });
    expect(net.view()).toMatchObject({ ready: true, settled: false });
    net.flood(0, databaseOf(LINE));
    expect(net.view()).toMatchObject(FRESH);
  });

  describe('with two uplinks', () => {
    test('a spare that is silent from the start holds nothing up for long, nor when it comes', () => {
      const net = listen({}, {});
      net.connect(1, 2, databaseOf(['2-3', '3-4']));
      expect(net.view().ready).toBe(false);
      net.wait(16);
      expect(net.view()).toMatchObject(FRESH);
      net.connect(0, 1, { 1: [] });
      expect(net.view()).toMatchObject({ links: ['2-3', '3-4'], ...FRESH });
      net.lose(1);
      expect(net.view()).toMatchObject({ links: ['2-3', '3-4'], ...STALE });
    });

    test('the reload of one neighbour changes nothing while the other is joined', () => {
      const net = listen({}, {});
      for (const port of [0, 1]) net.connect(port, port + 1, databaseOf(LINE));
      net.lose(0);
      net.flood(1, { 2: [3] });
      expect(net.view()).toMatchObject({ links: ['2-3', '3-4'], ...FRESH });
      net.connect(0, 1, { 1: [] });
      net.flood(1, { 3: [2] });
      expect(net.view()).toMatchObject({ links: ['2-3'], ...FRESH });
    });

    test('a reloaded spare does not stand in for the uplink that is lost', () => {
      const net = listen({}, {});
      net.connect(0, 1, databaseOf(LINE));
      net.lose(0);
      net.connect(1, 2, { 2: [] });
      expect(net.view()).toMatchObject({ links: LINE, ...STALE });
      net.flood(1, databaseOf(['2-3', '3-4']));
      net.wait(11);
      expect(net.view()).toMatchObject({ links: ['2-3', '3-4'], ...FRESH });
    });

    test('when the network splits between them, each is the only uplink of its part', () => {
      const net = listen({}, {});
      for (const port of [0, 1]) net.connect(port, port + 2, databaseOf([...LINE, '4-5']));
      net.flood(0, { 2: [1] });
      net.flood(1, { 3: [4] });
      expect(net.view()).toMatchObject({ links: ['1-2', '3-4', '4-5'], ...FRESH });
      net.lose(0);
      expect(net.view()).toMatchObject({ links: ['1-2', '3-4', '4-5'], ...STALE });
    });

    test('a neighbour that has died unnoticed does not hand its part to one that it has cut off', () => {
      const net = listen({}, {});
      for (const port of [0, 1]) net.connect(port, port + 2, databaseOf([...LINE, '4-5']));
      net.flood(0, { 2: [1] });
      net.lose(1);
      expect(net.view()).toMatchObject({ links: ['1-2', '3-4', '4-5'], ...STALE });
    });

    test('an ID that two domains use is reported while both do, and makes neither stand in for the other', () => {
      const net = listen({}, {});
      net.connect(0, 1, databaseOf(['1-2']));
      net.connect(1, 3, databaseOf(['2-3']));
      net.wait(4);
      expect(net.view()).toMatchObject({ links: [], duplicates: [2], ...FRESH });
      net.flood(1, databaseOf(['3-4'], 2));
      expect(net.view()).toMatchObject({ links: ['1-2', '3-4'], duplicates: [] });
      net.lose(0);
      expect(net.view()).toMatchObject(STALE);
    });

    test('two domains in one area neither stand in for each other nor hold each other still', () => {
      const net = listen({}, {});
      net.connect(0, 1, databaseOf(['1-2']));
      net.connect(1, 5, databaseOf(['5-6', '6-7']));
      net.lose(1);
      net.flood(0, databaseOf(['1-2', '2-3']));
      expect(net.view()).toMatchObject({ links: ['1-2', '2-3', '5-6', '6-7'], ...STALE });
      net.connect(1, 5, databaseOf(['5-6']));
      net.wait(11);
      expect(net.view()).toMatchObject({ links: ['1-2', '2-3', '5-6'], ...FRESH });
    });
  });
});

test('a large change is merged in batches, which together are all of it', () => {
  const entries = (count, base) => new Map(Array.from({ length: count }, (_, key) => [key, { id: base + key }]));
  const routers = new Map([10, 20_000, 7000].map((count, router) => [router, entries(count, 100_000 * router)]));
  const uplink = { standing: 'current', mirror: { routers: () => routers.keys(), entriesOf: (id) => routers.get(id) } };
  const merge = new Merge([uplink], () => 0);
  merge.touchAll(uplink);
  const batches = [merge.take()];
  while (batches.at(-1).isPartial) batches.push(merge.take());
  expect(batches.map(({ installed }) => installed.length)).toEqual([8000, 8000, 8000, 3010]);
  expect(new Set(batches.flatMap(({ installed }) => installed)).size).toBe(27_010);
});
