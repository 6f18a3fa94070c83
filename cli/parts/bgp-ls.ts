import { notification } from '../../src/feeds/bgpls/codec/errors.js';
import { encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { LinkStateDatabase } from '../../src/feeds/bgpls/lsdb.js';
import { Export } from '../../src/feeds/bgpls/export.js';
import { Import } from '../../src/feeds/bgpls/import.js';
import { Peer } from '../../src/feeds/bgpls/peer.js';
import { messageOf } from '../../src/base/errors.js';
import { rateLimited } from '../../src/base/log.js';
import { Listener } from '../../src/wire/session/listener.js';
import { plainAddress } from '../../src/wire/session/ranges.js';
import type { TcpKeys } from '../../src/wire/session/tcp-md5.js';
import type { BgpLsSettings } from '../config/bgp-ls.js';
import { parseEndpoint } from '../config/endpoint.js';
import type { Context } from './context.js';
import { inDomain } from '../../src/ted/facts.js';

function passiveKeys({ peers }: BgpLsSettings): TcpKeys {
  return new Map(peers.flatMap(({ address, passive, key }) => (passive && key ? [[address, key]] : [])));
}

/** Starts the sessions. Returns the function that takes new keys. */
export async function startBgpLs(
  context: Context,
  settings: BgpLsSettings,
): Promise<(reloaded?: BgpLsSettings) => void> {
  const { ted, sources } = context;
  const { asn, routerId, instanceId } = settings;
  const log = rateLimited(context.log);
  const imports: Import[] = [];
  const peers = settings.peers.map((entry) => {
    const { port, passive, localAddress, holdSeconds, restartSeconds, maxRoutes, asn: peerAsn = asn } = entry;
    const address = plainAddress(entry.address);
    const peer = new Peer(
      { asn, routerId, peerAsn, holdSeconds, restartSeconds, maxRoutes, address, port, passive, localAddress },
      log,
    );
    const add = (exchange: Import | Export): unknown => (peer.exchanges.push(exchange), sources.add(exchange));
    if (entry.import) {
      imports.push(
        new Import(peer, new LinkStateDatabase(inDomain(ted, entry.domain), peer.name, entry.maxRoutes), imports, log),
      );
      add(imports.at(-1)!);
    }
    if (entry.export) add(new Export(peer, { ted, sources, log, instanceId }));
    return peer;
  });

  const listener = new Listener('BGP', log, (socket, address) => {
    if (peers.some((peer) => peer.settings.address === address && peer.accept(socket))) return;
    log.warn({ address }, 'refused a BGP connection: not a passive peer, or it has a session already');
    socket.write(encodeMessage(notification('connection-rejected')));
    socket.destroySoon();
  });
  context.onStop(() => {
    listener.close();
    for (const peer of peers) peer.stop();
  });
  const setActiveKeys = async ({ peers: entries }: BgpLsSettings): Promise<void> => {
    for (const { address, port, passive, key } of entries) {
      const isSame = ({ settings }: Peer): boolean =>
        settings.address === plainAddress(address) && settings.port === port;
      if (!passive) await peers.find(isSame)?.replaceKey(key);
    }
  };

  await setActiveKeys(settings);
  if (settings.listen !== undefined) {
    context.log.info(
      {},
      `BGP-LS is on ${await listener.listen(parseEndpoint(settings.listen), passiveKeys(settings))}`,
    );
  }
  for (const peer of peers) peer.start();

  return (reloaded) => {
    if (!reloaded) return;
    // A peer that the file no longer lists runs on until a restart, so it keeps its key.
    const listed = new Set(reloaded.peers.map(({ address }) => address));
    settings = {
      ...reloaded,
      peers: [...reloaded.peers, ...settings.peers.filter(({ address }) => !listed.has(address))],
    };
    Promise.all([setActiveKeys(settings), listener.replaceKeys(passiveKeys(settings))]).catch((error: unknown) =>
      context.log.error({ error: messageOf(error) }, 'cannot change the BGP-LS keys'),
    );
  };
}
