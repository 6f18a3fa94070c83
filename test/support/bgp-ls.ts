// BGP-LS between a snapshot and a TED, without sockets; and Cairns that speak it on loopback.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Advertiser } from '../../src/feeds/bgpls/advertiser.js';
import { decodeMessage, encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { scratchFile, serve } from './cairn.js';

export const newAdvertiser = (onUnfit = () => {}) =>
  new Advertiser({ asn: 65000, instanceId: 0 }, { nextHop: '192.0.2.1', asPath: [], localPreference: 100 }, onUnfit);

/** The messages that bring the advertiser's peer level with the snapshot, as bytes. */
export function exportedMessages(snapshot, advertiser = newAdvertiser()) {
  const messages = [];
  advertiser.follow(snapshot);
  for (let next; (next = advertiser.next()) !== 'level';) if (next !== 'working') messages.push(encodeMessage(next));
  return messages;
}

export function applyMessages(database, messages, report = { count() {}, warn() {} }) {
  for (const message of messages) database.apply(decodeMessage(message), report);
  database.publish();
}

/** A Cairn with this bgpLs section. `port` is where it listens, if it does. */
export async function serveBgpLs(bgpLs, args = []) {
  const configFile = scratchFile('cairn.yaml', JSON.stringify({ bgpLs: { asn: 65000, ...bgpLs } }));
  const cairn = await serve(['--config', configFile, ...args]);
  const source = async (kind) => (await cairn.get('/v1/sources')).items.find((item) => item.kind === kind);
  return { ...cairn, configFile, source, port: Number(/BGP-LS is on [\d.]+:(\d+)/.exec(cairn.log())?.[1]) };
}

/** A BGP peer through which a test changes the topology of a running Cairn, whose section is `bgpLs`. */
export async function topologyFeeder() {
  const server = createServer().listen(0, '127.0.0.1').unref();
  await once(server, 'listening');
  let socket, advertiser, current;
  const flush = () => socket && current && socket.write(Buffer.concat(exportedMessages(current, advertiser)));
  server.on('connection', (accepted) => {
    [socket, advertiser] = [
      accepted
        .resume()
        .unref()
        .on('error', () => {}),
      newAdvertiser(),
    ];
    const open = {
      type: 'open',
      asn: 65000,
      holdSeconds: 0,
      routerId: '192.0.2.1',
      linkState: true,
      fourOctetAs: true,
    };
    socket.write(Buffer.concat([open, { type: 'keepalive' }].map(encodeMessage)));
    flush();
  });
  const peers = [{ address: '127.0.0.1', port: server.address().port, import: true }];
  return { bgpLs: { asn: 65000, routerId: '192.0.2.2', peers }, set: (snapshot) => ((current = snapshot), flush()) };
}
