import type { Command } from 'commander';
import type { ServeFlags } from '../config/flags.js';
import { repeated } from '../connect.js';

export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('listen to the network, or load files, and answer over HTTP')
    .option('--load <file...>', 'captures or topology documents; - follows standard input')
    .option('--ospf <interface>', 'listen to OSPFv2 there', repeated)
    .option('--ospfv3 <interface>', 'listen to OSPFv3 there', repeated)
    .option('--isis <interface>', 'listen to IS-IS there', repeated)
    .option('--pcep <host:port>', 'serve routers over PCEP there; its usual port is 4189')
    .option('--listen <host:port>', 'the HTTP address (default: 127.0.0.1:8080)')
    .option('--data <folder>', 'where LSPs and history are stored (default: ~/.local/state/cairn)')
    .option('--database <url>', 'store them in PostgreSQL, shared by replicas; a password comes from PGPASSWORD')
    .option('--config <file>', 'a YAML file with these settings, plus keys and tokens; SIGHUP reads those again')
    .option('--demo', 'serve an invented backbone')
    .option('--allow-anonymous', 'listen beyond loopback even without tokens')
    .option('--log-level <level>', 'debug, info, warn or error (default: info)')
    .action(async (flags: ServeFlags) => (await import('../serve.js')).serve(flags));
}
