import { messageOf } from '../../src/base/errors.js';
import type { LspService } from '../../src/lsps/service.js';
import type { PathService } from '../../src/paths/service.js';
import { PcepServer } from '../../src/pcep/server.js';
import { serveSession } from '../../src/pcep/service.js';
import { StatefulPce } from '../../src/pcep/lsps/stateful.js';
import { rateLimited } from '../../src/base/log.js';
import type { TcpKeys } from '../../src/wire/session/tcp-md5.js';
import { parseEndpoint } from '../config/endpoint.js';
import type { PcepSettings } from '../config/pcep.js';
import type { Config } from '../config/schema.js';
import type { Context } from './context.js';

const keysOf = ({ keys }: PcepSettings): TcpKeys => new Map(keys.map(({ clients, key }) => [clients, key]));

/** Listens for PCEP. Returns the function that takes new keys and a new allow list. */
export async function startPcep(
  context: Context,
  { pcep: settings, database }: Config,
  paths: PathService,
  lsps: LspService,
): Promise<(reloaded: Config) => void> {
  const { ted, sources } = context;
  const log = rateLimited(context.log);
  const stateTimeoutMs = 1000 * settings.stateTimeoutSeconds;
  const pce = new StatefulPce(ted, lsps, paths, () => sources.ready, {
    log,
    stateTimeoutMs,
    isStoreShared: database !== undefined,
  });
  const server = new PcepServer(settings, { ted, sources, log, use: (session) => serveSession(session, pce) });
  context.onStop(() => (server.stop(), pce.stop()));
  const name = await server.listener.listen(parseEndpoint(settings.listen!), keysOf(settings));
  sources.add({ status: () => ({ kind: 'pcep', name, state: 'ready', counters: server.counters.read() }) });
  context.log.info({}, `PCEP is on ${name}`);

  return ({ pcep: reloaded }) => {
    server.settings = { ...settings, allow: reloaded.allow, allowKnownRouters: reloaded.allowKnownRouters };
    server.listener
      .replaceKeys(keysOf(reloaded))
      .catch((error: unknown) => context.log.error({ error: messageOf(error) }, 'cannot change the PCEP keys'));
  };
}
