import { describe, expect, test } from 'vitest';
import { MAX_NEIGHBORS } from '../../../src/feeds/ospf/live/hello.js';
import { MAX_REFUSALS } from '../../../src/feeds/ospf/live/receive.js';
import { formatIpv4, parseIpv4 } from '../../../src/wire/address.js';
import { HIGH, I, M, MS, Rig, routerLsa, US, World } from './rig.js';

describe('RFC 2328 section 9.5: sending hellos', () => {
  test('nothing is sent until a router speaks', () => {
    const rig = new Rig();
    rig.world.wait(600_000);
    expect(rig.sent).toEqual([]);
    expect(rig.status).toMatchObject({ state: 'starting', problem: expect.stringContaining('no hellos') });
  });

  test.each([
    ['normal', 0x02],
    ['stub', 0x00],
    ['NSSA', 0x08],
  ])("the first hello is answered at once on the router's terms, in a %s area", (_, options) => {
    const rig = new Rig();
    rig.router(HIGH, { areaId: 7 }).hello({ neighbors: [], helloSeconds: 3, deadSeconds: 11, options: options | 0x20 });
    const body = { priority: 0, options, helloSeconds: 3, deadSeconds: 11, neighbors: [parseIpv4(HIGH)] };
    expect(rig.sent).toMatchObject([{ destination: '224.0.0.5', header: { areaId: 7, routerId: US }, body }]);
  });

  test.each([
    [{ helloSeconds: 10, deadSeconds: 40 }, 10_000],
    [{ helloSeconds: 0, deadSeconds: 1 }, 250],
  ])('with %o they repeat', (timers, periodMs) => {
    const rig = new Rig();
    rig.router().greet(timers);
    rig.take();
    const sentIn = (durationMs) => (rig.world.wait(durationMs), rig.take('hello').length);
    expect([periodMs - 1, 1, periodMs - 1, 1].map(sentIn)).toEqual([0, 1, 0, 1]);
  });

  test('configured neighbours are called first, and a router that uses unicast is answered so', () => {
    const rig = new Rig({ neighbors: ['10.9.1.2'], area: '0.0.0.3' });
    expect(rig.sent).toMatchObject([{ destination: '10.9.1.2', header: { areaId: 3 }, body: { helloSeconds: 10 } }]);
    rig.router(HIGH, { areaId: 3, unicast: true }).hello({ neighbors: [] });
    rig.take();
    rig.world.wait(100);
    expect(rig.take('hello').map(({ destination }) => destination)).toEqual(['10.9.1.1', '10.9.1.2']);
  });

  test('going down says goodbye with a hello that lists nobody', () => {
    const rig = new Rig();
    rig.router().synchronize([routerLsa(HIGH)]);
    rig.handle({ type: 'down', reason: 'stopping' });
    expect(rig.take('hello')).toMatchObject([{ neighbors: [] }]);
    expect(rig.machine.deadlineMs).toBe(Infinity);
  });

  test('a router that still lists us from an earlier run is first told to start again', () => {
    const rig = new Rig();
    rig.router().hello();
    rig.world.wait(1000);
    expect(rig.take('hello').map(({ neighbors }) => neighbors.length)).toEqual([0, 1]);
  });
});

describe('RFC 2328 section 10.5: receiving hellos', () => {
  test.each([
    [{ area: 1 }, {}, /area mismatch: it is in area 0.0.0.0, and the configuration says 0.0.0.1/],
    [{ areaType: 'nssa' }, {}, /area type mismatch/],
    [{ deadSeconds: 4 }, {}, /timers mismatch: it has hello 10 s and dead 40 s/],
    [{ network: 'point-to-point' }, { designatedRouter: 1 }, /network type mismatch/],
    [{ routerId: HIGH }, {}, /Cairn's router ID/],
    [{}, { deadSeconds: 0 }, /dead interval is 0/],
    [{}, { designatedRouter: 1, networkMask: 0xfffffff0 }, /subnet mismatch: it is on 10.9.1.0\/28/],
    [{}, { neighbors: [5] }, /point-to-point and taken/],
  ])('with %o, a hello with %o is refused, logged once and not answered', (settings, fields, problem) => {
    const rig = new Rig(settings);
    const router = rig.router();
    for (let count = 0; count < 3; count++) router.hello({ neighbors: [], ...fields });
    expect(rig.status.problem).toMatch(problem);
    expect(rig.log).toEqual([expect.stringMatching(problem)]);
    expect(rig.sent).toEqual([]);
  });

  test('a lone router that changes its timers keeps the adjacency', () => {
    const rig = new Rig();
    rig
      .router()
      .synchronize([routerLsa(HIGH)])
      .hello({ helloSeconds: 1, deadSeconds: 4 });
    rig.world.wait(1000);
    expect(rig.take('hello')).toMatchObject([{ helloSeconds: 1 }]);
    expect(rig.states).toEqual(['full']);
  });

  test('a second router with other terms is named, and disturbs nothing', () => {
    const rig = new Rig();
    rig.router().synchronize([routerLsa(HIGH)]);
    rig.router('10.255.0.2', { host: 2, areaId: 9 }).hello({ neighbors: [] });
    expect(rig.status).toMatchObject({
      state: 'ready',
      warnings: [expect.stringMatching(/area mismatch.*10.255.0.1/)],
    });
  });

  test('a second address with the same router ID is refused', () => {
    const rig = new Rig();
    rig.router().synchronize([routerLsa(HIGH)]);
    rig.router(HIGH, { host: 2 }).hello({ neighbors: [] });
    expect(rig.status).toMatchObject({
      state: 'ready',
      warnings: [expect.stringContaining('also in use at 10.9.1.1')],
    });
  });

  test('neighbours and refused senders are limited', () => {
    const rig = new Rig({ network: 'broadcast' }, new World({ version: 3 }));
    for (let host = 1001; host <= 1010 + MAX_NEIGHBORS + MAX_REFUSALS; host++) {
      rig.router(formatIpv4(host), { host }).hello({ neighbors: [] });
    }
    rig.world.wait(100);
    expect(rig.sent.at(-1).bytes.length).toBeLessThan(1280 - 40 - 80);
    expect(rig.status.neighbors).toHaveLength(MAX_NEIGHBORS + MAX_REFUSALS);
    expect(rig.status.problem).toContain('which is the limit');
  });
});

describe('RFC 2328 section 10.3: InactivityTimer and 1-WayReceived', () => {
  test('a silent router is dropped after its dead interval, and Cairn falls silent', () => {
    const rig = new Rig();
    rig.router().synchronize([routerLsa(HIGH)]);
    rig.world.wait(39_999);
    expect(rig.status.state).toBe('ready');
    rig.world.wait(1);
    expect(rig.status.state).toBe('down');
    expect(rig.log.at(-1)).toContain('no acceptable hello for 40 s');
    expect(rig.machine.deadlineMs).toBe(Infinity);
  });

  test('time in which Cairn itself did not run does not count against the router', () => {
    const rig = new Rig();
    rig.router().synchronize([routerLsa(HIGH)]);
    rig.world.nowMs += 100_000;
    rig.handle({ type: 'tick' });
    expect(rig.states).toEqual(['full']);
    rig.world.wait(40_000);
    expect(rig.states).toEqual([]);
  });

  test('a hello that does not list us ends the adjacency, and several are explained', () => {
    const rig = new Rig();
    const router = rig.router().synchronize([routerLsa(HIGH)]);
    for (let count = 0; count < 3; count++) router.hello({ neighbors: [] });
    expect(rig.states).toEqual(['init']);
    expect(rig.status.problem).toContain('do not list Cairn');
  });
});

describe('RFC 2328 section 10.4: on a LAN', () => {
  function lan() {
    const rig = new Rig();
    const routers = [1, 2, 3].map((host) => rig.router(`10.255.0.${host}`, { host }));
    const roles = { designatedRouter: routers[0].identity, backupRouter: routers[1].identity };
    for (const router of routers) router.greet(roles);
    return { rig, routers, roles };
  }

  test('only the designated router and its backup become adjacent', () => {
    const { rig, roles } = lan();
    expect(rig.states).toEqual(['exstart', 'exstart', '2-way']);
    rig.world.wait(1000);
    expect(rig.sent.findLast(({ body }) => body.type === 'hello').body).toMatchObject(roles);
    expect(rig.take('description').map(({ destination }) => destination)).toEqual(['10.9.1.1', '10.9.1.2']);
  });

  test('AdjOK? follows an election', () => {
    const { rig, routers } = lan();
    for (const router of routers)
      router.hello({ designatedRouter: routers[1].identity, backupRouter: routers[2].identity });
    expect(rig.states).toEqual(['2-way', 'exstart', 'exstart']);
  });

  test('Cairn never names itself, even when a router does', () => {
    const rig = new Rig();
    rig.router().greet({ designatedRouter: US, backupRouter: US });
    expect(rig.take('hello')).toMatchObject([{ priority: 0, designatedRouter: 0, backupRouter: 0 }]);
    expect(rig.status.problem).toContain('elect a designated router');
  });
});

describe('OSPFv3 (RFC 5340, RFC 5838)', () => {
  test('the same machine synchronises, with the AF bit set and the R bit clear', () => {
    const rig = new Rig({}, new World({ version: 3, instanceId: 64 }));
    const router = rig.router().greet({ options: 0x112 });
    expect(rig.sent).toMatchObject([{ destination: 'ff02::5', header: { instanceId: 64 }, body: { interfaceId: 5 } }]);
    expect(rig.sent[0].body.options & 0x110).toBe(0x100);
    router.synchronize([routerLsa(HIGH, { version: 3 })]);
    expect(rig.world.held()).toEqual([`router ${HIGH} #1`]);
  });

  test('section 2.4: the IPv4 family needs the AF bit', () => {
    const rig = new Rig({}, new World({ version: 3, instanceId: 64 }));
    rig.router().greet({ options: 0x13 });
    expect(rig.status.problem).toContain('without the AF bit');
  });

  test('section 2.7: the M6 bit does not disturb the exchange', () => {
    const rig = new Rig({}, new World({ version: 3, instanceId: 64 }));
    rig
      .router()
      .greet({ options: 0x112 })
      .describe(0x10 | I | M | MS, 100);
    expect(rig.states).toEqual(['exchange']);
  });
});
