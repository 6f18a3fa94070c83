// The life of the server process: start, reload on SIGHUP, stop on SIGINT or SIGTERM.
import { CairnError, messageOf } from '../src/base/errors.js';
import { assemble } from './assemble.js';
import { parseEndpoint } from './config/endpoint.js';
import { type ServeFlags, withFlags } from './config/flags.js';
import { readConfig } from './config/read.js';
import { createLog } from './log.js';

const STOP_WITHIN_MS = 10_000;

export async function serve(flags: ServeFlags): Promise<void> {
  const config = withFlags(await readConfig(flags.config), flags);
  const log = createLog(config.logLevel);
  const assembled = assemble(config, log, 'serve');

  let running = config;
  const reload = async (): Promise<void> => {
    try {
      const { rereadConfig } = await import('./config/reload.js');
      const reloaded = withFlags(await rereadConfig(flags.config, running), flags);
      (await assembled).reload(reloaded);
      running = reloaded;
      log.info('reloaded keys, tokens and certificates; other settings need a restart');
    } catch (error) {
      log.error(`not reloaded: ${messageOf(error)}`);
    }
  };
  // One after the other, and from the start: without a handler, SIGHUP would end a process that is still loading.
  let reloading = Promise.resolve();
  process.on('SIGHUP', () => void (reloading = reloading.then(reload)));
  const cairn = await assembled.catch((error: unknown) => {
    if (!(error instanceof CairnError) || error.code !== 'unavailable') throw error;
    // Not the status of a wrong configuration: a database that went away during the start may be back at the next.
    log.error(error.message);
    process.exitCode = 1;
  });
  if (!cairn) return;
  const stopSignal = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));

  try {
    await cairn.app.listen({ ...parseEndpoint(config.listen), listenTextResolver: (url) => `listening on ${url}` });
  } catch (error) {
    await cairn.stop();
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = inUse ? 'the port is in use; choose another with --listen' : messageOf(error);
    throw new CairnError('invalid-config', `cannot listen on ${config.listen}: ${cause}`);
  }

  log.info(`stopping on ${String(await stopSignal)}`);
  setTimeout(() => {
    log.error(`not stopped after ${STOP_WITHIN_MS / 1000} s; exiting anyway`);
    process.exit(1);
  }, STOP_WITHIN_MS).unref();
  await cairn.stop();
}
