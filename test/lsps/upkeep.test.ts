import { describe, expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { openSqlite } from '../../src/store/sqlite.js';
import { DIAMOND, networkOf } from '../planning/support.js';
import { until } from '../support/cairn.js';
import { lspService } from './support.js';

const diamond = networkOf(DIAMOND);

describe('when the topology changes', () => {
  test('the strongest takes what room is left, the untouched stay, and what went down returns', async () => {
    const { create, become, way, lsps } = await lspService(diamond);
    await create('weak', '5G');
    await create('strong', '5G', { priority: 1 });
    await create('aside', '2G', { to: 'c' });
    become({ fail: { links: ['bd'] } });
    await until(() => way('weak') === 'down');
    expect([way('strong'), lsps.byName('aside').revision]).toEqual(['acd', 1]);
    expect(lsps.byName('weak').reason.message).toContain('bandwidth');
    become({});
    await until(() => way('weak') === 'abd');
    expect(way('strong')).toBe('acd');
  });

  test('an LSP leaves a path that breaks its bound, is too small or is being drained', async () => {
    for (const changes of [
      { set: [{ link: 'ab', delayUs: 30_000 }] },
      { set: [{ link: 'ab', capacity: '4G' }] },
      { drain: { links: ['ab'] } },
      { drain: { nodes: ['b'] } },
    ]) {
      const { create, become, way } = await lspService(diamond);
      expect((await create('one', '5G', { bounds: { delayUs: 20_000 } })).body.paths[0].nodes).toContain('b');
      become(changes);
      await until(() => way('one') === 'acd');
    }
  });

  test('a protected LSP keeps one path while no pair is left', async () => {
    const { create, become, way, lsps } = await lspService(diamond);
    await create('pair', '1G', { disjoint: 'node' });
    become({ fail: { nodes: ['b'] } });
    await until(() => lsps.byName('pair').state === 'degraded');
    expect(way('pair')).toBe('acd');
    become({});
    await until(() => way('pair') === 'abd acd');
  });

  test('a pair that had to settle for less is degraded, and becomes disjoint again', async () => {
    const { create, become, way, lsps } = await lspService(diamond);
    await create('pair', '1G', { disjoint: 'node', allowWeaker: true });
    become({ fail: { nodes: ['c'] } });
    await until(() => lsps.byName('pair').state === 'degraded');
    become({});
    await until(() => lsps.byName('pair').state === 'up');
    expect(way('pair')).toBe('abd acd');
  });

  test('the routers may advertise an LSP before it is marked as signalled', async () => {
    const { create, ted, way } = await lspService(diamond);
    await create('one', '8G', { to: 'b' });
    await create('witness', 1, { from: 'c' });
    ted.edit({
      links: [{ ...diamond.links.get('ab'), unreservedBandwidth: Array(8).fill(2e9) }],
      removedLinks: ['cd'],
    });
    await until(() => way('witness') !== 'cd');
    expect(way('one')).toBe('ab');
  });

  test('a replica that has not heard of a smaller link leaves it oversold only until the leader looks', async () => {
    const database = await openSqlite();
    const leader = await lspService(networkOf({ ad: { reservableBandwidth: '7G' } }), { database });
    const lagging = await lspService(networkOf({ ad: {} }), { database, isLeader: () => false });
    await leader.create('weak', '5G');
    await leader.create('witness', 0, { from: 'd', to: 'a' });
    leader.ted.edit({ removedLinks: ['da'] });
    await until(() => leader.way('witness') === 'down');
    await lagging.create('strong', '3G', { priority: 3 });
    await leader.lsps.refresh();
    await until(() => leader.way('weak') === 'down');
  });

  test('an LSP whose search ran out of time tries again, though nothing changes', async () => {
    let failures = 0;
    const undecided = { status: 'undecided', paths: [], reason: { code: 'timeout', message: '' } };
    const compute = (...question) => (failures-- > 0 ? undecided : computePath(...question));
    const { create, become, way, lsps } = await lspService(diamond, { compute });
    await create('one', '1G');
    failures = 2;
    become({ fail: { links: ['ab'] } });
    await until(() => lsps.byName('one').reason?.code === 'timeout');
    await until(() => way('one') === 'acd');
  });

  test.each(['stale', 'unready', 'follower'])('nothing is torn down while %s', async (hindrance) => {
    let now;
    let looks = 0;
    const service = await lspService(diamond, {
      isReady: () => (looks++, now !== 'unready'),
      isLeader: () => now !== 'follower',
    });
    const { create, become, way, ted } = service;
    await create('one', '1G');
    now = hindrance;
    become({ fail: { nodes: ['d'] } }, { stale: now === 'stale' });
    looks = 0;
    await until(() => looks > 3);
    expect(way('one')).toBe('abd');
    now = undefined;
    ted.edit({ stale: false });
    await until(() => way('one') === 'down');
  });
});

describe('reoptimisation', () => {
  const cheaper = (teMetric) => ({ set: ['ac', 'cd'].map((link) => ({ link, teMetric })) });

  test('moves an LSP only for a gain above the threshold', async () => {
    const { create, become, call } = await lspService(diamond);
    await create('one', '1G');
    become(cheaper(9));
    expect((await call('POST', '/v1/lsps/reoptimize', { thresholdPercent: 10 })).body.moved).toEqual([]);
    expect((await call('POST', '/v1/lsps/reoptimize', {})).body.moved).toMatchObject([{ name: 'one' }]);
  });

  test('runs on a timer', async () => {
    const { create, become, way } = await lspService(diamond, { reoptimizeSeconds: 0.05 });
    await create('one', '1G');
    expect(way('one')).toBe('abd');
    become(cheaper(5));
    await until(() => way('one') === 'acd');
  });
});
