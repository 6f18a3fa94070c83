// LSPs that Cairn installs (RFC 8281).
import { describe, expect, test } from 'vitest';
import { until } from '../support/cairn.js';
import { hopsOf, report, STATEFUL } from '../support/pcc.js';
import {
  R1,
  R6,
  BY_R2,
  cairn,
  lsps,
  lspNamed,
  headEnd,
  disconnect,
  needing,
  expectSilence,
  serveSix,
} from './head-end.js';

serveSix();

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
