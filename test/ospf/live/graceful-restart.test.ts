import { describe, expect, test } from 'vitest';
import { parseIpv4 } from '../../../src/wire/address.js';
import { Writer } from '../../../src/wire/writer.js';
import { headerOf, HIGH, lsa, M, MS, Rig, routerLsa, US, World } from './rig.js';

const [CAIRN, HELPER] = ['10.9.1.100', '10.255.0.2'];

describe.each([2, 3])('RFC 3623 section 2.2, in OSPFv%i', (version) => {
  const own = (neighbors, sequence) => routerLsa(HIGH, { version, neighbors, sequence });
  const helper = routerLsa(HELPER, { version, neighbors: [HIGH] });
  const grace = (seconds) =>
    lsa(
      { version, origin: HIGH, ...(version === 2 ? { type: 9, id: 0x03000000 } : { type: 0x000b }) },
      new Writer().u16(1).u16(4).u32(seconds).finish(),
    );

  function announced(seconds) {
    const rig = new Rig({}, new World({ version }));
    const router = rig.router().synchronize([own([HELPER], 4), helper]);
    router.update(own([HELPER, CAIRN], 5), grace(seconds));
    expect(rig.world.snapshot().nodes.get(HIGH).restarting).toBe(true);
    return { rig, router };
  }

  /** Plays the master's part for so long, and returns the description that ends the exchange, if one comes. */
  function poller(rig, router) {
    let sequence = 101;
    return (seconds) => {
      for (let second = 0; second < seconds; second++) {
        router.stayFor(1000);
        const answer = rig.take('description').at(-1);
        if (!(answer.flags & M)) return answer;
        router.describe(MS, ++sequence);
      }
    };
  }

  test('the router is kept short of Full until it no longer lists Cairn, which is in sync meanwhile', () => {
    const { rig, router } = announced(300);
    const poll = poller(rig, router.greet().list([]));
    expect(poll(10)).toBeUndefined();
    expect([rig.status.problem, rig.world.snapshot().stale]).toEqual([
      expect.stringContaining('graceful restart'),
      true,
    ]);

    router.update(helper, own([HELPER, CAIRN], 5));
    expect(poll(250)).toBeUndefined();
    expect([rig.states, rig.status.state, rig.world.snapshot().stale]).toEqual([['exchange'], 'ready', false]);

    router.update(own([HELPER], 6));
    expect(poll(1).headers).toEqual([headerOf(own([HELPER], 6))]);
    expect(rig.states).toEqual(['full']);
  });

  test('a designated router is too, with no grace LSA heard, for as long as its network LSA lists Cairn', () => {
    const rig = new Rig({}, new World({ version }));
    const router = rig.router();
    const network = (members, sequence) =>
      lsa(
        {
          version,
          origin: HIGH,
          sequence,
          ...(version === 2 ? { type: 2, id: router.identity } : { type: 0x2002, id: 1 }),
        },
        members.reduce((body, id) => body.u32(id), new Writer().u32(version === 2 ? 0xffffff00 : 0x13)).finish(),
      );
    const lsas = [own([{ lan: version === 2 ? router.source : HIGH }], 5)];
    const poll = poller(rig, router.greet({ designatedRouter: router.identity }).list(lsas));
    router.update(...lsas);
    expect(poll(3)).toBeUndefined();
    router.update(network([parseIpv4(HIGH), parseIpv4(HELPER), US], 1));
    expect(poll(3)).toBeUndefined();
    router.update(network([parseIpv4(HIGH), parseIpv4(HELPER)], 2));
    expect(poll(1)).toBeDefined();
  });

  test('a router with no router LSA and no grace LSA waits only until its helpers could have answered', () => {
    const rig = new Rig({}, new World({ version }));
    const poll = poller(rig, rig.router().greet().list([]));
    expect(poll(14)).toBeUndefined();
    expect(poll(2)).toBeDefined();
  });

  test('the wait ends with the grace period', () => {
    const { rig, router } = announced(150);
    const poll = poller(rig, router.greet().list([]));
    expect(poll(148)).toBeUndefined();
    expect(poll(3)).toMatchObject({ headers: [] });
  });

  test.each([
    ['stays', ({ router }) => router.stayFor(61_000), false],
    ['never returns', ({ rig }) => rig.world.wait(61_000), true],
  ])('a router that %s is no longer restarting after its grace period', (_, pass, stale) => {
    const scene = announced(60);
    pass(scene);
    const snapshot = scene.rig.world.snapshot();
    expect([snapshot.nodes.get(HIGH).restarting, snapshot.stale]).toEqual([undefined, stale]);
  });
});
