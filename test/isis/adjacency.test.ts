import { createHash, createHmac } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isisSchema } from '../../cli/config/isis.js';
import { parseYaml } from '../../cli/config/yaml.js';
import { MAX_NEIGHBORS } from '../../src/feeds/isis/live/hello.js';
import { decodePdu } from '../../src/feeds/isis/packet/decode.js';
import { encodePdu } from '../../src/feeds/isis/packet/encode.js';
import { join, uint } from '../capture/support.js';
import { network, OUR_ID, OUR_MAC } from './network.js';
import { lsp, systemId, tlv } from './support.js';

test("Cairn says nothing until it hears a router, and then answers in the router's terms", () => {
  const net = network({});
  net.wait(10);
  expect([net.ports[0].sent, net.status().problem]).toEqual([[], expect.stringContaining('no IS-IS hello is heard')]);
  const terms = { levels: [1, 2], areas: ['49.0010', '47.0005.80'], protocols: [0xcc, 0x8e], topologies: [0, 2] };
  expect(net.router(1, terms).hello({ state: 'down', circuitId: 7 })).toMatchObject([
    {
      ...terms,
      source: OUR_ID,
      addresses: ['10.9.1.100'],
      threeWay: { state: 'initializing', neighborId: systemId(1), neighborCircuitId: 7 },
    },
  ]);
});

describe('point-to-point (RFC 5303 section 3.2)', () => {
  test.each([
    [['down'], 'initializing'],
    [['initializing'], 'up'],
    [['up'], 'down'],
    [['down', 'initializing'], 'up'],
    [['down', 'up'], 'up'],
    [['initializing', 'down'], 'initializing'],
    [['initializing', 'up'], 'up'],
  ])('hearing %j leads to %s', (states, expected) => {
    const net = network({});
    for (const state of states) net.router(1).hello({ state, circuitId: 7, neighborId: OUR_ID, neighborCircuitId: 0 });
    expect(net.ports[0].sent.find(({ threeWay }) => threeWay)?.threeWay.state ?? net.status().neighbors[0].state).toBe(
      expected,
    );
  });

  test('a router without the handshake comes up at once, and goes with its holding time', () => {
    const net = network({});
    net.router(1, { holdingSeconds: 5 }).hello(undefined);
    expect(net.status().neighbors).toMatchObject([{ state: 'up' }]);
    net.wait(5);
    expect(net.status().neighbors).toEqual([]);
  });

  test('a link between two routers is left alone, even while it flaps', () => {
    const net = network({});
    const sent = [
      ...net.router(1).hello({ state: 'up', circuitId: 7, neighborId: systemId(2), neighborCircuitId: 7 }),
      ...net.router(2).hello({ state: 'up' }),
      ...net.router(1).hello({ state: 'down', circuitId: 7 }),
      ...net.router(2).hello({ state: 'down' }),
    ];
    expect([sent, net.status().problem]).toEqual([[], expect.stringContaining('is on this link too')]);
  });

  test('stopping ends the adjacency at once', () => {
    const net = network({});
    net.router(1).comeUp();
    net.listener.close();
    expect(net.ports[0].sent.at(-1)).toMatchObject({ holdingSeconds: 1, threeWay: { state: 'down' } });
  });
});

describe('on a LAN', () => {
  test('no router that Cairn lists could elect it', () => {
    const heard = fc.array(fc.tuple(fc.constantFrom(1, 99, 101, 200), fc.constantFrom(0, 0, 1, 64)), {
      minLength: 1,
      maxLength: 8,
    });
    fc.assert(
      fc.property(heard, (hellos) => {
        const net = network({ helloSeconds: 1 });
        for (const [number, priority] of hellos) net.router(number).lanHello({ priority });
        net.ports[0].sent = [];
        net.wait(1);
        const outranking = [...new Map(hellos)].filter(([number, priority]) => priority > 0 || number > 100);
        const listed = (net.ports[0].sent[0]?.neighbors ?? []).map((mac) => parseInt(mac.slice(-2), 16));
        expect(listed.sort()).toEqual(outranking.map(([number]) => number).sort());
        expect(net.ports[0].sent.filter(({ priority, lanId }) => priority !== 0 || lanId.startsWith(OUR_ID))).toEqual(
          [],
        );
      }),
    );
  });

  test('the number of routers is bounded', () => {
    const net = network({});
    for (let number = 1; number <= MAX_NEIGHBORS + 5; number++)
      net.router(number + 1).lanHello({ source: systemId(1000 + number) });
    expect(net.status().neighbors).toHaveLength(MAX_NEIGHBORS);
  });
});

test.each([
  ['its hellos are for level 2, and "level" is 1', { level: 1 }, {}],
  ['it is in the level-1 area 49.0001, and "area" is 49.0010', { area: '49.0010' }, { levels: [1] }],
  ['it has the same system ID as Cairn', { systemId: systemId(1) }, {}],
  ['give this interface an address in the subnet of 10.8.0.1', {}, { addresses: ['10.8.0.1'] }],
  [
    'its hellos are authenticated (hmac-sha-256, key ID 3), and "keys" has no such key',
    {},
    { key: { algorithm: 'hmac-sha-256', id: 3, secret: 'a' } },
  ],
  ['its hellos are not authenticated, but "keys" is set', { keys: [{ algorithm: 'md5', secret: 'a' }] }, {}],
  [
    'its hellos fail authentication (simple): wrong key',
    { keys: [{ algorithm: 'simple', secret: 'a' }] },
    { key: { algorithm: 'simple', secret: 'b' } },
  ],
])('a stuck adjacency is explained: %s', (problem, settings, router) => {
  const net = network(settings);
  net.router(1, router).hello({ state: 'down', circuitId: 7 });
  net.wait(15);
  expect(net.status()).toMatchObject({ state: 'starting', problem: expect.stringContaining(problem) });
});

test('Cairn withdraws when some router has its system ID', () => {
  const net = network({});
  const router = net.router(1);
  router.lanHello();
  router.send(lsp(100, []));
  expect([router.lanHello(), net.status().problem]).toEqual([
    [],
    expect.stringContaining("a router has Cairn's system ID"),
  ]);
});

describe('HMAC-SHA (RFC 5310 section 3.3)', () => {
  /** The hello, signed step by step as the RFC says. */
  function signedHello(hash, preparedKey) {
    const size = createHash(hash).digest().length;
    const authentication = tlv(10, '03 0009', '878fe1f3'.repeat(size / 4));
    const pdu = join(
      '83140100 11010000 02 000000000001 001e',
      uint(2, 20 + authentication.length),
      '01',
      authentication,
    );
    return join(pdu.subarray(0, -size), createHmac(hash, preparedKey).update(pdu).digest());
  }

  test.each(['1', '224', '256', '384', '512'])('SHA-%s, with short and long keys', (bits) => {
    const [hash, long] = [`sha${bits}`, 'k'.repeat(bits > 256 ? 100 : 60)];
    for (const [secret, prepared] of [
      ['short', 'short'],
      [long, createHash(hash).update(long).digest()],
      [long, long],
    ]) {
      const net = network({
        keys: [
          { algorithm: 'md5', secret },
          { algorithm: `hmac-sha-${bits}`, id: 9, secret },
        ],
      });
      const [
        {
          bytes,
          authentication: { start, end },
        },
      ] = net.router(1).send(signedHello(hash, prepared));
      const unsigned = Buffer.from(bytes).fill('878fe1f3', start + 3, end, 'hex');
      expect(bytes.subarray(start + 3, end)).toEqual(createHmac(hash, prepared).update(unsigned).digest());
    }
  });
});

test('a forged hello cannot touch an adjacency, and new keys do not drop it', () => {
  const [old, next] = ['old', 'next'].map((secret) => ({ algorithm: 'md5', secret }));
  const net = network({ keys: [old] });
  net.router(1, { key: old }).comeUp();
  net.router(1).hello({ state: 'down' });
  net.listener.replaceKeys([{ interface: '0', keys: [old, next] }]);
  expect(net.status().neighbors).toMatchObject([{ state: 'up' }]);
  net.router(1, { key: next }).comeUp();
  net.wait(3);
  const hello = net.ports[0].sent.find(({ threeWay }) => threeWay);
  expect(hello.threeWay.state).toBe('up');
  expect(hello.bytes).toEqual(encodePdu(hello, { key: next }));
});

test('long lists are split over several TLVs', () => {
  const hello = {
    kind: 'lanHello',
    source: OUR_ID,
    levels: [1],
    level: 1,
    holdingSeconds: 9,
    priority: 0,
    lanId: `${OUR_ID}.01`,
    areas: [],
    protocols: [],
    addresses: [],
    topologies: [],
    neighbors: Array(MAX_NEIGHBORS).fill(OUR_MAC),
  };
  expect(decodePdu(encodePdu(hello))).toMatchObject(hello);
});

test('settings that YAML reads as numbers keep their digits', () => {
  const read = (text) => parseYaml(isisSchema, text, 'cairn.yaml');
  expect(
    read('- eth0\n- {interface: eth1, area: 49.0010, systemId: 000000000100, keys: [{algorithm: md5, secret: 0123}]}'),
  ).toEqual([
    'eth0',
    { interface: 'eth1', area: '49.0010', systemId: '000000000100', keys: [{ algorithm: 'md5', secret: '0123' }] },
  ]);
  expect(() => read('- {interface: eth1, area: 49.001}')).toThrow('expected an area address');
  expect(() => read('- {interface: eth1, keys: [{algorithm: hmac-sha-256, secret: a}]}')).toThrow('keys[0].id');
});

describe('RFC 8706 section 3.3.1: a router in graceful restart', () => {
  /** The Restart TLV with the RR bit, put at the end of a hello. */
  function restarting(hello) {
    const pdu = Buffer.concat([encodePdu(hello), Buffer.of(211, 1, 1)]);
    pdu.writeUInt16BE(pdu.length, 17);
    return pdu;
  }
  const fields = { source: systemId(1), levels: [2], holdingSeconds: 30, areas: ['49.0001'], protocols: [0xcc] };
  const rest = { addresses: ['10.9.1.1'], topologies: [] };

  test('hears nothing from Cairn until it stops asking for help', () => {
    const net = network({});
    const router = net.router(1);
    router.comeUp();
    router.send(
      restarting({ kind: 'pointToPointHello', ...fields, ...rest, threeWay: { state: 'initializing', circuitId: 7 } }),
    );
    net.wait(9);
    expect([net.ports[0].sent, net.status().problem]).toEqual([[], expect.stringContaining('graceful restart')]);
    expect(router.hello({ state: 'down', circuitId: 7 })).toMatchObject([{ threeWay: { state: 'initializing' } }]);
  });

  test('silences Cairn on the whole LAN', () => {
    const net = network({});
    net.router(2).lanHello();
    const lan = { level: 2, priority: 64, lanId: `${systemId(2)}.01`, neighbors: [] };
    net.router(1).send(restarting({ kind: 'lanHello', ...fields, ...rest, ...lan }));
    net.wait(9);
    expect(net.ports[0].sent).toEqual([]);
    expect(net.router(1).lanHello()).toMatchObject([{ kind: 'lanHello', neighbors: { length: 2 } }]);
  });
});
