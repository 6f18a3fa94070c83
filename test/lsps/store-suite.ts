// What must hold on SQLite and on PostgreSQL alike, tried on the built command.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { documentOf } from '../planning/support.js';
import { cairn, fixture, scratchFile, serve, until } from '../support/cairn.js';

/** Two routers and one link of 10G. */
export const line = () => scratchFile('line.json', JSON.stringify(documentOf({ ad: {} })));
export const request = (name, bandwidth) => ({ name, from: 'a', to: 'd', bandwidth });
export const namesAt = async (server) =>
  (await server.get('/v1/lsps?limit=10000')).items.map(({ name }) => name).sort();
export const freeAt = async (server) =>
  (await server.post('/v1/paths', { from: 'a', to: 'd' })).paths[0].metrics.bandwidth;

/** `newStore` gives the flags of an empty store, and a function that runs a statement on it while no server does. */
export function storeSuite(newStore, replicaCount) {
  const start = (flags) => serve(['--load', line(), ...flags]);

  test('200 racing requests for room for 40 give exactly 40, and a retry books nothing twice', async () => {
    const { flags } = await newStore();
    const replicas = await Promise.all(Array.from({ length: replicaCount }, () => start(flags)));
    const send = (at, shift = 0, bandwidth = '250M') =>
      replicas[(at + shift) % replicaCount].call('POST', '/v1/lsps', request(`n${at}`, bandwidth), {
        'idempotency-key': `key ${at}`,
      });
    const answers = await Promise.all(Array.from({ length: 200 }, (_, at) => send(at)));
    const count = (status) => answers.filter((answer) => answer.status === status).length;
    expect([count(201), count(409)]).toEqual([40, 160]);

    const winner = answers.findIndex(({ status }) => status === 201);
    expect(await send(winner, 1)).toMatchObject({ status: 201, body: { id: answers[winner].body.id } });
    expect((await send(winner, 1, '1M')).body.detail).toContain('used for another request');
    for (const replica of replicas) expect([(await namesAt(replica)).length, await freeAt(replica)]).toEqual([40, 0]);
    await Promise.all(replicas.map((replica) => replica.stop()));
  });

  test("the first release's store opens whole, and takes windows, which all replicas follow and keep", async () => {
    const { flags, execute } = await newStore();
    await execute(readFileSync(fixture('stores/schema-1.sql'), 'utf8'));
    const config = scratchFile('cairn.yaml', 'history: { retentionDays: 3650 }');
    const open = () => serve(['--load', fixture('topologies/six.json'), '--config', config, ...flags]);
    const replicas = await Promise.all(Array.from({ length: Math.min(2, replicaCount) }, open));
    const [first, last] = [replicas[0], replicas.at(-1)];
    expect((await last.get('/v1/lsps')).items).toMatchObject(Array(7).fill({ revision: 1, state: 'up' }));
    expect((await last.get('/v1/history')).items.at(-1).changedNodes).toBe(6);

    const { impact } = await first.post('/v1/maintenances', { name: 'work', nodes: ['10.255.0.2'] });
    expect(impact.moved.map(({ name }) => name)).toContain('lsp 0 é');
    const crosses = ({ paths }) => paths[0].nodes.includes('10.255.0.2');
    const ask = (replica) => replica.post('/v1/paths', { from: '10.255.0.1', to: '10.255.0.6' });
    await until(async () => !crosses(await ask(last)) && !crosses(await last.get('/v1/lsps/lsp 0 é')));
    expect((await last.get('/v1/lsps/lsp 0 é/history')).items).toMatchObject([{ state: 'up' }, { cause: 'created' }]);
    expect((await last.get('/v1/nodes/10.255.0.2')).stubRouter).toBeUndefined();
    await Promise.all(replicas.map((replica) => replica.stop()));

    const restarted = await open();
    expect(crosses(await ask(restarted))).toBe(false);
    await restarted.call('DELETE', '/v1/maintenances/work');
    expect(crosses(await ask(restarted))).toBe(true);
    await restarted.stop();
  });

  test('a schema from a later release is refused', async () => {
    const { flags, execute } = await newStore();
    await (await start(flags)).stop();
    await execute('insert into cairn_schema select max(version) + 1 from cairn_schema');
    const refusal = await cairn(['serve', '--listen', '127.0.0.1:0', ...flags]);
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringContaining('upgrade Cairn') });
  });
}

/** Kills the server under load, again and again. Batches of two must be there whole, or not at all. */
export async function survivesKills(flags, kills) {
  const acknowledged = [];
  let sent = 0;
  for (let round = 0; round <= kills; round++) {
    const server = await serve(['--load', line(), ...flags]);
    const names = new Set(await namesAt(server));
    expect(acknowledged.filter((name) => !names.has(name))).toEqual([]);
    expect([...names].filter((name) => !names.has(name.endsWith('+') ? name.slice(0, -1) : `${name}+`))).toEqual([]);
    expect(await freeAt(server)).toBe(1e10 - 1000 * names.size);

    const before = acknowledged.length;
    let onFirst;
    const first = new Promise((resolve) => (onFirst = resolve));
    const client = async () => {
      for (let count = 0; count < 15; count++) {
        const name = `n${sent++}`;
        const { status } = await server.call('POST', '/v1/lsps/batch', {
          create: [request(name, 1000), request(`${name}+`, 1000)],
        });
        onFirst(status === 200 && acknowledged.push(name));
      }
    };
    const load = Promise.allSettled(Array.from({ length: 6 }, client));
    await first;
    await sleep((round * 37) % 41);
    await server.stop('SIGKILL');
    await load;
    expect(acknowledged.length).toBeGreaterThan(before);
  }
}
