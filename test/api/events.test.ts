import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { createClient, streamEvents } from '../../api/client/index.js';
import { MAX_EVENT_CLIENTS } from '../../api/routes/events.js';
import { startEvents } from '../../cli/parts/events.js';
import { EventLog } from '../../src/base/events.js';
import { Sources } from '../../src/base/sources.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { until } from '../support/cairn.js';
import { editableSource, strictServer } from '../support/topology.js';

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

async function start(events = new EventLog()) {
  const context = { app: await strictServer(), ted: editableSource(Snapshot.of()), sources: new Sources(), events };
  startEvents({ ...context, onStop: (cleanUp) => cleanUps.push(cleanUp) });
  const baseUrl = await context.app.listen({ host: '127.0.0.1', port: 0 });
  const stop = new AbortController();
  cleanUps.push(() => (stop.abort(), context.app.close()));
  const stream = streamEvents(createClient({ baseUrl }), { signal: stop.signal });
  const rawClient = () => {
    const socket = connect(context.app.server.address().port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => socket.destroy());
    socket.write('GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n');
    return socket.setEncoding('utf8');
  };
  return { ...context, rawClient, next: async () => (await stream.next()).value };
}

const node = (id) => ({ id, kind: 'router', reachable: true });

test('a reset, then each change of the topology and of a source', async () => {
  const { ted, sources, next } = await start();
  expect(await next()).toMatchObject({ type: 'reset', reason: 'connected' });
  ted.edit({ nodes: [node('a\n\nevent: forged')] });
  expect(await next()).toMatchObject({ type: 'topology', version: 1, nodes: [{ id: 'a\n\nevent: forged' }] });
  ted.edit({ removedNodes: ['a\n\nevent: forged'], stale: true });
  expect(await next()).toMatchObject({ version: 2, stale: true, nodes: [], removedNodes: ['a\n\nevent: forged'] });
  const remove = sources.add({ status: () => ({ kind: 'ospfv2', name: 'eth1', state: 'down', counters: {} }) });
  expect(await next()).toMatchObject({ type: 'source', source: { id: 'ospfv2:eth1', state: 'down' } });
  remove();
  expect(await next()).toMatchObject({ type: 'source', removed: true });
  ted.edit({ nodes: Array.from({ length: 2001 }, (_, index) => node(`${index}`)) });
  expect(await next()).toMatchObject({ type: 'reset', reason: 'bulk-change' });
});

test('a client that loses its connection resumes, or is reset once too much has passed', async () => {
  const { app, ted, next } = await start(new EventLog(3));
  await next();
  app.server.closeAllConnections();
  for (const id of ['a', 'b']) ted.edit({ nodes: [node(id)] });
  expect([await next(), await next()]).toMatchObject([{ version: 1 }, { version: 2 }]);
  app.server.closeAllConnections();
  for (const id of ['c', 'd', 'e', 'f']) ted.edit({ nodes: [node(id)] });
  expect(await next()).toMatchObject({ type: 'reset', reason: 'fell-behind' });
});

test('a stalled client is sent no more than its socket takes, and is reset when it reads again', async () => {
  const { app, events, rawClient } = await start(new EventLog(10));
  const [[served], socket] = await Promise.all([once(app.server, 'connection'), rawClient()]);
  await once(socket, 'readable');
  for (let count = 0; count < 500; count++) events.publish('filler', { text: 'x'.repeat(100_000) });
  expect(served.writableLength).toBeLessThan(300_000);
  let received = '';
  socket.on('data', (text) => (received += text));
  await until(() => received.includes('fell-behind'));
});

test('one client past the limit gets 429', async () => {
  const { rawClient } = await start();
  const firstLine = async () => (await once(rawClient(), 'data'))[0].split('\r')[0];
  for (let count = 0; count < MAX_EVENT_CLIENTS; count++) expect(await firstLine()).toBe('HTTP/1.1 200 OK');
  expect(await firstLine()).toBe('HTTP/1.1 429 Too Many Requests');
});
