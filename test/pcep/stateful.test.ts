// A scripted head end reports, delegates and takes LSPs, while the test changes the network under the built command.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { topologyFeeder } from '../support/bgp-ls.js';
import { until } from '../support/cairn.js';
import {
  connectPcc,
  hopsOf,
  host,
  lspa,
  report,
  router,
  servePcep,
  sixWithSegments,
  STATEFUL,
} from '../support/pcc.js';
import { snapshotOf } from '../support/topology.js';

const [R1, R2, R6] = [router(1), router(2), router(6)];
const BY_R2 = ['10.0.1.2', '10.0.3.6'];
const BY_R2_ON_L2 = ['10.0.2.2', '10.0.3.6'];
const BY_R5 = ['10.0.4.3', '10.0.5.5', '10.0.7.6'];
const ADDRESS = '127.0.2.1';

const document = sixWithSegments();
document.nodes[0].addresses = [ADDRESS];
const six = snapshotOf(document);
const without = (...links) =>
  six.with({ removedLinks: [...six.links].map(({ id }) => id).filter((id) => links.includes(id.slice(0, 2))) });

let cairn, feeder;
const clients = [];
const lsps = async () => (await cairn.get('/v1/lsps')).items;
const lspNamed = async (name) => (await lsps()).find((lsp) => lsp.name.endsWith(name));
const widest = async () =>
  (await cairn.post('/v1/paths', { from: R1, to: R2, affinity: { includeAny: [0] }, objective: 'bandwidth' })).paths[0]
    .metrics.bandwidth;

async function setTopology(snapshot) {
  feeder.set(snapshot);
  await until(async () => (await cairn.get('/v1/topology')).links.length === snapshot.links.size);
}

async function headEnd(reports = [], open = STATEFUL, address = ADDRESS) {
  const pcc = await connectPcc(cairn.port, open, { address });
  for (const objects of reports)
    pcc.send(
      'report',
      objects.map((object) => (object.kind === 'lsp' ? { ...object, sync: true } : object)),
    );
  pcc.endSync();
  clients.push(pcc);
  return pcc;
}

async function disconnect(pcc) {
  pcc.socket.destroy();
  await until(
    async () => (await cairn.get('/v1/sources')).items.find(({ name }) => name === pcc.address)?.state !== 'ready',
  );
}

const needing = (bandwidth) => [lspa(), { kind: 'bandwidth', bandwidth }];

/** Requests are answered in turn, so by this reply Cairn has had its chance to send something else. */
async function expectSilence(pcc) {
  await sleep(150);
  expect((await pcc.ask(R1, R6)).type).toBe('reply');
}

beforeAll(async () => {
  feeder = await topologyFeeder();
  cairn = await servePcep([], { bgpLs: feeder.bgpLs, pcep: { stateTimeoutSeconds: 2 } });
  await setTopology(six);
});

afterEach(async () => {
  for (const pcc of clients.splice(0).reverse()) await disconnect(pcc);
  for (const { id, origin } of await lsps()) if (origin === 'api') await cairn.call('DELETE', `/v1/lsps/${id}`);
  await headEnd();
  await until(async () => (await lsps()).length === 0);
  await disconnect(clients.pop());
  await setTopology(six);
});

describe('a reported LSP', () => {
  test('is listed and booked until the router removes it', async () => {
    const pcc = await headEnd([report(1, 'blue', [15001, 16006], { attributes: needing(1.5e8) })]);
    const lsp = await until(() => lspNamed('blue'));
    expect(lsp).toMatchObject({
      router: { client: ADDRESS, plspId: 1, state: 'up' },
      paths: [{ nodes: [R1, R2, R6] }],
    });
    expect(await widest()).toBe(5e7);
    pcc.send('report', report(1, undefined, [16006], { remove: true }));
    await until(async () => (await lsps()).length === 0);
    expect(await widest()).toBe(2e8);
  });

  test('is never updated unless it is delegated', async () => {
    const pcc = await headEnd([report(1, 'blue', BY_R2)]);
    await until(() => lspNamed('blue'));
    await setTopology(without('l1'));
    await expectSilence(pcc);
  });

  test('outlives the old path of a make-before-break', async () => {
    const pcc = await headEnd([report(1, 'blue', BY_R2)]);
    pcc.send(
      'report',
      report(1, 'blue', BY_R5, { lspId: 2 }),
      report(1, 'blue', BY_R2, { remove: true }),
      report(2, 'red', BY_R2),
    );
    await until(() => lspNamed('red'));
    expect((await lspNamed('blue')).paths[0].nodes).toContain(router(5));
  });

  test.each([
    [
      'the old path is reported once more',
      [
        [1, 2],
        [2, 2],
        [1, 1],
        [1, 0, true],
      ],
    ],
    [
      'the old path goes before the new one is up',
      [
        [1, 1],
        [2, 4],
        [1, 0, true],
      ],
    ],
  ])('outlives a make-before-break in which %s', async (_, steps) => {
    const reports = steps.map(([lspId, operational, remove]) =>
      report(1, 'blue', lspId === 1 ? BY_R2 : BY_R5, { lspId, operational, remove }),
    );
    await headEnd([...reports, report(2, 'red', BY_R2)]);
    await until(() => lspNamed('red'));
    expect((await lspNamed('blue')).paths[0].nodes).toContain(router(5));
  });

  test.each([
    ['both ends of a link', ['10.0.2.2', '10.0.3.2', '10.0.3.6', R6]],
    ['each router before its interface', [R2, '10.0.2.2', R6, '10.0.3.6']],
  ])('is traced from hops that name %s', async (_, hops) => {
    await headEnd([report(1, 'blue', hops)]);
    expect((await until(() => lspNamed('blue'))).paths[0].ero.map(({ address }) => address)).toEqual(BY_R2_ON_L2);
  });

  test('keeps its constraints through reports that do not repeat them', async () => {
    const wishes = [lspa({ excludeAny: 4 }), { kind: 'bandwidth', bandwidth: 1e8 }];
    const actual = [
      { kind: 'bandwidth', bandwidth: 5e7 },
      { kind: 'rro', hops: BY_R2.map((hop) => host(hop)) },
    ];
    await headEnd([report(1, 'blue', BY_R2, { attributes: wishes }), report(1, 'blue', BY_R2, { attributes: actual })]);
    await expect
      .poll(() => lspNamed('blue'))
      .toMatchObject({ bandwidth: 5e7, priority: 7, request: { affinity: { excludeAny: [2] } } });
  });

  test('stays while its router is away, and goes at the next synchronisation or after the timeout', async () => {
    await disconnect(
      await headEnd([report(1, 'blue', BY_R2), report(2, 'red', BY_R2)]).then(
        async (pcc) => (await until(() => lspNamed('red')), pcc),
      ),
    );
    await until(async () => (await lspNamed('blue')).router.connected === false);
    const pcc = await headEnd([report(7, 'red', BY_R2)]);
    await until(async () => (await lsps()).map(({ router }) => router.plspId).join() === '7');
    await disconnect(pcc);
    await until(async () => (await lsps()).length === 0);
  });

  test.each([
    ['no LSP object', [{ kind: 'ero', hops: [] }], '6/8'],
    ['no ERO', report(5, 'bad', BY_R2).slice(0, 2), '6/9'],
    ['no name', report(5, undefined, BY_R2), '10/8'],
    ['too long a name', report(5, 'n'.repeat(129), BY_R2), '20/1'],
    ['no identifiers', report(5, 'bad', BY_R2, { identifiers: undefined }), '6/11'],
    ['a bandwidth of NaN', report(5, 'bad', BY_R2, { attributes: needing(NaN) }), '10/11'],
  ])('with %s is refused, and the session goes on', async (_, objects, code) => {
    const pcc = await headEnd();
    pcc.send('report', objects);
    const { error } = await pcc.next();
    expect(`${error.type}/${error.value}`).toBe(code);
    pcc.send('report', report(6, 'good', BY_R2));
    await until(() => lspNamed('good'));
  });
});

describe('a delegated LSP', () => {
  test('keeps a good path, gets a new one after a failure, an empty one when none is left, and a path again', async () => {
    const attributes = needing(1e8);
    const pcc = await headEnd([report(1, 'blue', BY_R2, { delegated: true, attributes })]);
    await until(() => lspNamed('blue'));
    await expectSilence(pcc);

    await setTopology(without('l1'));
    const update = await pcc.next();
    expect([update.type, update.lsp.plspId, update.lsp.delegated, update.bandwidth.bandwidth]).toEqual([
      'update',
      1,
      true,
      1e8,
    ]);
    expect(hopsOf(update)).toEqual(BY_R2_ON_L2);
    pcc.send(
      'report',
      report(1, 'blue', BY_R2_ON_L2, { delegated: true, attributes, srpId: update.srp.srpId, lspId: 2 }),
    );
    await expectSilence(pcc);

    await setTopology(without('l3', 'l6', 'l7'));
    expect(hopsOf(await pcc.next())).toEqual([]);
    await setTopology(without('l3'));
    expect(hopsOf(await pcc.next())).toEqual(BY_R5);
  });

  test('with no path yet is given one', async () => {
    const pcc = await headEnd([report(1, 'blue', [], { delegated: true, operational: 0, attributes: needing(5e8) })]);
    expect(hopsOf(await pcc.next())).toEqual(BY_R2_ON_L2);
  });

  test('shows an update that the router refused, which is not sent over and over', async () => {
    const pcc = await headEnd([report(1, 'blue', [], { delegated: true, operational: 0 })]);
    pcc.send('error', (await pcc.next()).srp, { kind: 'error', type: 24, value: 3 });
    await until(async () => (await lspNamed('blue')).router.error?.includes('signaling error'));
    await expectSilence(pcc);
  });

  test('is given more bandwidth where there is room, and is not signalled until it has that', async () => {
    const wanting = (bandwidth) => {
      const actual = [
        { kind: 'bandwidth', bandwidth: 1e8 },
        { kind: 'rro', hops: BY_R2.map((hop) => host(hop)) },
      ];
      return report(1, 'blue', BY_R2, { delegated: true, attributes: [...actual, ...needing(bandwidth)] });
    };
    const pcc = await headEnd([wanting(1e12)]);
    expect(await until(() => lspNamed('blue'))).toMatchObject({ state: 'up', bandwidth: 1e8, signaled: true });
    await expectSilence(pcc);
    pcc.send('report', wanting(5e9));
    const update = await pcc.next();
    expect([hopsOf(update), update.bandwidth.bandwidth / 5e9]).toEqual([BY_R2_ON_L2, expect.closeTo(1)]);
    expect((await lspNamed('blue')).signaled).toBe(false);
  });

  test('shows the error code of a report', async () => {
    const pcc = await headEnd([report(1, 'blue', [], { delegated: true, operational: 0 })]);
    const { srpId } = (await pcc.next()).srp;
    pcc.send('report', report(1, 'blue', BY_R2, { delegated: true, operational: 0, errorCode: 8, srpId }));
    await until(async () => (await lspNamed('blue')).router.error?.includes('error code 8'));
    await expectSilence(pcc);
  });

  test('with a constraint that we cannot keep is handed back', async () => {
    const attributes = [{ kind: 'objectiveFunction', code: 2, mandatory: true }];
    const pcc = await headEnd([report(1, 'blue', BY_R2, { delegated: true, attributes })]);
    const { type, lsp } = await pcc.next();
    expect([type, lsp.plspId, lsp.delegated]).toEqual(['update', 1, undefined]);
    await until(async () => (await lspNamed('blue')).router.error?.includes('objective function 2'));
  });
});

describe('a disjoint association (RFC 8800)', () => {
  const group = (configuration, fields) => ({
    kind: 'association',
    type: 2,
    id: 9,
    source: R1,
    configuration,
    ...fields,
  });
  const member = (plspId, association, hops = BY_R2) =>
    report(plspId, `member-${plspId}`, hops, { delegated: true, attributes: [association] });

  test('moves its LSPs apart, and keeps them apart after a failure', async () => {
    const association = group({ node: true, strict: true });
    const pcc = await headEnd([member(1, association), member(2, association)]);
    const update = await pcc.next();
    expect([hopsOf(update), update.association.status]).toEqual([BY_R5, { node: true }]);
    pcc.send('report', member(update.lsp.plspId, association, BY_R5));
    await expectSilence(pcc);
    await setTopology(without('l7'));
    expect(hopsOf(await pcc.next())).toEqual(['10.0.4.3', '10.0.5.4', '10.0.6.6']);
    await setTopology(without('l7', 'l6'));
    expect(hopsOf(await pcc.next())).toEqual([]);
  });

  test('moves the first LSP out of the way where it would trap the second', async () => {
    const association = group({ link: true, strict: true });
    const onlyBy = (address) => ({ kind: 'xro', hops: [host(address), host('10.0.4.1')] });
    const second = report(2, 'second', BY_R2, {
      delegated: true,
      to: R2,
      attributes: [association, onlyBy('10.0.2.1')],
    });
    second[2].hops.pop();
    const pcc = await headEnd([member(1, association), second]);
    const update = await pcc.next();
    expect([update.lsp.plspId, hopsOf(update)]).toEqual([1, BY_R2_ON_L2]);
    await expectSilence(pcc);
  });

  test('moves two LSPs out of the way where they would trap a third', async () => {
    const association = group({ link: true, strict: true });
    const onlyOverL1 = { kind: 'xro', hops: [host('10.0.2.1'), host('10.0.4.1')] };
    const third = report(3, 'third', ['10.0.1.2'], { delegated: true, to: R2, attributes: [association, onlyOverL1] });
    const pcc = await headEnd([
      member(1, association),
      member(2, association, ['10.0.2.2', '10.0.8.4', '10.0.6.6']),
      third,
    ]);
    const firstHops = async () => (await lsps()).map(({ paths }) => paths[0].ero[0].address).sort();
    await expect.poll(firstHops, { timeout: 30_000 }).toEqual(['10.0.1.2', '10.0.2.2', '10.0.4.3']);
    expect(pcc.inbox.filter(({ type }) => type === 'error')).toEqual([]);
  });

  test('that is strict refuses a member which cannot be kept apart, and leaves it its path', async () => {
    const association = group({ node: true, strict: true });
    const pcc = await headEnd([member(1, association), member(2, association, BY_R5)]);
    await until(async () => (await lsps()).length === 2);
    pcc.send('report', member(3, association));
    expect((await pcc.next()).error).toMatchObject({ type: 26, value: 7 });
    await expectSilence(pcc);
  });

  test('holds beside an association of another type', async () => {
    const association = group({ node: true, strict: true });
    const pcc = await headEnd([member(1, association), [...member(2, association), group(undefined, { type: 3 })]]);
    expect([(await pcc.next()).error.type, hopsOf(await pcc.next())]).toEqual([26, BY_R5]);
  });

  test('that is strict keeps the requests of one message apart', async () => {
    const pcc = await headEnd();
    pcc.send('request', ...[1, 2].map(() => pcc.request(R1, R6, [group({ node: true, strict: true })])));
    expect([hopsOf(await pcc.next()), hopsOf(await pcc.next())]).toEqual([BY_R2, BY_R5]);
  });

  test('holds for a path request too', async () => {
    const association = group({ node: true });
    const pcc = await headEnd([member(1, association)]);
    expect(hopsOf(await pcc.ask(R1, R6, [association]))).toEqual(BY_R5);
  });

  test.each([
    ['other flags', group({ link: true }), '26/6'],
    ['no configuration', group(undefined), '6/15'],
    ['an unknown type', group(undefined, { type: 99 }), '26/1'],
  ])('refuses a member with %s', async (_, association, code) => {
    const pcc = await headEnd([member(1, group({ node: true })), member(2, association)]);
    const { error } = await pcc.next();
    expect(`${error.type}/${error.value}`).toBe(code);
  });
});

describe('a path protection group (RFC 8745)', () => {
  const member = (plspId, protection, { tunnelId = 7, ...fields } = {}) => {
    const association = { kind: 'association', type: 1, id: 3, source: R1, protection: { type: 8, ...protection } };
    const objects = report(plspId, `member-${plspId}`, BY_R2, {
      delegated: true,
      attributes: [association],
      ...fields,
    });
    objects[1].identifiers.tunnelId = tunnelId;
    return objects;
  };

  test('moves the protection LSP off the working one, whichever comes first, and shares a link only if it must', async () => {
    const pcc = await headEnd([member(2, { protecting: true }), member(1)]);
    const update = await pcc.next();
    expect([update.lsp.plspId, hopsOf(update), update.association.protection]).toEqual([
      2,
      BY_R5,
      { type: 8, protecting: true },
    ]);
    await setTopology(without('l6', 'l7'));
    expect(hopsOf(await pcc.next()).at(-1)).toBe('10.0.3.6');
  });

  test.each([
    ['another tunnel', member(2, { protecting: true }, { tunnelId: 8 }), '26/9'],
    ['another protection type', member(2, { protecting: true, type: 4 }), '26/6'],
    ['an unknown protection type', member(2, { type: 3 }), '26/11'],
    ['a role that is taken', member(2), '26/10'],
    ['another colour', member(2, { protecting: true }, { color: 6 }), '19/32'],
  ])('refuses a member with %s', async (_, objects, code) => {
    const { error } = await (await headEnd([member(1, {}, { color: 5 }), objects])).next();
    expect(`${error.type}/${error.value}`).toBe(code);
  });
});

describe('an LSP created over REST', () => {
  const create = (fields) =>
    cairn.post('/v1/lsps', { name: 'gold', from: R1, to: R6, bandwidth: 1e8, install: true, ...fields });
  const installed = (message, fields) =>
    report(4, 'gold', hopsOf(message), {
      delegated: true,
      created: true,
      srpId: message.srp.srpId,
      attributes: needing(1e8),
      ...fields,
    });

  test('is installed, has the state that the router reports, follows a change and is removed', async () => {
    const pcc = await headEnd();
    const { id } = await create();
    const initiate = await pcc.next();
    expect(initiate).toMatchObject({
      type: 'initiate',
      lsp: { plspId: 0, name: 'gold' },
      endPoints: { source: R1, destination: R6 },
    });
    expect(hopsOf(initiate)).toEqual(BY_R2);
    pcc.send('report', installed(initiate, { operational: 4 }));
    await until(async () => (await lspNamed('gold')).router?.state === 'going-up');
    await expectSilence(pcc);

    await cairn.call('PATCH', `/v1/lsps/${id}`, { bandwidth: 1.5e8 });
    expect(await pcc.next()).toMatchObject({ type: 'update', lsp: { plspId: 4 }, bandwidth: { bandwidth: 1.5e8 } });
    await cairn.call('DELETE', `/v1/lsps/${id}`);
    expect(await pcc.next()).toMatchObject({ type: 'initiate', srp: { remove: true }, lsp: { plspId: 4 } });
    expect(await lsps()).toEqual([]);
  });

  test('that is deleted before the router has answered is removed once it has', async () => {
    const pcc = await headEnd();
    const { id } = await create();
    const initiate = await pcc.next();
    await cairn.call('DELETE', `/v1/lsps/${id}`);
    pcc.send('report', installed(initiate));
    expect(await pcc.next()).toMatchObject({ srp: { remove: true }, lsp: { plspId: 4 } });
  });

  test('is left alone without `install`', async () => {
    const pcc = await headEnd();
    await create({ install: undefined });
    await expectSilence(pcc);
  });

  test('waits for its router, is reclaimed as an orphan, and is removed when the router is back', async () => {
    const { id } = await create({ setup: 'sr' });
    const first = await headEnd();
    const initiate = await first.next();
    expect([initiate.srp.setupType, hopsOf(initiate)[0]]).toEqual([1, 15001]);
    await disconnect(first);

    const second = await headEnd([installed(initiate, { delegated: false, srpId: 0 })]);
    expect((await second.next()).objects).toMatchObject([{ kind: 'srp' }, { kind: 'lsp', plspId: 4 }]);
    await disconnect(second);

    await cairn.call('DELETE', `/v1/lsps/${id}`);
    const third = await headEnd([installed(initiate, { srpId: 0 })]);
    expect(await third.next()).toMatchObject({ srp: { remove: true }, lsp: { plspId: 4 } });
  });

  test("that the router refuses, or that is over the router's MSD, says so and closes no session", async () => {
    const pcc = await headEnd([], { ...STATEFUL, sr: { msd: 1 } });
    await create();
    pcc.send('error', (await pcc.next()).srp, { kind: 'error', type: 24, value: 1 });
    await until(async () => (await lspNamed('gold')).router.error.includes('unacceptable instantiation parameters'));
    await create({ name: 'deep', setup: 'sr' });
    await until(async () => (await lspNamed('deep')).router.error.includes('MSD of 1'));
    await expectSilence(pcc);
  });
});
