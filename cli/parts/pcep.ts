import { messageOf } from '../../src/errors.js';
import type { Bookings } from '../../src/paths/constraints.js';
import type { PathService } from '../../src/paths/service.js';
import { Requests } from '../../src/pcep/requests.js';
import { PcepServer } from '../../src/pcep/server.js';
import { solveBatch } from '../../src/pcep/solver.js';
import { rateLimited } from '../../src/runtime/log.js';
import type { TcpKeys } from '../../src/session/tcp-md5.js';
import { parseEndpoint } from '../config/endpoint.js';
import type { PcepSettings } from '../config/pcep.js';
import type { Context } from './context.js';

const keysOf = ({ keys }: PcepSettings): TcpKeys => new Map(keys.map(({ clients, key }) => [clients, key]));

/** Listens for PCEP. Returns the function that takes new keys and a new allow list. */
export async function startPcep(
  context: Context,
  settings: PcepSettings,
  paths: PathService,
  bookings: () => Bookings | undefined,
): Promise<(reloaded: PcepSettings) => void> {
  const { ted, sources } = context;
  const server = new PcepServer(settings, {
    ted,
    sources,
    log: rateLimited(context.log),
    use(session) {
      const requests = new Requests(session, {
        isReady: () => sources.ready,
        solve: (batch, signal) =>
          solveBatch(batch, {
            paths,
            snapshot: ted.snapshot(),
            bookings: bookings(),
            msd: session.capabilities.msd,
            signal,
            takenByGroup: () => ({ must: [], wished: [] }),
          }),
      });
      return {
        message({ type, objects }) {
          if (type === 'request') requests.receive(objects);
          if (type === 'notification') requests.notified(objects);
        },
        drained() {},
        stop: () => requests.stop(),
      };
    },
  });
  context.onStop(() => server.stop());
  const name = await server.listener.listen(parseEndpoint(settings.listen!), keysOf(settings));
  sources.add({ status: () => ({ kind: 'pcep', name, state: 'ready', counters: server.counters.read() }) });
  context.log.info({}, `PCEP is on ${name}`);

  return (reloaded) => {
    server.settings = { ...settings, allow: reloaded.allow, allowKnownRouters: reloaded.allowKnownRouters };
    server.listener
      .replaceKeys(keysOf(reloaded))
      .catch((error: unknown) => context.log.error({ error: messageOf(error) }, 'cannot change the PCEP keys'));
  };
}
