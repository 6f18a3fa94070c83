import { expect, onTestFinished, test, vi } from 'vitest';
import { maintenanceRoutes } from '../../api/routes/maintenances.js';
import { DrainedTed } from '../../src/planning/maintenance/drain.js';
import { Schedule } from '../../src/planning/maintenance/schedule.js';
import { openSqlite } from '../../src/store/sqlite.js';
import { lspService } from '../lsps/support.js';
import { until } from '../support/cairn.js';
import { DIAMOND, networkOf } from './support.js';

const HOUR = 3_600_000;
const inHours = (hours) => new Date(Math.floor(Date.now() / HOUR + hours) * HOUR).toISOString();

async function withWindows(links = DIAMOND) {
  const database = await openSqlite();
  let drained;
  const service = await lspService(networkOf(links), { database, through: (ted) => (drained = new DrainedTed(ted)) });
  const schedule = new Schedule(database);
  const causes = [];
  schedule.onChange = ({ cause }) => (causes.push(cause), drained.setWindows(schedule.windows));
  maintenanceRoutes(service.app, { ...service, schedule, upToDate: () => schedule.refresh() });
  const plan = async (body, query = '') => (await service.call('POST', `/v1/maintenances${query}`, body)).body;
  return { ...service, schedule, causes, plan };
}

test.each([{ nodes: ['b'] }, { links: ['db'] }, { srlgs: [7] }])(
  'from the start of a window for %j to its end, LSPs keep away',
  async (elements) => {
    const { create, call, plan, way, schedule, causes } = await withWindows({ ...DIAMOND, ab: { srlgs: [7] } });
    await create('old', '1G');
    const { state, start, end, impact } = await plan({ ...elements, start: inHours(2), end: inHours(3) });
    expect([state, way('old')]).toEqual(['scheduled', 'abd']);
    expect(impact).toMatchObject({ moved: [{ name: 'old', links: [['ac', 'cd']] }], stranded: [], cutOff: [] });

    onTestFinished(() => vi.useRealTimers());
    vi.setSystemTime(start);
    await create('new', '1G');
    await until(() => way('old') === 'acd');
    expect([way('new'), (await call('POST', '/v1/lsps/reoptimize', {})).body.moved]).toEqual(['acd', []]);
    expect((await call('GET', '/v1/lsps/old/history')).body.items.map(({ state }) => state)).toEqual(['up', 'up']);
    schedule.announce();

    vi.setSystemTime(end);
    schedule.announce();
    await call('POST', '/v1/lsps/reoptimize', {});
    expect([way('old'), causes]).toEqual(['abd', ['created', 'started', 'ended']]);
  },
);

test('an LSP with nowhere to go is named, stays up, and moves once there is room', async () => {
  const { create, call, plan, way } = await withWindows();
  await create('stuck', '6G');
  await create('filler', '6G');
  await create('local', 0, { to: 'b' });
  await create('witness', 0);
  const { impact } = await plan({ nodes: ['b'] });
  expect(impact.stranded.map(({ name, reason }) => `${name} ${reason}`)).toEqual(['stuck no-path', 'local ends-there']);
  await until(() => way('witness') === 'acd');
  expect([way('stuck'), way('local')]).toEqual(['abd', 'ab']);
  await call('DELETE', '/v1/lsps/filler');
  await until(() => way('stuck') === 'acd');
});

test('a strong LSP preempts its way out, as the preview says', async () => {
  const { create, plan, way } = await withWindows();
  await create('strong', '6G', { priority: 0 });
  await create('weak', '6G', { exclude: { nodes: ['b'] } });
  const { impact } = await plan({ links: ['ab'] });
  expect(impact).toMatchObject({ moved: [{ name: 'strong' }], stranded: [{ name: 'weak', reason: 'preempted' }] });
  await until(() => way('strong') === 'acd');
  expect(way('weak')).toBe('down');
});

test('windows warn of what they cut off together, only while they overlap', async () => {
  const { create, call, plan } = await withWindows();
  await create('one', '1G');
  await plan({ name: 'north', links: ['bd'], start: inHours(2), end: inHours(4) });
  await plan({ name: 'earlier', links: ['ac'], start: inHours(1), end: inHours(2) });
  const south = (start) => plan({ name: 'south', links: ['cd'], start: inHours(start) }, '?dryRun=true');
  expect((await south(4)).impact.warnings).toEqual([]);
  expect((await south(1)).impact.warnings).toMatchObject([
    { maintenances: ['earlier'], cutOff: ['c'], stranded: [] },
    { message: 'together with "north", it cuts off d, and leaves no way for "one"' },
  ]);
  expect((await call('GET', '/v1/maintenances')).body.items).toHaveLength(2);
});

test('a window can be changed while what it covers is out of the topology', async () => {
  const { call, plan, ted } = await withWindows();
  await plan({ name: 'work', links: ['ab'], end: inHours(2) });
  ted.edit({ removedLinks: ['ab', 'ba'] });
  const { body } = await call('PATCH', '/v1/maintenances/work', { links: ['ab', 'bd'], end: null });
  expect([body.state, body.links, body.end]).toEqual(['active', ['ab', 'bd'], undefined]);
  expect((await call('DELETE', '/v1/maintenances/work')).status).toBe(204);
  expect((await call('GET', '/v1/maintenances/work')).status).toBe(404);
});

test.each([
  [{ name: 'taken' }, 409, 'name'],
  [{ nodes: [] }, 400, 'nodes'],
  [{ nodes: ['b', 'x'] }, 422, 'nodes[1]'],
  [{ srlgs: [99] }, 422, 'srlgs[0]'],
  [{ start: '2036-03-01T02:00' }, 400, 'start'],
  [{ start: inHours(3), end: inHours(2) }, 400, 'end'],
  [{ start: inHours(-3), end: inHours(-2) }, 400, 'end'],
])('a window is refused with %j', async (fault, status, field) => {
  const { plan } = await withWindows();
  await plan({ name: 'taken', nodes: ['c'] });
  expect(await plan({ nodes: ['b'], ...fault })).toMatchObject({ status, field });
});
