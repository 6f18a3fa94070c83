import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { CairnError, messageOf } from '../../src/base/errors.js';
import type { LspService } from '../../src/lsps/service.js';
import type { PathService } from '../../src/paths/service.js';
import { HeadEnds } from '../../src/pcep/head-ends.js';
import { PcepServer } from '../../src/pcep/server.js';
import { serveSession } from '../../src/pcep/service.js';
import { StatefulPce } from '../../src/pcep/lsps/stateful.js';
import type { PcepTls } from '../../src/pcep/tls.js';
import { rateLimited } from '../../src/base/log.js';
import type { TcpKeys } from '../../src/wire/session/tcp-md5.js';
import { parseEndpoint } from '../config/endpoint.js';
import type { PcepSettings } from '../config/pcep.js';
import type { Config } from '../config/schema.js';
import type { Context } from './context.js';

const keysOf = ({ keys }: PcepSettings): TcpKeys => new Map(keys.map(({ clients, key }) => [clients, key]));

function readTls({ tls }: PcepSettings): PcepTls | undefined {
  if (!tls) return undefined;
  try {
    const [cert, key, ca, lists] = [tls.certificate, tls.key, tls.ca, tls.crl].map(
      (file) => file && readFileSync(file, 'latin1'),
    );
    if (ca !== undefined && !ca.includes('CERTIFICATE-----')) throw new Error(`${tls.ca} holds no PEM certificate`);
    // Node reads only the first list of a text.
    const context = {
      cert,
      key,
      ca,
      crl: lists?.split(/(?=-----BEGIN )/).filter((part, _, all) => all.length === 1 || part.startsWith('-----')),
    };
    createSecureContext(context);
    const fingerprints = tls.fingerprints.map((text) => text.replaceAll(':', '').toLowerCase());
    return { context, fingerprints, required: tls.required };
  } catch (cause) {
    throw new CairnError('invalid-config', `pcep.tls: cannot use its files: ${messageOf(cause)}`, { cause });
  }
}

/** Listens for PCEP. Returns the function that takes new settings, all but the address and the timers. */
export async function startPcep(
  context: Context,
  { pcep: settings, database, inventory }: Config,
  paths: PathService,
  lsps: LspService,
): Promise<(reloaded: Config) => void> {
  const { ted, sources } = context;
  const log = rateLimited(context.log);
  const stateTimeoutMs = 1000 * settings.stateTimeoutSeconds;
  const tls = readTls(settings);
  const headEnds = new HeadEnds(ted, sources);
  headEnds.setInventory(inventory.routers);
  const pce = new StatefulPce(ted, lsps, paths, () => sources.settled, {
    log,
    stateTimeoutMs,
    isStoreShared: database !== undefined,
  });
  pce.keepsOldPaths = settings.noPath === 'keep';
  const server = new PcepServer(
    { ...settings, tls },
    { headEnds, sources, log, use: (session) => serveSession(session, pce) },
  );
  context.onStop(() => (server.stop(), pce.stop()));
  const name = await server.listener.listen(parseEndpoint(settings.listen!), keysOf(settings));
  sources.add({
    status: () => ({ kind: 'pcep', name, state: 'ready', warnings: server.warnings, counters: server.counters.read() }),
  });
  if (tls?.required === false)
    context.log.warn({}, 'pcep.tls.required is false, so whoever can alter traffic can turn TLS off');
  context.log.info({}, `PCEP is on ${name}`);

  return ({ pcep: reloaded, inventory: { routers } }) => {
    const { allow, allowKnownRouters, dialects } = reloaded;
    server.settings = { ...settings, allow, allowKnownRouters, dialects, tls: server.settings.tls };
    pce.keepsOldPaths = reloaded.noPath === 'keep';
    headEnds.setInventory(routers);
    try {
      server.settings.tls = readTls(reloaded);
    } catch (error) {
      context.log.error({}, `${messageOf(error)}; the old ones stay`);
    }
    server.listener
      .replaceKeys(keysOf(reloaded))
      .catch((error: unknown) => context.log.error({ error: messageOf(error) }, 'cannot change the PCEP keys'));
  };
}
