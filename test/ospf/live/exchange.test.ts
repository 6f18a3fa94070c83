import { describe, expect, test } from 'vitest';
import { parseIpv4 } from '../../../src/wire/address.js';
import { externalLsa, headerOf, HIGH, I, LOW, M, MS, Rig, routerLsa } from './rig.js';

describe('RFC 2328 section 10.6: database descriptions', () => {
  test("as slave it echoes each sequence number, asks for opaque LSAs, and lists only the router's own router LSA", () => {
    const rig = new Rig();
    const lsas = [externalLsa(HIGH, 1), routerLsa(HIGH), routerLsa(LOW)];
    rig
      .router()
      .greet()
      .list(lsas)
      .update(...lsas);
    const answer = { options: 0x42, mtu: 1500, destination: '224.0.0.5' };
    expect(rig.take('description')).toMatchObject([
      { ...answer, sequence: 100, flags: M, headers: [] },
      { ...answer, sequence: 101, flags: 0, headers: [headerOf(routerLsa(HIGH))] },
    ]);
    expect(rig.states).toEqual(['full']);
  });

  test('as master it polls until both M bits are clear', () => {
    const rig = new Rig();
    const router = rig.router(LOW).greet();
    router.describe(I | M | MS, 7);
    const [{ sequence, flags }] = rig.take('description');
    expect(flags).toBe(I | M | MS);
    router.describe(0, sequence, [routerLsa(LOW)]);
    router.update(routerLsa(LOW));
    expect(rig.take('description')).toMatchObject([{ flags: MS, sequence: sequence + 1 }]);
    router.describe(0, sequence, [routerLsa(LOW)]);
    expect(rig.take('description')).toEqual([]);
    router.describe(0, sequence + 1);
    expect(rig.take('description')).toEqual([]);
    expect(rig.states).toEqual(['full']);
  });

  test('a slave answers a duplicate again, even when full', () => {
    const rig = new Rig();
    rig
      .router()
      .synchronize([routerLsa(HIGH)])
      .describe(MS, 101, [routerLsa(HIGH)]);
    expect(rig.take('description')).toMatchObject([{ sequence: 101, flags: 0 }]);
    expect(rig.states).toEqual(['full']);
  });

  test.each([
    ['a gap in the sequence', [M | MS, 103]],
    ['a changed master bit', [M, 101]],
    ['changed options', [M | MS, 101, [], { options: 0x02 }]],
  ])('SeqNumberMismatch: %s', (_, description) => {
    const rig = new Rig();
    const router = rig.router().greet();
    router.describe(I | M | MS, 100);
    router.describe(...description);
    expect(rig.states).toEqual(['exstart']);
  });

  test('a router that starts again is answered at once, until it does so too often', () => {
    const rig = new Rig();
    const router = rig.router().synchronize([routerLsa(HIGH)]);
    const states = [1, 2, 3, 4].map((attempt) => (router.describe(I | M | MS, 1000 * attempt), rig.states[0]));
    expect(states).toEqual(['exchange', 'exchange', 'exchange', 'init']);
    expect(rig.status.problem).toContain('Cairn pauses');
    router.stayFor(1000);
    router.list([routerLsa(HIGH)]);
    expect(rig.status.state).toBe('ready');
  });

  test('a larger MTU is refused and named; a smaller one is adopted', () => {
    const rig = new Rig();
    const router = rig.router().greet();
    router.describe(I | M | MS, 100, [], { mtu: 9000 });
    router.stayFor(5000);
    expect(rig.take('description')).toEqual([]);
    expect(rig.status.problem).toContain('MTU mismatch: its MTU is 9000, and ours is 1500');
    router.describe(I | M | MS, 100, [], { mtu: 1400 });
    expect(rig.take('description')).toMatchObject([{ mtu: 1400 }]);
  });

  test('a router without the O bit is full, with a warning', () => {
    const rig = new Rig();
    rig
      .router()
      .greet()
      .list([routerLsa(HIGH)], { options: 0x02 })
      .answer([routerLsa(HIGH)]);
    expect(rig.status).toMatchObject({ state: 'ready', warnings: [expect.stringContaining('no opaque capability')] });
  });

  test('a neighbour that describes nothing is no source', () => {
    const rig = new Rig();
    rig.router().synchronize([]);
    expect(rig.status).toMatchObject({ state: 'starting', problem: expect.stringContaining('another listener') });
  });
});

test('RFC 2328 section 10.7: a request is a BadLSReq, and gets no update', () => {
  const rig = new Rig();
  const requests = [{ type: 1, linkStateId: parseIpv4(HIGH), advertisingRouter: parseIpv4(HIGH) }];
  rig
    .router()
    .synchronize([routerLsa(HIGH)])
    .send({ type: 'request', requests });
  expect(rig.states).toEqual(['exstart']);
  expect(rig.take('update')).toEqual([]);
});

test('RFC 2328 section 10.8: an unanswered description is repeated, then explained, then started again', () => {
  const rig = new Rig();
  const router = rig.router().greet();
  router.stayFor(15_000);
  expect(rig.take('description')).toHaveLength(4);
  expect(rig.status.problem).toContain('does not start the database exchange');
  router.stayFor(5000);
  expect(rig.take('hello').at(-1).neighbors).toEqual([]);
});

describe('RFC 2328 section 10.9: requests', () => {
  const lsas = [...Array.from({ length: 199 }, (_, index) => externalLsa(HIGH, index)), routerLsa(HIGH)];

  test('one is outstanding at a time, and fits the MTU', () => {
    const rig = new Rig();
    const router = rig.router().greet().list(lsas, { mtu: 576 });
    expect(rig.sent.at(-1).bytes.length).toBeLessThanOrEqual(576 - 20);
    const [{ requests }, ...others] = rig.take('request');
    expect(others).toEqual([]);
    router.update(...lsas.slice(0, requests.length - 1));
    expect(rig.take('request')).toEqual([]);
    router.update(lsas[requests.length - 1]);
    router.answer(lsas);
    expect(rig.states).toEqual(['full']);
    expect(rig.world.held()).toHaveLength(200);
  });

  test('what is not answered is asked for again, and a lasting silence is explained', () => {
    const rig = new Rig();
    const router = rig.router().greet().list(lsas.slice(0, 3));
    router.update(lsas[0], lsas[2]);
    rig.take();
    rig.world.wait(1000);
    expect(rig.take('request')).toMatchObject([{ requests: [{ type: 5, linkStateId: 0x64400001 }] }]);
    rig.world.wait(10_000);
    expect(rig.status.problem).toContain('does not answer in state exchange');
  });
});

describe('a router ID that turns out to be taken', () => {
  const lsas = [routerLsa(HIGH), routerLsa('10.9.1.100')];

  test('is given up before the router can become full', () => {
    const rig = new Rig();
    const router = rig.router().greet().list(lsas);
    expect(rig.sent.filter(({ body }) => body.sequence === 101)).toEqual([]);
    expect(rig.take('hello').at(-1).neighbors).toEqual([]);
    router.hello();
    expect(rig.sent.map(({ header }) => header.routerId >>> 27)).toEqual([0b11110]);
  });

  test('keeps Cairn off the network, if it was configured', () => {
    const rig = new Rig({ routerId: '10.9.1.100' });
    rig.router().greet().list(lsas).stayFor(30_000);
    expect(rig.take('hello').at(-1).neighbors).toEqual([]);
    expect(rig.status.problem).toContain("another router has Cairn's router ID");
  });
});
