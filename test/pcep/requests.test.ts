// A scripted client asks the built command for paths on the six network. Expected paths are worked out from its metrics.
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { MAX_PENDING_REQUESTS } from '../../src/pcep/requests/queue.js';
import { topologyFeeder } from '../support/bgp-ls.js';
import { scratchFile, until } from '../support/cairn.js';
import { connectPcc, hopsOf, host, lspa, router, servePcep, sixWithSegments, STATEFUL } from '../support/pcc.js';
import { snapshotOf } from '../support/topology.js';

const [R1, R6] = [router(1), router(6)];
const BY_R2 = ['10.0.1.2', '10.0.3.6'];
const BY_R2_ON_L2 = ['10.0.2.2', '10.0.3.6'];
const BY_R4 = ['10.0.4.3', '10.0.5.4', '10.0.6.6'];
const BY_R5 = ['10.0.4.3', '10.0.5.5', '10.0.7.6'];

const bandwidth = (bits) => ({ kind: 'bandwidth', bandwidth: bits });
const metric = (type, fields) => ({ kind: 'metric', type, value: 0, ...fields });
const bound = (type, value) => metric(type, { bound: true, value });
const xro = (...hops) => ({ kind: 'xro', hops });
const unknown = (objectClass, fields) => ({
  kind: 'unreadable',
  objectClass,
  objectType: 1,
  hex: '00000000',
  ...fields,
});
const codeOf = ({ error }) => error && `${error.type}/${error.value}`;

let cairn, pcc;
beforeAll(async () => {
  cairn = await servePcep(['--load', scratchFile('six.json', JSON.stringify(sixWithSegments()))]);
  pcc = await connectPcc(cairn.port, { setupTypes: [0, 1], sr: { msd: 8 } });
});

describe('a request', () => {
  test.each([
    ['nothing', [], BY_R2],
    ['bandwidth, at priority 0 without an LSPA', [bandwidth(5e8)], BY_R2],
    ['bandwidth at priority 7', [lspa(), bandwidth(5e8)], BY_R2_ON_L2],
    ['exclude-any', [lspa({ excludeAny: 1 })], BY_R5],
    ['exclude-any with bit 31', [lspa({ excludeAny: 0x80000001 })], BY_R4],
    ['include-any', [lspa({ includeAny: 2 })], BY_R2_ON_L2],
    ['include-all', [lspa({ includeAll: 4 })], BY_R5],
    ['least delay', [metric(12)], BY_R4],
    ['a delay bound', [bound(12, 4500)], BY_R5],
    ['two delay bounds, of which the first counts', [bound(12, 4499), bound(12, 99999)], BY_R4],
    ['a jitter bound', [bound(13, 150)], BY_R2_ON_L2],
    ['a hop bound and least delay', [metric(12), bound(3, 2)], BY_R2_ON_L2],
    ['a utilisation limit', [{ kind: 'utilization', type: 1, percent: 30 }], BY_R2_ON_L2],
    ['the widest path', [{ kind: 'objectiveFunction', code: 3 }, bound(3, 2)], BY_R2_ON_L2],
    ['an IRO', [{ kind: 'iro', hops: [host(router(3)), host(router(4)), host(R6)] }], BY_R4],
    ['an excluded interface', [xro(host('10.0.1.2'))], BY_R2_ON_L2],
    ['an excluded subnet', [xro(host('10.0.0.0', { prefixLength: 22 }))], BY_R5],
    ['an excluded node', [xro(host('10.0.8.2', { attribute: 1 }))], BY_R5],
    ['an excluded SRLG', [xro({ kind: 'srlg', srlg: 12 })], BY_R5],
    ["an interface's SRLGs excluded", [xro(host('10.0.1.1', { attribute: 2 }))], BY_R5],
    ['a wish to exclude', [xro(host(router(2), { attribute: 1, loose: true }))], BY_R5],
    ['a wish that cannot be met', [xro(host('10.0.4.1'), { kind: 'srlg', srlg: 12, loose: true })], BY_R2],
    ['an optional object that we do not know', [unknown(99, { mandatory: false })], BY_R2],
  ])('with %s', async (_, objects, hops) => {
    expect(hopsOf(await pcc.ask(R1, R6, objects))).toEqual(hops);
  });

  test('gets the metrics and the objective function that it asks for', async () => {
    const reply = await pcc.ask(R1, R6, [metric(2, { computed: true }), { ...bound(12, 2e4), computed: true }], {
      supplyObjective: true,
    });
    expect(reply.objects.slice(2)).toMatchObject([{ code: 1 }, { type: 2, value: 20 }, { type: 12, value: 17_000 }]);
  });

  test('books nothing', async () => {
    for (const time of [1, 2]) expect(hopsOf(await pcc.ask(R1, R6, [bandwidth(9e8)])), `time ${time}`).toEqual(BY_R2);
    expect((await cairn.get('/v1/lsps')).items).toEqual([]);
  });

  test('to reoptimise may use the bandwidth that its LSP holds', async () => {
    const objects = [lspa(), bandwidth(3e8), { kind: 'rro', hops: BY_R2.map((address) => host(address)) }];
    expect(hopsOf(await pcc.ask(R1, R6, objects))).toEqual(BY_R2_ON_L2);
    expect(hopsOf(await pcc.ask(R1, R6, objects, { reoptimization: true }))).toEqual(BY_R2);
  });

  test('with no path learns why, and what would fit', async () => {
    expect((await pcc.ask('192.0.2.1', R6)).noPath.reasons).toEqual({ unknownSource: true });
    expect((await pcc.ask(R1, '192.0.2.1')).noPath.reasons).toEqual({ unknownDestination: true });
    expect(await pcc.ask(R1, R6, [bandwidth(2e10)])).toMatchObject({
      noPath: { listsConstraints: true },
      bandwidth: { bandwidth: 1e10 },
    });
    expect(await pcc.ask(R1, R6, [bound(12, 10)])).toMatchObject({
      noPath: { listsConstraints: true },
      metric: { type: 12, value: 3000 },
    });
    expect((await pcc.ask(R1, R6, [{ kind: 'iro', hops: [host('192.0.2.1')] }])).noPath).toBeDefined();
  });

  test.each([
    ['an unknown class', [unknown(99)], {}, '3/1'],
    ['an unknown type', [unknown(5, { objectType: 9 })], {}, '3/2'],
    ['load balancing', [unknown(14)], {}, '4/1'],
    ['an unknown metric', [bound(99, 1)], {}, '4/4'],
    ['an unknown objective function', [{ kind: 'objectiveFunction', code: 2 }], {}, '4/4'],
    ['an excluded AS', [xro({ kind: 'unknown', type: 32, hex: 'fde8' })], {}, '4/4'],
    ['reserved-bandwidth utilisation', [{ kind: 'utilization', type: 2, percent: 50 }], {}, '4/5'],
    ['a reoptimisation without its RRO', [bandwidth(1e6)], { reoptimization: true }, '6/2'],
    ['the id 0', [], { requestId: 0 }, '8/0'],
    ['an RP without the P flag', [], { mandatory: false }, '10/1'],
    ["an MSD beyond the session's", [bound(11, 9)], { setupType: 1 }, '10/9'],
    ['a bandwidth of NaN', [bandwidth(NaN)], {}, '10/11'],
    ['too many prefixes', [xro(...Array(9).fill(host('10.0.0.0', { prefixLength: 8 })))], {}, '4/4'],
    [
      'too many waypoints',
      [{ kind: 'iro', hops: Array.from({ length: 33 }, (_, at) => host(`192.0.2.${at}`)) }],
      {},
      '4/4',
    ],
    ['too many hops', [xro(...Array(600).fill(host('10.0.1.2')))], {}, '4/4'],
  ])('with %s gets its error, and the session goes on', async (_, objects, rp, code) => {
    const answer = await pcc.ask(R1, R6, objects, rp);
    expect([codeOf(answer), answer.rp.kind]).toEqual([code, 'rp']);
    expect(hopsOf(await pcc.ask(R1, R6))).toEqual(BY_R2);
  });

  test('that lacks RP or END-POINTS gets its error', async () => {
    const [rp, endPoints] = pcc.request(R1, R6);
    pcc.send('request', endPoints);
    pcc.send('request', rp);
    expect([codeOf(await pcc.next()), codeOf(await pcc.next())]).toEqual(['6/1', '6/3']);
  });
});

describe('segment routing', () => {
  const SR = { setupType: 1 };

  test('gives labels, each with its node or adjacency', async () => {
    const reply = await pcc.ask(R1, R6, [], SR);
    expect([reply.rp.setupType, reply.ero.hops]).toMatchObject([
      1,
      [{ label: 15001, nai: { local: '10.0.1.1', remote: '10.0.1.2' } }, { label: expect.toBeOneOf([16006, 15003]) }],
    ]);
  });

  test("stays within the client's MSD, or the request's", async () => {
    const shallow = await connectPcc(cairn.port, { earlySr: { msd: 1 } });
    expect(hopsOf(await shallow.ask(R1, R6, [], SR))).toEqual([16006]);
    // The IGP's own way to r6 is too slow, so one label will not do.
    const quick = bound(12, 3000);
    expect(hopsOf(await pcc.ask(R1, R6, [quick], SR))).toHaveLength(2);
    expect((await shallow.ask(R1, R6, [quick], SR)).noPath).toBeDefined();
    expect((await pcc.ask(R1, R6, [quick, bound(11, 1)], SR)).noPath).toBeDefined();
  });
});

describe('SVEC', () => {
  async function together(diversity, ...requests) {
    const svec = { kind: 'svec', mandatory: true, diversity, requestIds: requests.map(([rp]) => rp.requestId) };
    pcc.send('request', svec, requests[0]);
    for (const request of requests.slice(1)) pcc.send('request', request);
    const answers = [];
    while (answers.length < requests.length) answers.push(await pcc.next());
    return answers.map((answer) => hopsOf(answer) ?? codeOf(answer) ?? 'no path');
  }
  const toR2 = (objects) => pcc.request(R1, router(2), objects);
  const ROUND_ABOUT = ['10.0.4.3', '10.0.5.4', '10.0.8.2'];

  test('gives link-, node- and SRLG-diverse pairs, over several messages', async () => {
    expect(await together({ link: true }, toR2(), toR2())).toEqual([['10.0.1.2'], ['10.0.2.2']]);
    expect(await together({ srlg: true }, toR2(), toR2())).toEqual([['10.0.1.2'], ROUND_ABOUT]);
    expect(await together({ node: true, srlg: true }, pcc.request(R1, R6), pcc.request(R1, R6))).toEqual([
      BY_R2,
      BY_R5,
    ]);
  });

  test('keeps the constraints of each, and takes more than two', async () => {
    expect(await together({ link: true }, toR2(), toR2([lspa({ includeAny: 1 })]))).toEqual([
      ['10.0.2.2'],
      ['10.0.1.2'],
    ]);
    expect(await together({ link: true }, toR2(), toR2(), toR2())).toEqual([['10.0.1.2'], ['10.0.2.2'], ROUND_ABOUT]);
  });

  test('never weakens diversity', async () => {
    expect(await together({ srlg: true }, toR2(), toR2(), toR2())).toEqual(['no path', 'no path', 'no path']);
  });

  test('without diversity gives no bandwidth twice', async () => {
    expect(await together({}, toR2([bandwidth(6e8)]), toR2([bandwidth(6e8)]))).toEqual([['10.0.1.2'], ['10.0.2.2']]);
  });

  test('of more than 64 requests is refused', async () => {
    const answers = await together({}, ...Array.from({ length: 65 }, () => toR2()));
    expect(new Set(answers)).toEqual(new Set(['2/0']));
  });

  test('is cancelled whole when one request is refused', async () => {
    expect(await together({ link: true }, toR2(), toR2([unknown(99)]))).toEqual(['3/1', '7/0']);
    expect(await together({ link: true }, toR2([unknown(99)]), toR2())).toEqual(['3/1', '7/0']);
  });
});

test('a second session from one address is refused, and the first goes on', async () => {
  const second = await connectPcc(cairn.port, STATEFUL, { address: pcc.address, isRefused: true });
  expect(codeOf(await second.next())).toBe('9/1');
  await second.closed;
  expect(hopsOf(await pcc.ask(R1, R6))).toEqual(BY_R2);
});

test('a session is a source, with counters in /metrics', async () => {
  const client = await connectPcc(cairn.port);
  await client.ask(R1, R6);
  const source = async () => (await cairn.get('/v1/sources')).items.find(({ id }) => id === `pcep:${client.address}`);
  expect(await source()).toMatchObject({ state: 'ready', neighbors: [{ state: 'up' }], counters: { pathReplies: 1 } });
  expect(await cairn.get('/metrics')).toContain(`{source="pcep:${client.address}",counter="requests"} 1`);
  client.socket.destroy();
  await until(async () => (await source()).state === 'down');
  expect((await cairn.call('GET', '/readyz')).status).toBe(200);
});

test('replies wait for the database, and requests past the limit are turned away meanwhile', async () => {
  const feeder = await topologyFeeder();
  const client = await connectPcc((await servePcep([], { bgpLs: feeder.bgpLs })).port);
  const requests = Array.from({ length: MAX_PENDING_REQUESTS + 1 }, () => client.request(R1, R6));
  for (const request of requests) client.send('request', request);
  expect(await client.next()).toMatchObject({
    notification: { type: 2, value: 1 },
    rp: { requestId: requests.length },
  });
  for (const [rp] of requests.slice(1)) client.send('notification', rp, { kind: 'notification', type: 1, value: 1 });
  await sleep(200);
  expect(client.inbox.filter(({ type }) => type === 'reply')).toEqual([]);

  feeder.set(snapshotOf(sixWithSegments()));
  const answers = [await client.next(), await client.next()];
  expect(answers.find(({ type }) => type === 'notification').notification).toMatchObject({ type: 2, value: 2 });
  expect(hopsOf(answers.find(({ type }) => type === 'reply'))).toEqual(BY_R2);
});
