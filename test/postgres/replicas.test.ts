import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { createClient, streamEvents } from '../../api/client/index.js';
import { silentLog } from '../../src/base/log.js';
import { openPostgres } from '../../src/store/postgres.js';
import { freeAt, line, namesAt, request, storeSuite, survivesKills } from '../lsps/store-suite.js';
import { archiveSuite } from '../planning/archive-suite.js';
import { fixture, serve, until } from '../support/cairn.js';
import { connectPcc, host, router, servePcep, STATEFUL } from '../support/pcc.js';
import { startPostgres } from './server.js';

const postgres = startPostgres();

const leads = async (replica) => (await replica.get('/metrics')).includes('\ncairn_leader 1');

describe('LSPs, whatever the default isolation level', () =>
  storeSuite(() => {
    const store = postgres.newStore();
    store.execute(`alter database ${store.name} set default_transaction_isolation = 'serializable'`);
    return store;
  }, 3));

describe('history', () => {
  let database;
  afterAll(() => database.close());
  archiveSuite(async () => (database = await openPostgres(postgres.newStore().url, silentLog)));
});

test('kill -9 under load loses nothing', () => survivesKills(postgres.newStore().flags, 5));

test('replicas outlive their leader and a crash of the database', async () => {
  const { flags, url } = postgres.newStore();
  const replicas = await Promise.all([0, 1].map(() => serve(['--load', line(), ...flags])));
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
  let isWaiting = false;
  const late = openPostgres(url, { ...silentLog, warn: () => (isWaiting = true) });
  try {
    await until(() => isWaiting);
    expect((await other.call('POST', '/v1/lsps', request('second', '1G'))).status).toBe(503);
    expect((await other.call('GET', '/v1/history')).status).toBe(503);
    expect([await freeAt(other), await namesAt(other)]).toEqual([9e9, ['first']]);
  } finally {
    postgres.control('start');
  }
  await (await late).close();
  await until(async () => (await other.call('POST', '/v1/lsps', request('second', '1G'))).status === 201);
  await until(() => leads(other));
  expect(await namesAt(await serve(['--load', line(), ...flags]))).toEqual(['first', 'second']);
});

test('a replica that is out of sync leads only while no other is in sync', async () => {
  const { url } = postgres.newStore();
  const inSync = [false, false];
  const replicas = [await openPostgres(url, silentLog, () => inSync[0])];
  await until(() => replicas[0].isLeader());
  replicas.push(await openPostgres(url, silentLog, () => inSync[1]));
  for (const at of [1, 0]) {
    [inSync[at], inSync[1 - at]] = [true, false];
    await until(() => replicas[at].isLeader() && !replicas[1 - at].isLeader());
  }
  await Promise.all(replicas.map((replica) => replica.close()));
});

test('a pooler is refused in transaction mode, and works in session mode', async () => {
  const { pooled } = postgres.newStore();
  await expect(openPostgres(pooled('transaction')[1], silentLog)).rejects.toThrow('use session mode');
  const replica = await serve(['--load', line(), ...pooled('session')]);
  expect((await replica.call('POST', '/v1/lsps', request('one', 1))).status).toBe(201);
  await until(() => leads(replica));
});

test('a replica tells of all that another stores, and notices a restore by itself', async () => {
  const { flags, backUp } = postgres.newStore();
  const [one, other] = await Promise.all([0, 1].map(() => serve(['--load', line(), ...flags])));
  const heard = [];
  const listening = new AbortController();
  const stream = streamEvents(createClient({ baseUrl: other.url }), { signal: listening.signal });
  await stream.next();
  const ended = (async () => {
    for await (const { type } of stream) heard.push(type);
  })();
  await one.post('/v1/lsps/batch', { create: Array(600).fill(request(undefined, 0)) });
  await until(() => heard.filter((type) => type === 'lsp').length === 600);

  const restore = backUp();
  await other.post('/v1/lsps', request('lost', '4G'));
  restore();
  await until(async () => heard.includes('reset') && (await freeAt(other)) === 1e10);
  expect((await one.call('POST', '/v1/lsps', request('first', '8G'))).status).toBe(201);
  expect((await other.call('POST', '/v1/lsps', request('second', '8G'))).status).toBe(409);
  listening.abort();
  await ended;
});

test('connections that fall silent, as in a failover, hold up neither reads nor writes for long', async () => {
  const { socket, name } = postgres.newStore();
  const pipes = [];
  const relay = createServer((near) => {
    const far = connect(socket);
    near
      .on('error', () => {})
      .pipe(far.on('error', () => {}))
      .pipe(near);
    pipes.push([near, far]);
  })
    .listen(0, '127.0.0.1')
    .unref();
  await once(relay, 'listening');
  const replica = await serve([
    '--load',
    line(),
    '--database',
    `postgres://postgres@127.0.0.1:${relay.address().port}/${name}`,
  ]);
  await replica.post('/v1/lsps', request('first', '1G'));
  for (const end of pipes.flat()) end.unpipe().pause();
  expect(await Promise.race([namesAt(replica), sleep(60_000)])).toEqual(['first']);
  await until(async () => (await replica.call('POST', '/v1/lsps', request('second', '1G'))).status === 201);
});

test("a router's LSPs outlive its move to another replica, which the first notices late", async () => {
  const flags = ['--load', fixture('topologies/six.json'), ...postgres.newStore().flags];
  const replicas = await Promise.all([0, 1].map(() => servePcep(flags, { pcep: { stateTimeoutSeconds: 3 } })));
  const identifiers = { sender: router(1), lspId: 1, tunnelId: 1, extendedTunnelId: router(1), endpoint: router(2) };
  const reported = async () => (await replicas[1].get('/v1/lsps')).items[0]?.router;
  const sessions = [];
  for (const [index, { port }] of replicas.entries()) {
    const pcc = await connectPcc(port, STATEFUL, { address: '127.0.2.1' });
    pcc.send(
      'report',
      { kind: 'lsp', plspId: index + 1, name: 'blue', identifiers, sync: true, operational: 1 },
      { kind: 'ero', hops: [host('10.0.1.2')] },
    );
    pcc.endSync();
    sessions.push(pcc);
    await until(async () => (await reported())?.plspId === index + 1);
  }
  sessions[0].socket.destroy();
  await sleep(4000);
  expect(await reported()).toMatchObject({ plspId: 2, connected: true });
});
