// Back-pressure, on real loopback sockets.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { Export } from '../../src/feeds/bgpls/export.js';
import { silentLog } from '../../src/base/log.js';
import { Connection } from '../../src/wire/session/connection.js';
import { Sources } from '../../src/base/sources.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { until } from '../support/cairn.js';
import { editableSource } from '../support/topology.js';

/** A connection whose peer reads nothing until the test resumes it. */
async function stalled(encode, listener) {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const socket = connect(server.address().port, '127.0.0.1');
  const [[peer]] = await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
  onTestFinished(() => void (server.close(), socket.destroy(), peer.destroy()));
  const connection = new Connection(socket, { handle: () => [], deadlineMs: Infinity }, encode, {
    closed() {},
    ...listener,
  });
  connection.start();
  return { connection, socket, peer };
}

test('a peer that reads nothing is dropped, not buffered for without end', async () => {
  let reason;
  const { connection } = await stalled((bytes) => bytes, { closed: (why) => (reason = why) });
  for (let megabytes = 0; megabytes < 64; megabytes++) connection.send(Buffer.alloc(1 << 20));
  expect(reason).toBe('the peer does not read what we send');
});

test('an export waits for a slow peer, so that a keepalive finds little ahead of it, and then goes on', async () => {
  const srlgs = Array.from({ length: 900 }, (_, at) => at);
  const nodes = ['10.0.0.1', '10.0.0.2'].map((id) => ({ id, kind: 'router', reachable: true }));
  const links = Array.from({ length: 4000 }, (_, at) => ({
    id: `l${at}`,
    from: '10.0.0.1',
    to: '10.0.0.2',
    localId: at + 1,
    srlgs,
  }));
  const context = {
    ted: editableSource(Snapshot.of({ nodes, links })),
    sources: new Sources(),
    log: silentLog,
    instanceId: 0,
  };
  const exchange = new Export({ settings: { asn: 1, peerAsn: 1 }, status: () => ({}) }, context);
  const { connection, socket, peer } = await stalled(encodeMessage, { drained: () => exchange.drained() });
  const sent = () => exchange.status().counters.announcements;
  exchange.up(connection, { localAddress: '127.0.0.1' });
  await until(async () => {
    const before = sent();
    await sleep(100);
    return before > 0 && sent() === before;
  });
  expect(sent()).toBeLessThan(links.length);
  expect(socket.writableLength).toBeLessThan(socket.writableHighWaterMark + 4096);
  peer.resume();
  await until(() => exchange.status().state === 'ready');
  expect(sent()).toBe(links.length + nodes.length);
  exchange.down();
});
