import { afterAll, describe, expect, test } from 'vitest';
import { silentLog } from '../../src/runtime/log.js';
import { openPostgres } from '../../src/store/postgres.js';
import { freeAt, line, namesAt, request, storeSuite, survivesKills } from '../lsps/store-suite.js';
import { archiveSuite } from '../planning/archive-suite.js';
import { serve, until } from '../support/cairn.js';
import { startPostgres } from './server.js';

const postgres = startPostgres();

describe('LSPs', () => storeSuite(postgres.newStore, 3));

describe('history', () => {
  let database;
  afterAll(() => database.close());
  archiveSuite(async () => (database = await openPostgres(postgres.newStore().url, silentLog)).sql);
});

test('kill -9 under load loses nothing', () => survivesKills(postgres.newStore().flags, 5));

test('replicas outlive their leader and a crash of the database', async () => {
  const { flags } = postgres.newStore();
  const replicas = await Promise.all([0, 1].map(() => serve(['--load', line(), ...flags])));
  const leads = async (replica) => (await replica.get('/metrics')).includes('\ncairn_leader 1');
  const roles = await until(async () => {
    const all = await Promise.all(replicas.map(leads));
    return all.includes(true) && all;
  });
  expect(roles.toSorted()).toEqual([false, true]);
  const [leader, other] = roles[0] ? replicas : replicas.toReversed();

  await leader.post('/v1/lsps', request('first', '1G'));
  // A path request does not ask the database, so only a notification can have told this replica.
  await until(async () => (await freeAt(other)) === 9e9);
  await leader.stop('SIGKILL');
  await until(() => leads(other));

  postgres.control('stop', '-m', 'immediate');
  try {
    expect((await other.call('POST', '/v1/lsps', request('second', '1G'))).status).toBe(503);
    expect([await freeAt(other), await namesAt(other)]).toEqual([9e9, ['first']]);
  } finally {
    postgres.control('start');
  }
  await until(async () => (await other.call('POST', '/v1/lsps', request('second', '1G'))).status === 201);
  await until(() => leads(other));
  expect(await namesAt(await serve(['--load', line(), ...flags]))).toEqual(['first', 'second']);
});
