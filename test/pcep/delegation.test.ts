// LSPs that a head end reports or delegates (RFC 8231).
import { describe, expect, test } from 'vitest';
import { until } from '../support/cairn.js';
import { hopsOf, host, lspa, report, router } from '../support/pcc.js';
import {
  R1,
  R2,
  R6,
  BY_R2,
  BY_R2_ON_L2,
  BY_R5,
  ADDRESS,
  without,
  lsps,
  lspNamed,
  widest,
  setTopology,
  headEnd,
  disconnect,
  needing,
  expectSilence,
  serveSix,
} from './head-end.js';

serveSix();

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
