// One rule says what counts against a link.
import { expect, onTestFinished, test, vi } from 'vitest';
import { Upkeep } from '../../src/lsps/upkeep.js';
import { networkOf } from '../planning/support.js';
import { lspService } from './support.js';

const G = 1e9;
const free = (gigabits) => ({ unreservedBandwidth: Array(8).fill(gigabits * G) });

async function onLine(attributes, options) {
  const line = networkOf({ ad: attributes });
  const service = await lspService(line, options);
  return {
    ...service,
    mark: (name) => service.call('PATCH', `/v1/lsps/${name}`, { signaled: true }),
    flood: (gigabits) => service.ted.edit({ links: [{ ...line.links.get('ad'), ...free(gigabits) }] }),
    booked: () => service.lsps.bookings().booked(service.ted.snapshot().links.get('ad'), 7) / G,
  };
}

test.each([
  ['a plain link', free(10), 10],
  ["a link with others' reservations", free(6), 6],
  ['a link with no reservable figure', { ...free(6), reservableBandwidth: undefined }, 6],
])('on %s, signalled LSPs count until the unreserved bandwidth has fallen by as much', async (_, attributes, room) => {
  const { create, call, mark, flood, booked } = await onLine(attributes);
  for (const name of ['one', 'two']) await create(name, '2G').then(() => mark(name));
  expect(booked()).toBe(4);
  expect((await call('PATCH', '/v1/lsps/one', { bandwidth: (room - 1) * G })).status).toBe(409);

  const copy = await onLine(attributes);
  await copy.call('POST', '/v1/lsp-import', (await call('GET', '/v1/lsp-export')).body);
  expect(copy.booked()).toBe(4);
  expect([2, 4].map((shown) => (flood(room - shown), booked()))).toEqual([2, 0]);
});

test("an LSP that the link shows before it is marked is not taken for somebody else's", async () => {
  const { create, mark, flood, booked } = await onLine({});
  await create('one', '3G');
  flood(7);
  await create('two', '2G');
  flood(5);
  await mark('one');
  await mark('two');
  expect(booked()).toBe(0);
});

test("an LSP that shrinks while its link is unknown does not take others' reservations for its own", async () => {
  const { create, call, mark, flood, booked, ted } = await onLine(free(6), { isLeader: () => false });
  await create('one', '5G');
  ted.edit({ removedLinks: ['ad'], stale: true });
  expect((await call('PATCH', '/v1/lsps/one', { bandwidth: '4G' })).status).toBe(200);
  flood(6);
  await mark('one');
  expect(booked()).toBe(4);
});

test('where others release as much as it reserves, an LSP counts twice for half an hour', async () => {
  const { create, mark, booked, lsps, ted } = await onLine(free(6), { isLeader: () => false });
  await create('one', '4G').then(() => mark('one'));
  onTestFinished(() => vi.useRealTimers());
  const after = async (minutes) => {
    vi.setSystemTime(Date.parse(lsps.byName('one').updatedAt) + minutes * 60_000);
    await new Upkeep({ lsps, ted, isLeader: () => true }).keepUp();
    return [booked(), lsps.byName('one').revision];
  };
  expect([await after(29), await after(31)]).toEqual([
    [4, 2],
    [0, 2],
  ]);
});

test.each([10, 2])('a signalled LSP is preempted like any other, with %iG unreserved', async (unreserved) => {
  const { create, mark, ted } = await onLine({});
  await create('weak', '8G').then(() => mark('weak'));
  const link = ted.snapshot().links.get('ad');
  ted.edit({ links: [{ ...link, unreservedBandwidth: link.unreservedBandwidth.with(7, unreserved * G) }] });
  expect((await create('strong', '8G', { priority: 0 })).body.preempted).toMatchObject([
    { name: 'weak', state: 'down' },
  ]);
});

test('an import asks for room at the hold priority, and takes none that others have reserved', async () => {
  const attributes = { unreservedBandwidth: [...Array(7).fill('10G'), '4G'] };
  const [first, second, full] = [await onLine(attributes), await onLine(attributes), await onLine(free(4))];
  await first.create('firm', '3G', { holdPriority: 0 });
  await first.create('other', '3G', { priority: 3 });
  const exported = (await first.call('GET', '/v1/lsp-export')).body;
  expect((await second.call('POST', '/v1/lsp-import', exported)).body.down).toBe(0);
  expect((await full.call('POST', '/v1/lsp-import', exported)).body.down).toBe(1);
});

test('out of sync, nothing is imported, reoptimised or preempted', async () => {
  const { create, call, way } = await onLine({}, { isReady: () => false });
  expect((await create('weak', '8G')).status).toBe(201);
  const answers = [
    await create('strong', '8G', { priority: 0 }),
    await call('POST', '/v1/lsp-import', { format: 1, lsps: [{ from: 'a', to: 'd', routes: [['ad']] }] }),
    await call('POST', '/v1/lsps/reoptimize', {}),
  ];
  expect([...answers.map(({ status }) => status), way('weak')]).toEqual([503, 503, 503, 'ad']);
});
