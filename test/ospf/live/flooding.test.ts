import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { externalLsa, headerOf, HIGH, lsa, Rig, routerLsa, World } from './rig.js';

const OTHER = '10.255.0.2';
const THIRD = '10.255.0.3';

function acknowledged(rig) {
  rig.world.wait(100);
  return rig.take('ack').flatMap(({ headers }) => headers);
}

function fullAdjacency(lsas = [routerLsa(HIGH, { sequence: 5 })], rig = new Rig(), id = HIGH, options = {}) {
  const router = rig.router(id, options).synchronize(lsas);
  acknowledged(rig);
  expect(rig.blocksReadiness).toBe(false);
  return { rig, router, world: rig.world };
}

describe('RFC 2328 section 13: flooding', () => {
  test('an update from a neighbour below Exchange is dropped', () => {
    const rig = new Rig();
    rig.router().greet().update(routerLsa(HIGH));
    expect(acknowledged(rig)).toEqual([]);
    expect(rig.world.held()).toEqual([]);
  });

  test('step 1: a bad checksum costs that LSA alone, and is not acknowledged', () => {
    const { rig, router, world } = fullAdjacency();
    router.update(routerLsa(OTHER).fill(1, 20, 21), routerLsa(THIRD));
    expect(acknowledged(rig)).toEqual([headerOf(routerLsa(THIRD))]);
    expect(world.held()).toEqual([`router ${HIGH} #5`, `router ${THIRD} #1`]);
    expect(rig.status.counters.malformedLsas).toBe(1);
  });

  test('an LSA with a malformed body is counted and acknowledged, and does not hold up loading', () => {
    const broken = lsa({ type: 1, id: 0x0aff0002, origin: OTHER }, Uint8Array.of(0, 0, 0, 9));
    const { rig, router } = fullAdjacency([routerLsa(HIGH), broken]);
    expect(rig.status).toMatchObject({ state: 'ready', counters: { malformedLsas: 1 } });
    router.update(broken);
    expect(acknowledged(rig)).toHaveLength(1);
  });

  test.each([
    ['step 5: a newer instance is installed', { sequence: 6 }, [`router ${HIGH} #6`]],
    ['step 7: a duplicate changes nothing', { sequence: 5 }, [`router ${HIGH} #5`]],
    ['step 8: an older instance gets no update back', { sequence: 4 }, [`router ${HIGH} #5`]],
    ['section 14: MaxAge withdraws it', { sequence: 5, age: 3600 }, []],
  ])('%s, and is acknowledged', (_, fields, held) => {
    const { rig, router, world } = fullAdjacency();
    router.update(routerLsa(HIGH, fields));
    world.wait(100);
    expect(rig.sent.filter(({ body }) => body.type !== 'hello')).toMatchObject([
      { body: { type: 'ack', headers: [headerOf(routerLsa(HIGH, fields))] } },
    ]);
    expect(world.held()).toEqual(held);
  });

  test('updates keep an adjacency whose hellos are crowded out', () => {
    const { rig, router, world } = fullAdjacency();
    world.wait(30_000);
    router.update(externalLsa(HIGH, 1));
    world.wait(39_000);
    expect(rig.states).toEqual(['full']);
    world.wait(2000);
    expect(rig.states).toEqual([]);
  });

  test('section 12.1.6: after a flush, the sequence numbers may start again', () => {
    const { router, world } = fullAdjacency();
    router.update(routerLsa(HIGH, { sequence: 5, age: 3600 }), routerLsa(HIGH));
    expect(world.held()).toEqual([`router ${HIGH} #1`]);
  });

  test('section 13.5: on a LAN, acknowledgements go to AllDRouters in full packets', () => {
    const rig = new Rig();
    const router = rig.router();
    router.synchronize([routerLsa(HIGH)], { designatedRouter: router.identity });
    acknowledged(rig);
    for (let index = 0; index < 100; index++) router.update(externalLsa(HIGH, index));
    rig.world.wait(100);
    expect(rig.take('ack').map(({ destination, headers }) => [destination, headers.length])).toEqual([
      ['224.0.0.6', 56],
      ['224.0.0.6', 44],
    ]);
  });

  test('section 13.3 step 1b: an LSA from one router is not requested from another', () => {
    const rig = new Rig({ network: 'point-to-multipoint' });
    const lsas = [routerLsa(HIGH), routerLsa(OTHER)];
    const first = rig.router().greet().list(lsas);
    rig.router(OTHER, { host: 2 }).greet().list(lsas);
    first.update(...lsas);
    expect(rig.states).toEqual(['full', 'full']);
  });
});

describe('resynchronisation', () => {
  const idOf = (index) => `10.255.0.${index + 1}`;
  const summaryOf = (sequences) =>
    sequences.flatMap((sequence, index) => (sequence ? `router ${idOf(index)} #${sequence}` : []));
  const lsasOf = (sequences) =>
    sequences.flatMap((sequence, index) => (sequence ? [routerLsa(idOf(index), { sequence })] : []));

  test("makes the database equal to the router's, whatever was held before", () => {
    const databases = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(4), fc.nat(4), fc.nat(4)), {
      minLength: 1,
    });
    fc.assert(
      fc.property(databases, (history) => {
        const rig = new Rig();
        for (const sequences of history) {
          rig.router().synchronize(lsasOf(sequences));
          expect(rig.world.held()).toEqual(summaryOf(sequences));
        }
      }),
    );
  });

  test('a router that has just started describes nothing, and what it then floods replaces a higher sequence number', () => {
    const { rig, world } = fullAdjacency();
    const restarted = rig.router().greet().list([]);
    restarted.update(routerLsa(HIGH, { sequence: 2 }));
    expect(world.held()).toEqual([`router ${HIGH} #2`]);
    expect(world.snapshot().stale).toBe(false);
  });

  test('a router in graceful restart, which describes its grace LSA alone, takes nothing away', () => {
    const { rig, world } = fullAdjacency(lsasOf([5, 5]));
    rig.router().synchronize([lsa({ type: 9, id: 0x03000000, origin: HIGH }, new Uint8Array(0))]);
    expect([world.snapshot().nodes.size, world.snapshot().stale]).toEqual([2, true]);
  });

  test("hellos for a router's second area on the link leave the adjacency alone", () => {
    const { rig } = fullAdjacency();
    rig.router(HIGH, { areaId: 1 }).hello({ neighbors: [] });
    expect(rig.states).toEqual(['full']);
  });

  test('two routers that start together correct a higher sequence number', () => {
    const world = new World();
    const rigs = [new Rig({}, world), new Rig({}, world)];
    rigs[0].router().synchronize(lsasOf([9, 9]));
    const routers = rigs.map((rig) =>
      rig
        .router()
        .greet()
        .list(lsasOf([2])),
    );
    for (const router of routers) router.answer(lsasOf([2]));
    expect(world.held()).toEqual(summaryOf([2]));
  });

  test('a restarted router takes away nothing that another adjacency vouches for', () => {
    const { world } = fullAdjacency(lsasOf([5, 5]));
    fullAdjacency(lsasOf([1, 0, 1]), new Rig({}, world), THIRD);
    expect(world.held()).toEqual(summaryOf([5, 5, 1]));
  });

  test('other areas stay, and so do external LSAs when the area is a stub', () => {
    const { world, router } = fullAdjacency([routerLsa(HIGH), externalLsa(HIGH, 1)]);
    router.hello({ neighbors: [] });
    fullAdjacency([routerLsa(OTHER)], new Rig({}, world), OTHER, { areaId: 1, hello: { options: 0 } });
    expect(world.held()).toHaveLength(3);
  });

  test('an area that the interface has left is forgotten', () => {
    const { rig, world } = fullAdjacency(lsasOf([5, 5]));
    world.wait(41_000);
    fullAdjacency(lsasOf([1]), rig, HIGH, { areaId: 1 });
    expect(world.held()).toEqual(summaryOf([1]));
    expect(world.snapshot().stale).toBe(false);
  });

  test('past the limit of LSAs the adjacency stays, with a warning', () => {
    const { rig, router, world } = fullAdjacency([routerLsa(HIGH)], new Rig({}, new World({ maxLsas: 3 })));
    router.update(...[1, 2, 3, 4].map((index) => externalLsa(HIGH, index)));
    expect(acknowledged(rig)).toHaveLength(4);
    expect(world.held()).toHaveLength(3);
    expect(rig.status.warnings).toEqual([expect.stringContaining('limit')]);
  });

  test('a router that describes more than the limit is refused', () => {
    const rig = new Rig({}, new World({ maxLsas: 3 }));
    rig
      .router()
      .greet()
      .list(lsasOf([1, 1, 1, 1]));
    expect(rig.status.problem).toContain('more than 3 LSAs');
  });
});

describe('staleness and readiness', () => {
  test('nothing is published before the first exchange is complete', () => {
    const rig = new Rig();
    rig
      .router()
      .greet()
      .list([routerLsa(HIGH), routerLsa(OTHER)])
      .update(routerLsa(HIGH));
    expect(rig.world.snapshot().nodes.size).toBe(0);
    expect(rig.blocksReadiness).toBe(true);
  });

  test('a lost area stays, stale, beyond MaxAge', () => {
    const { rig, world } = fullAdjacency();
    expect([world.snapshot().stale, rig.blocksReadiness]).toEqual([false, false]);
    world.wait(2 * 3600_000);
    expect([world.snapshot().stale, rig.blocksReadiness]).toEqual([true, true]);
    expect(world.snapshot().nodes.size).toBe(1);
  });

  test('while in sync, an LSA that is not refreshed ages out', () => {
    const { router, world } = fullAdjacency([routerLsa(HIGH), routerLsa(OTHER, { age: 3500 })]);
    router.stayFor(120_000);
    expect(world.held()).toEqual([`router ${HIGH} #1`]);
  });

  test('a lost interface is excused while another covers its area', () => {
    const { rig, router, world } = fullAdjacency();
    fullAdjacency([routerLsa(HIGH, { sequence: 5 }), routerLsa(OTHER)], new Rig({}, world), OTHER);
    router.hello({ neighbors: [] });
    expect([rig.status.state, world.snapshot().stale, rig.blocksReadiness]).toEqual(['down', false, false]);
  });
});

test('a day of refreshes, through a sequence wrap, leaves one adjacency and a current database', () => {
  const LAST = 0xffffffff;
  const instance = (sequence, fields) => routerLsa(OTHER, { sequence, ...fields });
  const { rig, router, world } = fullAdjacency([routerLsa(HIGH), instance(LAST - 24), routerLsa(THIRD)]);
  for (let halfHours = 1; halfHours <= 48; halfHours++) {
    router.stayFor(1800_000);
    // Section 12.1.6: the highest number is flushed before the first is used again.
    if (halfHours === 25) router.update(instance(LAST, { age: 3600 }));
    router.update(
      routerLsa(HIGH, { sequence: 1 + halfHours }),
      instance(halfHours <= 24 ? LAST - 24 + halfHours : halfHours - 24),
    );
    expect([rig.states, world.snapshot().nodes.get(OTHER)?.id]).toEqual([['full'], OTHER]);
  }
  expect(world.held()).toEqual([`router ${HIGH} #49`, `router ${OTHER} #24`]);
  expect(rig.take('description')).toEqual([]);
});
