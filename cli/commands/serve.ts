import type { Command } from 'commander';
import { CairnError, messageOf } from '../../src/errors.js';
import { repeated } from '../connect.js';

interface ServeFlags {
  load?: string[];
  listen?: string;
  config?: string;
  demo?: boolean;
}

export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('listen to the network, or load files, and answer over HTTP')
    .option('--load <file>', 'a capture or a topology document; - follows standard input', repeated)
    .option('--listen <host:port>', 'the HTTP address (default: 127.0.0.1:8080)')
    .option('--config <file>', 'a YAML file with these settings, plus keys and tokens')
    .option('--demo', 'serve an invented backbone')
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  const [{ assemble }, { parseEndpoint }, { readConfig }, { createLog }] = await Promise.all([
    import('../assemble.js'),
    import('../config/endpoint.js'),
    import('../config/read.js'),
    import('../log.js'),
  ]);
  const config = await readConfig(flags.config);
  config.load.push(...(flags.load ?? []));
  config.listen = flags.listen ?? config.listen;
  const log = createLog(config.logLevel);
  const cairn = await assemble(config, log, 'serve');
  try {
    await cairn.app.listen({ ...parseEndpoint(config.listen), listenTextResolver: (url) => `listening on ${url}` });
  } catch (error) {
    await cairn.stop();
    throw new CairnError('invalid-config', `cannot listen on ${config.listen}: ${messageOf(error)}`);
  }
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await cairn.stop();
}
