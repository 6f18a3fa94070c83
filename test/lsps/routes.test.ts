import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { DIAMOND, networkOf } from '../planning/support.js';
import { until } from '../support/cairn.js';
import { lspService } from './support.js';

const diamond = networkOf(DIAMOND);
const line = networkOf({ ad: {} });

describe('an LSP', () => {
  test('counts against later LSPs and path requests, by priority, until it is deleted', async () => {
    const { create, call, way, lsps } = await lspService(diamond);
    expect((await create('one', '6G', { priority: 4 })).status).toBe(201);
    await create('two', '6G');
    expect([way('one'), way('two')]).toEqual(['abd', 'acd']);
    expect((await create('three', '6G')).body).toMatchObject({
      status: 409,
      code: 'no-path',
      reason: { relaxations: [{ request: { bandwidth: 4e9 } }] },
    });
    const ask = (priority) =>
      computePath(diamond, { from: 'a', to: 'd', bandwidth: '6G', priority }, { bookings: lsps.bookings() }).paths[0]
        ?.nodes[1];
    expect([ask(3), ask(4), ask(7)]).toEqual(['b', 'c', undefined]);
    expect((await call('DELETE', '/v1/lsps/one')).status).toBe(204);
    expect(ask(7)).toBe('b');
  });

  test('changes make-before-break, and stays as it was when the change has no path', async () => {
    const { create, call } = await lspService(line);
    await create('one', '8G', { bounds: { hops: 1 } });
    expect((await call('PATCH', '/v1/lsps/one', { bandwidth: '10G', bounds: null })).body.request).toEqual({
      from: 'a',
      to: 'd',
      bandwidth: '10G',
    });
    expect((await call('PATCH', '/v1/lsps/one', { bandwidth: '11G' })).status).toBe(409);
    expect((await call('GET', '/v1/lsps/one')).body).toMatchObject({ bandwidth: 1e10, revision: 2, state: 'up' });
    expect((await call('GET', '/v1/lsps/one/history')).body.items.map(({ cause }) => cause)).toEqual([
      'changed',
      'created',
    ]);
  });

  test('does not count twice once it is signalled, and still shares with itself', async () => {
    const { create, call, ted } = await lspService(line);
    await create('one', '6G');
    ted.edit({ links: [{ ...line.links.get('ad'), unreservedBandwidth: [...Array(7).fill(1e10), 4e9] }] });
    expect((await create('two', '3G')).status).toBe(409);
    await call('PATCH', '/v1/lsps/one', { signaled: true });
    expect((await create('two', '3G')).status).toBe(201);
    expect((await call('PATCH', '/v1/lsps/one', { bandwidth: '8G' })).status).toBe(409);
    expect((await call('PATCH', '/v1/lsps/one', { bandwidth: '7G' })).body).toMatchObject({
      state: 'up',
      signaled: false,
    });
  });

  test('counts, though signalled, until the link shows it; and can always be made smaller', async () => {
    const { create, call, ted } = await lspService(line);
    await create('one', '6G');
    await call('PATCH', '/v1/lsps/one', { signaled: true });
    expect((await create('two', '5G')).status).toBe(409);
    ted.edit({ links: [{ ...line.links.get('ad'), unreservedBandwidth: [...Array(7).fill(1e10), 4e9] }] });
    for (const bandwidth of ['5.5G', '5G'])
      expect((await call('PATCH', '/v1/lsps/one', { bandwidth })).status).toBe(200);
  });

  test('keeps its path in an import, though one that is down comes before it', async () => {
    const { call, way } = await lspService(line);
    const lsps = [
      ['old', 'd', []],
      ['live', 'd', [['ad']]],
      ['lost', 'x', []],
    ].map(([name, to, routes]) => ({ name, from: 'a', to, bandwidth: '6G', routes }));
    expect((await call('POST', '/v1/lsp-import', { format: 1, lsps })).body).toEqual({ imported: 3, down: 2 });
    expect([way('live'), (await call('GET', '/v1/lsps/lost')).body.reason.code]).toEqual(['ad', 'unknown-node']);
  });

  test('is guarded by its ETag', async () => {
    const { create, call } = await lspService(line);
    const { etag } = (await create('one', '1G')).headers;
    expect((await call('PATCH', '/v1/lsps/one', { name: 'uno' }, { 'if-match': etag })).headers.etag).toMatch(/\.2"$/);
    expect((await call('PATCH', '/v1/lsps/uno', { bandwidth: 1 }, { 'if-match': etag })).status).toBe(412);
    expect((await call('DELETE', '/v1/lsps/uno', undefined, { 'if-match': etag })).status).toBe(412);
    expect((await call('GET', '/v1/lsps/one')).status).toBe(404);
    await create('one', '1G');
    expect((await call('DELETE', '/v1/lsps/one', undefined, { 'if-match': etag })).status).toBe(412);
  });

  test('guards a batch by its ETag too', async () => {
    const { create, call } = await lspService(line);
    const tags = [(await create('one', '1G')).headers.etag, (await create('two', '1G')).headers.etag];
    const send = (bandwidth) =>
      call(
        'POST',
        '/v1/lsps/batch',
        { change: [{ id: 'two', patch: { bandwidth } }] },
        { 'if-match': tags.join(', ') },
      );
    expect([(await send(1)).status, (await send(2)).status]).toEqual([200, 412]);
  });

  test('is stored though the process is held up between any two looks at the clock', async () => {
    const { create } = await lspService(line, { isLeader: () => false });
    let nowMs = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (nowMs += 150));
    onTestFinished(() => clock.mockRestore());
    expect((await create('one', 1, { timeoutMs: 60_000 })).status).toBe(201);
  });

  test('is read, with its history, while a write is searching', async () => {
    let finish;
    const compute = async (...question) => {
      if (question[1].bandwidth === 2) await new Promise((resolve) => (finish = resolve));
      return computePath(...question);
    };
    const { create, call } = await lspService(line, { compute });
    await create('one', 1);
    const slow = create('two', 2);
    await until(() => finish);
    expect((await call('GET', '/v1/lsps')).body.items).toHaveLength(1);
    expect((await call('GET', '/v1/lsps/one/history')).body.items).toHaveLength(1);
    finish();
    expect((await slow).status).toBe(201);
  });

  test.each([
    [{ name: 'one' }, 409, 'name'],
    [{ name: 'two\nlines' }, 400, 'name'],
    [{ priority: 3, holdPriority: 4 }, 400, 'holdPriority'],
    [{ count: 2 }, 400, 'count'],
    [{ signaled: true }, 400, 'signaled'],
    [{ to: 'x' }, 422, 'to'],
  ])('is refused with %j', async (fault, status, field) => {
    const { create } = await lspService(line);
    await create('one', 1);
    expect((await create('two', 1, fault)).body).toMatchObject({ status, field });
  });
});

describe('preemption', () => {
  test('is avoided where another path has room', async () => {
    const { create, way } = await lspService(diamond);
    await create('weak', '8G');
    expect((await create('strong', '8G', { priority: 0 })).body.preempted).toEqual([]);
    expect([way('weak'), way('strong')]).toEqual(['abd', 'acd']);
  });

  test('takes the least bandwidth of the weakest priority', async () => {
    const { create } = await lspService(line);
    for (const [name, bandwidth] of Object.entries({ four: '4G', two: '2G', one: '1G' })) await create(name, bandwidth);
    await create('held', '3G', { holdPriority: 6 });
    const { preempted } = (await create('strong', '3G', { priority: 0 })).body;
    expect(preempted).toMatchObject(
      ['two', 'one'].map((name) => ({ name, state: 'down', reason: { code: 'preempted' } })),
    );
  });

  test('reroutes what it displaces, and a dry run shows that without doing it', async () => {
    const { create, call, way, lsps } = await lspService(diamond);
    await create('weak', '8G');
    const strong = { name: 'strong', from: 'a', to: 'd', bandwidth: '8G', priority: 0, bounds: { delayUs: 2000 } };
    expect(await call('POST', '/v1/lsps?dryRun=true', strong)).toMatchObject({
      status: 200,
      body: { preempted: [{ name: 'weak', state: 'up' }] },
    });
    expect([lsps.ledger.size, way('weak')]).toEqual([1, 'abd']);
    await call('POST', '/v1/lsps', strong);
    expect(way('weak')).toBe('acd');
  });

  test("spares a router's own LSP, which the API cannot change either", async () => {
    const { create, call, lsps } = await lspService(line);
    const router = {
      client: '192.0.2.1',
      plspId: 1,
      name: 'own',
      delegated: false,
      state: 'going-up',
      links: ['ad'],
      connected: true,
    };
    await lsps.report({ name: 'own', request: { from: 'a', to: 'd', bandwidth: 8e9 }, holdPriority: 7, router });
    expect((await create('strong', '3G', { priority: 0 })).status).toBe(409);
    expect((await call('DELETE', '/v1/lsps/own')).body.code).toBe('conflict');
  });
});

describe('many LSPs', () => {
  test('a batch is all or nothing, and names the item at fault', async () => {
    const { create, call, lsps } = await lspService(line);
    await create('old', '9G');
    const batch = (count) => ({
      delete: [{ id: 'old' }],
      create: Array(count).fill({ from: 'a', to: 'd', bandwidth: '4G' }),
    });
    expect((await call('POST', '/v1/lsps/batch', batch(3))).body).toMatchObject({ status: 409, field: 'create[2]' });
    expect(lsps.all()).toMatchObject([{ name: 'old' }]);
    expect((await call('POST', '/v1/lsps/batch', batch(2))).body.created).toHaveLength(2);
    expect(lsps.byName('old')).toBeUndefined();
  });

  test('are listed by filter', async () => {
    const { create, call } = await lspService(diamond);
    await create('North', '6G');
    await create('South', '6G');
    const names = async (query) => (await call('GET', `/v1/lsps?${query}`)).body.items.map(({ name }) => name);
    expect(await Promise.all(['link=ba', 'node=c', 'search=sou', 'state=down', 'from=d'].map(names))).toEqual([
      ['North'],
      ['South'],
      ['South'],
      [],
      [],
    ]);
  });

  test('come back from an export on the same paths, or as down where there is no room', async () => {
    const first = await lspService(diamond);
    for (const name of ['gone', 'kept']) await first.create(name, '6G', { priority: 2, holdPriority: 1 });
    await first.call('DELETE', '/v1/lsps/gone');
    const exported = (await first.call('GET', '/v1/lsp-export')).body;

    const second = await lspService(diamond);
    expect((await second.call('POST', '/v1/lsp-import', exported)).body).toEqual({ imported: 1, down: 0 });
    expect([second.way('kept'), second.lsps.byName('kept').holdPriority]).toEqual(['acd', 1]);
    expect((await second.call('POST', '/v1/lsp-import', exported)).body.field).toBe('lsps[0].name');
    const narrow = await lspService(networkOf({ ad: { reservableBandwidth: '1G' } }));
    expect((await narrow.call('POST', '/v1/lsp-import', exported)).body).toEqual({ imported: 1, down: 1 });
  });
});
