#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { ProblemError } from '../api/client/index.js';
import { CairnError } from '../src/base/errors.js';
import { VERSION } from '../src/base/package.js';
import { backupCommand } from './commands/backup.js';
import { checkCommand } from './commands/check.js';
import { diffCommand } from './commands/diff.js';
import { estimateCommand } from './commands/estimate.js';
import { historyCommand } from './commands/history.js';
import { lspCommand } from './commands/lsp.js';
import { optimizeCommand } from './commands/optimize.js';
import { maintenanceCommand } from './commands/maintenance.js';
import { nssaCommand } from './commands/nssa.js';
import { pathCommand } from './commands/path.js';
import { routesCommand, traceCommand } from './commands/routing.js';
import { serveCommand } from './commands/serve.js';
import { simulateCommand } from './commands/simulate.js';
import { topologyCommand } from './commands/topology.js';
import { readFlagsLeniently } from './flags.js';
import { EXIT, printable } from './output.js';

const program = new Command('cairn')
  .description('A traffic-engineering path computation element')
  .version(VERSION)
  .exitOverride();

for (const addCommand of [
  serveCommand,
  pathCommand,
  routesCommand,
  traceCommand,
  topologyCommand,
  checkCommand,
  nssaCommand,
  lspCommand,
  maintenanceCommand,
  optimizeCommand,
  simulateCommand,
  estimateCommand,
  historyCommand,
  diffCommand,
  backupCommand,
])
  addCommand(program);

readFlagsLeniently(program);

// `cairn topology | head` is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

// A log reader that has gone must not take the adjacencies with it.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof CairnError || error instanceof ProblemError) {
    process.stderr.write(`cairn: ${printable(error.message)}\n`);
    const { code } = error instanceof ProblemError ? error.problem : error;
    process.exitCode = code === 'no-path' ? EXIT.noPath : EXIT.badInput;
  } else {
    console.error(error);
    process.exitCode = EXIT.crashed;
  }
}
