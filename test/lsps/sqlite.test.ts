import { join } from 'node:path';
import { sql } from 'kysely';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { openSqlite } from '../../src/store/sqlite.js';
import { networkOf } from '../planning/support.js';
import { cairn, scratch, scratchFile, serve } from '../support/cairn.js';
import { line, namesAt, request, storeSuite } from './store-suite.js';
import { lspService } from './support.js';

storeSuite(() => {
  const folder = scratch();
  const execute = (text) => {
    const connection = new Sqlite(join(folder, 'cairn.db'));
    connection.exec(text);
    connection.close();
  };
  return { flags: ['--data', folder], execute };
}, 1);

test('a full store refuses, keeps what it has, and works again once there is room', async () => {
  const database = await openSqlite(scratch());
  const { create, lsps } = await lspService(networkOf({ ad: {} }), { database });
  await sql`pragma max_page_count = 30`.execute(database.sql);
  let answer;
  let stored = 0;
  while ((answer = await create(`n${stored}`, 1)).status === 201 && stored < 1000) stored++;
  expect(answer.body).toMatchObject({ status: 507, code: 'storage-full' });
  expect([lsps.ledger.size, (await database.sql.selectFrom('lsps').selectAll().execute()).length]).toEqual([
    stored,
    stored,
  ]);
  await sql`pragma max_page_count = 10000`.execute(database.sql);
  expect((await create(`n${stored}`, 1)).status).toBe(201);
});

test('a second server on the default store serves paths, and says why it takes no LSPs', async () => {
  const options = { env: { XDG_STATE_HOME: scratch() } };
  await serve(['--load', line()], options);
  const second = await serve(['--load', line()], options);
  expect((await second.post('/v1/paths', { from: 'a', to: 'd' })).status).toBe('found');
  expect(await second.post('/v1/lsps', request('one', 1))).toMatchObject({
    status: 503,
    detail: expect.stringContaining('its own --data'),
  });
});

test('the lsp command creates, changes, exports, deletes and imports', async () => {
  const { url } = await serve(['--load', line()]);
  const lsp = (...words) => cairn(['lsp', ...words, '--server', url]);
  expect((await lsp('create', 'a', 'd', '--name', 'one', '--bandwidth', '6G', '--max-hops', '3')).stdout).toContain(
    'one: up, 6 Gbit/s',
  );
  expect((await lsp('create', 'a', 'd', '--bandwidth', '6G')).status).toBe(1);
  expect(JSON.parse((await lsp('change', 'one', '--max-te', '50', '--json')).stdout).request.bounds).toEqual({
    hops: 3,
    te: 50,
  });
  const exported = scratchFile('lsps.json', (await lsp('export')).stdout);
  await lsp('delete', 'one');
  expect((await lsp('import', exported)).stdout).toBe('1 LSP imported, 0 of them down\n');
  expect((await lsp('list')).stdout).toMatch(/one +up +6 Gbit\/s +7\/7 +a > d/);
});

test('a backup of a running Cairn holds all that it has acknowledged, and overwrites nothing', async () => {
  const [data, restored] = [scratch(), scratch()];
  const running = await serve(['--load', line()], { env: { STATE_DIRECTORY: data } });
  for (const name of ['one', 'two']) await running.post('/v1/lsps', request(name, '1G'));
  const backUp = (from) => cairn(['backup', join(restored, 'cairn.db'), '--data', from]);
  expect(await backUp(scratch())).toMatchObject({ status: 2, stderr: expect.stringContaining('no such file') });
  expect((await backUp(data)).stdout).toContain('2 LSPs');
  expect(await backUp(data)).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
  expect(await namesAt(await serve(['--load', line(), '--data', restored]))).toEqual(['one', 'two']);
});

test("--data does not replace the configuration file's database", async () => {
  const config = scratchFile('cairn.yaml', 'database: postgres://localhost/cairn');
  expect(await cairn(['serve', '--config', config, '--data', scratch()])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('names a database'),
  });
});
