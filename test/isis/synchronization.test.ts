import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodePdu } from '../../src/feeds/isis/packet/decode.js';
import { setFletcher } from '../../src/wire/checksum.js';
import { network } from './network.js';
import { lsp, neighbor, nodeId, systemId, text, tlv } from './support.js';

const named = (router, name, options) => lsp(router, [tlv(137, text(name))], options);
const requestsIn = (sent) =>
  sent
    .flatMap(({ kind, entries }) => (kind === 'psnp' ? entries : []))
    .filter(({ sequence }) => sequence === 0)
    .map(({ id }) => id);
const [A, B] = [named(1, 'a', { sequence: 5 }), named(2, 'b')];

function inSync(net, router, lsps = [A, B]) {
  router.comeUp();
  router.send(...lsps);
  router.csnp(lsps);
  return net;
}

test('a point-to-point neighbour is asked for everything, offered nothing, and acknowledged', () => {
  const net = network({});
  const router = net.router(1);
  expect(router.comeUp()).toMatchObject([{ kind: 'pointToPointHello' }, { kind: 'csnp', entries: [] }]);
  expect(requestsIn(router.csnp([A, B]))).toEqual([A, B].map((pdu) => decodePdu(pdu).id));
  expect(router.send(A)).toMatchObject([{ kind: 'psnp', entries: [{ sequence: 5, checksum: decodePdu(A).checksum }] }]);
  expect(net.sources.ready).toBe(false);
  router.send(B);
  expect([net.sources.ready, net.names()]).toEqual([true, ['a', 'b']]);
});

test('a large database comes across a lossy LAN, in batches', () => {
  const lsps = Array.from({ length: 300 }, (_, index) => lsp(1000 + index, []));
  const byId = new Map(lsps.map((pdu) => [decodePdu(pdu).id, pdu]));
  const ids = [...byId.keys()];
  fc.assert(
    fc.property(fc.infiniteStream(fc.noBias(fc.nat(4))), (dice) => {
      const arrives = () => dice.next().value > 0;
      const net = network({});
      const router = net.router(1);
      router.lanHello();
      for (let round = 0; round < 30 && !net.sources.ready; round++) {
        const asked = [0, 100, 200].filter(arrives).flatMap((at) => {
          const range = {
            ...(at > 0 && { startId: ids[at - 1].replace(/00$/, '01') }),
            ...(at < 200 && { endId: ids[at + 99] }),
          };
          return requestsIn(router.csnp(lsps.slice(at, at + 100), range));
        });
        expect(asked.length).toBeLessThanOrEqual(180);
        net.wait(2);
        let next = [...asked, ...requestsIn(net.ports[0].sent)];
        while (next.length > 0) next = requestsIn(router.send(...next.filter(arrives).map((id) => byId.get(id))));
      }
      expect([net.sources.ready, net.names().length]).toEqual([true, 300]);
    }),
    { numRuns: 10 },
  );
});

test('without any CSNP, a quiet point-to-point neighbour counts as complete', () => {
  const net = network({});
  net.router(1).comeUp();
  net.router(1).send(A);
  net.wait(10);
  expect(net.sources.ready).toBe(false);
  net.wait(3);
  expect(net.sources.ready).toBe(true);
});

test("a lost adjacency leaves a stale topology that does not age, and the next makes it the neighbour's", () => {
  const net = network({});
  const router = net.router(1, { holdingSeconds: 10 });
  inSync(net, router).wait(1300);
  expect([net.names(), net.ted.snapshot().stale, net.status().state]).toEqual([['a', 'b'], true, 'down']);
  const restarted = named(1, 'restarted', { sequence: 1 });
  router.comeUp();
  expect(requestsIn(router.csnp([restarted]))).toHaveLength(1);
  expect(net.ted.snapshot().stale).toBe(true);
  router.send(restarted);
  expect([net.names(), net.ted.snapshot().stale, net.sources.ready]).toEqual([['restarted'], false, true]);
});

test('a CSNP that lags behind flooding changes nothing, but a lasting difference does', () => {
  const net = network({});
  const router = net.router(1);
  const older = named(1, 'older', { sequence: 4 });
  inSync(net, router);
  router.send(older);
  expect([requestsIn(router.csnp([older])), net.names()]).toEqual([[], ['a', 'b']]);
  net.wait(30);
  router.csnp([older]);
  router.send(older);
  expect(net.names()).toEqual(['older']);
});

test('LSPs go when they are purged or run out', () => {
  const net = network({});
  inSync(net, net.router(1), [A, B, named(3, 'c', { lifetime: 20 })]);
  net.router(1).send(lsp(2, [], { lifetime: 0 }));
  expect(net.names()).toEqual(['a', 'c']);
  net.wait(22);
  expect(net.names()).toEqual(['a']);
});

test('a level that the router stops running is forgotten', () => {
  const net = network({});
  const router = net.router(1, { levels: [1, 2] });
  inSync(net, router);
  router.send(named(3, 'c', { level: 1 }));
  router.comeUp({ levels: [2] });
  expect([net.names(), net.sources.ready, net.ted.snapshot().stale]).toEqual([['a', 'b'], true, false]);
});

describe('with two interfaces', () => {
  test('the loss of one is covered by the other', () => {
    const net = network({}, {});
    inSync(net, net.router(1, { holdingSeconds: 5 }), [A, B, named(3, 'c')]);
    inSync(net, net.router(2, { port: 1 })).wait(6);
    expect([net.status().state, net.sources.ready, net.ted.snapshot().stale, net.names()]).toEqual([
      'down',
      true,
      false,
      ['a', 'b'],
    ]);
  });

  test('so is that of a backbone router that is alone in an area of its own', () => {
    const net = network({}, {});
    const router = net.router(1, { levels: [1, 2], areas: ['49.0002'], holdingSeconds: 5 });
    const own = named(1, 'a', { level: 1 });
    inSync(net, router);
    router.send(own);
    router.csnp([own], { level: 1 });
    inSync(net, net.router(2, { port: 1 })).wait(6);
    expect([net.status().state, net.sources.ready, net.ted.snapshot().stale]).toEqual(['down', true, false]);
  });

  test('level-1 areas neither erase nor cover each other', () => {
    const net = network({}, {});
    for (const [port, name] of ['a', 'b'].entries()) {
      const router = net.router(port + 1, {
        port,
        levels: [1],
        areas: [`49.000${port}`],
        holdingSeconds: port ? 600 : 40,
      });
      const own = named(port + 1, name, { level: 1 });
      router.comeUp();
      router.send(own);
      net.wait(15);
      router.csnp([own], { level: 1 });
    }
    expect([net.names(), net.sources.ready]).toEqual([['a', 'b'], true]);
    net.wait(15);
    expect([net.names(), net.sources.ready, net.ted.snapshot().stale]).toEqual([['a', 'b'], false, true]);
  });
});

test('Cairn, links to it, and a LAN that is only there for it appear nowhere', () => {
  const net = network({});
  const pseudonode = lsp(1, [neighbor(1, 0), neighbor(100, 0)], { pseudonode: 1 });
  inSync(net, net.router(1), [lsp(1, [neighbor(100, 10), neighbor(nodeId(1, 1), 10)]), pseudonode]);
  expect([net.names(), [...net.ted.snapshot().links]]).toEqual([[systemId(1)], []]);
});

describe('with domain keys (RFC 5304 section 2)', () => {
  const key = { algorithm: 'md5', secret: 'domain' };

  function signed(tlvs, { secret = key.secret, ...options }) {
    const pdu = lsp(2, [tlv(10, '36', Buffer.alloc(16)), ...tlvs], { ...options, lifetime: 0 });
    createHmac('md5', secret).update(pdu).digest().copy(pdu, 30);
    pdu.writeUInt16BE(options.lifetime ?? 1200, 10);
    setFletcher(pdu, 12, pdu.length, 24);
    return pdu;
  }

  function start() {
    const net = network({ domainKeys: [key] });
    const genuine = signed([tlv(137, text('b')), neighbor(1, 10)], {});
    return { net: inSync(net, net.router(1), [genuine]), router: net.router(1), genuine };
  }

  test('a purge counts only without its content', () => {
    const { net, router, genuine } = start();
    router.send(Buffer.from(genuine).fill(0, 10, 12));
    expect(net.names()).toEqual(['b']);
    router.send(signed([], { lifetime: 0 }));
    expect(net.names()).toEqual([]);
  });

  test('LSPs under another key make the topology stale, and say why', () => {
    const { net, router } = start();
    router.send(signed([], { sequence: 2, secret: 'other' }));
    net.wait(16);
    expect([net.names(), net.ted.snapshot().stale]).toEqual([['b'], true]);
    expect(net.status().problem).toBe('level-2 LSPs fail authentication (md5): wrong key in "domainKeys"');
  });

  test('CSNPs must be signed once one was', () => {
    const { net, router, genuine } = start();
    router.csnp([genuine], { key });
    net.wait(31);
    router.csnp([]);
    expect(net.names()).toEqual(['b']);
    router.csnp([], { key });
    expect(net.names()).toEqual([]);
  });
});

test('after a short outage, a router that floods only its news is asked for the rest before anything is forgotten', () => {
  const net = network({});
  const router = net.router(1);
  inSync(net, router);
  router.hello({ state: 'down', circuitId: 7 });
  router.comeUp();
  router.send(named(1, 'a', { sequence: 6 }));
  net.wait(60);
  expect([net.names(), net.sources.ready]).toEqual([['a', 'b'], false]);
  expect(net.ports[0].sent).toContainEqual(expect.objectContaining({ kind: 'csnp' }));
  router.send(named(1, 'a', { sequence: 6 }), B);
  net.wait(13);
  expect([net.names(), net.sources.ready]).toEqual([['a', 'b'], true]);
});
