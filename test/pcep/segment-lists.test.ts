// Delegation does no damage: what a head end's segment lists are booked on, when they are left alone, and what replaces them.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { scratchFile, until } from '../support/cairn.js';
import { connectPcc, corner, hopsOf, lspa, report, servePcep, square, STATEFUL, withSrv6 } from '../support/pcc.js';

const [R1, R4, ADDRESS] = [corner(1), corner(4), '127.0.2.1'];
const MODERN = { ...STATEFUL, setupTypes: [0, 1, 3], sr: { msd: 8, algorithm: true }, srv6: { algorithm: true } };

// Both ways cost the same. Algorithm 128 minimises delay, and so goes by R3; 129 has SIDs and no definition.
const network = withSrv6(square([ADDRESS], [10, 10, 10, 10]));
for (const { id, segmentRouting } of network.nodes) {
  const sid = (algorithm, base) => ({ prefix: `${id}/32`, index: base + Number(id.at(-1)), node: true, algorithm });
  segmentRouting.prefixSids.push(sid(128, 100), sid(129, 200));
  segmentRouting.algorithms = [0, 128, 129];
  segmentRouting.definitions = [{ algorithm: 128, metricType: 'delay', priority: 1 }];
}
for (const link of network.links)
  link.applicationAttributes = [{ applications: ['flex-algo'], minDelayUs: link.delayUs }];

let cairn, pcc;
const lsps = async () => (await cairn.get('/v1/lsps')).items;
const metric = (type, value = 0) => ({ kind: 'metric', type, value, bound: value > 0 });
const ero = (sids) => ({
  kind: 'ero',
  hops: sids.map((sid) =>
    typeof sid === 'number' ? { kind: 'segment', label: sid } : { kind: 'srv6', sid, behavior: 0xffff },
  ),
});

const STANDS_BY = 0;

/** Each list is SIDs, after its weight where there are several. */
function policy(
  lists,
  attributes = [],
  { isSrv6 = typeof lists[0].at(-1) === 'string', plspId = 1, name = 'own', ...fields } = {},
) {
  const ends = isSrv6 ? { from: '2001:db8::1', to: '2001:db8::4' } : { from: R1, to: R4 };
  const [srp, lsp] = report(plspId, name, [], { delegated: true, ...ends, ...fields });
  const eros =
    lists.length === 1
      ? [ero(lists[0])]
      : lists.flatMap(([weight, ...sids], pathId) => [
          { kind: 'pathAttributes', pathId, weight, backup: weight === STANDS_BY },
          ero(sids),
        ]);
  return [{ ...srp, setupType: isSrv6 ? 3 : 1 }, lsp, ...eros, ...attributes];
}

async function headEnd(objects, open = MODERN) {
  pcc = await connectPcc(cairn.port, open, { address: ADDRESS });
  if (objects) pcc.send('report', objects);
  pcc.endSync();
  return objects && until(async () => (await lsps())[0]);
}

/** Requests are answered in turn, so by this reply Cairn has had its chance to send something else. */
async function expectSilence() {
  await sleep(100);
  expect((await pcc.ask(R1, R4)).type).toBe('reply');
}

beforeAll(async () => {
  cairn = await servePcep(['--load', scratchFile('square.json', JSON.stringify(network))], {
    pcep: { stateTimeoutSeconds: 0 },
  });
});

afterEach(async () => {
  pcc.socket.destroy();
  await until(async () =>
    (await cairn.get('/v1/sources')).items.every(({ name, state }) => name !== ADDRESS || state !== 'ready'),
  );
  await cairn.call('DELETE', '/v1/lsps/gold');
  await until(async () => (await lsps()).length === 0);
});

const BY_R2 = { 'R1-R2': 1, 'R2-R4': 1 };
const BY_R3 = { 'R1-R3': 1, 'R3-R4': 1 };
const BOTH = { 'R1-R2': 0.5, 'R2-R4': 0.5, 'R1-R3': 0.5, 'R3-R4': 0.5 };
const THREE_TO_ONE = [
  [3, 16002, 16004],
  [1, 16003, 16004],
];

describe('a delegated policy', () => {
  test.each([
    ['spreads over equal-cost routes', policy([[16004]]), BOTH],
    ['needs both ways for its bandwidth', policy([[16004]], [{ kind: 'bandwidth', bandwidth: 1.6e9 }]), BOTH],
    ['has more segments than it needs', policy([[16001, 16002, 24024]], [metric(1)]), BY_R2],
    ['has protected adjacency SIDs that it did not ask for', policy([[25013, 25034]]), BY_R3],
    [
      'has the SID of the algorithm that it asks for',
      policy([[16104]], [lspa({ algorithm: { number: 128, strict: true } })]),
      BY_R3,
    ],
    ['has the SID of an algorithm that it does not ask for', policy([[16104]], [metric(1)]), BY_R3],
    ['has two weighted lists', policy(THREE_TO_ONE), { 'R1-R2': 0.75, 'R2-R4': 0.75, 'R1-R3': 0.25, 'R3-R4': 0.25 }],
    ['has an SRv6 SID', policy([['fcbb:bb00:4::']]), BOTH],
    ['has SRv6 SIDs in one container', policy([['fcbb:bb00:3:4::']]), BY_R3],
    ['has an End.X SID', policy([['fcbb:bb00:2:e001::']]), BY_R2],
  ])('that %s is left alone, and booked by its shares', async (_, objects, shares) => {
    const { state, paths } = await headEnd(objects);
    expect([state, paths[0].shares]).toEqual(['up', shares]);
    await expectSilence();
  });

  test.each([
    ['one branch is too slow', policy([[16004]], [metric(12, 5000)]), [16003, 16004]],
    ['one of its lists is too slow', policy(THREE_TO_ONE.toReversed(), [metric(12, 5000)]), [16003, 16004]],
    ['its list ends short', policy([[16003]]), [16004]],
    ['it has no list', policy([[]]), [16004]],
    [
      'it must have protected SIDs',
      policy([[24013, 24034]], [lspa({ localProtection: true, enforced: true })]),
      [16004],
    ],
    ['it must have none', policy([[16004]], [lspa({ enforced: true }), metric(12)]), [24013, 24034]],
    ['it asks for another algorithm', policy([[16004]], [lspa({ algorithm: { number: 128 } })]), [16104]],
    [
      'it only wishes for an algorithm that nobody defines',
      policy([[]], [lspa({ algorithm: { number: 130 } })]),
      [16004],
    ],
    ['it insists on that one', policy([[16004]], [lspa({ algorithm: { number: 130, strict: true } })]), []],
    ['its SRv6 SID is too slow', policy([['fcbb:bb00:4::']], [metric(12, 5000)]), ['fcbb:bb00:3:e001::']],
  ])('gets an update where %s', async (_, objects, sids) => {
    await headEnd(objects);
    expect(hopsOf(await pcc.next())).toEqual(sids);
  });

  test('keeps the algorithm of its SIDs where its head end cannot ask for one', async () => {
    await headEnd(policy([[16103]]), STATEFUL);
    const { ero: sent } = await pcc.next();
    expect(sent.hops).toEqual([{ kind: 'segment', label: 16104 }]);
  });

  test('is not moved to algorithm 0 from one whose definition Cairn lacks', async () => {
    expect((await headEnd(policy([[16204]]), STATEFUL)).reason.message).toContain('algorithm 129');
    await expectSilence();
  });
});

test('a policy that is not delegated takes bandwidth on every list', async () => {
  await headEnd(policy(THREE_TO_ONE, [lspa(), { kind: 'bandwidth', bandwidth: 8e8 }], { delegated: false }));
  const free = async (via) =>
    (await cairn.post('/v1/paths', { from: R1, to: R4, via: [via] })).paths[0].metrics.bandwidth;
  expect([await free('R2'), await free('R3')]).toEqual([4e8, 8e8]);
});

const own = async () => (await lsps()).find(({ name }) => name.endsWith('/own'));
const booked = async () =>
  Object.fromEntries(
    (await cairn.get('/v1/links')).items.flatMap(({ id, bookedBandwidth }) =>
      bookedBandwidth ? [[id, bookedBandwidth]] : [],
    ),
  );
const NEEDS = [lspa(), { kind: 'bandwidth', bandwidth: 8e8 }];

test('a simulation spreads a demand over every list, and over those that a failure leaves', async () => {
  await headEnd(
    policy(
      [
        [3, 24012, 24024],
        [1, 16003, 16004],
      ],
      [],
      { delegated: false },
    ),
  );
  const loads = async (changes) => {
    const demands = [{ from: R1, to: R4, bandwidth: 8e8 }];
    const { id } = await cairn.post('/v1/simulations', { routing: 'igp', demands, changes });
    const { links } = await until(async () => (await cairn.get(`/v1/simulations/${id}`)).result);
    return Object.fromEntries(links.flatMap(({ id, afterPercent }) => (afterPercent ? [[id, afterPercent]] : [])));
  };
  expect(await loads()).toEqual({ 'R1-R2': 60, 'R2-R4': 60, 'R1-R3': 20, 'R3-R4': 20 });
  expect(await loads({ fail: { links: ['R2-R4'] } })).toEqual({ 'R1-R3': 80, 'R3-R4': 80 });
});

describe.each([true, false])('with the delegation %s', (delegated) => {
  test('a backup list is booked for all the traffic, whatever its delay', async () => {
    const lists = [
      [STANDS_BY, 16002, 16004],
      [1, 16003, 16004],
    ];
    const { paths, router } = await headEnd(policy(lists, [...NEEDS, metric(12, 5000)], { delegated }));
    expect(paths).toMatchObject([{ shares: BY_R3 }, { shares: BY_R2, isBackup: true }]);
    expect(router.links).toEqual(Object.keys(BY_R3));
    expect(await booked()).toEqual({ 'R1-R2': 8e8, 'R2-R4': 8e8, 'R1-R3': 8e8, 'R3-R4': 8e8 });
    await expectSilence();
  });

  test.each([
    [
      'label',
      15100,
      [[16002, 16004]],
      [
        [3, 16003, 16004],
        [1, 16002, 16004],
      ],
    ],
    [
      'SRv6 SID',
      'fcbb:bb00:1:f000::',
      [['fcbb:bb00:2:4::']],
      [
        [3, 'fcbb:bb00:3:4::'],
        [1, 'fcbb:bb00:2:4::'],
      ],
    ],
  ])('a list follows the policy behind its binding %s', async (_, sid, first, second) => {
    const inner = (lists) => policy(lists, [], { plspId: 2, name: 'inner', delegated: false, bindings: [{ sid }] });
    await headEnd([...policy([[sid]], NEEDS, { delegated }), ...inner(first)]);
    await expect.poll(booked, { timeout: 30_000 }).toEqual({ 'R1-R2': 8e8, 'R2-R4': 8e8 });
    pcc.send('report', inner(second));
    await expect.poll(booked, { timeout: 30_000 }).toEqual({ 'R1-R2': 2e8, 'R2-R4': 2e8, 'R1-R3': 6e8, 'R3-R4': 6e8 });
    await expectSilence();
  });
});

test('a binding label counts only at its own router, and policies that steer into each other lead nowhere', async () => {
  const bound = (plspId, name, sid, list) =>
    policy([list], NEEDS, { plspId, name, delegated: false, bindings: [{ sid }] });
  await headEnd([
    ...bound(1, 'a', 15001, [15002]),
    ...bound(2, 'b', 15002, [15001]),
    ...bound(3, 'c', 15003, [16003, 16004]),
    ...bound(4, 'own', 15004, [16002, 15003]),
  ]);
  await until(own);
  await expectSilence();
  expect(await booked()).toEqual({ 'R1-R3': 8e8, 'R3-R4': 8e8 });
});

describe('a path request', () => {
  const ask = (objects, setupType = 1) => pcc.ask(R1, R4, objects, { setupType });

  test('gets a segment that spreads, in the algorithm and the data plane that it names', async () => {
    await headEnd();
    expect(hopsOf(await ask([]))).toEqual([16004]);
    const flexible = await ask([lspa({ algorithm: { number: 128, strict: true } }), metric(22)]);
    expect(flexible.ero.hops).toMatchObject([{ label: 16104, algorithm: 128 }]);
    expect((await ask([], 3)).ero.hops).toMatchObject([
      { sid: 'fcbb:bb00:4::', behavior: 43, structure: [32, 16, 0, 80] },
    ]);
  });

  test('is told which algorithm cannot be had (RFC 9933 section 5.2)', async () => {
    await headEnd();
    expect(await ask([lspa({ algorithm: { number: 130, strict: true } })])).toMatchObject({
      noPath: {},
      lspa: { algorithm: { number: 130 } },
    });
    expect((await ask([lspa({ algorithm: { number: 5 } })])).error).toMatchObject({ type: 19, value: 34 });
  });
});

describe('a policy that is created over REST', () => {
  const create = (fields) =>
    cairn.post('/v1/lsps', { name: 'gold', from: R1, to: R4, install: true, color: 9, timeoutMs: 60_000, ...fields });

  test('tells the head end its algorithm and protection', async () => {
    await headEnd();
    await create({ algorithm: 128, sidProtection: 'required' });
    expect((await pcc.next()).lspa).toMatchObject({
      localProtection: true,
      enforced: true,
      algorithm: { number: 128, strict: true },
    });
  });

  test.each([
    [undefined, ['fcbb:bb00:3::', 'fcbb:bb00:4::']],
    [1, ['fcbb:bb00:3:4::']],
  ])('over SRv6, for a depth of %s, has IPv6 ends and the SIDs %j', async (msd, sids) => {
    await headEnd(undefined, { ...MODERN, srv6: { msd } });
    await create({ setup: 'srv6', objective: 'delay', sidProtection: 'required', bindingSid: 'fcbb:bb00:1:f000::' });
    const initiate = await pcc.next();
    expect([initiate.srp.setupType, initiate.endPoints.destination, hopsOf(initiate)]).toEqual([
      3,
      '2001:db8::4',
      sids,
    ]);
    expect(initiate.lsp.bindings).toEqual([{ sid: 'fcbb:bb00:1:f000::' }]);
  });
});
