import type { Command } from 'commander';
import { unwrap } from '../../api/client/index.js';
import { allPages, type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { counted, EXIT, print, printJson, printTable } from '../output.js';

export function checkCommand(program: Command): void {
  withSourceOptions(program.command('check'))
    .description('report what looks wrong in the network; the exit status is 1 if any of it is an error')
    .action((options: ConnectOptions) =>
      withClient(options, async (client) => {
        const findings = await allPages((query) => unwrap(client.GET('/v1/findings', { params: { query } })));
        const errors = findings.filter(({ severity }) => severity === 'error').length;
        if (errors > 0) process.exitCode = EXIT.faultsFound;
        if (options.json) return printJson({ findings });
        if (findings.length > 0) {
          printTable(
            ['SEVERITY', 'CODE', 'FINDING'],
            findings.map(({ severity, code, message }) => [severity, code, message]),
          );
          print();
        }
        print(`${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`);
      }),
    );
}
