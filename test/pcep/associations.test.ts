// LSPs that are kept apart.
import { describe, expect, test } from 'vitest';
import { until } from '../support/cairn.js';
import { hopsOf, host, report } from '../support/pcc.js';
import {
  R1,
  R2,
  R6,
  BY_R2,
  BY_R2_ON_L2,
  BY_R5,
  without,
  lsps,
  setTopology,
  headEnd,
  expectSilence,
  needing,
  six,
  serveSix,
} from './head-end.js';

serveSix();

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

  test('is not torn down when the only separate way runs out of bandwidth', async () => {
    const pcc = await headEnd([member(1), [...member(2, { protecting: true }), ...needing(1e6)]]);
    expect(hopsOf(await pcc.next())).toEqual(BY_R5);
    const full = [...six.links].filter(({ id }) => /^l[67]/.test(id));
    await setTopology(
      six.with({
        links: full.map((link) => ({ ...link, reservableBandwidth: 0, unreservedBandwidth: Array(8).fill(0) })),
      }),
    );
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
